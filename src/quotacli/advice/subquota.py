"""The sub-quota of older females, and the hunt that closes on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats, Integers


@dataclass(frozen=True)
class Subquota:
    """The advised quotas and their older females, by region."""

    quotas: Integers
    older_females: Integers
    # Of older females among the animals shot.
    share: float

    def females_of(self, quotas: Floats, columns: Sequence[int] | slice = slice(None)) -> Floats:
        """The sub-quotas that go with other quotas of these regions.

        They are in proportion up to the advice, and grow by the usual share beyond it.
        """
        females = self.older_females[columns]
        advised = np.where(females > 0, self.quotas[columns], 0)
        within = np.minimum(quotas, advised)
        return np.asarray(
            females * within / np.maximum(advised, 1) + self.share * (quotas - within)
        )


def planned_females(quotas: Integers, harvests: Floats, share: float) -> Floats:
    """The older females that the steady rule expects in its harvests, to the nearest animal.

    An open hunt has at least one: with none it would close before it began.
    """
    return np.asarray(np.minimum(np.maximum(np.floor(share * harvests + 0.5), 1), quotas))
