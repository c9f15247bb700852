"""How removals come off a model's classes. A state has the axes (path, region, class)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import accumulate
from typing import Protocol

import numpy as np

from quotacli.common.arrays import Booleans, Floats, summed, times
from quotacli.population.removals import OTHER_DEATH, RELEASE, Removals


class Taking(Protocol):
    def only(self, columns: list[int]) -> "Taking": ...

    def after(self, state: Floats, removals: Removals) -> Floats:
        """The animals that are left. Larger removals never leave more."""

    def exceeds(self, state: Floats, removals: Removals) -> Booleans:
        """Where the removals ask for more animals than there are."""


@dataclass(frozen=True)
class Pool:
    """Classes of a model that hunters cannot tell apart, so that they take each in proportion."""

    classes: slice
    # The class of the removals that comes off them. None: all removals do.
    removal_class: str | None = None

    def removed(self, removals: Removals) -> Floats:
        return removals.of([self.removal_class] if self.removal_class else removals.classes)


@dataclass(frozen=True)
class FromPools:
    pools: Sequence[Pool]

    def only(self, columns: list[int]) -> "FromPools":
        return self

    def after(self, state: Floats, removals: Removals) -> Floats:
        classes = list(np.moveaxis(state, -1, 0))
        for pool in self.pools:
            own = classes[pool.classes]
            animals = reduce(np.add, own)
            left = survivors(animals, pool.removed(removals))
            classes[pool.classes] = [each * (left / animals) for each in own] if own[1:] else [left]
        return np.stack(np.broadcast_arrays(*classes), axis=-1)

    def exceeds(self, state: Floats, removals: Removals) -> Booleans:
        """A pool that runs short may be made up for by what the pools before it have left."""
        lacking = accumulate(
            pool.removed(removals) - state[..., pool.classes].sum(axis=-1) for pool in self.pools
        )
        return np.asarray(reduce(np.logical_or, (each > 0 for each in lacking)))


def survivors(animals: Floats, harvest: Floats) -> Floats:
    """The twin of stan/functions/harvest.stan: the difference, with a smooth floor."""
    left = animals - harvest
    # softplus(5 x) / 5, written out because np.logaddexp is several times slower.
    return np.asarray(np.maximum(left, 0) + np.log1p(np.exp(-5 * np.abs(left))) / 5 + 0.001)


@dataclass(frozen=True)
class ByClass:
    """Each class of the removals comes off its own animals, as hunters meet them.

    What a class cannot give comes off the others, so that no harvest is free.
    """

    # From a class of the removals to 1 for each of the model's classes that it holds.
    holds: Callable[[str], Floats]
    # Each class's relative chance of being shot: (path, region, class).
    vulnerability: Floats

    def only(self, columns: list[int]) -> "ByClass":
        return replace(self, vulnerability=self.vulnerability[:, columns])

    def _groups(self, removals: Removals) -> tuple[Floats, Floats]:
        """The animals shot in each group, along the last axis, and what each group holds."""
        shot = np.nan_to_num(np.moveaxis(removals.numbers[0], 0, -1))
        return shot, np.array(list(map(self.holds, removals.classes)))

    def bag(self, state: Floats, removals: Removals) -> Floats:
        (shot, holds), met = self._groups(removals), state * self.vulnerability
        return np.asarray(met * times(shot / times(met, holds.T), holds))

    def after(self, state: Floats, removals: Removals) -> Floats:
        left = left_by(state, self.bag(state, removals))
        in_all = left_by(*in_all_classes(state, removals))
        return np.asarray(left * (in_all / summed(left))[..., None])

    def exceeds(self, state: Floats, removals: Removals) -> Booleans:
        shot, holds = self._groups(removals)
        is_short = (shot > times(state, holds.T)).any(axis=-1)
        return np.asarray(is_short | np.less(*in_all_classes(state, removals)))


def in_all_classes(state: Floats, removals: Removals) -> tuple[Floats, Floats]:
    """The animals with those released, and all known deaths."""
    deaths = np.nan_to_num(removals.total) + removals.number_by(OTHER_DEATH)
    return summed(state) + removals.number_by(RELEASE), deaths


def excess(animals: Floats, harvest: Floats) -> Floats:
    """The twin of stan/functions/class_harvest.stan, as is `left_by`."""
    squared = np.square(harvest / animals)
    return np.asarray(squared * np.square(np.square(squared)))


def left_by(animals: Floats, harvest: Floats) -> Floats:
    too_many = excess(animals, harvest)
    left = animals * np.exp(0.1 * np.log1p(too_many)) - harvest
    if too_many.max() > 1e6:  # that difference is then mostly rounding
        left = np.where(too_many > 1e6, 0.1 * harvest / np.maximum(too_many, 1), left)
    return np.asarray(left + 0.001)
