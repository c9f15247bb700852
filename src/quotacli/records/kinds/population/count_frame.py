"""The entries of the counts and harvests as one frame, and what is amiss in it."""

from collections.abc import Container

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed, quoted, year_spans
from quotacli.records.file.findings import Findings
from quotacli.records.kinds.entries import Entries
from quotacli.records.kinds.population.details import is_observed, is_surveyed
from quotacli.records.kinds.population.harvests import FEMALE_COLUMNS, HARVEST_COLUMNS
from quotacli.scenario.population import Scenario

SUSPICIOUS_JUMP = 10


def joined(counts: Entries, harvests: Entries | None) -> pd.DataFrame:
    """`count_place` says where a row's count was read, and `place` where its harvest was."""
    frame = _as_frame(counts, "count_place")
    if harvests is None:
        frame["place"] = frame["count_place"]
    else:
        frame = frame.merge(_as_frame(harvests, "place"), how="outer", on=["region", "year"])
    return frame if "harvest" in frame else frame.assign(harvest=np.nan)


def _as_frame(entries: Entries, place: str) -> pd.DataFrame:
    rows = [
        {"region": region, "year": year, place: entry.place} | entry.values
        for region, years in entries.items()
        for year, entry in years.items()
    ]
    return pd.DataFrame(rows, columns=None if rows else ["region", "year", place])


def close_gaps(
    frame: pd.DataFrame, scenario: Scenario, file_name: str, problems: list[str]
) -> pd.DataFrame:
    """Every year from a region's first value to its last, so that a gap shifts nothing."""
    measures = [column for column in ("count", *HARVEST_COLUMNS) if column in frame]
    if "count" not in frame or frame["place"].isna().all():
        remedy = "Check `years` and `ignore_regions` in the scenario."
        raise InputError(problems or f"{file_name}: no row is left to use. {remedy}")
    filled = frame[frame[measures].notna().any(axis=1) | is_surveyed(frame)]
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


def row_problems(frame: pd.DataFrame) -> list[str]:
    problems = Findings[str]()
    females = frame[[column for column in FEMALE_COLUMNS if column in frame]].sum(axis=1)
    for row in frame[np.isfinite(females) & (females > frame["harvest"] + 1e-9)].itertuples():
        problems.add(
            row.place,
            f"{females[row.Index]:g} females are more than the {row.harvest:g} animals shot. "
            "Correct the row, or the `columns` or `missing_codes` of the scenario.",
        )
    return [*problems.lines()]


def count_warnings(frame: pd.DataFrame, judged: Container[tuple[str, int]]) -> list[Remark]:
    """A count that is `judged` odd has had its word, as a doubt or a confirmation."""
    warnings = []
    for region, series in frame.groupby("region"):
        is_early = is_observed(series).cumsum() == 0
        if early := list(series.loc[is_early, "year"]):
            warnings.append(
                Remark(
                    "Region {region} has no count in {years}. The model starts at its first count; "
                    "a count of none must be written as 0.",
                    region=quoted(region),
                    years=remark_list(year_spans(early)),
                )
            )
        if missing := list(series.loc[~is_observed(series) & ~is_early, "year"]):
            warnings.append(
                Remark(
                    "Region {region} has no count in {years}. The model estimates it; a count of "
                    "none must be written as 0.",
                    region=quoted(region),
                    years=remark_list(year_spans(missing)),
                )
            )
        counted = series[series["count"].notna()]
        years, counts = list(counted["year"]), list(counted["count"])
        for n, place in enumerate(counted["count_place"][1:], 1):
            low, high = sorted(counts[n - 1 : n + 1])
            is_judged = any((region, year) in judged for year in years[n - 1 : n + 1])
            if high >= SUSPICIOUS_JUMP * (low or 1) and not is_judged:
                warnings.append(
                    Remark(
                        "{place}: the count of region {region} jumps tenfold or more, from "
                        "{before:g} in {first} to {after:g} in {last}. Check it for a slip.",
                        place=place.said,
                        region=quoted(region),
                        before=counts[n - 1],
                        first=years[n - 1],
                        after=counts[n],
                        last=years[n],
                    )
                )
    return warnings
