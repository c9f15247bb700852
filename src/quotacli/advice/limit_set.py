"""Limits laid out for array arithmetic."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from quotacli.advice.outlook import Limit, Outlook, membership
from quotacli.common.arrays import Booleans, Floats, Integers

NO_LIMIT = -1


def _padded(rows: Sequence[Integers], filler: int) -> Integers:
    width = max(map(len, rows), default=0) + 1
    return np.array([[*row, *[filler] * (width - len(row))] for row in rows], int).reshape(
        -1, width
    )


@lru_cache(maxsize=16)
def _laid_out(limits: tuple[Limit, ...], regions: int) -> "LimitSet":
    return LimitSet(limits, np.arange(len(limits)), regions)


class LimitSet:
    """Some of the limits. `positions` are theirs among all."""

    def __init__(self, limits: Sequence[Limit], positions: Integers, regions: int) -> None:
        self.limits, self.positions = limits, positions
        self.max_risk = np.array([limit.max_risk for limit in limits])
        self.holds = membership(tuple(limit.columns for limit in limits), regions)
        self._over = _padded([np.flatnonzero(row) for row in self.holds], len(limits))
        self._subsets: dict[bytes, LimitSet] = {}

    @staticmethod
    def of(limits: Sequence[Limit], regions: int) -> "LimitSet":
        return _laid_out(tuple(limits), regions)

    def among(self, kept: Booleans) -> "LimitSet":
        if (key := kept.tobytes()) not in self._subsets:
            limits = [self.limits[position] for position in np.flatnonzero(kept).tolist()]
            self._subsets[key] = LimitSet(limits, self.positions[kept], len(self.holds))
        return self._subsets[key]

    def broken(self, outlook: Outlook, quotas: Integers) -> Booleans:
        """Whether these quotas break each limit: (case, limit)."""
        if not self.limits:
            return np.zeros((len(quotas), 0), bool)
        return outlook.risks(self.limits, quotas) > self.max_risk

    def first_over(self, broken: Booleans, columns: Integers | None = None) -> Integers:
        """The position of the first broken limit that holds each of `columns`, or `NO_LIMIT`.

        `columns` is (case, any), and by default every region.
        """
        over = self._over[None] if columns is None else self._over[columns]
        ended = np.concatenate([broken, np.ones((len(broken), 1), bool)], axis=1)
        first = ended[np.arange(len(broken))[:, None, None], over].argmax(axis=-1)
        found = np.take_along_axis(over, first[..., None], axis=-1)[..., 0]
        return np.asarray(np.append(self.positions, NO_LIMIT)[found])

    @cached_property
    def clusters(self) -> Floats:
        """1 where a region is in a cluster: regions that limits link, and so must take turns."""
        label = np.arange(len(self.holds))
        for limit in self.limits:
            label[np.isin(label, label[list(limit.columns)])] = label[limit.columns[0]]
        return np.asarray(label[:, None] == np.unique(label[self.holds.any(axis=1)]), float)

    @cached_property
    def cluster_of(self) -> Floats:
        """1 where a limit is in a cluster: (limit, cluster)."""
        return np.minimum(self.holds.T @ self.clusters, 1)

    @cached_property
    def members(self) -> Integers:
        """Each cluster's regions, with its first one repeated to fill the row."""
        rows = _padded([np.flatnonzero(column) for column in self.clusters.T], -1)[:, :-1]
        return np.where(rows < 0, rows[:, :1], rows)

    @cached_property
    def inner(self) -> "LimitSet":
        """The limits that lie within another, which holds their whole cluster."""
        is_whole = self.holds.sum(axis=0) == self.cluster_of @ self.clusters.sum(axis=0)
        return self.among(~is_whole & (self.cluster_of @ (is_whole @ self.cluster_of) > 0))
