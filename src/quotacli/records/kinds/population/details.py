"""The names of the columns that a row has beyond its count and harvest."""

import pandas as pd

from quotacli.scenario.decided_keys import quota_column
from quotacli.scenario.population import Scenario

_SHOT, _SURVEY = "harvest: ", "survey: "
OTHER_REMOVALS = ("other_deaths", "other_deaths_older_females", "added")
# What a survey of abundance or an index has in a row. A composition has its groups of classes.
ESTIMATE = ("count", "count_se", "effort")


def shot_column(label: str) -> str:
    """The column of the animals shot in one group of classes."""
    return _SHOT + label


def shot_labels(frame: pd.DataFrame) -> list[str]:
    return [name.removeprefix(_SHOT) for name in frame if name.startswith(_SHOT)]


def survey_column(survey: str, measure: str = "") -> str:
    return f"{_SURVEY}{survey}: {measure}"


def survey_measures(frame: pd.DataFrame, survey: str) -> list[str]:
    start = survey_column(survey)
    return [name.removeprefix(start) for name in frame if name.startswith(start)]


def detail_columns(frame: pd.DataFrame) -> list[str]:
    return [
        name
        for name in frame
        if name.startswith((_SHOT, _SURVEY, quota_column())) or name in OTHER_REMOVALS
    ]


def is_surveyed(frame: pd.DataFrame, survey: str | None = None) -> pd.Series:
    """The rows with an observation of this survey, or of any."""
    start = survey_column(survey) if survey else _SURVEY
    columns = [name for name in frame if name.startswith(start) and not name.endswith(ESTIMATE[1:])]
    return frame[columns].notna().any(axis=1)


def is_observed(frame: pd.DataFrame) -> pd.Series:
    """The rows with a count or a survey."""
    return frame["count"].notna() | is_surveyed(frame)


def shows_past_hunt(rows: pd.DataFrame, scenario: Scenario) -> bool:
    """Under `after-hunt`: whether something in these rows was observed after their hunt."""
    later = [
        name
        for name in scenario.file.data.surveys
        if scenario.timing_of(name) in ("after-hunt", "bag")
    ]
    return bool(rows["count"].notna().any() or any(is_surveyed(rows, n).any() for n in later))
