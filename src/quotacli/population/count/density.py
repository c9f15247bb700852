"""stan/count.stan again in NumPy, to check the engines with."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import VAGUE_START_SD, Cells
from quotacli.population.count.dynamics import before_growth, dispersed
from quotacli.population.dynamics import survivors
from quotacli.population.prior_table import PriorTable


@dataclass(frozen=True)
class _Setting:
    """What the parameters other than growth make of each cell."""

    values: Values
    seen: Floats
    variance: Floats
    crowding: Floats  # by step
    year_effect: Floats  # by step


@dataclass(frozen=True)
class _Guide:
    """Normal approximations: of each log population, and of each region's log growth."""

    precision: Floats
    information: Floats
    coupling: Floats
    growth_precision: Floats
    growth_information: Floats


@dataclass(frozen=True)
class Density:
    cells: Cells
    table: PriorTable
    observation: str
    data: dict[str, Any]

    def __call__(self, point: Values) -> tuple[float, Values]:
        others = [name for name in self.table.positions if name != "growth_rate"]
        evaluated = {name: self.table.evaluate(name, point["raw"]) for name in others}
        values = {name: value for name, (value, _) in evaluated.items()}
        density = sum(of_prior for _, of_prior in evaluated.values())
        setting = self._setting(values, point["z_year"])
        guide = self._backward_pass(setting)
        by_area, regional, of_growth = self._growth(values, guide, point)
        animals, of_states = self._states(setting, guide, regional, point["z_state"])
        expected = animals * setting.seen
        outputs = {
            "value": np.concatenate([*values.values(), by_area]),
            "regional_growth_rate": regional,
            "animals": animals,
            "expected_count": expected,
        }
        of_years = -0.5 * np.sum(point["z_year"] ** 2)
        return float(
            density + of_years + of_growth + of_states + self._of_counts(values, expected)
        ), outputs

    def _setting(self, values: Values, z_year: Floats) -> _Setting:
        cells = self.cells
        per_animal = values["count_per_animal"][cells.area]
        variance = np.repeat(values["process_sd"] ** 2, len(cells.year))
        variance[cells.vague_starts] = VAGUE_START_SD**2
        years = cells.year[cells.steps]
        return _Setting(
            values,
            per_animal * values["method_effect"] ** self.data["new_method"],
            variance,
            (per_animal / self.data["usual_count"][cells.region])[cells.steps],
            values["year_sd"] * z_year[years - 1] if z_year.size else np.zeros(len(years)),
        )

    def _backward_pass(self, setting: _Setting) -> _Guide:
        cells, data, values = self.cells, self.data, setting.values
        strength = values["density_dependence"]
        precision = data["guide_weight"] / (values["observation_sd"] ** 2 * values["dispersion"])
        information = precision * (data["guide_count"] - np.log(setting.seen))
        coupling = np.zeros_like(precision)
        path = np.exp(data["guide_path"]) / setting.seen[cells.previous]
        slope = data["guide_slope"] * (1 - strength) * (1 - values["dispersal"])
        settled = np.concatenate(
            [
                dispersed(path[wave], 1 / setting.crowding[wave], values["dispersal"])
                for wave in cells.waves
            ]
        )
        on_path = before_growth(settled * data["guide_kept"], setting.crowding, strength)
        intercept = setting.year_effect + np.log(on_path) - slope * np.log(path)
        of_growth = np.zeros((2, len(cells.area_of_region)))

        def before_the_shock(index: Any) -> tuple[Floats, Floats, Floats]:
            """Integrates the shock out, which leaves terms in the growth rate alone."""
            keep = 1 / (1 + setting.variance[index] * precision[index])
            lost = setting.variance[index] * keep * coupling[index]
            of_growth[:, cells.region[index]] -= lost * np.array(
                [coupling[index], information[index]]
            )
            return keep * precision[index], keep * information[index], keep * coupling[index]

        for wave in reversed(cells.waves):
            index, before = cells.steps.start + wave, cells.previous[wave]
            later, said, coupled = before_the_shock(index)
            said = said - later * intercept[wave]
            of_growth[:, cells.region[index]] += [
                later + 2 * coupled,
                said - coupled * intercept[wave],
            ]
            information[before] += slope[wave] * said
            precision[before] += slope[wave] ** 2 * later
            coupling[before] = slope[wave] * (later + coupled)
        coupled = before_the_shock(cells.starts)[2]
        of_growth[1] -= coupled * np.log(cells.first_count / setting.seen[cells.starts])
        return _Guide(precision, information, coupling, *of_growth)

    def _growth(self, values: Values, guide: _Guide, point: Values) -> tuple[Floats, Floats, float]:
        area, between = self.cells.area_of_region, values["growth_rate_sd"] ** 2
        keep = 1 / (1 + between * guide.growth_precision)
        of_prior = self.data["guide_growth_precision"]
        precision = of_prior + np.bincount(area, keep * guide.growth_precision)
        information = of_prior * self.data["guide_growth"] + np.bincount(
            area, keep * guide.growth_information
        )
        likely = np.exp(information / precision)
        raw, density = self.table.around(
            "growth_rate", point["raw"], likely, likely / np.sqrt(precision)
        )
        by_area, of_prior = self.table.evaluate("growth_rate", raw)
        if not point["z_region"].size:
            return by_area, by_area[area], density + of_prior
        pull = guide.growth_information - guide.growth_precision * np.log(by_area[area])
        departure = between * keep * pull + np.sqrt(between * keep) * point["z_region"]
        of_regions = np.sum(np.log(keep) - departure**2 / between) / 2
        return by_area, by_area[area] * np.exp(departure), density + of_prior + of_regions

    def _states(
        self, setting: _Setting, guide: _Guide, regional: Floats, z: Floats
    ) -> tuple[Floats, float]:
        cells, variance = self.cells, setting.variance
        information = guide.information - guide.coupling * np.log(regional[cells.region])
        growth = regional[cells.region[cells.steps]] * np.exp(setting.year_effect)
        updated_variance = 1 / (1 / variance + guide.precision)
        log_median, log_animals = np.zeros_like(z), np.zeros_like(z)

        def place(index: Any, median: Floats) -> None:
            log_median[index] = np.log(median)
            mean = updated_variance[index] * (np.log(median) / variance[index] + information[index])
            log_animals[index] = mean + np.sqrt(updated_variance[index]) * z[index]

        place(cells.starts, cells.first_count / setting.seen[cells.starts])
        for wave in cells.waves:
            counted = np.exp(log_animals[cells.previous[wave]])
            hunted = dispersed(counted, 1 / setting.crowding[wave], setting.values["dispersal"])
            left = survivors(hunted, self.data["shot"][wave])
            left = before_growth(left, setting.crowding[wave], setting.values["density_dependence"])
            place(cells.steps.start + wave, growth[wave] * left)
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
