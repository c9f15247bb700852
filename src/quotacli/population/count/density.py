"""stan/count.stan again in NumPy, to check the engines with."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.count.life_cycle import before_growth, dispersed
from quotacli.population.drift_waves import DriftWaves
from quotacli.population.prior_table import PriorTable
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.population.surveys.totals import SurveyedTotals
from quotacli.population.taking import survivors


@dataclass(frozen=True)
class _Setting:
    """What the parameters other than growth make of each cell."""

    values: Values
    detection_rate: Floats
    variance: Floats
    # By step.
    room: Floats
    crowding: Floats
    strength: Floats
    year_effect: Floats


@dataclass(frozen=True)
class _Guide:
    """Normal approximations: of each log population, and of each region's log growth."""

    precision: Floats
    information: Floats
    coupling: Floats
    growth_precision: Floats
    growth_information: Floats


def _share_left(animals: Floats, shot: Floats) -> Floats:
    """The twin of `share_left` in stan/functions/guide.stan."""
    return np.asarray(0.25 + np.logaddexp(0, 20 * (0.75 - shot / animals)) / 20)


@dataclass(frozen=True)
class CountDensity:
    cells: Cells
    table: PriorTable
    likelihood: Likelihood
    totals: SurveyedTotals
    waves: DriftWaves
    data: dict[str, Any]

    def __call__(self, point: Values) -> tuple[float, Values]:
        area, has_capacity = self.cells.area_of_region, self.data["has_capacity"]
        evaluated = {name: self.table.evaluate(name, point["raw"]) for name in self.table.positions}
        values = {name: value for name, (value, _) in evaluated.items()}
        drift = self._drift(values, point["z_drift"])
        level, strength = self.data["usual_count"], values["density_dependence"].repeat(len(area))
        if has_capacity:
            effect, density = self._regional_capacity(values, drift, point["z_region"])
            level = values["capacity"][area] * np.exp(effect)
            strength = 1 - 1 / values["growth_rate"][area]
        setting = self._setting(values, point["z_year"], level, drift, strength)
        counting = (1 + self.data["guide_total_precision"]) / (1 + self._precision(values).sum())
        change, of_waves, of_drift = self.waves.evaluate(
            values, values["process_sd"] ** 2, point["z_wave"], counting
        )
        setting = replace(setting, year_effect=setting.year_effect + change)
        guide = self._backward_pass(setting)
        regional: Floats = np.ones(len(area))
        if not has_capacity:
            values["growth_rate"], regional, density = self._growth(values, guide, point)
            effect = np.log(regional / values["growth_rate"][area])
            del evaluated["growth_rate"]
            if size := self.waves.data["level_size"]:
                levels = self.waves.data["drift_of_last"] - 1
                density += 0.5 * np.sum(point["z_wave"][levels] ** 2)  # `_growth` has their prior
                of_drift["wave"][levels] = effect / size
                of_drift["last_growth_change"] += effect
                effect = np.zeros(len(area))
        animals, shock, of_states = self._states(setting, guide, regional, point["z_state"])
        expected = animals * setting.detection_rate
        outputs = {
            "value": np.concatenate(list(values.values())),
            "regional_effect": effect,
            "last_drift": drift[self.cells.last],
            "shock": shock,
            "expected_count": expected,
            "last_state": animals[self.cells.last],
        }
        of_surveys, seen = self.totals.evaluate(outputs["value"], animals, point["z_factor"])
        density += of_waves + of_surveys
        density += sum(of_prior for _, of_prior in evaluated.values()) + of_states
        density -= 0.5 * float(np.sum(point["z_year"] ** 2) + np.sum(point["z_drift"] ** 2))
        return density + self.likelihood.log_density(values, expected), outputs | of_drift | seen

    def _drift(self, values: Values, z: Floats) -> Floats:
        cells = self.cells
        drift = values["capacity_drift"] * z if z.size else np.zeros(len(cells.year))
        for of_year in cells.steps_by_year:
            drift[cells.steps][of_year] += (
                values["capacity_persistence"] * drift[cells.previous[of_year]]
            )
        return drift

    def _regional_capacity(self, values: Values, drift: Floats, z: Floats) -> tuple[Floats, float]:
        cells, (sd,) = self.cells, values["capacity_sd"]
        if not z.size:
            return np.zeros(len(cells.area_of_region)), 0.0
        gap = self.data["guide_capacity"] - np.log(values["capacity"][cells.area_of_region])
        gap -= np.bincount(cells.region, drift) / np.bincount(cells.region)
        keep = 1 / (1 + sd**2 * self.data["guide_capacity_precision"])
        effect = (1 - keep) * gap + sd * np.sqrt(keep) * z
        return effect, float(np.sum(np.log(keep) - (effect / sd) ** 2) / 2)

    def _setting(
        self, values: Values, z_year: Floats, level: Floats, drift: Floats, strength: Floats
    ) -> _Setting:
        """`level` and `strength` are by region, and `drift` by cell."""
        cells = self.cells
        per_animal = values["count_per_animal"][cells.area]
        variance = np.repeat(values["process_sd"] ** 2, len(cells.year))
        variance[cells.open_starts] = cells.open_start_sd**2
        years, room = cells.year[cells.steps], level[cells.region] / per_animal
        return _Setting(
            values,
            per_animal * values["method_effect"] ** self.data["new_method"],
            variance,
            room[cells.steps],
            1 / (room * np.exp(drift))[cells.steps],
            strength[cells.region[cells.steps]],
            values["year_sd"] * z_year[years - 1] if z_year.size else np.zeros(len(years)),
        )

    def _precision(self, values: Values) -> Floats:
        of_counts = self.data["guide_weight"] / self.likelihood.variance(values)
        return np.asarray(of_counts + self.data["guide_fixed"])

    def _backward_pass(self, setting: _Setting) -> _Guide:
        cells, data, values = self.cells, self.data, setting.values
        counted = np.exp(data["guide_path"]) / setting.detection_rate
        shocked = counted.copy()
        shocked[cells.steps] += np.maximum(cells.around_growth(data["shot"])[1], 0)
        ratio = shocked / counted
        precision = self._precision(values) * ratio**2
        information = precision * (
            np.log(shocked) + (data["guide_count"] - data["guide_path"]) / ratio
        )
        coupling = np.zeros_like(precision)
        path = counted[cells.previous]
        share_left = 1 if cells.calendar.counts_after_hunt else _share_left(path, data["shot"])
        left = share_left * path
        if data["has_dispersal"]:
            moved = [
                dispersed(path[of_year], setting.room[of_year], values["dispersal"])
                for of_year in cells.steps_by_year
            ]
            left = share_left * np.concatenate(moved)
        on_path = before_growth(left, setting.crowding, setting.strength)
        slope = ratio[cells.previous] / share_left * (1 - values["dispersal"])
        slope *= (1 - setting.strength) * on_path / left
        intercept = setting.year_effect + np.log(on_path)
        intercept -= slope * np.log(path * ratio[cells.previous])
        of_growth = np.zeros((2, len(cells.area_of_region)))

        def before_the_shock(index: Any) -> tuple[Floats, Floats, Floats]:
            """Integrates the shock out, which leaves terms in the growth rate alone."""
            keep = 1 / (1 + setting.variance[index] * precision[index])
            lost = setting.variance[index] * keep * coupling[index]
            of_growth[:, cells.region[index]] -= lost * np.array(
                [coupling[index], information[index]]
            )
            return keep * precision[index], keep * information[index], keep * coupling[index]

        for of_year in reversed(cells.steps_by_year):
            index, before = cells.steps.start + of_year, cells.previous[of_year]
            later_precision, later_information, coupled = before_the_shock(index)
            later_information = later_information - later_precision * intercept[of_year]
            of_growth[:, cells.region[index]] += [
                later_precision + 2 * coupled,
                later_information - coupled * intercept[of_year],
            ]
            information[before] += slope[of_year] * later_information
            precision[before] += slope[of_year] ** 2 * later_precision
            coupling[before] = slope[of_year] * (later_precision + coupled)
        coupled = before_the_shock(cells.starts)[2]
        of_growth[1] -= coupled * np.log(cells.first_count / setting.detection_rate[cells.starts])
        return _Guide(precision, information, coupling, *of_growth)

    def _growth(self, values: Values, guide: _Guide, point: Values) -> tuple[Floats, Floats, float]:
        area, waves = self.cells.area_of_region, self.waves.data
        between, z = values["growth_rate_sd"] ** 2, point["z_region"]
        if waves["level_size"]:
            between = (waves["level_size"] * values["growth_drift"]) ** 2
            z = point["z_wave"][waves["drift_of_last"] - 1]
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
        if not z.size:
            return by_area, by_area[area], density + of_prior
        pull = guide.growth_information - guide.growth_precision * np.log(by_area[area])
        departure = between * keep * pull + np.sqrt(between * keep) * z
        of_regions = np.sum(np.log(keep) - departure**2 / between) / 2
        return by_area, by_area[area] * np.exp(departure), density + of_prior + of_regions

    def _states(
        self, setting: _Setting, guide: _Guide, regional: Floats, z: Floats
    ) -> tuple[Floats, Floats, float]:
        cells, variance = self.cells, setting.variance
        information = guide.information - guide.coupling * np.log(regional[cells.region])
        growth = regional[cells.region[cells.steps]] * np.exp(setting.year_effect)
        updated_variance = 1 / (1 / variance + guide.precision)
        shock, animals = np.zeros_like(z), np.zeros_like(z)

        def shocked(index: Any, median: Floats) -> Floats:
            gap = information[index] - guide.precision[index] * np.log(median)
            shock[index] = updated_variance[index] * gap
            shock[index] += np.sqrt(updated_variance[index]) * z[index]
            return np.asarray(median * np.exp(shock[index]))

        animals[cells.starts] = shocked(
            cells.starts, cells.first_count / setting.detection_rate[cells.starts]
        )
        for of_year in cells.steps_by_year:
            index, shot = cells.steps.start + of_year, self.data["shot"][of_year]
            left = animals[cells.previous[of_year]]
            if self.data["has_dispersal"]:
                left = dispersed(left, setting.room[of_year], setting.values["dispersal"])
            left = left if cells.calendar.counts_after_hunt else survivors(left, shot)
            left = before_growth(left, setting.crowding[of_year], setting.strength[of_year])
            grown = shocked(index, growth[of_year] * left)
            animals[index] = survivors(grown, shot) if cells.calendar.counts_after_hunt else grown
        terms = shock**2 / variance + np.log(variance / updated_variance)
        return animals, shock, -0.5 * terms.sum()
