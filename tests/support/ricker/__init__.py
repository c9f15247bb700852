"""A population model that lives only in the tests: Ricker growth, with counts that are exact."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from quotacli.engines.problem import Problem
from quotacli.population.counting import COUNTING_PARAMETERS
from quotacli.population.dynamics import Noise, survivors
from quotacli.population.protocol import PopulationModel
from quotacli.scenario.parameters import Parameter
from quotacli.store.fit import Variable


@dataclass(frozen=True)
class RickerDynamics:
    parameters: dict
    regions: int

    def only(self, columns):
        return RickerDynamics(self.parameters, len(columns))

    def start(self, count, noise):
        return count[..., None]

    def noise(self, rng, year, before=None):
        sd = self.parameters["luck"][:, None, None]
        shocks = sd * rng.standard_normal((len(sd), self.regions, 1))
        return Noise(np.exp(shocks), np.ones(shocks.shape[:2]))

    def at_hunt(self, state):
        return state

    def step(self, state, harvest, noise):
        left = survivors(state[..., 0], harvest.animals)
        rate = self.parameters["vigour"][:, None] * (1 - left / self.parameters["room"][:, None])
        return (left * np.exp(rate))[..., None] * noise.growth

    def exceeds(self, state, harvest, noise=None):
        return harvest.animals > state[..., 0]


class RickerFormulation:
    """`vigour` has a normal prior, and the other parameters are known."""

    def __init__(self, scenario, cells):
        self.cells, self.areas = cells, len(scenario.areas)
        self.known = {name: each[0].arguments[0] for name, each in scenario.priors.items()}
        left = (cells.count - cells.of(cells.series.harvest.animals))[cells.previous]
        growth, free = np.log(cells.count[cells.steps] / left), 1 - left / self.known["room"]
        (mean, sd), luck = scenario.priors["vigour"][0].arguments, self.known["luck"]

        def density(point):
            (vigour,) = point["vigour"]
            misses = np.append((growth - vigour * free) / luck, (vigour - mean) / sd)
            return -0.5 * misses @ misses, {}

        data = {"n": len(left), "growth": growth, "free": free, "luck": luck, "prior": [mean, sd]}
        self.problem = Problem(Ricker.program, data, {"vigour": np.zeros(1)}, density)

    def label(self, draws):
        vigour = draws["vigour"][..., 0].copy()
        counts = np.broadcast_to(self.cells.count, (*vigour.shape, len(self.cells.count)))
        return {
            name: Variable((), np.full(vigour.shape, at)) for name, at in self.known.items()
        } | {
            "vigour": Variable((), vigour),
            "growth_rate": Variable(("area",), np.exp(vigour)[..., None].repeat(self.areas, -1)),
            "expected_count": Variable(("year", "region"), self.cells.to_grid(counts)),
            "state": Variable(("region", "class"), counts[..., self.cells.last, None]),
        }


class Ricker(PopulationModel):
    name = "ricker"
    program = str(Path(__file__).with_name("ricker.stan"))
    parameters = (
        Parameter("vigour", False, 5, 0.2),
        Parameter("room", False, 1e9, 1000),
        Parameter("luck", False, 5, 0.1),
        *COUNTING_PARAMETERS,
    )

    def formulation(self, scenario, cells):
        return RickerFormulation(scenario, cells)

    def dynamics(self, file, parameters, landscape):
        return RickerDynamics(parameters, len(landscape.area))
