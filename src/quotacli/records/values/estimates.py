"""A cell that holds an estimate with its interval or error, such as `812 (760-871)`."""

import re
from dataclasses import dataclass

from quotacli.records.file.cells import Cell
from quotacli.records.values.numbers import bare_number

_NUMBER = r"\d+(?:[.,'’ ]\d+)*"
_LEVEL = r"(?P<{}>[1-9]\d(?:[.,]\d)?) ?%"
_INTERVAL_WORD = r"(?:[ck]\.?r?i\.?|ic|cl|hpdi?|hdi|bci|lv)"
_BETWEEN = r" ?(?:[-‐‑‒–—―−~;]+|, |to|[aà]|bis|till?|\.\.\.|…) ?"
_INTERVAL = re.compile(
    rf"(?P<value>{_NUMBER}) ?[(\[] ?(?:{_LEVEL.format('level')}[ -]?)?"
    rf"(?:{_INTERVAL_WORD} ?(?:{_LEVEL.format('later_level')})?)? ?[:=,]? ?"
    rf"(?P<lower>{_NUMBER}){_BETWEEN}(?P<upper>{_NUMBER})"
    rf"(?:[,;] {_LEVEL.format('last_level')} ?{_INTERVAL_WORD})? ?[)\]]",
    re.IGNORECASE,
)
_ERROR_WORD = r"s\.?[ed]\.?|cv"
_ERROR = re.compile(
    rf"(?P<value>{_NUMBER}) ?[(\[]? ?(?:±|\+ ?/? ?[-–−]|(?P<named>{_ERROR_WORD}) ?[:=]?) ?"
    rf"(?P<error>{_NUMBER}) ?(?P<per_cent>%)? ?\(?(?P<named_after>{_ERROR_WORD})? ?[)\]]?",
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
    # For an error that is relative to the value: 0.01 if it is in per cent, and 1 for a bare CV.
    share_of_value: float | None = None


def as_estimate(cell: Cell) -> EstimateInCell | None:
    if not isinstance(cell, str) or cell.isdigit():
        return None
    if found := _INTERVAL.fullmatch(cell := bare_number(cell)):
        level = found["level"] or found["later_level"] or found["last_level"]
        share = float(level.replace(",", ".")) / 100 if level else None
        return EstimateInCell(found["value"], (found["lower"], found["upper"]), share)
    if found := _ERROR.fullmatch(cell):
        word = (found["named"] or found["named_after"] or "").lower()
        share = 0.01 if found["per_cent"] else 1 if word == "cv" else None
        # "CV 12" is hardly 1,200%, but does not say that it is 12%.
        if share != 1 or re.match("0[.,]", found["error"]):
            return EstimateInCell(found["value"], (found["error"],), None, bool(word), share)
    return None


def numbers_in(cell: Cell) -> list[Cell]:
    """The first is the value."""
    return [estimate.value, *estimate.spread] if (estimate := as_estimate(cell)) else [cell]
