"""How much of their quotas hunters have filled."""

import math
from warnings import catch_warnings, simplefilter

import numpy as np
import pandas as pd
from scipy import special, stats
from scipy.optimize import brentq

from quotacli.common.arrays import Floats
from quotacli.common.correlation import correlation
from quotacli.common.filling_curve import Filling
from quotacli.common.text import listed
from quotacli.policy.history import quota_history
from quotacli.records.kinds.quota_areas import Members

FEWEST_YEARS = 5
# Keeps the logit finite where every quota was filled, or none.
_MARGIN = 0.001
# Of the most that shares can vary, which they do when each year fills all or nothing.
_LARGEST_DISPERSION = 0.8
_GRID = np.linspace(-6, 6, 241)
_GRID_WEIGHTS = special.softmax(-(_GRID**2) / 2)


def fitted_fillings(
    decisions: pd.DataFrame, counts: pd.DataFrame, members: Members
) -> dict[str, Filling]:
    """The filling curve of each quota area that has enough years.

    The arguments are `quota_history`'s.
    """
    return filling_curves(quota_history(decisions, counts, members))


def _usable(history: pd.DataFrame) -> dict[str, pd.DataFrame]:
    by_area = history.dropna(subset="filling").groupby("area")
    return {area: years for area, years in by_area if len(years) >= FEWEST_YEARS}


def filling_curves(history: pd.DataFrame) -> dict[str, Filling]:
    return {
        area: fit_curve(years["quota"].to_numpy(float), years["filling"].to_numpy(float))
        for area, years in _usable(history).items()
    }


def fit_curve(quota: Floats, filling: Floats) -> Filling:
    """A fractional logistic regression, restated as a curve with yearly deviations.

    At the mean quota, the curve has the regression's mean, slope and variance. A regression of
    the logits would instead be ruled by the years in which the quota was filled.
    """
    from statsmodels.genmod import families
    from statsmodels.genmod.generalized_linear_model import GLM

    terms = 2 if np.ptp(quota) > 0 else 1
    design = np.column_stack([np.ones(len(quota)), quota - quota.mean()])[:, :terms]
    with catch_warnings():
        simplefilter("ignore")  # of a perfect fit
        fit = GLM(filling.clip(_MARGIN, 1 - _MARGIN), design, families.Binomial()).fit()
    dispersion = min(fit.pearson_chi2 / fit.df_resid, _LARGEST_DISPERSION)
    mean = np.clip(special.expit(fit.params[0]), _MARGIN, 1 - _MARGIN)
    level, yearly_sd = _logit_normal(mean, dispersion)
    # Averaging over the deviations flattens a curve by this factor.
    flattening = 1 - dispersion
    slope = fit.params[1] / flattening if terms == 2 else 0.0
    to_origin = np.array([[1, -quota.mean()], [0, 1]])[:, :terms] / flattening
    (a, b), (_, c) = (dispersion * to_origin @ fit.normalized_cov_params @ to_origin.T).tolist()
    return Filling(float(level - slope * quota.mean()), float(slope), ((a, b), (b, c)), yearly_sd)


def _logit_normal(mean: float, dispersion: float) -> tuple[float, float]:
    """The logit's mean and SD, for a share with variance `dispersion * mean * (1 - mean)`."""

    def moment(power: int, level: float, sd: float) -> float:
        return float(_GRID_WEIGHTS @ special.expit(level + sd * _GRID) ** power)

    def level_at(sd: float) -> float:
        return float(brentq(lambda level: moment(1, level, sd) - mean, -300, 300))

    def excess(sd: float) -> float:
        return moment(2, level_at(sd), sd) - mean**2 - dispersion * mean * (1 - mean)

    sd = float(brentq(excess, 0, 30)) if excess(0) < 0 else 0.0
    return level_at(sd), sd


def curve_table(history: pd.DataFrame) -> pd.DataFrame:
    rows = [
        (
            area,
            c.intercept,
            c.slope,
            *np.sqrt(np.diag(c.covariance)),
            c.covariance[0][1],
            c.yearly_sd,
        )
        for area, c in filling_curves(history).items()
    ]
    names = ["area", "intercept", "slope", "intercept_se", "slope_se", "covariance", "yearly_sd"]
    return pd.DataFrame(rows, columns=names)


def filling_table(history: pd.DataFrame, interval: float) -> pd.DataFrame:
    """The statistics of Nilsen et al. (2012). `trend` is per animal of quota."""
    from statsmodels.regression.linear_model import OLS

    rows: list[tuple[object, ...]] = []
    for area, years in _usable(history).items():
        mean, error = years["filling"].mean(), years["filling"].sem()
        reach = stats.t.ppf((1 + interval) / 2, len(years) - 1) * error
        rows.append((area, "mean_filling", len(years), mean, error, mean - reach, mean + reach))
        if years["quota"].nunique() > 1 and error > 1e-12:
            design = np.column_stack([np.ones(len(years)), years["quota"]])
            fit = OLS(years["filling"].to_numpy(), design).fit()
            ends = fit.conf_int(1 - interval)[1]
            rows.append(
                (area, "trend", len(years), fit.params[1], fit.bse[1], *ends, fit.pvalues[1])
            )
        own = history[history["area"] == area]
        pairs, r, *rest = correlation(own["quota"], own["harvest"], interval).values()
        rows.append((area, "correlation", pairs, r, math.nan, *rest))
    names = ["area", "quantity", "years", "estimate", "se", "lower", "upper", "p_value"]
    return pd.DataFrame([dict(zip(names, row, strict=False)) for row in rows], columns=names)


def filling_cautions(history: pd.DataFrame, members: Members) -> list[str]:
    """What anyone who uses `fitted_fillings` should be told."""
    cautions, usable = [], _usable(history)
    for area, years in history.groupby("area"):
        over = years[years["harvest"] > years["quota"]]
        if area not in members:
            cautions.append(
                f"{area} is no area or group of the scenario, so its harvest and filling are "
                "unknown. Add a group of that name, or correct `labels` under `data.quotas`."
            )
        elif area not in usable:
            cautions.append(
                f"{area} has fewer than {FEWEST_YEARS} years with a quota above 0 and a recorded "
                "harvest in every region, so its filling is not estimated."
            )
        if len(over):
            cautions.append(
                f"In {area}, the harvest exceeded the quota in {listed(over['year'])}, by "
                f"{(over['harvest'] - over['quota']).sum():g} animals in all. The filling curve "
                "never exceeds the quota, so it understates such years."
            )
    return cautions
