"""Weights that the models of a mixture earn by their forecasts: stacked on the CRPS."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.predictions import predicted_counts
from quotacli.diagnostics.refits import Refits
from quotacli.population.assessment import spread_over
from quotacli.population.model import FEWEST_COUNTS, Population
from quotacli.scenario.alternatives import stated_weights

# Equal weights count for as much as this many years of forecasts.
EQUAL_YEARS = 5
# By default, scoring starts once there are this many counts to fit to.
COUNTS_BEFORE_SCORING = 8
_DRAWS = 4000
COLUMNS = ["year", "model", "weight", "crps"]


def mean_distance(first: Floats, second: Floats) -> float:
    """E|X - Y| over all pairs of draws."""
    ordered = np.sort(second)
    below = np.searchsorted(ordered, first)
    sums = np.append(0, np.cumsum(ordered))
    return float(
        np.mean(first * (2 * below - len(second)) + sums[-1] - 2 * sums[below]) / len(second)
    )


def score_matrix(draws: Sequence[Floats], observed: float) -> Floats:
    """The matrix S for which the CRPS of a mixture with weights w is w'Sw."""
    errors = np.array([np.abs(each - observed).mean() for each in draws])
    apart = np.array([[mean_distance(first, second) for second in draws] for first in draws])
    return np.asarray((errors[:, None] + errors - apart) / 2)


def stacked(scores: Floats) -> Floats:
    """The weights with the least w'Sw. There are few models, so every subset is tried."""
    size = len(scores)
    # Without the ridge, models that forecast alike would not share their weight.
    scores = scores / (np.trace(scores) or 1) + 1e-9 * np.eye(size)
    candidates: list[Floats] = []
    for subset in (list(s) for n in range(size) for s in combinations(range(size), n + 1)):
        weights = np.zeros(size)
        weights[subset] = np.linalg.solve(scores[np.ix_(subset, subset)], np.ones(len(subset)))
        if (weights >= 0).all():
            candidates.append(weights / weights.sum())
    return min(candidates, key=lambda weights: float(weights @ scores @ weights))


@dataclass(frozen=True)
class Weights:
    names: list[str]
    prior: list[float]
    # By the year forecast, summed over the regions. Empty unless weights are earned.
    scores: dict[int, Floats]

    def after(self, year: int) -> list[float]:
        """The weights that the forecasts up to this year have earned."""
        scored = [matrix for each, matrix in self.scores.items() if each <= year]
        if not scored:
            return self.prior
        trust = len(scored) / (len(scored) + EQUAL_YEARS)
        return list(trust * stacked(np.sum(scored, axis=0)) + (1 - trust) * np.array(self.prior))

    def table(self, last_year: int) -> pd.DataFrame:
        """Each year's score of each model, and its weight once that year was counted."""
        rows = []
        for year in sorted({*self.scores, last_year}):
            own = np.diag(self.scores[year]) if year in self.scores else [np.nan] * len(self.names)
            rows += [(year, *each) for each in zip(self.names, self.after(year), own, strict=True)]
        return pd.DataFrame(rows, columns=COLUMNS)


def _first_scored(population: Population) -> int:
    series, stated = population.series, population.scenario.file.weights_from
    made = series.counts.most_so_far
    if stated is None:
        return int(series.years[0]) + 1 + int((made < COUNTS_BEFORE_SCORING).sum())
    if stated < (earliest := int(series.years[0]) + 1 + int((made < FEWEST_COUNTS).sum())):
        message = f"leaves fewer than {FEWEST_COUNTS} counts to fit to. Write {earliest} or later."
        raise InputError(population.scenario.document.problem(("weights_from",), message))
    return stated


def weights_of(
    populations: Sequence[Population], last_year: int, refits: Refits, feedback: Feedback = SILENT
) -> Weights:
    """Earned ones need a fit of each model up to each earlier year. Those are stored, so a new
    year adds only the fits that its advice needs anyway.
    """
    main = populations[0]
    names = [each.scenario.member for each in populations]
    weights = Weights(names, stated_weights(main.scenario), {})
    if main.scenario.file.weights != "earned" or len(populations) == 1:
        return weights
    years = range(_first_scored(main), last_year + 1)
    pasts = {year: [each.until(year - 1) for each in populations] for year in years}
    refits.prepare([past for each in pasts.values() for past in each], feedback)
    for year, of_year in pasts.items():
        fits = [refits.fit(past) for past in of_year]
        if any(fit.has_failed for fit in fits):
            feedback.warn(f"A fit up to {year - 1} did not converge, so {year} earns no weight.")
            continue
        draws = [
            spread_over(predicted_counts(whole, past, fit, 1, refits.options.seed)[0], _DRAWS)
            for whole, past, fit in zip(populations, of_year, fits, strict=True)
        ]
        counts = main.series.counts.values[year - main.series.years[0]]
        observed = [counts[main.scenario.regions.index(r)] for r in of_year[0].scenario.regions]
        if matrices := [
            score_matrix([each[:, column] for each in draws], count)
            for column, count in enumerate(observed)
            if not np.isnan(count)
        ]:
            weights.scores[year] = np.sum(matrices, axis=0)
    return weights
