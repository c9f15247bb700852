"""The risk of ending below an objective in year T+2, as a function of the regions' quotas."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.paths import Futures, Quota


class Risk:
    """A region's outcome depends on its own quota alone, so each one is worked out once."""

    def __init__(
        self, futures: Futures, in_older_females: bool = False, filling: Floats | float = 1.0
    ) -> None:
        self.futures = futures
        self.abundance = futures.next_year.expected_count.mean(axis=0)
        self._in_older_females = in_older_females
        self._filling = np.broadcast_to(filling, futures.shape)
        self._regions = [futures.of_region(column) for column in range(futures.shape[1])]
        self._outcome = lru_cache(maxsize=2 * len(self._regions) + 200)(self._simulate)

    def _simulate(self, column: int, amount: float) -> tuple[Floats, float]:
        quota = Quota(np.array([amount]), self._in_older_females, self._filling[:, [column]])
        outcome = self._regions[column](quota)
        return outcome.expected_count[:, 0], float(outcome.exceeded.mean())

    def counts(self, columns: Sequence[int], quotas: Floats | Integers) -> Floats:
        """The sum over these regions, by path. `quotas` are those of all regions."""
        return np.asarray(
            sum(self._outcome(column, float(quotas[column]))[0] for column in columns)
        )

    def below(
        self, columns: Sequence[int], objective: float, quotas: Floats | Integers
    ) -> Booleans:
        return self.counts(columns, quotas) < objective

    def of_shortage(self, column: int, amount: float) -> float:
        """The probability that the region has fewer animals than the quota asks for."""
        return self._outcome(column, float(amount))[1]
