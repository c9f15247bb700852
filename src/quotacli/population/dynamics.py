"""One year of a population, on many paths at once: a model's life cycle, and the hunt."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import accumulate
from typing import Protocol

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.removals import Removals
from quotacli.scenario.calendar import Calendar


@dataclass(frozen=True)
class ProcessDraws:
    """One year's random draws, made apart from the step so that every candidate can share it."""

    shock: Floats  # multiplies the state: (path, region, class)
    detection_rate: Floats  # expected count per modelled animal: (path, region)
    # Whatever drifts from year to year and no hunt can change, if the model has it: (path, region).
    habitat: Floats | None = None

    def only(self, columns: list[int]) -> "ProcessDraws":
        habitat = None if self.habitat is None else self.habitat[:, columns]
        return ProcessDraws(self.shock[:, columns], self.detection_rate[:, columns], habitat)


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


class LifeCycle(Protocol):
    """How a model's animals survive, breed, age and move. It knows of no hunt and no calendar.

    It holds one set of parameters a path. A state has the axes (path, region, class).
    """

    def only(self, columns: list[int]) -> "LifeCycle":
        """The same for these regions alone, whose animals have already `moved`."""

    def start(self, count: Floats, noise: ProcessDraws) -> Floats:
        """The first state of a simulation."""

    def noise(
        self, rng: np.random.Generator, year: int, before: ProcessDraws | None = None
    ) -> ProcessDraws:
        """The draws of the step that ends in `year`. `before` is None for the first step."""

    def moved(self, state: Floats) -> Floats:
        """The state after any movement between regions. Each is then on its own for the year."""

    def grown(self, state: Floats, noise: ProcessDraws) -> Floats:
        """The state a year on. More animals must never leave fewer."""


@dataclass(frozen=True)
class Pool:
    """Classes of a model that hunters cannot tell apart, so that they take each in proportion."""

    classes: slice
    # The class of the removals that comes off them. None: all removals do.
    removal_class: str | None = None

    def removed(self, removals: Removals) -> Floats:
        return removals.of([self.removal_class] if self.removal_class else removals.classes)


@dataclass(frozen=True)
class Dynamics:
    """A model's year, from one count to the next. A state is always the population as counted."""

    life_cycle: LifeCycle
    pools: Sequence[Pool]
    calendar: Calendar

    def only(self, columns: list[int]) -> "Dynamics":
        """The same for these regions alone, whose animals have already `moved`."""
        return replace(self, life_cycle=self.life_cycle.only(columns))

    def noise(
        self, rng: np.random.Generator, year: int, before: ProcessDraws | None = None
    ) -> ProcessDraws:
        return self.life_cycle.noise(rng, year, before)

    def moved(self, state: Floats) -> Floats:
        return self.life_cycle.moved(state)

    def step(self, state: Floats, removals: Removals, noise: ProcessDraws) -> Floats:
        """The next count's state, after the one hunt that lies between the two."""
        if self.calendar.counts_after_hunt:
            return self._after(self.life_cycle.grown(self.moved(state), noise), removals)
        return self.life_cycle.grown(self._after(self.moved(state), removals), noise)

    def huntable(self, state: Floats, noise: ProcessDraws) -> Floats:
        """The animals that each region has for the coming hunt, leaving out those that move in."""
        return (
            self.step(state, Removals.none(), noise) if self.calendar.counts_after_hunt else state
        )

    def exceeds(self, state: Floats, removals: Removals, noise: ProcessDraws) -> Booleans:
        """Where the hunt asks for more animals than there are then.

        A pool that runs short may be made up for by what the pools before it have left.
        """
        state = self.moved(state)
        if self.calendar.counts_after_hunt:
            state = self.life_cycle.grown(state, noise)
        lacking = accumulate(
            pool.removed(removals) - state[..., pool.classes].sum(axis=-1) for pool in self.pools
        )
        return np.asarray(reduce(np.logical_or, (each > 0 for each in lacking)))

    def _after(self, state: Floats, removals: Removals) -> Floats:
        classes = list(np.moveaxis(state, -1, 0))
        for pool in self.pools:
            own = classes[pool.classes]
            animals = reduce(np.add, own)
            left = survivors(animals, pool.removed(removals))
            classes[pool.classes] = [each * (left / animals) for each in own] if own[1:] else [left]
        return np.stack(np.broadcast_arrays(*classes), axis=-1)


def survivors(animals: Floats, harvest: Floats) -> Floats:
    """The twin of stan/functions/harvest.stan: the difference, with a smooth floor."""
    left = animals - harvest
    # softplus(5 x) / 5, written out because np.logaddexp is several times slower.
    return np.asarray(np.maximum(left, 0) + np.log1p(np.exp(-5 * np.abs(left))) / 5 + 0.001)


def expected_count(state: Floats, noise: ProcessDraws) -> Floats:
    return np.asarray(np.einsum("...c->...", state) * noise.detection_rate)
