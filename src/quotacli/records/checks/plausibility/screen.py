"""Every odd count, harvest and standard error of some regions, each with its reason in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.remarks import Remark
from quotacli.records.checks.plausibility.counts import NOISE, Odd, odd_counts
from quotacli.records.checks.plausibility.harvests import odd_harvests
from quotacli.records.checks.plausibility.history import RegionHistory
from quotacli.records.checks.plausibility.scale import Scale, is_code

# A standard error is odd at this many times its count, or any other's share of theirs.
_ERROR_OVER_COUNT, _ERROR_OVER_OTHERS = 3, 6


@dataclass(frozen=True)
class Oddity:
    region: str
    year: int
    column: str
    value: float
    reason: str
    # Of a harvest that is larger than the population: the animals that there were.
    animals: float | None = None


def screen(histories: Mapping[str, RegionHistory], least_noise: float = 0.0) -> list[Oddity]:
    """The regions share one level of noise, unless a region's own is higher."""
    if not histories:
        return []
    every = [history.counts for history in histories.values()]
    shared = Scale.of(every, min(max(NOISE[0], least_noise), NOISE[1]), NOISE[1])
    found: list[Oddity] = []
    for region, history in histories.items():
        scale = replace(shared, sd=Scale.of([history.counts], shared.sd, NOISE[1]).sd)
        found += _oddities(region, history, scale)
    return found


def _oddities(region: str, history: RegionHistory, scale: Scale) -> Iterator[Oddity]:
    def oddity(column: str, values: Floats, index: int, reason: Remark) -> Oddity:
        return Oddity(region, int(history.years[index]), column, float(values[index]), reason)

    believed = history.counts.copy()
    for odd in odd_counts(history, scale):
        yield oddity("count", history.counts, odd.index, _against_counts(history, odd))
        if not odd.is_step:
            believed[odd.index] = np.nan
    for hunt in odd_harvests(replace(history, counts=believed), scale):
        if hunt.animals is None:
            others = history.harvests[list(hunt.judged_by)]
            low, high = f"{others.min():.10g}", f"{others.max():.10g}"
            span = low if low == high else Remark("{low} to {high}", low=low, high=high)
            reason = Remark("{far} those of the nearest years ({span})", far=_far(hunt), span=span)
        else:
            reason = Remark(
                "is more than the population, of about {animals:.0f} animals", animals=hunt.animals
            )
        yield replace(oddity("harvest", history.harvests, hunt.index, reason), animals=hunt.animals)
    for index in _odd_errors(history.errors, believed):
        reason = Remark("is far too large for a count of {count:.10g}", count=history.counts[index])
        yield oddity("count_se", history.errors, index, reason)


def _far(odd: Odd) -> Remark:
    return Remark("is far above") if odd.is_high else Remark("is far below")


def _against_counts(history: RegionHistory, odd: Odd) -> Remark:
    first, *others = (
        Remark("the {count:.10g} in {year}", count=history.counts[n], year=history.years[n])
        for n in odd.judged_by
    )
    rest = Remark("{far} {other}", far=_far(odd), other=first)
    for other in others:
        rest = Remark("{first} and {last}", first=rest, last=other)
    near = history.counts[list(odd.judged_by)]
    count = history.counts[odd.index]
    is_tenfold = count >= 10 * near.min() > 0 if odd.is_high else 0 < 10 * count <= near.max()
    return Remark("{reason}, a tenfold jump or more", reason=rest) if is_tenfold else rest


def _odd_errors(errors: Floats, counts: Floats) -> Iterator[int]:
    shares = errors / np.maximum(counts, 1e-9)
    known = np.flatnonzero(~np.isnan(shares) & (counts > 0))
    for n in known:
        others = shares[known[errors[known] != errors[n]]]
        times = _ERROR_OVER_OTHERS / (2 if is_code(errors[n]) else 1)
        stands_out = len(others) >= 3 and shares[n] > times * others.max()
        # A small count can have a large error, and so can a first rough survey.
        is_large = shares[n] > _ERROR_OVER_COUNT and errors[n] >= 10
        if is_large or (stands_out and is_code(errors[n])):
            yield int(n)
