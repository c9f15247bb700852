"""The outlook of a trial: what the manager's filters expect, in closed form.

Each region's next count gets a mean and a variance, and any sum is taken as a shifted lognormal.
docs/filter.md derives the formulas.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from quotacli.advice.outlook import Columns, Limit, membership
from quotacli.common.arrays import Floats, Integers
from quotacli.evaluation.kalman_filter import FilterState, KalmanFilter
from quotacli.evaluation.mean_model import MeanModel
from quotacli.population.movement import NUDGE

_TINY = 1e-300
# The cost of a hunt is measured on hunts of this share of the population, and of twice that.
PROBE_SHARE = 1 / 6
# The moments are series in the variance of the log level, and fail beyond this.
LARGEST_LEVEL_VARIANCE = 1.0


class Moments(NamedTuple):
    """The distribution of each region's count, by case and region.

    `common` is the SD of the part that all regions share.
    """

    mean: Floats
    variance: Floats
    common: Floats
    # What a hunt takes off leaves the count less skewed than a lognormal: this must be added.
    shift: Floats

    def variance_of(self, holds: Floats) -> Floats:
        """The variance of each sum of a membership matrix."""
        own = (self.variance - self.common**2) @ holds
        return np.asarray(np.maximum(own + (self.common @ holds) ** 2, 0))

    def summed(self, sums: Sequence[Columns]) -> tuple[Floats, Floats, Floats]:
        """Each sum as a lognormal less a shift: its median, its log variance, and that shift."""
        holds = membership(tuple(sums), self.mean.shape[1])
        mean = np.maximum((self.mean + self.shift) @ holds, 1e-100)
        log_variance = np.log1p(self.variance_of(holds) / mean**2)
        return mean * np.exp(-log_variance / 2), log_variance, self.shift @ holds

    def medians(self, sums: Sequence[Columns]) -> Floats:
        median, _, shift = self.summed(sums)
        return np.maximum(median - shift, 0)

    def below(self, sums: Sequence[Columns], levels: Floats) -> Floats:
        median, variance, shift = self.summed(sums)
        gap = np.log(np.maximum(levels + shift, _TINY) / median)
        return np.asarray(ndtr(gap / np.sqrt(variance + _TINY)) * (levels > 0))


def moments_of(mean_model: MeanModel, estimate: FilterState) -> Moments:
    """The moments of the expected count in the estimate's own year."""
    variance = estimate.whole_variance + mean_model.detection_variance
    common = (
        estimate.common
        + estimate.level_slope**2 * estimate.area_variance
        + mean_model.detection_variance
    )
    mean = mean_model.count(estimate.state) * np.exp(variance / 2)
    return Moments(mean, mean**2 * np.expm1(variance), mean * np.sqrt(np.expm1(common)), 0 * mean)


class _Terms(NamedTuple):
    """The parts of next year's moments that no quota changes, by case and region.

    A hunt of h animals costs `cost * h / (1 - bend * h)` of the count.
    """

    unhunted: Floats
    cost: Floats
    bend: Floats
    emptying: Floats
    # What an error in today's level does to next year's count, in animals shot.
    leverage: Floats
    elasticity: Floats
    level_variance: Floats
    level_gain: Floats
    level_common: Floats
    covariance: Floats
    ahead: Floats
    ahead_common: Floats


def _lognormal_widening(log_variance: Floats) -> Floats:
    """A lognormal's variance over its linearisation's: exp(v) expm1(v) / v, near exp(3v/2)."""
    return np.asarray(np.exp(3 / 2 * log_variance))


def _curvature(elasticity: Floats) -> Floats:
    """A Beverton-Holt curve's second derivative in the log of the stock, over its first."""
    return 2 * elasticity - 1


