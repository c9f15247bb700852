"""What the guards need to know of the counts and harvests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quotacli.advice.outlook import Columns, Outlook
from quotacli.common.arrays import Booleans, Floats
from quotacli.population.assessment import Assessment

# A count is a surprising fall if its own forecast gave one so low less than this probability.
SURPRISING = 0.005


@dataclass(frozen=True)
class Evidence:
    """A unit is one of `Constraints.guarded`."""

    # The mean of the last counts: (case, region).
    recent: Floats
    # The harvest that an old count allows, and infinity where the count is new: (case, region).
    since_count: Floats
    # The largest harvest of the fitted years: (case, unit).
    record: Floats
    # Whether the last count is a surprising fall: (case, unit).
    fallen: Booleans
    # The outlook if those falls are real. It has only the cases with a fall.
    if_real: Outlook | None
    # The years between the last two that told the population's size: (case, region).
    count_interval: Floats


def surprising_falls(chances: Floats, units: Sequence[Columns], threshold: float) -> Booleans:
    """`chances` are those of so low a count: (case, unit), with the smallest units first.

    A sum is not held to account for a fall that one of its parts already explains.
    """
    fallen = chances < threshold
    for position, columns in enumerate(units):
        parts = [n for n, other in enumerate(units[:position]) if not {*other}.isdisjoint(columns)]
        fallen[:, position] &= ~fallen[:, parts].any(axis=1)
    return fallen


def record_harvests(assessment: Assessment, units: Sequence[Columns]) -> Floats:
    return assessment.decision.largest_harvests(assessment.population, units)


def last_two_counted(assessment: Assessment) -> Floats:
    """The last two years with a count, an estimate or an index, less the data's last: (2, region).

    A region that has only one is taken to have had another the year before.
    """
    series, found = assessment.population.series, []
    for is_sized in series.is_sized.T:
        years = series.years[is_sized] - assessment.decision.last_year
        found.append([years[0] - 1, *years][-2:])
    return np.array(found, float).T


def harvests_since_count(assessment: Assessment) -> Floats:
    """By region: the last harvest, or the mean since the last count if that is larger.

    It is infinite where the region has a count, an estimate or an index of the year that the
    calendar expects.
    """
    decision, population = assessment.decision, assessment.population
    series, last = population.series, decision.last_harvest(population).total
    allowed = np.full(len(last), np.inf)
    for column in range(len(last)):
        counted = int(series.years[series.is_sized[:, column]][-1])
        if counted < decision.last_year:
            is_since = series.years >= decision.calendar.hunt_before(counted + 1)
            is_earlier = series.years < decision.hunt_year - 1
            hunts = [*series.removals.total[is_since & is_earlier, column], last[column]]
            allowed[column] = max(last[column], np.nanmean(hunts))
    return allowed
