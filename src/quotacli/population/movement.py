"""How far a model's regions stand alone."""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.dynamics import Dynamics

# The relative step of a numerical derivative.
NUDGE = 0.02


def staying(dynamics: Dynamics, state: Floats) -> Floats:
    """The share of each region's relative gain that is still there once the animals have moved.

    `dynamics` and `state` are of one path.
    """
    nudged = state * (1 + NUDGE * np.eye(state.shape[1]))[..., None]
    moved = dynamics.moved(nudged).sum(axis=-1).diagonal()
    return np.asarray(np.clip((moved / dynamics.moved(state).sum(axis=-1)[0] - 1) / NUDGE, 0, 1))
