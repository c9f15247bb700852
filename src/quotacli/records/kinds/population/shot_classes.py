"""The animals shot by group of classes, from columns or from a register."""

import math

import pandas as pd

from quotacli.common.remarks import Remark
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Entries
from quotacli.records.kinds.population.details import shot_column
from quotacli.records.layout.totals import TOLERANCE
from quotacli.scenario.classes import SEXES, AnimalClasses, label_of

# Estimates that were each rounded may pass their total by at most this share, and are scaled to it.
_ROUNDING = 0.01


def add_up(
    table: DataTable, entries: Entries, groups: dict[str, tuple[str, ...]], rest: tuple[str, ...]
) -> None:
    """Gives each entry its `harvest`, and the animals beyond its `groups` their classes.

    `groups` are the classes of each column, and `rest` the classes of none.
    """
    for entry in (entry for years in entries.values() for entry in years.values()):
        values = entry.values
        blank = [column for column in groups if math.isnan(values[column])]
        known = sum(values[column] for column in groups if column not in blank)
        if math.isnan(values.setdefault("harvest", math.nan)):
            if blank and len(blank) < len(groups):
                message = "some of the columns of `classes` are blank. Write 0 if none was shot."
                table.problems.add(entry.place, message)
            values["harvest"] = math.nan if len(blank) == len(groups) else known
        elif 0 < known - values["harvest"] <= min(len(groups) / 2, _ROUNDING * known):
            values |= {column: values[column] * values["harvest"] / known for column in groups}
        elif math.isfinite(known) and known > values["harvest"] + TOLERANCE:
            table.problems.add(
                entry.place,
                f"the columns of `classes` add up to {known:.10g}, which is more than the "
                f"{values['harvest']:.10g} animals shot. Correct the row.",
            )
        others = [*rest, *(name for column in blank for name in groups[column])]
        if others and len(blank) < len(groups):
            values[shot_column(label_of(others))] = max(values["harvest"] - known, 0)


def age_labels_of(classes: AnimalClasses) -> dict[str, str]:
    """A register may give ages by the scenario's own names."""
    return {name: str(first) for name, first in classes.ages.items()}


def with_classes(
    frame: pd.DataFrame, classes: AnimalClasses, table: DataTable
) -> tuple[pd.DataFrame, list[Remark]]:
    """A register's animals, with a column for each group of classes that they may be in.

    An animal of unknown age has every age of its sex. The model shares it out among those.
    """
    ages, said = _age_groups(frame, classes, table)
    sexes = [(sex,) for sex in SEXES] if frame["sex"].isin(SEXES).any() else [SEXES]
    finest = [label_of(classes.with_traits(sex, each)) for sex in sexes for each in ages]

    def label(sex: str, age: float, is_minimum: bool) -> str:
        own = tuple(classes.ages)
        if age > 0 or (age == 0 and not is_minimum):
            own = next(each for each in ages if classes.age_name(age) in each)
        return label_of(classes.with_traits([sex] if sex in SEXES else SEXES, own))

    labels = pd.Series(map(label, frame["sex"], frame["age"], frame["is_minimum"]), frame.index)
    columns = {
        shot_column(each): frame["harvest"].where(labels == each, 0)
        for each in dict.fromkeys([*finest, *labels])
        if each != label_of(classes.names)
    }
    return frame.assign(**columns), said


def _age_groups(
    frame: pd.DataFrame, classes: AnimalClasses, table: DataTable
) -> tuple[list[tuple[str, ...]], list[Remark]]:
    """The age classes that the register tells apart."""
    names = tuple(classes.ages)
    if frame["age"].isna().all():
        return [names], []
    least = frame.loc[frame["is_minimum"] & (frame["age"] > 0), "age"].min()
    pooled = names[-1:] if pd.isna(least) else names[names.index(classes.age_name(least)) :]
    note = Remark(
        "{file} has ages like {age:g}+, so the classes from {first} on are one group in its bag.",
        file=table.name,
        age=least,
        first=pooled[0],
    )
    return [*((name,) for name in names[: -len(pooled)]), pooled], [note] if pooled[1:] else []
