"""Summaries of draws that every method shares."""

import numpy as np

from quotacli.common.arrays import Floats


def interval_ends(interval: float) -> list[float]:
    """The quantiles of an equal-tailed interval, with the median between them."""
    return [(1 - interval) / 2, 0.5, (1 + interval) / 2]


def describe(draws: Floats, interval: float) -> dict[str, float]:
    lower, median, upper = np.quantile(draws, interval_ends(interval))
    is_fixed = draws.min() == draws.max()
    return {
        "mean": float(median if is_fixed else draws.mean()),
        "sd": 0.0 if is_fixed else float(draws.std(ddof=1)),
        "lower": float(lower),
        "median": float(median),
        "upper": float(upper),
    }


def probability_greater(first: Floats, second: Floats) -> float:
    """The probability over all pairs of draws, for two quantities that are independent."""
    return float(np.searchsorted(np.sort(second), first, side="left").mean() / len(second))
