"""Counts or harvests in either form: one row a region and year, or one column a region."""

from collections.abc import Mapping

from quotacli.records.entries import Collector, Entries
from quotacli.records.mixtures import refuse_mixtures
from quotacli.records.numbers import as_text
from quotacli.records.region_columns import find_region_columns, read_region_columns
from quotacli.records.regions import RegionNames
from quotacli.records.rows import keep_data_rows
from quotacli.records.stray_columns import check_stray_columns
from quotacli.records.sums import Summer
from quotacli.records.table import Table


def read_entries(
    table: Table,
    mapping: Mapping[str, str | None],
    required: list[str],
    names: RegionNames,
    summer: Summer,
) -> Entries:
    """`mapping` holds year, region and the measures. A bare region column holds `required[0]`."""
    is_long = table.find(mapping["region"] or "region") is not None or (
        len(names.regions) == 1
        and all(table.find(mapping[ours] or ours) is not None for ours in required)
    )
    wide = None if is_long else find_region_columns(table, mapping, required, names)
    if wide:
        entries = read_region_columns(table, wide, names, summer)
    else:
        entries = _read_long(table, mapping, required, names).entries(summer)
    refuse_mixtures(table, of_deaths="count" not in mapping)
    check_stray_columns(table, mapping, names)
    return entries


def _read_long(
    table: Table, mapping: Mapping[str, str | None], required: list[str], names: RegionNames
) -> Collector:
    found = table.columns(mapping, ["year", *required, *["region"] * (len(names.regions) > 1)])
    keys = {ours: found.pop(ours) for ours in ("year", "region") if ours in found}
    table.raise_problems()
    keep_data_rows(table, list(keys.values()), list(found.values()), names.__contains__)
    collector = Collector(table)
    for row in table.rows:
        label = as_text(row[keys["region"]]) if "region" in keys else names.regions[0]
        if reason := names.why_not(label, row):
            table.leave_out(row, reason)
        elif (year := table.year(row, keys["year"])) and (region := names.resolve(label, row)):
            collector.add(row, region, label, year, found)
    return collector
