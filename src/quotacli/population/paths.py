"""Simulated futures from one model's draws."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, is_dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.population.assessment import Member
from quotacli.population.bag_classes import Closing, Split
from quotacli.population.composition import BagDraws
from quotacli.population.decision import Decision
from quotacli.population.dynamics import Dynamics, ProcessDraws, expected_count
from quotacli.population.judging import counted, mean_with, past_figures
from quotacli.population.movement import NUDGE, staying
from quotacli.population.removals import Removals

# The share of a quota that is shot: one number, or one by (path, region), or a function that
# makes those from all regions' quotas and the number of paths.
FillingRule = float | Floats | Callable[[Floats, int], Floats]


def shares_filled(filling: FillingRule, amounts: Floats, paths: int) -> Floats:
    return filling(amounts, paths) if callable(filling) else np.asarray(filling)


@dataclass(frozen=True)
class Quota:
    """Each region's quota, in animals or in older females."""

    amounts: Floats
    in_older_females: bool = False
    filling: FillingRule = 1.0
    # The older females at which each hunt closes. Those are then shot, whatever the filling.
    closes_at: Floats | None = None
    # Its categories, where they are stated. By default it is split as the advice is.
    split: Split | None = None

    def in_animals(self, closing: Closing | None) -> "Quota":
        """A hunt that is set in older females, or closes on them, as the usual bag with so many."""
        if self.closes_at is not None:
            return Quota(self.closes_at, in_older_females=True).in_animals(closing)
        if not self.in_older_females:
            return self
        assert closing
        return Quota(self.amounts / closing.share, filling=self.filling, split=closing.split)


# A quota for each hunt in turn. They share their unit and filling.
Plan = Sequence[Quota]


@dataclass(frozen=True)
class Outcome:
    """One year on every path: (path, region)."""

    year: int
    expected_count: Floats
    # What objectives are held against. By default it is the expected count itself.
    judged: Floats
    # Whether the harvest, or that quota in an earlier year, asked for more animals than there were.
    exceeded: Booleans


def _each_array(parts: Any, change: Callable[[Floats], Floats]) -> Any:
    if is_dataclass(parts) and not isinstance(parts, type):
        return replace(parts, **{name: _each_array(v, change) for name, v in vars(parts).items()})
    return change(parts) if isinstance(parts, np.ndarray) else parts


@dataclass(frozen=True)
class YearDraws:
    """The random draws of one hunt and the year that it is in.

    Every array starts (path, region).
    """

    noise: ProcessDraws
    hunts: BagDraws

    def only(self, columns: list[int]) -> "YearDraws":
        return YearDraws(self.noise.only(columns), self.hunts.only(columns))

    def by_region(self) -> "YearDraws":
        """The same numbers, with each region's together in memory."""
        laid_out: YearDraws = _each_array(
            self, lambda each: each.swapaxes(0, 1).copy().swapaxes(0, 1)
        )
        return laid_out

    def view(self, column: int) -> "YearDraws":
        """One region's draws, without a copy."""
        viewed: YearDraws = _each_array(self, lambda each: each[:, column : column + 1])
        return viewed


def last_counted(member: Member, paths: int) -> Floats:
    """The expected count of the last year that was counted: (path, region)."""
    series = member.population.series
    row = series.counts.last_row - len(series.years)
    return np.asarray(member.fit.draws("expected_count")[:, row][member.draws(paths)])


