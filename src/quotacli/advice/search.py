"""The largest whole numbers that a monotone condition allows, many at once."""

from collections.abc import Callable

import numpy as np

from quotacli.common import limits
from quotacli.common.arrays import Booleans, Floats, Integers


def largest(
    allowed: Callable[[Integers], Booleans], most: Floats | Integers, guess: Floats | Integers
) -> Integers:
    """For each element, the largest number up to `most` that is allowed, or 0 if none is.

    The search starts at `guess`, which affects only its speed.
    """
    low = np.zeros(most.shape, dtype=int)
    high = np.minimum(most, limits.LARGEST_NUMBER).astype(int) + 1
    trial = np.maximum(np.minimum(guess, high - 1), 1).astype(int)
    while (is_open := high - low > 1).any():
        trial = np.where(is_open, trial, low)
        fits = allowed(trial) | ~is_open
        low, high = np.where(fits, trial, low), np.where(fits, high, trial)
        trial = np.minimum(2 * low + (low == 0) * high, (low + high) // 2)
    return low
