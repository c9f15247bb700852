"""A file of decided quotas by region and year, such as the report's explorer saves."""

import math
from pathlib import Path

import pandas as pd

from quotacli.common.feedback import Feedback
from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records.checks.plausibility.doubts import Review
from quotacli.records.checks.plausibility.series import hidden_codes
from quotacli.records.file.sources import locate
from quotacli.records.file.table import DataTable, Row, read_table
from quotacli.records.kinds.entries import Collector, Entries
from quotacli.records.kinds.sums import Summer
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.values.numbers import as_text
from quotacli.records.values.regions import RegionNames
from quotacli.scenario.data_files import DecidedFile
from quotacli.scenario.decided_keys import quota_column
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

QUOTA = quota_column()
_KEYS = ["year", "region"]


def read_decided_file(
    scenario: Scenario, key: str, file: DecidedFile, data_dir: Path | None, feedback: Feedback
) -> tuple[DataTable, pd.DataFrame, Review]:
    """The frame has `region, year`, and the columns of `quota_column`."""
    path = locate(file, scenario.document.path, data_dir, feedback)
    table = read_table(path, file, [file.columns.year or "year"], key=key)
    required = ["year", *(["region"] if len(scenario.regions) > 1 else [])]
    columns = table.columns(
        _mapping(table, file, scenario), [*required, *([] if file.columns.quota else [QUOTA])]
    )
    table.raise_problems()
    keys = {ours: columns.pop(ours) for ours in _KEYS if ours in columns}
    names = RegionNames(scenario, table, {"counts": table})
    keep_data_rows(table, list(keys.values()), list(columns.values()), names.__contains__)
    collector, sums = Collector(table), []
    for row, year, name, unit in _rows(table, keys, names, scenario):
        if unit:
            sums.append((row, year, unit))
        elif region := names.resolve(name, row):
            collector.add(row, region, name, year, columns)
    entries = collector.entries(Summer(table))
    _check_categories(table, entries)
    table.raise_problems()
    for row, year, unit in sums if QUOTA in columns else ():
        _check_sum(table, row, table.figure(row, columns[QUOTA]), entries, unit, year)
    rows = [
        {"region": region, "year": year} | entry.values
        for region, years in entries.items()
        for year, entry in years.items()
    ]
    review = Review()
    for odd, place in hidden_codes(collector.unscreened):
        review.add(odd, place, table)
    return table, pd.DataFrame(rows, columns=[*_KEYS, *columns]), review


def _mapping(table: DataTable, file: DecidedFile, scenario: Scenario) -> dict[str, str | None]:
    """The explorer's own headers need no `columns`."""
    saved = {"region": "name", QUOTA: "chosen_quota"}
    saved |= {quota_column(name): f"chosen_{name}" for name in scenario.categories}
    mapping: dict[str, str | None] = {"year": None, "region": None, QUOTA: None}
    if table.find(saved[QUOTA]) is not None:
        mapping |= {ours: at for ours, at in saved.items() if table.find(at) is not None}
    stated = {"year": file.columns.year, "region": file.columns.region}
    stated |= {quota_column(name): at for name, at in file.columns.quota.items()}
    return mapping | {ours: at for ours, at in stated.items() if at}


def _rows(
    table: DataTable, keys: dict[str, int], names: RegionNames, scenario: Scenario
) -> list[tuple[Row, int, str, Unit | None]]:
    """Each with its year and name, and with its unit if it is the row of a sum."""
    level = table.find("level")
    sums = {name_key(unit.name): unit for unit in scenario.units if unit.level != "region"}
    found = []
    for row in table.rows:
        name = as_text(row[keys["region"]]) if "region" in keys else scenario.regions[0]
        # The apostrophe kept a spreadsheet from running the name as a formula.
        name = name[1:] if name.startswith(("'=", "'+", "'-", "'@")) else name
        if year := table.year(row, keys["year"]):
            is_region = name in names if level is None else as_text(row[level]) == "region"
            found.append((row, year, name, is_region))
    regional = {(year, name_key(name)) for _, year, name, is_region in found if is_region}
    rows = []
    for row, year, name, is_region in found:
        unit = None if is_region else sums.get(name_key(name))
        # The explorer has one row for an area that is its own only region.
        stands_in = unit and unit.regions == (unit.name,) and (year, name_key(name)) not in regional
        rows.append((row, year, name, None if stands_in else unit))
    return rows


def _check_categories(table: DataTable, entries: Entries) -> None:
    for entry in (entry for years in entries.values() for entry in years.values()):
        parts = [value for column, value in entry.values.items() if column != QUOTA]
        whole = entry.values.get(QUOTA, math.nan)
        if parts and math.isfinite(whole + sum(parts)) and not math.isclose(whole, sum(parts)):
            table.problems.add(
                entry.place,
                f"the categories add up to {sum(parts):g}, but the quota is {whole:g}. "
                "Correct one of them.",
            )


def _check_sum(
    table: DataTable, row: Row, stated: float | None, entries: Entries, unit: Unit, year: int
) -> None:
    """Someone may have edited the total of an area, and not its regions."""
    own = [entries.get(region, {}).get(year) for region in unit.regions]
    total = sum(entry.values[QUOTA] for entry in own if entry)
    if stated is not None and not math.isclose(stated, total):
        table.remark(
            row,
            Remark(
                "the quota of {name} is {stated:g}, but those of its regions add up to {total:g}. "
                "Only the regions' are read, so correct those.",
                name=quoted(unit.name),
                stated=stated,
                total=total,
            ),
        )
