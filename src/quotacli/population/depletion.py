"""Regions and sums whose recent counts are far below what they should be.

Every model expects too much of them, so this goes by the counts alone.
"""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.model import Population

RECENT_COUNTS = 3
# The report says "half".
DEPLETED_BELOW = 0.5


def last_counts(population: Population) -> Floats:
    """Each region's latest counts, oldest first: (count, region). NaN where it has fewer."""
    recent = np.full((RECENT_COUNTS, len(population.scenario.regions)), np.nan)
    for column, counts in enumerate(population.series.counts.values.T):
        made = counts[~np.isnan(counts)][-RECENT_COUNTS:]
        recent[-len(made) :, column] = made
    return recent


def depleted_names(population: Population) -> list[str]:
    """The units whose last counts are far under their objective.

    A region is also held against its mean count, if it has no objective or the model expects it to
    return there.
    """
    scenario, series = population.scenario, population.series
    recent, names = np.nanmean(last_counts(population), axis=0), []
    pulls_to_mean = not scenario.priors.keys().isdisjoint({"dispersal", "density_dependence"})
    for unit in scenario.units:
        columns = scenario.columns(unit)
        levels = [unit.objective.low] if unit.objective else []
        if unit.level == "region" and (not levels or pulls_to_mean):
            levels.append(float(np.nanmean(series.counts.values[:, columns])))
        is_low = recent[columns].sum() < DEPLETED_BELOW * max(levels, default=0)
        if is_low and series.covered[-1, columns].all():
            names.append(unit.name)
    return list(dict.fromkeys(names))
