"""Counts that the rest of their series cannot lead to.

Each step between two counts has a cost, half its squared distance from what growth and harvest
allow, and so has setting a count aside. The cheapest way through the series names the slips.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.records.checks.plausibility.history import RegionHistory
from quotacli.records.checks.plausibility.scale import Scale, is_blatant, looks_typed_in

# The range of the SD of a log count's yearly change, beyond Poisson noise.
NOISE = (0.2, 0.7)
# Costs. A crash costs less than two slips, so a fall that the next count bears out is believed.
_SLIP, _CRASH, _LEAP = 8.0, 13.0, 26.0
# Slips that cost less: a count far outside all the others, a code, and a blatant one.
_EXTREME, _CODE, _BLATANT = 4.5, 3.0, 0.5
_FAR_OUTSIDE = 4
# However quiet the series, a count within these factors of its neighbours passes.
_HIGHEST_PASSED, _LOWEST_PASSED = 2.5, 1 / 4
# A harvest may take more off the count than its number suggests.
_HARVEST_MARGIN = 1.25


@dataclass(frozen=True)
class Odd:
    """The value at `index`, and those that it was judged by."""

    index: int
    is_high: bool
    judged_by: tuple[int, ...]
    # Whether the later values agree with it, so that the step to it is what is odd.
    is_step: bool = False


def _distances(history: RegionHistory, scale: Scale, counted: Integers) -> Floats:
    """The SDs from count i to a later count j, beyond the range that growth and harvest allow."""
    biology = history.biology
    years, counts = history.years[counted], history.counts[counted]
    apart = np.maximum(years[None] - years[:, None], 1)
    taken = history.taken_by_count[counted]
    low = np.maximum(counts[:, None] - _HARVEST_MARGIN * (taken[None] - taken[:, None]), 0)
    added = np.cumsum(history.added) - (0 if biology.after_hunt else history.added)
    released = np.maximum(added[counted][None] - added[counted][:, None], 0)
    high = (counts[:, None] + released) * biology.growth ** np.minimum(apart, 30)
    if biology.method_change:
        year, least, most = biology.method_change
        across = (years[:, None] < year) & (years[None] >= year)
        low, high = low * np.where(across, least, 1), high * np.where(across, most, 1)
    # A standard error that is itself a slip must not excuse its count.
    relative = np.minimum(np.nan_to_num(history.errors[counted]) / np.maximum(counts, 1e-9), 0.5)
    sd = np.sqrt(scale.sd**2 * (1 + apart) / 2 + relative[:, None] ** 2 + relative[None] ** 2)
    return scale.distance(np.minimum(np.maximum(counts[None], low), high), counts[None], sd)


def _cheapest_chain(steps: Floats, aside: Floats) -> list[int]:
    """The counts to keep. Of two as cheap, the chain that keeps the earlier count."""
    passed = np.concatenate([[0], np.cumsum(aside)])
    cost, before = passed[:-1].copy(), np.full(len(aside), -1)
    for j in range(1, len(aside)):
        through = cost[:j] + steps[:j, j] + passed[j] - passed[1 : j + 1]
        if through.min() <= cost[j]:
            cost[j], before[j] = through.min(), through.argmin()
    chain = [int(np.argmin(cost + passed[-1] - passed[1:]))]
    while before[chain[0]] >= 0:
        chain.insert(0, int(before[chain[0]]))
    return chain


def _costs_of_slips(counts: Floats, years: Integers, unit: float) -> Floats:
    costs, ranked = np.full(len(counts), _SLIP), np.sort(counts)
    if len(counts) > 3:
        costs[counts >= _FAR_OUTSIDE * (ranked[-2] + unit)] = _EXTREME
        costs[_FAR_OUTSIDE * (counts + unit) <= ranked[1]] = _EXTREME
    for n, (count, year) in enumerate(zip(counts, years, strict=True)):
        if looks_typed_in(count, year):
            # One habit explains every year that has the code.
            costs[n] = (_BLATANT if is_blatant(count, year) else _CODE) / np.sum(counts == count)
    return costs


def odd_counts(history: RegionHistory, scale: Scale) -> list[Odd]:
    counted = np.flatnonzero(~np.isnan(history.counts))
    if len(counted) < 2:
        return []
    counts, distances = history.counts[counted], _distances(history, scale, counted)
    # A fall to nothing is no ordinary crash: 0 is the commonest way to write "not counted".
    most = np.where((distances < 0) & (counts[None] > 0), _CRASH, _LEAP)
    steps = np.minimum(distances**2 / 2, most)
    chain = _cheapest_chain(steps, _costs_of_slips(counts, history.years[counted], scale.unit))
    odd = []
    for n in sorted(set(range(len(counts))) - set(chain)):
        near = [k for k in chain if k < n][-1:] + [k for k in chain if k > n][:1]
        high, low = counts[near].max(), counts[near].min()
        is_typed = looks_typed_in(counts[n], history.years[counted[n]])
        if is_typed or not _LOWEST_PASSED * low <= counts[n] <= _HIGHEST_PASSED * high:
            odd.append(Odd(int(counted[n]), bool(counts[n] > low), tuple(counted[near])))
    odd += [
        Odd(int(counted[j]), bool(distances[i, j] > 0), (counted[i],), is_step=True)
        for i, j in pairwise(chain)
        if steps[i, j] >= (_CRASH if most[i, j] == _LEAP else np.inf)
    ]
    return sorted(odd, key=lambda each: each.index)
