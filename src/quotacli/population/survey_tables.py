"""The further surveys, and the harvest by class, as they were read."""

import pandas as pd

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import quoted
from quotacli.population.series import Series
from quotacli.records.kinds.population.details import (
    ESTIMATE,
    is_surveyed,
    shot_column,
    shot_labels,
    survey_column,
    survey_measures,
)
from quotacli.scenario.population import Scenario

COLUMNS = ["survey", "kind", "when", "region", "year", "classes", "value", "se", "effort"]


def surveys_table(scenario: Scenario, frame: pd.DataFrame) -> pd.DataFrame:
    parts = []
    for name, file in scenario.file.data.surveys.items():
        known = {"survey": name, "kind": file.kind, "when": scenario.timing_of(name)}
        for measure in (each for each in survey_measures(frame, name) if each not in ESTIMATE[1:]):
            figures = {
                "classes": measure if file.classes else ", ".join(file.of) or "all",
                "value": frame[survey_column(name, measure)],
                "se": frame.get(survey_column(name, "count_se")),
                "effort": frame.get(survey_column(name, "effort")),
            }
            parts.append(
                frame[["region", "year"]].assign(**known, **figures).dropna(subset="value")
            )
    table = pd.concat(parts or [pd.DataFrame()], ignore_index=True).reindex(columns=COLUMNS)
    return table.astype({"se": float, "effort": float})


def bag_table(frame: pd.DataFrame) -> pd.DataFrame:
    """The animals shot in each group of classes."""
    names = {shot_column(label): label for label in shot_labels(frame)}
    long = frame.rename(columns=names).melt(
        ["region", "year"], list(names.values()), "classes", "animals"
    )
    return long.dropna().sort_values(["region", "year"], kind="stable", ignore_index=True)


def unfitted_figures(scenario: Scenario, frame: pd.DataFrame, series: Series) -> list[Remark]:
    """A remark for each survey with figures that the fit leaves out."""
    remarks, fitted = [], {each.name: each.is_observed for each in series.surveys}
    for name in (name for name in scenario.file.data.surveys if name in fitted):
        rows = frame[is_surveyed(frame, name)]
        years = [
            year
            for year, region in zip(rows["year"], rows["region"], strict=True)
            if year > series.years[-1]
            or not fitted[name][year - series.years[0], scenario.regions.index(region)]
        ]
        if years:
            remarks.append(
                Remark(
                    "The survey {name} of {years} is not fitted. The model needs the hunts up to "
                    "it on record, a count or a survey after them, and a sample with some animals.",
                    name=quoted(name),
                    years=remark_list(sorted(set(years))),
                )
            )
    return remarks
