"""The series laid out for Stan: one cell a region and year, as stan/blocks/cells.stan describes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.series import Series
from quotacli.scenario.calendar import Calendar

# On the log scale. A first count of zero leaves the first state 7 times off, either way.
SD_AFTER_ZERO = 1.0
# So wide that a first count with an error of its own decides alone.
SD_OF_OPEN_START = 3.0


@dataclass(frozen=True)
class Cells:
    """Indices start at 0 here, and at 1 in `stan_data`."""

    series: Series
    area_of_region: Integers
    prior_only: bool = False
    calendar: Calendar = Calendar.BEFORE_HUNT
    # Otherwise a first count above zero sets the first state, and is not used again.
    observes_first_counts: bool = False

    @cached_property
    def _order(self) -> tuple[Integers, Integers]:
        year, region = np.nonzero(self.series.covered)
        is_start = year == self.series.covered.argmax(axis=0)[region]
        order = np.lexsort((region, np.where(is_start, 0, year)))
        return year[order], region[order]

    @property
    def year(self) -> Integers:
        return self._order[0]

    @property
    def region(self) -> Integers:
        return self._order[1]

    @property
    def area(self) -> Integers:
        return self.area_of_region[self.region]

    @property
    def starts(self) -> slice:
        return slice(0, len(self.area_of_region))

    @property
    def steps(self) -> slice:
        return slice(len(self.area_of_region), None)

    @cached_property
    def previous(self) -> Integers:
        """The cell a year before each step."""
        return self.position[self.year[self.steps] - 1, self.region[self.steps]]

    @cached_property
    def steps_by_year(self) -> list[Integers]:
        """The positions of each year's steps among all steps."""
        years = self.year[self.steps]
        return [np.flatnonzero(years == year) for year in np.unique(years)]

    @cached_property
    def last(self) -> Integers:
        """Each region's last cell."""
        last = np.zeros(len(self.area_of_region), dtype=int)
        np.maximum.at(last, self.region, np.arange(len(self.region)))
        return last

    def of(self, grid: Floats) -> Floats:
        """The cells of a grid of (year, region)."""
        return grid[self.year, self.region]

    def hunt_of_steps(self, harvest: Floats) -> Floats:
        """From a harvest by (year, region) to the one that lies between each step's two counts."""
        return self.of(harvest)[self.steps if self.calendar.counts_after_hunt else self.previous]

    def around_growth(self, shot: Floats) -> tuple[Floats, Floats]:
        """Each step's hunt as what is shot before its growth, and what is shot after it."""
        nothing = np.zeros_like(shot)
        return (nothing, shot) if self.calendar.counts_after_hunt else (shot, nothing)

    def classes_to_grid(self, values: Floats) -> Floats:
        """The values of (..., cell, class) as a grid of (..., year, region, class)."""
        return np.moveaxis(self.to_grid(np.moveaxis(values, -1, 0)), 0, -1)

    def to_grid(self, values: Floats) -> Floats:
        """The values of (..., cell) as a grid of (..., year, region)."""
        grid = np.full((*values.shape[:-1], *self.series.counts.values.shape), np.nan, values.dtype)
        grid[..., self.year, self.region] = values
        return grid

    @cached_property
    def count(self) -> Floats:
        return np.nan_to_num(self.of(self.series.counts.values))

    @cached_property
    def _is_open(self) -> Booleans:
        return np.asarray((self.count[self.starts] == 0) | self.observes_first_counts)

    @cached_property
    def open_starts(self) -> Integers:
        """Regions whose first count is an observation of the first state, and does not set it."""
        return np.flatnonzero(self._is_open)

    @cached_property
    def open_start_sd(self) -> Floats:
        is_zero = self.of(self.series.counts.values)[self.open_starts] == 0
        return np.where(is_zero, SD_AFTER_ZERO, SD_OF_OPEN_START)

    @cached_property
    def observed(self) -> Floats:
        observed = ~np.isnan(self.of(self.series.counts.values)) & (not self.prior_only)
        observed[self.starts] &= self._is_open
        return observed.astype(float)

    @cached_property
    def first_count(self) -> Floats:
        """For a zero, the smallest that could have been seen. For none, a rough one."""
        first = self.of(self.series.counts.values)[self.starts]
        first = np.where(np.isnan(first), self.rough_count[self.starts], first)
        return np.where(first > 0, first, 2 * self.series.counts.detection_limit)

    @cached_property
    def rough_count(self) -> Floats:
        """A positive count in every cell, for the guides: gaps are bridged by a straight line."""
        counts = self.series.counts.values
        for level in self.surveys_as_counts.values():
            counts = np.where(np.isnan(counts), np.exp(level), counts)
        return np.maximum(self.of(_bridged(counts)), self.series.counts.detection_limit)

    @cached_property
    def surveys_as_counts(self) -> dict[str, Floats]:
        """Each estimate and index as log counts by (year, region), for the guides."""
        counts, found = self.series.counts, {}
        log_counts = np.log(np.maximum(_bridged(counts.values), counts.detection_limit))
        # A survey is scaled where there are counts, or else by the nearest.
        nearness = np.where(counts.is_observed, 1, 0.01)
        for survey in (each for each in self.series.surveys if each.tells_size):
            weights = nearness * survey.is_observed
            gaps = np.nansum(weights * (log_counts - survey.log_level), axis=0)
            found[survey.name] = survey.log_level + gaps / np.maximum(weights.sum(axis=0), 1e-9)
        return found

    @cached_property
    def position(self) -> Integers:
        """Each cell's number, by (year, region)."""
        position = np.zeros(self.series.counts.values.shape, dtype=int)
        position[self.year, self.region] = np.arange(len(self.year))
        return position

    def stan_data(self) -> dict[str, Any]:
        return {
            "n_areas": int(self.area_of_region.max()) + 1,
            "n_regions": len(self.area_of_region),
            "n_steps": len(self.previous),
            "n_step_years": len(self.steps_by_year),
            "year_start": [int(of_year[0]) + 1 for of_year in self.steps_by_year],
            "year_end": [int(of_year[-1]) + 1 for of_year in self.steps_by_year],
            "previous_cell": self.previous + 1,
            "last_cell": self.last + 1,
            "counted_after_hunt": int(self.calendar.counts_after_hunt),
            "cell_area": self.area + 1,
            "count": self.count,
            "observed": self.observed,
            "first_count": self.first_count,
            "n_open_starts": len(self.open_starts),
            "open_start": self.open_starts + 1,
            "open_start_sd": self.open_start_sd,
        }


def _bridged(counts: Floats) -> Floats:
    rows = np.arange(len(counts))
    return np.array([np.interp(rows, rows[~np.isnan(c)], c[~np.isnan(c)]) for c in counts.T]).T
