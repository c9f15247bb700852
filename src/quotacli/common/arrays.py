"""Array types. Axes run (draw, year, region, class), less those that do not apply."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Booleans = NDArray[np.bool_]


def summed(values: Floats) -> Floats:
    """The sum over the last axis. Where that is short, this is several times faster than `sum`."""
    return np.asarray(np.einsum("...c->...", values))


def times(values: Floats, matrix: Floats) -> Floats:
    """`values @ matrix` as one product, where NumPy would make one for each path."""
    product = values.reshape(-1, values.shape[-1]) @ matrix
    return product.reshape(*values.shape[:-1], *matrix.shape[1:])