def _terms(kalman: KalmanFilter, now: FilterState) -> _Terms:
    mean_model, estimate = kalman.mean_model, kalman.moved(now)

    def after(state: Floats, animals: Floats) -> Floats:
        hunt = mean_model.composition.usual_hunt(animals)
        stepped = mean_model.local.step(state, hunt, mean_model.noise)
        return np.asarray(mean_model.count(stepped) * np.exp(estimate.growth))

    everything = np.einsum("...c->...", estimate.state) / mean_model.removed_share
    probe, nothing = PROBE_SHARE * everything, np.zeros(1)
    unhunted = after(estimate.state, nothing)
    first, second = (
        animals / np.maximum(unhunted - after(estimate.state, animals), 1e-9 * unhunted)
        for animals in (probe, 2 * probe)
    )
    # The upper bound keeps the curve's pole beyond the hunt that takes everything.
    bend = np.clip((first - second) / (2 * first - second + _TINY), 0, PROBE_SHARE) / probe
    cost = (1 - bend * probe) / first
    elasticity = np.log(after(estimate.state * np.exp(NUDGE), nothing) / unhunted) / NUDGE
    variance = np.minimum(estimate.whole_variance, LARGEST_LEVEL_VARIANCE)
    shared = estimate.area_variance
    ahead_common = (
        mean_model.year_variance + mean_model.detection_variance + estimate.growth_slope**2 * shared
    )
    own_process = mean_model.process_variance - mean_model.year_variance
    widening = _lognormal_widening(elasticity**2 * variance)
    return _Terms(
        unhunted,
        cost,
        bend,
        unhunted / (cost + bend * unhunted),
        elasticity * unhunted / cost,
        elasticity,
        variance * widening,
        np.expm1(_curvature(elasticity) * variance / 2),
        np.minimum(estimate.common + estimate.level_slope**2 * shared, variance) * widening,
        estimate.covariance + estimate.level_slope * estimate.growth_slope * shared,
        np.exp(ahead_common + own_process + estimate.growth_variance),
        np.expm1(ahead_common),
    )


@dataclass(frozen=True)
class FilterOutlook:
    """The outlook of one model."""

    mean_model: MeanModel
    terms: _Terms
    before: Moments
    last_counted: Moments
    # The sum of the figures that a mean of years holds already, by case and region.
    past: Floats
    # How many figures that mean has, and whether the count before the hunt is one still to come.
    figures: int
    awaits_count: bool
    filling: Floats

    @classmethod
    def at(
        cls, kalman: KalmanFilter, counted: FilterState, now: FilterState, past: Sequence[Floats]
    ) -> "FilterOutlook":
        """`past` has the judged figure of each year up to that of `counted`."""
        mean_model = kalman.mean_model
        years = mean_model.population.scenario.file.judged_on.years
        awaits = years > 1 and now is not counted
        known = past[max(len(past) - (years - 1 - awaits), 0) :]
        before = moments_of(mean_model, now)
        return cls(
            mean_model,
            _terms(kalman, now),
            before,
            moments_of(mean_model, counted),
            sum(known, np.zeros_like(before.mean)),
            len(known) + awaits + 1,
            awaits,
            np.ones_like(before.mean),
        )

    @property
    def abundance(self) -> Floats:
        return self.before.mean

    def of(self, cases: Integers) -> Self:
        if len(cases) == len(self.past):
            return self
        return replace(
            self,
            terms=_Terms(*(each[cases] for each in self.terms)),
            before=Moments(*(each[cases] for each in self.before)),
            last_counted=Moments(*(each[cases] for each in self.last_counted)),
            past=self.past[cases],
            filling=self.filling[cases],
        )

    def _after(self, quotas: Floats | Integers) -> tuple[Moments, Floats]:
        """Next year's moments, and what an error in the log of today's level does to that count."""
        terms, mean_model = self.terms, self.mean_model
        shot = np.minimum(quotas * self.filling, terms.emptying)
        crowding = 1 / (1 - terms.bend * shot)
        slope = terms.cost * crowding**2
        reach = terms.leverage * slope
        left = terms.unhunted - terms.cost * shot * crowding + reach * terms.level_gain
        left = np.maximum(left, 0)
        of_scale = (slope * shot) ** 2 * mean_model.scale_variance
        of_level = reach**2 * terms.level_variance
        spread = of_level + of_scale + slope**2 * mean_model.harvest_variance(shot)
        of_growth = (left**2 + spread) * (terms.ahead - 1) + 2 * reach * left * terms.covariance
        variance = spread + of_growth
        # A third of the third cumulant, and the shift that gives a lognormal that skewness.
        skew = of_level**2 * terms.elasticity / np.maximum(reach, 1e-100)
        skew += left * (terms.ahead - 1) * (left**2 * (terms.ahead - 1) + 2 * of_level)
        shift = np.clip(variance**2 / (skew + _TINY) - left, 0, terms.cost * shot * crowding)
        common = reach**2 * terms.level_common + of_scale + left**2 * terms.ahead_common
        gain = np.sqrt(terms.ahead)
        return Moments(
            left * gain, variance * terms.ahead, np.sqrt(common) * gain, shift * gain
        ), reach

    def _judged(self, after: Moments, reach: Floats) -> Moments:
        """The sum of the figures that are still to come."""
        counting, parts = (
            self.mean_model.counting,
            [after, *([self.before] if self.awaits_count else [])],
        )
        mean, variance, common, shift = (reduce(np.add, each) for each in zip(*parts, strict=True))
        if self.awaits_count:
            variance = variance + 2 * reach * self.before.variance / self.before.mean
        is_counted = self.mean_model.population.scenario.file.judged_on.counted
        if self.figures > 1 + self.awaits_count and not is_counted:
            # The last estimate is in the mean too, and its error is in every later year.
            last, later = self.last_counted, reach + self.awaits_count * self.before.mean
            variance = variance + last.variance * (1 + 2 * later / last.mean)
        for part in parts if is_counted else ():
            if counting.observation == "lognormal":
                gain = np.exp(counting.variance)
                mean = mean + part.mean * (np.sqrt(gain) - 1)
                variance = variance + (part.mean**2 + part.variance) * gain * (gain - 1)
            else:
                variance = variance + counting.variance * part.mean
        return Moments(mean, variance, common, shift)

    def _decline(self, after: Moments, reach: Floats, sums: list[Columns]) -> Floats:
        """An error in the last level is in both counts, and so cancels in part."""
        last = self.last_counted
        variance = after.variance + last.variance * (1 - 2 * reach / last.mean)
        common = np.sqrt(np.maximum(after.common**2 - last.common**2, 0))
        relative = after._replace(variance=np.maximum(variance, common**2), common=common)
        median, _, shift = after.summed(sums)
        gap = np.log((last.medians(sums) + shift) / median)
        return np.asarray(ndtr(gap / np.sqrt(relative.summed(sums)[1] + _TINY)))

    def risks(self, limits: Sequence[Limit], quotas: Floats | Integers) -> Floats:
        (after, reach), sums = self._after(quotas), [limit.columns for limit in limits]
        levels = self.figures * np.array([[limit.objective or 0 for limit in limits]])
        if self.figures > 1:
            levels = levels - self.past @ membership(tuple(sums), quotas.shape[1])
        risks = self._judged(after, reach).below(sums, levels)
        if falls := [n for n, limit in enumerate(limits) if limit.objective is None]:
            risks[:, falls] = self._decline(after, reach, [sums[n] for n in falls])
        return risks

    def shortage(self, quotas: Floats | Integers) -> Floats:
        ratio = np.maximum(quotas * self.filling, _TINY) / self.terms.emptying
        return np.asarray(ndtr(np.log(ratio) / np.sqrt(self.terms.level_variance + _TINY)))

    def medians(self, sums: Sequence[Columns], quotas: Floats | None) -> Floats:
        return (self.before if quotas is None else self._after(quotas)[0]).medians(sums)

    def carry_over(self) -> Floats:
        return self.terms.elasticity * self.mean_model.stay


