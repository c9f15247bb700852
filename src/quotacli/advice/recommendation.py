"""The recommended quotas of one year, and how far chance in the simulation could move them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quotacli.advice.constraints import Constraints
from quotacli.advice.hunters import Districts
from quotacli.advice.risk import Risk
from quotacli.advice.rule import Decided, decide
from quotacli.advice.solver import solve
from quotacli.common.arrays import Floats, Integers
from quotacli.population.depletion import last_counts
from quotacli.population.futures import Futures
from quotacli.population.paths import FillingRule, shares_filled

# Limits and aims this many Monte Carlo errors either way give `quota_low` and `quota_high`.
ERRORS = 2
MOST_ROUNDS = 12


@dataclass(frozen=True)
class Recommendation:
    futures: Futures
    constraints: Constraints
    # How quotas are filled: path by path, and as can be expected.
    filling: FillingRule = 1.0
    districts: Districts = ()

    @cached_property
    def if_filled(self) -> Risk:
        return Risk(self.futures)

    @cached_property
    def _deciding(self) -> Risk:
        if self.constraints.rule == "steady":
            return self.if_filled
        return self._with(self._settled_filling())

    def _with(self, shares: Floats) -> Risk:
        return self.if_filled if (shares == 1).all() else Risk(self.futures, filling=shares)

    def _decide(self, risk: Risk, constraints: Constraints, nudge: Floats | float = 0) -> Decided:
        recent = np.nanmean(last_counts(self.futures.population), axis=0)[None]
        return decide(risk, constraints, recent, self.districts, nudge)

    @cached_property
    def decided(self) -> Decided:
        return self._decide(self._deciding, self.constraints)

    @property
    def quotas(self) -> Integers:
        return np.asarray(self.decided.solution.quotas[0])

    @cached_property
    def risk(self) -> Risk:
        """With quotas filled as the scenario supposes."""
        if self.constraints.rule != "steady":
            return self._deciding
        return self._with(self._shares(self.quotas))

    def _shares(self, quotas: Integers) -> Floats:
        return shares_filled(self.filling, quotas.astype(float), self.futures.shape[0])

    def _settled_filling(self) -> Floats:
        """Filling and the total quota can depend on each other: iterate until they agree.

        Whole quotas can cycle. The highest filling of a cycle is then the safe one to keep.
        """
        seen = [self._shares(np.zeros(self.futures.shape[1], int))]
        while seen[-1].ndim and len(seen) <= MOST_ROUNDS:
            decided = self._decide(self._with(seen[-1]), self.constraints)
            shares = self._shares(decided.solution.quotas[0])
            for position, earlier in enumerate(seen):
                if np.array_equal(earlier, shares):
                    return np.asarray(np.max(seen[position:], axis=0))
            seen.append(shares)
        return np.asarray(np.max(seen[-2:], axis=0))

    @cached_property
    def within_error(self) -> list[Integers]:
        """The quotas, and those of a stricter and a looser simulation."""
        risk, constraints, largest = self._deciding, self.constraints, self.decided.largest[0]
        errors = [
            self.futures.monte_carlo_error(risk.below(limit.columns, limit.objective, largest))
            for limit in constraints.limits
        ]
        of_plans = np.array([self._error_of_plan(aim.columns) for aim in constraints.aims])
        found = [self.quotas]
        for shift in (-ERRORS, ERRORS):
            limits = [
                replace(limit, max_risk=limit.max_risk + shift * error)
                for limit, error in zip(constraints.limits, errors, strict=True)
            ]
            decided = self._decide(risk, replace(constraints, limits=limits), -shift * of_plans)
            found.append(decided.solution.quotas[0])
        return found

    def _error_of_plan(self, columns: tuple[int, ...]) -> float:
        """Of the log ratio of the medians after and before the hunt."""
        if self.constraints.rule != "steady":
            return 0.0

        def influence(counts: Floats) -> Floats:
            # Each path's pull on the log median, with the density there from the quartiles.
            lower, median, upper = np.log(np.quantile(counts, [0.25, 0.5, 0.75]))
            return np.asarray((0.5 - (np.log(counts) < median)) * (upper - lower) / 0.538)

        before = self.futures.before.expected_count[:, columns].sum(axis=1)
        after = self.if_filled.counts(columns, self.quotas)
        kept = 1 - self.constraints.pace
        return self.futures.monte_carlo_error(influence(after) - kept * influence(before))

    @cached_property
    def older_females(self) -> Integers:
        """The most that keep the limits when all of them are shot."""
        risk, limits = Risk(self.futures, in_older_females=True), self.constraints.limits
        return np.asarray(solve(risk, limits, self.quotas[None] * 1.0, 0.0 * self.quotas).quotas[0])
