"""Bayesian p-values: how often data replicated from a fit are as discrepant as the real data.

`chi_square` is the paper's (eqs. 6-7). It can hardly fail, since the residual SD adapts to any
misfit and each herd follows its count. The others look at the pattern of the residuals.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.predation.designs import HARVEST
from quotacli.predation.growth_model import process_residuals
from quotacli.predation.jobs import Fitted

MISFIT = 0.01
# Of standardised residuals with the axes (draw, year, unit).
_PATTERNS: dict[str, Callable[[Floats], Floats]] = {
    "largest_residual": lambda z: np.abs(z).max(axis=(1, 2)),
    "unit_differences": lambda z: np.square(z.mean(axis=1)).sum(axis=1),
    "year_differences": lambda z: np.square(z.mean(axis=2)).sum(axis=1),
}


def p_values(fitted: Fitted, rng: np.random.Generator) -> dict[str, float]:
    design, fit = fitted.design, fitted.fit
    linear, sd = fit.draws("coefficient") @ design.matrix.T, fit.draws("residual_sd")[:, None]
    expected: Floats
    replicated: Floats
    if design.model == HARVEST:
        expected, observed, patterns = linear, design.harvest, ["largest_residual"]
        replicated = rng.lognormal(np.log(expected), sd)
        residuals = np.log(observed / expected)
    else:
        expected = fit.draws("herd_size").reshape(fit.size, -1)
        observed, patterns = design.counts, list(_PATTERNS)
        replicated = rng.poisson(expected).astype(float)
        residuals = process_residuals(linear, expected, design.harvest)

    def chi_square(values: Floats) -> Floats:
        return np.asarray(((values - expected) ** 2 / expected).sum(axis=1))

    z = (residuals / sd).reshape(fit.size, -1, len(design.units))
    noise = rng.standard_normal(z.shape)
    beyond = {"chi_square": chi_square(replicated) >= chi_square(observed)}
    beyond |= {name: _PATTERNS[name](noise) >= _PATTERNS[name](z) for name in patterns}
    return {name: float(each.mean()) for name, each in beyond.items()}


def check_table(fits: list[Fitted], seed: int) -> pd.DataFrame:
    rows = [
        (each.design.model, each.design.form, statistic, p)
        for each in fits
        if not each.cv
        for statistic, p in p_values(each, np.random.default_rng(seed)).items()
    ]
    return pd.DataFrame(rows, columns=["model", "form", "statistic", "p_value"])


def misfit_cautions(checks: pd.DataFrame) -> list[str]:
    odd = checks[~checks["p_value"].between(MISFIT, 1 - MISFIT)]
    return [
        f"The {form} form of the {model} model fails its check of "
        f"{' and '.join(rows['statistic'])}, so its intervals may mislead."
        for (model, form), rows in odd.groupby(["model", "form"], sort=False)
    ]
