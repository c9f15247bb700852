"""A file's table: its columns by name, the rows that hold data, and their cells as numbers."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, read_bytes, suggestion
from quotacli.records.findings import Place
from quotacli.records.grids import MERGED_WITH_ABOVE, Cell, Grid, read_grids
from quotacli.records.header import find_header, header_key
from quotacli.records.numbers import as_text, decimal_mark, is_blank, parse_number, parse_year
from quotacli.scenario.document import Location
from quotacli.scenario.file_keys import EVERY_COLUMN, DataFile

_TOTAL_WORDS = {"total", "totals", "totalt", "totaal", "sum", "summa", "summe", "gesamt", "alle"}
_TOTAL_PHRASES = {"i alt", "all", "all regions", "all years", "yhteensä", "subtotal"}


@dataclass(frozen=True)
class Source:
    """A file as it was read, so that a record of the run holds those very bytes."""

    path: Path
    content: bytes


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """Cells are parsed on request. Mistakes collect in `problems`, to be reported together."""

    source: Source
    file: DataFile
    grid: Grid
    header: Row
    rows: list[Row]
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    decimal: str | None = None
    # The file's key under `data`, and those of its own keys that have been applied.
    key: str = ""
    used: set[Location] = field(default_factory=set)
    # Our name for what a column holds.
    roles: dict[int, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        sheet = f", sheet {quoted(self.grid.sheet)}" if self.grid.sheet else ""
        return self.source.path.name + sheet

    @property
    def headers(self) -> list[str]:
        return [as_text(cell) for cell in self.header.cells]

    @property
    def is_simulated(self) -> bool:
        """`simulate` marks its files with a column, which survives a change of scenario."""
        column = self.find("simulated")
        return column is not None and any(
            as_text(row[column]).lower() == "true" for row in self.rows
        )

    def place(self, row: Row) -> Place:
        return Place(self.name, (row.number,))

    def complain(self, row: Row, message: str) -> None:
        self.problems.append(f"{self.place(row)}: {message}")

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)

    def find(self, header: str) -> int | None:
        found = [n for n, text in enumerate(self.headers) if header_key(text) == header_key(header)]
        if len(found) > 1:
            self.complain(self.header, f"two columns are named {quoted(header)}. Rename one.")
        return found[0] if found else None

    def columns(self, mapping: Mapping[str, str | None], required: Iterable[str]) -> dict[str, int]:
        """Where our columns are. One that the scenario maps must exist, required or not."""
        found: dict[str, int] = {}
        needed = set(required)
        claimed = {header_key(theirs) for theirs in mapping.values() if theirs}
        for ours, theirs in mapping.items():
            column = (
                self.find(theirs or ours) if theirs or header_key(ours) not in claimed else None
            )
            if column is not None:
                if column in found.values():
                    message = f"column {quoted(theirs)} is mapped twice. Correct `columns`."
                    self.complain(self.header, message)
                found[ours], self.roles[column] = column, ours
            elif theirs or ours in needed:
                present = f"The columns are {listed(map(quoted, filter(None, self.headers)))}."
                self.complain(
                    self.header,
                    f"there is no column {quoted(theirs or ours)}. "
                    f"{suggestion(theirs or ours, self.headers, present)} "
                    f"Name the right one as `{ours}` under `columns` in the scenario.",
                )
        return found

    def keep_data_rows(
        self, keys: list[int], numbers: list[int], is_name: Callable[[str], bool] = lambda _: False
    ) -> None:
        """Drop totals and footnotes, fill merged keys, and settle the decimal mark.

        `keys` are the columns that identify a row. `is_name` protects a region called "Total".
        """
        self.decimal = self.file.decimal or decimal_mark(
            ([row[column] for row in self.rows] for column in numbers), self.grid.delimiter
        )
        used = sorted({*keys, *numbers})
        rows = [row for row in self.rows if any(row[column] != "" for column in used)]
        while rows and _is_footnote(rows[-1]):
            rows.pop()
        if rows and not any(re.search(r"\d", as_text(rows[0][column])) for column in used):
            self.remarks.append(f"{self.place(rows.pop(0))}: left out as a row of units.")
        kept: list[Row] = []
        for row in rows:
            for column in keys:
                if kept and row[column] == MERGED_WITH_ABOVE:
                    row.cells[column] = kept[-1][column]
            labels = [as_text(row[column]) for column in keys]
            labels += [as_text(row[0])] * ("" in labels)
            if any(_says_total(label) and not is_name(label) for label in labels) or (
                all(row[column] == "" for column in keys) and self._adds_up(row, kept, numbers)
            ):
                self.remarks.append(f"{self.place(row)}: left out as a row of totals.")
            elif self._has_spilled(row):
                self.complain(
                    row,
                    "has more cells than the header. Put quotes around a cell that holds "
                    f"{quoted(self.grid.delimiter)}, such as a decimal comma.",
                )
            else:
                kept.append(row)
        self.rows = kept
        if not kept and not self.problems:
            self.complain(self.header, "there are no rows below the header. Add the data.")

    def _has_spilled(self, row: Row) -> bool:
        """A remark typed beside the table is harmless, unless a comma may have split a number."""
        if self.grid.delimiter != ",":
            return False
        if len(row.cells) <= len(self.header.cells):
            # An empty last column takes the overflow, and only the number of commas tells.
            return self.grid.widths[row.number - 1] > self._usual_width
        last_named = as_text(row[len(self.header.cells) - 1])
        return last_named[:1].isdigit() or as_text(row.cells[-1])[:1].isdigit()

    @cached_property
    def _usual_width(self) -> int:
        """The header's, unless every full row ends in more commas."""
        of_header = self.grid.widths[self.header.number - 1]
        widths = (self.grid.widths[row.number - 1] for row in self.rows)
        return min((width for width in widths if width >= of_header), default=of_header)

    def _adds_up(self, row: Row, above: list[Row], numbers: list[int]) -> bool:
        def value(cell: Cell) -> float:
            return 0 if is_blank(cell) else parse_number(cell, self.decimal)

        try:
            return len(above) > 1 and all(
                abs(value(row[column]) - sum(value(other[column]) for other in above)) < 0.51
                for column in numbers
                if row[column] != ""
            )
        except ValueError:
            return False

    def is_missing(self, row: Row, column: int) -> bool:
        """Blank, or one of the scenario's `missing_codes`."""
        if is_blank(row[column]):
            return True
        if not self.file.missing_codes:
            return False
        header = self.headers[column] if column < len(self.headers) else ""
        names = {EVERY_COLUMN, header_key(header), header_key(self.roles.get(column, ""))}
        found = any(
            self._is_same(row[column], code)
            for name, codes in self.file.missing_codes.items()
            if header_key(name) in names
            for code in codes
        )
        if found:
            self.used.add(("missing_codes",))
        return found

    def _is_same(self, cell: Cell, code: str) -> bool:
        try:
            return parse_number(cell, self.decimal) == parse_number(code, "point")
        except ValueError:
            return name_key(as_text(cell)) == name_key(code)

    def amount(self, row: Row, column: int) -> float | None:
        """A number of 0 or more; NaN for a blank; None, with a complaint, for anything else."""
        if self.is_missing(row, column):
            return float("nan")
        try:
            if (value := parse_number(row[column], self.decimal)) < 0:
                raise ValueError(
                    f'{value:g} is negative. Correct it, or if it means "not known", leave the '
                    "cell blank or list it under `missing_codes`."
                )
        except ValueError as error:
            self.complain(row, f"{self.headers[column]} {error}")
            return None
        return value

    def year(self, row: Row, column: int) -> int | None:
        """None for a year outside the scenario's `years`, and, with a complaint, for a bad one."""
        try:
            year = parse_year(row[column], self.file.winter_year)
        except ValueError as error:
            # Said once: every row of such a file has the same cause.
            if "`winter_year" not in str(error) or "`winter_year" not in "".join(self.problems):
                self.complain(row, f"{self.headers[column]} {error}")
            return None
        first, last = self.file.years or (year, year)
        return year if first <= year <= last else None


