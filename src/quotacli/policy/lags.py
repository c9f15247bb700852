"""How closely quotas have followed the counts of the years before (Nilsen et al. 2012)."""

import math

import pandas as pd

from quotacli.common.correlation import FEWEST_PAIRS, correlation

LAGS = range(4)


def lag_table(history: pd.DataFrame, interval: float) -> pd.DataFrame:
    """The quota of year t against the count of year t - lag, from a `quota_history`."""
    return pd.DataFrame(
        {"area": area, "lag": lag}
        | correlation(years["count"].shift(lag), years["quota"], interval)
        | {"ccf": _ccf(years, lag)}
        for area, years in history.groupby("area")
        for lag in LAGS
    )


def _ccf(years: pd.DataFrame, lag: int) -> float:
    """The paper's estimator, R's `ccf`, on the years that have both a count and a quota.

    It divides by the whole series' length and variance, so it shrinks as the lag grows.
    """
    both = years[["count", "quota"]]
    both = both.where(both.notna().all(axis=1), axis=0)
    centred = both - both.mean()
    products = centred["count"].shift(lag) * centred["quota"]
    if products.count() < FEWEST_PAIRS or both.nunique().min() < 2:
        return math.nan
    return float(products.sum() / math.sqrt((centred**2).sum().prod()))
