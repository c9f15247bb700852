"""A population model that lives only in the tests: Ricker growth, with counts that are exact."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from quotacli.engines.problem import Problem
from quotacli.population.dynamics import ProcessDraws
from quotacli.population.protocol import PopulationModel
from quotacli.population.surveys.errors import COUNTING_PARAMETERS
from quotacli.scenario.parameters import Parameter
from quotacli.store.fit import Variable


@dataclass(frozen=True)
class RickerLifeCycle:
    parameters: dict
    regions: int

    def only(self, columns):
        return RickerLifeCycle(self.parameters, len(columns))

    def start(self, count, noise):
        return count[..., None]

    def noise(self, rng, year, before=None):
        sd = self.parameters["process_sd"][:, None, None]
        shocks = sd * rng.standard_normal((len(sd), self.regions, 1))
        return ProcessDraws(np.exp(shocks), np.ones(shocks.shape[:2]))

    def moved(self, state):
        return state

    def grown(self, state, noise):
        rate, capacity = (self.parameters[name][:, None, None] for name in ("rate", "capacity"))
        return state * np.exp(rate * (1 - state / capacity)) * noise.shock


class RickerFormulation:
    """`rate` has a normal prior, and the other parameters are known."""

    def __init__(self, scenario, cells):
        self.cells, self.areas = cells, len(scenario.areas)
        self.known = {name: each[0].arguments[0] for name, each in scenario.priors.items()}
        first, last = cells.around_growth(cells.hunt_of_steps(cells.series.removals.total))
        left, grown = cells.count[cells.previous] - first, cells.count[cells.steps] + last
        growth, free = np.log(grown / left), 1 - left / self.known["capacity"]
        (mean, sd), process_sd = scenario.priors["rate"][0].arguments, self.known["process_sd"]

        def density(point):
            (rate,) = point["rate"]
            misses = np.append((growth - rate * free) / process_sd, (rate - mean) / sd)
            return -0.5 * misses @ misses, {}

        data = {"n": len(left), "growth": growth, "free": free, "process_sd": process_sd}
        data["prior"] = [mean, sd]
        self.problem = Problem(Ricker.program, data, {"rate": np.zeros(1)}, density)

    def label(self, draws):
        rate = draws["rate"][..., 0].copy()
        counts = np.broadcast_to(self.cells.count, (*rate.shape, len(self.cells.count)))
        return {name: Variable((), np.full(rate.shape, at)) for name, at in self.known.items()} | {
            "rate": Variable((), rate),
            "growth_rate": Variable(("area",), np.exp(rate)[..., None].repeat(self.areas, -1)),
            "expected_count": Variable(("year", "region"), self.cells.to_grid(counts)),
            "state": Variable(("region", "class"), counts[..., self.cells.last, None]),
        }


class Ricker(PopulationModel):
    name = "ricker"
    program = str(Path(__file__).with_name("ricker.stan"))
    parameters = (
        Parameter("rate", False, 5, 0.2),
        Parameter("capacity", False, 1e9, 1000),
        Parameter("process_sd", False, 5, 0.1),
        *COUNTING_PARAMETERS,
    )

    def formulation(self, scenario, cells):
        return RickerFormulation(scenario, cells)

    def life_cycle(self, file, parameters, landscape):
        return RickerLifeCycle(parameters, len(landscape.area))
