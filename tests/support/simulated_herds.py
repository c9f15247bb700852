"""A panel of the paper's size, in which the abundance forms of both models are true.

The two models are not one process, so some care is needed. A unit's mean herd and mean harvest
come from the harvest model. Their ratio is the share of the herd that is harvested each year, and
the herd's density then follows the growth model. Last, the pasture is given the area that makes
that density the mean herd. So neither model's terms depend on its own noise.
"""

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.machine import bundled
from quotacli.predation.designs import ABUNDANCE, DENSITY_KM2, GROWTH, HARVEST

UNITS, COMPLETE_UNITS, MEAN_HERD = 51, 41, 4701
YEARS = np.arange(1996, 2009)
# The paper gives neither.
RESIDUAL_SD = {HARVEST: 0.3, GROWTH: 0.18}
# Units are drawn until their median harvest is a share of the herd in this range.
_HARVEST_SHARES = (0.04, 0.4)
# A harvest never leaves less than this share of the year before's herd.
_LEAST_KEPT = 0.85


def true_parameters(model: str) -> dict[str, float]:
    table = pd.read_csv(bundled("data") / "hobbs2012" / "coefficients.csv")
    rows = table[(table["model"] == model) & (table["form"] == ABUNDANCE)]
    truth = dict(zip(rows["parameter"], rows["mean"], strict=True))
    if model == GROWTH:
        # Table 2 has this per animal and km2 here, and per 100 km2 in its density form.
        truth["herd_density"] /= DENSITY_KM2
    return truth | {"residual_sd": RESIDUAL_SD[model]}


def _linear(truth: dict[str, float], **terms: Floats) -> Floats:
    return np.asarray(truth["intercept"] + sum(truth[name] * each for name, each in terms.items()))


def _draw_units(rng: np.random.Generator) -> dict[str, Floats]:
    """Spreads are those that Table 1 implies: standardised over plain coefficients."""

    def gamma(mean: float, sd: float) -> Floats:
        return rng.gamma((mean / sd) ** 2, sd**2 / mean, UNITS)

    def yearly(means: Floats) -> Floats:
        return rng.poisson(means, (len(YEARS), UNITS)).astype(float)

    return {
        "herd_size": gamma(MEAN_HERD, 3000),
        "latitude": np.round(rng.uniform(7000, 7660, UNITS)),
        "bear": np.round(gamma(0.5, 0.35), 2),
        "lynx": yearly(gamma(2.53, 2.4)),
        "wolverine": yearly(gamma(1.3, 1.4)),
    }


def _units_and_medians(
    rng: np.random.Generator, surveyed: Floats
) -> tuple[dict[str, Floats], Floats]:
    units, truth = _draw_units(rng), true_parameters(HARVEST)
    while True:
        units["herd_size"] *= MEAN_HERD / units["herd_size"].mean()
        means = units | {
            "latitude": units["latitude"] - units["latitude"].mean(),
            "lynx": np.average(units["lynx"], axis=0, weights=surveyed),
            "wolverine": units["wolverine"].mean(axis=0),
        }
        median = _linear(truth, **means)
        share = median / units["herd_size"]
        if not (odd := (share < _HARVEST_SHARES[0]) | (share > _HARVEST_SHARES[1])).any():
            return units, median
        units = {name: np.where(odd, new, units[name]) for name, new in _draw_units(rng).items()}


def _densities(
    rng: np.random.Generator, units: dict[str, Floats], weather: Floats, share: Floats
) -> tuple[Floats, Floats]:
    """Of herd and harvest, as (year, unit). The first year's harvest is left at zero."""
    truth = true_parameters(GROWTH)
    herd, harvest = np.zeros((2, len(YEARS), UNITS))
    herd[0] = rng.lognormal(np.log(150), 0.35, UNITS)
    north = units["latitude"] - units["latitude"][:COMPLETE_UNITS].mean()
    for year in range(1, len(YEARS)):
        before = herd[year - 1]
        predators = {name: units[name][year] for name in ("lynx", "wolverine")}
        growth = np.exp(
            _linear(truth, herd_density=before, latitude=north, weather=weather[year], **predators)
        )
        harvest[year] = before * np.clip(growth - _LEAST_KEPT, 0, share)
        herd[year] = rng.lognormal(np.log(growth * before - harvest[year]), truth["residual_sd"])
    return herd, harvest


def simulate_panel(seed: int = DEFAULT_SEED) -> pd.DataFrame:
    """With the columns of data/predation/herds.csv. The last units each lack one lynx survey."""
    rng = np.random.default_rng(seed)
    surveyed = np.ones((len(YEARS), UNITS))
    surveyed[rng.integers(1, len(YEARS), UNITS - COMPLETE_UNITS), range(COMPLETE_UNITS, UNITS)] = 0
    units, median = _units_and_medians(rng, surveyed)
    mean_harvest = rng.lognormal(np.log(median), RESIDUAL_SD[HARVEST])
    weather = np.round(rng.normal(0, 1.8, len(YEARS)), 2)
    herd, harvest = _densities(rng, units, weather, mean_harvest / units["herd_size"])
    area = np.round(DENSITY_KM2 * units["herd_size"] / herd.mean(axis=0))
    herd, harvest = herd * area / DENSITY_KM2, harvest * area / DENSITY_KM2
    # The growth model does not read the first year's harvest, so it can make up the mean.
    harvest[0] = np.maximum(len(YEARS) * mean_harvest - harvest.sum(axis=0), 0)
    columns = {
        "unit": np.array([f"U{number:02}" for number in range(1, UNITS + 1)]),
        "year": YEARS[:, None],
        "herd_size": rng.poisson(herd),
        "harvest": np.round(harvest).astype(int),
        "lynx": np.where(surveyed, units["lynx"], np.nan),
        "wolverine": units["wolverine"],
        "bear": units["bear"],
        "pasture_km2": area,
        "north_km": units["latitude"],
        "nao": weather[:, None],
    }
    flat = {name: np.broadcast_to(each, herd.shape).T.ravel() for name, each in columns.items()}
    return pd.DataFrame(flat).assign(simulated="true")
