"""The largest whole quotas that keep every risk within its limit, for many cases at once.

Think of animals being granted one at a time, always to the region that has had the fewest for its
forecast abundance (the Sainte-Laguë order). A region stops at the first one that would break a
limit. Risk never falls as a quota rises, so bisection can skip ahead.
"""

from collections.abc import Sequence

import numpy as np

from quotacli.advice.limit_set import NO_LIMIT, LimitSet
from quotacli.advice.outlook import Limit, Outlook, disjoint_batches
from quotacli.advice.reasons import Reason
from quotacli.advice.search import largest
from quotacli.advice.share_out import Solution, share_out
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.forecast import CANNOT_TAKE


def solve(outlook: Outlook, limits: Sequence[Limit], ceiling: Floats, minimum: Floats) -> Solution:
    """`ceiling` is (case, region). A region that would get less than its `minimum` gets nothing."""
    regions = ceiling.shape[1]
    every = LimitSet.of(limits, regions)
    most = _held_to_shares(outlook, every, _on_their_own(outlook, every, ceiling))
    most = most.stopped(are_short(most.quotas, minimum), 0, Reason.MINIMUM, NO_LIMIT)
    sums = every.among(every.holds.sum(axis=0) > 1)

    def without(cases: Integers, dropped: Booleans) -> Solution:
        kept = most[cases].stopped(dropped, 0, Reason.MINIMUM, NO_LIMIT)
        return share_out(outlook.of(cases), sums, kept)

    solution = share_out(outlook, sums, most)
    # The round in which each region was dropped, from 1.
    dropped = np.zeros(ceiling.shape, dtype=int)
    while (cases := np.flatnonzero((short := are_short(solution.quotas, minimum)).any(1))).size:
        smallest = np.where(short, outlook.abundance, np.inf)[cases].argmin(axis=1)
        dropped[cases, smallest] = dropped.max() + 1
        solution.put(cases, without(cases, dropped[cases] > 0))
    # A region that was dropped early may fit in the room that a later one left.
    for turn in range(dropped.max() - 1, 0, -1):
        cases = np.flatnonzero(dropped.max(axis=1) > turn)
        others = np.where(dropped[cases] == turn, 0, dropped[cases])
        trial = without(cases, others > 0)
        fits = np.flatnonzero(~are_short(trial.quotas, minimum).any(axis=1))
        solution.put(cases[fits], trial[fits])
        dropped[cases[fits]] = others[fits]
    return solution


def are_short(quotas: Integers, minimum: Floats) -> Booleans:
    return np.asarray((quotas > 0) & (quotas < minimum))


def _on_their_own(outlook: Outlook, limits: LimitSet, ceiling: Floats) -> Solution:
    """The most that each region could take if the others took nothing of any shared room."""
    nothing, regions = np.zeros(ceiling.shape, dtype=int), ceiling.shape[1]
    hopeless = limits.first_over(limits.broken(outlook, nothing))
    own = limits.among(limits.holds.sum(axis=0) == 1)
    # Past this, further animals cost the sums nothing, and no objective would ever bind.
    tolerated = np.max(own.holds * own.max_risk, axis=1, initial=CANNOT_TAKE)

    def allowed(quotas: Integers) -> Booleans:
        breaks_own = own.broken(outlook, quotas) @ own.holds.T > 0
        return np.asarray(~breaks_own & (outlook.shortage(quotas) <= tolerated))

    guess = np.where(np.isfinite(ceiling), ceiling, outlook.abundance)
    most = largest(allowed, np.where(hopeless == NO_LIMIT, ceiling, 0), guess)
    binding = own.first_over(own.broken(outlook, most + 1))
    code = np.where(most + 1 > ceiling, Reason.CAP, Reason.SHORTAGE)
    solution = Solution(most, code, np.full((len(most), regions), NO_LIMIT))
    solution = solution.stopped(binding != NO_LIMIT, most, Reason.OBJECTIVE, binding)
    return solution.stopped(hopeless != NO_LIMIT, 0, Reason.NO_HUNT, hopeless)


def _held_to_shares(outlook: Outlook, limits: LimitSet, most: Solution) -> Solution:
    """A region with no limit of its own gets at most its part of its smallest sum's quota.

    Nothing else protects it: given the room that its neighbours leave, it could be emptied.
    """
    holds, sizes = limits.holds > 0, limits.holds.sum(axis=0)
    smallest = np.min(np.where(holds, sizes, len(holds)), axis=1, initial=len(holds))
    guards = holds & (sizes == smallest[:, None]) & (sizes > 1)
    guarding = np.flatnonzero(guards.any(axis=0))
    for batch in disjoint_batches(
        [limits.limits[position].columns for position in guarding.tolist()]
    ):
        kept = np.isin(np.arange(len(sizes)), guarding[batch])
        alone = limits.among(kept)
        ceiling = np.broadcast_to(np.where(alone.holds.any(axis=1), np.inf, 0), most.quotas.shape)
        shares = share_out(outlook, alone, _on_their_own(outlook, alone, ceiling)).quotas
        is_less = guards[:, kept].any(axis=1) & (shares < most.quotas)
        sums = alone.first_over(np.ones((1, len(batch)), bool))
        most = most.stopped(is_less, shares, Reason.SHARE, sums)
    return most
