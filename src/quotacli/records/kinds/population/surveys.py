"""The entries of `data.surveys`: checked, screened for slips, and joined to the counts."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.records.checks.plausibility.doubts import Review
from quotacli.records.checks.plausibility.history import Biology, RegionHistory
from quotacli.records.checks.plausibility.screen import screen
from quotacli.records.checks.plausibility.series import hidden_codes
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Entries, Series
from quotacli.records.kinds.population.details import survey_column
from quotacli.records.kinds.sums import Years


def require_effort(table: DataTable, entries: Entries) -> None:
    for years in entries.values():
        for year, entry in years.items():
            count, effort = entry.values["count"], entry.values["effort"]
            if not math.isnan(count) and not effort > 0:
                table.problems.add(
                    entry.place,
                    f"the count of {year} has an effort that is zero or blank. Fill in the "
                    "effort, or leave the count blank if nobody looked.",
                )
                entry.values["effort"] = math.nan


def per_unit_effort(entries: Entries) -> None:
    for years in entries.values():
        for entry in years.values():
            for measure in entry.values.keys() & {"count", "count_se"}:
                entry.values[measure] /= entry.values["effort"]


def require_observations(table: DataTable, entries: Entries) -> None:
    values = [each.values for years in entries.values() for each in years.values()]
    seen = [value for each in values for name, value in each.items() if name != "effort"]
    if not table.problems and not any(value > 0 for value in seen):
        message = "the survey has no figure above 0. Check its `columns`, or remove the survey."
        table.problems.add(Place(table.name), message)


def review_survey(review: Review, table: DataTable, entries: Entries, others: Series) -> None:
    """`others` are the file's further columns, which can only be searched for codes."""
    counted = {
        region: made
        for region, years in entries.items()
        if (made := {y: e for y, e in years.items() if e.values.get("count", math.nan) >= 0})
    }
    for odd in screen({region: _history(years) for region, years in counted.items()}):
        entry = counted[odd.region][odd.year]
        review.add(replace(odd, value=entry.values[odd.column]), entry.place, table)
    for odd, place in hidden_codes(others):
        column = odd.column if odd.column.isidentifier() else "count"
        review.add(replace(odd, column=column), place, table)


def _history(entries: Years) -> RegionHistory:
    """The counts as they would have been at the usual effort."""
    years = range(max(min(entries), max(entries) - limits.YEARS), max(entries) + 1)
    counts, errors, effort = (
        np.array([entries[y].values.get(name, np.nan) if y in entries else np.nan for y in years])
        for name in ("count", "count_se", "effort")
    )
    scale = 1 if np.isnan(effort).all() else np.nanmedian(effort) / effort
    return RegionHistory(
        np.array(years), counts * scale, np.nan * counts, errors * scale, Biology()
    )


def with_survey(frame: pd.DataFrame, name: str, entries: Entries) -> pd.DataFrame:
    """A year in which nothing was seen adds no row."""
    rows = [
        {"region": region, "year": year}
        | {survey_column(name, measure): value for measure, value in entry.values.items()}
        for region, years in entries.items()
        for year, entry in years.items()
        if not entry.is_blank
    ]
    return frame.merge(pd.DataFrame(rows), how="outer", on=["region", "year"]) if rows else frame
