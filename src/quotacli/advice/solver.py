"""The largest whole quotas that keep every risk within its limit.

Think of animals being granted one at a time, always to the region that has had the fewest for its
forecast abundance (the Sainte-Laguë order). A region stops at the first one that would break a
limit. Risk never falls as a quota rises, so bisection can skip ahead.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from quotacli.advice.rules import Limit
from quotacli.common import limits as sizes
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.forecast import CANNOT_TAKE


class RiskModel(Protocol):
    abundance: Floats

    def below(self, columns: list[int], objective: float, quotas: Integers) -> Booleans: ...

    def of_shortage(self, column: int, amount: float) -> float: ...


@dataclass(frozen=True)
class Stop:
    """Why a region gets no more: `objective`, `no-hunt`, `ceiling`, `shortage` or `minimum`."""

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
    """A region that would get less than its `minimum` gets nothing, and the others its share."""
    most, stops = _on_their_own(risk, limits, ceiling)
    sums = [limit for limit in limits if len(limit.columns) > 1]
    too_small = np.flatnonzero((most > 0) & (most < minimum))
    while True:
        for column in too_small:
            most[column], stops[column] = 0, Stop("minimum")
        solution = _share_out(risk, sums, most, stops)
        short = np.flatnonzero((solution.quotas > 0) & (solution.quotas < minimum))
        if not short.size:
            return solution
        too_small = short[[risk.abundance[short].argmin()]]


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
            return Stop("ceiling")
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
    quotas, most, stops = np.zeros_like(most), most.copy(), list(stops)
    while (open_ := np.flatnonzero(quotas < most)).size:
        column = open_[((quotas[open_] + 0.5) / risk.abundance[open_]).argmin()]
        one_more = quotas + (np.arange(len(quotas)) == column)
        if broken := _broken(risk, [limit for limit in sums if column in limit.columns], one_more):
            most[column], stops[column] = quotas[column], Stop("objective", broken)
        else:
            quotas = _skip_ahead(risk, sums, one_more, most)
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
