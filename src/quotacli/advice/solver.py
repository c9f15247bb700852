"""The largest whole quotas that keep every risk within its limit.

Think of animals being granted one at a time, always to the region that has had the fewest for its
forecast abundance (the Sainte-Laguë order). A region stops at the first one that would break a
limit. Risk never falls as a quota rises, so bisection can skip ahead.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from quotacli.advice.constraints import Limit
from quotacli.common import limits as sizes
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.forecast import CANNOT_TAKE


class RiskModel(Protocol):
    abundance: Floats

    def below(self, columns: list[int], objective: float, quotas: Integers) -> Booleans: ...

    def of_shortage(self, column: int, amount: float) -> float: ...


@dataclass(frozen=True)
class Stop:
    """Why a region gets no more. The codes are those of docs/yearly-routine.md."""

    code: str
    limit: Limit | None = None


@dataclass(frozen=True)
class Solution:
    quotas: Integers
    stops: list[Stop]


def largest(allowed: Callable[[int], bool], most: float = sizes.LARGEST_NUMBER) -> int:
    """The largest whole number up to `most` that is allowed, or 0 if none is."""
    low, high = 0, 1
    while high <= most and allowed(high):
        low, high = high, 2 * high
    high = int(min(high, most + 1))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if allowed(middle) else (low, middle)
    return low


def solve(risk: RiskModel, limits: list[Limit], ceiling: Floats, minimum: Floats) -> Solution:
    """A region that would get less than its `minimum` gets nothing."""
    most, stops = _on_their_own(risk, limits, ceiling)
    for column, (share, limit) in _shares(risk, limits).items():
        if share < most[column]:
            most[column], stops[column] = share, Stop("share", limit)
    for column in map(int, np.flatnonzero(_are_short(most, minimum))):
        is_capped = stops[column].code == "cap"
        most[column], stops[column] = 0, Stop("cap-minimum" if is_capped else "minimum")
    sums = [limit for limit in limits if len(limit.columns) > 1]

    def without(dropped: list[int]) -> Solution:
        kept = ~np.isin(np.arange(len(most)), dropped)
        why = [
            stop if is_kept else Stop("minimum") for stop, is_kept in zip(stops, kept, strict=True)
        ]
        return _share_out(risk, sums, most * kept, why)

    dropped: list[int] = []
    while (
        short := np.flatnonzero(_are_short((solution := without(dropped)).quotas, minimum))
    ).size:
        dropped.append(short[risk.abundance[short].argmin()])
    # A region that was dropped early may fit in the room that a later one left.
    for column in dropped[-2::-1]:
        others = [other for other in dropped if other != column]
        if not _are_short((trial := without(others)).quotas, minimum).any():
            solution, dropped = trial, others
    return solution


def _are_short(quotas: Integers, minimum: Floats) -> Booleans:
    return (quotas > 0) & (quotas < minimum)


def _shares(risk: RiskModel, limits: list[Limit]) -> dict[int, tuple[int, Limit]]:
    """For each region with no objective: its part, by abundance, of the smallest sum's quota.

    Nothing else protects it: given the room that its neighbours leave, it could be emptied.
    """
    regions = len(risk.abundance)
    smallest = [
        min((len(limit.columns) for limit in limits if column in limit.columns), default=1)
        for column in range(regions)
    ]
    shares: dict[int, tuple[int, Limit]] = {}
    for limit in limits:
        guarded = [column for column in limit.columns if smallest[column] == len(limit.columns) > 1]
        if not guarded:
            continue
        ceiling = np.where(np.isin(np.arange(regions), limit.columns), np.inf, 0)
        quotas = _share_out(risk, [limit], *_on_their_own(risk, [limit], ceiling)).quotas
        for column in guarded:
            if column not in shares or quotas[column] < shares[column][0]:
                shares[column] = int(quotas[column]), limit
    return shares


def _broken(risk: RiskModel, limits: list[Limit], quotas: Integers) -> Limit | None:
    for limit in limits:
        if risk.below(limit.columns, limit.objective, quotas).mean() > limit.max_risk:
            return limit
    return None


def _on_their_own(
    risk: RiskModel, limits: list[Limit], ceiling: Floats
) -> tuple[Integers, list[Stop]]:
    """The most that each region could take if the others took nothing of any shared room."""
    nothing = np.zeros(len(ceiling), dtype=int)
    hopeless = [limit for limit in limits if _broken(risk, [limit], nothing)]

    def stop(column: int, amount: int) -> Stop | None:
        own = [limit for limit in limits if limit.columns == [column]]
        if broken := next((limit for limit in hopeless if column in limit.columns), None):
            return Stop("no-hunt", broken)
        if broken := _broken(risk, own, nothing + amount):
            return Stop("objective", broken)
        if amount > ceiling[column]:
            return Stop("cap")
        # Past this, further animals cost the sums nothing, and no objective would ever bind.
        if risk.of_shortage(column, amount) > max(
            [CANNOT_TAKE, *(limit.max_risk for limit in own)]
        ):
            return Stop("shortage")
        return None

    def most_in(column: int) -> int:
        return largest(lambda amount: stop(column, amount) is None)

    most = [most_in(column) for column in range(len(ceiling))]
    stops = [stop(column, amount + 1) or Stop("shortage") for column, amount in enumerate(most)]
    return np.array(most), stops


def _share_out(risk: RiskModel, sums: list[Limit], most: Integers, stops: list[Stop]) -> Solution:
    def holding(column: int) -> list[Limit]:
        return [limit for limit in sums if column in limit.columns]

    quotas, most, stops = np.zeros_like(most), most.copy(), list(stops)
    while (open_ := np.flatnonzero(quotas < most)).size:
        column = int(open_[((quotas[open_] + 0.5) / risk.abundance[open_]).argmin()])
        one_more = quotas + (np.arange(len(quotas)) == column)
        if broken := _broken(risk, holding(column), one_more):
            most[column], stops[column] = quotas[column], Stop("objective", broken)
        else:
            quotas = _skip_ahead(risk, sums, one_more, most)
    for column, stop in enumerate(stops):
        one_more = quotas + (np.arange(len(quotas)) == column)
        if stop.code == "share" and (broken := _broken(risk, holding(column), one_more)):
            stops[column] = Stop("objective", broken)
    return Solution(quotas, stops)


def _skip_ahead(risk: RiskModel, sums: list[Limit], quotas: Integers, most: Integers) -> Integers:
    """As far along the order as no limit is broken, to within a few animals."""
    is_open = quotas < most
    if not is_open.any():
        return quotas
    watched = [limit for limit in sums if is_open[limit.columns].any()]
    start = ((quotas + 0.5) / risk.abundance)[is_open].min()
    step = 1 / risk.abundance[is_open].sum()

    def after(steps: int) -> Integers:
        level = np.floor((start + steps * step) * risk.abundance + 0.5)
        return np.clip(level, quotas, most).astype(int) if steps else quotas

    steps = largest(
        lambda steps: not _broken(risk, watched, after(steps)), 2 * (most - quotas).sum()
    )
    return after(steps)
