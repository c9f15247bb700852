"""One model's forecasts of counts that have since been made."""

import math

from quotacli.common.arrays import Floats
from quotacli.population.assessment import Member
from quotacli.population.decision import Decision
from quotacli.population.futures import PATHS
from quotacli.population.model import Population
from quotacli.population.paths import Paths
from quotacli.store.fit import Fit


def predicted_counts(
    population: Population, past: Population, fit: Fit, years: int, seed: int
) -> list[Floats]:
    """The counts of up to `years` after `past`, with their error, under the harvests that followed.

    Each is by (path, region of `past`).
    """
    origin = past.last_year
    decision = Decision(origin, population.scenario.calendar, lead=0)
    columns = [population.scenario.regions.index(region) for region in past.scenario.regions]
    hunts = [
        population.hunt_before(year)[columns]
        for year in range(origin + 1, min(origin + years, population.last_year) + 1)
    ]
    if hunts and not decision.calendar.counts_after_hunt:
        hunts[0] = past.hunt_before(origin + 1)  # as it was filled in then
    paths = Paths(Member(past, fit), decision, [seed], fit.size * math.ceil(PATHS / fit.size))
    return list(paths.counted(hunts))
