"""One region's figures, and what a scenario's priors say of how they hang together."""

import math
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import Prior

# A vague prior on growth says nothing, and a large mammal's lies in this range.
_GROWTH = (1.05, 1.6)
_OLDER_FEMALES_SHARE = 1 / 3
_FEMALES_SHARE = 1 / 2


@dataclass(frozen=True)
class Biology:
    growth: float = 1.2
    # Per animal of any sex and age. 0 where it is not known.
    count_per_animal: float = 0.0
    after_hunt: bool = False
    # The first year of a new method of counting, and the least and most that it multiplies by.
    method_change: tuple[int, float, float] | None = None


@dataclass(frozen=True)
class RegionHistory:
    """The years follow each other. NaN is a figure that is not known."""

    years: Integers
    counts: Floats
    harvests: Floats
    errors: Floats
    biology: Biology
    # The animals released in each year, less the known deaths besides the hunt.
    others: Floats | float = 0.0

    @property
    def added(self) -> Floats:
        """What each year's releases may have added to the count."""
        return np.asarray(
            np.maximum(self.others, 0) * self.biology.count_per_animal + 0 * self.years
        )

    @property
    def taken_by_count(self) -> Floats:
        """All that was shot before each count, in the unit of the counts."""
        shot = (
            np.nan_to_num(self.harvests) - np.minimum(self.others, 0)
        ) * self.biology.count_per_animal
        return np.asarray(np.cumsum(shot) - (0 if self.biology.after_hunt else shot))


def _mean_and_sd(prior: Prior) -> tuple[float, float]:
    """Without regard to the prior's bounds, which is near enough for a screen."""
    if prior.is_fixed:
        return prior.arguments[0], 0.0
    a, b = prior.arguments
    if prior.family == "beta":
        return a / (a + b), math.sqrt(a * b / (a + b + 1)) / (a + b)
    if prior.family == "gamma":
        return a / b, math.sqrt(a) / b
    if prior.family == "uniform":
        return (a + b) / 2, (b - a) / math.sqrt(12)
    if prior.family == "lognormal":
        median = math.exp(min(a, 50))
        return median, median * b
    return a, b


def _stated(scenario: Scenario, name: str, area: int = 0) -> tuple[float, float] | None:
    priors = scenario.priors.get(name)
    return _mean_and_sd(priors[min(area, len(priors) - 1)]) if priors else None


def biology_of(scenario: Scenario, area: int) -> Biology:
    file, growth, detection_rate, change = scenario.file, Biology.growth, 0.0, None
    if (stated := _stated(scenario, "growth_rate", area)) and stated[1] < stated[0] / 3:
        growth = max(stated[0], _GROWTH[0]) if stated[1] < 0.5 else min(stated[0], _GROWTH[1])
    if stated := _stated(scenario, "count_per_animal", area):
        detection_rate = stated[0] * (
            _OLDER_FEMALES_SHARE if file.removals == "older-females" else 1
        )
    elif stated := _stated(scenario, "groups_per_female", area):
        detection_rate = stated[0] * _FEMALES_SHARE
    if file.method_change and (stated := _stated(scenario, "method_effect")):
        mean, sd = stated
        change = (file.method_change, min(max(mean - 2 * sd, mean / 4), 1), max(mean + 2 * sd, 1))
    return Biology(growth, detection_rate, file.count_timing == "after-hunt", change)


def stated_noise(scenario: Scenario) -> float:
    """The SD of a log count's yearly change, from the priors that say something of it."""
    variance = 0.0
    for name, times in (("process_sd", 1), ("year_sd", 1), ("observation_sd", 2)):
        if (stated := _stated(scenario, name)) and stated[1] <= 0.55 * stated[0]:
            variance += times * stated[0] ** 2
    return math.sqrt(variance)
