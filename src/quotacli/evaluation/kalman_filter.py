"""The manager's own estimate: an extended Kalman filter that stands in for the yearly refit.

It follows each region's log count and log growth rate, and the growth that an area's regions
share. It starts from the posterior as a whole, and never sees a path's own draw.
docs/filter.md derives it.
"""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.advice.outlook import membership
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.evaluation.mean_model import MeanModel
from quotacli.population.movement import NUDGE
from quotacli.population.removals import Removals
from quotacli.population.surveys.schedule import FutureSurvey

# Bounds that keep the linearisation in hand near extinction.
LEAST_COUNT = 0.05
LARGEST_VARIANCE = 4.0
LARGEST_SLOPE = 20.0
LEAST_SKEW = 0.05
# Newton's steps towards the posterior's mode, after a small count.
MODE_STEPS = 5
# How far the log ratio of the sexes strays from the filter's own projection in a year.
RATIO_DRIFT = 0.04


@dataclass(frozen=True)
class FilterState:
    """What the filter estimates, by path and region.

    The first three variances hold given the area's shared growth.
    """

    state: Floats  # its median, by class too
    growth: Floats  # beyond that of the mean parameters
    level_variance: Floats
    covariance: Floats
    growth_variance: Floats
    # The variance of the shared growth, and how the level and the growth move with it.
    area_variance: Floats
    level_slope: Floats
    growth_slope: Floats
    # The part of `level_variance` that all regions have in common.
    common: Floats
    # The level's skewness over a lognormal's. Hunts lower it, and any observation restores it to 1.
    skew: Floats

    @property
    def whole_variance(self) -> Floats:
        return self.level_variance + self.level_slope**2 * self.area_variance

    def of(self, paths: Integers | slice) -> "FilterState":
        return FilterState(*(part[paths] for part in vars(self).values()))

    def known(self, factor: Floats, where: Booleans | bool = True) -> "FilterState":
        """With the population changed by `factor`, and its level certain `where` that is true."""
        return replace(
            self,
            state=self.state * factor[..., None],
            level_variance=np.where(where, 0, self.level_variance),
            covariance=np.where(where, 0, self.covariance),
            level_slope=np.where(where, 0, self.level_slope),
            common=np.where(where, 0, self.common),
        )


