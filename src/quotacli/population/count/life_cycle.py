"""The count model's life cycle in NumPy."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.dynamics import Landscape, ProcessDraws
from quotacli.scenario.schema import ScenarioFile

# The value at which each optional parameter has no effect.
NEUTRAL = {
    "growth_rate_sd": 0.0,
    "year_sd": 0.0,
    "growth_drift": 0.0,
    "density_dependence": 0.0,
    "capacity": 1.0,
    "capacity_sd": 0.0,
    "capacity_drift": 0.0,
    "capacity_persistence": 1.0,
    "dispersal": 0.0,
    "method_effect": 1.0,
}
_BY_REGION = ("regional_growth_rate", "regional_capacity", "last_capacity")


def before_growth(left: Floats, crowding: Floats, strength: Floats) -> Floats:
    """Beverton-Holt, as in stan/functions/growth.stan."""
    return np.asarray(left / (1 - strength + strength * left * crowding))


def dispersed(animals: Floats, room: Floats, share: Floats) -> Floats:
    """The animals after moving between the regions of the last axis.

    One without `room` takes no part.
    """
    pool = np.sum(animals * (room > 0), axis=-1, keepdims=True)
    return np.asarray((1 - share) * animals + share * pool * room / room.sum(-1, keepdims=True))


@dataclass(frozen=True)
class CountLifeCycle:
    """Where capacity drifts, `ProcessDraws.habitat` is its logarithm, in the unit of the counts."""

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

    @cached_property
    def _room(self) -> Floats:
        """In animals: each region's own capacity, or else its mean count."""
        level = self.parameters.get("regional_capacity", self.landscape.usual_count)
        return level / self._count_per_animal

    def only(self, columns: list[int]) -> "CountLifeCycle":
        local = {
            name: each[:, columns] if name in _BY_REGION else each
            for name, each in self.parameters.items()
            if name != "dispersal"
        }
        return replace(self, parameters=local, landscape=self.landscape.only(columns))

    def start(self, count: Floats, noise: ProcessDraws) -> Floats:
        return (count / noise.detection_rate)[..., None] * noise.shock

    def noise(
        self, rng: np.random.Generator, year: int, before: ProcessDraws | None = None
    ) -> ProcessDraws:
        paths, regions = self._count_per_animal.shape
        shocks = self._shared("process_sd") * rng.standard_normal((paths, regions))
        shocks += self._shared("year_sd") * rng.standard_normal((paths, 1))
        is_new = self.file.method_change is not None and year >= self.file.method_change
        detection_rate = self._count_per_animal * self._shared("method_effect") ** is_new
        return ProcessDraws(np.exp(shocks)[..., None], detection_rate, self._drifted(rng, before))

    def _habitat(self, noise: ProcessDraws | None) -> Floats:
        if noise is None or noise.habitat is None:
            return np.log(self.parameters["last_capacity"])
        return noise.habitat

    def _drifted(self, rng: np.random.Generator, before: ProcessDraws | None) -> Floats | None:
        if "capacity_drift" not in self.parameters:
            return None
        level = np.log(self.parameters["regional_capacity"])
        kept = self._shared("capacity_persistence") * (self._habitat(before) - level)
        return level + kept + self._shared("capacity_drift") * rng.standard_normal(level.shape)

    def moved(self, state: Floats) -> Floats:
        if "dispersal" not in self.parameters:
            return state
        room = self.landscape.is_current * self._room
        return dispersed(state[..., 0], room, self._shared("dispersal"))[..., None]

    def grown(self, state: Floats, noise: ProcessDraws) -> Floats:
        animals = state[..., 0]
        crowding: Floats = 1 / self._room
        if "capacity_drift" in self.parameters:
            crowding = self._count_per_animal * np.exp(-self._habitat(noise))
        if "capacity" in self.parameters:
            median = before_growth(animals, crowding, 1 - 1 / self._growth_rate)
        else:
            strength = self._shared("density_dependence")
            median = self._growth_rate * before_growth(animals, crowding, strength)
        return median[..., None] * noise.shock
