"""A population from its bag: by sex, under each last-year assumption and each mortality."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd

from quotacli.bag.age_classes import AgeClasses
from quotacli.bag.cohort import NoSolutionError, back_calculate, harvest_rates, solve
from quotacli.bag.selectivity import FEWEST_YEARS
from quotacli.common.arrays import Booleans, Floats
from quotacli.common.errors import InputError
from quotacli.records.values.bag_words import ALL
from quotacli.scenario.bag import LAST_YEAR_WINDOWS, CohortSettings

# The three assumptions must agree this well on each sex's total before a year counts as settled.
SETTLED_WITHIN = 0.05
# They can also be wrong together, so no more of a settled total may rest on any of them.
MOST_ASSUMED = 1 / 3
# A share of the mean of the bags before.
THIN_BELOW = 0.75
LIMIT_COLUMNS = ("abundance_low_mortality", "abundance_high_mortality")


def of_both_sexes(totals: pd.DataFrame) -> pd.DataFrame:
    return totals[totals["sex"] == ALL].reset_index(drop=True)


@dataclass(frozen=True)
class Reconstruction:
    classes: AgeClasses
    settings: CohortSettings
    # One row a sex, year and age.
    cells: pd.DataFrame
    # One row a sex and year, and `all` for both sexes.
    totals: pd.DataFrame
    # By sex, the ages whose last-year rate comes from all earlier years.
    widened: dict[str, list[int]]
    # The sexes whose last bag is far smaller than those before.
    thin: list[str]
    # The years without a total for both sexes, once intervals are known.
    withheld_years: tuple[int, ...] = ()

    @property
    def overall(self) -> pd.DataFrame:
        return of_both_sexes(self.totals)

    @property
    def settled_years(self) -> list[int]:
        return [row.year for row in self.overall.itertuples() if not row.depends_on_last_year]

    @property
    def analysed_years(self) -> list[int]:
        """The settled years; if too few, the paper's: all whose cohorts reached the plus group."""
        settled, complete = (
            [year for year in years if year not in self.withheld_years]
            for years in (self.settled_years, self.classes.years[: 1 - len(self.classes.ages)])
        )
        return next((years for years in (settled, complete) if len(years) >= FEWEST_YEARS), [])


def reconstruct(classes: AgeClasses, settings: CohortSettings, file_name: str) -> Reconstruction:
    window, survival = settings.last_year_window, 1 - settings.natural_mortality
    if len(classes.years) <= window:
        remedy = "Add more years" + (
            ", or lower --last-year-window" if len(classes.years) > 1 else ""
        )
        raise InputError(
            f"{file_name}: a last-year window of {window} needs {window + 1} years, and there "
            f"are {len(classes.years)}. {remedy}."
        )
    solved = {}
    for sex, harvest in zip(classes.sexes, classes.harvest, strict=True):
        try:
            solved[sex] = solve(harvest, survival, window)
        except NoSolutionError:
            raise InputError(
                f"{file_name}: the {f'{sex}s' if sex != ALL else 'animals'} of age "
                f"{classes.ages[-1]} and more are too many for a natural mortality of "
                f"{settings.natural_mortality:g}, even with no hunt, so there is no solution. "
                "Check the mortality and the ages, or try another --plus-age."
            ) from None
    abundance = np.array([each.abundance for each in solved.values()])
    limits = {
        name: _alternative(classes, 1 - mortality, window)
        for name, mortality in zip(LIMIT_COLUMNS, settings.mortality_limits or (), strict=False)
    }
    windows = {
        f"abundance_window_{years}": _alternative(classes, survival, years)
        for years in LAST_YEAR_WINDOWS
        if years < len(classes.years)
    }
    # What the bag alone proves: the population if no animal had survived the last hunt.
    proven = np.array([back_calculate(each, survival, each[-1]) for each in classes.harvest])
    usual = np.array([_with_usual_last_bag(each) for each in classes.harvest])
    thin = list(compress(classes.sexes, (usual != classes.harvest).any(axis=(1, 2))))
    if_usual = [_alternative(replace(classes, harvest=usual), survival, window)] if thin else []
    depends = _depends_on_last_year(abundance, proven, [*windows.values(), *if_usual])
    index = pd.MultiIndex.from_product(
        [classes.sexes, classes.years, classes.ages], names=["sex", "year", "age"]
    )
    arrays = {
        "harvest": classes.harvest,
        "abundance": abundance,
        "harvest_rate": harvest_rates(classes.harvest, abundance),
        "harvest_shared_out": classes.shared_out,
        **limits,
        **windows,
        "assumed": np.maximum(abundance - proven, 0),
    }
    cells = pd.DataFrame({name: each.ravel() for name, each in arrays.items()}, index).reset_index()
    totals = _totals(cells)
    cells = cells.drop(columns="assumed").assign(plus_group=cells["age"] == classes.ages[-1])
    for frame in (cells, totals):
        frame["depends_on_last_year"] = depends[frame["year"] - classes.years[0]]
    widened = {
        sex: [classes.ages[age] for age in each.widened]
        for sex, each in solved.items()
        if each.widened
    }
    cells = cells.drop(columns=list(windows))
    return Reconstruction(classes, settings, cells, totals, widened, thin)


