"""Which format a workbook is in, by its bytes, and which of its sheets may be read."""

import io
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import replace

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted
from quotacli.records.file.cells import Grid
from quotacli.records.file.workbooks.ods import read_ods
from quotacli.records.file.workbooks.sheets import Sheet, grid_of
from quotacli.records.file.workbooks.xls import XLS_SIGNATURES, read_xls
from quotacli.records.file.workbooks.xlsx import read_xlsx

_ZIP = b"PK\x03\x04"
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
_LOCKED = "is protected by a password. Save a copy without one."


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, *XLS_SIGNATURES))


def worksheets(content: bytes, name: str, wanted: str | None) -> list[Grid]:
    """The sheet that is `wanted`, or all."""
    titles = []

    def is_wanted(title: str) -> bool:
        titles.append(title)
        return not wanted or name_key(title) == name_key(wanted)

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read
            sheets = _sheets(content, name, is_wanted)
    except InputError:
        raise
    except Exception as error:  # the libraries raise whatever their parsers do
        damaged = "is damaged, or not a workbook. Save it again as .xlsx or CSV."
        raise InputError(f"{name}: {_LOCKED if 'encrypted' in str(error) else damaged}") from None
    if not titles:
        raise InputError(f"{name}: has no worksheet. Check that it is the right file.")
    if not sheets:
        raise InputError(
            f"{name}: has no sheet {quoted(wanted)}. "
            f"Set `sheet` to one of {listed(map(quoted, titles))}."
        )
    return _visible_first(list(map(grid_of, sheets)))


def _sheets(content: bytes, name: str, is_wanted: Callable[[str], bool]) -> list[Sheet]:
    if not content.startswith(_ZIP):
        if _ENCRYPTED_XLSX in content:
            raise InputError(f"{name}: {_LOCKED}")
        return read_xls(content, name, is_wanted)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(each.file_size for each in archive.infolist()) > limits.WORKBOOK_UNPACKED_BYTES:
            raise InputError(
                f"{name}: unpacks to more than the limit of "
                f"{limits.WORKBOOK_UNPACKED_BYTES // 1_000_000} MB. Save the one sheet as CSV."
            )
        parts = {each: archive.read(each) for each in archive.namelist()}
    if "encrypted-package" in parts or b"encryption-data" in parts.get(
        "META-INF/manifest.xml", b""
    ):
        raise InputError(f"{name}: {_LOCKED}")
    if "xl/workbook.bin" in parts:
        raise InputError(f"{name}: is a binary workbook (.xlsb). Save it as .xlsx or CSV.")
    return (read_ods if "content.xml" in parts else read_xlsx)(parts, name, is_wanted)


def _visible_first(grids: list[Grid]) -> list[Grid]:
    """A hidden sheet is often an old copy, so it is never chosen over one with figures in sight."""
    visible = [grid for grid in grids if not grid.marks.is_hidden]
    hidden = [grid for grid in grids if grid.marks.is_hidden]
    if rivals := [quoted(grid.sheet) for grid in visible if _has_figures(grid)]:
        question = (
            f"is hidden, and has the columns that the visible {listed(rivals)} lacks. Choose a "
            "sheet with `sheet` for this file in the scenario, and map its `columns`."
        )
        hidden = [replace(grid, flaw=f"sheet {quoted(grid.sheet)}: {question}") for grid in hidden]
    return [*visible, *hidden]


def _has_figures(grid: Grid) -> bool:
    """Whether it may be a table, rather than a front page."""
    rows = (row for row in grid.rows if len(row) > 1)
    return sum(any(str(cell)[:1] in set("=0123456789") for cell in row) for row in rows) > 1
