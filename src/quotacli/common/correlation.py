"""Pearson's correlation of two yearly series."""

import math

import pandas as pd
from scipy import stats

FEWEST_PAIRS = 4


def correlation(first: pd.Series, second: pd.Series, interval: float) -> dict[str, float]:
    """The correlation over the years that both series have.

    NaN where those are too few, or a series is constant.
    """
    pairs = pd.concat([first, second], axis=1).dropna().astype(float)
    values = [math.nan] * 4
    if len(pairs) >= FEWEST_PAIRS and (pairs.std() > 1e-9 * pairs.abs().max()).all():
        test = stats.pearsonr(*pairs.to_numpy().T)
        values = [test.statistic, *test.confidence_interval(interval), test.pvalue]
    names = ("correlation", "lower", "upper", "p_value")
    return {"years": len(pairs)} | dict(zip(names, map(float, values), strict=True))
