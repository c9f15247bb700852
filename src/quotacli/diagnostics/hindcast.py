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
from quotacli.diagnostics.predictions import predicted_counts
from quotacli.diagnostics.refits import Refits
from quotacli.diagnostics.replay import COLUMNS as REPLAY_COLUMNS
from quotacli.diagnostics.replay import decision_at, replayed
from quotacli.diagnostics.scores import BASELINE, COVERAGES, crps, score_table
from quotacli.diagnostics.weights import weights_of
from quotacli.population.assessment import Assessment, Member, spread_over
from quotacli.population.futures import PATHS
from quotacli.population.model import FEWEST_COUNTS, Population
from quotacli.scenario.units import Unit

HORIZONS = (1, 2)
COLUMNS = [
    *("model", "level", "name", "year", "horizon", "observed", "median", "lower", "upper", "crps"),
    *("objective_low", "p_below", *(f"within_{level}" for level in COVERAGES), "naive_error"),
    "judged",
]


@dataclass(frozen=True)
class Hindcast:
    forecasts: pd.DataFrame
    scores: pd.DataFrame
    fits: pd.DataFrame
    replay: pd.DataFrame
    # Of the scenarios that have alternatives.
    weights: pd.DataFrame


def hindcast(
    subjects: Sequence[Sequence[Population]],
    first: int,
    last: int | None,
    refits: Refits,
    interval: float = 0.95,
    feedback: Feedback = SILENT,
) -> Hindcast:
    """Each subject is a scenario's models, the main one first.

    Nothing after `last` is used, not even as the reference of Mohn's rho.
    """
    mains = [models[0] for models in subjects]
    last = min(each.last_year for each in mains) if last is None else last
    _check(mains, first, last)
    origins = range(first - max(HORIZONS), last + 1)
    pasts = [
        {year: [each.until(year) for each in models] for year in origins} for models in subjects
    ]
    refits.prepare([p for each in pasts for models in each.values() for p in models], feedback)

    seed, order = refits.options.seed, []
    rows, revisions, fits, replay, weighed = [], [], [], [], []
    for models, past in zip(subjects, pasts, strict=True):
        main, weights = models[0], weights_of(models, last, refits, feedback)
        names = _names(models)
        order += names
        if len(models) > 1:
            weighed.append(weights.table(last).assign(scenario=main.scenario.name))
        for origin in reversed(origins):
            members = tuple(
                Member(each, refits.fit(each), weight)
                for each, weight in zip(past[origin], weights.after(origin), strict=True)
            )
            assessment = Assessment(members, decision_at(main, members[0].population))
            fits += [
                (name, origin, member.fit.is_draft, member.fit.has_failed)
                for name, member in zip(names[-len(members) :], members, strict=True)
            ]
            estimates = dict(zip(names, _estimates(assessment), strict=False))
            if origin == last:
                reference = estimates
            elif origin >= first - 1:
                revisions += _revisions(estimates, reference, origin, past[last][0])
            if first <= assessment.decision.hunt_year <= last:
                replay += replayed(main, assessment, last, seed)
            for name, unit, year, drawn in _predictions(models, assessment, names, seed):
                if first <= year <= last:
                    rows.append(_row(main, unit, origin, year, drawn, interval) | {"model": name})
    forecasts = _tidy(pd.DataFrame(rows, columns=COLUMNS), order, mains)
    revised = pd.DataFrame(revisions, columns=["model", "level", "name", "revision"])
    return Hindcast(
        forecasts,
        score_table(forecasts, revised),
        _by_year(
            pd.DataFrame(fits, columns=["model", "data_until", "draft", "failed"]), "data_until"
        ),
        _by_year(pd.DataFrame(replay, columns=REPLAY_COLUMNS), "year"),
        pd.concat(weighed, ignore_index=True) if weighed else pd.DataFrame(),
    )


def _names(models: Sequence[Population]) -> list[str]:
    """The scenario's, and where that is a mixture, each member's."""
    name = models[0].scenario.name
    return [name, *(f"{name}/{each.scenario.member}" for each in models if len(models) > 1)]


def _by_year(table: pd.DataFrame, year: str) -> pd.DataFrame:
    order = table.assign(model=table.groupby("model", sort=False).ngroup())
    return table.loc[order.sort_values(["model", year], kind="stable").index].reset_index(drop=True)


def _check(populations: Sequence[Population], first: int, last: int) -> None:
    problems = (
        [f"--from: {first} is after {last}, the last year to forecast. Lower it."]
        if first > last
        else []
    )
    names = [BASELINE]
    for population in populations:
        series, file = population.series, population.scenario.document.path.name
        enough = series.counts.most_so_far >= FEWEST_COUNTS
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
    """The unit's counts, by year. A sum is missing where any of its counts is."""
    series = population.series
    return pd.Series(series.counts.total(population.scenario.columns(unit)), series.years)


Estimates = dict[Unit, pd.Series]
# Draws of a count, and of the figure that is judged in its year.
Drawn = tuple[Floats, Floats]


