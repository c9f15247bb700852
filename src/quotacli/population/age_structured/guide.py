"""The guide of stan/age_structured.stan. A poor one costs only time.

It treats a region as one class of animals, whose log count steps along a line. What the later
counts say of a year depends on the process SD, so it is worked out for several, and Stan blends
those. docs/models.md says why.
"""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.distributions import quantile
from quotacli.population.prior_table import PriorTable
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.population.surveys.totals import SurveyedTotals

# The process SDs for which the guide is worked out. Their logarithms are evenly spaced.
PROCESS_SDS = 0.005 * 2.2 ** np.arange(8)
# The path that steps are made linear around supposes a total that strays by about 17% a year.
YEARLY_VARIANCE = 0.028
# Keeps the guide's mean defined in a year of which no count speaks.
LEAST_PRECISION = 1e-9
# The variance of the log total, in units of the process variance.
TOTAL_VARIANCE = 0.4
# For usual rates, the slope of the matrix's characteristic polynomial is this times growth squared.
POLYNOMIAL_SLOPE = 1.3
# Bounds on the growth that is made linear around, which a few wild counts would pass.
_GROWTH = (0.5, 2.0)
# For usual rates, what a kitten, a subadult and an adult add to later totals, against the mean.
REPRODUCTIVE_VALUES = np.array([0.77, 0.98, 1.1])
# What the backward pass has information on: the log count, the log of growth over that of the
# path, the share by which groups per female passes its start, and a constant.
COUNT, GROWTH, GROUPS, CONSTANT = range(4)


@dataclass(frozen=True)
class _Lines:
    """The model around a path of log counts."""

    # By cell: its count as a normal observation of the log, whose precision is weight / variance.
    own: Floats
    weight: Floats
    # By step: the next log count from the four quantities above, and how a shock is magnified.
    coefficients: Floats
    shock_ratio: Floats
    # By area.
    growth: Floats


def guide_of(likelihood: Likelihood, table: PriorTable, totals: SurveyedTotals) -> Values:
    cells, start = likelihood.cells, table.start_values
    variance = likelihood.variance(start)
    lines = _smoothed_lines(likelihood, totals, start["groups_per_female"], variance)
    # A later count also carries that year's chance in groups per female.
    yearly = (start["groups_per_female_sd"] / start["groups_per_female"])[cells.area] ** 2
    precision = lines.weight / (variance + lines.weight * yearly)
    passes = [_later(cells, lines, precision, TOTAL_VARIANCE * sd**2) for sd in PROCESS_SDS]
    priors = [table.rows[row].prior for row in table.positions["recruitment_adult"]]
    low, median, high = np.array([quantile(each, np.array([0.25, 0.5, 0.75])) for each in priors]).T
    return {
        "guide_count": lines.own,
        "guide_weight": lines.weight,
        "guide_log_sds": np.log(PROCESS_SDS),
        "guide_of_steps": np.column_stack([_of_steps(each[cells.steps]) for each in passes]),
        "guide_of_growth": np.column_stack([_of_growth(cells, lines, each) for each in passes]),
        "guide_growth": lines.growth,
        "guide_step_weight": _step_weights(cells, precision + LEAST_PRECISION),
        "guide_groups": start["groups_per_female"],
        "guide_class_values": REPRODUCTIVE_VALUES,
        "area_holds": np.eye(len(priors))[:, cells.area[cells.starts]],
        "guide_recruitment": median,
        "guide_recruitment_precision": (1.35 / np.maximum(high - low, 1e-6)) ** 2,
        "recruitment_is_free": np.array([not each.is_fixed for each in priors], float),
    }


def _step_weights(cells: Cells, precision: Floats) -> Floats:
    """By (area, step). A line's slope is a weighted mean of the steps, most of the middle ones."""
    mean_year = np.bincount(cells.region, precision * cells.year) / np.bincount(
        cells.region, precision
    )
    leverage = np.nan_to_num(cells.to_grid(precision * (cells.year - mean_year[cells.region])))
    own = np.maximum(cells.of(leverage[::-1].cumsum(axis=0)[::-1])[cells.steps], 0)
    weights = np.eye(cells.area.max() + 1)[:, cells.area[cells.steps]] * own
    return np.asarray(weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300))


