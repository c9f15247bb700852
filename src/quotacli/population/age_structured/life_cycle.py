"""The model's life cycle in NumPy (Andrén et al. 2020, eqs. 1-4)."""

import copy

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.dynamics import ProcessDraws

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


def projected(state: Floats, entries: Floats) -> Floats:
    """The median state a year on. `entries` are `matrix_entries`, already by region."""
    young, subadults, adults = np.moveaxis(state, -1, 0)
    per_subadult, per_adult, young_survival, older_survival = entries
    kittens = per_subadult * subadults + per_adult * adults
    return np.stack([kittens, young_survival * young, older_survival * (subadults + adults)], -1)


class AgeStructuredLifeCycle:
    def __init__(self, parameters: Values, area_of_region: Integers) -> None:
        self.parameters = parameters
        self.area_of_region = area_of_region
        self.entries = matrix_entries(parameters)[..., area_of_region]

    def only(self, columns: list[int]) -> "AgeStructuredLifeCycle":
        part = copy.copy(self)
        part.area_of_region, part.entries = self.area_of_region[columns], self.entries[..., columns]
        return part

    def start(self, count: Floats, noise: ProcessDraws) -> Floats:
        return (count / noise.detection_rate)[..., None] * self.parameters[AGE_STRUCTURE][:, None]

    def noise(
        self, rng: np.random.Generator, year: int, before: ProcessDraws | None = None
    ) -> ProcessDraws:
        mean, sd = self.parameters["groups_per_female"], self.parameters["groups_per_female_sd"]
        size = mean * (1 - mean) / sd**2 - 1
        groups_per_female = rng.beta(mean * size, (1 - mean) * size)
        shocks = rng.standard_normal((len(mean), len(self.area_of_region), len(CLASSES)))
        shocks *= self.parameters["process_sd"][:, None, None]
        return ProcessDraws(np.exp(shocks), groups_per_female[:, self.area_of_region])

    def moved(self, state: Floats) -> Floats:
        return state

    def grown(self, state: Floats, noise: ProcessDraws) -> Floats:
        return projected(state, self.entries) * noise.shock
