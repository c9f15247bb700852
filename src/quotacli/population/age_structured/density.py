"""stan/age_structured.stan again in NumPy, to check the engines with."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.age_structured.dynamics import matrix_entries, project
from quotacli.population.cells import VAGUE_START_SD, Cells
from quotacli.population.prior_table import PriorTable
from quotacli.scenario.priors import Prior

# The variance of the log total, in units of the process variance.
TOTAL_VARIANCE = 0.4
WITH_CEILING = ("extra_mortality", "groups_per_female_sd")
# Rows: how z_young_contrast and z_adult_contrast move the three classes.
_CONTRASTS = np.array([[1, -1, 0] / np.sqrt(2), [1, 1, -2] / np.sqrt(6)])


def ceilings(values: Values) -> Values:
    mean = values["groups_per_female"]
    return {
        "extra_mortality": np.sqrt(
            np.minimum(values["survival_subadult"], values["survival_adult"])
        ),
        "groups_per_female_sd": np.sqrt(mean * (1 - mean)),
    }


@dataclass(frozen=True)
class Density:
    cells: Cells
    table: PriorTable
    age_structure: Prior
    area_year_area: Integers
    cell_area_year: Integers
    guide_mean: Floats
    guide_precision: Floats

    def __call__(self, point: Values) -> tuple[float, Values]:
        values, density = self._parameters(point)
        groups_per_female, of_groups = self._groups_per_female(values, point["z_groups"])
        state, of_state = self._states(values, groups_per_female, point)
        expected = groups_per_female * state.sum(axis=1)
        of_counts = self.cells.observed @ (self.cells.count * np.log(expected) - expected)
        outputs = dict(zip(("young", "subadults", "adults"), state.T, strict=True)) | {
            "value": np.concatenate([values[name] for name in self.table.positions]),
            "initial_age_structure": values["initial_age_structure"],
            "expected_count": expected,
        }
        return float(density + of_groups + of_state + of_counts), outputs

    def _parameters(self, point: Values) -> tuple[Values, float]:
        values: Values = {}
        density = 0.0
        for name in self.table.positions:
            ceiling = ceilings(values)[name] if name in WITH_CEILING else np.inf
            values[name], of_prior = self.table.evaluate(name, point["raw"], ceiling)
            density += of_prior
        shares = np.array(self.age_structure.arguments)
        if not self.age_structure.is_fixed:
            weights, shares = shares, special.softmax(np.append(point["raw_age_structure"], 0))
            density += weights @ np.log(shares)  # Dirichlet times Jacobian
        return values | {"initial_age_structure": shares}, density

    def _groups_per_female(self, values: Values, z: Floats) -> tuple[Floats, float]:
        mean = values["groups_per_female"][self.area_year_area]
        sd = values["groups_per_female_sd"][self.area_year_area]
        size, logit_sd = mean * (1 - mean) / sd**2 - 1, sd / (mean * (1 - mean))
        logit = special.logit(mean) + logit_sd * z
        first, second = mean * size, (1 - mean) * size
        density = first * special.log_expit(logit) + second * special.log_expit(-logit)
        density += np.log(logit_sd) - special.betaln(first, second)
        return special.expit(logit)[self.cell_area_year], density.sum()

    def _states(self, values: Values, seen: Floats, point: Values) -> tuple[Floats, float]:
        cells, (process_sd,) = self.cells, values["process_sd"]
        first = cells.first_count / seen[cells.starts]
        first[cells.vague_starts] *= np.exp(VAGUE_START_SD * point["z_start"])
        state = np.zeros((len(cells.year), 3))
        state[cells.starts] = np.outer(first, values["initial_age_structure"])
        entries = matrix_entries(values)[:, 0, cells.area[cells.steps]]
        young_shot = cells.of(cells.series.harvest.young_females)
        older_shot = cells.of(cells.series.harvest.older_females)
        z = np.column_stack([point["z_young_contrast"], point["z_adult_contrast"]])
        contrasts = np.exp(process_sd * z @ _CONTRASTS)
        prior_precision = 1 / (TOTAL_VARIANCE * process_sd**2)
        precision = prior_precision + self.guide_precision
        guide = self.guide_mean - np.log(seen[cells.steps])
        shift = point["z_total"] / np.sqrt(precision)
        for wave in cells.waves:
            before = cells.previous[wave]
            median = project(
                state[before], entries[:, wave], young_shot[before], older_shot[before]
            )
            shocked = median * contrasts[wave]
            gap = guide[wave] - np.log(shocked.sum(axis=1))
            shift[wave] += gap * self.guide_precision[wave] / precision[wave]
            state[cells.steps][wave] = shocked * np.exp(shift[wave])[:, None]
        density = -0.5 * (np.sum(z**2) + np.sum(point["z_start"] ** 2) + np.log(precision).sum())
        return state, density - np.sum(1.5 * (shift / process_sd) ** 2 + np.log(process_sd))
