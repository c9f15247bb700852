"""Counts or harvests in any form: one row a region and year, one column a region or a year."""

from collections.abc import Mapping

from quotacli.records.checks.mixtures import refuse_mixtures, refuse_other_regions
from quotacli.records.checks.stray_columns import check_stray_columns
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Collector, Entries
from quotacli.records.kinds.sums import Summer
from quotacli.records.layout.region_columns import find_region_columns, read_region_columns
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.layout.year_columns import read_year_columns
from quotacli.records.values.numbers import as_text
from quotacli.records.values.regions import RegionNames


def read_entries(
    mapping: Mapping[str, str | None],
    required: list[str],
    names: RegionNames,
    collector: Collector,
    summer: Summer,
    has_year_columns: bool,
) -> Entries:
    """`mapping` holds year, region and the measures. A bare number is of `required[0]`."""
    table = collector.table
    is_long = table.find(mapping["region"] or "region") is not None or (
        len(names.regions) == 1
        and all(table.find(mapping[ours] or ours) is not None for ours in required)
    )
    wide = (
        None
        if is_long or has_year_columns
        else find_region_columns(table, mapping, required, names)
    )
    if has_year_columns:
        read_year_columns(table, mapping, required, names, collector)
    elif wide:
        read_region_columns(table, wide, names, collector)
    else:
        _read_long(table, mapping, required, names, collector)
    entries = collector.entries(summer)
    refuse_mixtures(table, of_deaths="count" not in mapping)
    if not has_year_columns:
        check_stray_columns(table, mapping)
    return _without_ended(entries) if wide or has_year_columns else entries


def _read_long(
    table: DataTable,
    mapping: Mapping[str, str | None],
    required: list[str],
    names: RegionNames,
    collector: Collector,
) -> None:
    found = table.columns(
        mapping, ["year", *required, *(["region"] if len(names.regions) > 1 else [])]
    )
    keys = {ours: found.pop(ours) for ours in ("year", "region") if ours in found}
    table.raise_problems()
    keep_data_rows(table, list(keys.values()), list(found.values()), names.__contains__)
    if "region" not in keys:
        refuse_other_regions(table, names.__contains__)
    for row in table.rows:
        label = as_text(row[keys["region"]]) if "region" in keys else names.regions[0]
        if reason := names.why_not(label, row):
            table.leave_out(row, reason)
        elif (year := table.year(row, keys["year"])) and (region := names.resolve(label, row)):
            collector.add(row, region, label, year, found)


def _without_ended(entries: Entries) -> Entries:
    """A region that is empty for the last two years or more has ended: it cannot lose its rows."""
    ends = {
        region: max(filled)
        for region, years in entries.items()
        if (filled := [year for year, entry in years.items() if not entry.is_blank])
    }
    last = max(ends.values(), default=0)
    ended = {region: end for region, end in ends.items() if end < last - 1}
    return {
        region: {year: entry for year, entry in years.items() if year <= ended.get(region, year)}
        for region, years in entries.items()
    }
