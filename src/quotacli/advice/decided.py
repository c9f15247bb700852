"""What a harvest rule has decided, and why."""

from dataclasses import dataclass

import numpy as np

from quotacli.advice.share_out import Solution
from quotacli.common.arrays import Integers

NO_GUARD = 0


@dataclass(frozen=True)
class Decided:
    """Each is (case, region)."""

    solution: Solution
    # What the risk limits, the cap on change and the minimum would allow.
    largest: Integers
    # The position of the aim that decided the quota, or -1.
    aim: Integers
    # The quota before the guards, and the `Reason` of the last guard that cut it, or `NO_GUARD`.
    unguarded: Integers
    guard: Integers
    # The position, in `Constraints.guarded`, of the unit whose record holds it back, or -1.
    guarded_unit: Integers

    @classmethod
    def before_guards(cls, solution: Solution, largest: Integers, aim: Integers) -> "Decided":
        shape = largest.shape
        return cls(
            solution, largest, aim, solution.quotas, np.full(shape, NO_GUARD), np.full(shape, -1)
        )