class Paths:
    """Every quota meets the same random numbers, so risk never falls as the quota rises."""

    def __init__(
        self,
        member: Member,
        decision: Decision,
        seed: Sequence[int],
        paths: int,
        split: Split | None = None,
    ) -> None:
        self._split = split
        # The draws of later years, once they are made, and how many years are kept.
        self._kept: dict[int, YearDraws] = {}
        self.years_kept = 0
        self.population, self.decision, self._seed = member.population, decision, seed
        parameters, self._state = member.start(paths)
        self._parameters = parameters
        self.dynamics = self.population.dynamics(parameters)
        self.counting = self.population.counting(parameters)
        self.shape = self._state.shape[:2]
        self._judged_on = self.population.scenario.file.judged_on

        draws, expected = member.draws(paths), member.fit.draws("expected_count")
        self.last_counted = last_counted(member, paths)
        recent = expected[:, -self._judged_on.years :][draws]
        self._figures = past_figures(self.population, recent)
        # The count that the decided hunt follows.
        self.before = Outcome(
            decision.last_year, recent[:, -1], recent[:, -1], np.zeros(self.shape, bool)
        )
        if decision.lead:
            self._take_known_hunt()

    def _known_noise(self) -> ProcessDraws:
        """The draws of the year after the data.

        It is large, so it is drawn again rather than kept.
        """
        year = self.decision.last_year + 1
        return self.dynamics.noise(self._generator(year), year)

    def _take_known_hunt(self) -> None:
        year, harvest = self.decision.last_year + 1, self.decision.last_harvest(self.population)
        noise = self._known_noise()
        exceeded = self.dynamics.exceeds(self._state, harvest, noise)
        self._state = self.dynamics.step(self._state, harvest, noise)
        self.before = self._outcome(year, self._state, noise, self._figures, exceeded)

    def _generator(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng([*self._seed, *stream])

    def _year_draws(self, year: int, before: ProcessDraws | None) -> YearDraws:
        rng = self._generator(year)
        noise = self.dynamics.noise(rng, year, before)
        del before  # drawing the hunts is the peak of memory
        shape = self.shape if self.population.scenario.female_columns else (1, self.shape[1])
        return YearDraws(noise, self.population.composition.draw(rng, shape).split_as(self._split))

    def _counting_error(self, year: int) -> Floats | None:
        is_needed = self._judged_on.counted
        return self._generator(year, 1).standard_normal(self.shape) if is_needed else None

    def _outcome(
        self,
        year: int,
        state: Floats,
        noise: ProcessDraws,
        figures: list[Floats],
        exceeded: Booleans,
    ) -> Outcome:
        """Adds the year's figure to `figures`."""
        expected, error = expected_count(state, noise), self._counting_error(year)
        figure = expected if error is None else counted(self.counting, expected, error)
        judged = mean_with(figures, figure, self._judged_on.years)
        figures.append(figure)
        return Outcome(year, expected, judged, exceeded)

    @cached_property
    def _draws_of_decision(self) -> YearDraws:
        year, lead = self.decision.judged_year, self.decision.lead
        return self._year_draws(year, self._known_noise() if lead else None).by_region()

    @cached_property
    def _error_of_decision(self) -> Floats | None:
        return self._counting_error(self.decision.judged_year)

    @cached_property
    def _regions(self) -> list[tuple[Dynamics, Floats, YearDraws]]:
        """Each with its state at the hunt."""
        year_draws, state = self._draws_of_decision, self.dynamics.moved(self._state)
        return [
            (self.dynamics.only([column]), state[:, [column]], year_draws.view(column))
            for column in range(self.shape[1])
        ]

    def under(
        self, hunts: Sequence[Floats | Removals], splits: Sequence[Split | None] = ()
    ) -> Iterator[Outcome]:
        """The count after each of these hunts, from the decided one on."""
        state, exceeded, figures = self._state, np.zeros(self.shape, bool), list(self._figures)
        year_draws = self._draws_of_decision
        for turn, (hunt, split) in enumerate(zip_longest(hunts, splits)):
            year = self.decision.judged_year + turn
            if turn:
                year_draws = self._kept.get(turn) or self._year_draws(year, year_draws.noise)
            if 0 < turn < self.years_kept:
                self._kept[turn] = year_draws
            if not isinstance(hunt, Removals):
                hunt = year_draws.hunts.split_as(split).of(hunt)
            exceeded = exceeded | self.dynamics.exceeds(state, hunt, year_draws.noise)
            state = self.dynamics.step(state, hunt, year_draws.noise)
            yield self._outcome(year, state, year_draws.noise, figures, exceeded)

    def after_hunt(self, shot: Floats, split: Split | None) -> Floats:
        """The animals that the decided hunt leaves: (path, region, class)."""
        year_draws = self._draws_of_decision
        hunt = year_draws.hunts.split_as(split).of(shot)
        return self.dynamics.after_hunt(self._state, hunt, year_draws.noise)

    def other_deaths(self) -> Floats:
        """By region, those that are expected beside the decided hunt. NaN without a record."""
        others = self.dynamics.others
        if others is None or others.rate is None:
            return np.full(self.shape[1], np.nan)
        present = self.dynamics.at_hunt(self._state, self._draws_of_decision.noise)
        return np.asarray(others.deaths(present, None).sum(axis=-1).mean(axis=0))

    def count_per_animal(self) -> Floats:
        """Each region's mean count for one modelled animal."""
        return np.asarray(self._draws_of_decision.noise.detection_rate.mean(axis=0))

    def carry_over(self) -> Floats:
        """The share of each region's small gain before the hunt that is left a year later."""
        nothing, gains = Removals.none(), []
        for dynamics, state, year_draws in self._regions:
            plain, nudged = (
                dynamics.step(state * factor, nothing, year_draws.noise).sum(axis=-1)
                for factor in (1, np.exp(NUDGE))
            )
            gains.append(np.median(np.log(nudged / plain)))
        return np.asarray(np.array(gains) / NUDGE * self._staying())

    def _staying(self) -> Floats:
        parameters = {
            name: each.mean(axis=0, keepdims=True) for name, each in self._parameters.items()
        }
        return staying(
            self.population.dynamics(parameters), np.median(self._state, 0, keepdims=True)
        )

    def counted(self, hunts: Sequence[Removals]) -> Iterator[Floats]:
        """Counts as the field would report them, after each of these hunts."""
        for outcome in self.under(hunts):
            rng = self._generator(outcome.year, self.decision.last_year)
            yield self.counting.draw(outcome.expected_count, rng)

    def of_region(self, column: int) -> Callable[[Floats, Split | None], Outcome]:
        """The judging count in one region after its own hunt: the same numbers, but cheaply."""
        only = [column]
        (dynamics, state, year_draws), counting = self._regions[column], self.counting.only(only)
        figures = [figure[:, only] for figure in self._figures] if self._judged_on.years > 1 else []
        error = None if self._error_of_decision is None else self._error_of_decision[:, only]

        def outcome(shot: Floats, split: Split | None) -> Outcome:
            harvest = year_draws.hunts.split_as(split).of(shot)
            after = expected_count(
                dynamics.step(state, harvest, year_draws.noise), year_draws.noise
            )
            figure = after if error is None else counted(counting, after, error)
            judged = mean_with(figures, figure, self._judged_on.years)
            exceeded = dynamics.exceeds(state, harvest, year_draws.noise)
            return Outcome(self.decision.judged_year, after, judged, exceeded)

        return outcome
