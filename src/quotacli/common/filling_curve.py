"""The share of a quota that hunters fill."""

import math
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats


@dataclass(frozen=True)
class Filling:
    """logit(share) = intercept + slope * quota + a yearly deviation.

    `quota` is the total of the whole area that the curve describes, not one region's.
    """

    intercept: float
    slope: float = 0.0
    # Of the intercept and slope.
    covariance: tuple[tuple[float, float], tuple[float, float]] = ((0.0, 0.0), (0.0, 0.0))
    yearly_sd: float = 0.0
    # The largest quota that the curve was learnt from. Above it, the share stays as it is there.
    known_up_to: float = math.inf

    def coefficients(self, rng: np.random.Generator, paths: int) -> Floats:
        """One curve a path, to keep for all of its years: (path, 2)."""
        return rng.multivariate_normal([self.intercept, self.slope], self.covariance, paths)

    def share(self, quota: Floats | float, coefficients: Floats, deviation: Floats) -> Floats:
        """The share of the quota that is filled, by path.

        `deviation` is that year's standard normal draw. A falling curve is followed only to the
        quota that yields the most: a larger quota must never appear to spare animals.
        """
        quota = np.minimum(quota, self.known_up_to)
        level, slope = coefficients[:, 0] + self.yearly_sd * deviation, coefficients[:, 1]
        # The harvest peaks at a quota of (1 + w) / -slope, where w + log(w) = level - 1.
        log_w = np.minimum(level - 1, np.log(np.maximum(level, 1)))
        for _ in range(5):
            log_w -= (np.exp(log_w) + log_w - level + 1) / (np.exp(log_w) + 1)
        peak = (1 + np.exp(log_w)) / np.maximum(-slope, 1e-300)
        counted = np.minimum(quota, peak)
        share = 0.5 * (1 + np.tanh((level + slope * counted) / 2))
        return np.asarray(
            np.where(quota > peak, share * counted / np.maximum(quota, 1e-300), share)
        )
