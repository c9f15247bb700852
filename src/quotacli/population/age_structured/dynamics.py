"""The model's year in NumPy (Andrén et al. 2020, eqs. 1-4)."""

import copy

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.dynamics import Noise, survivors
from quotacli.population.harvest import Harvest

AGE_STRUCTURE = "initial_age_structure"
CLASSES = ("young", "subadult", "adult")


def derived_survival(survival: Floats, extra_mortality: Floats, years: float = 1) -> Floats:
    return np.asarray(survival**years - extra_mortality * survival ** (years / 2))


def matrix_entries(parameters: Values) -> Floats:
    """Kittens per subadult and per adult, then young and older survival: (4, ..., area)."""
    subadult, adult = parameters["survival_subadult"], parameters["survival_adult"]
    extra = parameters["extra_mortality"]
    to_birth = derived_survival(adult[..., None], extra, 0.25)
    return np.array(
        [
            parameters["recruitment_young"] * to_birth,
            parameters["recruitment_adult"] * to_birth,
            derived_survival(subadult[..., None], extra),
            derived_survival(adult[..., None], extra),
        ]
    )


def growth_rate(parameters: Values) -> Floats:
    """The dominant eigenvalue of each area's matrix: growth without harvest."""
    per_subadult, per_adult, young, older = matrix_entries(parameters)
    zero = np.zeros_like(young)
    matrix = np.array([[zero, per_subadult, per_adult], [young, zero, zero], [zero, older, older]])
    return np.asarray(np.abs(np.linalg.eigvals(np.moveaxis(matrix, (0, 1), (-2, -1)))).max(-1))


def hunted(state: Floats, young_shot: Floats, older_shot: Floats) -> Floats:
    """The older females come off subadults and adults in proportion."""
    young, subadults, adults = np.moveaxis(state, -1, 0)
    older = subadults + adults
    left = survivors(older, older_shot) / older
    classes = survivors(young, young_shot), subadults * left, adults * left
    return np.stack(np.broadcast_arrays(*classes), axis=-1)


def projected(state: Floats, entries: Floats) -> Floats:
    """The median state a year on. `entries` are `matrix_entries`, already by region."""
    young, subadults, adults = np.moveaxis(state, -1, 0)
    per_subadult, per_adult, young_survival, older_survival = entries
    kittens = per_subadult * subadults + per_adult * adults
    return np.stack([kittens, young_survival * young, older_survival * (subadults + adults)], -1)


class AgeStructuredDynamics:
    def __init__(
        self, parameters: Values, area_of_region: Integers, counted_after_hunt: bool = False
    ) -> None:
        self.parameters = parameters
        self.area_of_region = area_of_region
        self.counted_after_hunt = counted_after_hunt
        self.entries = matrix_entries(parameters)[..., area_of_region]

    def only(self, columns: list[int]) -> "AgeStructuredDynamics":
        part = copy.copy(self)
        part.area_of_region, part.entries = self.area_of_region[columns], self.entries[..., columns]
        return part

    def start(self, count: Floats, noise: Noise) -> Floats:
        return (count / noise.seen)[..., None] * self.parameters[AGE_STRUCTURE][:, None]

    def noise(self, rng: np.random.Generator, year: int, before: Noise | None = None) -> Noise:
        mean, sd = self.parameters["groups_per_female"], self.parameters["groups_per_female_sd"]
        size = mean * (1 - mean) / sd**2 - 1
        groups_per_female = rng.beta(mean * size, (1 - mean) * size)
        shocks = rng.standard_normal((len(mean), len(self.area_of_region), len(CLASSES)))
        shocks *= self.parameters["process_sd"][:, None, None]
        return Noise(np.exp(shocks), groups_per_female[:, self.area_of_region])

    def at_hunt(self, state: Floats) -> Floats:
        return state

    def step(self, state: Floats, harvest: Harvest, noise: Noise) -> Floats:
        shot = harvest.young_females, harvest.older_females
        if self.counted_after_hunt:
            return hunted(projected(state, self.entries) * noise.growth, *shot)
        return projected(hunted(state, *shot), self.entries) * noise.growth

    def exceeds(self, state: Floats, harvest: Harvest, noise: Noise | None = None) -> Booleans:
        if self.counted_after_hunt:
            state = projected(state, self.entries) * (1 if noise is None else noise.growth)
        older = state[..., 1] + state[..., 2]
        females = harvest.older_females + harvest.young_females
        return np.asarray((harvest.older_females > older) | (females > older + state[..., 0]))
