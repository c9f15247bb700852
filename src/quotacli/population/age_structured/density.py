"""stan/age_structured.stan again in NumPy, to check the engines with."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.age_structured.guide import POLYNOMIAL_SLOPE, TOTAL_VARIANCE
from quotacli.population.age_structured.life_cycle import matrix_entries, projected
from quotacli.population.cells import Cells
from quotacli.population.drift_waves import DriftWaves
from quotacli.population.prior_table import PriorTable
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.population.surveys.totals import SurveyedTotals
from quotacli.population.taking import survivors
from quotacli.scenario.priors import Prior

PLACED = "recruitment_adult"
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


def hunted(state: Floats, young_shot: Floats, older_shot: Floats) -> Floats:
    """The older females come off subadults and adults in proportion."""
    young, subadults, adults = np.moveaxis(state, -1, 0)
    older = subadults + adults
    left = survivors(older, older_shot) / older
    return np.stack([survivors(young, young_shot), subadults * left, adults * left], axis=-1)


@dataclass(frozen=True)
class AgeStructuredDensity:
    cells: Cells
    table: PriorTable
    likelihood: Likelihood
    totals: SurveyedTotals
    waves: DriftWaves
    age_structure: Prior
    data: dict[str, Any]

    def __call__(self, point: Values) -> tuple[float, Values]:
        values, density = self._parameters(point)
        logit, of_groups = self._logit_groups_per_female(values, point["z_groups"])
        groups_per_female = special.expit(logit)[self.data["cell_area_year"] - 1]
        first, of_first = self._first_females(values, groups_per_female, point["z_start"])
        change, of_waves, of_drift = self.waves.evaluate(
            values, TOTAL_VARIANCE * values["process_sd"] ** 2, point["z_wave"]
        )
        more_growth, of_recruitment = self._place_recruitment(values, first, change, point["raw"])
        guide = self._guide(values, groups_per_female, more_growth)
        state, shocks, of_state = self._states(values, first, guide, change, point)
        density += of_first + of_recruitment
        expected = groups_per_female * state.sum(axis=1)
        of_counts = self.likelihood.log_density(values, expected)
        names = ("young_shock", "subadult_shock", "adult_shock")
        outputs = dict(zip(names, shocks.T, strict=True)) | {
            "logit_groups_per_female": logit,
            "last_state": state[self.cells.last].T.ravel(),
            "value": np.concatenate([values[name] for name in self.table.positions]),
            "initial_age_structure": values["initial_age_structure"],
            "expected_count": expected,
        }
        of_surveys, seen = self.totals.evaluate(outputs["value"], state.sum(1), point["z_factor"])
        density += of_groups + of_state + of_counts + of_waves + of_surveys
        return float(density), outputs | of_drift | seen

    def _parameters(self, point: Values) -> tuple[Values, float]:
        """All but the adults' recruitment."""
        values: Values = {}
        density = 0.0
        for name in (name for name in self.table.positions if name != PLACED):
            ceiling = ceilings(values)[name] if name in WITH_CEILING else np.inf
            values[name], of_prior = self.table.evaluate(name, point["raw"], ceiling)
            density += of_prior
        shares = np.array(self.age_structure.arguments)
        if not self.age_structure.is_fixed:
            weights, shares = shares, special.softmax(np.append(point["raw_age_structure"], 0))
            density += weights @ np.log(shares)  # Dirichlet times Jacobian
        return values | {"initial_age_structure": shares}, density

    def _first_females(
        self, values: Values, detection_rate: Floats, z: Floats
    ) -> tuple[Floats, float]:
        cells, own_precision = self.cells, self._own_precision(values)
        spread = (cells.open_start_sd**-2 + own_precision[cells.open_starts]) ** -0.5
        first = cells.first_count / detection_rate[cells.starts]
        first[cells.open_starts] *= np.exp(spread * z)
        return first, np.sum(np.log(spread) - 0.5 * (spread * z / cells.open_start_sd) ** 2)

    def _own_precision(self, values: Values) -> Floats:
        return np.asarray(self.data["guide_weight"] / self.likelihood.variance(values))

    def _blended(self, name: str, values: Values) -> Floats:
        """The guide's columns, weighted for this process SD."""
        points = self.data["guide_log_sds"]
        distances = (points - np.log(values["process_sd"])) / (points[1] - points[0])
        return np.asarray(self.data[name] @ special.softmax(-1.5 * distances**2))

    def _more_groups(self, values: Values) -> Floats:
        return np.asarray(values["groups_per_female"] / self.data["guide_groups"] - 1)

    def _place_recruitment(
        self, values: Values, first: Floats, change: Floats, raw: Floats
    ) -> tuple[Floats, float]:
        """Adds it to `values`. Returns the log of the growth that follows, over the guide's."""
        data, cells, areas = self.data, self.cells, len(values["groups_per_female"])
        log_certainty, mean, per_groups, per_error = np.split(
            self._blended("guide_of_growth", values), areas * np.arange(1, 4)
        )
        worth = data["guide_class_values"] @ values["initial_age_structure"]
        detection_rate = values["groups_per_female"][cells.area[cells.starts]]
        first_error = np.log(first * detection_rate / cells.first_count * worth)
        likely = mean + per_groups * self._more_groups(values)
        likely += data["area_holds"] @ (per_error * first_error)
        growth = data["guide_growth"] * np.exp(likely - data["guide_step_weight"] @ change)
        certainty = np.exp(log_certainty) / (POLYNOMIAL_SLOPE * growth**3) ** 2

        entries = matrix_entries(values | {PLACED: np.ones(areas)})
        per_subadult, to_birth, young, older = entries.reshape(4, -1)
        wanted = (growth - older) * (growth**2 - young * per_subadult)
        effect = young * older * to_birth
        of_prior = data["guide_recruitment_precision"]
        precision = of_prior + certainty * effect**2
        information = of_prior * data["guide_recruitment"] + certainty * effect * wanted
        raw, of_placing = self.table.around(PLACED, raw, information / precision, precision**-0.5)
        values[PLACED], density = self.table.evaluate(PLACED, raw)
        missed = (effect * values[PLACED] - wanted) / (POLYNOMIAL_SLOPE * growth**3)
        return likely + missed, of_placing + density

    def _logit_groups_per_female(self, values: Values, z: Floats) -> tuple[Floats, float]:
        area = self.data["area_year_area"] - 1
        mean, sd = values["groups_per_female"][area], values["groups_per_female_sd"][area]
        size, logit_sd = mean * (1 - mean) / sd**2 - 1, sd / (mean * (1 - mean))
        logit = special.logit(mean) + logit_sd * z
        first, second = mean * size, (1 - mean) * size
        density = first * special.log_expit(logit) + second * special.log_expit(-logit)
        density += np.log(logit_sd) - special.betaln(first, second)
        return logit, density.sum()

    def _guide(
        self, values: Values, detection_rate: Floats, more_growth: Floats
    ) -> tuple[Floats, Floats]:
        """Each step's likely log total where its shock falls, and the precision of that."""
        data, steps, area = self.data, self.cells.steps, self.cells.area[self.cells.steps]
        log_precision, later, per_growth, per_groups = np.split(
            self._blended("guide_of_steps", values), 4
        )
        later = (
            later + per_growth * more_growth[area] + per_groups * self._more_groups(values)[area]
        )
        later -= np.log(values["groups_per_female"])[area]
        own = (data["guide_count"] - np.log(detection_rate))[steps]
        precisions = self._own_precision(values)[steps], np.exp(log_precision)
        counted = np.exp(np.average([own, later], 0, precisions))
        total = counted + np.maximum(
            self.cells.around_growth(data["young_shot"] + data["older_shot"])[1], 0
        )
        return np.log(total), np.add(*precisions) * (total / counted) ** 2

    def _states(
        self,
        values: Values,
        first: Floats,
        guided: tuple[Floats, Floats],
        change: Floats,
        point: Values,
    ) -> tuple[Floats, Floats, float]:
        cells, (process_sd,), (guide, guide_precision) = self.cells, values["process_sd"], guided
        state = np.zeros((len(cells.year), 3))
        state[cells.starts] = np.outer(first, values["initial_age_structure"])
        entries = matrix_entries(values)[:, 0, cells.area[cells.steps]] * np.exp(change)
        z = np.column_stack([point["z_young_contrast"], point["z_adult_contrast"]])
        contrasts = process_sd * z @ _CONTRASTS
        precision = 1 / (TOTAL_VARIANCE * process_sd**2) + guide_precision
        shift = point["z_total"] / np.sqrt(precision)
        for of_year in cells.steps_by_year:
            shot = self.data["young_shot"][of_year], self.data["older_shot"][of_year]
            left: Floats = state[cells.previous[of_year]]
            left = left if cells.calendar.counts_after_hunt else hunted(left, *shot)
            grown = projected(left, entries[:, of_year]) * np.exp(contrasts[of_year])
            gap = guide[of_year] - np.log(grown.sum(axis=1))
            shift[of_year] += gap * guide_precision[of_year] / precision[of_year]
            grown *= np.exp(shift[of_year])[:, None]
            state[cells.steps][of_year] = (
                hunted(grown, *shot) if cells.calendar.counts_after_hunt else grown
            )
        density = -0.5 * (np.sum(z**2) + np.log(precision).sum())
        density -= np.sum(1.5 * (shift / process_sd) ** 2 + np.log(process_sd))
        return state, contrasts + shift[:, None], density
