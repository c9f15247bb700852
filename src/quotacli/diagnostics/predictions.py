"""One model's forecasts of counts that have since been made."""

import math

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.assessment import Member
from quotacli.population.decision import Decision
from quotacli.population.futures import PATHS
from quotacli.population.harvest import Harvest
from quotacli.population.model import Population
from quotacli.population.paths import Paths
from quotacli.store.fit import Fit


def predicted_counts(
    population: Population, past: Population, fit: Fit, years: int, seed: int
) -> list[Floats]:
    """For up to `years` after `past`: counts with their error, under the harvests that followed.

    Each is by (path, region of `past`).
    """
    series, origin = population.series, past.last_year
    decision = Decision(origin, population.scenario.after_hunt, lead=0)
    columns = [population.scenario.regions.index(region) for region in past.scenario.regions]
    hunts = [
        series.harvest[decision.hunt_before(year) - series.years[0], columns]
        for year in range(origin + 1, min(origin + years, population.last_year) + 1)
    ]
    if hunts and not decision.after_hunt:
        hunts[0] = past.series.harvest[-1]  # as it was filled in then
    paths = Paths(Member(past, fit), decision, [seed], fit.size * math.ceil(PATHS / fit.size))
    # A region whose rows have ended is not scored, but its blanks must not disperse to the others.
    known = [Harvest(*map(np.nan_to_num, vars(hunt).values())) for hunt in hunts]
    return list(paths.counted(known))
