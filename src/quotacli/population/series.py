"""The data as arrays of (year, region), with the regions in the scenario's order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.bag_classes import fitted_classes
from quotacli.population.composition import Composition
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES, Removals
from quotacli.population.surveys.from_rows import surveys_of
from quotacli.population.surveys.survey import Survey, SurveyData
from quotacli.records.kinds.population.details import is_observed
from quotacli.records.kinds.population.harvests import HARVEST_COLUMNS, STAND_INS
from quotacli.scenario.population import Scenario


@dataclass(frozen=True)
class Series:
    """What observed a population, and what removed from it.

    A region's own years start with its first observation. Every value outside them is NaN.
    """

    years: Integers
    # The survey that objectives are stated in.
    counts: Survey
    removals: Removals
    surveys: tuple[SurveyData, ...]
    # False for a last hunt that is still to be decided, or only assumed.
    is_hunt_past: Booleans

    @cached_property
    def is_sized(self) -> Booleans:
        """Where a count, an estimate or an index tells how many animals there were."""
        further = (each.is_observed for each in self.surveys if each.tells_size)
        return np.asarray(np.any([self.counts.is_observed, *further], axis=0))

    @cached_property
    def covered(self) -> Booleans:
        return np.asarray(~np.isnan(self.removals.total))

    @property
    def fitted_removals(self) -> Removals:
        """With none where the hunt is not past."""
        return self.removals.changed(lambda animals: np.where(self.is_hunt_past, animals, 0))

    def removals_in(self, year: int) -> Removals:
        return self.removals[year - self.years[0]]


def area_of_regions(scenario: Scenario) -> Integers:
    return np.array([n for n, area in enumerate(scenario.areas) for _ in area.regions])


def before_first_observation(frame: pd.DataFrame) -> pd.Series:
    """Rows that a model leaves out: with nothing to start from, their hunts tell it nothing."""
    counted_years = frame["year"].where(is_observed(frame))
    return frame["year"] < counted_years.groupby(frame["region"]).transform("min")


def build_series(
    scenario: Scenario, frame: pd.DataFrame, composition: Composition, last_year: int | None = None
) -> Series:
    """Females that were not recorded are their mean share of the harvest, as far as it has room."""
    frame = frame[~before_first_observation(frame)]
    years = np.arange(frame["year"].min(), (last_year or frame["year"].max()) + 1)
    cells = (frame["year"] - years[0], frame["region"].map(scenario.regions.index))

    def grid(column: pd.Series | None) -> Floats:
        values = np.full((len(years), len(scenario.regions)), np.nan)
        if column is not None:
            values[cells] = column
        return values

    animals, older, young = (grid(frame.get(column)) for column in HARVEST_COLUMNS)
    usual_older = np.minimum(
        composition.older_females.mean * animals, animals - np.nan_to_num(young)
    )
    older = np.where(np.isnan(older), usual_older, older)
    usual_young = np.minimum(composition.young_females.mean * animals, animals - older)
    young = np.where(np.isnan(young), usual_young, young)
    count, count_se = grid(frame["count"]), grid(frame.get("count_se"))
    has_errors = (count_se[~np.isnan(count)] > 0).any()
    is_past = ~np.isnan(animals)
    if not scenario.calendar.counts_after_hunt and "harvest_source" in frame:
        is_recorded = grid(~frame["harvest_source"].isin(STAND_INS))[-1] == 1
        is_past[-1] = is_recorded & (scenario.decision != "next-hunt")
    by_class = {OLDER_FEMALES: older, YOUNG_FEMALES: young}
    if scenario.model.follows_classes:
        by_class = {label: grid(shot) for label, shot in fitted_classes(scenario, frame).items()}
    others = composition.other_removals(lambda name: grid(frame[name]) if name in frame else None)
    return Series(
        years,
        Survey(count, count_se if has_errors else None),
        Removals.hunt(animals, by_class).besides(others),
        tuple(surveys_of(scenario, frame, grid, is_past)),
        is_past,
    )
