"""Estimates and indices in a model without the user's classes: blocks/surveys_of_totals.stan."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.surveys.figures import Figures
from quotacli.population.taking import survivors
from quotacli.scenario.calendar import Calendar


@dataclass(frozen=True)
class SurveyedTotals:
    """Such a model knows its animals at the count. A survey at another time is a hunt away."""

    figures: Figures
    # What the model takes off: (year, region).
    removed: Floats

    @cached_property
    def data(self) -> dict[str, Any]:
        figures, cells = self.figures, self.figures.cells
        cell, calendar = figures.columns["cell"], cells.calendar
        timing = np.array([each.timing for each in figures.surveys], str)[figures.columns["survey"]]
        is_earlier = (timing == "before-births") & (calendar is not Calendar.BEFORE_BIRTHS)
        year, region = cells.year[cell] - is_earlier, cells.region[cell]
        hunts_later = (is_earlier | (timing == "after-hunt")) * 1 - calendar.counts_after_hunt
        indexed = np.flatnonzero(figures.columns["has_factor"])
        precision = figures.precision(figures.table.starts)
        of_factor = np.bincount(figures.factor, precision)
        return figures.stan_data() | {
            "seen_cell": cells.position[year, region] + 1,
            "seen_after_shot": hunts_later * self.removed[year, region],
            "n_indexed": len(indexed),
            "indexed": indexed + 1,
            "factor_end": np.bincount(figures.factor[indexed]).cumsum(),
            "guide_seen": figures.log_seen - np.log(figures.columns["exposure"]),
            "guide_seen_weight": precision / of_factor[figures.factor],
            "guide_factor_sd": of_factor[: len(figures.factors)] ** -0.5,
        }

    @property
    def centre(self) -> Values:
        return {"z_factor": np.zeros(len(self.figures.factors))}

    def with_counts(self, log_count: Floats, precision: Floats) -> tuple[Floats, Floats]:
        """For a guide, by cell: the log counts pooled with the surveys, and what those add."""
        figures, cells = self.figures, self.figures.cells
        if not len(figures):
            return log_count, np.zeros_like(precision)
        cell, own = figures.columns["cell"], figures.precision(figures.table.starts)
        levels = np.array([cells.of(cells.surveys_as_counts[s.name]) for s in figures.surveys])
        gaps = levels[figures.columns["survey"], cell] - log_count[cell]
        added, pull = (np.bincount(cell, each, len(precision)) for each in (own, own * gaps))
        return log_count + pull / np.maximum(precision + added, 1e-9), added * 1.0

    def evaluate(self, value: Floats, animals: Floats, z: Floats) -> tuple[float, Values]:
        """The twin: the log density, and Stan's outputs."""
        data, figures = self.data, self.figures
        if not len(figures):
            return 0.0, {}
        in_view = survivors(animals[data["seen_cell"] - 1], data["seen_after_shot"])
        gaps = data["guide_seen_weight"] * (data["guide_seen"] - np.log(in_view))
        log_factor = np.bincount(figures.factor, gaps)[: len(z)] + data["guide_factor_sd"] * z
        expected = figures.expected(in_view, value, log_factor)
        return figures.log_density(value, expected), {"expected_seen": expected}
