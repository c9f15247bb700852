"""A cell that holds an estimate with its interval or error, such as `812 (760-871)`."""

import re
from dataclasses import dataclass

from quotacli.records.file.cells import Cell

_NUMBER = r"\d+(?:[.,'’ ]\d+)*"
_LEVEL = r"(?P<{}>\d\d(?:[.,]\d)?) ?%"
_INTERVAL_WORD = r"(?:[ck]\.?r?i\.?|ic|cl|hpdi?|hdi|bci|lv)"
_BETWEEN = r" ?(?:[-‐‑‒–—―−~;]+|, |to|[aà]|bis|till?|\.\.\.|…) ?"
_INTERVAL = re.compile(
    rf"(?P<value>{_NUMBER}) ?[(\[] ?(?:{_LEVEL.format('level')}[ -]?)?"
    rf"(?:{_INTERVAL_WORD} ?(?:{_LEVEL.format('later_level')})?)? ?[:=,]? ?"
    rf"(?P<lower>{_NUMBER}){_BETWEEN}(?P<upper>{_NUMBER})"
    rf"(?:[,;] {_LEVEL.format('last_level')} ?{_INTERVAL_WORD})? ?[)\]]",
    re.IGNORECASE,
)
_ERROR_WORD = r"s\.?[ed]\.?"
_ERROR = re.compile(
    rf"(?P<value>{_NUMBER}) ?[(\[]? ?(?:±|\+ ?/? ?[-–−]|(?P<named>{_ERROR_WORD}) ?[:=]?) ?"
    rf"(?P<error>{_NUMBER}) ?(?P<named_after>\(?{_ERROR_WORD})? ?[)\]]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class EstimateInCell:
    """Its numbers as they are written. `spread` is the two ends, or what follows ±."""

    value: str
    spread: tuple[str, ...]
    # What the cell itself says: the probability in the interval, or that ± is a standard error.
    level: float | None = None
    is_standard_error: bool = False


def as_estimate(cell: Cell) -> EstimateInCell | None:
    if not isinstance(cell, str) or cell.isdigit():
        return None
    if found := _INTERVAL.fullmatch(cell):
        level = found["level"] or found["later_level"] or found["last_level"]
        share = float(level.replace(",", ".")) / 100 if level else None
        return EstimateInCell(found["value"], (found["lower"], found["upper"]), share)
    if found := _ERROR.fullmatch(cell):
        is_named = bool(found["named"] or found["named_after"])
        return EstimateInCell(found["value"], (found["error"],), is_standard_error=is_named)
    return None


def numbers_in(cell: Cell) -> list[Cell]:
    """The first is the value."""
    return [estimate.value, *estimate.spread] if (estimate := as_estimate(cell)) else [cell]
