"""stan/count.stan again in NumPy, to check the engines with."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import VAGUE_START_SD, Cells
from quotacli.population.count.dynamics import before_growth
from quotacli.population.dynamics import survivors
from quotacli.population.prior_table import PriorTable


@dataclass(frozen=True)
class Density:
    cells: Cells
    table: PriorTable
    observation: str
    data: dict[str, Any]

    def __call__(self, point: Values) -> tuple[float, Values]:
        cells = self.cells
        evaluated = {name: self.table.evaluate(name, point["raw"]) for name in self.table.positions}
        values = {name: value for name, (value, _) in evaluated.items()}
        density = sum(of_prior for _, of_prior in evaluated.values())
        density -= 0.5 * float(np.sum(point["z_region"] ** 2) + np.sum(point["z_year"] ** 2))
        regional = values["growth_rate"][cells.area_of_region]
        if point["z_region"].size:
            regional = regional * np.exp(values["growth_rate_sd"] * point["z_region"])
        growth = regional[cells.region[cells.steps]]
        if point["z_year"].size:
            growth = growth * np.exp(
                values["year_sd"] * point["z_year"][cells.year[cells.steps] - 1]
            )
        seen = (
            values["count_per_animal"][cells.area]
            * values["method_effect"] ** self.data["new_method"]
        )
        animals, of_states = self._states(values, growth, seen, point["z_state"])
        outputs = {
            "value": np.concatenate(list(values.values())),
            "regional_growth_rate": regional,
            "animals": animals,
            "expected_count": animals * seen,
        }
        return float(density + of_states + self._of_counts(values, animals * seen)), outputs

    def _states(
        self, values: Values, growth: Floats, seen: Floats, z: Floats
    ) -> tuple[Floats, float]:
        cells, data, strength = self.cells, self.data, values["density_dependence"]
        usual = data["usual_count"][cells.region]
        crowding = (values["count_per_animal"][cells.area] / usual)[cells.steps]
        variance = np.repeat(values["process_sd"] ** 2, len(z))

        precision = data["guide_weight"] / (values["observation_sd"] ** 2 * values["dispersion"])
        information = precision * (data["guide_count"] - np.log(seen))
        path = np.exp(data["guide_path"]) / seen[cells.previous]
        slope = data["guide_slope"] * (1 - strength)
        on_path = growth * before_growth(path * data["guide_kept"], crowding, strength)
        intercept = np.log(on_path) - slope * np.log(path)
        for wave in reversed(cells.waves):
            later = precision[cells.steps][wave]
            passed = slope[wave] / (1 + variance[0] * later)
            message = information[cells.steps][wave] - later * intercept[wave]
            information[cells.previous[wave]] += passed * message
            precision[cells.previous[wave]] += passed * slope[wave] * later

        variance[cells.vague_starts] = VAGUE_START_SD**2
        updated_variance = 1 / (1 / variance + precision)
        log_median, log_animals = np.zeros_like(z), np.zeros_like(z)

        def place(index: Any, median: Floats) -> None:
            log_median[index] = np.log(median)
            mean = updated_variance[index] * (np.log(median) / variance[index] + information[index])
            log_animals[index] = mean + np.sqrt(updated_variance[index]) * z[index]

        place(cells.starts, cells.first_count / seen[cells.starts])
        for wave in cells.waves:
            left = survivors(np.exp(log_animals[cells.previous[wave]]), data["shot"][wave])
            place(
                cells.steps.start + wave,
                growth[wave] * before_growth(left, crowding[wave], strength),
            )
        terms = (log_animals - log_median) ** 2 / variance + np.log(variance / updated_variance)
        return np.exp(log_animals), -0.5 * terms.sum()

    def _of_counts(self, values: Values, expected: Floats) -> float:
        count, observed = self.cells.count, self.cells.observed
        if self.observation == "poisson":
            return float(observed @ (count * np.log(expected) - expected))
        if self.observation == "lognormal":
            sd = values["observation_sd"] * np.sqrt(self.data["relative_variance"])
            z = np.log(np.where(count > 0, count, self.data["detection_limit"]) / expected) / sd
        else:
            sd = np.sqrt(values["dispersion"] * self.data["relative_variance"] * expected)
            z = (count - expected) / sd
        return float(observed @ np.where(count > 0, -0.5 * z**2 - np.log(sd), special.log_ndtr(z)))
