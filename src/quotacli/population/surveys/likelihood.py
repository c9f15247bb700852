"""The counts as Stan observes them: stan/blocks/counting.stan, and the twin of its densities."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.surveys.errors import estimated_variance

OBSERVATIONS = ("poisson", "lognormal", "proportional")


@dataclass(frozen=True)
class Likelihood:
    """Every array is by cell."""

    cells: Cells
    observation: str

    @cached_property
    def _own(self) -> Floats:
        return self.cells.of(self.cells.series.counts.own_variance(self.observation))

    def variance(self, values: Values) -> Floats:
        """The variance of the log count, or of the count for each one expected."""
        return np.where(np.isnan(self._own), estimated_variance(values), self._own)

    @cached_property
    def weight(self) -> Floats:
        """Roughly the precision of each log count, times its variance.

        A zero is only an upper limit.
        """
        count = self.cells.count
        return self.cells.observed * (np.sign(count) if self.observation == "lognormal" else count)

    @cached_property
    def is_zero(self) -> Floats:
        return np.where(self.cells.count == 0, self.cells.observed, 0)

    def log_density(self, values: Values, expected: Floats) -> float:
        count, observed = self.cells.count, self.cells.observed
        if self.observation == "poisson":
            return float(observed @ (count * np.log(expected) - expected))
        if self.observation == "lognormal":
            sd = np.sqrt(self.variance(values))
            limit = self.cells.series.counts.detection_limit
            z = np.log(np.where(count > 0, count, limit) / expected) / sd
        else:
            sd = np.sqrt(self.variance(values) * expected)
            z = (count - expected) / sd
        return float(observed @ np.where(count > 0, -0.5 * z**2 - np.log(sd), special.log_ndtr(z)))

    def stan_data(self) -> dict[str, Any]:
        positive, zero = np.flatnonzero(self.weight), np.flatnonzero(self.is_zero)
        return {
            "observation": OBSERVATIONS.index(self.observation) + 1,
            "own_variance": np.nan_to_num(self._own),
            "takes_estimate": np.isnan(self._own) * 1.0,
            "n_positive": len(positive),
            "n_zero": len(zero),
            "positive": positive + 1,
            "zero": zero + 1,
            "detection_limit": self.cells.series.counts.detection_limit,
        }