def _with_usual_last_bag(harvest: Floats) -> Floats:
    """Unchanged, unless the last bag is smaller than chance explains.

    A hunt that was cut short reads as a collapse under all three assumptions alike.
    """
    hunts = harvest[:-1][harvest[:-1].any(axis=1)][-max(LAST_YEAR_WINDOWS) :]
    if not len(hunts):
        return harvest
    usual, last = hunts.sum(axis=1).mean(), harvest[-1].sum()
    is_thin = last == 0 or last < min(THIN_BELOW * usual, usual - 2 * np.sqrt(usual))
    return np.vstack([harvest[:-1], hunts.mean(axis=0)]) if is_thin else harvest


def _alternative(classes: AgeClasses, survival: float, window: int) -> Floats:
    """NaN for a sex that has no solution under these settings."""
    abundance = np.full_like(classes.harvest, np.nan)
    for sex, harvest in enumerate(classes.harvest):
        with suppress(NoSolutionError):
            abundance[sex] = solve(harvest, survival, window).abundance
    return abundance


def _depends_on_last_year(
    abundance: Floats, proven: Floats, alternatives: list[Floats]
) -> Booleans:
    """By year: from the first in which the assumption weighs, or a cohort is still young."""
    totals = np.array(alternatives).sum(axis=3)
    spread = np.nanmax(totals, axis=0) - np.nanmin(totals, axis=0)
    depends = np.any(spread > SETTLED_WITHIN * abundance.sum(axis=2), axis=0)
    depends |= proven.sum(axis=(0, 2)) < (1 - MOST_ASSUMED) * abundance.sum(axis=(0, 2))
    depends[-(abundance.shape[2] - 1) :] = True
    return np.logical_or.accumulate(depends)


def _totals(cells: pd.DataFrame) -> pd.DataFrame:
    if (cells["sex"] != ALL).all():
        cells = pd.concat([cells, cells.assign(sex=ALL)])
    totals = cells.drop(columns="age").groupby(["sex", "year"], sort=False).sum()
    # A sum with an unsolved part is unsolved.
    unsolved = cells.set_index(["sex", "year"]).isna().groupby(level=[0, 1], sort=False).any()
    totals = totals.mask(unsolved[totals.columns]).reset_index()
    abundance = totals["abundance"].to_numpy()
    totals["harvest_rate"] = harvest_rates(totals["harvest"].to_numpy(), abundance)
    totals["assumed_share"] = harvest_rates(totals.pop("assumed").to_numpy(), abundance)
    return totals
