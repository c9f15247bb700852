"""Counts and harvests as one row a region and year, checked, with no gaps inside a series."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import listed, quoted
from quotacli.records.entries import Entries, RegionNames, read_entries
from quotacli.records.harvests import FEMALE_COLUMNS, HARVEST_COLUMNS, settle_harvests
from quotacli.records.idle_keys import idle_key_warnings
from quotacli.records.plausibility.doubts import Review
from quotacli.records.plausibility.population import review_counts
from quotacli.records.sources import locate
from quotacli.records.table import Source, Table, read_mapped_table
from quotacli.scenario.file_keys import DataFile
from quotacli.scenario.population import Scenario

SUSPICIOUS_JUMP = 10


@dataclass(frozen=True)
class Counts:
    """`frame` is sorted by region and year. A count that is missing is NaN.

    `harvest_source` is `recorded`, `assumed`, `filled` or `females filled`. A female column is
    NaN where the model is to take its share of the harvest.

    `doubts` are about values that cannot be right, and are among the `warnings` too. `confirmed`
    lists those that the scenario vouches for: `file, row, region, year, column, value`.
    """

    frame: pd.DataFrame
    sources: dict[str, Source]
    simulated: bool
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    doubts: list[str] = field(default_factory=list)
    confirmed: pd.DataFrame = field(default_factory=lambda: Review().confirmed)


def read_counts(
    scenario: Scenario,
    data_dir: Path | None = None,
    assumed_harvest: Mapping[str, float] | None = None,
    feedback: Feedback = SILENT,
) -> Counts:
    """`assumed_harvest` stands in for the last year's harvest, by region, where that is blank."""
    data = scenario.file.data
    names = RegionNames(scenario)
    tables: dict[str, Table] = {}

    def read(key: str, file: DataFile, mapping: dict[str, str | None], needs: list[str]) -> Entries:
        path = locate(file, scenario.document.path, data_dir, feedback)
        required = ["year", *needs, *["region"] * (len(scenario.regions) > 1)]
        tables[key] = read_mapped_table(path, file, mapping, required)
        tables[key].key = key
        return read_entries(tables[key], mapping, needs, names)

    # Standard errors change the model, so they are read only where the scenario maps them.
    mapping = {k: v for k, v in data.counts.columns if v or k != "count_se"}
    if data.harvests:
        mapping = {k: v for k, v in mapping.items() if k not in HARVEST_COLUMNS}
        frame = _as_frame(read("counts", data.counts, mapping, ["count"]), "count_place")
        harvests = read("harvests", data.harvests, dict(data.harvests.columns), ["harvest"])
        frame = frame.merge(_as_frame(harvests, "place"), how="outer", on=["region", "year"])
    else:
        frame = _as_frame(read("counts", data.counts, mapping, ["count", "harvest"]), "place")
        frame["count_place"] = frame["place"]
    problems = [problem for table in tables.values() for problem in table.problems]
    unreadable = bool(problems)
    frame = _close_gaps(frame, scenario, tables["counts"].name, problems)
    if unreadable:
        # A row that could not be read would come up again as a gap.
        frame = frame[frame["place"].notna()]
    problems += _count_problems(frame) + _female_problems(frame)
    harvest_file = tables.get("harvests", tables["counts"]).name
    settled = settle_harvests(frame, scenario, assumed_harvest or {}, harvest_file)
    if problems or settled.problems:
        raise InputError(problems + settled.problems)
    columns = ["region", "year", "count", "harvest", *FEMALE_COLUMNS, "count_se", "harvest_source"]
    remarks = [remark for table in tables.values() for remark in table.remarks]
    review, judged = review_counts(settled.frame, scenario, tables)
    idle = [
        warning
        for key, table in tables.items()
        for warning in idle_key_warnings(scenario.document, key, table.file, table.used)
        if ".confirmed" in warning
    ]
    return Counts(
        settled.frame[[column for column in columns if column in settled.frame]],
        {key: table.source for key, table in tables.items()},
        scenario.file.simulated or any(table.is_simulated for table in tables.values()),
        (*remarks, *review.doubts, *_count_warnings(frame, judged), *settled.warnings, *idle),
        tuple(settled.assumptions),
        review.doubts,
        review.confirmed,
    )


