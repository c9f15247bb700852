"""Mean harvest rates by sex and age, with intervals that allow for the reconstruction's error.

That error lasts for many years, so the spread between years does not show it. A parametric
bootstrap does: the hunt and the natural deaths are drawn again, and each bag is reconstructed.
"""

from contextlib import suppress

import numpy as np
import pandas as pd
from scipy import stats

from quotacli.bag.cohort import NoSolutionError, harvest_rates, solve
from quotacli.bag.reconstruction import Reconstruction
from quotacli.common.arrays import Booleans, Floats
from quotacli.scenario.bag import CohortSettings

REPLICATES = 200
_COLUMNS = ["sex", "age", "and_older", "years", "harvest_rate", "lower", "upper", "pooled"]


def rate_table(found: Reconstruction, interval: float, seed: int) -> pd.DataFrame:
    """`age` is empty in the row for all ages. `pooled` is all harvest over all abundance."""
    classes, rng, rows = found.classes, np.random.default_rng(seed), []
    analysed = np.isin(classes.years, found.analysed_years)
    abundances = found.cells["abundance"].to_numpy().reshape(classes.harvest.shape)
    for sex, harvest, abundance in zip(classes.sexes, classes.harvest, abundances, strict=True):
        if not abundance[analysed].any():
            continue
        angles = _angles(harvest[analysed], abundance[analysed])
        pooled = _pooled(harvest[analysed], abundance[analysed])
        replicates = _replicated_angles(harvest, abundance, analysed, found.settings, rng)
        for column, age in enumerate([*classes.ages[:-1], None]):
            if len(own := pd.Series(angles[:, column]).dropna()):
                rates = mean_rate(own, replicates[..., column], interval)
                rows.append((sex, age, age == classes.ages[-2], len(own), *rates, pooled[column]))
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"age": "Int64"})


def mean_rate(angles: pd.Series, replicates: Floats, interval: float) -> Floats:
    """The mean and its limits, from yearly arcsine rates and the same by (replicate, year).

    The replicates have one true rate in all years. What the real years vary beyond them is added.
    """
    runs = pd.DataFrame(replicates)
    beyond = angles.sem() ** 2 - (runs.sem(axis=1) ** 2).mean()
    error = np.sqrt(runs.mean(axis=1).var() + np.maximum(beyond, 0))
    reach = stats.t.ppf((1 + interval) / 2, len(angles) - 1) * error
    return np.asarray(
        np.sin(np.clip(angles.mean() + reach * np.array([0, -1, 1]), 0, np.pi / 2)) ** 2
    )


def _by_class(by_age: Floats) -> Floats:
    """The two oldest ages are one class, having one rate by assumption. All ages come last."""
    return np.column_stack([by_age[:, :-2], by_age[:, -2:].sum(axis=1), by_age.sum(axis=1)])


def _pooled(harvest: Floats, abundance: Floats) -> Floats:
    return harvest_rates(_by_class(harvest).sum(axis=0), _by_class(abundance).sum(axis=0))


def _angles(harvest: Floats, abundance: Floats) -> Floats:
    """The angles by year and class. Where there were no animals there is no rate."""
    alive = _by_class(abundance)
    rates = harvest_rates(_by_class(harvest), alive).clip(0, 1)
    return np.where(alive > 0, np.arcsin(np.sqrt(rates)), np.nan)


def _replicated_angles(
    harvest: Floats,
    abundance: Floats,
    analysed: Booleans,
    settings: CohortSettings,
    rng: np.random.Generator,
) -> Floats:
    """The replicates' angles, by replicate, year and class. NaN for a bag that has no solution."""
    survival = 1 - settings.natural_mortality
    by_class = _pooled(harvest[analysed], abundance[analysed])[:-1]
    rates = np.append(by_class, by_class[-1]).clip(0, 1)
    # The young of the later years are better told by their bag than by the last-year assumption.
    young = abundance[:, 0].copy()
    if rates[0] > 0:
        young[~analysed] = harvest[~analysed, 0] / rates[0]
    angles = np.full((REPLICATES, analysed.sum(), harvest.shape[1]), np.nan)
    for replicate, bag in enumerate(_bags(abundance[0], young, rates, survival, rng)):
        with suppress(NoSolutionError):
            again = solve(bag, survival, settings.last_year_window).abundance
            angles[replicate] = _angles(bag[analysed], again[analysed])
    return angles


def _bags(
    first: Floats, young: Floats, rates: Floats, survival: float, rng: np.random.Generator
) -> Floats:
    """The bags by replicate, year and age, from the first year's animals and later recruits."""
    alive = np.tile(first.round().astype(np.int64), (REPLICATES, 1))
    bags = np.zeros((REPLICATES, len(young), len(first)))
    for year, entering in enumerate(young.round()):
        alive[:, 0] = entering
        bags[:, year] = shot = rng.binomial(alive, rates)
        survivors = rng.binomial(alive - shot, survival)
        alive = np.roll(survivors, 1, axis=1)
        alive[:, -1] += survivors[:, -1]
    return bags
