"""The animals in the rows of a register, or in the cells of a table of counts."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple, TypeVar

from quotacli.common.remarks import Remark
from quotacli.common.text import quoted
from quotacli.records.checks.bag_doubles import check_doubles
from quotacli.records.checks.mixtures import refuse_mixtures
from quotacli.records.checks.plausibility.scale import stray_years
from quotacli.records.file.cells import MERGED_WITH_ABOVE, Cell
from quotacli.records.file.table import FOOTNOTE, DataTable, Row
from quotacli.records.layout.bag_layout import Labels, Layout
from quotacli.records.layout.bag_numbers import check_numbers
from quotacli.records.layout.rows import NOTHING_READ, keep_data_rows
from quotacli.records.layout.totals import TOLERANCE
from quotacli.records.values.bag_words import UNKNOWN, Age
from quotacli.records.values.dates import date_day_numbers, hunting_years
from quotacli.records.values.numbers import as_text, cell_key
from quotacli.scenario.bag import BagFile

T = TypeVar("T")
# More rows than this in a year are no slip of the hand.
_FEW_STRAYS = 2


class Animals(NamedTuple):
    """The animals of one cell, or the one animal of a row. `region` is as the file spells it."""

    year: int
    region: str
    sex: str
    age: Age
    harvest: float
    row: Row
    # As written, if the year comes from it.
    date: str


def read_animals(
    table: DataTable, file: BagFile, layout: Layout
) -> tuple[list[Animals], list[Remark]]:
    """The animals, with what was assumed of them.

    Mistakes in the rows stay in the table's `problems`.
    """
    dates = _dates_to_years(table, layout.keys["date"], file) if "date" in layout.keys else {}
    _keep_animals(table, layout)
    assumptions = check_numbers(table, layout, bool(file.columns.harvest))
    check_doubles(table, layout, dates)
    refuse_mixtures(table, of_deaths=True)
    table.raise_problems()
    entries = list(_AnimalReader(table, layout, Labels(file, table.used), dates).entries())
    _remark_on_stray_years(table, entries)
    if any(entry.age.was_rounded for entry in entries):
        assumptions.append(Remark("Ages with decimals are rounded down to completed years."))
    return entries, assumptions


def _remark_on_stray_years(table: DataTable, entries: list[Animals]) -> None:
    sizes = Counter(entry.year for entry in entries)
    for year, nearest in stray_years(sizes).items():
        if sizes[year] <= _FEW_STRAYS:
            for entry in (entry for entry in entries if entry.year == year):
                table.remark(
                    entry.row,
                    Remark(
                        "the year {year} is far from all others, the nearest being "
                        "{nearest}. Correct it, or set `years` in a scenario.",
                        year=year,
                        nearest=nearest,
                    ),
                )


def _dates_to_years(table: DataTable, column: int, file: BagFile) -> dict[int, str]:
    """Rewrites the cells, since a row that starts `Feb 3` would pass for a footnote.

    Returns the dates as they were written, by row number.
    """
    date_day_numbers(table, column)
    years, written = hunting_years(table, column, file), {}
    text = ""
    for row in table.rows:
        text = text if row[column] == MERGED_WITH_ABOVE else as_text(row[column])
        if text in years:
            row.cells[column], written[row.number] = str(years[text]), text
    return written


def _keep_animals(table: DataTable, layout: Layout) -> None:
    """An animal with little filled in can look like a footnote, and must not vanish as one."""
    rows = [row for row in table.rows if sum(cell != "" for cell in row.cells) > 1]
    keep_data_rows(table, list(layout.keys.values()), list(layout.counts))
    for row in rows:
        if table.rows_left_out.get(row.number) in (FOOTNOTE, NOTHING_READ):
            table.rows_left_out[row.number] = "no year"
            table.remark(row, Remark("left out, as it has no year."))


class _AnimalReader:
    def __init__(
        self, table: DataTable, layout: Layout, labels: Labels, dates: dict[int, str]
    ) -> None:
        self.table, self.layout, self.dates = table, layout, dates
        self.sex, self.age = cache(labels.sex), cache(labels.age)
        self.unread = layout.unread_numbers(table) if layout.total is not None else ""
        # An export may count each animal as 1, and two animals can be alike.
        self.is_register = not layout.is_wide and all(
            table.figure(row, column) == 1 for row in table.rows for column in layout.counts
        )
        self.first_rows: dict[object, int] = {}

    def entries(self) -> Iterator[Animals]:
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
            region = self._parsed(row, "region", as_text, "")
            date = self.dates.get(row.number, "")
            if not layout.counts and year:
                yield Animals(year, region, sex, age, 1, row, date)
            for column, harvest in self._counts(row).items():
                heading = layout.counts[column]
                if when := header_years.get(column, year):
                    yield Animals(
                        when, region, heading.sex or sex, heading.age or age, harvest, row, date
                    )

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
        if (column := self.layout.keys.get(key)) is not None:
            try:
                return otherwise if self.table.is_coded(row, column) else parse(row[column])
            except ValueError as error:
                self.table.complain(row, str(error), apart=key == "sex")
        return otherwise

    def _counts(self, row: Row) -> dict[int, float]:
        table, layout = self.table, self.layout
        if not layout.counts:
            return {}
        if not self.is_register:
            self._check_duplicate(row)
        amounts = {column: table.amount(row, column) for column in layout.counts}
        counts = {n: 0.0 if math.isnan(x) else x for n, x in amounts.items() if x is not None}
        total = None if layout.total is None else table.amount(row, layout.total)
        if total is not None and abs(total - sum(counts.values())) > TOLERANCE:
            if len(counts) == len(amounts):
                remedy = (
                    f"Nothing in {self.unread} is counted: correct the header."
                    if self.unread
                    else 'Correct the row, or count those without an age in a column "Not aged".'
                )
                found = f"the animals add up to {sum(counts.values()):g}"
                table.complain(row, f"{found}, but the total is {total:g}. {remedy}")
        elif total != 0 and all(table.is_missing(row, column) for column in counts) and counts:
            table.complain(row, "the number of animals is blank. Write 0 if none was shot.")
        elif total is None or math.isnan(total):
            for column in (n for n in counts if table.is_coded(row, n)):
                table.remark(
                    row,
                    Remark(
                        "the number under {column} is not known, and counts as 0.",
                        column=table.title(column),
                    ),
                )
        return counts

    def _check_duplicate(self, row: Row) -> None:
        """Rows that differ in any other column, such as a district, are added up."""
        numbers = {*self.layout.counts, self.layout.total}
        labels = [
            cell_key(row[column])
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
