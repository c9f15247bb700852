"""The outlook of a trial: what the manager's filters expect, in closed form.

Each region's next count gets a mean and a variance, and any sum is taken as a shifted lognormal.
docs/filter.md derives the formulas.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, reduce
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
    # The skewness of today's level over a lognormal's, and what the hunts since a count have cost.
    skew: Floats
    lost: Floats
    level_variance: Floats
    level_gain: Floats
    level_common: Floats
    covariance: Floats
    # The relative variance that the year adds, the part that regions share, and the mean's gain.
    ahead: Floats
    ahead_common: Floats
    gain: Floats


def _lognormal_widening(log_variance: Floats) -> Floats:
    """A lognormal's variance over its linearisation's: exp(v) expm1(v) / v, near exp(3v/2)."""
    return np.asarray(np.exp(3 / 2 * log_variance))


def _curvature(elasticity: Floats) -> Floats:
    """A Beverton-Holt curve's second derivative in the log of the stock, over its first."""
    return 2 * elasticity - 1


def _terms(kalman: KalmanFilter, now: FilterState, skew: Floats) -> _Terms:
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
    ahead = ahead_common + own_process + estimate.growth_variance
    widening = _lognormal_widening((skew * elasticity) ** 2 * variance)
    return _Terms(
        unhunted,
        cost,
        bend,
        unhunted / (cost + bend * unhunted),
        elasticity * unhunted / cost,
        elasticity,
        skew,
        unhunted * (1 / skew - 1),
        variance * widening,
        np.expm1(_curvature(elasticity) * skew**2 * variance / 2) / skew,
        np.minimum(estimate.common + estimate.level_slope**2 * shared, variance) * widening,
        estimate.covariance + estimate.level_slope * estimate.growth_slope * shared,
        np.expm1(ahead),
        np.expm1(ahead_common),
        np.exp(ahead / 2),
    )


@lru_cache(maxsize=256)
def _spanned(sums: tuple[Columns, ...]) -> tuple[range, tuple[Columns, ...]]:
    """The run of regions that holds these sums, and the sums as columns of that run."""
    span = range(min(map(min, sums)), max(map(max, sums)) + 1)
    return span, tuple(tuple(column - span.start for column in columns) for columns in sums)


