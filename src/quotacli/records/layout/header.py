"""Finds the header in a file: its delimiter or sheet, and its row."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted
from quotacli.records.file.cells import Cell, Grid
from quotacli.records.values.numbers import as_text

HEADER_SEARCH_ROWS = 100


def header_key(header: str) -> str:
    return name_key(header.replace("_", " "))


def header_keys(row: list[Cell]) -> list[str]:
    return [header_key(as_text(cell)) for cell in row]


@dataclass(frozen=True)
class _Candidate:
    grid: Grid
    index: int
    names: set[str]
    # Those of the names that are not optional.
    essential: set[str]

    @property
    def cells(self) -> list[Cell]:
        return self.grid.rows[self.index]

    @property
    def filled(self) -> int:
        return sum(cell != "" for cell in self.cells)

    @property
    def score(self) -> tuple[int, int, int]:
        """A row scores less as a header if another with as many names is longer: it is a title."""
        width = self.filled if self.names else min(len(self.cells), 2)
        return len(self.essential), len(self.names), width


def find_header(
    grids: Iterable[Grid], expected: Iterable[str], optional: Iterable[str], path: Path
) -> tuple[Grid, int]:
    """The row with the most `expected` names. An `optional` one never settles a doubt alone."""
    wanted, spare = set(map(header_key, expected)), set(map(header_key, optional))
    by_grid: list[list[_Candidate]] = []
    flaws = []
    for grid in grids:
        flaws += [f"{path.name}, {grid.flaw}"] if grid.flaw else []
        if any(top := grid.rows[:HEADER_SEARCH_ROWS]):
            found = [wanted.intersection(header_keys(row)) for row in top]
            by_grid.append([_Candidate(grid, n, of, of - spare) for n, of in enumerate(found)])
            if grid.delimiter and max(map(len, found)) > 1:
                break
    if not by_grid:
        raise InputError(flaws[:1] or f"{path.name}: is empty. Add a header row and the data.")
    leaders = [max(rows, key=lambda row: row.score) for rows in by_grid]
    best, rows = max(zip(leaders, by_grid, strict=True), key=lambda pair: pair[0].score)
    _refuse_rival_sheets(best, leaders, path)
    _refuse_second_header(best, rows, path)
    return best.grid, best.index


def _refuse_rival_sheets(best: _Candidate, leaders: list[_Candidate], path: Path) -> None:
    rivals = [
        quoted(each.grid.sheet) + (" (hidden)" if each.grid.marks.is_hidden else "")
        for each in leaders
        if each.grid.sheet and len(each.essential) == len(best.essential) and each.filled > 1
    ]
    if len(rivals) > 1 and best.essential:
        raise InputError(
            f"{path.name}: the sheets {listed(rivals)} all have the columns. "
            "Choose one with `sheet` for this file in the scenario."
        )


def _refuse_second_header(best: _Candidate, rows: list[_Candidate], path: Path) -> None:
    """The rows under an upper header would be lost as titles, or read by the wrong columns."""
    for other in rows if best.essential else ():
        is_header = other.essential == best.essential and (len(other.names) > 1 or other.filled > 2)
        if is_header and header_keys(other.cells) != header_keys(best.cells):
            first, second = sorted([other.index + 1, best.index + 1])
            sheet = f", sheet {quoted(best.grid.sheet)}" if best.grid.sheet else ""
            raise InputError(
                f"{path.name}{sheet}, row {second}: is a second header, and differs from that of "
                f"row {first}. Put all the rows under one header."
            )
