"""The further surveys as Stan observes them: stan/blocks/surveys.stan, and its twin."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from quotacli.common.arrays import Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.prior_table import PriorTable
from quotacli.population.surveys.survey import SurveyData
from quotacli.population.variables import expected_name, factor_name, group_dimension
from quotacli.scenario.survey_priors import error_name, share_name
from quotacli.store.fit import Variable

MEASURED, NIL, TALLIED, PART = "measured", "nil", "tallied", "part"
_TYPES = {
    **dict.fromkeys(("survey", "cell", "group", "row_sd", "row_share"), int),
    **dict.fromkeys(("seen", "exposure", "variance"), float),
    "law": str,
    "has_factor": bool,
}
# No survey in the field sees all classes equally well, and that error does not average out over
# the years. On the log scale, a group's visibility strays from the others' by about this.
VISIBILITY_SD = 0.1
# For the guides, which need the logarithm of a figure that may be zero.
_NEARLY_NONE = 0.1


def beyond_sampling(error_sd: Floats) -> Floats:
    return error_sd**2 + 1e-5


@dataclass(frozen=True)
class Figures:
    """Every figure of every survey, in the order of survey, region, year and group.

    Arrays are by figure, after any leading axes. An estimate is in units of its detection limit.
    """

    cells: Cells
    table: PriorTable

    @property
    def surveys(self) -> tuple[SurveyData, ...]:
        return () if self.cells.prior_only else self.cells.series.surveys

    def _of_survey(self, number: int, survey: SurveyData) -> pd.DataFrame:
        region, year, group = np.nonzero(~np.isnan(survey.values.swapaxes(0, 1)))
        at, rows = (year, region, group), self.table.positions
        is_estimate = survey.tells_size and not survey.is_tally
        unit, law = survey.detection_limit, np.where(survey.values[at] > 0, MEASURED, NIL)
        if not is_estimate:
            unit, law = 1, np.full(len(year), TALLIED if survey.is_tally else PART)
        return pd.DataFrame(
            {
                "survey": number,
                "cell": self.cells.position[year, region],
                "group": group,
                "row_sd": rows[error_name(survey.name)][0],
                "row_share": rows.get(share_name(survey.name), [len(self.table.rows)])[0],
                "seen": survey.values[at] / unit,
                "exposure": survey.effort[at] / unit,
                "variance": survey.sampling_variance[at] * is_estimate,
                "law": law,
                "has_factor": survey.kind != "abundance" and survey.timing not in ("met", "bag"),
            }
        )

    @cached_property
    def columns(self) -> dict[str, Any]:
        parts = [self._of_survey(*each) for each in enumerate(self.surveys)]
        frame = pd.concat(parts) if parts else pd.DataFrame(columns=list(_TYPES))
        return {name: frame[name].to_numpy(kind) for name, kind in _TYPES.items()}

    def __len__(self) -> int:
        return len(self.columns["seen"])

    @cached_property
    def _under(self) -> dict[str, Integers]:
        laws = self.columns["law"]
        return {law: np.flatnonzero(laws == law) for law in (MEASURED, NIL, TALLIED, PART)}

    @cached_property
    def _sample(self) -> Integers:
        """The sample that each part belongs to."""
        keys = np.column_stack([self.columns["survey"], self.columns["cell"]])[self._under[PART]]
        return np.asarray(np.diff(keys, axis=0, prepend=-1).any(axis=1).cumsum() - 1)

    def _by_sample(self, of_parts: Floats) -> Floats:
        """The sum over each part's sample."""
        if not self._sample.size:
            return of_parts
        starts = np.flatnonzero(np.diff(self._sample, prepend=-1))
        return np.asarray(np.add.reduceat(of_parts, starts, axis=-1)[..., self._sample])

    @cached_property
    def factors(self) -> list[tuple[int, int, int]]:
        """The survey, group and region of each factor: an index's, or a group's visibility."""
        return sorted({self._places[at] for at in np.flatnonzero(self.columns["has_factor"])})

    @cached_property
    def factor_precision(self) -> Floats:
        """Of each log factor's prior. An index's is flat."""
        is_group = [not self.surveys[survey].tells_size for survey, _, _ in self.factors]
        return np.where(is_group, VISIBILITY_SD**-2, 0.0)

    @cached_property
    def _places(self) -> list[tuple[int, int, int]]:
        columns = self.columns
        keys = columns["survey"], columns["group"], self.cells.region[columns["cell"]]
        return list(zip(*(each.tolist() for each in keys), strict=True))

    @cached_property
    def factor(self) -> Integers:
        """Each figure's factor, or one past the last."""
        numbers = {place: number for number, place in enumerate(self.factors)}
        return np.array([numbers.get(place, len(numbers)) for place in self._places], int)

    def expected(self, in_view: Floats, value: Floats, log_factor: Floats) -> Floats:
        """`value` is that of the prior table."""
        share = np.insert(value, value.shape[-1], 1, axis=-1)[..., self.columns["row_share"]]
        factor = np.exp(np.insert(log_factor, len(self.factors), 0, axis=-1))[..., self.factor]
        return np.asarray(in_view * self.columns["exposure"] * share * factor)

    def log_density(self, value: Floats, expected: Floats) -> float:
        seen, error_sd = self.columns["seen"], value[self.columns["row_sd"]]
        sd = np.sqrt(self.columns["variance"] + error_sd**2)
        z = np.log(np.where(seen > 0, seen, 1) / expected) / sd
        shape, part = 1 / beyond_sampling(error_sd), self._under[PART]
        tallies = special.gammaln(seen + shape) - special.gammaln(shape)
        tallies -= shape * np.log1p(expected / shape) + seen * np.log1p(shape / expected)
        groups = self._by_sample(np.ones(len(part)))
        firmness = groups * shape[part]
        weight = firmness * expected[part] / self._by_sample(expected[part])
        whole = special.gammaln(self._by_sample(seen[part]) + firmness) - special.gammaln(firmness)
        return float(
            np.sum((-0.5 * z**2 - np.log(sd))[self._under[MEASURED]])
            + np.sum(special.log_ndtr(z[self._under[NIL]]))
            + np.sum(tallies[self._under[TALLIED]])
            + np.sum(
                special.gammaln(seen[part] + weight) - special.gammaln(weight) - whole / groups
            )
        )

    def stan_data(self) -> dict[str, Any]:
        columns, under = self.columns, self._under
        return {f"n_{law}": len(under[law]) for law in (MEASURED, NIL, TALLIED)} | {
            **{law: positions + 1 for law, positions in under.items()},
            "n_seen": len(self),
            "seen": columns["seen"],
            "exposure": columns["exposure"],
            "sampling_variance": columns["variance"],
            "row_seen_sd": columns["row_sd"] + 1,
            "row_share_seen": columns["row_share"] + 1,
            "n_factors": len(self.factors),
            "factor_precision": self.factor_precision,
            "seen_factor": self.factor + 1,
            "n_parts": len(under[PART]),
            "n_samples": len(set(self._sample)),
            "part_sample": self._sample + 1,
            "sample_end": np.bincount(self._sample).cumsum(),
            "sample_size": np.bincount(self._sample, columns["seen"][under[PART]]) * 1.0,
            "sample_groups": np.bincount(self._sample) * 1.0,
        }

    def label(self, draws: Values) -> dict[str, Variable]:
        """What each figure was expected to be, and each index's factor."""
        posterior, columns, cells = {}, self.columns, self.cells
        expected = self._as_seen(draws["expected_seen"]) if len(self) else np.empty(0)
        for number, survey in enumerate(self.surveys):
            if not (own := np.flatnonzero(columns["survey"] == number)).size:
                continue
            cell, sampled = columns["cell"][own], expected.shape[:-1]
            grid = np.full((*sampled, *survey.values.shape), np.nan, np.float32)
            at = cells.year[cell], cells.region[cell], columns["group"][own]
            grid[..., *at] = expected[..., own] * survey.effort[at] / columns["exposure"][own]
            dimensions = ("year", "region", group_dimension(survey.name))
            posterior[expected_name(survey.name)] = Variable(dimensions, grid, is_checked=False)
            if survey.kind == "index":
                factor = np.full((*sampled, len(cells.area_of_region)), np.nan)
                factor[..., at[1]] = np.exp(draws["log_factor"][..., self.factor[own]])
                posterior[factor_name(survey.name)] = Variable(("region",), factor)
        return posterior

    def _as_seen(self, expected: Floats) -> Floats:
        """With the parts of each sample scaled to its size."""
        part, scaled = self._under[PART], expected.copy()
        size = self._by_sample(self.columns["seen"][part])
        scaled[..., part] *= size / self._by_sample(expected[..., part])
        return scaled

    # For the guides: each figure as a normal observation of the log of what is expected.

    @cached_property
    def log_seen(self) -> Floats:
        return np.asarray(np.log(np.maximum(self.columns["seen"], _NEARLY_NONE)))

    def log_misses(self, expected: Floats) -> Floats:
        return np.asarray(np.log(self._as_seen(expected)) - self.log_seen)

    def precision(self, value: Floats) -> Floats:
        columns, part, seen = self.columns, self._under[PART], np.exp(self.log_seen)
        beyond = beyond_sampling(value[..., columns["row_sd"]])
        variance = beyond + np.where(columns["law"] == MEASURED, columns["variance"], 1 / seen)
        firmness = self._by_sample(np.ones(len(part))) / beyond[..., part]
        spread = (self._by_sample(seen[part]) + firmness) / (1 + firmness)
        variance[..., part] = spread / seen[part]
        return np.asarray(1 / variance)

    @cached_property
    def freedom(self) -> Floats:
        """The degrees of freedom of each figure. A sample's size takes one from its parts."""
        freedom, part = np.ones(len(self)), self._under[PART]
        freedom[part] -= 1 / self._by_sample(np.ones(len(part)))
        return freedom
