"""Vital rates: their means, and one draw of each for every trajectory."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.scenario.priors import beta_shapes
from quotacli.scenario.viability_schema import (
    RECRUITMENTS,
    SURVIVALS,
    Probability,
    Quantity,
    Settings,
)
from quotacli.viability.draws import REAL, generator


@dataclass(frozen=True)
class Rates:
    """The rates of one population.

    The last axis is the trajectory, and rows follow the schema's order.
    """

    survival: Floats
    recruitment: Floats
    dispersal: dict[str, Floats]

    @property
    def fidelity(self) -> Floats:
        leaving = sum(self.dispersal.values(), np.zeros_like(self.survival[0]))
        return np.maximum(1 - leaving, 0)


def mean_rates(settings: Settings) -> Rates:
    """The mean rates, as a single trajectory."""
    return Rates(
        np.array([[getattr(settings, key).mean] for key in SURVIVALS], float),
        np.array([[getattr(settings, key).mean] for key in RECRUITMENTS], float),
        {to: np.array([route.mean], float) for to, route in settings.dispersal.items()},
    )


class RateDraws:
    """A trajectory keeps its quantile of a rate when a scenario moves that rate."""

    def __init__(self, seed: int, trajectories: int) -> None:
        self.seed, self.trajectories = seed, trajectories
        self._drawn: dict[tuple[object, ...], Floats] = {}

    def of(self, population: str, settings: Settings) -> Rates:
        def rows(keys: tuple[str, ...]) -> Floats:
            return np.stack([self._draw(getattr(settings, key), population, key) for key in keys])

        routes = {
            to: self._draw(route, population, "dispersal", to)
            for to, route in settings.dispersal.items()
        }
        return Rates(rows(SURVIVALS), rows(RECRUITMENTS), at_most_everyone(routes))

    def _draw(self, estimate: Probability | Quantity, *use: str) -> Floats:
        mean, sd = estimate.mean, estimate.sd
        if (key := (mean, sd, *use)) not in self._drawn:
            level = generator(self.seed, *use).random(self.trajectories)
            if sd == 0:
                values = np.full(self.trajectories, mean)
            elif isinstance(estimate, Probability):
                values = special.betaincinv(*beta_shapes(mean, sd), level)
            else:
                values = special.gammaincinv((mean / sd) ** 2, level) * sd**2 / mean
            self._drawn[key] = values.astype(REAL)
        return self._drawn[key]


def at_most_everyone(routes: dict[str, Floats]) -> dict[str, Floats]:
    """Rates that are drawn one by one can add up to more than 1."""
    if len(routes) < 2:
        return routes
    total = np.maximum(sum(routes.values()), 1)
    return {to: rate / total for to, rate in routes.items()}
