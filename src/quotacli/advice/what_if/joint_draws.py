"""Sums of regions: what each quota costs on each path, and how much each sum has to spare there.

A sum meets an event on the paths where its regions' losses, beyond those under the advice, add up
to more than its margin. Both are whole numbers of a step, which is a power of two. Their unit is
the count, times the years of the mean where one is judged, so that whole counts stay whole.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from quotacli.advice.risk import Risk
from quotacli.common.arrays import Booleans, Floats, Integers

# Paths times series of losses, which bounds the size of the page; and the bounds on paths.
EFFORT = 880_000
PATHS = (5_000, 10_000)
MOST_QUOTAS = 24
# A straight line between two quotas may miss by this many SDs: on average, and path by path.
BIAS, SCATTER = 0.005, 0.1
# Steps to an SD, at the least. Losses are rounded by lot, which has no bias, so theirs are coarse.
LOSS_STEPS, MARGIN_STEPS = 8, 128
_LARGEST = 32_000
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Losses:
    """What each quota costs one region, against no hunt.

    Between two quotas, a path's lies on the straight line.
    """

    quotas: list[int]
    step: float
    steps: Integers  # (quota, path)
    # The paths on which the figure is a whole count, and must be so between the quotas too.
    is_whole: Booleans


@dataclass(frozen=True)
class Margin:
    step: float
    steps: Integers  # by path


def kept_paths(paths: int, series: int) -> Integers:
    """Evenly spaced, so that every chain, and every model of a mixture, keeps its share."""
    kept = min(int(np.clip(EFFORT // max(series, 1), *PATHS)), paths)
    return np.arange(kept) * paths // kept


def _sd(values: Floats) -> float:
    """From the deciles, which a few wild paths do not move."""
    low, high = np.quantile(values, [0.1, 0.9])
    return max(float(high - low) / 2.56, _ROUNDING)


def _step(wanted: float, largest: float) -> float:
    coarsest = math.floor(math.log2(wanted))
    return 2.0 ** max(coarsest, math.ceil(math.log2(max(largest, _ROUNDING) / _LARGEST)))


def losses_of(
    risk: Risk, column: int, judged: bool, advised: int, most: int, kept: Integers
) -> Losses:
    futures = risk.futures
    years = futures.population.scenario.file.judged_on.years if judged else 1

    @cache
    def at(quota: int) -> Floats:
        return years * risk.counts([column], np.full(futures.shape[1], quota), judged)[kept]

    # The change since the last count can be far better known than the count itself.
    spreads = [at(0)] + ([at(0) - futures.last_counted[kept, column]] if not judged else [])
    sd = min(map(_sd, spreads))

    @cache
    def miss(low: int, high: int) -> float:
        """The straight line's error at the midpoint, as a multiple of what is allowed."""
        middle = (low + high) // 2
        off = at(middle) - at(low) - (at(high) - at(low)) * (middle - low) / (high - low)
        return float(max(abs(off.mean()) / BIAS, off.std() / SCATTER) / sd)

    quotas = sorted({0, advised, most})
    while len(quotas) < MOST_QUOTAS:
        worst = max(pairwise(quotas), key=lambda ends: miss(*ends))
        if miss(*worst) <= 1:
            break
        quotas = sorted([*quotas, sum(worst) // 2])
    losses = np.array([at(0) - at(quota) for quota in quotas])
    step = _step(sd / LOSS_STEPS, np.abs(losses).max())
    lots = np.random.default_rng([futures.seed, 6, column]).uniform(0.001, 0.999, len(kept))
    is_whole = np.abs(losses - losses.round()).max(axis=0) < _ROUNDING
    return Losses(quotas, step, np.floor(losses / step + lots).astype(np.int16), is_whole)


def margin_of(margins: Floats, kept: Integers) -> Margin:
    """The packed margin, from that on every path under the advice.

    The kept paths keep their order but take the quantiles of all, so that at the advice and near it
    they give the probability that all paths do.
    """
    quantiles = np.sort(margins)[np.arange(1, len(kept) + 1) * len(margins) // len(kept) - 1]
    ranks = np.argsort(np.argsort(margins[kept], kind="stable"))
    step = _step(_sd(margins) / MARGIN_STEPS, np.abs(quantiles).max())
    return Margin(step, np.floor(quantiles[ranks] / step + _ROUNDING).astype(np.int16))
