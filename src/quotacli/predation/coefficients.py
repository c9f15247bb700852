"""The counterparts of Tables 1 and 2 and of Figure 6 of Hobbs et al. (2012)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.summaries import describe
from quotacli.engines.mixing import mixing
from quotacli.predation.designs import ABUNDANCE, GROWTH, HARVEST, STANDARDISED, RegressionDesign
from quotacli.predation.jobs import MODELS, Fitted

# How far a vague prior may narrow an estimate, or shift it in SDs, before the user is told.
_PRIOR_INFLUENCE = 0.1


def standardise(design: RegressionDesign, coefficients: Floats) -> Floats:
    """The same fit with each term less its mean, over its SD. Terms are the last axis."""
    scaled: Floats = coefficients * design.matrix.std(axis=0, ddof=1)
    scaled[..., 0] = coefficients @ design.matrix.mean(axis=0)
    return scaled


def _estimate(draws: Floats, interval: float) -> dict[str, float]:
    return describe(draws.ravel(), interval) | {"p_negative": float(np.mean(draws < 0))}


def _rows(fitted: Fitted, form: str, interval: float) -> pd.DataFrame:
    design, posterior = fitted.design, fitted.fit.posterior
    draws = posterior["coefficient"].values
    if form == STANDARDISED:
        draws = standardise(design, draws)
    draws = np.dstack([draws, posterior["residual_sd"].values])
    frame = pd.DataFrame(
        {"model": design.model, "form": form, "parameter": name}
        | _estimate(draws[..., at], interval)
        for at, name in enumerate([*design.names, "residual_sd"])
    )
    frame.loc[frame["parameter"] == "residual_sd", "p_negative"] = np.nan
    mixed = mixing(draws)
    return frame.assign(ess_bulk=mixed["ess_bulk"], r_hat=mixed["r_hat"])


def coefficient_table(fits: list[Fitted], interval: float) -> pd.DataFrame:
    parts = []
    for model in (HARVEST, GROWTH):
        own = [each for each in fits if each.design.model == model and not each.cv]
        parts += [_rows(each, each.design.form, interval) for each in own]
        parts += [
            _rows(each, STANDARDISED, interval) for each in own if each.design.form == ABUNDANCE
        ]
    return pd.concat(parts, ignore_index=True)


def error_test_table(fits: list[Fitted], interval: float) -> pd.DataFrame:
    """The rows with a `cv` of 0 are the ordinary fits."""
    rows = [
        {"model": each.design.model, "predator": name, "cv": each.cv}
        | _estimate(each.coefficient(name), interval)
        | {"converged": not each.fit.is_draft}
        for model in (HARVEST, GROWTH)
        for name in fits[0].design.predators
        for each in sorted(fits, key=lambda each: each.cv)
        if (each.design.model, each.design.form) == (model, ABUNDANCE)
        and name in each.design.predators
    ]
    return pd.DataFrame(rows)


def prior_cautions(fits: Iterable[Fitted]) -> list[str]:
    """The paper's priors are vague for reindeer, but not in every unit of measurement."""
    cautions = []
    for each in fits:
        prior_sd = MODELS[each.design.model].PRIORS["coefficient_sd"]
        draws = each.fit.draws("coefficient") / prior_sd
        influence = draws.std(axis=0) * np.maximum(draws.std(axis=0), np.abs(draws.mean(axis=0)))
        cautions += [
            f"In the {each.design.form} form of the {each.design.model} model, the prior (SD "
            f"{prior_sd:g}) pulls the coefficient of {name} towards zero. If its column holds very "
            "small numbers, multiply them up."
            for name, share in zip(each.design.names, influence, strict=True)
            if share > _PRIOR_INFLUENCE and not each.cv
        ]
    return cautions