@dataclass(frozen=True)
class FilterOutlook:
    """The outlook of one model. `shot` are the animals of each hunt: (case, region).

    The solver asks some hundred times a year, mostly of a few regions and cases. So a part of the
    outlook copies only the numbers that it turns out to need.
    """

    mean_model: MeanModel
    # `terms`, `before`, `last_counted` and `past` of all cases: (number, region, case).
    numbers: Floats
    # How many figures a mean of years has, and whether the count before the hunt is still to come.
    figures: int
    awaits_count: bool
    regions: range
    cases: Integers | None = None
    # Its parts by region, and its last answer to each question.
    _parts: dict[range, "FilterOutlook"] = field(default_factory=dict, init=False)
    _answers: dict[Hashable, tuple[Floats, Floats]] = field(default_factory=dict, init=False)

    @classmethod
    def at(
        cls, kalman: KalmanFilter, counted: FilterState, now: FilterState, past: Sequence[Floats]
    ) -> "FilterOutlook":
        """`past` has the judged figure of each year up to that of `counted`."""
        mean_model = kalman.mean_model
        years = mean_model.population.scenario.file.judged_on.years
        awaits = years > 1 and now is not counted
        known = past[max(len(past) - (years - 1 - awaits), 0) :]
        before, last = moments_of(mean_model, now), moments_of(mean_model, counted)
        # One hunt after a count leaves the level near enough to a lognormal.
        terms = _terms(kalman, now, np.where(counted.skew < 1, now.skew, 1))
        parts = np.broadcast_arrays(*terms, *before, *last, sum(known, np.zeros(1)))
        numbers = np.array([part.T for part in parts])
        return cls(mean_model, numbers, len(known) + awaits + 1, awaits, range(numbers.shape[1]))

    def _own(self, first: int, count: int) -> Floats:
        numbers = self.numbers[first : first + count, self._columns]
        return (numbers if self.cases is None else numbers.take(self.cases, axis=2)).swapaxes(1, 2)

    @cached_property
    def terms(self) -> _Terms:
        return _Terms(*self._own(0, len(_Terms._fields)))

    @cached_property
    def before(self) -> Moments:
        return Moments(*self._own(len(_Terms._fields), len(Moments._fields)))

    @cached_property
    def last_counted(self) -> Moments:
        return Moments(*self._own(len(_Terms._fields + Moments._fields), len(Moments._fields)))

    @cached_property
    def past(self) -> Floats:
        """The sum of the figures that a mean of years holds already."""
        return np.asarray(self._own(len(self.numbers) - 1, 1)[0])

    @property
    def abundance(self) -> Floats:
        return self.before.mean

    def of(self, cases: Integers) -> Self:
        if len(cases) == (self.numbers.shape[2] if self.cases is None else len(self.cases)):
            return self
        return replace(self, cases=cases if self.cases is None else self.cases[cases])

    def _asked(
        self,
        question: Hashable,
        sums: Sequence[Columns],
        shot: Floats,
        answer: Callable[["FilterOutlook", Sequence[Columns], Floats], Floats],
    ) -> Floats:
        """Answers from the regions of the sums alone, and anew only where their hunts changed."""
        span, own = _spanned(tuple(sums))
        if span not in self._parts:
            self._parts[span] = replace(self, regions=span)
        part, key = self._parts[span], (question, span, own)
        shot = np.array(shot[:, span.start : span.stop], float, order="F")
        last = self._answers.get(key)
        changed = np.flatnonzero((shot != last[0]).any(axis=1)) if last else None
        if last is None or changed is None or 3 * len(changed) > 2 * len(shot):
            found = answer(part, own, shot)
        else:
            found = last[1].copy()
            if changed.size:
                found[changed] = answer(part.of(changed), own, np.asfortranarray(shot[changed]))
        self._answers[key] = shot, found
        return found

    def _after(self, wanted: Floats) -> tuple[Moments, Floats]:
        """Next year's moments, and what an error in the log of today's level does to that count."""
        terms, mean_model = self.terms, self.mean_model
        shot = np.minimum(wanted, terms.emptying)
        crowding = 1 / (1 - terms.bend * shot)
        each = terms.cost * crowding
        slope, loss = each * crowding, each * shot
        reach = terms.leverage * slope
        left = np.maximum(terms.unhunted - loss + reach * terms.level_gain, 0)
        left_squared, reach_squared = left**2, reach**2
        of_scale = (slope * shot) ** 2 * mean_model.scale_variance[self._columns]
        of_level, of_year = reach_squared * terms.level_variance, left_squared * terms.ahead
        spread = of_level + of_scale + slope**2 * mean_model.harvest_variance(shot)
        variance = spread + spread * terms.ahead + of_year + 2 * reach * left * terms.covariance
        # A third of the third cumulant, and the shift that gives a lognormal that skewness.
        skew = of_level**2 * terms.elasticity * terms.skew / np.maximum(reach, 1e-100)
        skew += left * terms.ahead * (of_year + 2 * of_level)
        shift = np.minimum(np.maximum(variance**2 / (skew + _TINY) - left, 0), loss + terms.lost)
        common = reach_squared * terms.level_common + of_scale + left_squared * terms.ahead_common
        gain = terms.gain
        return Moments(left * gain, variance * gain**2, np.sqrt(common) * gain, shift * gain), reach

    @property
    def _columns(self) -> slice:
        return slice(self.regions.start, self.regions.stop)

    def _judged(self, after: Moments, reach: Floats) -> Moments:
        """The sum of the figures that are still to come."""
        counting, parts = self.mean_model.counting, [after]
        parts += [self.before] if self.awaits_count else []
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
                gain = np.exp(counting.variance[:, self._columns])
                mean = mean + part.mean * (np.sqrt(gain) - 1)
                variance = variance + (part.mean**2 + part.variance) * gain * (gain - 1)
            else:
                variance = variance + counting.variance[:, self._columns] * part.mean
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

    def risks(self, limits: Sequence[Limit], shot: Floats) -> Floats:
        objectives = tuple(limit.objective for limit in limits)

        def answer(part: FilterOutlook, sums: Sequence[Columns], shot: Floats) -> Floats:
            after, reach = part._after(shot)
            levels = part.figures * np.array([[objective or 0 for objective in objectives]])
            if part.figures > 1:
                levels = levels - part.past @ membership(tuple(sums), shot.shape[1])
            risks = part._judged(after, reach).below(sums, levels)
            if falls := [n for n, objective in enumerate(objectives) if objective is None]:
                risks[:, falls] = part._decline(after, reach, [sums[n] for n in falls])
            return risks

        return self._asked(objectives, [limit.columns for limit in limits], shot, answer)

    def shortage(self, shot: Floats) -> Floats:
        def answer(part: FilterOutlook, _: Sequence[Columns], shot: Floats) -> Floats:
            ratio = np.maximum(shot, _TINY) / part.terms.emptying
            return np.asarray(ndtr(np.log(ratio) / np.sqrt(part.terms.level_variance + _TINY)))

        return self._asked("shortage", [tuple(self.regions)], shot, answer)

    def medians(self, sums: Sequence[Columns], shot: Floats | None) -> Floats:
        if shot is None:
            return self.before.medians(sums)
        return self._asked(
            "medians", sums, shot, lambda at, own, hunt: at._after(hunt)[0].medians(own)
        )

    def carry_over(self) -> Floats:
        return self.terms.elasticity * self.mean_model.stay


@dataclass(frozen=True)
class MixedOutlook:
    """The outlook of the models that the manager weighs."""

    parts: Sequence[FilterOutlook]
    weights: Sequence[float]
    # The share of each quota that is shot, unless all is: (case, region).
    filling: Floats | None = None

    def _shot(self, quotas: Floats | Integers) -> Floats:
        return np.asarray(quotas if self.filling is None else quotas * self.filling, float)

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
        filling = None if self.filling is None else self.filling[cases]
        return replace(self, parts=[part.of(cases) for part in self.parts], filling=filling)

    def filled(self, shares: Floats) -> Self:
        """The outlook when these shares of the quotas are shot: (case, region)."""
        return replace(self, filling=shares)

    def risks(self, limits: Sequence[Limit], quotas: Floats | Integers) -> Floats:
        return self._mean([part.risks(limits, self._shot(quotas)) for part in self.parts])

    def shortage(self, quotas: Floats | Integers) -> Floats:
        return self._mean([part.shortage(self._shot(quotas)) for part in self.parts])

    def medians(self, sums: Sequence[Columns], quotas: Floats | None) -> Floats:
        shot = None if quotas is None else self._shot(quotas)
        return self._mean([part.medians(sums, shot) for part in self.parts])

    def carry_over(self) -> Floats:
        return self._mean([part.carry_over() for part in self.parts])
