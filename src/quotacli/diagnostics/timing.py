"""Whether the counts were made on the other side of the hunt than the scenario says.

Each timing gets its marginal likelihood under a one-class model, from a Kalman filter on the log
population and log growth rate of each region, averaged over a grid of the other parameters.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.distributions import quantile
from quotacli.population.model import Population
from quotacli.scenario.calendar import Calendar

# Odds of 100 to 1, which a right timing meets in at most 1% of series if the model holds.
CLEAR_EVIDENCE = np.log(100)
# The grid ignores the scenario's priors: a wrong timing is often met by widening them.
PROCESS_SDS = (0.005, 0.012, 0.025, 0.05, 0.09, 0.15, 0.25, 0.45)
COUNTING_SDS = (0.005, 0.02, 0.05, 0.1, 0.2, 0.35)
# The share of a departure from the mean count that is made up in a year.
STRENGTHS = (0.0, 0.3)
LOG_GROWTH, LOG_GROWTH_SD = 0.15, 0.25
# Surprises are scored by Student's t, so that one bad count or hard winter decides nothing.
DEGREES_OF_FREEDOM = 5
# A hunt that seems to have taken everything is held to have left this share.
LEAST_LEFT = 0.1


@dataclass(frozen=True)
class _Counts:
    """By (year, region), in the unit of the counts."""

    count: Floats
    shot: Floats
    # Of the log count: its own, or NaN; and what multiplies the grid's where it is NaN.
    own_variance: Floats
    relative_variance: Floats


def other_timing_favoured(population: Population) -> bool:
    return bool(evidence_for_other_timing(population) > CLEAR_EVIDENCE)


def evidence_for_other_timing(population: Population) -> float:
    """The log Bayes factor."""
    counts, calendar = _counts_of(population), population.scenario.calendar
    return _log_evidence(counts, calendar.other) - _log_evidence(counts, calendar)


def _counts_of(population: Population) -> _Counts:
    series, file, frame = population.series, population.scenario.file, population.frame
    count = np.maximum(series.counts.values, series.counts.detection_limit)
    # A stand-in for the last hunt would count against the one timing that uses it.
    if "harvest_source" in frame:
        last = frame[frame["year"] == population.last_year]
        unsure = last.loc[last["harvest_source"] != "recorded", "region"]
        count[-1, np.isin(population.scenario.regions, unsure)] = np.nan
    shot = np.nan_to_num(np.sum(population.model.removed(file, series.removals), axis=0))
    relative = np.mean(series.counts.usual) / count
    return _Counts(
        count,
        shot * _count_per_animal(population),
        series.counts.own_variance("lognormal"),
        np.ones_like(count) if file.observation == "lognormal" else relative,
    )


def _count_per_animal(population: Population) -> Floats:
    """Each region's count for one animal, at the priors' medians."""
    paths, parameters = 200, {}
    for each in population.model.parameters:
        if each.name in population.scenario.priors and not each.is_shares:
            medians = [quantile(p, np.array(0.5)) for p in population.scenario.priors[each.name]]
            values = np.tile(medians, (paths, 1))
            parameters[each.name] = values if each.per_area else values[:, 0]
    rng = np.random.default_rng(0)
    derived = population.model.derived(
        {k: v[:1] for k, v in parameters.items()}, population.landscape, rng
    )
    parameters |= {name: np.repeat(each, paths, axis=0) for name, each in derived.items()}
    noise = population.dynamics(parameters).noise(rng, population.last_year)
    return np.asarray(np.median(noise.detection_rate, axis=0))


def _log_evidence(counts: _Counts, calendar: Calendar) -> float:
    """The filter's level is the population as counted. Arrays are (grid point, region)."""
    grid = np.array(list(product(PROCESS_SDS, COUNTING_SDS, STRENGTHS)))
    process_sd, counting_sd, strength = grid.T[..., None]
    counted = ~np.isnan(counts.count)
    usual = np.log(np.nansum(counts.count, axis=0) / np.maximum(counted.sum(axis=0), 1) + 1e-9)
    level: Floats = np.zeros((len(grid), len(usual)))
    variance, covariance, growth, growth_variance, score = np.zeros((5, *level.shape))
    has_begun = np.zeros(len(usual), bool)
    for year, is_counted in enumerate(counted):
        count = np.where(is_counted, counts.count[year], 1)
        error = counting_sd**2 * np.nan_to_num(counts.relative_variance[year], nan=1)
        error = np.where(np.isnan(counts.own_variance[year]), error, counts.own_variance[year])
        shot = counts.shot[calendar.hunt_before(year)]
        first_hunt, last_hunt = (0 * shot, shot) if calendar.counts_after_hunt else (shot, 0 * shot)

        level, slope = _hunted(level, first_hunt)
        level, slope = level + growth - strength * (level - usual), slope * (1 - strength)
        variance = slope * (slope * variance + 2 * covariance) + growth_variance + process_sd**2
        covariance = slope * covariance + growth_variance

        # The count is compared with its own hunt put back, where the shock falls.
        is_scored, ratio = is_counted & has_begun, 1 + last_hunt / count
        innovation, total = np.log(count * ratio) - level, variance + error / ratio**2
        misfit = np.log1p(innovation**2 / total / DEGREES_OF_FREEDOM) * (DEGREES_OF_FREEDOM + 1)
        score -= is_scored * (0.5 * (misfit + np.log(total)) + np.log(ratio))
        weight = is_scored / total
        level, growth = (
            level + weight * variance * innovation,
            growth + weight * covariance * innovation,
        )
        growth_variance = growth_variance - weight * covariance**2
        covariance, variance = (each * (1 - weight * variance) for each in (covariance, variance))

        level, slope = _hunted(level, last_hunt)
        level = np.where(has_begun, level, np.log(count))
        variance = np.where(has_begun, slope**2 * variance, error)
        covariance = np.where(has_begun, slope * covariance, 0)
        growth = np.where(has_begun, growth, LOG_GROWTH)
        growth_variance = np.where(has_begun, growth_variance, LOG_GROWTH_SD**2)
        has_begun = has_begun | is_counted
    return float(np.logaddexp.reduce(score.sum(axis=1)))


def _hunted(level: Floats, shot: Floats) -> tuple[Floats, Floats]:
    """The log population that is left, and its slope."""
    left = np.maximum(1 - shot * np.exp(-np.clip(level, -50, 50)), LEAST_LEFT)
    return level + np.log(left), np.where(left > LEAST_LEFT, 1 / left, 1)
