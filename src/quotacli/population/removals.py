"""Animals that are taken from a population, by region, class and cause."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats

# A release is a negative removal.
HUNT, OTHER_DEATH, RELEASE = "hunt", "other death", "release"
OLDER_FEMALES, YOUNG_FEMALES = "older_females", "young_females"
# Males, and every animal of a class that was not recorded.
OTHERS = "others"


@dataclass(frozen=True)
class Removals:
    """`numbers` has the axes (cause, class, ..., region). A class that was not recorded is NaN.

    Causes and classes come first, so that the rest broadcasts like any other array.
    """

    numbers: Floats
    classes: tuple[str, ...]
    causes: tuple[str, ...] = (HUNT,)

    @classmethod
    def hunt(cls, total: Floats | float, by_class: Mapping[str, Floats | float]) -> "Removals":
        """A hunt of `total` animals, of which some are in the classes named."""
        whole, *parts = np.broadcast_arrays(total, *by_class.values())
        others = whole - sum(np.where(np.isnan(part), 0, part) for part in parts)
        return cls(np.array([[*parts, others]], float), (*by_class, OTHERS))

    @classmethod
    def none(cls) -> "Removals":
        return cls.hunt(np.zeros(1), {})

    @classmethod
    def joined(cls, parts: Sequence["Removals"]) -> "Removals":
        """The parts end to end, along the axis of paths."""
        classes = (*dict.fromkeys(name for part in parts for name in part.classes[:-1]), OTHERS)
        numbers = [part.in_classes(classes).numbers for part in parts]
        return cls(np.concatenate(numbers, axis=2), classes, parts[0].causes)

    def in_classes(self, classes: tuple[str, ...]) -> "Removals":
        """The same removals, with none in each class that is new."""
        if classes == self.classes:
            return self
        numbers = np.zeros((len(self.causes), len(classes), *self.numbers.shape[2:]))
        numbers[:, list(map(classes.index, self.classes))] = self.numbers
        return replace(self, numbers=numbers, classes=classes)

    @property
    def total(self) -> Floats:
        """The animals shot, of all classes. It is NaN only where nothing at all is known."""
        known = np.where(np.isnan(self.numbers[0]), 0, self.numbers[0]).sum(axis=0)
        return np.where(np.isnan(self.numbers[0, -1]), np.nan, known)

    @property
    def hunted(self) -> "Removals":
        return Removals(self.numbers[:1], self.classes)

    def besides(self, others: Mapping[str, "Removals"]) -> "Removals":
        """With further causes. Their classes that are not among these count as others."""
        numbers = list(self.numbers)
        for each in others.values():
            kept = {name: each.of([name]) for name in self.classes[:-1]}
            numbers.append(Removals.hunt(each.total, kept).numbers[0])
        return Removals(
            np.array(np.broadcast_arrays(*numbers)), self.classes, (*self.causes, *others)
        )

    @property
    def other_causes(self) -> dict[str, "Removals"]:
        return {
            c: Removals(n[None], self.classes)
            for c, n in zip(self.causes[1:], self.numbers[1:], strict=True)
        }

    def number_by(self, cause: str) -> Floats:
        """The animals of a cause besides the hunt, as a number of 0 or more."""
        removed = self.other_causes.get(cause)
        return (
            np.zeros(self.numbers.shape[2:])
            if removed is None
            else np.abs(np.nan_to_num(removed.total))
        )

    def of(self, classes: Iterable[str]) -> Floats:
        """These classes together, from all causes. A class that is not here has no removals."""
        rows = [self.classes.index(name) for name in classes if name in self.classes]
        return np.asarray(self.numbers[:, rows].sum(axis=(0, 1)))

    def changed(self, change: Callable[[Floats], Floats]) -> "Removals":
        """The removals with `change` made to the array of each cause and class."""
        return replace(self, numbers=np.array([list(map(change, each)) for each in self.numbers]))

    def __getitem__(self, index: Any) -> "Removals":
        return self.changed(lambda animals: animals[index])
