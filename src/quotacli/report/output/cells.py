"""Numbers as people read them."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from quotacli.scenario.amounts import Objective

# Of a figure that must be told from its neighbour.
MOST_DECIMALS = 4


def readable(value: object) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)


def fixed(value: float, decimals: int) -> str:
    return "" if pd.isna(value) else f"{value:z.{decimals}f}"


def probability(value: float) -> str:
    """Never a flat 0 or 1: a simulation cannot show that something is impossible."""
    if pd.isna(value):
        return ""
    return "<0.01" if value < 0.005 else ">0.99" if value >= 0.995 else f"{value:.2f}"


def abundance(value: float) -> str:
    return f"{value:.3g}" if value >= 1e7 else fixed(value, 0 if value >= 9.95 else 1)


def _finer(value: float) -> list[str]:
    """The value as an abundance, and then with more and more decimals."""
    usual = 0 if value >= 9.95 else 1
    return [abundance(value), *(fixed(value, usual + more) for more in range(1, MOST_DECIMALS))]


def beside(value: float, bound: float) -> str:
    """The value with the decimals that show on which side of an exact `bound` it lies."""
    if pd.isna(value) or pd.isna(bound):
        return abundance(value)
    texts = _finer(value)
    return next(
        (t for t in texts if np.sign(float(t) - bound) == np.sign(value - bound)), texts[-1]
    )


def told_apart(first: float, second: float) -> tuple[str, str]:
    """The two values with the decimals that show which is the larger."""
    pairs = list(zip(_finer(first), _finer(second), strict=True))
    if pd.isna(first) or pd.isna(second):
        return pairs[0]
    side = np.sign(first - second)
    return next((p for p in pairs if np.sign(float(p[0]) - float(p[1])) == side), pairs[0])


def decimals_for(sd: float) -> int:
    """Enough to show two digits of the SD."""
    return min(max(1 - math.floor(math.log10(sd)), 0), 6) if sd > 0 else 3


def span(lower: str, upper: str) -> str:
    if not lower:
        return ""
    return f"{lower} to {upper}" if lower.startswith("-") else f"{lower}-{upper}"


def interval_heading(interval: float) -> str:
    return f"{100 * interval:g}% interval"


def without_repeats(labels: Iterable[str]) -> list[str]:
    texts = list(labels)
    return ["" if n and text == texts[n - 1] else text for n, text in enumerate(texts)]


def unit_label(level: str, name: str, region_word: str = "Region") -> str:
    """A code such as 4 or BD needs a word in front."""
    is_code = len(name) < 3 or name.isdigit()
    return f"{region_word} {name}" if level == "region" and is_code else name


def objective(low: float, high: float) -> str:
    return "" if pd.isna(low) else str(Objective(low, high))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def exactly(value: object) -> str:
    """For the user's own figures, which rounding would make look wrong."""
    return "" if pd.isna(value) else f"{value:.10g}" if isinstance(value, float) else str(value)
