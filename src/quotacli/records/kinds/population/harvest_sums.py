"""Several files of harvests, added up. A sum that lacks a part never passes for the whole."""

import math
from collections.abc import Sequence

from quotacli.common.text import quoted
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Entries
from quotacli.records.kinds.population.harvests import FEMALE_COLUMNS
from quotacli.records.kinds.sums import Entry


def summed_harvests(
    files: Sequence[tuple[DataTable, Entries]], zero_harvests: bool
) -> Entries | None:
    """A file is due for each region that it names, from its first year there."""
    if len(files) < 2:
        return files[0][1] if files else None
    total: Entries = {}
    for region in dict.fromkeys(region for _, entries in files for region in entries):
        own = [(table, entries[region]) for table, entries in files if entries.get(region)]
        for year in sorted({year for _, years in own for year in years}):
            due = [(table, years.get(year)) for table, years in own if min(years) <= year]
            parts = [each for _, each in due if each and not math.isnan(each.values["harvest"])]
            for table in (table for table, each in due if parts and each not in parts):
                if zero_harvests:
                    table.used.add(("missing_harvest",))
                    continue
                table.problems.add(
                    Place(table.name),
                    f"has no harvest of {quoted(region)} in {year}, where another file has one. "
                    "Add it, as 0 if nothing was shot, or set `missing_harvest: zero`.",
                )
            total.setdefault(region, {})[year] = _added(parts or [each for _, each in due if each])
    return total


def _added(parts: list[Entry]) -> Entry:
    """Females are known only if every file that has a harvest gives them."""
    values = {}
    for measure in dict.fromkeys(measure for part in parts for measure in part.values):
        values[measure] = sum(
            part.values.get(
                measure, math.nan if measure in FEMALE_COLUMNS and part.values["harvest"] else 0
            )
            for part in parts
        )
    return Entry(parts[0].place, values, {})
