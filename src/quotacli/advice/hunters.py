"""How much of a quota is shot."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.filling_curve import Filling

# Quotas and their filling in Norway: Nilsen et al. (2012), as read by Andrén et al. (2020).
NORWAY_POINTS = ((55, 0.8), (140, 0.7))
# Norway's `World.size`: 63 family groups, at 0.29 a female and 0.43 females an animal shot.
NORWAY_SIZE = 500
_FULL = 40.0  # a logit whose share rounds to 1


def _logit(share: float) -> float:
    return math.log(share / (1 - share)) if share < 1 else _FULL


def constant_filling(share: float) -> Filling:
    return Filling(_logit(share))


def norwegian_filling(size: float) -> Filling:
    """A quota is filled as Norway's was when it asked for the same share of the population."""
    (small, at_small), (large, at_large) = NORWAY_POINTS
    slope = (_logit(at_large) - _logit(at_small)) / (large - small)
    scale = size / NORWAY_SIZE
    return Filling(_logit(at_small) - slope * small, slope / scale, known_up_to=large * scale)


@dataclass(frozen=True)
class Hunters:
    """A filling curve at its central estimate: what a manager can expect of a quota."""

    filling: Filling

    @cached_property
    def _curve(self) -> tuple[Floats, Floats]:
        quotas = np.union1d(np.geomspace(1e-3, 1e12, 6000), min(self.filling.known_up_to, 1e12))
        harvests = quotas * self.share(quotas)
        return np.append(0, quotas), np.maximum.accumulate(np.append(0, harvests))

    def share(self, quota: Floats) -> Floats:
        central = np.array([[self.filling.intercept, self.filling.slope]])
        return self.filling.share(quota, central, np.zeros(1))

    def quota_for(self, harvest: Floats | float) -> Floats:
        quotas, harvests = self._curve
        return np.asarray(np.interp(harvest, harvests, quotas))


# The hunters of each set of regions whose total quota decides how much of it is filled.
Districts = Sequence[tuple[list[int], Hunters]]


def expected_shares(districts: Districts, quotas: Floats) -> Floats:
    """The share of each quota that is expected to be shot: (case, region)."""
    shares = np.ones(quotas.shape)
    for columns, hunters in districts:
        shares[:, columns] = hunters.share(quotas[:, columns].sum(axis=1))[:, None]
    return shares


def quotas_for(districts: Districts, harvests: Floats) -> Floats:
    """The quotas that can be expected to yield these harvests: (case, region)."""
    quotas = harvests.copy()
    for columns, hunters in districts:
        total = np.maximum(harvests[:, columns].sum(axis=1, keepdims=True), 1e-9)
        quotas[:, columns] *= hunters.quota_for(total) / total
    return quotas
