"""The data as arrays of (year, region), with the regions in the scenario's order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.composition import Composition
from quotacli.population.harvest import Harvest
from quotacli.scenario.population import Scenario


@dataclass(frozen=True)
class Series:
    """NaN marks a missing count, and every value outside a region's own years.

    Those start with its first count. `count_se` is None unless some count has a standard error.
    """

    years: Integers
    count: Floats
    count_se: Floats | None
    harvest: Harvest

    @cached_property
    def covered(self) -> Booleans:
        return np.asarray(~np.isnan(self.harvest.animals))

    @cached_property
    def usual_count(self) -> Floats:
        """Each region's mean count: the level at which the count model's growth rate applies."""
        mean = np.nanmean(self.count, axis=0)
        return np.where(mean > 0, mean, self.detection_limit)

    @cached_property
    def detection_limit(self) -> float:
        """What a zero is taken to lie below: half an animal, or half the smallest count."""
        return float(np.min(self.count[self.count > 0], initial=1) / 2)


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
    return Series(years, count, count_se if has_errors else None, Harvest(animals, older, young))
