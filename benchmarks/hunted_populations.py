"""Simulated populations that meet the cohort analysis' assumptions, or break one of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from support.simulated_bags import AGES, Simulated, lynx_rates, simulate

MORTALITY = 0.094
_AGE = np.arange(AGES)


@dataclass(frozen=True)
class Case:
    """`effort` multiplies the harvest rates by year, and `by_age` by age."""

    animals: int = 400
    years: int = 20
    plus_age: int = 5
    recruitment: float = 0.47
    effort: Callable[[Floats], Floats | float] = lambda time: 1.0
    yearly_sd: float = 0
    weather_sd: float = 0
    by_age: Floats | float = 1.0
    mortality: Floats | float = MORTALITY
    limits: tuple[float, float] | None = None
    unaged: float = 0
    misaged: float = 0

    def draw(self, rng: np.random.Generator) -> tuple[Simulated, pd.DataFrame]:
        def noise(sd: float) -> Floats:
            return rng.lognormal(-(sd**2) / 2, sd, self.years)

        effort = self.effort(np.linspace(0, 1, self.years)) * noise(self.yearly_sd)
        truth = simulate(
            self.animals,
            (lynx_rates(effort) * self.by_age).clip(0, 0.9),
            np.minimum(self.mortality * noise(self.weather_sd)[:, None], 1),
            self.recruitment * noise(self.weather_sd),
            rng,
        )
        return truth, self._recorded(truth, rng)

    def _recorded(self, truth: Simulated, rng: np.random.Generator) -> pd.DataFrame:
        shot = truth.harvest.astype(int)
        unaged = rng.binomial(shot, self.unaged)
        misaged = rng.binomial(shot - unaged, self.misaged * ((_AGE >= 2) & (_AGE < AGES - 1)))
        older = rng.binomial(misaged, 0.5)
        read = shot - unaged - misaged + np.roll(older, 1, 2) + np.roll(misaged - older, -1, 2)
        aged, rest = (replace(truth, harvest=1.0 * each).bag(2001) for each in (read, unaged))
        return pd.concat([aged, rest.assign(age=np.nan)], ignore_index=True)


_LARGE = Case(animals=2000)
_LIGHT = replace(_LARGE, recruitment=0.24, effort=lambda time: 0.4)
ASSUMPTIONS_MET = {
    "100 animals": Case(animals=100),
    "400 animals": Case(),
    "2,000 animals": _LARGE,
    "20,000 animals": Case(animals=20_000),
    "Plus age 3": Case(plus_age=3),
    "Plus age 8": Case(plus_age=8),
    "Plus age 12": Case(plus_age=12),
    "8 years": Case(years=8),
    "A light hunt, at 0.4 of the rates": _LIGHT,
    "The same over 6 years": replace(_LIGHT, years=6),
    "The same with plus age 15": replace(_LIGHT, years=6, plus_age=15),
    "40% unaged": Case(unaged=0.4),
}
ASSUMPTIONS_BROKEN = {
    "Harvest rates vary by 30% a year": replace(_LARGE, yearly_sd=0.3),
    "They cycle by 35% over 12 years": replace(
        _LARGE, effort=lambda time: 1 + 0.35 * np.sin(time * 2 * np.pi * 19 / 12)
    ),
    "They double over the years": replace(_LARGE, effort=lambda time: 0.7 * 2**time),
    "They halve": replace(_LARGE, effort=lambda time: 1.4 / 2**time),
    "The last hunt is cut to a third": replace(
        _LARGE, effort=lambda time: np.where(time < 1, 1, 1 / 3)
    ),
    "Deaths and births vary by 30% a year": replace(_LARGE, weather_sd=0.3),
    "A fifth of ages from 2 are a year off": replace(_LARGE, misaged=0.2),
    "The plus group's rate is 15% lower": replace(_LARGE, by_age=np.where(_AGE < 5, 1, 0.85)),
    "It is 40% lower": replace(_LARGE, by_age=np.where(_AGE < 5, 1, 0.6)),
    "Mortality is 0.2 in the first year and from age 12": replace(
        _LARGE, recruitment=0.54, mortality=np.where((_AGE < 1) | (_AGE >= 12), 0.2, MORTALITY)
    ),
    "A light hunt over 6 years, plus age 15, and no animal lives past 17": replace(
        _LIGHT, years=6, plus_age=15, mortality=np.where(_AGE < 17, MORTALITY, 1.0)
    ),
    "Mortality is 0.125, not 0.094": replace(_LARGE, recruitment=0.54, mortality=0.125),
    "The same, with limits of 0.059 and 0.129": replace(
        _LARGE, recruitment=0.54, mortality=0.125, limits=(0.059, 0.129)
    ),
}
