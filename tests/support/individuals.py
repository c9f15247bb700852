"""Populations simulated animal by animal, with none of the program's code.

Unlike the model, they have litters, old age and whole animals. Run as a script, this writes the
data of the examples `bear` and `moose`.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd


@dataclass
class Animals:
    # By age. The last holds for all older ones, up to `oldest`.
    survival: list
    breeding_from: int
    # The chance of each number of young, from none.
    litters: list
    oldest: int
    rng: np.random.Generator

    def settle(self, size):
        """Lets the ages settle, and then thins the animals to this number."""
        self.age, self.female = self.rng.integers(0, 12, 3 * size), self.rng.random(3 * size) < 0.5
        for _ in range(25):
            self.live_a_year()
            self.keep(self.rng.permutation(len(self.age))[: 3 * size])
        self.keep(np.arange(min(size, len(self.age))))

    def keep(self, which):
        self.age, self.female = self.age[which], self.female[which]

    def live_a_year(self, poached=0.0, year_sd=0.0):
        rng = self.rng
        dying = 1 - np.take(self.survival, self.age, mode="clip")
        chance = (1 - dying * rng.lognormal(0, 2 * year_sd)) * (1 - poached)
        self.keep((rng.random(len(self.age)) < chance) & (self.age < self.oldest))
        self.age = self.age + 1
        mothers = np.sum(self.female & (self.age >= self.breeding_from))
        born = rng.choice(len(self.litters), mothers, p=self.litters).sum()
        young = round(born * rng.lognormal(0, year_sd))
        self.age = np.append(self.age, np.zeros(young, int))
        self.female = np.append(self.female, rng.random(young) < 0.5)

    def shoot(self, number, chances):
        """Returns the age and sex of each animal shot."""
        number = min(number, np.count_nonzero(chances))
        shot = self.rng.choice(len(chances), number, replace=False, p=chances / chances.sum())
        bag = self.age[shot], self.female[shot]
        self.keep(np.setdiff1d(np.arange(len(chances)), shot))
        return bag


def bears(seed, poached=0.0, size=700):
    """Monitoring, a register, and the truth. `poached` more die in each of the last four years."""
    rng = np.random.default_rng([seed, 1])
    survival = np.clip(
        rng.normal([0.75, 0.88, 0.94, 0.94, 0.95], [0.05, 0.03, 0.02, 0.02, 0.012]), 0, 0.99
    )
    breeds = rng.normal(0.38, 0.04)
    animals = Animals(survival, 5, [1 - breeds, *(breeds * np.array([0.2, 0.5, 0.3]))], 28, rng)
    animals.settle(size)
    rows, register, truth = [], [], {}
    for year in range(2006, 2026):
        animals.live_a_year(poached * (year > 2021), 0.1)
        truth[year] = present = len(animals.age)
        row = {"year": year, "hunter_hours": rng.integers(50_000, 76_000)}
        row["bears_seen"] = rng.poisson(
            present * row["hunter_hours"] * 6e-6 * rng.lognormal(0, 0.08)
        )
        if year % 5 == 1:
            estimate = round(present * rng.lognormal(0, 0.06))
            row |= {"estimate": estimate, "se": round(0.06 * estimate)}
        rows.append(row)
        chances = (animals.age > 0) * np.where(animals.female, 1, 1.4)
        ages, females = animals.shoot(rng.poisson(0.055 * estimate), chances)
        register.append(
            pd.DataFrame({"year": year, "sex": np.where(females, "F", "M"), "age": ages})
        )
    columns = ["year", "estimate", "se", "bears_seen", "hunter_hours"]
    monitoring = pd.DataFrame(rows)[columns].astype("Int64")
    return monitoring, pd.concat(register, ignore_index=True), pd.Series(truth)


def moose(seed, size=2400):
    """A herd that is hunted hard for bulls, and flown over every third winter. And the truth."""
    rng = np.random.default_rng([seed, 2])
    animals = Animals([0.88, 0.93, 0.94], 2, [0.3, 0.52, 0.18], 20, rng)
    animals.settle(size)
    rows, truth = [], {}
    for year in range(2008, 2026):
        animals.live_a_year(year_sd=0.1)
        truth[year] = present = len(animals.age)
        row = {"year": year, "hunter_days": rng.integers(3600, 4400)}
        row["moose_seen"] = rng.poisson(
            present * row["hunter_days"] * 2e-4 * rng.lognormal(0, 0.07)
        )
        sizes = np.array([each.sum() for each in _categories(animals).values()])
        shares = sizes * rng.lognormal(0, 0.05, 3)
        seen = rng.multinomial(row["moose_seen"], shares / shares.sum())
        row |= dict(zip(("calves_seen", "cows_seen", "bulls_seen"), seen, strict=True))
        keenness = rng.lognormal(0, 0.12) * np.sqrt(present / size)
        for name, rate, number in zip(_categories(animals), (0.3, 0.125, 0.26), sizes, strict=True):
            shot, _ = animals.shoot(
                round(rate * keenness * number), 1.0 * _categories(animals)[name]
            )
            row[name] = len(shot)
        if year % 3 == 0:
            row["estimate"] = round(len(animals.age) * rng.lognormal(0, 0.08))
            row["se"] = round(0.08 * row["estimate"])
        rows.append(row)
    columns = ["year", "estimate", "se", "calves", "cows", "bulls", "moose_seen", "hunter_days"]
    columns += ["calves_seen", "cows_seen", "bulls_seen"]
    return pd.DataFrame(rows)[columns].astype("Int64"), pd.Series(truth)


def _categories(animals):
    older = animals.age > 0
    return {"calves": ~older, "cows": older & animals.female, "bulls": older & ~animals.female}


def example_files():
    monitoring, register, _ = bears(1, poached=0.06, size=450)
    frames = {"bear.csv": monitoring, "bear-shot.csv": register, "moose.csv": moose(1)[0]}
    return {
        name: each.assign(simulated="true").to_csv(index=False) for name, each in frames.items()
    }


if __name__ == "__main__":
    for name, text in example_files().items():
        (Path(__file__).parents[2] / "data" / "examples" / name).write_text(text, encoding="utf-8")
