"""Every odd count, harvest and standard error of some regions, each with its reason in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.records.plausibility.counts import NOISE, Odd, odd_counts
from quotacli.records.plausibility.harvests import odd_harvests
from quotacli.records.plausibility.history import History
from quotacli.records.plausibility.scale import Scale, is_code

# A standard error is odd at this many times its count, or any other's share of theirs.
_ERROR_OVER_COUNT, _ERROR_OVER_OTHERS = 3, 6


@dataclass(frozen=True)
class Oddity:
    region: str
    year: int
    column: str
    value: float
    reason: str


def screen(histories: Mapping[str, History], least_noise: float = 0.0) -> list[Oddity]:
    """The regions share one level of noise, unless a region's own is higher."""
    if not histories:
        return []
    every = [history.counts for history in histories.values()]
    shared = Scale.of(every, min(max(NOISE[0], least_noise), NOISE[1]), NOISE[1])
    found = []
    for region, history in histories.items():
        scale = replace(shared, sd=Scale.of([history.counts], shared.sd, NOISE[1]).sd)
        found += [
            Oddity(region, int(history.years[index]), column, float(values[index]), reason)
            for column, values, index, reason in _oddities(history, scale)
        ]
    return found


def _oddities(history: History, scale: Scale) -> Iterator[tuple[str, Floats, int, str]]:
    believed = history.counts.copy()
    for odd in odd_counts(history, scale):
        yield "count", history.counts, odd.index, _against_counts(history, odd)
        if not odd.is_step:
            believed[odd.index] = np.nan
    for hunt in odd_harvests(replace(history, counts=believed), scale):
        if hunt.animals is None:
            others = history.harvests[list(hunt.judged_by)]
            span = dict.fromkeys(f"{end:.10g}" for end in (others.min(), others.max()))
            reason = f"{_far(hunt)} those of the nearest years ({' to '.join(span)})"
        else:
            reason = f"is more than the population, of about {hunt.animals:.0f} animals"
        yield "harvest", history.harvests, hunt.index, reason
    for index in _odd_errors(history.errors, believed):
        reason = f"is far too large for a count of {history.counts[index]:.10g}"
        yield "count_se", history.errors, index, reason


def _far(odd: Odd) -> str:
    return "is far above" if odd.is_high else "is far below"


def _against_counts(history: History, odd: Odd) -> str:
    others = (f"{history.counts[n]:.10g} in {history.years[n]}" for n in odd.judged_by)
    rest = f"{_far(odd)} the {' and the '.join(others)}"
    near = history.counts[list(odd.judged_by)]
    count = history.counts[odd.index]
    is_tenfold = count >= 10 * near.min() > 0 if odd.is_high else 0 < 10 * count <= near.max()
    return rest + ", a tenfold jump or more" * bool(is_tenfold)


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