def _smoothed_lines(
    likelihood: Likelihood, totals: SurveyedTotals, groups_per_female: Floats, variance: Floats
) -> _Lines:
    """The lines around the path that a Kalman smoother finds from those of its own last path."""
    cells = likelihood.cells
    path: Floats = np.log(cells.rough_count)
    for _ in range(15):
        lines = _lines(likelihood, path, groups_per_female, variance)
        pooled, of_surveys = totals.with_counts(lines.own, lines.weight / variance)
        lines = replace(lines, own=pooled, weight=lines.weight + of_surveys * variance)
        own_precision = lines.weight / variance
        later = _later(cells, lines, own_precision, YEARLY_VARIANCE)[:, COUNT]
        precision = (own_precision + later[:, COUNT])[cells.steps]
        information = (own_precision * lines.own - later[:, CONSTANT])[cells.steps]
        smoothed, chance = path.copy(), YEARLY_VARIANCE * lines.shock_ratio**2
        for of_year in cells.steps_by_year:
            slope, intercept = lines.coefficients[of_year][:, [COUNT, CONSTANT]].T
            updated = intercept + slope * smoothed[cells.previous[of_year]]
            updated += chance[of_year] * information[of_year]
            smoothed[cells.steps][of_year] = updated / (1 + chance[of_year] * precision[of_year])
        path += np.clip(smoothed - path, -1, 1) / 2
    return lines


def _lines(
    likelihood: Likelihood, path: Floats, groups_per_female: Floats, variance: Floats
) -> _Lines:
    cells, harvest = likelihood.cells, likelihood.cells.series.removals
    before, steps, area, size = cells.previous, cells.steps, cells.area[cells.steps], np.exp(path)
    own: Floats = np.log(cells.rough_count)
    weight: Floats = likelihood.weight + likelihood.is_zero * variance
    if likelihood.observation == "poisson":
        own, weight = path + cells.count / size - 1, cells.observed * size
    young, older = REPRODUCTIVE_VALUES[0], REPRODUCTIVE_VALUES[1:].mean()
    females = young * harvest.of([YOUNG_FEMALES]) + older * harvest.of([OLDER_FEMALES])
    shot = groups_per_female[area] * cells.hunt_of_steps(females)
    shot_first, shot_last = cells.around_growth(shot)
    left = np.maximum(size[before] - shot_first, 0.4 * size[before])
    grown = size[steps] + np.maximum(shot_last, 0)
    totals = [np.bincount(area, each, len(groups_per_female)) + 1e-9 for each in (grown, left)]
    growth, ratio = np.clip(totals[0] / totals[1], *_GROWTH), grown / size[steps]
    slope = ratio * size[before] / left
    intercept = path[steps] + ratio * np.log(left * growth[area] / grown) - slope * path[before]
    # More groups for each female make the hunt a larger part of the count.
    coefficients = np.column_stack([slope, ratio, 1 - slope, intercept])
    return _Lines(own, weight, coefficients, ratio, growth)


def _later(cells: Cells, lines: _Lines, own_precision: Floats, variance: float) -> Floats:
    """A backward Kalman pass. For each cell, twice the negative log likelihood of all later counts
    as a quadratic form in the four quantities: (cell, 4, 4).
    """
    forms = np.zeros((len(lines.own), 4, 4))
    residuals = np.zeros((len(lines.own), 4))
    residuals[:, COUNT], residuals[:, CONSTANT] = 1, -lines.own
    own = own_precision[:, None, None] * residuals[:, :, None] * residuals[:, None, :]
    for of_year in reversed(cells.steps_by_year):
        form = (forms + own)[cells.steps][of_year]
        chance, of_count = variance * lines.shock_ratio[of_year] ** 2, form[:, COUNT]
        lost = chance / (1 + chance * of_count[:, COUNT])
        form = form - lost[:, None, None] * of_count[:, :, None] * of_count[:, None, :]
        step = np.tile(np.eye(4), (len(form), 1, 1))
        step[:, COUNT] = lines.coefficients[of_year]
        forms[cells.previous[of_year]] = step.swapaxes(1, 2) @ form @ step
    return forms


def _of_steps(forms: Floats) -> Floats:
    """The log precision of each step's log count, its mean, and the mean's two slopes."""
    precision = forms[:, COUNT, COUNT] + LEAST_PRECISION
    means = -forms[:, COUNT, [CONSTANT, GROWTH, GROUPS]].T / precision
    return np.concatenate([np.log(precision), *means])


def _of_growth(cells: Cells, lines: _Lines, forms: Floats) -> Floats:
    """By area, the log precision of the log growth, its mean, and the mean's slope in groups
    per female. Then by region, its slope in the error of the first count.
    """
    area, first = cells.area[cells.starts], forms[cells.starts, GROWTH]

    def by_area(values: Floats) -> Floats:
        return np.bincount(area, values, len(lines.growth)).astype(float)

    precision = by_area(first[:, GROWTH]) + LEAST_PRECISION
    at_first_count = first[:, CONSTANT] + first[:, COUNT] * np.log(cells.first_count)
    return np.concatenate(
        [
            np.log(precision),
            -by_area(at_first_count) / precision,
            -by_area(first[:, GROUPS]) / precision,
            -first[:, COUNT] / precision[area],
        ]
    )