@dataclass(frozen=True)
class MixedOutlook:
    """The outlook of the models that the manager weighs."""

    parts: Sequence[FilterOutlook]
    weights: Sequence[float]

    def _mean(self, values: Sequence[Floats]) -> Floats:
        if len(values) == 1:
            return values[0]
        return np.asarray(sum(w * each for w, each in zip(self.weights, values, strict=True)))

    @property
    def abundance(self) -> Floats:
        return self._mean([part.abundance for part in self.parts])

    @property
    def count_per_animal(self) -> float:
        return min(float(part.mean_model.noise.detection_rate.min()) for part in self.parts)

    def of(self, cases: Integers) -> Self:
        return replace(self, parts=[part.of(cases) for part in self.parts])

    def filled(self, shares: Floats) -> Self:
        """The outlook when these shares of the quotas are shot: (case, region)."""
        return replace(self, parts=[replace(part, filling=shares) for part in self.parts])

    def risks(self, limits: Sequence[Limit], quotas: Floats | Integers) -> Floats:
        return self._mean([part.risks(limits, quotas) for part in self.parts])

    def shortage(self, quotas: Floats | Integers) -> Floats:
        return self._mean([part.shortage(quotas) for part in self.parts])

    def medians(self, sums: Sequence[Columns], quotas: Floats | None) -> Floats:
        return self._mean([part.medians(sums, quotas) for part in self.parts])

    def carry_over(self) -> Floats:
        return self._mean([part.carry_over() for part in self.parts])
