"""Which of a table's rows hold the data that the scenario asks for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import name_key, quoted, suggestion
from quotacli.records.checks.sheet_marks import check_sheet_marks, refuse_uncalculated_labels
from quotacli.records.file.cells import MERGED_WITH_ABOVE, Uncalculated
from quotacli.records.file.table import FOOTNOTE, UNITS, DataTable, Row
from quotacli.records.layout.header import header_key
from quotacli.records.layout.totals import leave_out_totals, says_total
from quotacli.records.values.estimates import numbers_in
from quotacli.records.values.numbers import as_text, decimal_mark, is_blank

NOTHING_READ = "nothing in the columns that are read"


def keep_data_rows(
    table: DataTable,
    keys: list[int],
    numbers: list[int],
    is_name: Callable[[str], bool] = lambda _: False,
) -> None:
    """Drop totals, footnotes and what `where` excludes, fill merged labels, settle decimals.

    `keys` are the columns that identify a row. `is_name` protects a region called "Total".
    """
    table.decimal = table.file.decimal or decimal_mark(
        ([at for row in table.rows for at in numbers_in(row[column])] for column in numbers),
        table.grid.delimiter,
    )
    _fill_merged(table, numbers)
    causes = [column for column, role in table.roles.items() if role == "cause"]
    labels = [*keys, *causes, *(where_columns(table) if table.rows else ())]
    refuse_uncalculated_labels(table, labels)
    _leave_out_words(table, keys, numbers)
    _refuse_spills(table)
    had_rows = bool(table.rows)
    if had_rows:
        _select(table)
    leave_out_totals(table, keys, numbers, is_name)
    check_sheet_marks(table, labels, numbers)
    if not table.rows and not table.problems:
        table.complain(
            table.header,
            "no row matches all of `where`. Correct it in the scenario."
            if had_rows and table.file.where
            else "there are no rows below the header. Add the data.",
        )


def _keep(table: DataTable) -> None:
    table.rows = [row for row in table.rows if row.number not in table.rows_left_out]


def _fill_merged(table: DataTable, numbers: list[int]) -> None:
    if table.grid.sheet is None:
        return
    for above, row in zip(table.rows, table.rows[1:], strict=False):
        for column, cell in enumerate(row.cells):
            if cell == MERGED_WITH_ABOVE and column not in numbers:
                row.cells[column] = above[column]


def _leave_out_words(table: DataTable, keys: list[int], numbers: list[int]) -> None:
    rows, used = [], sorted({*keys, *numbers})
    for row in table.rows:
        if any(row[column] != "" for column in used):
            rows.append(row)
        else:
            table.leave_out(row, FOOTNOTE if _is_footnote(row) else NOTHING_READ)
    while rows and _is_footnote(rows[-1]):
        table.leave_out(row := rows.pop(), FOOTNOTE)
        is_full = numbers and len(used) > 2 and all(row[column] != "" for column in used)
        if is_full and all(re.search(r"\d", as_text(row[column])) for column in numbers):
            table.remark(
                row, Remark("left out as a footnote. If it is data, write its numbers alone.")
            )
    if rows and not any(re.search(r"\d", as_text(rows[0][column])) for column in used):
        table.leave_out(rows[0], UNITS)
        table.remark(rows[0], Remark("left out as a row of units."))
    _keep(table)


def _is_footnote(row: Row) -> bool:
    """Text in the first cell, and no number anywhere."""
    texts = [as_text(cell) for cell in row.cells]
    has_words = any(letter.isalpha() for letter in texts[0]) or not texts[0].strip("-=_* ")
    has_numbers = any(text[:1].isdigit() for text in texts[1:]) or any(
        isinstance(cell, Uncalculated) for cell in row.cells[1:]
    )
    return bool(texts[0]) and has_words and not has_numbers


def _refuse_spills(table: DataTable) -> None:
    """A remark typed beside the table is harmless, unless a comma may have split a number."""
    if table.grid.delimiter != ",":
        return
    named, widths = len(table.header.cells), table.grid.widths
    of_header = widths[table.header.number - 1]
    # The header's, unless every full row ends in more commas.
    full = (widths[row.number - 1] for row in table.rows)
    usual = min((width for width in full if width >= of_header), default=of_header)
    for row in table.rows:
        if len(row.cells) <= named:
            # An empty last column takes the overflow, and only the number of commas tells.
            has_spilled = widths[row.number - 1] > usual
        else:
            has_spilled = any(as_text(row[at])[:1].isdigit() for at in (named - 1, -1))
        if has_spilled and not any(says_total(as_text(cell)) for cell in row.cells[:2]):
            table.leave_out(row, "unreadable")
            table.complain(
                row,
                'has more cells than the header. Put quotes around a cell that holds ",", such '
                "as a decimal comma.",
            )
    _keep(table)


def where_columns(table: DataTable) -> dict[int, tuple[str, ...]]:
    """The values that `where` asks for. It may name a column by the file's name or by ours."""
    ours = {header_key(role): column for column, role in table.roles.items()}
    columns = {}
    for name, values in table.file.where.items():
        if (column := table.find(name)) is None:
            column = ours.get(header_key(name))
        if column is None:
            remedy = suggestion(name, table.headers, table.present)
            table.complain(table.header, f"there is no column {quoted(name)} for `where`. {remedy}")
            table.raise_problems()
        else:
            columns[column] = values
    return columns


def value_key(text: str) -> str:
    """A row that does not match is gone without an error, so match all that is plainly the same."""
    return name_key(unicodedata.normalize("NFKC", text)).rstrip(".")


def _select(table: DataTable) -> None:
    """A row that fails in several columns is accounted for under the first."""
    blanks, misses = list[tuple[Row, int]](), Counter[int]()
    for column, values in where_columns(table).items():
        table.used.add(("where",))
        table.roles.setdefault(column, "")
        texts = ["" if is_blank(row[column]) else as_text(row[column]) for row in table.rows]
        keys = {text: value_key(text) for text in texts}
        spellings = {key: text for text, key in reversed(keys.items())}
        wanted = set(map(value_key, values))
        _check_values(table, column, values, list(keys))
        for row, text in zip(table.rows, texts, strict=True):
            if keys[text] in wanted:
                continue
            misses[row.number] += 1
            table.leave_out(row, f"`where`: another {table.title(column)}")
            table.unwanted.setdefault(row.number, (column, spellings[keys[text]]))
            if not (text or any(says_total(as_text(cell)) for cell in row.cells)):
                blanks.append((row, column))
    for row, column in blanks:
        if misses[row.number] == 1:
            message = Remark(
                'left out by `where`, as its {column} is blank. Fill it in, or add "" to those '
                "values.",
                column=table.title(column),
            )
            table.remark(row, message, apart=True)
    _keep(table)


def _check_values(table: DataTable, column: int, values: tuple[str, ...], texts: list[str]) -> None:
    found = set(map(value_key, texts))
    absent = [value for value in values if value_key(value) not in found]
    for value in absent:
        others = remark_list(quoted(text) for text in texts if text)
        (table.complain if len(absent) == len(values) else table.remark)(
            table.header,
            Remark(
                "no row has {value} in the column {column}, as `where` asks. {hint}",
                value=quoted(value),
                column=table.title(column),
                hint=suggestion(value, texts, Remark("Its values are {values}.", values=others)),
            ),
        )
