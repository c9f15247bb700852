"""What a harvest rule may ask about the future.

Arrays run (case, ...). `advise` has one case and answers from the posterior's paths. A trial has
one case a future, and answers from a filter. The rules cannot tell the two apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol, Self

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.scenario.units import Unit

Columns = tuple[int, ...]


@dataclass(frozen=True)
class Limit:
    """The unit may end below `objective` with a probability of at most `max_risk`.

    Without an objective, the limit is on ending below its own level in the last counted year.
    """

    unit: Unit
    columns: Columns
    objective: float | None
    max_risk: float


class Outlook(Protocol):
    """`quotas` are (case, region). A region's outcome depends on its own quota alone."""

    @property
    def abundance(self) -> Floats:
        """The mean expected count before the hunt: (case, region)."""

    @property
    def count_per_animal(self) -> float:
        """The count for each modelled animal, in the region where it is least."""

    def of(self, cases: Integers) -> Self: ...

    def risks(self, limits: Sequence[Limit], quotas: Floats | Integers) -> Floats:
        """Each limit's risk under these quotas: (case, limit).

        A risk never falls as a quota rises.
        """

    def shortage(self, quotas: Floats | Integers) -> Floats:
        """The probability of having fewer animals than the quota asks for: (case, region)."""

    def medians(self, sums: Sequence[Columns], quotas: Floats | None) -> Floats:
        """The median expected count after the hunt, or without `quotas` before it: (case, sum)."""

    def carry_over(self) -> Floats:
        """The share of a region's small gain that is still there a year later: (case, region).

        It is 1 without density dependence or dispersal.
        """


def disjoint_batches(sums: Sequence[Columns]) -> list[list[int]]:
    """Positions in `sums`, grouped so that those of a group share no region."""
    batches: list[tuple[list[int], set[int]]] = []
    for position, columns in enumerate(sums):
        batch = next((each for each in batches if each[1].isdisjoint(columns)), None)
        if batch is None:
            batches.append(batch := ([], set()))
        batch[0].append(position)
        batch[1].update(columns)
    return [positions for positions, _ in batches]


@lru_cache(maxsize=256)
def membership(sums: tuple[Columns, ...], regions: int) -> Floats:
    """1 where a sum holds a region: (region, sum)."""
    matrix = np.zeros((regions, len(sums)))
    for position, columns in enumerate(sums):
        matrix[columns, position] = 1
    return matrix
