"""Which hunt is decided, and which count judges it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.model import Population
from quotacli.population.removals import Removals
from quotacli.population.series import before_first_observation
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.scenario.calendar import Calendar


@dataclass(frozen=True, eq=False)
class Decision:
    # Of the last count that the fit knows of, whether or not it was made.
    last_year: int
    calendar: Calendar = Calendar.BEFORE_HUNT
    # How many hunts come between that count and the decided one: 0 or 1.
    lead: int = 1
    # Under `after-hunt`, that hunt, since the series ends before it. Females may be NaN.
    pending: Removals | None = None
    # A harvest on record for the decided hunt, which the candidates replace.
    replaced: float | None = None
    pending_is_assumed: bool = False

    @classmethod
    def of(cls, population: Population) -> "Decision":
        """The scenario's, where no row lies beyond the series."""
        scenario = population.scenario
        lead = scenario.decision == "hunt-after-next" and not scenario.calendar.counts_after_hunt
        return cls(population.last_year, scenario.calendar, int(lead))

    @property
    def judged_year(self) -> int:
        return self.last_year + self.lead + 1

    @property
    def hunt_year(self) -> int:
        return self.calendar.hunt_before(self.judged_year)

    def last_harvest(self, population: Population) -> Removals:
        """The hunt before the decided one, by region."""
        known = self.pending or population.series.removals_in(self.hunt_year - 1)
        return population.composition.completed(known)

    def largest_harvest(self, population: Population, columns: list[int]) -> float:
        return float(self.largest_harvests(population, [columns])[0])

    def largest_harvests(self, population: Population, sums: Sequence[Sequence[int]]) -> Floats:
        """The most that each sum of regions shot in a fitted hunt before the decided one.

        A guess is no record, and nor is a hunt whose effect no count could have shown.
        """
        rows = population.frame[~before_first_observation(population.frame)]
        rows = rows[~rows["harvest_source"].isin(STAND_INS) & (rows["year"] < self.hunt_year)]
        by_year = rows.pivot(index="year", columns="region", values="harvest")
        hunts = by_year.reindex(columns=population.scenario.regions).to_numpy(float)
        if self.pending and not self.pending_is_assumed:
            hunts = np.vstack([hunts, self.pending.total])
        return np.array([np.nansum(hunts[:, list(at)], axis=1).max(initial=0) for at in sums])
