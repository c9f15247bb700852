"""A grid of cells, which is what a file of any format is read as."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from quotacli.common import limits
from quotacli.common.errors import InputError

# A workbook's numbers stay numbers: only text can be ambiguous.
Cell = str | float
# A row and a column, each counted from 0.
Position = tuple[int, int]
MERGED_WITH_ABOVE = "(merged with the cell above)"
# Most spreadsheets count their days from here.
DAY_ZERO = date(1899, 12, 30)
NO_RESULT = (
    "is a formula with no stored result. Open the file in a spreadsheet program and save it "
    "again. In LibreOffice, first recalculate with Ctrl+Shift+F9."
)
# No spreadsheet has more rows, and no text file within the limit has more cells.
_LAST_ROW, _MOST_CELLS = 2**20, limits.DATA_BYTES


class Uncalculated(str):
    """A formula, in place of the result that nobody has calculated."""


@dataclass(frozen=True)
class Marks:
    """What a worksheet says of its cells beside their values."""

    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # Cells that are merged with a number to their left, and the column of that number.
    merged_across: dict[Position, int] = field(default_factory=dict)
    # Formulas whose stored result the workbook itself does not vouch for.
    stale: set[Position] = field(default_factory=set)
    day_zero: date = DAY_ZERO
    # Formulas in columns where all give 0: LibreOffice saves a library's zeros as results.
    zeros: set[Position] = field(default_factory=set)
    has_other_results: bool = False


@dataclass(frozen=True)
class Grid:
    rows: list[list[Cell]]
    delimiter: str | None = None
    sheet: str | None = None
    flaw: str | None = None  # why it cannot be used
    widths: Sequence[int] = ()  # of a text file's rows, empty last cells included
    marks: Marks = field(default_factory=Marks)


def past_limits(name: str, row: int) -> InputError:
    return InputError(
        f"{name}, row {row}: is past the limit of {limits.ROWS} rows and "
        f"{limits.COLUMNS} columns, or of {_MOST_CELLS} cells. Remove what is not needed."
    )


def bounded(rows: Iterable[list[Cell]], name: str, is_sheet: bool = True) -> Iterator[list[Cell]]:
    """The rows without their empty last cells, as long as they are within the limits."""
    cells = 0
    for number, row in enumerate(rows, 1):
        while row and row[-1] == "":
            row.pop()
        cells += len(row)
        if (row and number > limits.ROWS) or len(row) > limits.COLUMNS or cells > _MOST_CELLS:
            raise past_limits(name, number)
        if is_sheet and number > _LAST_ROW:
            raise past_limits(name, number)
        if number <= limits.ROWS:
            yield row
