"""The regression of long-run harvest (Hobbs et al. 2012, eqs. 1-2 and 8)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.predation.designs import RegressionDesign
from quotacli.predation.regression import centre_of, regression_density, rough_fit, term_data

PROGRAM = "predation_harvest.stan"
# The paper writes its normal priors as precisions: 1e-8 here.
PRIORS = {"coefficient_sd": 1e4, "precision_prior": 1e-4}


def problem(design: RegressionDesign, cv: float) -> Problem:
    matrix, log_harvest = design.matrix, np.log(design.harvest)

    def residuals(coefficients: Floats) -> tuple[Floats, Floats]:
        median = matrix @ coefficients
        return log_harvest - np.log(median), matrix / median[:, None]

    level = np.eye(len(design.names))[0] * np.exp(log_harvest.mean())
    data: dict[str, Any] = term_data(design, cv) | PRIORS | {"log_harvest": log_harvest}
    data |= rough_fit(residuals, level, PRIORS["coefficient_sd"])
    # With error, the medians without predators must be positive too.
    data["guide"][0] += max(0, np.max(matrix @ data["guide"] / 4 - data["design"] @ data["guide"]))
    return Problem(PROGRAM, data, centre_of(data), lambda point: _density(data, point), 0.95)


def _coefficients(data: Mapping[str, Any], z: Floats) -> tuple[Floats, float]:
    """The coefficients, with their log Jacobian."""
    rows, step = data["n_rows"], data["guide_scale"] @ z
    at_guide = np.log(2 * rows)
    near = -at_guide * (data["design"] @ step) / (data["design"] @ data["guide"])
    nearness = np.logaddexp.reduce([np.log(rows), *near])
    along_step = 1 - near @ np.exp(near - nearness) / nearness
    shrink = at_guide / nearness
    return data["guide"] + shrink * step, np.log(along_step) + len(z) * np.log(shrink)


def unknowns(data: Mapping[str, Any], point: Values) -> tuple[Floats, Floats, float]:
    """The coefficients, the factors of error (row, predator), and the log Jacobian of both."""
    coefficient, jacobian = _coefficients(data, point["z_coefficient"])
    if not data["has_error"]:
        return coefficient, np.ones_like(data["index"]), jacobian
    effects = data["index"] * coefficient[data["predator_term"] - 1]
    effects /= (data["design"] @ coefficient)[:, None]
    left = 1 + effects.sum(axis=1, keepdims=True)
    middle = 0.5 + 1 / (left + np.hypot(left, data["cv"]))
    plain = middle * np.exp(data["cv"] * point["z_error"]).reshape(effects.shape, order="F")
    pull = (effects * plain).sum(axis=1)
    root = np.hypot(1, pull)
    shrink = 1 + pull / (1 + root)
    of_rows = (data["n_predators"] - 1) * np.log(shrink) + np.arcsinh(pull) - np.log(root)
    return coefficient, plain * shrink[:, None], jacobian + np.log(plain).sum() + of_rows.sum()


def _density(data: Mapping[str, Any], point: Values) -> tuple[float, Values]:
    """stan/predation_harvest.stan again in NumPy, to check the engines with."""
    coefficient, factor, extra = unknowns(data, point)
    median = data["design"] @ coefficient
    if data["has_error"]:
        median += (data["index"] * factor) @ coefficient[data["predator_term"] - 1]
        shape = data["cv"] ** -2
        extra += np.sum((shape - 1) * np.log(factor) - shape * factor)
    residual = data["log_harvest"] - np.log(median)
    density, outputs = regression_density(data, point, coefficient, residual)
    return density + extra, outputs
