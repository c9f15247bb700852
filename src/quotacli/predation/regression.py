"""What the two Stan programs share: their terms, priors, and the rough fit that guides them."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.predation.designs import RegressionDesign

# From coefficients to the residuals on the log scale, and the slopes of the fitted values.
Residuals = Callable[[Floats], tuple[Floats, Floats]]
_LEAST_GUIDE_SD = 0.02


def term_data(design: RegressionDesign, cv: float) -> dict[str, Any]:
    positions = np.array([design.names.index(name) for name in design.predators])
    exact = design.matrix.copy()
    if cv:
        exact[:, positions] = 0
    return {
        "n_rows": len(exact),
        "n_terms": len(design.names),
        "n_predators": len(positions),
        "has_error": int(cv > 0),
        "design": exact,
        "index": np.ascontiguousarray(design.matrix[:, positions]),
        "predator_term": positions + 1,
        "cv": float(cv),
    }


def rough_fit(residuals: Residuals, start: Floats, coefficient_sd: float) -> dict[str, Any]:
    """Gauss-Newton steps, halved until they improve. Residuals are NaN where a median is not
    positive, so the fit stays where `start` is: among the coefficients that the model allows."""

    def squares(coefficients: Floats) -> float:
        with np.errstate(all="ignore"):
            return float(np.sum(residuals(coefficients)[0] ** 2))

    guide = start
    for _ in range(100):
        residual, slopes = residuals(guide)
        sizes = np.linalg.norm(slopes, axis=0)
        step = np.linalg.lstsq(slopes / sizes, residual)[0] / sizes
        tries = (guide + step / 2**halvings for halvings in range(30))
        best = squares(guide)
        if (better := next((each for each in tries if squares(each) < best), None)) is None:
            break
        guide = better
    residual, slopes = residuals(guide)
    sd = max(np.sqrt(squares(guide) / (len(residual) - len(guide))), _LEAST_GUIDE_SD)
    root = np.linalg.qr(np.vstack([slopes / sd, np.eye(len(guide)) / coefficient_sd]), mode="r")
    return {"guide": guide, "guide_scale": np.linalg.inv(root), "guide_log_sd": float(np.log(sd))}


def centre_of(data: Mapping[str, Any], **states: int) -> Values:
    sizes = {"z_coefficient": data["n_terms"], "z_sd": 1, **states}
    sizes["z_error"] = data["index"].size * data["has_error"]
    return {name: np.zeros(size) for name, size in sizes.items()}


def regression_density(
    data: Mapping[str, Any], point: Values, coefficient: Floats, residual: Floats
) -> tuple[float, Values]:
    """The priors and the lognormal term, with the outputs that both programs keep."""
    sd = np.exp(data["guide_log_sd"] + point["z_sd"] / np.sqrt(2 * data["n_rows"]))
    precision = sd[0] ** -2
    density = data["precision_prior"] * (np.log(precision) - precision)
    density -= 0.5 * np.sum((coefficient / data["coefficient_sd"]) ** 2)
    density += 0.5 * np.sum(np.log(precision) - precision * residual**2)
    return float(density), {"coefficient": coefficient, "residual_sd": sd}
