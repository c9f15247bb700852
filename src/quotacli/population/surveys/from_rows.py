"""The further surveys, from the rows that were read to arrays."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats
from quotacli.population.bag_classes import finest_groups
from quotacli.population.surveys.survey import SurveyData
from quotacli.records.kinds.population.details import (
    shot_column,
    shot_labels,
    survey_column,
    survey_measures,
)
from quotacli.scenario.classes import label_of
from quotacli.scenario.data_files import BAG
from quotacli.scenario.population import Scenario

# From a value for each row to an array by (year, region).
ToGrid = Callable[[pd.Series | None], Floats]


def surveys_of(
    scenario: Scenario, frame: pd.DataFrame, grid: ToGrid, has_hunt: Booleans
) -> Iterator[SurveyData]:
    """Without the figures that the model cannot be held to. `has_hunt` is where that is past."""
    has_row = ~np.isnan(grid(frame["year"]))
    usable = {"after-hunt": has_hunt, "bag": has_hunt & (grid(frame["harvest"]) > 0)}
    if not scenario.model.follows_classes and scenario.file.count_timing != "before-births":
        # These models see such a survey in the animals that the hunt before it left.
        usable["before-births"] = has_row.cumsum(axis=0) > 1

    def stacked(columns: list[str], where: Booleans) -> Floats:
        values = np.stack([grid(frame.get(column)) for column in columns], axis=-1)
        return np.where(where[..., None], values, np.nan)

    for name, file in scenario.file.data.surveys.items():
        timing = scenario.timing_of(name)
        where = usable.get(timing, has_row)
        if file.kind != "composition":
            count, errors, effort = (
                stacked([survey_column(name, each)], where)
                for each in ("count", "count_se", "effort")
            )
            groups = (label_of(scenario.classes.of(file.of)),)
            yield SurveyData(
                name, file.kind, timing, groups, count, errors, np.nan_to_num(effort, nan=1)
            )
        elif not (timing == "bag" and scenario.file.is_by_quota):
            labels = survey_measures(frame, name)
            seen = stacked([survey_column(name, each) for each in labels], where)
            if file.per_hundred:
                # The animals behind a ratio are not given, so it counts as a sample of a hundred.
                hundred = np.where(np.isnan(seen).all(axis=-1), np.nan, 100)
                labels = [*labels, label_of(scenario.classes.of(file.per_hundred))]
                seen = np.dstack([seen, hundred])
            yield _composition(name, timing, labels, seen)
    labels = finest_groups(shot_labels(frame))
    if scenario.model.observes_bag(scenario.file) and len(labels) > 1:
        yield _composition(BAG, "met", labels, stacked(list(map(shot_column, labels)), has_hunt))


def _composition(name: str, timing: str, labels: list[str], seen: Floats) -> SurveyData:
    """A sample needs some animals, and two groups."""
    is_sample = (np.nansum(seen, axis=-1) > 0) & (np.sum(seen >= 0, axis=-1) > 1)
    seen = np.where(is_sample[..., None], seen, np.nan)
    return SurveyData(
        name, "composition", timing, tuple(labels), seen, np.nan * seen, np.ones_like(seen)
    )
