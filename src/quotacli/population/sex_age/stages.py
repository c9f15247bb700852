"""The model's own classes. A stage is one sex and one year of age, and the oldest is open."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.scenario.classes import SEXES, AnimalClasses, classes_in
from quotacli.scenario.schema import ScenarioFile


@dataclass(frozen=True)
class StageLayout:
    """Females come first. A vector by stage is 1 where it applies."""

    classes: AnimalClasses
    breeding_from: int
    oldest: int

    @classmethod
    def of(cls, file: ScenarioFile) -> "StageLayout":
        breeding_from, data = file.breeding_from or 1, file.data
        timed: list[tuple[str, object]] = [(file.count_timing, data.counts.of)]
        timed += [(s.when or file.count_timing, s.of or s.classes) for s in data.surveys.values()]
        # Before the births, animals still have last hunt's age, so the open class starts later.
        later = any(when == "before-births" and classes for when, classes in timed)
        oldest = max(max(file.ages.values()) + later, breeding_from)
        return cls(AnimalClasses(file.ages), breeding_from, oldest)

    def __len__(self) -> int:
        return 2 * (self.oldest + 1)

    @cached_property
    def age(self) -> Integers:
        return np.tile(np.arange(self.oldest + 1), 2)

    @cached_property
    def is_female(self) -> Booleans:
        return np.arange(len(self)) <= self.oldest

    @cached_property
    def names(self) -> tuple[str, ...]:
        ages = [*map(str, range(self.oldest)), f"{self.oldest}+"]
        return tuple(f"{sex} {age}" for sex in SEXES for age in ages)

    @cached_property
    def is_young(self) -> Floats:
        return np.asarray((self.age == 0) * 1.0)

    @cached_property
    def is_open(self) -> Floats:
        return np.asarray((self.age == self.oldest) * 1.0)

    @cached_property
    def is_breeding(self) -> Floats:
        return np.asarray(self.is_female * (self.age >= self.breeding_from) * 1.0)

    @cached_property
    def ageing(self) -> Floats:
        """Next year's stage, by this year's."""
        return np.eye(len(self), k=-1) * (1 - self.is_open) + np.diag(self.is_open)

    @cached_property
    def came_from(self) -> Integers:
        """The stage that most of each stage's animals were in a year before."""
        return np.asarray(np.arange(len(self)) - (self.age > 0) * (self.age < self.oldest))

    @cached_property
    def lived_through(self) -> Floats:
        """For each stage, the younger stages of its sex."""
        return np.asarray(
            np.equal.outer(self.is_female, self.is_female)
            * np.greater.outer(self.age, self.age)
            * 1.0
        )

    def holding(self, classes: Iterable[str], timing: str = "before-hunt") -> Floats:
        """The stages of these classes, or of all if there are none.

        Before the births, the animals that will be a year old at the hunt are the young.
        """
        wanted, ages = set(classes) or self.classes.names, self.age - (timing == "before-births")
        sexes = np.where(self.is_female, *SEXES)
        return np.array(
            [
                age >= 0 and f"{sex} {self.classes.age_name(age)}" in wanted
                for sex, age in zip(sexes, ages, strict=True)
            ],
            float,
        )

    def of_label(self, label: str, timing: str = "before-hunt") -> Floats:
        """A label of no class, such as that of the rest of a hunt, holds every stage."""
        return self.holding({*classes_in(label)} & {*self.classes.names}, timing)
