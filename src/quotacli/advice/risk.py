"""The outlook of `advise`: the posterior's paths, as a function of the regions' quotas."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Self

import numpy as np

from quotacli.advice.outlook import Columns, Limit
from quotacli.advice.subquota import Subquota
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota

Amounts = tuple[float, ...]


class Risk:
    """A region's outcome depends on its own quota alone, so each one is worked out once."""

    def __init__(
        self,
        futures: Futures,
        in_older_females: bool = False,
        filling: Floats | float = 1.0,
        subquota: Subquota | None = None,
    ) -> None:
        self.futures = futures
        self.abundance = futures.before.expected_count.mean(axis=0)[None]
        self.count_per_animal = futures.count_per_animal
        shares = np.asarray(filling)
        regions = [futures.of_region(column) for column in range(futures.shape[1])]
        shortages: dict[tuple[int, float], float] = {}

        # Not a method: a cache of one is a cycle, which would keep the paths long after their use.
        @lru_cache(maxsize=2 * len(regions) + 100)
        def simulate(column: int, amount: float) -> tuple[Floats, Floats]:
            filled = shares[:, [column]] if shares.ndim else shares
            amounts = np.array([amount])
            closes_at = subquota.females_of(amounts, [column]) if subquota else None
            outcome = regions[column](Quota(amounts, in_older_females, filled, closes_at))
            shortages[column, amount] = float(outcome.exceeded.mean())
            return outcome.expected_count[:, 0], outcome.judged[:, 0]

        self._outcome, self._shortages = simulate, shortages
        self._risks: dict[tuple[Columns, float | None, Amounts], float] = {}
        self._medians: dict[tuple[Columns, Amounts | None], float] = {}

    def counts(
        self, columns: Sequence[int], quotas: Floats | Integers, judged: bool = False
    ) -> Floats:
        """The sum over these regions, by path. `quotas` are by region, of all regions."""
        return np.asarray(
            sum(self._outcome(column, float(quotas[column]))[judged] for column in columns)
        )

    def below(
        self, columns: Sequence[int], objective: float | None, quotas: Floats | Integers
    ) -> Booleans:
        """Whether the sum ends below the objective, by path.

        Without an objective: below the last counted year.
        """
        if objective is None:
            last = self.futures.last_counted[:, columns].sum(axis=1)
            return np.asarray(self.counts(columns, quotas) < last)
        return self.counts(columns, quotas, judged=True) < objective

    def of_shortage(self, column: int, amount: float) -> float:
        if (column, amount) not in self._shortages:
            self._outcome(column, float(amount))
        return self._shortages[column, amount]

    def of(self, cases: Integers) -> Self:
        return self

    def risks(self, limits: Sequence[Limit], quotas: Floats | Integers) -> Floats:
        amounts, found = quotas[0].tolist(), []
        for limit in limits:
            key = limit.columns, limit.objective, tuple(amounts[n] for n in limit.columns)
            if key not in self._risks:
                self._risks[key] = self.below(limit.columns, limit.objective, quotas[0]).mean()
            found.append(self._risks[key])
        return np.array([found])

    def shortage(self, quotas: Floats | Integers) -> Floats:
        return np.array([[self.of_shortage(*each) for each in enumerate(quotas[0].tolist())]])

    def medians(self, sums: Sequence[Columns], quotas: Floats | None) -> Floats:
        found = []
        for columns in sums:
            key = columns, None if quotas is None else tuple(quotas[0, columns].tolist())
            if key not in self._medians:
                if quotas is None:
                    counts = self.futures.before.expected_count[:, columns].sum(axis=1)
                else:
                    counts = self.counts(columns, quotas[0])
                self._medians[key] = float(np.median(counts))
            found.append(self._medians[key])
        return np.array([found])

    def carry_over(self) -> Floats:
        return self.futures.carry_over[None]
