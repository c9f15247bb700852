"""One year of a population, on many paths at once: a model's life cycle, and the hunt."""

from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers, summed, times
from quotacli.population.growth_drift import GrowthDrift
from quotacli.population.other_removals import OtherRemovals
from quotacli.population.removals import Removals
from quotacli.population.taking import Taking
from quotacli.scenario.calendar import Calendar


@dataclass(frozen=True)
class ProcessDraws:
    """One year's random draws, made apart from the step so that every candidate can share it."""

    shock: Floats  # multiplies the state: (path, region, class)
    detection_rate: Floats  # expected count per modelled animal: (path, region)
    # Whatever drifts from year to year and no hunt can change, if the model has it: (path, region).
    habitat: Floats | None = None
    # The lasting change in log growth, under `growth_drift`: (path, region).
    growth_change: Floats | None = None
    # For chance whose size depends on the number of animals: standard normals, shaped as a state.
    luck: Floats | None = None
    # A standard normal for the year's other deaths: (path, region).
    death_luck: Floats | None = None
    # 1 for each class that the count sees, unless it sees all.
    counted: tuple[float, ...] | None = None

    def only(self, columns: list[int]) -> "ProcessDraws":
        arrays = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        own: dict[str, Any] = {name: each[:, columns] for name, each in arrays.items()}
        return replace(self, **own)

    def calm(self) -> "ProcessDraws":
        """The same year without its own chance."""
        return replace(self, shock=np.ones_like(self.shock), luck=None, death_luck=None)


@dataclass(frozen=True)
class Landscape:
    """The regions that a model steps. Each array is by region."""

    area: Integers
    # The mean count, or what stands for it in a simulation.
    usual_count: Floats
    # False for a region whose series has ended, and whose state is therefore stale.
    is_current: Booleans
    # Of the animals that the model follows, in each year to come.
    releases: Floats | None = None

    def only(self, columns: list[int]) -> "Landscape":
        releases = None if self.releases is None else self.releases[columns]
        return Landscape(
            self.area[columns], self.usual_count[columns], self.is_current[columns], releases
        )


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
class Dynamics:
    """A model's year, from one count to the next. A state is always the population as counted."""

    life_cycle: LifeCycle
    taking: Taking
    calendar: Calendar
    drift: GrowthDrift | None = None
    others: OtherRemovals | None = None

    def only(self, columns: list[int]) -> "Dynamics":
        """The same for these regions alone, whose animals have already `moved`."""
        drift = self.drift and self.drift.only(columns)
        others = self.others and self.others.only(columns)
        return Dynamics(
            self.life_cycle.only(columns), self.taking.only(columns), self.calendar, drift, others
        )

    def noise(
        self, rng: np.random.Generator, year: int, before: ProcessDraws | None = None
    ) -> ProcessDraws:
        noise = self.life_cycle.noise(rng, year, before)
        if self.others and self.others.rate is not None:
            noise = replace(noise, death_luck=rng.standard_normal(self.others.rate.shape[:2]))
        if self.drift is None:
            return noise
        change = self.drift.after(before.growth_change if before else None, rng)
        return replace(noise, growth_change=change)

    def moved(self, state: Floats) -> Floats:
        return self.life_cycle.moved(state)

    def grown(self, state: Floats, noise: ProcessDraws) -> Floats:
        grown = self.life_cycle.grown(state, noise)
        if noise.growth_change is None:
            return grown
        return np.asarray(grown * np.exp(noise.growth_change)[..., None])

    def at_hunt(self, state: Floats, noise: ProcessDraws) -> Floats:
        """The animals when the coming hunt begins."""
        moved = self.moved(state)
        return self.grown(moved, noise) if self.calendar.counts_after_hunt else moved

    def _for_hunters(self, state: Floats, removals: Removals, noise: ProcessDraws) -> Floats:
        present = self.at_hunt(state, noise)
        return self.others.after(present, removals, noise.death_luck) if self.others else present

    def after_hunt(self, state: Floats, removals: Removals, noise: ProcessDraws) -> Floats:
        """The animals when the coming hunt is over."""
        return self.taking.after(self._for_hunters(state, removals, noise), removals)

    def step(self, state: Floats, removals: Removals, noise: ProcessDraws) -> Floats:
        """The next count's state, after the one hunt that lies between the two."""
        left = self.after_hunt(state, removals, noise)
        return left if self.calendar.counts_after_hunt else self.grown(left, noise)

    def huntable(self, state: Floats, noise: ProcessDraws) -> Floats:
        """The animals that each region has for the coming hunt, leaving out those that move in."""
        return (
            self.step(state, Removals.none(), noise) if self.calendar.counts_after_hunt else state
        )

    def exceeds(self, state: Floats, removals: Removals, noise: ProcessDraws) -> Booleans:
        """Where the hunt asks for more animals than there are then."""
        return self.taking.exceeds(self._for_hunters(state, removals, noise), removals)


def seen_in(state: Floats, noise: ProcessDraws) -> Floats:
    """The animals of the classes that the count sees."""
    return summed(state) if noise.counted is None else times(state, np.array(noise.counted))


def expected_count(state: Floats, noise: ProcessDraws) -> Floats:
    return np.asarray(seen_in(state, noise) * noise.detection_rate)