def _as_frame(entries: Entries, place: str) -> pd.DataFrame:
    # An unreadable value becomes infinite: it has had its complaint, and is not blank.
    rows = [
        {"region": region, "year": year, place: entry.place}
        | {key: np.inf if value is None else value for key, value in entry.values.items()}
        for (region, year), entry in entries.items()
    ]
    return pd.DataFrame(rows, columns=None if rows else ["region", "year", place])


def _close_gaps(
    frame: pd.DataFrame, scenario: Scenario, file_name: str, problems: list[str]
) -> pd.DataFrame:
    """Every year from a region's first value to its last, so that a gap shifts nothing."""
    measures = [column for column in ("count", *HARVEST_COLUMNS) if column in frame]
    if "count" not in frame or "harvest" not in frame:
        remedy = "Check `years` and `ignore_regions` in the scenario."
        raise InputError(problems or f"{file_name}: no row is left to use. {remedy}")
    filled = frame[frame[measures].notna().any(axis=1)]
    counted = set(frame.loc[frame["count"].notna(), "region"])
    if absent := [region for region in scenario.regions if region not in counted]:
        problems.append(
            f"{file_name}: there is no count for region {listed(map(quoted, absent))}. "
            "Add the rows, or take the region out of the scenario."
        )
    spans = filled.groupby("region")["year"].agg(["min", "max"])
    if spans.empty:
        raise InputError(problems)
    first, last = filled["year"].min(), filled["year"].max()
    if last - first >= limits.YEARS or (last - first + 1) * len(spans) > limits.REGION_YEARS:
        problems.append(
            f"{file_name}: {len(spans)} regions from {first} to {last} are past the limit of "
            f"{limits.YEARS} years and {limits.REGION_YEARS} region-years. "
            "Correct a mistyped year, or set `years` in the scenario."
        )
        raise InputError(problems)
    # An empty row in the last year is a region whose figures are not in yet, not one that ended.
    spans.loc[spans.index.isin(frame.loc[frame["year"] == last, "region"]), "max"] = last
    index = pd.MultiIndex.from_tuples(
        [
            (region, year)
            for region in sorted(spans.index)
            for year in range(spans.at[region, "min"], spans.at[region, "max"] + 1)
        ],
        names=["region", "year"],
    )
    return frame.set_index(["region", "year"]).reindex(index).reset_index()


def _count_problems(frame: pd.DataFrame) -> list[str]:
    if "count_se" not in frame:
        return []
    lacking = frame[frame["count"].notna() & ~(frame["count_se"] > 0)]
    return [
        f"{place}: the count has no standard error above 0. Fill it in."
        for place in lacking["count_place"]
    ]


def _female_problems(frame: pd.DataFrame) -> list[str]:
    females = frame[[column for column in FEMALE_COLUMNS if column in frame]].sum(axis=1)
    excess = frame[np.isfinite(females) & (females > frame["harvest"] + 1e-9)]
    return [
        f"{row.place}: {females[row.Index]:g} females are more than the {row.harvest:g} animals "
        "shot. Correct the row, or the `columns` of the scenario."
        for row in excess.itertuples()
    ]


def _count_warnings(frame: pd.DataFrame, judged: set[tuple[str, int]]) -> list[str]:
    """A count that is `judged` odd has had its word, as a doubt or a confirmation."""
    warnings = []
    for region, series in frame.groupby("region"):
        if missing := list(series.loc[series["count"].isna(), "year"]):
            warnings.append(
                f"Region {quoted(region)} has no count in {listed(missing)}. "
                "The model estimates it; a count of none must be written as 0."
            )
        counted = series[series["count"].notna()]
        years, counts = list(counted["year"]), list(counted["count"])
        for n, place in enumerate(counted["count_place"][1:], 1):
            low, high = sorted(counts[n - 1 : n + 1])
            is_judged = any((region, year) in judged for year in years[n - 1 : n + 1])
            if high >= SUSPICIOUS_JUMP * (low or 1) and not is_judged:
                warnings.append(
                    f"{place}: the count of region {quoted(region)} jumps tenfold or more, from "
                    f"{counts[n - 1]:g} in {years[n - 1]} to {counts[n]:g} in {years[n]}. "
                    "Check it for a slip."
                )
    return warnings
