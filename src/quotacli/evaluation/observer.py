"""What the manager of a trial has been told, and makes of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from quotacli.advice.outlook import Columns, membership
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.evaluation.filter_outlook import FilterOutlook, MixedOutlook, moments_of
from quotacli.evaluation.kalman_filter import FilterState, KalmanFilter
from quotacli.evaluation.world import World
from quotacli.population.bag_classes import Split
from quotacli.population.depletion import RECENT_COUNTS, last_counts
from quotacli.population.judging import past_figures
from quotacli.population.removals import Removals
from quotacli.population.sex_ratio import Sexes
from quotacli.population.surveys.low_counts import CountForecast, counting_variance
from quotacli.scenario.data_files import COUNTS


@dataclass(frozen=True)
class Records:
    """The counts and harvests by year from the data's last, each (path, region).

    A hunt follows the count of its index.
    """

    # In a year without a count, the last one stands.
    counts: list[Floats]
    # Females are NaN where the true model has none.
    harvests: list[Removals]
    # The counts and each further survey, by name. NaN where it was not made that year.
    observed: Sequence[Mapping[str, Floats]] = ()

    def of_year(self, year: int) -> Mapping[str, Floats]:
        return self.observed[year] if self.observed else {COUNTS: self.counts[year]}

    def only(self, columns: list[int]) -> "Records":
        return Records(
            [count[:, columns] for count in self.counts],
            [harvest[:, columns] for harvest in self.harvests],
            [{name: each[:, columns] for name, each in year.items()} for year in self.observed],
        )


class _Follower:
    """One model's filter, through one trial."""

    def __init__(self, world: World, kalman: KalmanFilter, figures: list[Floats]) -> None:
        self.kalman, self.figures = kalman, list(figures)
        # The hunt from the data, with this model's females: the main model may have none.
        known = world.assessment.decision.last_harvest(kalman.mean_model.population)
        self._known = [known[world.columns]] * world.lead
        self.estimate, self.year = kalman.prior, 0
        # The belief about the latest counted year, before its count came in.
        self._expected = kalman.prior

    def _harvests(self, records: Records) -> list[Removals]:
        """The hunts since the latest count that the filter has seen."""
        completed = self.kalman.mean_model.composition.completed
        harvests = [*self._known, *records.harvests[len(self._known) :]]
        return list(map(completed, harvests[self.year :]))

    def outlook(self, records: Records) -> FilterOutlook:
        self._catch_up(records)
        return self._ahead(self.estimate, self._harvests(records), self.figures)

    def at_hunt(self, records: Records) -> Floats:
        """The animals that are expected when the hunt to decide begins."""
        self._catch_up(records)
        now, mean_model = self.estimate, self.kalman.mean_model
        for harvest in self._harvests(records):
            now = self.kalman.advanced(now, harvest)
        return mean_model.dynamics.at_hunt(now.state, mean_model.noise)

    def _catch_up(self, records: Records) -> None:
        kalman = self.kalman
        while self.year + 1 < len(records.counts):
            self._expected = kalman.advanced(self.estimate, self._harvests(records)[0])
            self.year += 1
            observed = records.of_year(self.year)
            self.estimate = kalman.updated(self._expected, observed[COUNTS])
            for survey in kalman.mean_model.surveys:
                if survey.name in observed:
                    self.estimate = kalman.surveyed(self.estimate, survey, observed[survey.name])
            figure, counts = kalman.mean_model.count(self.estimate.state), observed[COUNTS]
            if kalman.mean_model.population.scenario.file.judged_on.counted:
                figure = np.where(np.isnan(counts), figure, counts)
            self.figures.append(figure)

    def _ahead(
        self, counted: FilterState, hunts: list[Removals], figures: list[Floats]
    ) -> FilterOutlook:
        now, between = counted, []
        for harvest in hunts:
            between.append(self.kalman.mean_model.count(now.state))
            now = self.kalman.advanced(now, harvest)
        return FilterOutlook.at(self.kalman, counted, now, figures + between[1:])

    def low_count_chances(self, counts: Floats, holds: Floats) -> Floats:
        mean_model = self.kalman.mean_model
        expected, counting = moments_of(mean_model, self._expected), mean_model.counting
        forecast = CountForecast(
            counting.observation,
            counting.detection_limit,
            expected.mean @ holds,
            expected.variance_of(holds),
            counting_variance(counting, expected.mean) @ holds,
        )
        return forecast.at_most(counts @ holds)

    def outlook_if_real(
        self, records: Records, paths: Integers, counts: Floats, fallen: Floats, holds: Floats
    ) -> FilterOutlook:
        """On these paths, with no `fallen` sum above its `counts`."""
        mean_model, estimate, shape = self.kalman.mean_model, self.estimate.of(paths), counts.shape

        def own(values: Floats) -> Floats:
            return np.asarray(np.broadcast_to(values, shape)[paths])

        counted = np.maximum(counts[paths] @ holds, mean_model.counting.detection_limit)
        kept = np.minimum(counted / (mean_model.count(estimate.state) @ holds), 1)
        factor = 1 - (fallen * (1 - kept)) @ holds.T
        hunts = [each.changed(own) for each in self._harvests(records)]
        known = estimate.known(factor, fallen @ holds.T > 0)
        return self._ahead(known, hunts, list(map(own, self.figures)))


