"""Forecasts of past years from earlier years only, beside "the same as last time"."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.summaries import interval_ends
from quotacli.common.text import quoted
from quotacli.diagnostics.refits import Refits
from quotacli.diagnostics.scores import BASELINE, COVERAGES, crps, score_table
from quotacli.population.model import FEWEST_COUNTS, Population
from quotacli.population.paths import Futures
from quotacli.scenario.population import Unit
from quotacli.store.fit import Fit

HORIZONS = (1, 2)
COLUMNS = [
    *("model", "level", "name", "year", "horizon", "observed", "median", "lower", "upper", "crps"),
    *("objective_low", "p_below", *(f"within_{level}" for level in COVERAGES), "naive_error"),
]


@dataclass(frozen=True)
class Hindcast:
    forecasts: pd.DataFrame
    scores: pd.DataFrame
    fits: pd.DataFrame


def hindcast(
    populations: Sequence[Population],
    first: int,
    last: int | None,
    refits: Refits,
    interval: float = 0.95,
    feedback: Feedback = SILENT,
) -> Hindcast:
    """Nothing after `last` is used, not even as the reference of Mohn's rho."""
    last = min(each.last_year for each in populations) if last is None else last
    _check(populations, first, last)
    origins = range(first - max(HORIZONS), last + 1)
    pasts = [{origin: each.until(origin) for origin in origins} for each in populations]
    refits.prepare([past for each in pasts for past in each.values()], feedback)
    rows, revisions, fits = [], [], []
    for population, past in zip(populations, pasts, strict=True):
        name = population.scenario.name
        reference = _estimates(past[last], refits.fit(past[last]))
        for origin in origins:
            fit = refits.fit(past[origin])
            fits.append(
                {
                    "model": name,
                    "data_until": origin,
                    "draft": fit.is_draft,
                    "failed": fit.has_failed,
                }
            )
            if origin == last:
                continue
            for unit, year, model, draws in _predictions(
                population, past[origin], fit, refits.options.seed
            ):
                if first <= year <= last:
                    rows.append(
                        _row(population, unit, origin, year, draws, interval) | {"model": model}
                    )
            revisions += [
                (name, unit.level, unit.name, estimate[-1] / reference[unit][origin - last - 1] - 1)
                for unit, estimate in _estimates(past[origin], fit).items()
                if unit in reference and origin >= first - 1
            ]
    forecasts = _tidy(pd.DataFrame(rows, columns=COLUMNS), populations)
    revised = pd.DataFrame(revisions, columns=["model", "level", "name", "revision"])
    return Hindcast(forecasts, score_table(forecasts, revised), pd.DataFrame(fits))


def _check(populations: Sequence[Population], first: int, last: int) -> None:
    problems = [f"--from: {first} is after {last}, the last year to forecast. Lower it."] * (
        first > last
    )
    names = [BASELINE]
    for population in populations:
        series, file = population.series, population.scenario.document.path.name
        enough = (~np.isnan(series.count)).cumsum(axis=0).max(axis=1) >= FEWEST_COUNTS
        if first < (earliest := series.years[enough.argmax()] + max(HORIZONS)):
            problems.append(
                f"--from: {first} leaves {file} fewer than {FEWEST_COUNTS} counts to fit to. "
                f"Start in {earliest} or later."
            )
        if last > population.last_year:
            problems.append(f"--to: the data of {file} end in {population.last_year}. Lower it.")
        if population.scenario.name in names:
            problems.append(
                f"{file}: the name {quoted(population.scenario.name)} is taken. Set another `name`."
            )
        names.append(population.scenario.name)
    if problems:
        raise InputError(problems)


def _counts(population: Population, unit: Unit) -> pd.Series:
    """By year. A sum is missing where any of its counts is."""
    series = population.series
    return pd.Series(series.count[:, population.scenario.columns(unit)].sum(axis=1), series.years)


def _estimates(population: Population, fit: Fit) -> dict[Unit, Floats]:
    expected, scenario = fit.draws("expected_count"), population.scenario
    return {
        unit: np.median(expected[..., scenario.columns(unit)].sum(axis=-1), axis=0)
        for unit in scenario.units
    }


def _predictions(
    population: Population, past: Population, fit: Fit, seed: int
) -> Iterator[tuple[Unit, int, str, Floats]]:
    """Draws of the counts, counting error included, under the harvests that really followed."""
    futures, origin = Futures(past, fit, seed), past.last_year
    columns = [population.scenario.regions.index(region) for region in past.scenario.regions]
    harvest = population.series.harvest[origin + 1 - population.series.years[0], columns]
    for outcome in (futures.next_year, *futures.under(harvest, max(HORIZONS))):
        rng = np.random.default_rng([seed, outcome.year, origin])
        counts = futures.counting.draw(outcome.expected_count, rng)
        # A sum that has lost a region is another unit, and is not among the scenario's.
        for unit in (unit for unit in population.scenario.units if unit in past.scenario.units):
            earlier = _counts(past, unit)
            if earlier.count() and pd.notna(_counts(population, unit).get(outcome.year)):
                total = counts[:, past.scenario.columns(unit)].sum(axis=1)
                yield unit, outcome.year, population.scenario.name, total
                yield unit, outcome.year, BASELINE, _as_last_time(earlier, outcome.year)


def _as_last_time(earlier: pd.Series, year: int) -> Floats:
    """The last count, give or take every change that was seen over as many years."""
    since = earlier.last_valid_index()
    changes = earlier.diff(year - since).dropna().to_numpy()
    return np.asarray(np.maximum(earlier[since] + np.concatenate([-changes, [0], changes]), 0))


def _row(
    population: Population, unit: Unit, origin: int, year: int, draws: Floats, interval: float
) -> dict[str, Any]:
    counts = _counts(population, unit)
    observed = counts[year]
    lower, median, upper = np.quantile(draws, interval_ends(interval))
    row = {"level": unit.level, "name": unit.name, "year": year, "horizon": year - origin}
    row |= {"observed": observed, "median": median, "lower": lower, "upper": upper}
    row |= {"crps": crps(draws, observed), "naive_error": counts.loc[:origin].diff().abs().mean()}
    for level in COVERAGES:
        low, _, high = np.quantile(draws, interval_ends(level / 100))
        row[f"within_{level}"] = bool(low <= observed <= high)
    if unit.objective:
        row |= {"objective_low": unit.objective.low, "p_below": np.mean(draws < unit.objective.low)}
    return row


def _tidy(forecasts: pd.DataFrame, populations: Sequence[Population]) -> pd.DataFrame:
    if forecasts.empty:
        raise InputError("--from: there is no count in those years to score against. Widen them.")
    cases = ["level", "name", "year", "horizon"]
    observed = forecasts.groupby(cases)["observed"]
    differing = forecasts[~np.isclose(observed.transform("min"), observed.transform("max"))]
    if len(differing):
        row = differing.iloc[0]
        raise InputError(
            f"The scenarios have different counts for {quoted(row['name'])} in {row['year']}, so "
            "their scores cannot be compared. Give them the same data, or run them one at a time."
        )
    models = [*(each.scenario.name for each in populations), BASELINE]
    forecasts = forecasts.drop_duplicates(["model", *cases])
    order = forecasts.assign(
        model=forecasts["model"].map(models.index),
        name=forecasts.groupby(["level", "name"], sort=False).ngroup(),
    )
    return forecasts.loc[order.sort_values(["model", "name", "horizon", "year"]).index].reset_index(
        drop=True
    )
