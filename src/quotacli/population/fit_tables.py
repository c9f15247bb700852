"""Tables from a population fit: the counterparts of Tables 2 and 3 of Andrén et al. (2020)."""

from itertools import combinations

import numpy as np
import pandas as pd

from quotacli.common.summaries import interval_ends
from quotacli.population.assessment import Assessment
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


def fitted_table(assessment: Assessment, interval: float = 0.95) -> pd.DataFrame:
    """Counts beside the fitted expected count. A sum exists where all of its regions do."""
    scenario, series = assessment.population.scenario, assessment.population.series
    expected, frames = assessment.expected_counts(), []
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
    animals = population.before_hunts({name: fit.draws(name) for name in fit.posterior})
    stored = fit.posterior.get(ABUNDANCE)
    classes = fit.coordinates[stored.dimensions[-1]] if stored else []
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
