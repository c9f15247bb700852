"""Tables from a population fit: the counterparts of Tables 2 and 3 of Andrén et al. (2020)."""

from itertools import combinations

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.summaries import interval_ends
from quotacli.population.assessment import Member
from quotacli.population.model import Population
from quotacli.population.variables import ABUNDANCE, is_parameter
from quotacli.store.fit import Fit
from quotacli.store.parameter_rows import summarise

MOST_AREAS_COMPARED = 6


def parameter_table(fit: Fit, interval: float = 0.95) -> pd.DataFrame:
    return summarise(fit, [name for name in fit.posterior if is_parameter(name)], interval)


def growth_comparisons(fit: Fit) -> pd.DataFrame:
    """Draw by draw, since the areas share their survival rates."""
    rates = dict(zip(fit.coordinates["area"], fit.draws("growth_rate").T, strict=True))
    pairs = combinations(rates, 2) if len(rates) <= MOST_AREAS_COMPARED else ()
    return pd.DataFrame(
        [
            (
                "growth_rate_higher",
                "population",
                first,
                second,
                np.mean(rates[first] > rates[second]),
            )
            for first, second in pairs
        ],
        columns=["question", "model", "area", "other", "probability"],
    )


def fitted_table(population: Population, fit: Fit, interval: float = 0.95) -> pd.DataFrame:
    """Counts beside the fitted expected count. A sum exists where all of its regions do."""
    scenario, series = population.scenario, population.series
    expected, frames = fit.draws("expected_count"), []
    for unit in scenario.units:
        columns = scenario.columns(unit)
        years = series.covered[:, columns].all(axis=1)
        total = expected[:, :, columns].sum(axis=2)[:, years]
        lower, median, upper = np.quantile(total, interval_ends(interval), axis=0)
        frames.append(
            pd.DataFrame(
                {
                    "level": unit.level,
                    "name": unit.name,
                    "year": series.years[years],
                    "count": series.counts.total(columns)[years],
                    "median": median,
                    "lower": lower,
                    "upper": upper,
                }
            )
        )
    return pd.concat(frames, ignore_index=True)


def abundance_table(population: Population, fit: Fit, interval: float = 0.95) -> pd.DataFrame:
    """The animals that the model follows, just before each year's hunt."""
    scenario, series, frames = population.scenario, population.series, []
    animals, classes = _before_hunts(population, fit)
    for unit in scenario.units:
        columns = scenario.columns(unit)
        years = series.covered[:, columns].all(axis=1)
        own = animals[:, :, columns].sum(axis=2, dtype=float)[:, years]
        for name, draws in (
            {"all": own.sum(axis=-1)} | dict(zip(classes, own.transpose(2, 0, 1), strict=False))
        ).items():
            lower, median, upper = np.quantile(draws, interval_ends(interval), axis=0)
            place = {"level": unit.level, "name": unit.name, "year": series.years[years]}
            frames.append(
                pd.DataFrame(
                    place | {"class": name, "median": median, "lower": lower, "upper": upper}
                )
            )
    return pd.concat(frames, ignore_index=True)


def _before_hunts(population: Population, fit: Fit) -> tuple[Floats, list[str]]:
    """Draws by (year, region, class), and the classes if there are several."""
    if ABUNDANCE in fit.posterior:
        return fit.draws(ABUNDANCE), fit.coordinates[fit.posterior[ABUNDANCE].dimensions[-1]]
    # A model of one class counts a known share of it.
    series, rng = population.series, np.random.default_rng(0)
    dynamics = population.dynamics(Member(population, fit).start(fit.size)[0])
    rates = [dynamics.noise(rng, year).detection_rate for year in series.years.tolist()]
    animals = fit.draws("expected_count") / np.stack(rates, axis=1)
    if population.scenario.calendar.counts_after_hunt:
        animals += sum(population.model.removed(population.scenario.file, series.removals))
    return animals[..., None], []
