"""What the manager of a trial has been told, and makes of it."""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.evaluation.filter_outlook import FilterOutlook, MixedOutlook
from quotacli.evaluation.tracking import Belief, Tracker
from quotacli.evaluation.world import World
from quotacli.population.depletion import RECENT_COUNTS, last_counts
from quotacli.population.harvest import Harvest
from quotacli.population.judging import past_figures


@dataclass(frozen=True)
class Records:
    """By year from the data's last, each (path, region). A hunt follows the count of its index."""

    counts: list[Floats]
    # Females are NaN where the true model has none.
    harvests: list[Harvest]

    def only(self, columns: list[int]) -> "Records":
        return Records(
            [count[:, columns] for count in self.counts],
            [harvest[:, columns] for harvest in self.harvests],
        )


class _Follower:
    """One model's filter, through one trial."""

    def __init__(self, world: World, tracker: Tracker, figures: list[Floats]) -> None:
        self.tracker, self.figures = tracker, list(figures)
        # The hunt from the data, with this model's females: the main model may have none.
        known = world.assessment.decision.last_harvest(tracker.typical.population)
        self._known = [known[world.columns]] * world.lead
        self.belief, self.year = tracker.prior, 0

    def outlook(self, records: Records) -> FilterOutlook:
        tracker, population = self.tracker, self.tracker.typical.population
        completed = population.composition.completed
        harvests = [*self._known, *records.harvests[len(self._known) :]]
        while self.year + 1 < len(records.counts):
            self.belief = tracker.advanced(self.belief, completed(harvests[self.year]))
            self.year += 1
            self.belief = tracker.updated(self.belief, counts := records.counts[self.year])
            is_counted = population.scenario.file.judged_on.counted
            self.figures.append(counts if is_counted else tracker.typical.count(self.belief.state))
        now, between = self.belief, []
        for harvest in harvests[self.year :]:
            between.append(tracker.typical.count(now.state))
            now = tracker.advanced(now, completed(harvest))
        return FilterOutlook.at(tracker, self.belief, now, self.figures + between[1:])


class Observer:
    """For one trial: it must be shown the records year after year."""

    def __init__(self, world: World) -> None:
        population, columns = world.population, world.columns
        figures = [each[:, columns] for each in past_figures(population, world.all_fitted[None])]
        self._followers = [_Follower(world, tracker, figures) for tracker in world.trackers]
        self._weights = [member.weight for member in world.assessment.members]
        self._earlier = last_counts(population)[:, None, columns]

    def outlook(self, records: Records) -> MixedOutlook:
        return MixedOutlook([each.outlook(records) for each in self._followers], self._weights)

    def recent_counts(self, records: Records) -> Floats:
        """The mean that tells whether a region is depleted: (path, region)."""
        latest = [*self._earlier, *records.counts[1:]][-RECENT_COUNTS:]
        shape = records.counts[0].shape
        return np.asarray(np.nanmean([np.broadcast_to(each, shape) for each in latest], axis=0))


def outlook_at(world: World, count: float) -> MixedOutlook:
    """One case, in which the unit is known to hold `count`, spread over its regions as today."""
    parts = []
    for tracker in world.trackers:
        belief = Belief(*(part[:1] for part in vars(tracker.prior).values()))
        state = belief.state * count / tracker.typical.count(belief.state).sum()
        nothing = 0 * belief.level_variance
        known = replace(
            belief, state=state, level_variance=nothing, covariance=nothing, level_slope=nothing
        )
        parts.append(FilterOutlook.at(tracker, known, known, []))
    return MixedOutlook(parts, [member.weight for member in world.assessment.members])
