"""The state-space model of herd growth (Hobbs et al. 2012, eqs. 3-5 and 8)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.predation.designs import RegressionDesign
from quotacli.predation.regression import centre_of, regression_density, rough_fit, term_data

PROGRAM = "predation_growth.stan"
# Of the grown herd, after the harvest. Above this share, the model is the paper's exactly.
LEAST_SHARE = 1e-3
# The paper writes its normal priors as precisions: 1e-6 here.
PRIORS = {
    "coefficient_sd": 1e3,
    "precision_prior": 1e-3,
    "first_herd_prior": 1e-3,
    "least_share": LEAST_SHARE,
}


def problem(design: RegressionDesign, cv: float) -> Problem:
    matrix, units = design.matrix, len(design.units)
    before, after = design.counts[:-units], design.counts[units:]

    def residuals(coefficients: Floats) -> tuple[Floats, Floats]:
        grown = np.exp(matrix @ coefficients) * before
        left = grown - design.harvest
        return np.log(after / left), matrix * (grown / left)[:, None]

    ample = np.eye(len(design.names))[0] * np.log((after + design.harvest) / before).max()
    data = term_data(design, cv) | PRIORS | rough_fit(residuals, ample, PRIORS["coefficient_sd"])
    data |= {"n_units": units, "count": design.counts, "harvest": design.harvest}
    centre = centre_of(data, z_herd=design.counts.size)
    return Problem(PROGRAM, data, centre, lambda point: _density(data, point))


def process_residuals(log_growth: Floats, herd: Floats, harvest: Floats) -> Floats:
    """The residuals are on the log scale. Each may have draws as its first axis."""
    steps = len(harvest)
    grown = np.exp(log_growth) * herd[..., :steps]
    share = 1 - harvest / grown
    log_share = np.log(np.maximum(share, LEAST_SHARE)) + np.minimum(share / LEAST_SHARE - 1, 0)
    return np.asarray(np.log(herd[..., -steps:] / grown) - log_share)


def _density(data: Mapping[str, Any], point: Values) -> tuple[float, Values]:
    """stan/predation_growth.stan again in NumPy, to check the engines with."""
    coefficient = data["guide"] + data["guide_scale"] @ point["z_coefficient"]
    count = data["count"]
    offset = point["z_herd"] / np.sqrt(count)
    herd = count * np.exp(offset)
    first = herd[: data["n_units"]]
    extra = count @ (offset - np.expm1(offset))
    extra += data["first_herd_prior"] * np.sum(np.log(first) - first)
    log_growth = data["design"] @ coefficient
    if data["has_error"]:
        factor = np.exp(data["cv"] * point["z_error"]).reshape(data["index"].shape, order="F")
        log_growth += (data["index"] * factor) @ coefficient[data["predator_term"] - 1]
        extra += np.sum(np.log(factor) - factor) / data["cv"] ** 2
    residual = process_residuals(log_growth, herd, data["harvest"])
    density, outputs = regression_density(data, point, coefficient, residual)
    return density + extra, outputs | {"herd": herd}
