"""How far apart two numbers of animals are, given that small numbers are the noisier."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats

_NINES = re.compile(r"9{2,}8?|8{3,}|7{3,}")
_SDS_TRIED = 30
_MEDIAN_OF_NORMAL = 0.6745
# Fewer steps than this say too little of the noise, and one slip spoils two of them.
_FEWEST_STEPS = 5
# A wrong digit moves a year by ten or more. But a series may well open with one old count.
_STRAY_FIRST, _STRAY_LAST = 50, 9


def is_code(value: float) -> bool:
    """Such as 99, 9999, -999.9 and 888."""
    return abs(value) >= 99 and bool(_NINES.fullmatch(f"{abs(value):.10g}".replace(".", "")))


def looks_typed_in(value: float, year: int) -> bool:
    """A missing-value code, or the row's year or one beside it."""
    return is_code(value) or value in (year - 1, year, year + 1)


def is_blatant(value: float, year: int) -> bool:
    """So seldom a true figure that very little need speak against it."""
    return value == year or (value >= 999 and set(f"{value:.10g}") == {"9"})


def stray_years(years: Iterable[int]) -> dict[int, int]:
    """A first or last year far from an otherwise close series, each with the year nearest to it."""
    ordered = sorted(set(years))
    gaps = np.diff(ordered)
    if len(gaps) < _FEWEST_STEPS:
        return {}
    least = 3 * gaps[1:-1].max()
    ends = ((0, 1, _STRAY_FIRST), (-1, -2, _STRAY_LAST))
    return {ordered[end]: ordered[near] for end, near, far in ends if gaps[end] >= max(far, least)}


@dataclass(frozen=True)
class Scale:
    """The scale of a change between two numbers that are Poisson in `unit`s, and lognormal too."""

    sd: float
    unit: float = 1.0

    def distance(
        self, start: Floats | float, end: Floats | float, sd: Floats | None = None
    ) -> Floats:
        """The distance in SDs, with its sign.

        The transform is the one that makes the variance constant.
        """
        spread = self.sd if sd is None else sd

        def stabilised(values: Floats | float) -> Floats:
            root = np.sqrt((np.maximum(values, 0) / self.unit + 3 / 8) / 2)
            return np.asarray(2 / spread * np.arcsinh(spread * root))

        return stabilised(end) - stabilised(start)

    @classmethod
    def of(cls, series: list[Floats], least: float, most: float) -> "Scale":
        """The scale with the least SD in the range that makes the series' median step ordinary."""
        known = [values[~np.isnan(values)] for values in series]
        unit = _unit(known)
        starts = np.concatenate([values[:-1] for values in known])
        ends = np.concatenate([values[1:] for values in known])
        if len(starts) < _FEWEST_STEPS or least >= most:
            return cls(least, unit)
        sds = np.geomspace(least, most, _SDS_TRIED)
        steps = cls(least, unit).distance(starts, ends, sds[:, None])
        usual = np.median(np.abs(steps - np.median(steps, axis=1, keepdims=True)), axis=1)
        return cls(float(min(sds[usual <= _MEDIAN_OF_NORMAL], default=most)), unit)


def _unit(series: list[Floats]) -> float:
    """One, unless the numbers are an index or thousands of animals, which have finer steps."""
    values = np.concatenate(series)
    is_fine = np.abs(values * 4 - np.round(values * 4)) > 1e-9
    if 2 * is_fine.sum() <= len(values):
        return 1.0
    return float(min(1, np.median(values[is_fine]) / 30))
