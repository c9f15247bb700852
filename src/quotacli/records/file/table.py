"""A file's table: its columns by name, its cells as numbers, and what became of its rows."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark
from quotacli.common.text import listed, name_key, quoted, read_bytes, suggestion
from quotacli.records.file.cells import NO_RESULT, Cell, Grid, Uncalculated
from quotacli.records.file.findings import Findings, Place
from quotacli.records.file.grids import needs_encoding, read_grids
from quotacli.records.layout.header import find_header, header_key
from quotacli.records.values.estimates import numbers_in
from quotacli.records.values.numbers import (
    as_text,
    bare_number,
    bare_year,
    is_blank,
    is_winter,
    parse_number,
    parse_year,
)
from quotacli.scenario.document import Location
from quotacli.scenario.file_keys import EVERY_COLUMN, DataFile, FrameFile

# Why a row is left out, where it never was data.
COMMENT, HEADER_AGAIN, FOOTNOTE, UNITS = "comments", "repeated headers", "footnotes", "units"
OUTSIDE_YEARS = "outside `years`"
# So many of a column's cells make it one of numbers.
_MOSTLY = 0.7


@dataclass(frozen=True)
class Source:
    """A file as it was read, so that a record of the run holds those very bytes."""

    path: Path
    content: bytes


def source_at(path: Path, file: DataFile) -> Source:
    if isinstance(file.path, FrameFile):
        return Source(path, file.path.content)
    return Source(path, read_bytes(path, limits.DATA_BYTES))


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class DataTable:
    """Cells are parsed on request. Mistakes collect in `problems`, to be reported together."""

    source: Source
    file: DataFile
    # The file's key under `data`.
    key: str
    grid: Grid
    header: Row
    # Every row below the header that is not empty, and those of them that are still in use.
    all_rows: list[Row]
    rows: list[Row] = field(default_factory=list)
    problems: Findings[str] = field(default_factory=Findings)
    remarks: Findings[Remark] = field(default_factory=Findings)
    # What was done as the scenario asks, for the reconciliation.
    notes: list[str] = field(default_factory=list)
    decimal: str | None = None
    # The keys of `file` that have been applied.
    used: set[Location] = field(default_factory=set)
    # Our name for what a column holds, for those that are read.
    roles: dict[int, str] = field(default_factory=dict)
    # By row number, where a row says what its numbers are.
    row_roles: dict[int, str] = field(default_factory=dict)
    # The reasons, by row number, and by row number and column.
    rows_left_out: dict[int, str] = field(default_factory=dict)
    cells_left_out: dict[tuple[int, int], str] = field(default_factory=dict)
    # By row number, the column and the value for which `where` left it out.
    unwanted: dict[int, tuple[int, str]] = field(default_factory=dict)
    # Columns that are not read, and that a message has named already.
    questioned: set[int] = field(default_factory=set)
    # By reason, the animals of unknown region that were shared out to regions left out.
    shared_away: dict[str, float] = field(default_factory=dict)

    @property
    def name(self) -> str:
        sheet = f", sheet {quoted(self.grid.sheet)}" if self.grid.sheet else ""
        return self.source.path.name + sheet

    @cached_property
    def headers(self) -> list[str]:
        """Also of the columns past the header's end, which have no name."""
        width = max(len(row.cells) for row in (self.header, *self.all_rows))
        return [as_text(self.header[column]) for column in range(width)]

    def title(self, column: int) -> str:
        """A column as a message names it."""
        return quoted(self.headers[column] or f"column {column + 1}")

    @cached_property
    def ignored(self) -> set[int]:
        names = set(map(header_key, self.file.ignore_columns))
        found = {
            column
            for column, header in enumerate(self.headers)
            if header_key(header or f"column {column + 1}") in names
        }
        if found:
            self.used.add(("ignore_columns",))
        return found

    @property
    def unread(self) -> list[int]:
        """The columns with something in them that neither we nor the scenario have a word for."""
        known = {*self.roles, *self.ignored, self.find("simulated")}
        return [
            column
            for column in range(len(self.headers))
            if column not in known and any(not is_blank(row[column]) for row in self.rows)
        ]

    @property
    def present(self) -> str:
        """The columns that there are, for a message on one that was not found."""
        names = [
            quoted(header) if header else f"column {column + 1} (which has no name)"
            for column, header in enumerate(self.headers)
            if header or any(row[column] != "" for row in self.rows)
        ]
        return f"The columns are {listed(names)}."

    @property
    def is_simulated(self) -> bool:
        """`simulate` marks its files with a column, which survives a change of scenario."""
        keys = list(map(header_key, self.headers))
        return "simulated" in keys and any(
            as_text(row[keys.index("simulated")]).lower() == "true" for row in self.rows
        )

    def role(self, row: Row, column: int) -> str:
        role = self.roles.get(column, "")
        return self.row_roles.get(row.number, role) if role in ("count", "harvest") else role

    def place(self, row: Row) -> Place:
        return Place(self.name, (row.number,))

    def complain(self, row: Row, message: str, apart: bool = False) -> None:
        self.problems.add(self.place(row), message, apart or row is self.header)

    def remark(self, row: Row, message: Remark, apart: bool = False) -> None:
        self.remarks.add(self.place(row), message, apart or row is self.header)

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems.lines())

    def leave_out(self, row: Row, reason: str) -> None:
        self.rows_left_out.setdefault(row.number, reason)

    def leave_out_column(self, column: int, reason: str) -> None:
        self.cells_left_out |= {(row.number, column): reason for row in self.all_rows}

    def find(self, header: str) -> int | None:
        found = [
            column
            for column, text in enumerate(self.headers)
            if header_key(text) == header_key(header) and column not in self.ignored
        ]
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
                self.complain(
                    self.header,
                    f"there is no column {quoted(theirs or ours)}. "
                    f"{suggestion(theirs or ours, self.headers, self.present)} "
                    f"Name the right one as `{ours}` under `columns` in the scenario.",
                )
        return found

    def is_missing(self, row: Row, column: int) -> bool:
        return self.is_coded(row, column) or is_blank(row[column])

    def is_coded(self, row: Row, column: int) -> bool:
        """Whether the cell is one of the scenario's `missing_codes`."""
        if not self.file.missing_codes:
            return False
        # The later columns of a sum are `harvest+1` and so on.
        role = self.role(row, column).partition("+")[0]
        # Region 9 is no missing value because sex 9 is.
        every = [EVERY_COLUMN] if role != "region" else []
        names = set(map(header_key, (*every, self.headers[column], role)))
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
            if (value := self.number(row[column])) < 0:
                raise ValueError(
                    f'{value:g} is negative. Correct it, or if it means "not known", leave the '
                    "cell blank or list it under `missing_codes`."
                )
        except ValueError as error:
            self.complain(row, f"{self.headers[column]} {error}")
            return None
        self.remark_on_footnote(row, column, bare_number(row[column]))
        return value

    def remark_on_footnote(self, row: Row, column: int, bare: str) -> None:
        """Its text may say that the figure is preliminary, or only a part."""
        if bare != (written := as_text(row[column])):
            message = Remark(
                "{cell} is read as {bare}. Check that its footnote does not change that.",
                cell=quoted(written),
                bare=quoted(bare),
            )
            self.remark(row, message)

    def number(self, cell: Cell) -> float:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            self.used.add(("decimal",))
        return parse_number(cell, self.decimal)

    def figure(self, row: Row, column: int) -> float | None:
        """The cell's number if it holds one, without complaint if it does not."""
        try:
            return parse_number(numbers_in(row[column])[0], self.decimal)
        except ValueError:
            return None

    def figures(self, column: int) -> list[float]:
        """The figures of 0 or more in a column of such.

        A code or a footnote mark does not hide the rest.
        """
        cells = [cell for row in self.rows if not is_blank(cell := row[column])]
        values, spare = [], len(cells) * (1 - _MOSTLY)
        for cell in cells:
            try:
                # Whether 1,081 is a thousand does not bear on whether it is a number.
                value = parse_number(cell, self.decimal or "point")
            except ValueError:
                value = -1
            if value >= 0:
                values.append(value)
            elif (spare := spare - 1) < 0:
                return []
        return values

    def numbers_rows(self, column: int) -> bool:
        """Whether it numbers the rows, as the first column does that R and pandas write."""
        values = self.figures(column)
        return len(values) == len(self.rows) > 3 and all(
            0 < later - value <= 1 + len(self.all_rows) - len(values)
            for value, later in pairwise(values)
        )

    def year(self, row: Row, column: int, written: str | None = None) -> int | None:
        """None for a year outside the scenario's `years`, and, with a complaint, for a bad one.

        `written` is the year in a header that may hold more.
        """
        cell = written or row[column]
        if is_winter(cell) and self.file.winter_year:
            self.used.add(("winter_year",))
        try:
            year = parse_year(cell, self.file.winter_year)
        except ValueError as error:
            message = f"{self.headers[column]} {error}"
            if row is self.header:
                message = f"the header {error}".replace(quoted(cell), self.title(column))
                if not is_winter(cell):
                    message += " If it is a sum or a mean, name it under `ignore_columns`."
            # Every row of a file of winters has the same cause.
            if "`winter_year" not in str(error) or ("winter_year",) not in self.used:
                self.complain(row, message)
            if "`winter_year" in str(error):
                self.used.add(("winter_year",))
            return None
        first, last = self.file.years or (year, year)
        if first <= year <= last:
            self.remark_on_footnote(row, column, bare_year(row[column]))
            return year
        self.used.add(("years",))
        if row is self.header:
            self.leave_out_column(column, OUTSIDE_YEARS)
        else:
            self.leave_out(row, OUTSIDE_YEARS)
        return None


