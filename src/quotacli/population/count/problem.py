"""The data for stan/count.stan, and its draws under their names."""

from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.population.cells import Cells
from quotacli.population.count.density import Density
from quotacli.population.count.dynamics import NEUTRAL, removals
from quotacli.population.counting import relative_variance
from quotacli.population.distributions import quantile
from quotacli.population.prior_table import PriorTable
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import Prior
from quotacli.store.fit import Variable

OBSERVATIONS = ("poisson", "lognormal", "proportional")


class CountProblem:
    def __init__(self, scenario: Scenario, cells: Cells) -> None:
        self.file, self.priors, self.cells = scenario.file, scenario.priors, cells
        off = {name: (Prior("fixed", (at,), at, at),) for name, at in NEUTRAL.items()}
        self.table = PriorTable(
            list(scenario.model.parameters), off | scenario.priors, last=("growth_rate",)
        )

    @cached_property
    def problem(self) -> Problem:
        cells, series, file = self.cells, self.cells.series, self.file
        regional, yearly = "growth_rate_sd" in self.priors, "year_sd" in self.priors
        shot = cells.of(removals(file, series.harvest))[cells.previous]
        variance = cells.of(relative_variance(file, series))
        positive = np.flatnonzero(cells.observed * (cells.count > 0))
        zero = np.flatnonzero(cells.observed * (cells.count == 0))
        data = self._guide(shot, variance) | {
            "has_regional_growth": int(regional),
            "has_year_effects": int(yearly),
            "has_dispersal": int("dispersal" in self.priors),
            "n_years": len(series.years) - 1,
            "step_year": cells.year[cells.steps],
            "cell_region": cells.region + 1,
            "cells_by_region": np.argsort(cells.region, kind="stable") + 1,
            "region_end": np.bincount(cells.region).cumsum(),
            "regions_by_area": np.argsort(cells.area_of_region, kind="stable") + 1,
            "area_end": np.bincount(cells.area_of_region).cumsum(),
            "shot": shot,
            "usual_count": series.usual_count,
            "new_method": (series.years[cells.year] >= (file.method_change or np.inf)) * 1.0,
            "observation": OBSERVATIONS.index(file.observation) + 1,
            "relative_variance": variance,
            "n_positive": len(positive),
            "n_zero": len(zero),
            "positive": positive + 1,
            "zero": zero + 1,
            "detection_limit": series.detection_limit,
        }
        centre = {
            "raw": self.table.centre(),
            "z_region": np.zeros(len(cells.area_of_region) * regional),
            "z_year": np.zeros((len(series.years) - 1) * yearly),
            "z_state": np.zeros(len(cells.year)),
        }
        centre["raw"][self.table.slots("growth_rate")] = 0
        return Problem(
            "count.stan",
            data | cells.stan_data() | self.table.stan_data(),
            centre,
            Density(cells, self.table, file.observation, data),
            # The model is cheap, and a single short series leaves its SDs with long tails.
            target_acceptance=0.95,
        )

    def _guide(self, shot: Floats, variance: Floats) -> dict[str, Any]:
        cells = self.cells
        count = cells.rough_count
        weight = np.ones_like(count) if self.file.observation == "lognormal" else count
        # A zero is only an upper limit, and must not pin the state where the error is small.
        weight = np.where(cells.count > 0, weight / variance, self._weight_of_zero())
        shot_as_count = shot * self.table.start("count_per_animal")[cells.area[cells.previous]]
        path = np.maximum(count[cells.previous], 2 * shot_as_count)
        kept = 1 - shot_as_count / path
        quartiles = np.log(
            [quantile(prior, np.array([0.25, 0.75])) for prior in self.priors["growth_rate"]]
        )
        return {
            "guide_count": np.log(count),
            "guide_weight": cells.observed * weight,
            "guide_path": np.log(path),
            "guide_slope": 1 / kept,
            "guide_kept": kept,
            "guide_growth": np.log(self.table.start("growth_rate")),
            "guide_growth_precision": (1.35 / np.maximum(np.diff(quartiles)[:, 0], 1e-6)) ** 2,
        }

    def _weight_of_zero(self) -> float:
        (sd,), (dispersion,) = self.table.start("observation_sd"), self.table.start("dispersion")
        return float(sd**2 * dispersion)

    def label(self, draws: Values) -> dict[str, Variable]:
        labelled = self.table.label(draws["value"])
        posterior = {name: variable for name, variable in labelled.items() if name in self.priors}
        if "growth_rate_sd" in self.priors:
            regional = draws["regional_growth_rate"].copy()
            posterior["regional_growth_rate"] = Variable(("region",), regional)
        return posterior | {
            "expected_count": Variable(
                ("year", "region"), self.cells.to_grid(draws["expected_count"])
            ),
            "state": Variable(("region", "class"), draws["animals"][..., self.cells.last, None]),
        }
