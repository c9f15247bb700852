"""The manager's own estimate: an extended Kalman filter that stands in for the yearly refit.

It follows each region's log count and log growth rate, and the growth that an area's regions
share. It starts from the posterior as a whole, and never sees a path's own draw.
"""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.advice.outlook import membership
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.evaluation.typical import Typical
from quotacli.population.movement import NUDGE
from quotacli.population.removals import Removals

# Bounds that keep the linearisation in hand near extinction.
LEAST_COUNT = 0.05
LARGEST_VARIANCE = 4.0


@dataclass(frozen=True)
class Belief:
    """By path and region. The first three variances hold given the area's shared growth."""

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

    @property
    def whole_variance(self) -> Floats:
        return self.level_variance + self.level_slope**2 * self.area_variance

    def of(self, paths: Integers | slice) -> "Belief":
        return Belief(*(part[paths] for part in vars(self).values()))

    def known(self, factor: Floats, where: Booleans | bool = True) -> "Belief":
        """With the population changed by `factor`, and its level certain `where` that is true."""
        return replace(
            self,
            state=self.state * factor[..., None],
            level_variance=np.where(where, 0, self.level_variance),
            covariance=np.where(where, 0, self.covariance),
            level_slope=np.where(where, 0, self.level_slope),
            common=np.where(where, 0, self.common),
        )


class Tracker:
    def __init__(self, typical: Typical, paths: int) -> None:
        self.typical = typical
        # A fine index has less than that for many animals.
        self.least_count = min(LEAST_COUNT, float(typical.noise.seen.min()) / 2)
        area = typical.landscape.area
        members = tuple(tuple(np.flatnonzero(area == each)) for each in np.unique(area))
        self._areas = membership(members, len(area))
        own = typical.growth_variance - typical.area_variance
        slope = typical.covariance / np.maximum(typical.growth_variance, 1e-300)
        level = np.maximum(typical.level_variance - slope**2 * typical.area_variance, 0)
        moments = (typical.growth, level, slope * own, own, typical.area_variance, slope, 1.0, 0.0)
        self.prior = Belief(
            np.repeat(typical.state, paths, axis=0),
            *(np.broadcast_to(each, (paths, len(area))) for each in moments),
        )

    def moved(self, belief: Belief) -> Belief:
        """Once the animals have dispersed, which evens errors out but keeps that of the sum."""
        typical, stay = self.typical, self.typical.stay
        count = typical.count(belief.state)
        own = np.maximum(belief.level_variance - belief.common, 0)
        pooled = np.sum((1 - stay**2) * own * count**2, axis=1, keepdims=True)
        common = belief.common + pooled / count.sum(axis=1, keepdims=True) ** 2
        return replace(
            belief,
            state=typical.dynamics.moved(belief.state),
            level_variance=stay**2 * own + common,
            covariance=stay * belief.covariance,
            common=common,
        )

    def advanced(self, belief: Belief, harvest: Removals) -> Belief:
        """A year on, after a known harvest."""
        typical, was = self.typical, self.moved(belief)
        state = typical.local.step(was.state, harvest, typical.noise)
        nudged = typical.local.step(was.state * np.exp(NUDGE), harvest, typical.noise)
        count = typical.count(state)
        slope = np.clip(np.log(typical.count(nudged) / count) / NUDGE, 0, 20)
        covariance = slope * was.covariance + was.growth_variance
        variance = slope * (slope * was.level_variance + was.covariance) + covariance
        variance = variance + typical.chance_variance
        excess = np.maximum(variance / LARGEST_VARIANCE, 1)
        factor = np.maximum(np.exp(was.growth), self.least_count / count)
        return replace(
            was,
            state=state * factor[..., None],
            level_variance=variance / excess,
            covariance=covariance / np.sqrt(excess),
            growth_variance=was.growth_variance + typical.drift_variance,
            level_slope=(slope * was.level_slope + was.growth_slope) / np.sqrt(excess),
            common=(slope**2 * was.common + typical.year_variance) / excess,
        )

    def _as_normal(self, belief: Belief, counts: Floats) -> tuple[Floats, Floats]:
        """The counts as normal observations of the log level: their surprise and variance."""
        typical, counting = self.typical, self.typical.counting
        expected = typical.count(belief.state)
        if counting.observation == "lognormal":
            surprise = np.log(np.maximum(counts, counting.detection_limit) / expected)
            return surprise, counting.variance + typical.seen_variance
        # Small counts are far from normal, so they are linearised at the posterior's mode.
        prior = belief.whole_variance + typical.seen_variance
        mode = np.maximum(np.log(np.maximum(counts, self.least_count) / expected), 0)
        for _ in range(5):
            at = expected * np.exp(mode)
            surprise, error = mode + counts / at - 1, counting.variance / at
            mode = surprise * prior / np.maximum(prior + error, 1e-300)
        # The mean lies below the mode.
        skew = prior * error / np.maximum(prior + error, 1e-300) / 2
        return surprise - skew, error + typical.seen_variance

    def updated(self, belief: Belief, counts: Floats) -> Belief:
        """After that year's counts: (path, region)."""
        surprise, error = self._as_normal(belief, counts)
        total = np.maximum(belief.level_variance + error, 1e-30)
        gain, growth_gain = belief.level_variance / total, belief.covariance / total

        def by_area(values: Floats) -> Floats:
            return np.asarray(values @ self._areas @ self._areas.T)

        weight = belief.level_slope / total
        learnt = belief.area_variance * by_area(weight * belief.level_slope)
        area_variance = belief.area_variance / (1 + learnt)
        shared = area_variance * by_area(weight * surprise)
        level_slope = (1 - gain) * belief.level_slope
        growth_slope = belief.growth_slope - growth_gain * belief.level_slope
        return Belief(
            belief.state * np.exp(gain * surprise + level_slope * shared)[..., None],
            belief.growth + growth_gain * surprise + growth_slope * shared,
            (1 - gain) * belief.level_variance,
            (1 - gain) * belief.covariance,
            belief.growth_variance - growth_gain * belief.covariance,
            area_variance,
            level_slope,
            growth_slope,
            (1 - gain) ** 2 * belief.common,
        )
