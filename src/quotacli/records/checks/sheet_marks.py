"""What a worksheet hides or leaves in doubt, among the cells that are read."""

from collections.abc import Collection

from quotacli.common.remarks import Remark
from quotacli.common.text import quoted
from quotacli.records.file.cells import NO_RESULT, Uncalculated
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.layout.totals import says_total
from quotacli.records.values.numbers import as_text


def refuse_uncalculated_labels(table: DataTable, columns: Collection[int]) -> None:
    """A filter would take such a formula for some other label, and drop its row."""
    for row in table.rows if table.grid.sheet else ():
        for column in (n for n in columns if isinstance(row[n], Uncalculated)):
            if not any(says_total(as_text(cell)) for cell in row.cells):
                table.complain(row, f"{table.headers[column]} {quoted(row[column])} {NO_RESULT}")
                table.raise_problems()


def _doubt_zeros(table: DataTable, columns: Collection[int]) -> None:
    """One or two may well be 0, and so may a column beside formulas that were calculated."""
    marks = table.grid.marks
    is_refused = len(marks.zeros) > 2 and not marks.has_other_results
    for column in columns:
        for row in (row for row in table.rows if (row.number - 1, column) in marks.zeros):
            (table.complain if is_refused else table.remark)(
                row,
                Remark(
                    "every formula in {column} gives 0, as in a workbook that was never "
                    "calculated. Recalculate it (in LibreOffice with Ctrl+Shift+F9) and save it. "
                    "If 0 is right, type that.",
                    column=table.title(column),
                ),
            )


def check_sheet_marks(table: DataTable, labels: Collection[int], numbers: Collection[int]) -> None:
    """Call it when the rows are settled."""
    marks, read = table.grid.marks, sorted({*labels, *numbers})
    if table.grid.sheet is None:
        return
    if marks.is_hidden:
        table.remarks.add(Place(table.name), Remark("is hidden in the workbook, and is read."))
    for column in (n for n in read if n in marks.hidden_columns):
        table.remark(
            table.header,
            Remark(
                "the column {column} is hidden in the workbook, and is read.",
                column=table.title(column),
            ),
        )
    _doubt_zeros(table, read)
    for row in table.rows:
        at = row.number - 1
        if at in marks.hidden_rows:
            table.remark(row, Remark("hidden or filtered in the workbook, and read all the same."))
        if any((at, column) in marks.stale for column in read):
            table.remark(
                row,
                Remark(
                    "a formula's stored result is read, though the workbook was saved without "
                    "calculating it. Recalculate the file and save it again."
                ),
            )
        for column in numbers:
            if (left := marks.merged_across.get((at, column), -1)) in numbers:
                both = f"{table.title(left)} and {table.title(column)}"
                table.complain(row, f"one number is merged across {both}. Give each its own.")
