"""Excel's .xls, of 2003 and before, which xlrd reads."""

import io
import struct
from collections.abc import Callable, Iterator
from typing import Any

from quotacli.records.file.cells import DAY_ZERO, Cell, Position, bounded
from quotacli.records.file.workbooks.sheets import DAY_ZERO_1904, Formula, Sheet, as_cell

_COMPOUND = b"\xd0\xcf\x11\xe0"
# The others are of Excel 2, 3 and 4.
XLS_SIGNATURES = (_COMPOUND, b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
# Spreadsheet programs add this part, and libraries such as xlwt and Apache POI do not.
_SUMMARY = "\x05SummaryInformation".encode("utf-16-le")
_FORMULA, _START, _OF_WORKSHEET = 0x0006, 0x0809, b"\x10\x00"


def read_xls(content: bytes, name: str, is_wanted: Callable[[str], bool]) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    was_calculated = _SUMMARY in content or not content.startswith(_COMPOUND)
    formulas = list(_formulas(content)) if content.startswith(_COMPOUND) else []
    sheets = []
    for number, stored in enumerate(book.sheets()):
        if not is_wanted(stored.name):
            continue
        rows = ([_cell(cell, book.datemode) for cell in row] for row in stored.get_rows())
        sheets.append(
            Sheet(
                stored.name,
                is_hidden=bool(stored.visibility),
                day_zero=DAY_ZERO_1904 if book.datemode else DAY_ZERO,
                was_calculated=was_calculated,
                rows=list(bounded(rows, name)),
                formulas={at: Formula("...", True) for own, at in formulas if own == number},
                hidden_rows={n for n, row in stored.rowinfo_map.items() if row.hidden},
                hidden_columns={n for n, column in stored.colinfo_map.items() if column.hidden},
                merged=[(range(*at[:2]), range(*at[2:])) for at in stored.merged_cells],
            )
        )
    return sheets


def _cell(cell: Any, datemode: int) -> Cell:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return as_cell(xlrd.xldate_as_datetime(cell.value, datemode))
        except (OverflowError, ValueError):
            return "#VALUE!"
    return as_cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _formulas(content: bytes) -> Iterator[tuple[int, Position]]:
    """The worksheet and the position of each, since xlrd gives only their results."""
    from xlrd.compdoc import CompDoc

    parts = CompDoc(content, logfile=io.StringIO())
    records = parts.get_named_stream("Workbook") or parts.get_named_stream("Book")
    start, sheet = 0, -1
    while start + 8 <= len(records):
        kind, size, row, column = struct.unpack_from("<4H", records, start)
        if kind == _START and records[start + 6 : start + 8] == _OF_WORKSHEET:
            sheet += 1
        elif kind == _FORMULA:
            yield sheet, (row, column)
        start += 4 + size
