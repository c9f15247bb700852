"""The form with one column a region, under headers such as `Z`, `harvest Z` and `Z_harvest`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from quotacli.common.remarks import Remark
from quotacli.common.text import listed, name_key, quoted
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Collector
from quotacli.records.layout.header import header_key
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.layout.totals import TOLERANCE, check_total_columns, says_total
from quotacli.records.values.regions import RegionNames
from quotacli.records.values.vocabulary import (
    ABOUT_HARVEST,
    HARVEST,
    MEASUREMENT,
    QUOTA,
    is_made_of,
)

_FEWEST_IN_SUM = 30
_JOINER = f"[{re.escape(' _-.:()')}]+"


@dataclass
class RegionColumns:
    # What a column holds that is named by a region alone.
    bare: str
    year: int = 0
    # By the file's name of a region, then by measure.
    regions: dict[str, dict[str, int]] = field(default_factory=dict)
    # Columns of a measure, for a name that is no region of the scenario.
    others: dict[int, tuple[str, str]] = field(default_factory=dict)
    has_bare: bool = False


def find_region_columns(
    table: DataTable, mapping: Mapping[str, str | None], required: list[str], names: RegionNames
) -> RegionColumns | None:
    measures = {ours: theirs for ours, theirs in mapping.items() if ours not in ("year", "region")}
    wide = RegionColumns(required[0])
    for column, header in enumerate(table.headers):
        if column in table.ignored:
            continue
        readings = _readings(header, measures, wide.bare)
        measure, name = next((pair for pair in readings if pair[1] in names), ("", ""))
        if name and names.region_of(name) and not names.why_not(name, table.header):
            spelt = next((n for n in wide.regions if name_key(n) == name_key(name)), name)
            if wide.regions.setdefault(spelt, {}).setdefault(measure, column) != column:
                message = f"two columns hold the {measure} of {quoted(name)}. Keep one."
                table.complain(table.header, message)
            wide.has_bare |= (measure, name) in readings[:2]
        elif name or len(readings) > 2:
            wide.others[column] = (measure, name) if name else readings[2]
    if not wide.regions:
        return None
    for columns in wide.regions.values():
        table.roles |= {column: measure for measure, column in columns.items()}
    wide.year = table.columns({"year": mapping["year"]}, ["year"]).get("year", 0)
    for column, (measure, name) in wide.others.items():
        if name in names or not (says_total(name) or name.startswith(("total", "sum"))):
            _leave_out_region(table, column, measure, name, names)
    _check_measures(table, wide, measures, required)
    table.raise_problems()
    return wide


def _readings(header: str, measures: Mapping[str, str | None], bare: str) -> list[tuple[str, str]]:
    """Each as a measure and a region. The first two take the header for a region alone."""
    readings = [(bare, header), (bare, re.sub("(?i)^region" + _JOINER, "", header))]
    # Longest first, or `harvest_older_females_Z` would be the harvest of `older_females_Z`.
    for ours in sorted(measures, key=lambda ours: -len(measures[ours] or ours)):
        word = "[ _]".join(map(re.escape, header_key(measures[ours] or ours).split()))
        if found := re.fullmatch(f"(?i){word}{_JOINER}(.+)|(.+?){_JOINER}{word}\\)?", header):
            rest = found.group(1) or found.group(2)
            readings += [(ours, rest), (ours, rest.removesuffix(")"))]
    return readings


def _leave_out_region(
    table: DataTable, column: int, measure: str, name: str, names: RegionNames
) -> None:
    table.roles[column] = measure
    if reason := names.why_not(name, table.header):
        table.leave_out_column(column, reason)
    else:
        names.resolve(name, table.header)


def _check_measures(
    table: DataTable, wide: RegionColumns, measures: Mapping[str, str | None], required: list[str]
) -> None:
    for measure, theirs in measures.items():
        if not (
            theirs or measure in required or any(measure in at for at in wide.regions.values())
        ):
            continue
        if lacking := [region for region, found in wide.regions.items() if measure not in found]:
            other_way = ", or name a file of harvests as `data.harvests`"
            example = quoted(f"{theirs or measure} {lacking[0]}")
            table.complain(
                table.header,
                f"there is no {measure} column for {listed(lacking)}. Add columns like "
                f"{example}{other_way if measure == 'harvest' else ''}.",
            )


def read_region_columns(
    table: DataTable, wide: RegionColumns, names: RegionNames, collector: Collector
) -> None:
    numbers = [column for columns in wide.regions.values() for column in columns.values()]
    keep_data_rows(table, [wide.year], numbers, names.__contains__)
    totals = _account_for_other_columns(table, wide, names)
    regions = {label: names.resolve(label, table.header) for label in wide.regions}
    for row in table.rows:
        if year := table.year(row, wide.year):
            for label, columns in wide.regions.items():
                collector.add(row, str(regions[label]), label, year, columns)
    check_total_columns(table, totals)


def _is_sum(table: DataTable, column: int, wide: RegionColumns) -> bool:
    """Whether it is the sum of all the regions' columns, under a name such as the country's."""
    parts = [at[wide.bare] for at in wide.regions.values() if wide.bare in at]
    sums = [sum(table.figure(row, at) or 0 for at in parts) for row in table.rows]
    owns = (table.figure(row, column) or 0 for row in table.rows)
    # Few animals agree by chance.
    is_sure = len(parts) > 1 and sum(sums) >= _FEWEST_IN_SUM
    return is_sure and all(abs(own - at) < TOLERANCE for own, at in zip(owns, sums, strict=True))


def _names_another_measure(header: str) -> bool:
    return is_made_of(header, QUOTA, HARVEST) or (
        len(header) > 1 and is_made_of(header, MEASUREMENT, ABOUT_HARVEST)
    )


def _account_for_other_columns(
    table: DataTable, wide: RegionColumns, names: RegionNames
) -> list[int]:
    """A column of numbers may be a region's. Returns those that are totals of harvests."""
    found = {names.region_of(label) for label in wide.regions}
    is_one_lacking = not found.issuperset(names.regions)
    totals = []
    for column in table.unread:
        header = table.headers[column]
        # A single footnote mark must not hide a column.
        if not any(table.figure(row, column) for row in table.rows):
            continue
        if not header and table.numbers_rows(column):
            continue
        if column in wide.others or says_total(header) or _is_sum(table, column, wide):
            table.questioned.add(column)
            totals += [column] if wide.others.get(column, [wide.bare])[0] == "harvest" else []
        elif header and (is_one_lacking or names.misspelt(header) or names.leaves_out_others):
            table.questioned.add(column)
            if wide.has_bare or not names.leaves_out_others:
                _leave_out_region(table, column, wide.bare, header, names)
        elif is_one_lacking or (wide.has_bare and not _names_another_measure(header)):
            table.questioned.add(column)
            table.remark(
                table.header,
                Remark(
                    "the numbers in {column} are not read. If they are a region's {measure}s, "
                    "add it to an area or to `labels`. If not, name the column under "
                    "`ignore_columns`.",
                    column=table.title(column),
                    measure=wide.bare,
                ),
            )
    return totals