class Observer:
    """The manager's filters in one trial. They must be shown the records year after year."""

    def __init__(self, world: World) -> None:
        population, columns = world.population, world.columns
        figures = [each[:, columns] for each in past_figures(population, world.all_fitted[None])]
        self._followers = [_Follower(world, kalman, figures) for kalman in world.filters]
        self._weights = [member.weight for member in world.assessment.members]
        # The latest counts that were made, up to this year of the records.
        self._latest, self._year = last_counts(population)[:, None, columns], 0

    def outlook(self, records: Records) -> MixedOutlook:
        return MixedOutlook([each.outlook(records) for each in self._followers], self._weights)

    def low_count_chances(self, records: Records, sums: tuple[Columns, ...]) -> Floats:
        """The probability of each sum's latest count or a lower one. 1 if it was not counted."""
        counts = records.counts[-1]
        holds = membership(sums, counts.shape[1])
        chances = [each.low_count_chances(counts, holds) for each in self._followers]
        is_counted = np.isnan(records.of_year(-1)[COUNTS]) @ holds == 0
        return np.where(is_counted, np.average(chances, 0, self._weights), 1)

    def outlook_if_real(
        self, records: Records, counts: Floats, fallen: Booleans, sums: tuple[Columns, ...]
    ) -> MixedOutlook:
        """On the paths with a fall, if `counts` are the truth in the `fallen` sums."""
        paths, holds = np.flatnonzero(fallen.any(axis=1)), membership(sums, counts.shape[1])
        parts = [
            each.outlook_if_real(records, paths, counts, fallen[paths] * 1.0, holds)
            for each in self._followers
        ]
        return MixedOutlook(parts, self._weights)

    def recent_counts(self, records: Records) -> Floats:
        """The mean that tells whether a region is depleted: (path, region)."""
        latest = np.broadcast_to(self._latest, (RECENT_COUNTS, *records.counts[0].shape))
        for year in range(self._year + 1, len(records.counts)):
            counts = records.of_year(year)[COUNTS]
            latest = np.where(np.isnan(counts), latest, [*latest[1:], counts])
        self._latest, self._year = latest, len(records.counts) - 1
        return np.asarray(np.nanmean(latest, axis=0))


def splitter(world: World) -> Callable[[Records], Split | None]:
    """How the manager splits each year's quota, under any rule. None is the usual split."""
    scenario, usual = (
        world.population.scenario,
        world.population.composition.only(world.columns).split,
    )
    if usual is None or not scenario.file.advice.sex_ratio:
        return lambda _: None
    follower, sexes = _Follower(world, world.filters[0], []), Sexes(scenario)

    def split(records: Records) -> Split:
        last_hunt = records.harvests[-1] if records.harvests else world.last_harvest
        return sexes.steered(usual, follower.at_hunt(records), last_hunt)

    return split


def outlook_at(world: World, count: float) -> MixedOutlook:
    """One case, in which the unit is known to hold `count`, spread over its regions as today."""
    parts = []
    for kalman in world.filters:
        estimate = kalman.prior.of(slice(1))
        known = estimate.known(np.asarray(count / kalman.mean_model.count(estimate.state).sum()))
        parts.append(FilterOutlook.at(kalman, known, known, []))
    return MixedOutlook(parts, [member.weight for member in world.assessment.members])
