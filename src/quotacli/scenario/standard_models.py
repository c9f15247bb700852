"""`alternatives: standard`: the count model with constant, drifting and crowded growth."""

import math
from statistics import fmean
from typing import Any

from quotacli.scenario.priors import Prior

# Bounds on a species' greatest yearly log growth. A prior for a stable population says little of
# what it can do, and a vague one says too much.
SLOWEST, FASTEST = 0.1, 0.5
# A usual year's lasting change in growth, as a share of that greatest growth.
DRIFT = 0.1
# The shapes of the two priors, which leave each uncertain by about 60%.
DRIFT_SHAPE, CROWDING_SHAPE = 3, 2


def greatest_growth(growth_rates: tuple[Prior, ...]) -> float:
    """On the log scale: the most that the areas' priors allow."""
    rate = fmean(map(_upper_end, growth_rates))
    return min(max(math.log(rate), SLOWEST), FASTEST)


def _upper_end(prior: Prior) -> float:
    """Two SDs above the mean, or the end of the range."""
    match prior.family, prior.arguments:
        case "gamma", (shape, rate):
            return float(shape + 2 * math.sqrt(shape)) / rate
        case "normal", (mean, sd):
            return mean + 2 * sd
        case "lognormal", (mean, sd):
            return math.exp(min(mean + 2 * sd, FASTEST))
    return prior.high


def standard_alternatives(priors: dict[str, tuple[Prior, ...]]) -> dict[str, dict[str, Any]]:
    """Those of the three models that the main one is not, as a scenario would write them."""
    growth = greatest_growth(priors["growth_rate"])
    # A population that grows so fast when small, and is now stable, makes up this share of a loss.
    made_up = 1 - math.exp(-growth)
    derived = {
        "growth_drift": {"gamma": [DRIFT_SHAPE, round(DRIFT_SHAPE / (DRIFT * growth), 1)]},
        "density_dependence": {
            "beta": [CROWDING_SHAPE, round(CROWDING_SHAPE * (1 / made_up - 1), 1)]
        },
    }
    members = {"constant": [], "drifting": ["growth_drift"], "crowded": ["density_dependence"]}
    stated = [name for name in derived if name in priors]
    found = {}
    for member, wanted in members.items():
        if wanted != stated:
            removed = {name: None for name in stated if name not in wanted}
            added = {name: derived[name] for name in wanted if name not in stated}
            found[member] = {"priors": removed | added}
    return found
