"""The animals shot, by year, sex and age, from one row an animal or from a table of counts."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import pandas as pd

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import name_key, quoted
from quotacli.records.bag_layout import (
    Labels,
    Layout,
    expected_headers,
    find_layout,
    optional_headers,
)
from quotacli.records.bag_words import ALL, UNKNOWN, Age
from quotacli.records.dates import hunting_years
from quotacli.records.grids import MERGED_WITH_ABOVE, Cell
from quotacli.records.numbers import as_text, is_blank
from quotacli.records.table import Row, Source, Table, read_table
from quotacli.scenario.bag import BagFile

T = TypeVar("T")
# With this many animals, it is odd if no two share their year, sex and age.
SUSPICIOUSLY_DISTINCT = 12
# Tables of rounded fractions need not add up exactly.
TOTAL_TOLERANCE = 0.51


@dataclass(frozen=True)
class Bag:
    """`frame` has `year, region, sex, age, age_is_minimum, harvest`. An unknown age is NaN.

    `sex` is `female`, `male` or `unknown`, or `all` throughout where no animal has one.
    """

    frame: pd.DataFrame
    source: Source
    simulated: bool
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]


class _Entry(NamedTuple):
    year: int
    region: str
    sex: str
    age: Age
    harvest: float


def read_bag(path: Path, file: BagFile) -> Bag:
    table = read_table(path, file, expected_headers(file), optional_headers(file))
    layout = find_layout(table, file)
    dates = _dates_to_years(table, layout.keys["date"], file) if "date" in layout.keys else {}
    _keep_animals(table, layout)
    entries = list(_Reader(table, layout, Labels(file), dates).entries())
    table.raise_problems()
    frame = _as_frame(entries, table.name)
    assumptions = _doubts(table, layout, entries)
    if any(entry.age.was_rounded for entry in entries):
        assumptions.append("Ages with decimals are rounded down to completed years.")
    return Bag(frame, table.source, table.is_simulated, (*table.remarks,), (*assumptions,))


def _dates_to_years(table: Table, column: int, file: BagFile) -> dict[int, str]:
    """Rewrites the cells, since a row that starts `Feb 3` would pass for a footnote.

    Returns the dates as they were written, by row number.
    """
    years, written = hunting_years(table, column, file), {}
    text = ""
    for row in table.rows:
        text = text if row[column] == MERGED_WITH_ABOVE else as_text(row[column])
        if text in years:
            row.cells[column], written[row.number] = str(years[text]), text
    return written


def _keep_animals(table: Table, layout: Layout) -> None:
    """An animal with little filled in can look like a footnote, and must not vanish as one."""
    rows = [row for row in table.rows if sum(cell != "" for cell in row.cells) > 1]
    table.keep_data_rows(list(layout.keys.values()), list(layout.counts))
    kept = {row.number for row in table.rows}
    explained = {remark.partition(": left out")[0] for remark in table.remarks}
    table.remarks += [
        f"{table.place(row)}: left out, as it has no year."
        for row in rows
        if row.number not in kept and str(table.place(row)) not in explained
    ]


class _Reader:
    def __init__(self, table: Table, layout: Layout, labels: Labels, dates: dict[int, str]) -> None:
        self.table, self.layout, self.dates = table, layout, dates
        self.sex, self.age = cache(labels.sex), cache(labels.age)
        self.unread = layout.unread_numbers(table)
        self.first_rows: dict[object, int] = {}
        self.complaints: set[str] = set()

    def entries(self) -> Iterator[_Entry]:
        table, layout = self.table, self.layout
        header_years = {
            column: table.year(table.header, column)
            for column, heading in layout.counts.items()
            if heading.is_year
        }
        for row in table.rows:
            year = None if header_years else self._year(row)
            if year is None and not header_years:
                continue
            sex = self._parsed(row, "sex", self.sex, UNKNOWN)
            age = self._parsed(row, "age", self.age, Age())
            region = self._parsed(row, "region", lambda cell: name_key(as_text(cell)), "")
            if not layout.counts and year:
                yield _Entry(year, region, sex, age, 1)
            for column, harvest in self._counts(row).items():
                heading = layout.counts[column]
                if when := header_years.get(column, year):
                    yield _Entry(when, region, heading.sex or sex, heading.age or age, harvest)

    def _year(self, row: Row) -> int | None:
        keys = self.layout.keys
        column = keys["year"] if "year" in keys else keys["date"]
        if "year" in keys or row.number in self.dates:
            return self.table.year(row, column)
        text = as_text(row[column])
        found = f"{quoted(text)} is not a date" if text else "the date is blank"
        self.table.complain(row, f"{found}. Write it like 2017-02-28.")
        return None

    def _parsed(self, row: Row, key: str, parse: Callable[[Cell], T], otherwise: T) -> T:
        if key in self.layout.keys:
            try:
                return parse(row[self.layout.keys[key]])
            except ValueError as error:
                # Said once: one label may fill half of the rows.
                if str(error) not in self.complaints:
                    self.complaints.add(str(error))
                    self.table.complain(row, str(error))
        return otherwise

    def _counts(self, row: Row) -> dict[int, float]:
        table, layout = self.table, self.layout
        if not layout.counts:
            return {}
        self._check_duplicate(row)
        amounts = {column: table.amount(row, column) for column in layout.counts}
        counts = {n: 0.0 if math.isnan(x) else x for n, x in amounts.items() if x is not None}
        total = None if layout.total is None else table.amount(row, layout.total)
        if total is not None and abs(total - sum(counts.values())) > TOTAL_TOLERANCE:
            if len(counts) == len(amounts):
                remedy = (
                    f"Nothing in {self.unread} is counted: correct the header."
                    if self.unread
                    else 'Correct the row, or count those without an age in a column "Not aged".'
                )
                found = f"the animals add up to {sum(counts.values()):g}"
                table.complain(row, f"{found}, but the total is {total:g}. {remedy}")
        elif total != 0 and all(is_blank(row[column]) for column in counts) and counts:
            table.complain(row, "the number of animals is blank. Write 0 if none was shot.")
        return counts

    def _check_duplicate(self, row: Row) -> None:
        """Rows that differ in any other column, such as a district, are added up."""
        numbers = {*self.layout.counts, self.layout.total}
        labels = [
            name_key(as_text(row[column]))
            for column in range(len(self.table.header.cells))
            if column not in numbers
        ]
        first = self.first_rows.setdefault((self.dates.get(row.number), *labels), row.number)
        if first != row.number:
            remedy = "Keep one, or add them up."
            if not self.layout.is_wide:
                header = quoted(self.table.headers[min(self.layout.counts)])
                remedy += f" If each row is one animal, remove the column {header}."
            self.table.complain(
                row, f"is a duplicate: row {first} counts the same animals. {remedy}"
            )


def _as_frame(entries: list[_Entry], name: str) -> pd.DataFrame:
    columns = ["year", "region", "sex", "age", "age_is_minimum"]
    frame = pd.DataFrame(
        [(*entry[:3], entry.age.years, entry.age.is_minimum, entry.harvest) for entry in entries],
        columns=[*columns, "harvest"],
    ).astype({"age": float, "harvest": float})
    if not frame["harvest"].sum():
        raise InputError(f"{name}: no animal is left to use. Add the data, or check `years`.")
    first, last = frame["year"].min(), frame["year"].max()
    if last - first >= limits.YEARS:
        raise InputError(
            f"{name}: the years {first} to {last} are past the limit of {limits.YEARS}. "
            "Correct a mistyped year, or set `years` in a scenario."
        )
    if (frame.loc[frame["harvest"] > 0, "sex"] == UNKNOWN).all():
        frame["sex"] = ALL
    # Ageing laboratories write 0+, 1+, 2+ for completed years: only the oldest can be open.
    # The young of the year may still be written `kitten`.
    if len(older := frame[frame["age"] > 0]) and older["age_is_minimum"].all():
        frame["age_is_minimum"] = frame["age"] == frame["age"].max()
    return frame.groupby(columns, dropna=False, as_index=False)["harvest"].sum()


def _doubts(table: Table, layout: Layout, entries: list[_Entry]) -> list[str]:
    """Where the form of the file may have been mistaken, say how it was read."""
    unread, is_long = layout.unread_numbers(table), len(entries) >= SUSPICIOUSLY_DISTINCT
    if layout.is_wide and unread and layout.total is None:
        return [
            f"The numbers in {unread} of {table.name} are not counted as animals. If they are "
            "animals, head the column with an age, or explain it under `age_labels`."
        ]
    if not layout.counts and unread and is_long and len(entries) == len({*entries}):
        return [
            f"Each row of {table.name} is read as one animal, though no two are alike. "
            f'If {unread} counts animals, rename it "harvest".'
        ]
    if layout.counts and not layout.is_wide and is_long:
        header = table.headers[min(layout.counts)]
        numbers = {(entry.year, entry.harvest) for entry in entries}
        if header.casefold() in ("n", "number") and len(numbers) == len(entries):
            raise InputError(
                f"{table.name}: the column {quoted(header)} may count animals or number them. "
                'Rename it "harvest" or "id".'
            )
    return []
