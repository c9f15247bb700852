"""The table in a file of which nothing is known."""

from collections import Counter
from itertools import takewhile
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.records.file.cells import Grid
from quotacli.records.file.grids import read_grids
from quotacli.records.file.table import DataTable, source_at, table_at
from quotacli.records.layout.header import HEADER_SEARCH_ROWS
from quotacli.records.layout.year_columns import find_year_header
from quotacli.records.values.numbers import as_text
from quotacli.scenario.file_keys import DataFile


def tables_in(path: Path) -> list[tuple[DataTable, bool]]:
    """One for each sheet that has one, and whether its years are columns."""
    file = DataFile(path=path.name)
    source = source_at(path, file)
    every = list(read_grids(source.content, path, file))
    grids = [grid for grid in every if _usual_width(grid) > 1]
    if grids and grids[0].delimiter:
        grids = [max(grids, key=_regularity)]
    if not grids:
        flaws = [f"{path.name}, {grid.flaw}" for grid in every if grid.flaw]
        raise InputError(
            flaws[:1]
            or f"{path.name}: holds no table. Name a CSV file or a workbook with a header."
        )
    tables = []
    # A hidden sheet has a flaw if figures are in sight.
    grids = [grid for grid in grids if not (grid.sheet and grid.flaw)] or grids
    for grid in grids:
        across = find_year_header([grid], path.name)
        at = across[1] if across else _header_row(grid)
        tables.append((table_at(source, file, "", grid, at), bool(across)))
    return tables


def _usual_width(grid: Grid) -> int:
    widths = Counter(sum(cell != "" for cell in row) for row in grid.rows if row)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _header_row(grid: Grid) -> int:
    """The fullest above the data, of those about as full as the rest: a title is less so."""
    least = max(_usual_width(grid) - 1, 2)
    rows = grid.rows[:HEADER_SEARCH_ROWS]
    sizes = {at: n for at, row in enumerate(rows) if (n := sum(c != "" for c in row)) >= least}
    digits = {at: sum(as_text(cell)[:1].isdigit() for cell in rows[at]) for at in sizes}
    first, *later = list(sizes) or [0]
    wordy = takewhile(lambda at: not digits[at], later)
    return max([first, *wordy], key=lambda at: sizes.get(at, 0))


def _regularity(grid: Grid) -> tuple[float, bool]:
    """The right delimiter gives the rows the header's width. Decimal commas may do so too."""
    at = _header_row(grid)
    widths = [width for width in grid.widths[at:] if width]
    return sum(width == widths[0] for width in widths) / max(len(widths), 1), grid.delimiter != ","
