"""The data as arrays of (year, region), with the regions in the scenario's order."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.composition import Composition
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES, Removals
from quotacli.population.surveys.survey import COUNTS, Survey
from quotacli.scenario.population import Scenario


@dataclass(frozen=True)
class Series:
    """What observed a population, and what removed from it.

    A region's own years start with its first count. Every value outside them is NaN.
    """

    years: Integers
    surveys: Mapping[str, Survey]
    removals: Removals

    @property
    def counts(self) -> Survey:
        """The survey that objectives are stated in."""
        return self.surveys[COUNTS]

    @cached_property
    def covered(self) -> Booleans:
        return np.asarray(~np.isnan(self.removals.total))

    def removals_in(self, year: int) -> Removals:
        return self.removals[year - self.years[0]]


def area_of_regions(scenario: Scenario) -> Integers:
    return np.array([n for n, area in enumerate(scenario.areas) for _ in area.regions])


def before_first_count(frame: pd.DataFrame) -> pd.Series:
    """Rows that a model leaves out: with no count to start from, their hunts tell it nothing."""
    counted_years = frame["year"].where(frame["count"].notna())
    return frame["year"] < counted_years.groupby(frame["region"]).transform("min")


def build_series(
    scenario: Scenario, frame: pd.DataFrame, composition: Composition, last_year: int | None = None
) -> Series:
    """Females that were not recorded are their mean share of the harvest, as far as it has room."""
    frame = frame[~before_first_count(frame)]
    years = np.arange(frame["year"].min(), (last_year or frame["year"].max()) + 1)
    cells = (frame["year"] - years[0], frame["region"].map(scenario.regions.index))

    def grid(column: str) -> Floats:
        values = np.full((len(years), len(scenario.regions)), np.nan)
        if column in frame:
            values[cells] = frame[column]
        return values

    animals, older, young = map(grid, ("harvest", "harvest_older_females", "harvest_young_females"))
    usual_older = np.minimum(
        composition.older_females.mean * animals, animals - np.nan_to_num(young)
    )
    older = np.where(np.isnan(older), usual_older, older)
    usual_young = np.minimum(composition.young_females.mean * animals, animals - older)
    young = np.where(np.isnan(young), usual_young, young)
    count, count_se = grid("count"), grid("count_se")
    has_errors = (count_se[~np.isnan(count)] > 0).any()
    return Series(
        years,
        {COUNTS: Survey(count, count_se if has_errors else None)},
        Removals.hunt(animals, {OLDER_FEMALES: older, YOUNG_FEMALES: young}),
    )
