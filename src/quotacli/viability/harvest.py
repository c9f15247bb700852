"""From a harvest rule to the risk of being shot in each class."""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.scenario.viability_schema import Selectivity, Settings

_TINY = 1e-12


def harvest_risks(classes: Floats, settings: Settings, known_rate: float | None = None) -> Floats:
    """`classes` holds subadult females and males, then older females and males.

    A `known_rate` replaces the rule. The result has one row if all classes share it.
    """
    total = classes.sum(axis=0)
    selectivity = settings.selectivity
    if known_rate is not None:
        wanted = known_rate * total
    elif settings.quota is None:
        wanted = settings.harvest_rate * total
    else:
        wanted = np.full_like(total, settings.quota)
        if settings.unmet_quota == "no-harvest":
            wanted *= classes[np.array(selectivity.weights) > 0].sum(axis=0) >= wanted
    if known_rate is None and settings.harvest_threshold:
        wanted *= total >= settings.harvest_threshold
    if selectivity.is_even:
        return np.asarray(np.minimum(wanted, total) / np.maximum(total, _TINY))[None]
    return _selective(classes, wanted, selectivity)


def _selective(classes: Floats, wanted: Floats, selectivity: Selectivity) -> Floats:
    """Risks in proportion to the weights. What a class cannot supply falls on the others."""
    weights = np.array(selectivity.weights)
    risks = np.zeros_like(classes)
    left = wanted.astype(float)
    # The most exposed class runs out first, so one pass in that order settles all of them.
    order = [row for row in np.argsort(-weights) if weights[row] > 0]
    for position, row in enumerate(order):
        exposed = sum(weights[other] / weights[row] * classes[other] for other in order[position:])
        risk = np.minimum(left / np.maximum(exposed, _TINY), 1)
        left = np.maximum(left - risk * classes[row], 0)
        risks[row] = risk
    return risks
