"""A file's values by region and year, with the rows that make up one region summed."""

import math
from collections import defaultdict
from collections.abc import Mapping

from quotacli.common.text import listed, name_key, quoted
from quotacli.records.mixtures import labels_in, where_example
from quotacli.records.numbers import as_text
from quotacli.records.rows import where_columns
from quotacli.records.sums import Entry, Summer, Years
from quotacli.records.table import Row, Table

Entries = dict[str, Years]


class Collector:
    """Rows of one region and year are summed if their labels, or values under `where`, differ."""

    def __init__(self, table: Table, noun: str = "region") -> None:
        self.table, self.noun = table, noun
        self._listed = [
            column for column, values in where_columns(table).items() if len(values) > 1
        ]
        self._parts: dict[str, dict[str, dict[str, Years]]] = defaultdict(dict)
        self._spellings: dict[str, str] = {}
        self._first_rows: dict[tuple[str, str, int], Row] = {}

    def add(self, row: Row, region: str, label: str, year: int, columns: Mapping[str, int]) -> None:
        amounts = {ours: self.table.amount(row, column) for ours, column in columns.items()}
        self.add_values(row, region, label, year, columns, amounts)

    def add_values(
        self,
        row: Row,
        region: str,
        label: str,
        year: int,
        columns: Mapping[str, int],
        amounts: Mapping[str, float | None],
    ) -> None:
        label = self._spelt(label)
        kind = self._spelt(", ".join(as_text(row[column]) for column in self._listed))
        if (first := self._first_rows.setdefault((label, kind, year), row)) is not row:
            self.table.complain(row, duplicate(self.table, first, row, self.noun, region, year))
            return
        entry = Entry(
            self.table.place(row),
            {ours: math.inf if value is None else value for ours, value in amounts.items()},
            {ours: ((row.number, column),) for ours, column in columns.items()},
        )
        self._parts[region].setdefault(label, {}).setdefault(kind, {})[year] = entry

    def _spelt(self, text: str) -> str:
        return self._spellings.setdefault(name_key(text), text)

    def entries(self, summer: Summer) -> Entries:
        return {
            region: summer.over_time(
                region, {label: summer.of_kinds(region, kinds) for label, kinds in labels.items()}
            )
            for region, labels in self._parts.items()
        }


def duplicate(
    table: Table, first: Row, row: Row, noun: str, name: str, year: int, are_summed: bool = True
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
        + " The values of a list are summed."
        * are_summed
    )
