"""What a reader has to say of a file's rows: one line for each problem, not one for each row."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import year_spans

# More lines than this that differ only in their values become one.
MOST_ALIKE = 3
_ROWS_NAMED = 6
# Problems are plain text. Remarks can reach the report, and must be translatable.
Message = TypeVar("Message", bound=str)
_VALUES = re.compile(r'"[^"]*"|-?\d[\d.e+]*')


def regions_in_years(cells: Iterable[tuple[str, int]]) -> Remark:
    """Like "Elm, Oak in 2003-2010, Ash in 2012"."""
    years, alike = defaultdict(list), defaultdict(list)
    for region, year in cells:
        years[region].append(year)
    for region, own in years.items():
        alike[tuple(year_spans(own))].append(region)
    return remark_list(
        Remark("{region} in {year}", region=remark_list(regions), year=remark_list(spans))
        for spans, regions in alike.items()
    )


@dataclass(frozen=True)
class Place:
    """Rows of a file, or with none, the whole of it."""

    file: str
    rows: tuple[int, ...] = ()

    def __str__(self) -> str:
        return str(self.said)

    @property
    def said(self) -> str:
        return (
            Remark("{file}, {rows}", file=self.file, rows=self.in_file) if self.rows else self.file
        )

    @property
    def in_file(self) -> Remark:
        rows = remark_list(self.rows, _ROWS_NAMED)
        return (
            Remark("rows {rows}", rows=rows)
            if len(self.rows) > 1
            else Remark("row {rows}", rows=rows)
        )

    def with_rows(self, *others: "Place") -> "Place":
        rows = {*self.rows, *(row for other in others for row in other.rows)}
        return Place(self.file, tuple(sorted(rows)))


@dataclass
class Findings(Generic[Message]):
    # By file and kind of message, then by message.
    _places: dict[tuple[str, str], dict[Message, list[Place]]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self._places)

    def add(self, place: Place, message: Message, apart: bool = False) -> None:
        """`apart` keeps a line for each value, where each value needs a remedy of its own."""
        kind = message if apart or not place.rows else _VALUES.sub("", message)
        self._places.setdefault((place.file, kind), {}).setdefault(message, []).append(place)

    def lines(self) -> list[Remark]:
        lines = []
        for alike in self._places.values():
            places = [each[0].with_rows(*each) for each in alike.values()]
            texts = [
                Remark("{place}: {message}", place=place.said, message=message)
                for place, message in zip(places, alike, strict=True)
            ]
            if len(texts) > MOST_ALIKE:
                rest = places[1].with_rows(*places[2:])
                texts = [
                    Remark("{first} The same goes for {rows}.", first=texts[0], rows=rest.in_file)
                ]
            lines += texts
        return lines
