"""The bag as an array of (year, age class) for each sex, with every animal placed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.records.values.bag_words import ALL, FEMALE, MALE, UNKNOWN


@dataclass(frozen=True)
class AgeClasses:
    """Arrays are (sex, year, age). The last age is the plus group."""

    sexes: list[str]
    years: range
    ages: range
    harvest: Floats
    # The part of `harvest` that was placed by proportion, its sex or age being unknown.
    shared_out: Floats
    unknown_sex: float
    unknown_age: float


def _proportions(*choices: Floats) -> Floats:
    """The proportions along the last axis, from the first of `choices` with animals there."""
    result = np.zeros_like(choices[0])
    for choice in choices:
        total = choice.sum(axis=-1, keepdims=True)
        shares = np.divide(choice, total, out=np.zeros_like(choice), where=total > 0)
        result = np.where(result.any(axis=-1, keepdims=True), result, shares)
    return result


def age_classes(bag: pd.DataFrame, plus_age: int, file_name: str) -> AgeClasses:
    """Unknown sexes are shared out first, then unknown ages.

    Each follows its own year's animals, or those of all years if its own year has none.
    """
    years = range(bag["year"].min(), bag["year"].max() + 1)
    bag = bag[bag["harvest"] > 0]
    is_placed = bag["age"].notna() & (~bag["age_is_minimum"] | (bag["age"] >= plus_age))
    _check_ages(bag, is_placed, plus_age, file_name)
    ages = range(int(bag.loc[is_placed, "age"].min()), plus_age + 1)
    sexes = [sex for sex in (FEMALE, MALE, ALL) if (bag["sex"] == sex).any()]
    # Axes: (placed or only a minimum, year, age, sex with unknown last).
    counts = np.zeros((2, len(years), len(ages), len(sexes) + 1))
    cell = (
        (~is_placed).to_numpy(int),
        bag["year"].to_numpy() - years[0],
        bag["age"].fillna(0).clip(ages[0], plus_age).to_numpy(int) - ages[0],
        bag["sex"].map([*sexes, UNKNOWN].index).to_numpy(int),
    )
    np.add.at(counts, cell, bag["harvest"].to_numpy())
    sexed, unsexed = counts[..., :-1], counts[..., -1:]
    by_sex = _proportions(sexed, sexed.sum(axis=1, keepdims=True), sexed.sum(axis=(0, 1, 2)))
    placed, at_least = np.moveaxis(sexed + unsexed * by_sex, -1, 1)
    # The narrowest first: an animal known as 3+ is part of the pattern for one of unknown age.
    for age in reversed(range(len(ages))):
        known = placed[..., age:]
        by_age = _proportions(known, known.sum(axis=1, keepdims=True), known.sum(axis=(0, 1)))
        known += at_least[..., age, None] * by_age
    return AgeClasses(
        sexes,
        years,
        ages,
        placed,
        placed - np.moveaxis(sexed[0], -1, 0),
        unknown_sex=float(unsexed.sum()),
        unknown_age=float(counts[1].sum()),
    )


def _check_ages(bag: pd.DataFrame, is_placed: pd.Series, plus_age: int, file_name: str) -> None:
    ages, placed = bag["age"].dropna(), bag.loc[is_placed, "age"]
    if ages.nunique() < 2:
        raise InputError(f"{file_name}: a reconstruction needs animals of two ages. Add the ages.")
    if not placed.min() < plus_age <= placed.max():
        raise InputError(
            f"{file_name}: a plus group from age {plus_age} needs animals of that age or more, "
            f"and younger ones, but the ages run from {ages.min():g} to {ages.max():g}. "
            "Choose another with --plus-age."
        )
