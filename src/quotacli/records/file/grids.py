"""A file's bytes as grids of cells: one a worksheet, or one a possible delimiter."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.common.text import decode, tidy
from quotacli.records.file.cells import Cell, Grid, bounded
from quotacli.records.file.workbooks.formats import is_workbook, worksheets
from quotacli.scenario.file_keys import DataFile

DELIMITERS = ",;\t|"
# Databases export these under the name .xls, and a server may send one in place of a file.
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|<meta|mime-version:)", re.IGNORECASE)
_OPEN_QUOTE = "a quote opens and swallows the rows below. Close or remove it."
_LONG_CELL = f"a cell is longer than the limit of {csv.field_size_limit()} characters. Shorten it."


def read_grids(content: bytes, path: Path, file: DataFile) -> Iterator[Grid]:
    if is_workbook(content):
        yield from worksheets(content, path.name, file.sheet)
        return
    text = decode(content, path, file.encoding)
    if _MARKUP.match(text):
        raise InputError(
            f"{path.name}: is a web page or XML, whatever its name says. Open it in a spreadsheet "
            "program, and save it as .xlsx or CSV."
        )
    if file.sheet:
        raise InputError(f"{path.name}: is a text file and has no sheets. Remove `sheet`.")
    for delimiter in sorted(DELIMITERS, key=text[:100_000].count, reverse=True):
        yield _delimited(text, delimiter, path)


def needs_encoding(content: bytes) -> bool:
    """Whether a stated encoding can change how the file is read."""
    is_marked = content.startswith((codecs.BOM_UTF8, codecs.BOM_LE, codecs.BOM_BE))
    return not (is_marked or is_workbook(content)) and (not content.isascii() or b"\0" in content)


def _delimited(text: str, delimiter: str, path: Path) -> Grid:
    # Old Windows programs end lines with CR CR LF.
    lines = list(io.StringIO(text.replace("\r\r\n", "\n"), newline=None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[list[Cell]] = []
    widths: list[int] = []
    try:
        for row in bounded(_cells(reader, delimiter, widths), path.name, is_sheet=False):
            rows.append(row)
    except csv.Error as error:
        # An open quote makes a long cell too, and is the cause if that cell's lines are like rows.
        last = lines[max(reader.line_num - 3, 0) : reader.line_num]
        is_like_rows = all(
            delimiter in line and len(line) < csv.field_size_limit() for line in last
        )
        cause = _LONG_CELL if error.args and not is_like_rows else _OPEN_QUOTE
        return Grid(rows, delimiter, flaw=f"row {len(rows) + 1}: {cause}")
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
