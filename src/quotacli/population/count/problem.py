"""The data for stan/count.stan, and its draws under their names."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.population.cells import Cells
from quotacli.population.count.density import CountDensity
from quotacli.population.count.life_cycle import NEUTRAL
from quotacli.population.distributions import quantile
from quotacli.population.drift_waves import DriftWaves
from quotacli.population.prior_table import PriorTable
from quotacli.population.protocol import model_of
from quotacli.population.surveys.errors import NO_ESTIMATED_ERROR
from quotacli.population.surveys.figures import Figures
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.population.surveys.totals import SurveyedTotals
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Variable

# For the guide: a hunted population lies at about two thirds of its capacity. The SD is about that
# to which counts tell a region's mean capacity.
CAPACITY_OVER_MEAN, CAPACITY_GUIDE_SD = 1.5, 0.15
# The guide's path is smoothed under each of these process SDs in turn. It stays within so many
# counting SDs of the counts, and within this distance on the log scale.
PATH_PROCESS_SDS, PATH_SDS, PATH_REACH = (0.1, 0.03, 0.01, 0.005, 0.005), 3, 0.5


class CountProblem:
    def __init__(self, scenario: Scenario, cells: Cells) -> None:
        self.file, self.cells = scenario.file, cells
        # Cut again, since `sensitivity` may have widened a prior past what the model allows.
        self.priors = scenario.model.possible_priors(scenario.priors, lambda *_: None)
        (self.pool,) = model_of(scenario).pools(self.file)
        self.likelihood = Likelihood(cells, self.file.observation)
        self.likely_capacity = CAPACITY_OVER_MEAN * cells.series.counts.usual
        parameters = [self._as_sampled(each) for each in scenario.model.parameters]
        off = NEUTRAL | NO_ESTIMATED_ERROR
        self.table = PriorTable(parameters, self.priors, off, last=("growth_rate",))
        self.removed = self.pool.removed(cells.series.removals)
        self.totals = SurveyedTotals(Figures(cells, self.table), self.removed)
        precision = self.likelihood.weight / self.likelihood.variance(self.table.start_values)
        self.log_count, self.of_surveys = self.totals.with_counts(
            np.log(cells.rough_count), precision
        )
        per_animal = self.table.start("count_per_animal")[cells.area[cells.previous]]
        self.waves = DriftWaves(
            cells,
            "growth_drift" in self.priors,
            self.log_count,
            precision + self.of_surveys,
            cells.hunt_of_steps(self.removed) * per_animal,
            is_level_apart=self.priors.keys().isdisjoint(["capacity", "growth_rate_sd"]),
        )

    def _as_sampled(self, parameter: Parameter) -> Parameter:
        if parameter.name == "capacity":
            return replace(parameter, typical=self.likely_capacity.mean())
        if parameter.name == "growth_rate" and "capacity" in self.priors:
            # The counts tell its excess over 1 only to within a factor: a log-like scale.
            return replace(parameter, typical=1.3, least=1)
        return parameter

    @cached_property
    def problem(self) -> Problem:
        cells, series, file = self.cells, self.cells.series, self.file
        regional = "growth_rate_sd" in self.priors or "capacity_sd" in self.priors
        yearly, drifts = "year_sd" in self.priors, "capacity_drift" in self.priors
        shot = cells.hunt_of_steps(self.removed)
        data = self._guide(shot) | {
            "has_capacity": int("capacity" in self.priors),
            "has_drift": int(drifts),
            "has_regional_effects": int(regional),
            "has_year_effects": int(yearly),
            "has_dispersal": int("dispersal" in self.priors),
            "n_years": len(series.years) - 1,
            "step_year": cells.year[cells.steps],
            "cell_region": cells.region + 1,
            "shot": shot,
            "usual_count": series.counts.usual,
            "new_method": (series.years[cells.year] >= (file.method_change or np.inf)) * 1.0,
        }
        centre = {
            "raw": self.table.centre(),
            "z_region": np.zeros(len(cells.area_of_region) * regional),
            "z_drift": np.zeros(len(cells.year) * drifts),
            "z_year": np.zeros((len(series.years) - 1) * yearly),
            "z_state": np.zeros(len(cells.year)),
            **self.waves.centre,
            **self.totals.centre,
        }
        if "capacity" not in self.priors:  # the guide places it
            centre["raw"][self.table.slots("growth_rate")] = 0
            data["guide_path"] = self._smooth_path(data, centre)
        shared = cells.stan_data() | self.likelihood.stan_data() | self.table.stan_data()
        return Problem(
            "count.stan",
            data | shared | self.totals.data | self.waves.data,
            centre,
            self._density(data),
            # The model is cheap, and a single short series leaves its SDs with long tails.
            target_acceptance=0.95,
            unkept=("shock", "wave"),
        )

    def _density(self, data: dict[str, Any]) -> CountDensity:
        return CountDensity(self.cells, self.table, self.likelihood, self.totals, self.waves, data)

    def _guide(self, shot: Floats) -> dict[str, Any]:
        cells, count = self.cells, np.exp(self.log_count)
        per_animal = self.table.start("count_per_animal")[cells.area[cells.previous]]
        path = count.copy()
        if not cells.calendar.counts_after_hunt:
            path[cells.previous] = np.maximum(count[cells.previous], 2 * shot * per_animal)
        quartiles = np.log(
            [quantile(prior, np.array([0.25, 0.75])) for prior in self.priors["growth_rate"]]
        )
        return {
            "guide_count": self.log_count,
            "guide_weight": self.likelihood.weight,
            "guide_fixed": self.likelihood.is_zero + self.of_surveys,
            "guide_total_precision": np.sum(self.waves.precision + self.likelihood.is_zero),
            "guide_path": np.log(path),
            "guide_growth": np.log(self.table.start("growth_rate")),
            "guide_growth_precision": (1.35 / np.maximum(np.diff(quartiles)[:, 0], 1e-6)) ** 2,
            "growth_is_free": np.array([not p.is_fixed for p in self.priors["growth_rate"]], float),
            "guide_capacity": np.log(self.likely_capacity),
            "guide_capacity_precision": CAPACITY_GUIDE_SD**-2,
            "year_of_step": np.unique(cells.year[cells.steps], return_inverse=True)[1] + 1,
            "cells_by_region": np.argsort(cells.region, kind="stable") + 1,
            "region_end": np.bincount(cells.region).cumsum(),
            "region_years": np.bincount(cells.region) * 1.0,
            "regions_by_area": np.argsort(cells.area_of_region, kind="stable") + 1,
            "area_end": np.bincount(cells.area_of_region).cumsum(),
        }

    def _smooth_path(self, data: dict[str, Any], centre: Values) -> Floats:
        """The log counts of a process with little chance in it, as far as the counts allow.

        A line through a noisy count errs a little. That matters only where the process SD is
        as small as the error, and there it makes the sampler diverge.
        """
        rough = path = data["guide_path"]
        variance = self.likelihood.variance(self.table.start_values)
        reach = PATH_SDS * np.sqrt(variance / np.maximum(self.likelihood.weight, 1e-9))
        reach = np.minimum(reach, PATH_REACH)
        least = quantile(self.priors["process_sd"][0], np.array(0.005))
        for process_sd in np.maximum(PATH_PROCESS_SDS, least):
            point = centre | {"raw": self.table.moved(centre["raw"], "process_sd", process_sd)}
            density = self._density(data | {"guide_path": path})
            smoothed = np.log(density(point)[1]["expected_count"])
            path = np.clip(smoothed, rough - reach, rough + reach)
        return np.asarray(path)

    def label(self, draws: Values) -> dict[str, Variable]:
        posterior = self.table.label(draws["value"])
        posterior |= self.waves.label(draws) | self.totals.figures.label(draws)
        name = "capacity" if "capacity" in self.priors else "growth_rate"
        by_area = posterior[name].values[..., self.cells.area_of_region]
        regional = by_area * np.exp(draws["regional_effect"])
        if "capacity" in self.priors or "growth_rate_sd" in self.priors:
            posterior[f"regional_{name}"] = Variable(("region",), regional)
        if "capacity_drift" in self.priors:
            last = regional * np.exp(draws["last_drift"])
            posterior["last_capacity"] = Variable(("region",), last)
        return posterior | {
            "expected_count": Variable(
                ("year", "region"), self.cells.to_grid(draws["expected_count"])
            ),
            "state": Variable(("region", "class"), draws["last_state"][..., None].copy()),
        }
