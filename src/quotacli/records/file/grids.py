"""A file's bytes as grids of cells: one a worksheet, or one a possible delimiter."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import decode, listed, name_key, quoted, tidy
from quotacli.scenario.file_keys import DataFile

# A workbook's numbers stay numbers: only text can be ambiguous.
Cell = str | float
DELIMITERS = ",;\t|"
MERGED_WITH_ABOVE = "(merged with the cell above)"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Grid:
    rows: list[list[Cell]]
    delimiter: str | None = None
    sheet: str | None = None
    flaw: str | None = None  # why the rows end before the file does
    widths: Sequence[int] = ()  # of a text file's rows, empty last cells included


def read_grids(content: bytes, path: Path, file: DataFile) -> Iterator[Grid]:
    if content.startswith(_OLD_EXCEL):
        raise InputError(
            f"{path.name}: is an old or password-protected Excel file. Save it as .xlsx or CSV."
        )
    if content.startswith(_ZIP):
        yield from _worksheets(content, path, file.sheet)
        return
    if file.sheet:
        raise InputError(f"{path.name}: is a text file and has no sheets. Remove `sheet`.")
    text = decode(content, path, file.encoding)
    for delimiter in sorted(DELIMITERS, key=text[:100_000].count, reverse=True):
        yield _delimited(text, delimiter, path)


def needs_encoding(content: bytes) -> bool:
    """Whether a stated encoding can change how the file is read."""
    states_its_own = content.startswith((_ZIP, codecs.BOM_UTF8, codecs.BOM_LE, codecs.BOM_BE))
    return not states_its_own and (not content.isascii() or b"\0" in content)


def _bounded(rows: Iterable[list[Cell]], path: Path) -> Iterator[list[Cell]]:
    for number, row in enumerate(rows, 1):
        while row and row[-1] == "":
            row.pop()
        if (row and number > limits.ROWS) or len(row) > limits.COLUMNS:
            raise InputError(
                f"{path.name}, row {number}: is past the limit of {limits.ROWS} rows and "
                f"{limits.COLUMNS} columns. Remove what is not needed."
            )
        if number <= limits.ROWS:
            yield row


def _delimited(text: str, delimiter: str, path: Path) -> Grid:
    # Old Windows programs end lines with CR CR LF.
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[list[Cell]] = []
    widths: list[int] = []
    try:
        for row in _bounded(_cells(reader, delimiter, widths), path):
            rows.append(row)
    except csv.Error:
        flaw = (
            f"row {len(rows) + 1}: a quote opens and swallows the rows below. Close or remove it."
        )
        return Grid(rows, delimiter, flaw=flaw)
    return Grid(rows, delimiter, widths=widths)


def _cells(reader: Iterable[list[str]], delimiter: str, widths: list[int]) -> Iterator[list[Cell]]:
    tidied = cache(tidy)
    for row in reader:
        widths.append(len(row))
        # A note may run over several lines, but those lines do not look like rows.
        swallowed = (line for cell in row if "\n" in cell for line in cell.split("\n")[1:])
        if any(line.count(delimiter) >= max(len(row) - 1, 2) for line in swallowed):
            raise csv.Error
        yield list(map(tidied, row))


def _worksheets(content: bytes, path: Path, wanted: str | None) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.WORKBOOK_UNPACKED_BYTES:
            raise InputError(
                f"{path.name}: unpacks to more than the limit of "
                f"{limits.WORKBOOK_UNPACKED_BYTES // 1_000_000} MB. Save the one sheet as CSV."
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read
            return _read_workbook(content, path, wanted)
    except InputError:
        raise
    except Exception:  # openpyxl raises whatever its parsers do
        raise InputError(
            f"{path.name}: is damaged, or not an Excel workbook. Save it again as .xlsx or CSV."
        ) from None


def _read_workbook(content: bytes, path: Path, wanted: str | None) -> list[Grid]:
    from openpyxl import load_workbook

    values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(content), read_only=True)
    titles = [sheet.title for sheet in values.worksheets]
    chosen = [title for title in titles if not wanted or name_key(title) == name_key(wanted)]
    if not chosen:
        raise InputError(
            f"{path.name}: has no sheet {quoted(wanted)}. "
            f"Set `sheet` to one of {listed(map(quoted, titles))}."
        )
    grids = []
    for title in chosen:
        # The size that a file declares is often wrong.
        values[title].reset_dimensions()
        formulas[title].reset_dimensions()
        rows = (
            [_cell(cell, formula) for cell, formula in zip(*pair, strict=True)]
            for pair in zip(values[title].rows, formulas[title].values, strict=True)
        )
        grid = list(_bounded(rows, path))
        _mark_merged(grid, values[title])
        grids.append(Grid(grid, sheet=title))
    return grids


def _cell(cell: Any, formula: Any) -> Cell:
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        return float(cell.value)
    if cell.value is not None:
        return tidy(str(cell.value))
    # A formula that was never calculated must not pass for a blank. One that gave "" is a blank.
    return "" if formula is None or cell.data_type == "str" else str(formula)


def _mark_merged(rows: list[list[Cell]], sheet: Any) -> None:
    """A year or region merged down its rows belongs to each; a number merged so is a mistake."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        ranges = re.findall(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    for merged in ranges:
        column, top, _, bottom = range_boundaries(merged.decode())
        for row in rows[top:bottom]:
            if len(row) >= column:
                row[column - 1] = MERGED_WITH_ABOVE
