"""What forecasts start from: one fitted model or a weighted mixture, and the decision to make."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.bag_classes import Split
from quotacli.population.decision import Decision
from quotacli.population.model import Population
from quotacli.population.sex_ratio import Sexes
from quotacli.population.variables import is_history
from quotacli.store.fit import Fit


@dataclass(frozen=True, eq=False)
class Member:
    population: Population
    fit: Fit
    weight: float = 1.0

    @property
    def name(self) -> str:
        return self.population.scenario.member

    def draws(self, paths: int) -> Integers:
        """The draw that each path starts from."""
        return spread_over(np.arange(len(self.fit.draws("state"))), paths)

    def start(self, paths: int, columns: list[int] | None = None) -> tuple[Values, Floats]:
        """The parameters and the last year's state, by path, of these regions or all."""
        values = {}
        for name, variable in self.fit.posterior.items():
            if not is_history(name):
                values[name] = spread_over(self.fit.draws(name), paths)
                if columns is not None and variable.dimensions[:1] == ("region",):
                    values[name] = values[name][:, columns]
        state = values.pop("state")
        return values, state


@dataclass(frozen=True, eq=False)
class Assessment:
    """The first member is the scenario's main model."""

    members: tuple[Member, ...]
    decision: Decision

    @classmethod
    def of(cls, population: Population, fit: Fit, decision: Decision | None = None) -> "Assessment":
        return cls((Member(population, fit),), decision or Decision.of(population))

    @property
    def population(self) -> Population:
        return self.members[0].population

    @property
    def fits(self) -> list[Fit]:
        return [member.fit for member in self.members]

    @property
    def weights(self) -> dict[str, float]:
        return {member.name: member.weight for member in self.members}

    @property
    def is_draft(self) -> bool:
        return any(fit.is_draft for fit in self.fits)

    @cached_property
    def split(self) -> Split | None:
        """How a quota for the decided hunt is split, if the main model follows classes."""
        population, usual = self.population, self.population.composition.split
        if usual is None or not population.scenario.file.advice.sex_ratio:
            return usual
        draws, states = self.members[0].start(self.fits[0].size)
        dynamics, rng = population.dynamics(draws), np.random.default_rng(0)
        noise = dynamics.noise(rng, population.last_year + 1).calm()
        last_hunt = self.decision.last_harvest(population)
        if self.decision.lead:
            states = dynamics.step(states, last_hunt, noise)
        present = dynamics.at_hunt(states, noise).mean(axis=0, keepdims=True)
        return Sexes(population.scenario).steered(usual, present, last_hunt)

    def expected_counts(self) -> Floats:
        """The mixture's draws by (draw, year, region), in the main model's years.

        Where another model has no such year, the main one's draws stand in.
        """
        main = self.fits[0].draws("expected_count")
        if len(self.members) == 1:
            return main
        parts = []
        for member, draws in self.shared_out(len(main)):
            part = spread_over(main, draws)
            own = spread_over(member.fit.draws("expected_count"), draws)[:, -part.shape[1] :]
            np.copyto(part[:, -own.shape[1] :], own, where=~np.isnan(own))
            parts.append(part)
        return np.concatenate(parts)

    def alone(self, member: Member) -> "Assessment":
        return Assessment((replace(member, weight=1.0),), self.decision)

    def shared_out(self, paths: int) -> list[tuple[Member, int]]:
        """Each member's number of paths, by its weight. One that gets none is left out."""
        ends = np.round(np.cumsum([member.weight for member in self.members]) * paths)
        sizes = np.diff(ends, prepend=0).astype(int).tolist()
        return [pair for pair in zip(self.members, sizes, strict=True) if pair[1]]


def spread_over(draws: np.ndarray[Any, Any], paths: int) -> np.ndarray[Any, Any]:
    """Evenly along the chains, in their order."""
    return np.asarray(draws[np.arange(paths) * len(draws) // paths])
