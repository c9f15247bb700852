"""The quotas that a quota model observes, one by one, for ArviZ."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.common.densities import log_normal_density, log_poisson_mass
from quotacli.engines.problem import Values
from quotacli.store.observations import Observations

# The log mass is then within 1e-5 up to a residual SD of 1, and within 0.01 at the largest.
_NODES = 12
# NumPy draws no Poisson count of a mean much beyond this.
_LARGEST_MEAN = 1e18


def log_poisson_lognormal_mass(quotas: Floats, log_line: Floats, sd: Floats) -> Floats:
    """The log mass of a quota, with the intended one integrated out by Gauss-Hermite quadrature."""
    top = log_line + sd**2 * quotas
    log_mode = top - special.wrightomega(2 * np.log(sd) + top)
    mode = np.exp(log_mode)
    width = (mode + sd**-2) ** -0.5
    area = np.zeros_like(mode)
    for node, weight in zip(*np.polynomial.hermite_e.hermegauss(_NODES), strict=True):
        step = width * node
        area += weight * np.exp(mode * (1 + step + step * step / 2 - np.exp(step)))
    at_mode = log_poisson_mass(quotas, mode) + log_normal_density(log_mode, log_line, sd)
    return np.asarray(at_mode + np.log(area * width))


def observed_quotas(decisions: pd.DataFrame, areas: Sequence[str]) -> Observations:
    """A quota's `year` is that of the count that it followed."""
    area = decisions["area"].map(areas.index).to_numpy(int)
    counts, quotas = (decisions[name].to_numpy(float) for name in ("count", "next_quota"))

    def log_line_and_sd(draws: Values) -> tuple[Floats, Floats]:
        intercept = draws["intercept"][:, area] if "intercept" in draws else 0
        line = np.maximum(intercept + draws["slope"][:, area] * counts, 1)
        return np.log(line), draws["residual_sd"][:, area]

    def replicate(draws: Values, rng: np.random.Generator) -> Floats:
        intended = rng.lognormal(*log_line_and_sd(draws))
        return rng.poisson(np.minimum(intended, _LARGEST_MEAN)).astype(float)

    return Observations(
        "next_quota",
        quotas,
        {name: decisions[name].tolist() for name in ("year", "area")},
        lambda draws: log_poisson_lognormal_mass(quotas, *log_line_and_sd(draws)),
        replicate,
    )
