"""The count model's year in NumPy."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.engines.problem import Values
from quotacli.population.dynamics import Landscape, Noise, survivors
from quotacli.population.harvest import Harvest
from quotacli.scenario.schema import ScenarioFile

# The value at which each optional parameter has no effect.
NEUTRAL = {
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


@dataclass(frozen=True)
class CountDynamics:
    file: ScenarioFile
    parameters: Values
    landscape: Landscape

    def _shared(self, name: str) -> Floats:
        return (
            self.parameters[name][:, None] if name in self.parameters else np.array(NEUTRAL[name])
        )

    @cached_property
    def _count_per_animal(self) -> Floats:
        return self.parameters["count_per_animal"][:, self.landscape.area]

    @cached_property
    def _growth_rate(self) -> Floats:
        by_area = self.parameters["growth_rate"][:, self.landscape.area]
        return self.parameters.get("regional_growth_rate", by_area)

    def only(self, columns: list[int]) -> "CountDynamics":
        local = {name: each for name, each in self.parameters.items() if name != "dispersal"}
        return replace(
            self,
            parameters=local | {"regional_growth_rate": self._growth_rate[:, columns]},
            landscape=self.landscape.only(columns),
        )

    def start(self, count: Floats, noise: Noise) -> Floats:
        return (count / noise.seen)[..., None] * noise.growth

    def noise(self, rng: np.random.Generator, year: int, before: Noise | None = None) -> Noise:
        paths, regions = self._count_per_animal.shape
        shocks = self._shared("process_sd") * rng.standard_normal((paths, regions))
        shocks += self._shared("year_sd") * rng.standard_normal((paths, 1))
        is_new = self.file.method_change is not None and year >= self.file.method_change
        seen = self._count_per_animal * self._shared("method_effect") ** is_new
        return Noise(np.exp(shocks)[..., None], seen)

    def at_hunt(self, state: Floats) -> Floats:
        if "dispersal" not in self.parameters:
            return state
        usual = self.landscape.is_current * self.landscape.usual_count / self._count_per_animal
        return dispersed(state[..., 0], usual, self._shared("dispersal"))[..., None]

    def _grown(self, animals: Floats, noise: Noise | None) -> Floats:
        crowding = self._count_per_animal / self.landscape.usual_count
        strength = self._shared("density_dependence")
        median = self._growth_rate * before_growth(animals, crowding, strength)
        return median if noise is None else median * noise.growth[..., 0]

    def step(self, state: Floats, harvest: Harvest, noise: Noise) -> Floats:
        animals, shot = self.at_hunt(state)[..., 0], removals(self.file, harvest)
        if self.file.count_timing == "after-hunt":
            return survivors(self._grown(animals, noise), shot)[..., None]
        return self._grown(survivors(animals, shot), noise)[..., None]

    def exceeds(self, state: Floats, harvest: Harvest, noise: Noise | None = None) -> Booleans:
        animals = self.at_hunt(state)[..., 0]
        if self.file.count_timing == "after-hunt":
            animals = self._grown(animals, noise)
        return removals(self.file, harvest) > animals
