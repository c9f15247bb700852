"""The data for stan/age_structured.stan, and its draws under their names."""

from functools import cached_property

import numpy as np

from quotacli.engines.problem import Problem, Values
from quotacli.population.age_structured.density import (
    PLACED,
    WITH_CEILING,
    AgeStructuredDensity,
    ceilings,
)
from quotacli.population.age_structured.guide import guide_of
from quotacli.population.age_structured.life_cycle import AGE_STRUCTURE, CLASSES, growth_rate
from quotacli.population.cells import Cells
from quotacli.population.prior_table import PriorTable
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES
from quotacli.population.surveys.errors import NO_ESTIMATED_ERROR
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Variable


class AgeStructuredProblem:
    def __init__(self, scenario: Scenario, cells: Cells) -> None:
        self.cells = cells
        (self.age_structure,) = scenario.priors[AGE_STRUCTURE]
        scalars = [each for each in scenario.model.parameters if not each.is_shares]
        self.table = PriorTable(scalars, scenario.priors, NO_ESTIMATED_ERROR, last=WITH_CEILING)
        self.likelihood = Likelihood(cells, scenario.file.observation)

    @cached_property
    def problem(self) -> Problem:
        cells, table, harvest = self.cells, self.table, self.cells.series.removals
        pairs = np.column_stack([cells.area, cells.year])
        area_years, cell_area_year = np.unique(pairs, axis=0, return_inverse=True)
        weights, is_free = np.array(self.age_structure.arguments), not self.age_structure.is_fixed
        data = guide_of(self.likelihood, table) | {
            "age_structure_is_free": int(is_free),
            "age_structure_prior": weights,
            "young_shot": cells.hunt_of_steps(harvest.of([YOUNG_FEMALES])),
            "older_shot": cells.hunt_of_steps(harvest.of([OLDER_FEMALES])),
            "n_area_years": len(area_years),
            "area_year_area": area_years[:, 0] + 1,
            "cell_area_year": cell_area_year + 1,
        }
        centre = {
            "raw": table.centre(ceilings({name: table.start(name) for name in table.positions})),
            "raw_age_structure": np.log(weights[: 2 * is_free] / weights[2]),
            "z_start": np.zeros(len(cells.open_starts)),
            "z_groups": np.zeros(len(area_years)),
            "z_young_contrast": np.zeros(len(cells.previous)),
            "z_adult_contrast": np.zeros(len(cells.previous)),
            "z_total": np.zeros(len(cells.previous)),
        }
        centre["raw"][table.slots(PLACED)] = 0
        return Problem(
            "age_structured.stan",
            data | cells.stan_data() | self.likelihood.stan_data() | table.stan_data(),
            centre,
            AgeStructuredDensity(cells, table, self.likelihood, self.age_structure, data),
            # An estimated error may come near zero, where the counts pin every total.
            target_acceptance=0.9 if self.likelihood.observation == "poisson" else 0.95,
        )

    def label(self, draws: Values) -> dict[str, Variable]:
        posterior = self.table.label(draws["value"])
        rates = growth_rate({name: variable.values for name, variable in posterior.items()})
        last = draws["last_state"].reshape(*draws["value"].shape[:-1], len(CLASSES), -1)
        return posterior | {
            AGE_STRUCTURE: Variable(("class",), draws[AGE_STRUCTURE].copy()),
            "growth_rate": Variable(("area",), rates),
            "expected_count": Variable(
                ("year", "region"), self.cells.to_grid(draws["expected_count"])
            ),
            "state": Variable(("region", "class"), last.swapaxes(-1, -2).copy()),
        }
