"""What forecasts and simulations need of a model: one year's step, on many paths at once."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.harvest import Harvest


@dataclass(frozen=True)
class Noise:
    """One year's chance, drawn apart from the step so that every candidate can share it."""

    growth: Floats  # multiplies the state: (path, region, class)
    seen: Floats  # expected count per modelled animal: (path, region)
    # Whatever drifts from year to year and no hunt can change, if the model has it: (path, region).
    habitat: Floats | None = None

    def only(self, columns: list[int]) -> "Noise":
        habitat = None if self.habitat is None else self.habitat[:, columns]
        return Noise(self.growth[:, columns], self.seen[:, columns], habitat)


@dataclass(frozen=True)
class Landscape:
    """The regions that a model steps. Each array is by region."""

    area: Integers
    # The mean count, or what stands for it in a simulation.
    usual_count: Floats
    # False for a region whose series has ended, and whose state is therefore stale.
    is_current: Booleans

    def only(self, columns: list[int]) -> "Landscape":
        return Landscape(self.area[columns], self.usual_count[columns], self.is_current[columns])


class Dynamics(Protocol):
    """Holds one set of parameters a path. A state has the axes (path, region, class).

    It is always the population as counted, be that before the hunt or after it.
    """

    def only(self, columns: list[int]) -> "Dynamics":
        """For stepping these regions alone, from their state `at_hunt`."""

    def start(self, count: Floats, noise: Noise) -> Floats:
        """The first state of a simulation."""

    def noise(self, rng: np.random.Generator, year: int, before: Noise | None = None) -> Noise:
        """Of the step that ends in `year`. `before` is None for the first step after the data."""

    def at_hunt(self, state: Floats) -> Floats:
        """After any movement between regions. From here to the next count, each is on its own."""

    def step(self, state: Floats, harvest: Harvest, noise: Noise) -> Floats:
        """From one count to the next, with the one hunt that lies between them."""

    def exceeds(self, state: Floats, harvest: Harvest, noise: Noise | None = None) -> Booleans:
        """Where that hunt asks for more animals than there are then.

        A hunt that ends the step meets the step's `noise`, or without it the median.
        """


def survivors(animals: Floats, harvest: Floats) -> Floats:
    """The twin of stan/functions/harvest.stan: the difference, with a smooth floor."""
    left = animals - harvest
    # softplus(5 x) / 5, written out because np.logaddexp is several times slower.
    return np.asarray(np.maximum(left, 0) + np.log1p(np.exp(-5 * np.abs(left))) / 5 + 0.001)


def expected_count(state: Floats, noise: Noise) -> Floats:
    return np.asarray(np.einsum("...c->...", state) * noise.seen)
