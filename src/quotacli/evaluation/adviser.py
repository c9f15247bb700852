"""The scenario's own advice as a rule of a trial: region by region, through `advise`'s code."""

from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from quotacli.advice.constraints import Constraints
from quotacli.advice.evidence import (
    SURPRISING,
    Evidence,
    harvests_since_count,
    last_two_counted,
    record_harvests,
    surprising_falls,
)
from quotacli.advice.hunters import Districts, expected_shares
from quotacli.advice.outlook import membership
from quotacli.advice.reasons import Reason
from quotacli.advice.rule import decide
from quotacli.common.arrays import Booleans, Floats
from quotacli.evaluation.observer import Observer, Records
from quotacli.evaluation.world import World
from quotacli.population.real_falls import if_falls_are_real
from quotacli.population.surveys.low_counts import low_count_chances
from quotacli.scenario.data_files import COUNTS


class Adviser:
    """The advice in one trial, in a world of all regions.

    `supposed` is the filling that it expects.
    """

    def __init__(self, world: World, constraints: Constraints, supposed: Districts) -> None:
        self._world, self._constraints, self._supposed = world, constraints, supposed
        self._observer, self._units = Observer(world), constraints.guarded
        self._last = np.zeros((world.paths, len(world.columns)))
        record = record_harvests(world.assessment, self._units)
        self._record = np.broadcast_to(record, (world.paths, len(record)))
        self._last_two_counted, self._years_read = tuple(last_two_counted(world.assessment)), 1
        # By year: whether the guard on a fall cut the quota, by path and region.
        self.cut_for_falls: list[Booleans] = []

    def __call__(self, records: Records) -> Floats:
        constraints, supposed = self._constraints, self._supposed
        outlook = self._observer.outlook(records)
        evidence = self._evidence(records)
        # Filling and quota depend on each other. From last year's quota, two rounds settle them.
        varies = any(hunters.filling.slope for _, hunters in supposed)
        for _ in range(2 if varies and constraints.rule == "largest" else 1):
            if constraints.rule == "largest":
                outlook = outlook.filled(expected_shares(supposed, self._last))
            decided = decide(outlook, constraints, evidence, supposed)
            self._last = decided.solution.quotas.astype(float)
        self.cut_for_falls.append(decided.guard == Reason.SURPRISING_FALL)
        if constraints.max_change:
            self._constraints = replace(constraints, last_quota=self._last)
        return self._last

    def _evidence(self, records: Records) -> Evidence:
        observer, units, shape = self._observer, self._units, self._last.shape
        if records.harvests:
            shot = records.harvests[-1].total @ membership(units, shape[1])
            self._record = np.maximum(self._record, shot)
        since_count, counts = np.full(shape, np.inf), records.counts[-1]
        fallen = np.zeros(self._record.shape, bool)
        if self._constraints.is_guarded and len(records.counts) == 1:
            since_count[:] = harvests_since_count(self._world.assessment)
            fallen[:], counts = self._falls_in_data
        elif self._constraints.is_guarded:
            since_count = self._harvests_since_count(records)
            fallen = surprising_falls(observer.low_count_chances(records, units), units, SURPRISING)
        if_real = observer.outlook_if_real(records, counts, fallen, units) if fallen.any() else None
        recent, interval = observer.recent_counts(records), self._count_interval(records)
        return Evidence(recent, since_count, self._record, fallen, if_real, interval)

    def _is_counted(self, records: Records, year: int) -> Booleans:
        """By path and region: whether anything told the population's size in that year."""
        sizes = [each.name for each in self._world.population.series.surveys if each.tells_size]
        made = [each for name, each in records.of_year(year).items() if name in (COUNTS, *sizes)]
        return np.asarray(~np.isnan(made).all(axis=0))

    def _count_interval(self, records: Records) -> Floats:
        earlier, last = self._last_two_counted
        for year in range(self._years_read, len(records.counts)):
            is_counted = self._is_counted(records, year)
            earlier, last = np.where(is_counted, last, earlier), np.where(is_counted, year, last)
        self._last_two_counted, self._years_read = (earlier, last), len(records.counts)
        return np.broadcast_to(last - earlier, self._last.shape)

    def _harvests_since_count(self, records: Records) -> Floats:
        """As `harvests_since_count` has it for the data."""
        allowed = np.full(self._last.shape, np.inf)
        is_blind, hunts = np.ones(allowed.shape, bool), records.harvests
        for year in range(len(records.counts) - 1, 0, -1):
            is_blind &= ~self._is_counted(records, year)
            if not is_blind.any():
                break
            mean = np.mean([hunt.total for hunt in hunts[year - 1 :]], axis=0)
            allowed = np.where(is_blind, np.maximum(hunts[-1].total, mean), allowed)
        return allowed

    @cached_property
    def _falls_in_data(self) -> tuple[Booleans, Floats]:
        """The falls that `advise` finds, and the last year's expected counts if they are real."""
        assessment, seed = self._world.assessment, self._world.seed
        chances = low_count_chances(assessment, self._units, seed)
        fallen = surprising_falls(chances[None], self._units, SURPRISING)
        real = if_falls_are_real(assessment, list(compress(self._units, fallen[0])), seed)
        expected = np.median(real.fits[0].draws("expected_count")[:, -1], axis=0)
        return fallen, np.broadcast_to(expected, self._last.shape)
