"""The data for stan/age_structured.stan, and its draws under their names."""

from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.population.age_structured.density import WITH_CEILING, Density, ceilings
from quotacli.population.age_structured.dynamics import AGE_STRUCTURE, growth_rate
from quotacli.population.cells import Cells
from quotacli.population.prior_table import PriorTable
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Variable

# The guide supposes a total that strays by about 17% a year. A poor guess costs only time.
GUIDE_VARIANCE = 0.028


class AgeStructuredProblem:
    def __init__(self, scenario: Scenario, cells: Cells) -> None:
        self.cells = cells
        (self.age_structure,) = scenario.priors[AGE_STRUCTURE]
        scalars = [each for each in scenario.model.parameters if not each.is_shares]
        self.table = PriorTable(scalars, scenario.priors, last=WITH_CEILING)

    @cached_property
    def problem(self) -> Problem:
        cells, table, harvest = self.cells, self.table, self.cells.series.harvest
        pairs = np.column_stack([cells.area, cells.year])
        area_years, cell_area_year = np.unique(pairs, axis=0, return_inverse=True)
        guide_mean, guide_precision = self._guide()
        weights, is_free = np.array(self.age_structure.arguments), not self.age_structure.is_fixed
        data = {
            "age_structure_is_free": int(is_free),
            "age_structure_prior": weights,
            "young_shot": cells.of(harvest.young_females)[cells.previous],
            "older_shot": cells.of(harvest.older_females)[cells.previous],
            "n_area_years": len(area_years),
            "area_year_area": area_years[:, 0] + 1,
            "cell_area_year": cell_area_year + 1,
            "guide_mean": guide_mean,
            "guide_precision": guide_precision,
        }
        centre = {
            "raw": table.centre(ceilings({name: table.start(name) for name in table.positions})),
            "raw_age_structure": np.log(weights[: 2 * is_free] / weights[2]),
            "z_start": np.zeros(len(cells.vague_starts)),
            "z_groups": np.zeros(len(area_years)),
            "z_young_contrast": np.zeros(len(cells.previous)),
            "z_adult_contrast": np.zeros(len(cells.previous)),
            "z_total": np.zeros(len(cells.previous)),
        }
        density = Density(
            cells,
            table,
            self.age_structure,
            area_years[:, 0],
            cell_area_year,
            guide_mean,
            guide_precision,
        )
        return Problem(
            "age_structured.stan", data | cells.stan_data() | table.stan_data(), centre, density
        )

    def _guide(self) -> tuple[Floats, Floats]:
        """A backward Kalman pass of a one-class model, linearised around its own smoothed path."""
        cells, harvest = self.cells, self.cells.series.harvest
        before, area = cells.previous, cells.area[cells.steps]
        seen = self.table.start("groups_per_female")[cells.area]
        shot = (seen * cells.of(harvest.older_females + harvest.young_females))[before]
        path = np.log(cells.rough_count)
        for _ in range(15):
            size = np.exp(path)
            left = np.maximum(size[before] - shot, 0.4 * size[before])
            totals = [np.bincount(area, each)[area] for each in (size[cells.steps], left)]
            slope = size[before] / left
            intercept = np.log(left * totals[0] / totals[1]) - slope * path[before]
            precision = cells.observed * size
            information = cells.observed * (size * path + cells.count - size)
            for wave in reversed(cells.waves):
                later = precision[cells.steps][wave]
                passed = slope[wave] / (1 + GUIDE_VARIANCE * later)
                message = information[cells.steps][wave] - later * intercept[wave]
                information[before[wave]] += passed * message
                precision[before[wave]] += passed * slope[wave] * later
            smoothed = path.copy()
            for wave in cells.waves:
                predicted = intercept[wave] + slope[wave] * smoothed[before[wave]]
                updated = predicted + GUIDE_VARIANCE * information[cells.steps][wave]
                smoothed[cells.steps][wave] = updated / (
                    1 + GUIDE_VARIANCE * precision[cells.steps][wave]
                )
            path += np.clip(smoothed - path, -1, 1) / 2
        precision, information = precision[cells.steps], information[cells.steps]
        return information / np.maximum(precision, 1e-12), precision

    def label(self, draws: Values) -> dict[str, Variable]:
        posterior = self.table.label(draws["value"])
        rates = growth_rate({name: variable.values for name, variable in posterior.items()})
        last = [draws[name][..., self.cells.last] for name in ("young", "subadults", "adults")]
        return posterior | {
            AGE_STRUCTURE: Variable(("class",), draws[AGE_STRUCTURE].copy()),
            "growth_rate": Variable(("area",), rates),
            "expected_count": Variable(
                ("year", "region"), self.cells.to_grid(draws["expected_count"])
            ),
            "state": Variable(("region", "class"), np.stack(last, axis=-1)),
        }
