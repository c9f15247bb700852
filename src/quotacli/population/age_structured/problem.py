"""The data for stan/age_structured.stan, and its draws under their names."""

from functools import cached_property

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.population.age_structured.density import (
    PLACED,
    WITH_CEILING,
    AgeStructuredDensity,
    ceilings,
    hunted,
)
from quotacli.population.age_structured.guide import guide_of
from quotacli.population.age_structured.life_cycle import (
    AGE_STRUCTURE,
    CLASSES,
    growth_rate,
    matrix_entries,
    projected,
)
from quotacli.population.cells import Cells
from quotacli.population.drift_waves import DriftWaves
from quotacli.population.prior_table import PriorTable
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES
from quotacli.population.surveys.errors import NO_ESTIMATED_ERROR
from quotacli.population.surveys.figures import Figures
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.population.surveys.totals import SurveyedTotals
from quotacli.population.variables import ABUNDANCE
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Variable


class AgeStructuredProblem:
    def __init__(self, scenario: Scenario, cells: Cells) -> None:
        self.cells = cells
        (self.age_structure,) = scenario.priors[AGE_STRUCTURE]
        scalars = [each for each in scenario.model.parameters if not each.is_shares]
        off = NO_ESTIMATED_ERROR | {"growth_drift": 0.0}
        self.table = PriorTable(scalars, scenario.priors, off, last=WITH_CEILING)
        self.likelihood = Likelihood(cells, scenario.file.observation)
        females, start = (
            cells.series.removals.of([YOUNG_FEMALES, OLDER_FEMALES]),
            self.table.start_values,
        )
        self.totals = SurveyedTotals(Figures(cells, self.table), females)
        precision = self.likelihood.weight / self.likelihood.variance(start)
        log_count, of_surveys = self.totals.with_counts(np.log(cells.rough_count), precision)
        shot = cells.hunt_of_steps(females) * start["groups_per_female"][cells.area[cells.steps]]
        drifts = "growth_drift" in scenario.priors
        self.waves = DriftWaves(cells, drifts, log_count, precision + of_surveys, shot)

    @cached_property
    def problem(self) -> Problem:
        cells, table, harvest = self.cells, self.table, self.cells.series.removals
        pairs = np.column_stack([cells.area, cells.year])
        area_years, cell_area_year = np.unique(pairs, axis=0, return_inverse=True)
        weights, is_free = np.array(self.age_structure.arguments), not self.age_structure.is_fixed
        data = guide_of(self.likelihood, table, self.totals) | {
            "age_structure_is_free": int(is_free),
            "age_structure_prior": weights,
            "young_shot": cells.hunt_of_steps(harvest.of([YOUNG_FEMALES])),
            "older_shot": cells.hunt_of_steps(harvest.of([OLDER_FEMALES])),
            "n_area_years": len(area_years),
            "area_year_area": area_years[:, 0] + 1,
            "cell_area_year": cell_area_year + 1,
        }
        centre = {
            "raw": table.centre(ceilings(table.start_values)),
            "raw_age_structure": np.log(weights[: 2 * is_free] / weights[2]),
            "z_start": np.zeros(len(cells.open_starts)),
            "z_groups": np.zeros(len(area_years)),
            "z_young_contrast": np.zeros(len(cells.previous)),
            "z_adult_contrast": np.zeros(len(cells.previous)),
            "z_total": np.zeros(len(cells.previous)),
            **self.waves.centre,
            **self.totals.centre,
        }
        centre["raw"][table.slots(PLACED)] = 0
        shared = cells.stan_data() | self.likelihood.stan_data() | table.stan_data()
        return Problem(
            "age_structured.stan",
            data | shared | self.totals.data | self.waves.data,
            centre,
            AgeStructuredDensity(
                cells, table, self.likelihood, self.totals, self.waves, self.age_structure, data
            ),
            # An estimated error may come near zero, where the counts pin every total.
            target_acceptance=0.9 if self.likelihood.observation == "poisson" else 0.95,
        )

    def label(self, draws: Values) -> dict[str, Variable]:
        posterior = self.table.label(draws["value"])
        rates = growth_rate({name: variable.values for name, variable in posterior.items()})
        last = draws["last_state"].reshape(*draws["value"].shape[:-1], len(CLASSES), -1)
        abundance = self._abundance(draws, {name: each.values for name, each in posterior.items()})
        posterior |= self.waves.label(draws) | self.totals.figures.label(draws)
        return posterior | {
            ABUNDANCE: Variable(("year", "region", "class"), abundance, is_checked=False),
            AGE_STRUCTURE: Variable(("class",), draws[AGE_STRUCTURE].copy()),
            "growth_rate": Variable(("area",), rates),
            "expected_count": Variable(
                ("year", "region"), self.cells.to_grid(draws["expected_count"])
            ),
            "state": Variable(("region", "class"), last.swapaxes(-1, -2).copy()),
        }

    def _abundance(self, draws: Values, parameters: Values) -> Floats:
        """The females before each hunt, from the shocks. As Stan's output they would double it."""
        cells, data = self.cells, self.problem.data
        young, older = (
            cells.of(cells.series.removals.of([n])) for n in (YOUNG_FEMALES, OLDER_FEMALES)
        )
        logit = draws["logit_groups_per_female"][..., data["cell_area_year"][cells.starts] - 1]
        first = draws["expected_count"][..., cells.starts] / special.expit(logit)
        state = first[..., None] * draws[AGE_STRUCTURE][..., None, :]
        if cells.calendar.counts_after_hunt:
            shot = (young[cells.starts], older[cells.starts])
            of_older = state[..., 1:] / state[..., 1:].sum(axis=-1, keepdims=True)
            state[..., 0] += shot[0]
            state[..., 1:] += shot[1][:, None] * of_older
        before = np.empty((*first.shape[:-1], len(cells.year), len(CLASSES)), np.float32)
        before[..., cells.starts, :] = state
        entries = matrix_entries(parameters)
        change = self.waves.of_steps(draws["wave"]) if self.waves.is_on else None
        for steps in cells.steps_by_year:
            previous, own = cells.previous[steps], cells.steps.start + steps
            shocks = np.stack([draws[f"{name}_shock"][..., steps] for name in CLASSES], axis=-1)
            shocks += 0 if change is None else change[..., steps, None]
            left = hunted(before[..., previous, :].astype(float), young[previous], older[previous])
            before[..., own, :] = projected(left, entries[..., cells.area[own]]) * np.exp(shocks)
        return cells.classes_to_grid(before)
