"""The count model's year in NumPy."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.dynamics import Noise, poisson_counts, survivors
from quotacli.population.series import Harvest, Series
from quotacli.scenario.schema import ScenarioFile

CLASSES = ("all",)
# The value at which each optional parameter has no effect.
NEUTRAL = {
    "observation_sd": 1.0,
    "dispersion": 1.0,
    "growth_rate_sd": 0.0,
    "year_sd": 0.0,
    "density_dependence": 0.0,
    "dispersal": 0.0,
    "method_effect": 1.0,
}


def removals(file: ScenarioFile, harvest: Harvest) -> Floats:
    return harvest.older_females if file.removals == "older-females" else harvest.animals


def before_growth(left: Floats, crowding: Floats, strength: Floats) -> Floats:
    """Beverton-Holt, as in stan/functions/growth.stan."""
    return np.asarray(left / (1 - strength + strength * left * crowding))


def dispersed(animals: Floats, usual: Floats, share: Floats) -> Floats:
    """Between the regions of the last axis. One with a `usual` size of 0 takes no part."""
    pool = np.sum(animals * (usual > 0), axis=-1, keepdims=True)
    return np.asarray((1 - share) * animals + share * pool * usual / usual.sum(-1, keepdims=True))


def relative_variance(file: ScenarioFile, series: Series) -> Floats:
    """By year and region, what multiplies `observation_sd` squared or `dispersion`.

    A year without a count takes the region's latest value.
    """
    if series.count_se is None:
        return np.ones_like(series.count)
    count = np.maximum(series.count, series.detection_limit)
    ratio = series.count_se**2 / count
    variance = np.log1p(ratio / count) if file.observation == "lognormal" else ratio
    for year in range(1, len(variance)):
        variance[year] = np.where(np.isnan(variance[year]), variance[year - 1], variance[year])
    return np.nan_to_num(variance, nan=1)


@dataclass(frozen=True)
class CountDynamics:
    file: ScenarioFile
    parameters: Values
    area_of_region: Integers
    usual_count: Floats
    relative_variance: Floats | float
    detection_limit: float
    # False for a region whose series has ended, and whose state is therefore stale.
    is_current: Booleans | bool = True

    def _shared(self, name: str) -> Floats:
        return (
            self.parameters[name][:, None] if name in self.parameters else np.array(NEUTRAL[name])
        )

    @cached_property
    def _count_per_animal(self) -> Floats:
        return self.parameters["count_per_animal"][:, self.area_of_region]

    @cached_property
    def _growth_rate(self) -> Floats:
        by_area = self.parameters["growth_rate"][:, self.area_of_region]
        return self.parameters.get("regional_growth_rate", by_area)

    def only(self, columns: list[int]) -> "CountDynamics":
        local = {name: each for name, each in self.parameters.items() if name != "dispersal"}
        return replace(
            self,
            parameters=local | {"regional_growth_rate": self._growth_rate[:, columns]},
            area_of_region=self.area_of_region[columns],
            usual_count=self.usual_count[columns],
            relative_variance=np.broadcast_to(self.relative_variance, self.usual_count.shape)[
                columns
            ],
        )

    def start(self, count: Floats, noise: Noise) -> Floats:
        return (count / noise.seen)[..., None] * noise.growth

    def noise(self, rng: np.random.Generator, year: int) -> Noise:
        paths, regions = self._count_per_animal.shape
        shocks = self._shared("process_sd") * rng.standard_normal((paths, regions))
        shocks += self._shared("year_sd") * rng.standard_normal((paths, 1))
        is_new = self.file.method_change is not None and year >= self.file.method_change
        seen = self._count_per_animal * self._shared("method_effect") ** is_new
        return Noise(np.exp(shocks)[..., None], seen)

    def at_hunt(self, state: Floats) -> Floats:
        if "dispersal" not in self.parameters:
            return state
        usual = self.is_current * self.usual_count / self._count_per_animal
        return dispersed(state[..., 0], usual, self._shared("dispersal"))[..., None]

    def step(self, state: Floats, harvest: Harvest, noise: Noise) -> Floats:
        left = survivors(self.at_hunt(state)[..., 0], removals(self.file, harvest))
        crowding = self._count_per_animal / self.usual_count
        median = self._growth_rate * before_growth(
            left, crowding, self._shared("density_dependence")
        )
        return median[..., None] * noise.growth

    def exceeds(self, state: Floats, harvest: Harvest) -> Booleans:
        return removals(self.file, harvest) > self.at_hunt(state)[..., 0]

    def observe(self, expected: Floats, rng: np.random.Generator) -> Floats:
        if self.file.observation == "poisson":
            return poisson_counts(expected, rng)
        error = np.sqrt(self.relative_variance) * rng.standard_normal(expected.shape)
        if self.file.observation == "lognormal":
            counts = expected * np.exp(self._shared("observation_sd") * error)
            return np.where(counts < self.detection_limit, 0, counts)
        return np.maximum(expected + np.sqrt(self._shared("dispersion") * expected) * error, 0)
