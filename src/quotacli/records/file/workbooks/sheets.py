"""A worksheet as its file stores it, and the rules by which every format's becomes a grid."""

from dataclasses import dataclass, field
from datetime import date

from quotacli.common import limits
from quotacli.common.text import tidy
from quotacli.records.file.cells import (
    DAY_ZERO,
    MERGED_WITH_ABOVE,
    Cell,
    Grid,
    Marks,
    Position,
    Uncalculated,
)

DAY_ZERO_1904 = date(1904, 1, 1)


@dataclass(frozen=True)
class Formula:
    text: str
    has_result: bool


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    day_zero: date = DAY_ZERO
    # False where a library wrote it, since libraries store formulas without calculating them.
    was_calculated: bool = True
    # True where its program was told to save without calculating.
    may_be_stale: bool = False
    rows: list[list[Cell]] = field(default_factory=list)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # The rows and the columns of each merged cell.
    merged: list[tuple[range, range]] = field(default_factory=list)

    def __getitem__(self, position: Position) -> Cell:
        row, column = position
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    def __setitem__(self, position: Position, cell: Cell) -> None:
        row, column = position
        if row < limits.ROWS and column < limits.COLUMNS:
            self.rows += [[] for _ in range(len(self.rows), row + 1)]
            self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
            self.rows[row][column] = cell


def as_cell(value: object) -> Cell:
    """Dates become text like 2017-02-28 00:00:00, and errors text like #DIV/0!."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))


def grid_of(sheet: Sheet) -> Grid:
    with_results = {at[1] for at in sheet.formulas if sheet[at] not in ("", 0)}
    stale = _settle_formulas(sheet, with_results)
    marks = Marks(
        is_hidden=sheet.is_hidden,
        hidden_rows=sheet.hidden_rows,
        hidden_columns=sheet.hidden_columns,
        merged_across=_mark_merged(sheet),
        stale=stale,
        day_zero=sheet.day_zero,
        zeros={at for at in sheet.formulas if at[1] not in with_results and sheet[at] == 0},
        has_other_results=bool(with_results),
    )
    return Grid(sheet.rows, sheet=sheet.name, marks=marks)


def _settle_formulas(sheet: Sheet, with_results: set[int]) -> set[Position]:
    """A result that nobody calculated must not pass for a blank or a 0. Returns those in doubt.

    A library stores 0 or nothing, unless the script gives it the result. In the columns
    `with_results` from the script, a 0 may be either.
    """
    stale = set()
    for position, formula in sheet.formulas.items():
        is_placeholder = not sheet.was_calculated and sheet[position] in ("", 0)
        if not formula.has_result or (is_placeholder and position[1] not in with_results):
            sheet[position] = Uncalculated("=" + tidy(formula.text).removeprefix("="))
        elif is_placeholder or sheet.may_be_stale:
            stale.add(position)
    return stale


def _mark_merged(sheet: Sheet) -> dict[Position, int]:
    """A year or region merged down its rows belongs to each; a number merged so is a mistake."""
    across: dict[Position, int] = {}
    for rows, columns in sheet.merged:
        first = sheet[rows.start, columns.start]
        for row in range(rows.start + 1, min(rows.stop, len(sheet.rows))):
            if sheet.rows[row] and first != "":
                sheet[row, columns.start] = MERGED_WITH_ABOVE
        if isinstance(first, float):
            covered = columns[1 : limits.COLUMNS]
            across |= {(rows.start, column): columns.start for column in covered}
    return across
