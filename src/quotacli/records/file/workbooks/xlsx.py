"""Excel's .xlsx, whose values openpyxl reads."""

import io
import re
import zipfile
from collections.abc import Callable, Mapping
from itertools import product
from typing import IO, Any
from xml.etree import ElementTree

from quotacli.common import limits
from quotacli.records.file.cells import DAY_ZERO, Cell, bounded
from quotacli.records.file.workbooks.sheets import DAY_ZERO_1904, Formula, Sheet, as_cell

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
# How the format writes a character that XML cannot hold, such as a carriage return.
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


def read_xlsx(
    parts: Mapping[str, bytes], name: str, is_wanted: Callable[[str], bool]
) -> list[Sheet]:
    from openpyxl import load_workbook

    book = load_workbook(_for_openpyxl(parts), read_only=True, data_only=True, keep_links=False)
    calculation, sheets = _calculation(parts), []
    for stored in book.worksheets:
        if not is_wanted(title := _unescaped(stored.title)):
            continue
        sheet = Sheet(
            title,
            is_hidden=stored.sheet_state != "visible",
            day_zero=DAY_ZERO_1904 if book.epoch.year == DAY_ZERO_1904.year else DAY_ZERO,
            was_calculated=calculation.get("fullCalcOnLoad") not in _TRUE,
            may_be_stale=calculation.get("calcCompleted", "1") not in _TRUE
            or calculation.get("calcOnSave", "1") not in _TRUE,
        )
        # The size that a file declares is often wrong.
        stored.reset_dimensions()
        sheet.rows = list(bounded((list(map(_cell, row)) for row in stored.values), name))
        with stored._get_source() as source:
            _read_marks(source, sheet)
        sheets.append(sheet)
    return sheets


def _for_openpyxl(parts: Mapping[str, bytes]) -> io.BytesIO:
    """It knows no "Strict" namespaces, and spoils an escaped underscore that is in capitals."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            usual = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
            archive.writestr(name, usual.replace(b"_x005F_", b"_x005f_"))
    return packed


def _calculation(parts: Mapping[str, bytes]) -> dict[str, str]:
    """As the file states it. openpyxl's own default is to ask for a calculation."""
    books = (part for name, part in parts.items() if re.search(r"workbook\d*\.xml$", name))
    found = (ElementTree.fromstring(book).find("{*}calcPr") for book in books)
    return next((each.attrib for each in found if each is not None), {})


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _cell(value: Any) -> Cell:
    return as_cell(_unescaped(value) if isinstance(value, str) else value)


def _read_marks(source: IO[bytes], sheet: Sheet) -> None:
    """What openpyxl leaves out when it reads values alone."""
    row = -1
    for _, element in ElementTree.iterparse(source):
        tag, is_hidden = element.tag.removeprefix(_MAIN), element.get("hidden") in _TRUE
        if tag == "row":
            above, row = row, int(float(element.get("r", row + 2))) - 1
            if row <= above:
                raise ValueError("openpyxl skips a row that is out of order")
            if is_hidden:
                sheet.hidden_rows.add(row)
            _read_formulas(element, row, sheet)
            element.clear()
        elif tag == "col" and is_hidden:
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            sheet.hidden_columns.update(range(max(first, 1) - 1, min(last, limits.COLUMNS)))
        elif tag == "mergeCell" and (span := _span(element.attrib["ref"])):
            sheet.merged.append(span)


def _span(reference: str) -> tuple[range, range] | None:
    """The rows and columns of a range like A2:B5. One of whole rows or columns holds no data."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)
    return (range(top - 1, bottom), range(left - 1, right)) if left and top else None


def _read_formulas(cells: ElementTree.Element, row: int, sheet: Sheet) -> None:
    from openpyxl.utils import coordinate_to_tuple

    column = -1
    for cell in cells:
        left, name = column, cell.get("r")
        column = coordinate_to_tuple(name)[1] - 1 if name else left + 1
        if column <= left:
            raise ValueError("openpyxl skips a cell that is out of order")
        if (formula := cell.find(f"{_MAIN}f")) is not None:
            # An empty result is one only where it is marked as text.
            is_empty_text = cell.get("t") == "str" and cell.find(f"{_MAIN}v") is not None
            has_result = is_empty_text or sheet[row, column] != ""
            stored = sheet.formulas[row, column] = Formula(formula.text or "...", has_result)
            # An array formula is written in the first of its cells alone.
            if formula.get("t") == "array" and (span := _span(formula.get("ref", "A:A"))):
                rows, columns = span
                if len(sheet.formulas) + len(rows) * len(columns) > limits.FORMULAS:
                    raise ValueError("no table has so many formulas")
                sheet.formulas |= dict.fromkeys(product(rows, columns), stored)
