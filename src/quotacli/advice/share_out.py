"""Shares the room that sums leave among their regions, in the Sainte-Laguë order."""

from dataclasses import dataclass

import numpy as np

from quotacli.advice.limit_set import NO_LIMIT, LimitSet
from quotacli.advice.outlook import Outlook
from quotacli.advice.reasons import Reason
from quotacli.advice.search import largest
from quotacli.common.arrays import Booleans, Integers


@dataclass(frozen=True)
class Solution:
    """Each is (case, region). `limit` is the position of the limit that binds, if one does."""

    quotas: Integers
    code: Integers
    limit: Integers

    def __getitem__(self, cases: Integers | slice) -> "Solution":
        return Solution(
            self.quotas[cases].copy(), self.code[cases].copy(), self.limit[cases].copy()
        )

    def put(self, cases: Integers, other: "Solution") -> None:
        self.quotas[cases], self.code[cases] = other.quotas, other.code
        self.limit[cases] = other.limit

    def stopped(
        self, where: Booleans, at: Integers | int, code: Integers | int, limit: Integers | int
    ) -> "Solution":
        return Solution(
            np.where(where, at, self.quotas),
            np.where(where, code, self.code),
            np.where(where, limit, self.limit),
        )


def share_out(outlook: Outlook, sums: LimitSet, most: Solution) -> Solution:
    """`most` holds what each region could take on its own, and why no more."""
    if not sums.limits:
        return most
    # Until a limit on a whole cluster is met, the turns are those of the limits within it.
    inner = share_out(outlook, sums.inner, most)
    is_over = sums.broken(outlook, inner.quotas) & (inner.quotas @ sums.holds > 0)
    is_done = is_over @ sums.cluster_of @ sums.clusters.T == 0
    most = most.stopped(is_done, inner.quotas, inner.code, inner.limit)
    quotas, reach = np.where(is_done, inner.quotas, 0), inner.quotas

    def blocking(cases: Integers, columns: Integers, is_asked: Booleans) -> Integers:
        """What one more animal would break, for one region of each cluster."""
        one_more = quotas[cases]
        one_more[np.arange(len(cases))[:, None], columns] += is_asked
        return sums.first_over(sums.broken(outlook.of(cases), one_more), columns)

    def open_cases() -> Integers:
        return np.flatnonzero((quotas < most.quotas).any(axis=1))

    while (cases := open_cases()).size:
        quotas[cases] = _skip_ahead(outlook.of(cases), sums, quotas[cases], reach[cases])
        reach = most.quotas
        for _ in range(sums.members.shape[1] + 1):
            if not (cases := open_cases()).size:
                break
            turn = (quotas[cases] + 0.5) / outlook.abundance[cases]
            turn = np.where(quotas[cases] < most.quotas[cases], turn, np.inf)[:, sums.members]
            columns = sums.members[np.arange(len(sums.members)), turn.argmin(axis=-1)]
            limit = blocking(cases, columns, is_open := np.isfinite(turn.min(axis=-1)))
            rows, is_blocked = np.broadcast_to(cases[:, None], columns.shape), limit != NO_LIMIT
            quotas[rows, columns] += is_open & ~is_blocked
            ended = rows[is_open & is_blocked], columns[is_open & is_blocked]
            most.quotas[ended], most.code[ended] = quotas[ended], Reason.OBJECTIVE
            most.limit[ended] = limit[is_open & is_blocked]

    # A region that is held to its share is stopped by the sum itself, if that has no room left.
    for columns in sums.members.T:
        if (cases := np.flatnonzero((most.code[:, columns] == Reason.SHARE).any(axis=1))).size:
            at = np.ix_(cases, columns)
            is_held = most.code[at] == Reason.SHARE
            limit = blocking(cases, np.broadcast_to(columns, is_held.shape), is_held)
            binds = is_held & (limit != NO_LIMIT)
            most.code[at] = np.where(binds, Reason.OBJECTIVE, most.code[at])
            most.limit[at] = np.where(binds, limit, most.limit[at])
    return most


def _skip_ahead(outlook: Outlook, sums: LimitSet, quotas: Integers, most: Integers) -> Integers:
    """The quotas as far along each cluster's order as keeps the limits, to within a few animals."""
    is_open, abundance, clusters = quotas < most, outlook.abundance, sums.clusters
    watched = is_open @ sums.holds > 0
    start = np.where(is_open, (quotas + 0.5) / abundance, 1e100)[:, sums.members].min(axis=-1)
    step = 1 / np.maximum((abundance * is_open) @ clusters, 1e-100)

    def after(steps: Integers) -> Integers:
        level = np.where(steps > 0, start + steps * step, 0) @ clusters.T
        return np.clip(np.floor(level * abundance + 0.5), quotas, np.maximum(most, quotas)).astype(
            int
        )

    def allowed(steps: Integers) -> Booleans:
        return np.asarray((sums.broken(outlook, after(steps)) & watched) @ sums.cluster_of == 0)

    room = np.maximum(most - quotas, 0) @ clusters
    return after(largest(allowed, 2 * room, room // 2))
