"""The modified cohort analysis of Ueno et al. (2009), as Nilsen et al. (2012) use it.

Arrays are (year, age) for one sex, and the last age is the plus group. The hunt opens the year,
and abundance is that just before it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from quotacli.common.arrays import Floats

# A fixed point below this harvest rate is the trivial one, of an endless population.
_LOWEST_RATE = 1e-6


class NoSolutionError(ValueError):
    """The oldest animals are too many for the natural mortality, even with no hunt."""


@dataclass(frozen=True)
class Cohorts:
    abundance: Floats
    # Age classes whose last-year rate had to come from all earlier years, not from the window.
    widened: tuple[int, ...]


def harvest_rates(harvest: Floats, abundance: Floats) -> Floats:
    """0 where there are no animals."""
    return np.divide(harvest, abundance, out=np.zeros_like(abundance), where=abundance > 0)


def back_calculate(harvest: Floats, survival: float, last_abundance: Floats) -> Floats:
    oldest = harvest[:, -2:]
    # A year with no harvest of the two oldest classes splits them as all years together do.
    weights = np.where(oldest.any(axis=1, keepdims=True), oldest, oldest.sum(axis=0))
    split = harvest_rates(weights, np.repeat(weights.sum(axis=1, keepdims=True), 2, axis=1))
    abundance = np.empty_like(harvest)
    abundance[-1] = last_abundance
    for year in range(len(harvest) - 2, -1, -1):
        survivors = abundance[year + 1, 1:] / survival
        abundance[year, :-2] = survivors[:-1] + harvest[year, :-2]
        abundance[year, -2:] = survivors[-1] * split[year] + oldest[year]
    return abundance


def _mean_rate(harvest: Floats, abundance: Floats) -> float:
    """A year with no animals says nothing of the rate."""
    alive = abundance > 0
    return float(np.mean(harvest[alive] / abundance[alive])) if alive.any() else 0.0


def _oldest_rate(oldest: Floats, survival: float, window: int) -> float | None:
    """The last year's rate of the two oldest classes, at which it equals the window's mean.

    The mean is concave in that rate, so there is at most one such point above zero.
    """

    def excess(rate: float) -> float:
        abundance = back_calculate(oldest, survival, oldest[-1] / rate).sum(axis=1)
        before = slice(-window - 1, -1)
        return _mean_rate(oldest.sum(axis=1)[before], abundance[before]) - rate

    if excess(_LOWEST_RATE) <= 0:
        return None
    return float(brentq(excess, _LOWEST_RATE, 1, xtol=1e-15))


def _long_run_rate(oldest: Floats, survival: float) -> float:
    """The one rate that fits the two oldest classes over all years."""
    before, after = survival * oldest[:-1].sum(), oldest[1:, 1].sum()
    if after >= before * (1 - _LOWEST_RATE):
        raise NoSolutionError
    return float(1 - after / before)


def solve(harvest: Floats, survival: float, window: int) -> Cohorts:
    """Each age's harvest rate in the last year is its mean over the `window` years before.

    Only the two oldest classes feed back on themselves. Once their fixed point is found, every
    younger age follows from the one above it.
    """
    ages = harvest.shape[1]
    oldest, widened = harvest[:, -2:], []
    if (rate := _oldest_rate(oldest, survival, window)) is None:
        rate = _long_run_rate(oldest, survival) if oldest[-1].any() else 1.0
        widened += [ages - 2, ages - 1] if oldest[-1].any() else []
    abundance = np.empty_like(harvest)
    abundance[:, -2:] = back_calculate(oldest, survival, oldest[-1] / rate)
    for age in reversed(range(ages - 2)):
        shot = harvest[:-1, age]
        abundance[:-1, age] = alive = abundance[1:, age + 1] / survival + shot
        recent = _mean_rate(shot[-window:], alive[-window:])
        if not recent and harvest[-1, age]:
            widened.append(age)
        # An age that was never shot before takes the rate of the next one.
        rate = recent or _mean_rate(shot, alive) or rate
        abundance[-1, age] = harvest[-1, age] / rate
    return Cohorts(abundance, tuple(sorted(widened)))