def _figures_in(cells: list[Cell]) -> int:
    return sum(as_text(cell)[:1].isdigit() for cell in cells)


def _is_comment(cells: list[Cell]) -> bool:
    """A row of figures is data, whatever note stands before them."""
    return as_text(cells[0]).startswith("# ") and _figures_in(cells[1:]) < 2


def read_table(
    path: Path,
    file: DataFile,
    expected: Iterable[str],
    optional: Iterable[str] = (),
    key: str = "counts",
) -> DataTable:
    """The table whose header holds the most of the `expected` names, some of them `optional`."""
    return read_source(source_at(path, file), file, key, expected, optional)


def read_source(
    source: Source, file: DataFile, key: str, expected: Iterable[str], optional: Iterable[str]
) -> DataTable:
    grids = read_grids(source.content, source.path, file)
    return table_at(source, file, key, *find_header(grids, expected, optional, source.path))


def table_at(source: Source, file: DataFile, key: str, grid: Grid, at: int) -> DataTable:
    """The table whose header is the grid's row of that index."""
    if grid.flaw:
        raise InputError(f"{source.path.name}, {grid.flaw}")
    header = Row(at + 1, grid.rows[at])
    rows = [Row(number, cells) for number, cells in enumerate(grid.rows[at + 1 :], at + 2) if cells]
    table = DataTable(source, file, key, grid, header, rows)
    table.used |= {("sheet",), *([("encoding",)] if needs_encoding(source.content) else [])}
    for row in rows:
        if row.cells == header.cells or _is_comment(row.cells):
            table.leave_out(row, HEADER_AGAIN if row.cells == header.cells else COMMENT)
        else:
            table.rows.append(row)
    for cell in (cell for cell in header.cells if isinstance(cell, Uncalculated)):
        table.complain(header, f"the header {quoted(cell)} {NO_RESULT}")
        table.raise_problems()
    _remark_on_rows_above(table)
    return table


def _remark_on_rows_above(table: DataTable) -> None:
    """A title has no figures in the places where the first row of data has them."""

    def shape(cells: list[Cell]) -> list[bool]:
        return [as_text(cell)[:1].isdigit() for cell in cells]

    for number, cells in enumerate(table.grid.rows[: table.header.number - 1], 1):
        if table.rows and _figures_in(cells) > 1 and shape(cells) == shape(table.rows[0].cells):
            table.all_rows.append(row := Row(number, cells))
            table.leave_out(row, "above the header")
            table.remark(
                row, Remark("left out, as it is above the header. If it is data, move it below.")
            )


def read_mapped_table(
    path: Path,
    file: DataFile,
    key: str,
    mapping: Mapping[str, str | None],
    required: Collection[str],
) -> DataTable:
    """`mapping` is from our names to the file's, where those differ."""
    optional = [ours for ours, theirs in mapping.items() if not theirs and ours not in required]
    expected = [theirs or ours for ours, theirs in mapping.items()]
    return read_table(path, file, expected, optional, key)
