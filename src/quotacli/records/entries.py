"""The values of a file by region and year, from long form or from one column a region."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.records.findings import Place
from quotacli.records.header import header_key
from quotacli.records.numbers import as_text
from quotacli.records.table import Row, Table
from quotacli.scenario.population import Scenario

_JOINERS = " _-.:()"


@dataclass(frozen=True)
class Entry:
    """A blank value is NaN; one that could not be read, and was complained of, is None."""

    place: Place
    values: dict[str, float | None]


Entries = dict[tuple[str, int], Entry]


class RegionNames:
    """From a file's spelling of a region to the scenario's."""

    def __init__(self, scenario: Scenario) -> None:
        counts = scenario.file.data.counts
        self.regions = scenario.regions
        self.ignored = set(map(name_key, counts.ignore_regions))
        self.known = {name_key(region): region for region in self.regions}
        self.known |= {
            name_key(label): self.known[name_key(region)]
            for label, region in counts.labels.items()
            if name_key(region) in self.known
        }

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self.known or name_key(name) in self.ignored

    def resolve(self, name: str, table: Table, row: Row) -> str | None:
        if name not in self:
            remedy = (
                f"Add it to an area or to `ignore_regions`. The regions are {listed(self.regions)}."
            )
            found = f"region {quoted(name)} is not in the scenario. "
            table.complain(
                row,
                found + suggestion(name, self.regions, remedy)
                if name
                else "the region is blank. Fill it in on every row.",
            )
        return self.known.get(name_key(name))


def read_entries(
    table: Table, mapping: Mapping[str, str | None], required: list[str], names: RegionNames
) -> Entries:
    """`mapping` holds year, region and the measures. A bare region column holds `required[0]`."""
    measures = {ours: theirs for ours, theirs in mapping.items() if ours not in ("year", "region")}
    alone = len(names.regions) == 1
    is_long = table.find(mapping["region"] or "region") is not None or (
        alone and all(table.find(mapping[ours] or ours) is not None for ours in required)
    )
    wide = {} if is_long else _wide_columns(table, measures, required[0], names)
    if wide:
        keys = table.columns({"year": mapping["year"]}, ["year"])
        _check_wide(table, wide, measures, required)
        numbers = [column for columns in wide.values() for column in columns.values()]
    else:
        found = table.columns(mapping, ["year", *required, *([] if alone else ["region"])])
        keys = {ours: found.pop(ours) for ours in ("year", "region") if ours in found}
        numbers = list(found.values())
    table.raise_problems()
    table.keep_data_rows(list(keys.values()), numbers, names.__contains__)

    def parts(row: Row) -> Iterator[tuple[str, dict[str, int]]]:
        if wide:
            yield from wide.items()
        elif "region" not in keys:
            yield names.regions[0], found
        elif region := names.resolve(as_text(row[keys["region"]]), table, row):
            yield region, found

    entries: Entries = {}
    for row in table.rows:
        if "region" in keys and name_key(as_text(row[keys["region"]])) in names.ignored:
            continue
        if (year := table.year(row, keys["year"])) is None:
            continue
        for region, columns in parts(row):
            values = {ours: table.amount(row, column) for ours, column in columns.items()}
            if earlier := entries.get((region, year)):
                table.complain(
                    row,
                    f"is a duplicate: region {quoted(region)} in {year} is also in "
                    f"{earlier.place.in_file}. Keep one of them.",
                )
            else:
                entries[region, year] = Entry(table.place(row), values)
    return _without_ended(entries) if wide else entries


def _without_ended(entries: Entries) -> Entries:
    """A column that is empty for the last two years or more has ended: it cannot lose its rows."""
    ends: dict[str, int] = {}
    for (region, year), entry in entries.items():
        if any(value is None or not math.isnan(value) for value in entry.values.values()):
            ends[region] = max(year, ends.get(region, year))
    last = max(ends.values(), default=0)
    ended = {region: end for region, end in ends.items() if end < last - 1}
    return {key: entry for key, entry in entries.items() if key[1] <= ended.get(key[0], math.inf)}


def _wide_columns(
    table: Table, measures: Mapping[str, str | None], bare: str, names: RegionNames
) -> dict[str, dict[str, int]]:
    """Headers such as `Z`, `harvest Z` and `Z_harvest`, by region and measure."""
    # Longest first, or `harvest_older_females_Z` would be the harvest of `older_females_Z`.
    words = sorted(measures, key=lambda ours: -len(measures[ours] or ours))
    joiner = f"[{re.escape(_JOINERS)}]+"
    wide: dict[str, dict[str, int]] = {}
    unknown = []
    for column, header in enumerate(table.headers):
        readings = [(bare, header), (bare, re.sub("(?i)^region" + joiner, "", header))]
        for ours in words:
            word = "[ _]".join(map(re.escape, header_key(measures[ours] or ours).split()))
            found = re.fullmatch(f"{word}{joiner}(.+)|(.+?){joiner}{word}\\)?", name_key(header))
            if found:
                rest = found.group(1) or found.group(2)
                readings += [(ours, rest), (ours, rest.removesuffix(")"))]
        measure, name = next((pair for pair in readings if pair[1] in names), ("", ""))
        if region := names.known.get(name_key(name)):
            if measure in wide.setdefault(region, {}):
                message = f"two columns hold the {measure} of {quoted(region)}. Keep one."
                table.complain(table.header, message)
            wide[region][measure], table.roles[column] = column, measure
        elif not name and len(readings) > 2 and not readings[2][1].startswith(("total", "sum")):
            unknown.append(readings[2][1])
    for name in unknown if wide else ():
        names.resolve(name, table, table.header)
    return wide


def _check_wide(
    table: Table,
    wide: dict[str, dict[str, int]],
    measures: Mapping[str, str | None],
    required: list[str],
) -> None:
    for measure, theirs in measures.items():
        if not (theirs or measure in required or any(measure in found for found in wide.values())):
            continue
        if lacking := [region for region, found in wide.items() if measure not in found]:
            other_way = ", or name a file of harvests as `data.harvests`"
            example = quoted(f"{theirs or measure} {lacking[0]}")
            table.complain(
                table.header,
                f"there is no {measure} column for {listed(lacking)}. Add columns like "
                f"{example}{other_way if measure == 'harvest' else ''}.",
            )
