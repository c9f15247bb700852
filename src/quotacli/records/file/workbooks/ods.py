"""OpenDocument's .ods, read from its XML.

The libraries that read it quickly lose errors, cells without a type, and what is hidden or merged.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date, datetime
from xml.etree.ElementTree import Element, fromstring

from quotacli.common import limits
from quotacli.records.file.cells import DAY_ZERO, Cell, bounded, past_limits
from quotacli.records.file.workbooks.sheets import DAY_ZERO_1904, Formula, Sheet, as_cell

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALCULATES = re.compile(rb"generator>[^<]*(Office|gnumeric|Calligra)", re.IGNORECASE)
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_GROUPS = re.compile(r".*\}table-(header-)?(row|column)(s|-group)")


def read_ods(
    parts: Mapping[str, bytes], name: str, is_wanted: Callable[[str], bool]
) -> list[Sheet]:
    root, sheets = fromstring(parts["content.xml"]), []
    hidden_styles = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(each.get(f"{_TABLE}display") == "false" for each in style)
    }
    for table in root.iterfind(f"*/{_OFFICE}spreadsheet/{_TABLE}table"):
        if not is_wanted(title := table.get(f"{_TABLE}name") or "Sheet"):
            continue
        sheet = Sheet(
            title,
            is_hidden=table.get(f"{_TABLE}style-name", "") in hidden_styles,
            day_zero=_day_zero(root),
            was_calculated=bool(_CALCULATES.search(parts.get("meta.xml", b""))),
        )
        for _, numbers, is_hidden in _lines(table, "column"):
            sheet.hidden_columns.update(numbers[: limits.COLUMNS] if is_hidden else ())
        sheet.rows = list(bounded(_rows(table, sheet, name), name))
        sheets.append(sheet)
    return sheets


def _day_zero(root: Element) -> date:
    stated = next((at.get(f"{_TABLE}date-value") for at in root.iter(f"{_TABLE}null-date")), None)
    zero = date.fromisoformat(stated[:10]) if stated else DAY_ZERO
    if not DAY_ZERO <= zero <= DAY_ZERO_1904:
        raise ValueError("no program counts its days from there")
    return zero


def _members(group: Element) -> Iterator[Element]:
    for element in group:
        yield from _members(element) if _GROUPS.fullmatch(element.tag) else [element]


def _lines(table: Element, kind: str) -> Iterator[tuple[Element, range, bool]]:
    """Each row or column, the numbers that it is repeated over, and whether it is hidden."""
    start = 0
    for line in _members(table):
        if line.tag == f"{_TABLE}table-{kind}":
            numbers = range(start, start := start + _size(line, f"{kind}s-repeated"))
            yield line, numbers, line.get(f"{_TABLE}visibility", "visible") != "visible"


def _size(element: Element, name: str) -> int:
    if (size := int(element.get(f"{_TABLE}number-{name}", 1))) < 1:
        raise ValueError(f"{name} must be 1 or more")
    return size


def _rows(table: Element, sheet: Sheet, name: str) -> Iterator[list[Cell]]:
    """A sheet may end in one empty row that is repeated a million times."""
    done = 0
    for row, numbers, is_hidden in _lines(table, "row"):
        cells: list[Cell] = []
        formulas, start = dict[int, Formula](), 0
        for element in row:
            columns = range(start, start := start + _size(element, "columns-repeated"))
            cell, formula = _cell(element), element.get(f"{_TABLE}formula")
            if cell == "" and not formula:
                continue
            if start > limits.COLUMNS or numbers.stop > limits.ROWS:
                raise past_limits(name, numbers.stop)
            cells += [""] * (columns.start - len(cells)) + [cell] * len(columns)
            if formula:
                has_result = cell != "" or element.find(f"{_TEXT}p") is not None
                text = re.sub(r"^\w+:=", "", formula)
                formulas |= dict.fromkeys(columns, Formula(text, has_result))
            height, width = (_size(element, f"{each}-spanned") for each in ("rows", "columns"))
            if height * width > 1:
                top, left = numbers.start, columns.start
                sheet.merged.append((range(top, top + height), range(left, left + width)))
        for number in numbers if cells else ():
            yield from ([] for _ in range(done, number))
            yield list(cells)
            done = number + 1
            sheet.formulas |= {(number, column): each for column, each in formulas.items()}
            sheet.hidden_rows.update([number] if is_hidden else [])


def _cell(element: Element) -> Cell:
    kind = element.get(f"{_OFFICE}value-type")
    # A comment has paragraphs too, further down.
    text = " ".join(map(_text, element.iterfind(f"{_TEXT}p")))
    if re.match(r"#[A-Z]|Err:\d", text):
        return as_cell(text)  # an error, whose value may be stored as 0
    if kind in ("float", "percentage", "currency") and (value := element.get(f"{_OFFICE}value")):
        return float(value)
    if kind == "date":
        day = datetime.fromisoformat(element.attrib[f"{_OFFICE}date-value"])
        return as_cell(day.replace(tzinfo=None))
    if kind == "boolean":
        return as_cell(element.get(f"{_OFFICE}boolean-value", "").lower() == "true")
    return as_cell(element.get(f"{_OFFICE}string-value") or text)


def _text(element: Element) -> str:
    inner = ((" " if at.tag in _SPACES else _text(at)) + (at.tail or "") for at in element)
    return (element.text or "") + "".join(inner)
