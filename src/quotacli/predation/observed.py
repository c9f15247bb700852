"""What the two models observe, one by one, for ArviZ. The predator indices are taken as exact."""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.densities import log_lognormal_density, log_poisson_mass
from quotacli.engines.problem import Values
from quotacli.predation.designs import HARVEST, RegressionDesign
from quotacli.store.observations import Observations


def observations_of(design: RegressionDesign) -> Observations:
    return _harvests(design) if design.model == HARVEST else _herds(design)


def _harvests(design: RegressionDesign) -> Observations:
    def median_and_sd(draws: Values) -> tuple[Floats, Floats]:
        return draws["coefficient"] @ design.matrix.T, draws["residual_sd"][:, None]

    def replicate(draws: Values, rng: np.random.Generator) -> Floats:
        median, sd = median_and_sd(draws)
        return np.asarray(rng.lognormal(np.log(median), sd))

    return Observations(
        "harvest",
        design.harvest,
        {"unit": design.units},
        lambda draws: log_lognormal_density(design.harvest, *median_and_sd(draws)),
        replicate,
    )


def _herds(design: RegressionDesign) -> Observations:
    def herds(draws: Values) -> Floats:
        return draws["herd_size"].reshape(-1, len(design.counts))

    return Observations(
        "count",
        design.counts,
        {
            "year": [year for year in design.years for _ in design.units],
            "unit": design.units * len(design.years),
        },
        lambda draws: log_poisson_mass(design.counts, herds(draws)),
        lambda draws, rng: rng.poisson(herds(draws)).astype(float),
    )
