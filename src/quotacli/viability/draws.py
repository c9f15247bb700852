"""Random numbers named by their use, so that every scenario meets the same ones."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.common.hashing import hash_of

# Single precision halves the time. It holds whole numbers exactly up to 16 million.
REAL = np.float32
# Tail probabilities stop here, where a sum in single precision still reaches them.
_TAIL = 1e-5


@dataclass(frozen=True)
class Deviates:
    """One draw for each count: as a normal deviate, and as the probability below that."""

    normal: Floats
    below: Floats

    @classmethod
    def of(cls, normal: Floats) -> "Deviates":
        below = np.clip(special.ndtr(normal), _TAIL, 1 - _TAIL).astype(REAL)
        return cls(normal.astype(REAL), below)


def generator(seed: int, *use: str | int) -> np.random.Generator:
    return np.random.default_rng([seed, int(hash_of(use), 16)])


class YearDeviates:
    """The draws of one year, made when they are first asked for."""

    def __init__(self, seed: int, year: int, trajectories: int) -> None:
        self.seed, self.year, self.trajectories = seed, year, trajectories
        self._drawn: dict[tuple[str, ...], Deviates] = {}

    def deviates(self, *use: str, rows: int | None = None) -> Deviates:
        if use not in self._drawn:
            shape = (self.trajectories,) if rows is None else (rows, self.trajectories)
            normal = generator(self.seed, self.year, *use).standard_normal(shape, dtype=REAL)
            self._drawn[use] = Deviates.of(normal)
        return self._drawn[use]
