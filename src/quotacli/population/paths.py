"""Simulated futures from a fit's draws."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.population.composition import Hunts
from quotacli.population.dynamics import Noise, expected_count
from quotacli.population.harvest import Harvest
from quotacli.population.model import Population
from quotacli.scenario.population import Unit
from quotacli.store.fit import Fit

PATHS = 20_000
BATCHES_PER_CHAIN = 20


# The share of a quota that is shot: one number, or one by (path, region), or a function that
# makes those from all regions' quotas and the number of paths.
FillingRule = float | Floats | Callable[[Floats, int], Floats]


def shares_filled(filling: FillingRule, amounts: Floats, paths: int) -> Floats:
    return filling(amounts, paths) if callable(filling) else np.asarray(filling)


@dataclass(frozen=True)
class Quota:
    """By region: animals, or older females."""

    amounts: Floats
    in_older_females: bool = False
    filling: FillingRule = 1.0


@dataclass(frozen=True)
class Outcome:
    """One year on every path: (path, region)."""

    year: int
    expected_count: Floats
    # Whether the harvest, or that quota in an earlier year, asked for more animals than there were.
    exceeded: Booleans


@dataclass(frozen=True)
class Chance:
    """Of one hunt and the year that it is in."""

    noise: Noise
    hunts: Hunts

    def only(self, columns: list[int]) -> "Chance":
        return Chance(self.noise.only(columns), self.hunts.only(columns))


class Futures:
    """Every quota meets the same random numbers, so risk never falls as the quota rises.

    Each posterior draw starts several paths: process noise is cheaper to average than draws.
    """

    def __init__(self, population: Population, fit: Fit, seed: int, paths: int = PATHS) -> None:
        self.population, self.seed = population, seed
        self.chains = len(fit.statistics["lp"])
        self.repeats = math.ceil(paths / fit.size)
        draws = {
            name: np.repeat(fit.draws(name), self.repeats, axis=0)
            for name in fit.posterior
            if name != "expected_count"
        }
        state = draws.pop("state")
        self.dynamics = population.dynamics(draws)
        self.counting = population.counting(draws)
        self.shape = state.shape[:2]
        known = population.series.harvest[-1]
        harvest = Harvest(
            *map(np.nan_to_num, (known.animals, known.older_females, known.young_females))
        )
        year = population.last_year + 1
        noise = self.dynamics.noise(self._generator(year), year)
        self._state, self._noise = self.dynamics.step(state, harvest, noise), noise
        self.next_year = Outcome(
            year, expected_count(self._state, noise), self.dynamics.exceeds(state, harvest)
        )

    def _generator(self, year: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, year])

    def _chance(self, year: int, before: Noise) -> Chance:
        rng = self._generator(year)
        noise = self.dynamics.noise(rng, year, before)
        if not self.population.scenario.female_columns:
            return Chance(noise, self.population.composition.draw(rng, (1, self.shape[1])))
        return Chance(noise, self.population.composition.draw(rng, self.shape))

    @cached_property
    def _chance_of_decision(self) -> Chance:
        return self._chance(self.next_year.year + 1, self._noise)

    @cached_property
    def _at_hunt(self) -> Floats:
        return self.dynamics.at_hunt(self._state)

    def _harvest(self, quota: Quota, chance: Chance) -> Harvest:
        shot = quota.amounts * shares_filled(quota.filling, quota.amounts, self.shape[0])
        if not quota.in_older_females:
            return chance.hunts.of(shot)
        # The hunt that takes these females takes kittens too, in the usual ratio.
        composition = self.population.composition
        animals = shot / composition.older_females.mean
        return Harvest(animals, shot, animals * composition.young_females.mean)

    def under(self, quota: Quota | Harvest, horizon: int = 2) -> Iterator[Outcome]:
        """Years T+2 to T+horizon, with this quota or known harvest every year from T+1."""
        state, exceeded = self._state, np.zeros(self.shape, bool)
        chance = self._chance_of_decision
        for ahead in range(2, horizon + 1):
            year = self.population.last_year + ahead
            chance = chance if ahead == 2 else self._chance(year, chance.noise)
            harvest = quota if isinstance(quota, Harvest) else self._harvest(quota, chance)
            exceeded = exceeded | self.dynamics.exceeds(state, harvest)
            state = self.dynamics.step(state, harvest, chance.noise)
            yield Outcome(year, expected_count(state, chance.noise), exceeded)

    def of_region(self, column: int) -> Callable[[Quota], Outcome]:
        """Year T+2 in one region under its own quota: the same numbers, but cheaply."""
        dynamics, state = self.dynamics.only([column]), self._at_hunt[:, [column]]
        chance = self._chance_of_decision.only([column])

        def outcome(quota: Quota) -> Outcome:
            harvest = self._harvest(quota, chance)
            after = expected_count(dynamics.step(state, harvest, chance.noise), chance.noise)
            return Outcome(self.next_year.year + 1, after, dynamics.exceeds(state, harvest))

        return outcome

    def columns(self, unit: Unit) -> list[int]:
        return self.population.scenario.columns(unit)

    def reaches(self, unit: Unit) -> bool:
        """A region whose rows end early has unknown harvests since, and so no forecast."""
        return bool(self.population.series.covered[-1, self.columns(unit)].all())

    def monte_carlo_error(self, event: Booleans) -> float:
        """The standard error of an event's probability, by batch means along the chains."""
        by_draw = event.reshape(-1, self.repeats).mean(axis=1)
        batches = np.array_split(by_draw, min(self.chains * BATCHES_PER_CHAIN, len(by_draw)))
        means = np.array([batch.mean() for batch in batches])
        return float(means.std(ddof=1) / np.sqrt(len(means)))
