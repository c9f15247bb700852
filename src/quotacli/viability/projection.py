"""Every scenario of a file, year by year on the same random numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.common.arrays import Floats
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import quoted
from quotacli.scenario.viability import ProjectedScenario, ViabilityScenario
from quotacli.scenario.viability_schema import RECRUITMENTS, SURVIVALS
from quotacli.viability.draws import REAL, YearDeviates
from quotacli.viability.fitted_start import FittedStart
from quotacli.viability.rates import RateDraws
from quotacli.viability.start import Start, starts
from quotacli.viability.summaries import Row, Tally, year_row
from quotacli.viability.year import State, advance

# Trajectories times all that is held for each: this keeps a run near 1 GB at most.
MOST_HELD = 20_000_000
# Far enough below the largest number of single precision for one more year.
MOST_ANIMALS = 1e24


@dataclass(frozen=True)
class Projection:
    periods: pd.DataFrame
    years: pd.DataFrame
    starts: dict[str, Start]
    draws: RateDraws
    # Each trajectory's growth rate over the future, with no scenario's changes.
    baseline_growth: dict[str, Floats]
    # As `years`, with no scenario's changes.
    baseline_years: pd.DataFrame


@dataclass(frozen=True)
class _Run:
    """One scenario so far. Never changed in place, so a scenario can branch off the baseline."""

    states: dict[str, State]
    tallies: dict[str, Tally] = field(default_factory=dict)
    years: tuple[Row, ...] = ()
    periods: tuple[Row, ...] = ()


def project(
    scenario: ViabilityScenario,
    trajectories: int | None = None,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    feedback: Feedback = SILENT,
    fitted: Mapping[str, FittedStart] | None = None,
) -> Projection:
    """`fitted` holds the populations that have `abundance_from`."""
    size = trajectories or scenario.file.trajectories
    _check_size(scenario, size)
    drawn = {name: each.animals(seed, name, size) for name, each in (fitted or {}).items()}
    start, draws = starts(scenario, drawn), RateDraws(seed, size)
    baseline = _Run(
        {n: State(each.draw(seed, n, size), np.zeros(size, REAL)) for n, each in start.items()}
    )
    unchanged = ProjectedScenario("the baseline", "", scenario.years[0], scenario.schedule)
    runs: dict[str, _Run] = {}
    for done, year in enumerate(scenario.years):
        feedback.progress("Simulating", done, len(scenario.years))
        year_deviates = YearDeviates(seed, year, size)
        before = baseline
        baseline = _one_year(before, unchanged, scenario, draws, year_deviates, interval)
        for each in scenario.alternatives:
            if year < each.from_year or each.schedule == scenario.schedule:
                runs[each.name] = baseline
            else:
                run = runs.get(each.name, before)
                runs[each.name] = _one_year(run, each, scenario, draws, year_deviates, interval)
    periods, years = (
        pd.DataFrame(
            {"scenario": name} | row
            for name, run in runs.items()
            for population in start
            for row in getattr(run, table)
            if row["population"] == population
        )
        for table in ("periods", "years")
    )
    growth = {name: baseline.tallies[name].growth_to(baseline.states[name]) for name in start}
    return Projection(periods, years, start, draws, growth, pd.DataFrame(baseline.years))


def _one_year(
    run: _Run,
    alternative: ProjectedScenario,
    scenario: ViabilityScenario,
    draws: RateDraws,
    year_deviates: YearDeviates,
    interval: float,
) -> _Run:
    year, entries = year_deviates.year, scenario.file.populations
    settings = alternative.schedule.in_year(year)
    period = "future" if year >= scenario.file.future[0] else "past"
    first, last = scenario.periods[period]
    if year == first:
        run = replace(run, tallies={n: Tally.opened(state) for n, state in run.states.items()})
    known = {name: e.past_harvest[year] for name, e in entries.items() if period == "past"}
    rates = {name: draws.of(name, own) for name, own in settings.items()}
    states, flows = advance(run.states, settings, rates, known, year_deviates)
    tallies, years, periods = {}, [], []
    for name, before in run.states.items():
        if states[name].stages.max() > MOST_ANIMALS:
            raise InputError(
                f"{scenario.document.path.name}: in {quoted(alternative.name)}, {quoted(name)} "
                f"passes {MOST_ANIMALS:g} animals in {year}. Check its rates, shorten `future`, "
                "or add `density_dependence`."
            )
        threshold = entries[name].threshold
        labels: Row = {"population": name, "period": period}
        row = year_row(before, states[name], flows[name], threshold, interval)
        years.append(labels | {"year": year} | row)
        tallies[name] = run.tallies[name].after(before, flows[name], threshold)
        if year == last:
            frame: Row = {"threshold": threshold, "first_year": first, "last_year": last}
            periods.append(labels | tallies[name].row(states[name], row, interval) | frame)
    return _Run(states, tallies, (*run.years, *years), (*run.periods, *periods))


def _check_size(scenario: ViabilityScenario, trajectories: int) -> None:
    rows = len(scenario.alternatives) * len(scenario.baseline) * len(scenario.years)
    if rows > limits.ROWS:
        raise InputError(
            f"{scenario.document.path.name}: scenarios, populations and years make {rows} rows, "
            f"and the limit is {limits.ROWS}. Choose scenarios with --only."
        )
    schedules = [scenario.schedule, *(each.schedule for each in scenario.alternatives)]
    settings = [pair for each in schedules for pair in each.all_settings]
    routes = {(name, to) for name, own in settings for to in own.dispersal}
    rates = {
        (name, key, getattr(own, key))
        for name, own in settings
        for key in (*SURVIVALS, *RECRUITMENTS)
    } | {(name, to, rate) for name, own in settings for to, rate in own.dispersal.items()}
    # A population's random numbers and working arrays weigh as much as ten scenarios of it.
    # One scenario of it weighs as much as the draws of twelve rates.
    held = (len(schedules) + 10) * len(scenario.baseline) + 2 * len(routes) + len(rates) // 12
    if held * trajectories > MOST_HELD:
        raise InputError(
            f"{scenario.document.path.name}: {trajectories} trajectories of these scenarios and "
            f"populations would take too much memory. Use --trajectories {MOST_HELD // held} or "
            "fewer, or choose scenarios with --only."
        )
