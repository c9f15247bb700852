"""A file's values by region and year, with the rows that make up one region summed."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping
from functools import cached_property

from quotacli.common.text import listed, name_key, quoted
from quotacli.records.checks.mixtures import labels_in, where_example
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable, Row
from quotacli.records.kinds.population.count_errors import CountErrors
from quotacli.records.kinds.sums import Entry, Summer, Years
from quotacli.records.layout.rows import where_columns
from quotacli.records.values.numbers import as_text

Entries = dict[str, Years]
# Values with their place, region and year: by column, and by whatever else tells series apart.
Series = dict[tuple[str, Hashable], list[tuple[Place, str, int, float]]]


class Collector:
    """Rows of one region and year are summed if their labels, or values under `where`, differ."""

    def __init__(
        self, table: DataTable, noun: str = "region", errors: CountErrors | None = None
    ) -> None:
        self.table, self.noun, self.errors = table, noun, errors
        self._parts: dict[str, dict[str, dict[str, Years]]] = defaultdict(dict)
        self.unscreened: Series = {}
        self._spellings: dict[str, str] = {}
        self._first_rows: dict[tuple[str, str, int, str], Row] = {}

    @cached_property
    def _listed(self) -> list[int]:
        columns = where_columns(self.table).items()
        return [n for n, values in columns if len(values) > 1 and not self.table.roles.get(n)]

    def add(self, row: Row, region: str, label: str, year: int, columns: Mapping[str, int]) -> None:
        """The measures of one year may come in several calls."""
        table, label = self.table, self._spelt(label)
        kind = self._spelt(", ".join(as_text(row[column]) for column in self._listed))
        values: dict[str, float] = {}
        for ours, column in columns.items():
            if ours == "count" and self.errors and (both := self.errors.in_cell(row, column)):
                values |= both
            else:
                values[ours] = math.inf if (value := table.amount(row, column)) is None else value
        for ours in columns:
            if (first := self._first_rows.setdefault((label, kind, year, ours), row)) is not row:
                table.complain(row, duplicate(table, first, row, self.noun, region, year))
                return
        cells = {ours: ((row.number, column),) for ours, column in columns.items()}
        years = self._parts[region].setdefault(label, {}).setdefault(kind, {})
        known = years.get(year) or Entry(table.place(row), {}, {})
        place = known.place.with_rows(table.place(row))
        years[year] = Entry(place, known.values | values, {**known.cells, **cells})

    def _unscreened(self) -> Series:
        """The parts of sums, the females and the ends of intervals."""
        series: Series = defaultdict(list)
        for region, labels in self._parts.items():
            parts = [years for kinds in labels.values() for years in kinds.values()]
            for part, years in enumerate(parts):
                for year, entry in years.items():
                    for column in entry.cells:
                        if len(parts) > 1 or column not in ("count", "harvest", "count_se"):
                            cell = (entry.place, region, year, entry.values[column])
                            series[column, (region, part)].append(cell)
        return series

    def _spelt(self, text: str) -> str:
        return self._spellings.setdefault(name_key(text), text)

    def entries(self, summer: Summer) -> Entries:
        self.unscreened = self._unscreened()
        if self.errors:
            parts = (kinds for labels in self._parts.values() for kinds in labels.values())
            for years in (years for kinds in parts for years in kinds.values()):
                for entry in years.values():
                    self.errors.settle(entry)
        return {
            region: summer.over_time(
                region, {label: summer.of_kinds(region, kinds) for label, kinds in labels.items()}
            )
            for region, labels in self._parts.items()
        }


def duplicate(
    table: DataTable, first: Row, row: Row, noun: str, name: str, year: int, are_summed: bool = True
) -> str:
    """If the rows differ in a label, one of them is hardly to be deleted."""
    what = f"is a duplicate: {noun} {quoted(name)} in {year}" if name else str(year)
    found = f"{what} is also in row {first.number}"
    differing = [
        column
        for column, header in enumerate(table.headers)
        if header and column not in table.roles and first[column] != row[column]
    ]
    # A label comes before a measurement.
    differing.sort(key=lambda column: table.figure(row, column) is not None)
    if not differing:
        return f"{found}. Keep one of them, or add them up."
    column = differing[0]
    labels = labels_in(table.all_rows, column)
    return (
        f"{found}, with another {table.title(column)}. Choose among {listed(map(quoted, labels))} "
        f"with {where_example(table, column, labels[0])} for this file in the scenario."
        + (" The values of a list are summed." if are_summed else "")
    )
