"""The data for stan/sex_age.stan, and its draws under their names."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, SamplerSettings, Values
from quotacli.population.cells import Cells
from quotacli.population.growth_drift import LAST_FACTOR
from quotacli.population.prior_table import PriorTable
from quotacli.population.sex_age.density import SexAgeDensity
from quotacli.population.sex_age.guide import Guide
from quotacli.population.sex_age.life_cycle import growth_and_structure
from quotacli.population.sex_age.stages import StageLayout
from quotacli.population.sex_age.years import Years
from quotacli.population.surveys.errors import NO_ESTIMATED_ERROR
from quotacli.population.surveys.figures import Figures
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.population.variables import ABUNDANCE, NAMED_CLASS
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Variable

# With fewer cells the SDs have long tails, which need small steps and many draws.
MANY_CELLS = 100
# The value at which each optional parameter has no effect.
NEUTRAL = NO_ESTIMATED_ERROR | {"recruitment_sd": 0.0, "growth_drift": 0.0, "capacity": 1.0}
NEUTRAL |= {"male_mortality": 1.0}


class SexAgeProblem:
    def __init__(
        self, scenario: Scenario, cells: Cells, stages: StageLayout, counted: Floats
    ) -> None:
        parameters = [
            replace(each, typical=2 * cells.series.counts.usual.mean())
            if each.name == "capacity"
            else each
            for each in scenario.model.parameters
        ]
        self.cells, self.table = cells, PriorTable(parameters, scenario.priors, NEUTRAL, last=())
        self.likelihood = Likelihood(cells, scenario.file.observation)
        self.years = Years(cells, stages, counted, self.table, Figures(cells, self.table))

    @cached_property
    def problem(self) -> Problem:
        years, guide = self.years, Guide(self.years, self.likelihood).stan_data()
        parts = (self.cells, self.likelihood, self.table, years.figures, years)
        centre: Values = {
            "z_parameter": np.zeros(years.parts[-1]),
            "z_shock": np.zeros(len(guide["guide_informed"])),
        }
        is_short = len(self.cells.year) < MANY_CELLS
        return Problem(
            "sex_age.stan",
            guide | {name: each for part in parts for name, each in part.stan_data().items()},
            centre,
            SexAgeDensity(years, self.likelihood, guide),
            target_acceptance=0.985 if is_short else 0.9,
            draws=1300 if is_short else SamplerSettings.draws,
            unkept=("shock", "complement"),
        )

    def label(self, draws: Values) -> dict[str, Variable]:
        cells, years, sampled = self.cells, self.years, draws["value"].shape[:-1]
        logs = draws.get("log_vulnerability", np.zeros((*sampled, 0)))
        logs = logs.reshape(*sampled, years.areas, len(years.blocks))
        # Only their ratios count, so each area's are scaled to a largest median of 1.
        most = np.median(logs, axis=(0, 1)).argmax(axis=-1) if logs.size else None
        if most is not None:
            logs = logs - logs[..., np.arange(years.areas), most, None]
        parameters = years.parameters(draws["value"], logs)
        posterior = self.table.label(draws["value"])
        for name in [name for name in parameters if name not in posterior]:
            dimension = "region" if name == "regional_capacity" else "area"
            posterior[name] = Variable((dimension,), parameters[name])
        if "growth_drift" in self.table.stated:
            posterior[LAST_FACTOR] = Variable(("region",), np.exp(draws["last_growth_change"]))
        abundance = draws["abundance"].reshape(*sampled, len(cells.year), -1).astype(np.float32)
        state = draws["last_state"].reshape(*sampled, -1, len(years.stages))
        return (
            posterior
            | years.figures.label(draws)
            | {
                "growth_rate": Variable(
                    ("area",), growth_and_structure(years.stages, parameters)[0]
                ),
                "expected_count": Variable(
                    ("year", "region"), cells.to_grid(draws["expected_count"])
                ),
                ABUNDANCE: Variable(
                    ("year", "region", NAMED_CLASS),
                    cells.classes_to_grid(abundance),
                    is_checked=False,
                ),
                "state": Variable(("region", "class"), state.copy()),
            }
        )