def _estimates(assessment: Assessment) -> list[Estimates]:
    """Median expected counts by year: of the mixture, then of each member."""
    population, found = assessment.population, []
    for fit in assessment.fits:
        expected = fit.draws("expected_count")
        totals = {
            unit: expected[..., population.scenario.columns(unit)].sum(axis=-1)
            for unit in population.scenario.units
        }
        years = fit.coordinates["year"]
        found.append({unit: pd.Series(np.median(each, 0), years) for unit, each in totals.items()})
    weights = [member.weight for member in assessment.members]
    mixed = {
        unit: sum(weight * each[unit] for weight, each in zip(weights, found, strict=True))
        for unit in found[0]
    }
    return [mixed, *found]


def _revisions(
    estimates: dict[str, Estimates],
    reference: dict[str, Estimates],
    origin: int,
    latest: Population,
) -> list[tuple[str, str, str, float]]:
    """The revisions of units that were counted in that year and since: nothing else revises one."""
    counted = {unit: _counts(latest, unit).dropna().index for unit in latest.scenario.units}
    revised = {unit for unit, years in counted.items() if origin in years[:-1]}
    return [
        (name, unit.level, unit.name, estimate[origin] / reference[name][unit][origin] - 1)
        for name, by_unit in estimates.items()
        for unit, estimate in by_unit.items()
        if unit in revised
    ]


def _predictions(
    models: Sequence[Population], assessment: Assessment, names: list[str], seed: int
) -> Iterator[tuple[str, Unit, int, Drawn]]:
    """Draws of the counts, by each model, by their mixture and by the baseline."""
    population, past = models[0], assessment.population
    by_member = [
        predicted_counts(whole, member.population, member.fit, max(HORIZONS), seed)
        for whole, member in zip(models, assessment.members, strict=True)
    ]
    # A sum that has lost a region is another unit, and is not among the scenario's.
    for unit in (unit for unit in population.scenario.units if unit in past.scenario.units):
        earlier, columns = _counts(past, unit), past.scenario.columns(unit)
        first = past.last_year + 1
        years = range(first, first + len(by_member[0]) * bool(earlier.count()))
        totals = [[each[:, columns].sum(axis=1) for each in own] for own in by_member]
        totals.append([_as_last_time(earlier, year) for year in years])
        for ahead, year in enumerate(years):
            if pd.notna(_counts(population, unit).get(year)):
                since = year + 1 - population.scenario.file.judged_on.years
                judged = slice(max(since - first, 0), ahead + 1)
                drawn = [(own[ahead], _mean(earlier.loc[since:], own[judged])) for own in totals]
                if len(models) > 1:
                    drawn.insert(0, _mixed(assessment, drawn[:-1]))
                for name, each in zip([*names, BASELINE], drawn, strict=True):
                    yield name, unit, year, each


def _mixed(assessment: Assessment, by_member: list[Drawn]) -> Drawn:
    """Each member's share of its draws. They are taken in order of size, which adds no error."""
    of = dict(zip(assessment.members, by_member, strict=True))
    shares = assessment.shared_out(PATHS)
    counts, judged = (
        np.concatenate([spread_over(np.sort(of[member][kind]), paths) for member, paths in shares])
        for kind in (0, 1)
    )
    return counts, judged


def _mean(known: pd.Series, coming: list[Floats]) -> Floats:
    """Draws of the mean count over the known years and those forecast."""
    # The baseline has its own number of draws for each year. Its changes are paired by rank.
    size = len(coming[-1])
    paired = [each if len(each) == size else spread_over(each, size) for each in coming]
    return np.asarray((known.sum() + sum(paired)) / (known.count() + len(coming)))


def _as_last_time(earlier: pd.Series, year: int) -> Floats:
    """The last count, give or take every change that was seen over as many years."""
    since = earlier.last_valid_index()
    changes = earlier.diff(year - since).dropna().to_numpy()
    return np.asarray(np.sort(np.maximum(earlier[since] + np.r_[-changes, 0, changes], 0)))


def _row(
    population: Population, unit: Unit, origin: int, year: int, drawn: Drawn, interval: float
) -> dict[str, Any]:
    counts = _counts(population, unit)
    observed, (draws, judged) = counts[year], drawn
    lower, median, upper = np.quantile(draws, interval_ends(interval))
    row = {"level": unit.level, "name": unit.name, "year": year, "horizon": year - origin}
    row |= {"observed": observed, "median": median, "lower": lower, "upper": upper}
    row |= {"crps": crps(draws, observed), "naive_error": counts.loc[:origin].diff().abs().mean()}
    for level in COVERAGES:
        low, _, high = np.quantile(draws, interval_ends(level / 100))
        row[f"within_{level}"] = bool(low <= observed <= high)
    row["judged"] = counts.loc[year + 1 - population.scenario.file.judged_on.years : year].mean()
    if unit.objective:
        low = unit.objective.low
        row |= {"objective_low": low, "p_below": np.mean(judged < low)}
    return row


def _tidy(
    forecasts: pd.DataFrame, names: list[str], populations: Sequence[Population]
) -> pd.DataFrame:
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
    models = [*names, BASELINE]
    units = [(unit.level, unit.name) for each in populations for unit in each.scenario.units]
    forecasts = forecasts.drop_duplicates(["model", *cases])
    order = forecasts.assign(
        model=forecasts["model"].map(models.index),
        name=[units.index(key) for key in zip(forecasts["level"], forecasts["name"], strict=True)],
    )
    return forecasts.loc[order.sort_values(["model", "name", "horizon", "year"]).index].reset_index(
        drop=True
    )