class KalmanFilter:
    def __init__(self, mean_model: MeanModel, paths: int) -> None:
        self.mean_model = mean_model
        # A fine index has less than that for many animals.
        self.least_count = min(LEAST_COUNT, float(mean_model.noise.detection_rate.min()) / 2)
        area = mean_model.landscape.area
        members = tuple(tuple(np.flatnonzero(area == each)) for each in np.unique(area))
        self._areas = membership(members, len(area))
        own = mean_model.growth_variance - mean_model.area_variance
        slope = mean_model.covariance / np.maximum(mean_model.growth_variance, 1e-300)
        level = np.maximum(mean_model.level_variance - slope**2 * mean_model.area_variance, 0)
        moments = (
            mean_model.growth,
            level,
            slope * own,
            own,
            mean_model.area_variance,
            slope,
            1.0,
            0.0,
            1.0,
        )
        self.prior = FilterState(
            np.repeat(mean_model.state, paths, axis=0),
            *(np.broadcast_to(each, (paths, len(area))) for each in moments),
        )

    def moved(self, estimate: FilterState) -> FilterState:
        """Once the animals have dispersed, which evens errors out but keeps that of the sum."""
        mean_model, stay = self.mean_model, self.mean_model.stay
        count = mean_model.count(estimate.state)
        own = np.maximum(estimate.level_variance - estimate.common, 0)
        pooled = np.sum((1 - stay**2) * own * count**2, axis=1, keepdims=True)
        common = estimate.common + pooled / count.sum(axis=1, keepdims=True) ** 2
        return replace(
            estimate,
            state=mean_model.dynamics.moved(estimate.state),
            level_variance=stay**2 * own + common,
            covariance=stay * estimate.covariance,
            common=common,
        )

    def advanced(self, estimate: FilterState, harvest: Removals) -> FilterState:
        """A year on, after a known harvest."""
        mean_model, was = self.mean_model, self.moved(estimate)
        state = mean_model.local.step(was.state, harvest, mean_model.noise)
        nudged = mean_model.local.step(was.state * np.exp(NUDGE), harvest, mean_model.noise)
        count = mean_model.count(state)
        slope = np.clip(np.log(mean_model.count(nudged) / count) / NUDGE, 0, LARGEST_SLOPE)
        covariance = slope * was.covariance + was.growth_variance
        variance = slope * (slope * was.level_variance + was.covariance) + covariance
        variance = variance + mean_model.process_variance
        excess = np.maximum(variance / LARGEST_VARIANCE, 1)
        factor = np.maximum(np.exp(was.growth), self.least_count / count)
        # The hunt makes the doubt so far less skewed, and what the year adds is lognormal.
        carried = np.minimum(slope**2 * was.level_variance / np.maximum(variance, 1e-300), 1)
        flattening = np.maximum(1 - was.skew / np.maximum(slope, 1e-9), 0) * carried**2
        return replace(
            was,
            skew=np.maximum(1 - flattening, LEAST_SKEW),
            state=state * factor[..., None],
            level_variance=variance / excess,
            covariance=covariance / np.sqrt(excess),
            growth_variance=was.growth_variance + mean_model.drift_variance,
            level_slope=(slope * was.level_slope + was.growth_slope) / np.sqrt(excess),
            common=(slope**2 * was.common + mean_model.year_variance) / excess,
        )

    def _as_normal(self, estimate: FilterState, counts: Floats) -> tuple[Floats, Floats]:
        """The counts as normal observations of the log level: their innovation and variance."""
        mean_model, counting = self.mean_model, self.mean_model.counting
        expected = mean_model.count(estimate.state)
        if counting.observation == "lognormal":
            innovation = np.log(np.maximum(counts, counting.detection_limit) / expected)
            return innovation, counting.variance + mean_model.detection_variance
        # Small counts are far from normal, so they are linearised at the posterior's mode.
        prior = estimate.whole_variance + mean_model.detection_variance
        mode = np.maximum(np.log(np.maximum(counts, self.least_count) / expected), 0)
        for _ in range(MODE_STEPS):
            at = expected * np.exp(mode)
            innovation, error = mode + counts / at - 1, counting.variance / at
            mode = innovation * prior / np.maximum(prior + error, 1e-300)
        # The mean lies below the mode.
        skew = prior * error / np.maximum(prior + error, 1e-300) / 2
        return innovation - skew, error + mean_model.detection_variance

    def updated(self, estimate: FilterState, counts: Floats) -> FilterState:
        """After that year's counts: (path, region), and NaN where none was made."""
        return self._after(estimate, *self._as_normal(estimate, counts))

    def surveyed(self, estimate: FilterState, survey: FutureSurvey, figures: Floats) -> FilterState:
        """The same, after an estimate, an index or a ratio of the sexes."""
        innovation = np.log(figures / survey.expected(estimate.state))
        if survey.against is None:
            return self._after(estimate, innovation, survey.variance + survey.factor_variance)
        # The filter has no variance for the classes, so a ratio gets the gain of a steady state.
        signal = RATIO_DRIFT**2 / survey.variance
        gain = (np.sqrt(signal**2 + 4 * signal) - signal) / 2
        state = estimate.state * np.exp((gain * np.nan_to_num(innovation))[..., None] * survey.seen)
        kept = self.mean_model.count(estimate.state) / self.mean_model.count(state)
        return replace(estimate, state=state * kept[..., None])

    def _after(self, estimate: FilterState, innovation: Floats, error: Floats) -> FilterState:
        error, innovation = np.where(np.isnan(innovation), np.inf, error), np.nan_to_num(innovation)
        total = np.maximum(estimate.level_variance + error, 1e-30)
        gain, growth_gain = estimate.level_variance / total, estimate.covariance / total

        def by_area(values: Floats) -> Floats:
            return np.asarray(values @ self._areas @ self._areas.T)

        weight = estimate.level_slope / total
        learnt = estimate.area_variance * by_area(weight * estimate.level_slope)
        area_variance = estimate.area_variance / (1 + learnt)
        shared = area_variance * by_area(weight * innovation)
        level_slope = (1 - gain) * estimate.level_slope
        growth_slope = estimate.growth_slope - growth_gain * estimate.level_slope
        return FilterState(
            estimate.state * np.exp(gain * innovation + level_slope * shared)[..., None],
            estimate.growth + growth_gain * innovation + growth_slope * shared,
            (1 - gain) * estimate.level_variance,
            (1 - gain) * estimate.covariance,
            estimate.growth_variance - growth_gain * estimate.covariance,
            area_variance,
            level_slope,
            growth_slope,
            (1 - gain) ** 2 * estimate.common,
            np.where(np.isinf(error), estimate.skew, 1),
        )
