"""Classes of animals as a scenario writes them: `female`, `adult`, `female adult`, or a list."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from pydantic import AfterValidator, Field

from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.forms import OneOrSeveral
from quotacli.scenario.validation import Name

SEXES = ("female", "male")
# The model follows every year of age up to the last class, so this bounds its size.
OLDEST_AGE = 20
_BETWEEN = ", "


def _plain(name: str) -> str:
    """It becomes part of the names in a stored fit."""
    if re.search(r"[/,:\[\]]", name):
        raise ValueError(f"{quoted(name)} cannot be a name here. Leave out / , : and brackets.")
    return name


PlainName = Annotated[Name, AfterValidator(_plain)]
WrittenClasses = Annotated[tuple[Name, ...], OneOrSeveral, Field(min_length=1)]
FirstAge = Annotated[int, Field(ge=0, le=OLDEST_AGE)]


def rising_ages(ages: dict[str, int]) -> dict[str, int]:
    keys = [*map(name_key, ages), *SEXES]
    if len(set(keys)) < len(keys):
        raise ValueError("has a name twice, or the name of a sex. Rename that class.")
    if len(ages) < 2 or min(ages.values()) or len(set(ages.values())) < len(ages):
        raise ValueError(
            "needs two classes or more, each with its own first age, from 0. "
            "Write it like {calf: 0, yearling: 1, adult: 2}."
        )
    return dict(sorted(ages.items(), key=lambda each: each[1]))


def label_of(classes: Iterable[str]) -> str:
    """One name for a group of classes."""
    return _BETWEEN.join(classes)


def classes_in(label: str) -> tuple[str, ...]:
    return tuple(label.split(_BETWEEN))


@dataclass(frozen=True)
class AnimalClasses:
    """Both sexes in each of the scenario's `ages`."""

    # The first age of each, rising.
    ages: Mapping[str, int]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return self.with_traits(SEXES, self.ages)

    def with_traits(self, sexes: Iterable[str], ages: Iterable[str]) -> tuple[str, ...]:
        wanted = list(ages)
        return tuple(f"{sex} {age}" for sex in sexes for age in wanted)

    def age_name(self, years: float) -> str:
        return [name for name, first in self.ages.items() if first <= years][-1]

    def of(self, written: Iterable[str]) -> tuple[str, ...]:
        """The classes that are meant, in the order of `names`."""
        meant = [name for each in written for name in self._of_one(each)]
        return tuple(name for name in self.names if name in meant)

    def _of_one(self, written: str) -> tuple[str, ...]:
        known: dict[str, tuple[str, ...]] = {name: (name,) for name in self.names}
        known |= {sex: self.with_traits([sex], self.ages) for sex in SEXES}
        known |= {age: self.with_traits(SEXES, [age]) for age in self.ages}
        for name, classes in known.items():
            if name_key(name) == name_key(written):
                return classes
        usage = f"Write a sex, an age ({listed(self.ages)}), or both, like `{self.names[0]}`."
        raise ValueError(f"{quoted(written)} is not a class. {suggestion(written, known, usage)}")

    def groups(self, written: Mapping[str, Iterable[str]]) -> dict[str, tuple[str, ...]]:
        """The classes of each named group. No class may be in two."""
        groups = {name: self.of(each) for name, each in written.items()}
        for each in self.names:
            if len(owners := [name for name in groups if each in groups[name]]) > 1:
                raise ValueError(
                    f"the class {quoted(each)} is in both {quoted(owners[0])} and "
                    f"{quoted(owners[1])}. Put it in one."
                )
        return groups

    def outside(self, groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
        inside = {name for group in groups for name in group}
        return tuple(name for name in self.names if name not in inside)
