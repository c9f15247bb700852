"""The recommended quotas of one year, and how far chance in the simulation could move them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quotacli.advice.constraints import Constraints
from quotacli.advice.decided import NO_GUARD, Decided
from quotacli.advice.evidence import (
    SURPRISING,
    Evidence,
    harvests_since_count,
    last_two_counted,
    record_harvests,
    surprising_falls,
)
from quotacli.advice.hunters import Districts, expected_shares
from quotacli.advice.limit_set import NO_LIMIT
from quotacli.advice.reasons import Reason
from quotacli.advice.risk import Risk
from quotacli.advice.rule import decide
from quotacli.advice.share_out import Solution
from quotacli.advice.solver import solve
from quotacli.advice.steady import NO_NUDGES, Nudges
from quotacli.advice.subquota import Subquota, planned_females
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.depletion import last_counts
from quotacli.population.forecast import require_older_females
from quotacli.population.futures import Futures
from quotacli.population.paths import FillingRule, Quota, shares_filled
from quotacli.population.real_falls import if_falls_are_real
from quotacli.population.surveys.low_counts import low_count_chances

# Limits and aims this many Monte Carlo errors either way give `quota_low` and `quota_high`.
ERRORS = 2
# With them, the threshold of a surprising fall is moved by this factor.
ERROR_OF_SURPRISE = 1.5
MOST_ROUNDS = 12


@dataclass(frozen=True)
class Recommendation:
    futures: Futures
    constraints: Constraints
    # How quotas are filled: path by path, and as can be expected.
    filling: FillingRule = 1.0
    districts: Districts = ()
    # Those of a mixture, for a member on its own. By default they come from `futures`.
    known_chances: Floats | None = None

    @property
    def quotas(self) -> Integers:
        return np.asarray(self.decided.solution.quotas[0])

    @property
    def decided(self) -> Decided:
        return self._with_subquota[0]

    @property
    def subquota(self) -> Subquota | None:
        return self._with_subquota[1]

    def candidate(self, quotas: Floats) -> Quota:
        """These quotas, hunted as the advised ones are supposed to be."""
        closes_at = self.subquota.females_of(quotas) if self.subquota else None
        return Quota(quotas, filling=self.filling, closes_at=closes_at)

    def risk_on(self, futures: Futures) -> Risk:
        """The risks in these futures, with quotas hunted as the scenario supposes."""
        return Risk(futures, filling=self._shares(self.quotas, futures), subquota=self.subquota)

    @cached_property
    def risk(self) -> Risk:
        if self.subquota:
            return self.if_filled
        if self.constraints.rule != "steady":
            return self._deciding
        return self._with(self._shares(self.quotas, self.futures))

    @cached_property
    def if_filled(self) -> Risk:
        """The risks when every hunt goes as far as its licences allow."""
        return self.risk_on(self.futures) if self.subquota else self.in_animals

    @cached_property
    def in_animals(self) -> Risk:
        """The risks when every quota is shot, whatever the sex of the animals."""
        return Risk(self.futures)

    @cached_property
    def low_count_chances(self) -> Floats:
        """The probability of so low a last count, for each guarded unit."""
        if self.known_chances is not None:
            return self.known_chances
        futures = self.futures
        return low_count_chances(futures.assessment, self.constraints.guarded, futures.seed)

    @cached_property
    def fallen(self) -> Booleans:
        """Whether the last count of each guarded unit is a surprising fall."""
        return self._fallen(SURPRISING)

    @cached_property
    def futures_if_real(self) -> Futures | None:
        return self._if_real(self.fallen)

    def _fallen(self, threshold: float) -> Booleans:
        chances, units = self.low_count_chances[None], self.constraints.guarded
        return np.asarray(surprising_falls(chances, units, threshold)[0])

    def _if_real(self, fallen: Booleans) -> Futures | None:
        units = [self.constraints.guarded[position] for position in np.flatnonzero(fallen)]
        if not units:
            return None
        seed = self.futures.seed
        return Futures(if_falls_are_real(self.futures.assessment, units, seed), seed)

    @cached_property
    def _evidence(self) -> Evidence:
        assessment, if_real = self.futures.assessment, self.futures_if_real
        return Evidence(
            np.nanmean(last_counts(assessment.population), axis=0)[None],
            harvests_since_count(assessment)[None],
            record_harvests(assessment, self.constraints.guarded)[None],
            self.fallen[None],
            Risk(if_real) if if_real and self.constraints.is_guarded else None,
            np.diff(last_two_counted(assessment), axis=0),
        )

    def _evidence_at(self, threshold: float) -> Evidence:
        fallen = self._fallen(threshold)
        if not self.constraints.is_guarded or np.array_equal(fallen, self.fallen):
            return self._evidence
        futures = self._if_real(fallen)
        if_real = Risk(futures) if futures else None
        return replace(self._evidence, fallen=fallen[None], if_real=if_real)

    @cached_property
    def _deciding(self) -> Risk:
        if self.constraints.rule == "steady":
            return self.in_animals
        return self._with(self._settled_filling())

    def _with(self, shares: Floats) -> Risk:
        return self.in_animals if (shares == 1).all() else Risk(self.futures, filling=shares)

    def _shares(self, quotas: Integers, futures: Futures) -> Floats:
        return shares_filled(self.filling, quotas.astype(float), futures.shape[0])

    def _settled_filling(self) -> Floats:
        """Filling and the total quota can depend on each other: iterate until they agree.

        Whole quotas can cycle. The highest filling of a cycle is then the safe one to keep.
        """
        seen = [self._shares(np.zeros(self.futures.shape[1], int), self.futures)]
        while seen[-1].ndim and len(seen) <= MOST_ROUNDS:
            decided = decide(self._with(seen[-1]), self.constraints, self._evidence, self.districts)
            shares = self._shares(decided.solution.quotas[0], self.futures)
            for position, earlier in enumerate(seen):
                if np.array_equal(earlier, shares):
                    return np.asarray(np.max(seen[position:], axis=0))
            seen.append(shares)
        return np.asarray(np.max(seen[-2:], axis=0))

    @cached_property
    def _with_subquota(self) -> tuple[Decided, Subquota | None]:
        return self._decide(self.constraints, self._evidence, NO_NUDGES)

    def _decide(
        self, constraints: Constraints, evidence: Evidence, nudges: Nudges
    ) -> tuple[Decided, Subquota | None]:
        decided = decide(self._deciding, constraints, evidence, self.districts, nudges)
        if not constraints.has_subquota:
            return decided, None
        members = self.futures.assessment.members
        share, *_ = (require_older_females(each.population).share for each in members)
        females = self._older_females(decided.solution.quotas, share, constraints)
        if constraints.rule == "steady":
            decided = _closed_without_females(decided, females)
        return decided, Subquota(decided.solution.quotas[0], females.quotas[0], share)

    @cached_property
    def _in_older_females(self) -> list[Risk]:
        """The outlooks in which a sub-quota must keep the limits."""
        if_real = self.futures_if_real if self.constraints.is_guarded else None
        return [Risk(each, in_older_females=True) for each in (self.futures, if_real) if each]

    def _older_females(self, quotas: Integers, share: float, constraints: Constraints) -> Solution:
        """The steady plan's older females, or under `largest` all, within the limits."""
        most = quotas * 1.0
        if constraints.rule == "steady":
            most = planned_females(quotas, most * expected_shares(self.districts, most), share)
        nothing = np.zeros(quotas.shape[1])
        females, *if_real = (
            solve(risk, constraints.limits, most, nothing) for risk in self._in_older_females
        )
        for each in if_real:
            is_less = each.quotas < females.quotas
            females = females.stopped(is_less, each.quotas, Reason.SURPRISING_FALL, NO_LIMIT)
        return females

    @cached_property
    def within_error(self) -> list[Integers]:
        """The quotas, and those of a stricter and a looser simulation."""
        risk, constraints, largest = self._deciding, self.constraints, self.decided.largest[0]
        errors = [
            self.futures.monte_carlo_error(risk.below(limit.columns, limit.objective, largest))
            for limit in constraints.limits
        ]
        planned = {*(aim.columns for aim in constraints.aims), *constraints.guarded}
        of_plans = {columns: self._error_of_plan(columns) for columns in planned}
        found = [self.quotas]
        for side in (-1, 1):
            limits = [
                replace(limit, max_risk=limit.max_risk + side * ERRORS * error)
                for limit, error in zip(constraints.limits, errors, strict=True)
            ]
            nudges = {columns: -side * ERRORS * error for columns, error in of_plans.items()}
            evidence = self._evidence_at(SURPRISING / ERROR_OF_SURPRISE**side)
            decided, _ = self._decide(replace(constraints, limits=limits), evidence, nudges)
            found.append(decided.solution.quotas[0])
        return found

    def _error_of_plan(self, columns: tuple[int, ...]) -> float:
        """The Monte Carlo error of the log ratio of the medians after and before the hunt."""
        if self.constraints.rule != "steady":
            return 0.0

        def influence(counts: Floats) -> Floats:
            # Each path's pull on the log median, with the density there from the quartiles.
            lower, median, upper = np.log(np.quantile(counts, [0.25, 0.5, 0.75]))
            return np.asarray((0.5 - (np.log(counts) < median)) * (upper - lower) / 0.538)

        before = self.futures.before.expected_count[:, columns].sum(axis=1)
        after = self.in_animals.counts(columns, self.quotas)
        kept = 1 - self.constraints.pace
        return self.futures.monte_carlo_error(influence(after) - kept * influence(before))


def _closed_without_females(decided: Decided, females: Solution) -> Decided:
    """A hunt in which no older female may be shot cannot open."""
    is_closed = (decided.solution.quotas > 0) & (females.quotas == 0)
    is_fall = is_closed & (females.code == Reason.SURPRISING_FALL)
    return replace(
        decided,
        solution=decided.solution.stopped(is_closed, 0, females.code, females.limit),
        aim=np.where(is_closed, -1, decided.aim),
        unguarded=np.where(is_closed & ~is_fall, 0, decided.unguarded),
        guard=np.select([is_fall, is_closed], [Reason.SURPRISING_FALL, NO_GUARD], decided.guard),
        guarded_unit=np.where(is_closed, -1, decided.guarded_unit),
    )
