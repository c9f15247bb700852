"""The screen, on files that come without a model of the population."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from quotacli.common import limits
from quotacli.records.checks.plausibility.doubts import Review
from quotacli.records.checks.plausibility.history import Biology, RegionHistory
from quotacli.records.checks.plausibility.scale import is_blatant, is_code
from quotacli.records.checks.plausibility.screen import Oddity, screen
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Entries

# A code stands out in a column at this many times its largest other value.
_CODE_OVER_OTHERS = 3
_FEWEST_OTHERS = 4


def review_series(table: DataTable, entries: Entries, shot: str = "") -> Review:
    """The entries' `count`, and under the name `shot`, any number of animals shot or allowed."""
    histories = {}
    for name, by_year in entries.items():
        years = range(max(min(by_year), max(by_year) - limits.YEARS), max(by_year) + 1)
        counts, harvests = (
            np.array([by_year[y].values.get(at, np.nan) if y in by_year else np.nan for y in years])
            for at in ("count", shot)
        )
        histories[name] = RegionHistory(
            np.array(years), counts, harvests, np.full(len(years), np.nan), Biology()
        )
    review = Review()
    for odd in screen(histories):
        named = replace(odd, column=shot) if odd.column == "harvest" else odd
        review.add(named, entries[odd.region][odd.year].place, table)
    return review


def hidden_codes(
    cells: Mapping[tuple[str, Hashable], list[tuple[Place, str, int, float]]],
) -> list[tuple[Oddity, Place]]:
    """The codes in series that the screen sees only in a sum, or not at all.

    By column, then by any key.
    """
    return [
        found
        for (column, _), series in cells.items()
        if sum(not math.isnan(cell[3]) for cell in series) > _FEWEST_OTHERS
        for found in stray_codes(column, series)
    ]


def stray_codes(
    column: str, cells: Iterable[tuple[Place, str, int, float]]
) -> Iterator[tuple[Oddity, Place]]:
    """The codes in numbers that form no series. Each cell is its place, region, year and value."""
    known = [cell for cell in cells if not math.isnan(cell[3])]
    odd = [is_code(value) or is_blatant(value, year) for _, _, year, value in known]
    others = [abs(cell[3]) for cell, is_odd in zip(known, odd, strict=True) if not is_odd]
    largest = max(others, default=np.inf)
    for (place, region, year, value), is_odd in zip(known, odd, strict=True):
        if is_odd and abs(value) >= _CODE_OVER_OTHERS * largest:
            reason = f"is far beyond all others, which reach {largest:.10g}"
            yield Oddity(region, year, column, value, reason), place
