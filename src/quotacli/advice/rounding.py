"""Whole quotas that keep their total."""

import numpy as np

from quotacli.common.arrays import Floats


def apportioned(amounts: Floats) -> Floats:
    """Each row is rounded so that it adds up to its rounded total, by the largest remainders."""
    spare = np.floor(amounts.sum(axis=1) + 0.5) - np.floor(amounts).sum(axis=1)
    rank = np.argsort(np.argsort(-(amounts % 1), axis=1, kind="stable"), axis=1)
    return np.asarray(np.floor(amounts) + (rank < spare[:, None]))