def _says_total(label: str) -> bool:
    text = label.casefold().strip(" :.*")
    words = text.split()
    return text in _TOTAL_PHRASES or bool(words and {words[0], words[-1]} & _TOTAL_WORDS)


def _is_footnote(row: Row) -> bool:
    """Text in the first cell, and no number anywhere."""
    texts = [as_text(cell) for cell in row.cells]
    has_words = any(letter.isalpha() for letter in texts[0]) or not texts[0].strip("-=_* ")
    return bool(texts[0]) and has_words and not any(text[:1].isdigit() for text in texts[1:])


def _is_comment(cells: list[Cell]) -> bool:
    """A row of figures is data, whatever note stands before them."""
    figures = sum(as_text(cell)[:1].isdigit() for cell in cells[1:])
    return as_text(cells[0]).startswith("# ") and figures < 2


def read_table(
    path: Path, file: DataFile, expected: Iterable[str], optional: Iterable[str] = ()
) -> Table:
    """The table whose header holds the most of the `expected` names, some of them `optional`."""
    source = Source(path, read_bytes(path, limits.DATA_BYTES))
    grid, header = find_header(read_grids(source.content, path, file), expected, optional, path)
    if grid.flaw:
        raise InputError(f"{path.name}, {grid.flaw}")
    rows = [
        Row(number, cells)
        for number, cells in enumerate(grid.rows[header:], header + 1)
        if cells and cells != grid.rows[header] and not _is_comment(cells)
    ]
    return Table(source, file, grid, Row(header + 1, grid.rows[header]), rows)


def read_mapped_table(
    path: Path, file: DataFile, mapping: Mapping[str, str | None], required: Collection[str]
) -> Table:
    """`mapping` is from our names to the file's, where those differ."""
    optional = [ours for ours, theirs in mapping.items() if not theirs and ours not in required]
    return read_table(path, file, [theirs or ours for ours, theirs in mapping.items()], optional)
