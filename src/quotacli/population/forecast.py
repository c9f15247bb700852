"""The decision table: Table 5 of Andrén et al. (2020), for any scenario."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.summaries import interval_ends
from quotacli.population.assessment import Assessment
from quotacli.population.bag_classes import Closing, Split
from quotacli.population.futures import PATHS, Futures
from quotacli.population.model import Population
from quotacli.population.paths import FillingRule, Outcome, Plan, Quota
from quotacli.scenario.amounts import Objective
from quotacli.scenario.classes import label_of
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

LARGEST_MC_ERROR = 0.01
# From this probability on, a harvest is one that cannot be taken.
CANNOT_TAKE = 0.5
Candidate = float | dict[str, float]
COLUMNS = [
    *("level", "name", "year", "harvest", "median", "lower", "upper"),
    *("objective_low", "objective_high", "p_below", "p_within", "p_above", "mc_error"),
    *("candidate", "p_cannot_take"),
]
# These came later, so they stand after those that say what the rows suppose.
LATER_COLUMNS = ["p_decline", "hunt_year"]
JUDGED_COLUMNS = ["judged_median", "judged_lower", "judged_upper"]


def quotas_of(
    population: Population,
    candidates: Sequence[Candidate],
    in_older_females: bool = False,
    filling: FillingRule = 1.0,
    flag: str = "--harvest",
) -> list[Quota]:
    """A candidate is one harvest for every region, or a map by region or category."""
    scenario = population.scenario
    if not callable(filling) and not 0 < filling <= 1:
        raise InputError(f"--filling: {filling:g} is not a share above 0. Write 0.77 for 77%.")
    if in_older_females:
        require_older_females(population)
    quotas = []
    for candidate in candidates:
        try:
            amounts, stated = scenario.by_category(candidate)
        except ValueError as error:
            raise InputError(f"{flag}: {error}") from None
        amounts |= {region: sum(each.values()) for region, each in stated.items()}
        by_region = np.array([amounts.get(region, 0) for region in scenario.regions], dtype=float)
        if not (by_region >= 0).all():
            raise InputError(f"{flag}: a candidate is negative. Write 0 or more.")
        split = _stated_split(scenario, stated) if stated else None
        quotas.append(Quota(by_region, in_older_females, filling, split=split))
    return quotas


def _stated_split(scenario: Scenario, stated: dict[str, dict[str, float]]) -> Split:
    """NaN for a region that has only a total, or no harvest."""
    animals = np.array(
        [
            [stated.get(region, {}).get(name, 0) for name in scenario.categories]
            for region in scenario.regions
        ],
        float,
    )
    totals = animals.sum(axis=1, keepdims=True)
    shares = animals / np.where(totals > 0, totals, np.nan)
    return Split(tuple(map(label_of, scenario.categories.values())), shares[None])


def require_older_females(population: Population) -> Closing:
    if not population.composition.closing:
        raise InputError(
            f"{population.scenario.document.path.name}: a harvest in older females needs a model "
            "that takes them off, and a share of them above 0. Use the age-structured model, "
            "`removals: older-females`, or `sex-age` with the classes of the bag and no "
            "`categories`. Or state the harvest in animals."
        )
    return population.composition.closing


def forecast(
    assessment: Assessment,
    quotas: Sequence[Quota | Plan],
    horizon: int | None = None,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """The decision table, on more paths if its Monte Carlo error asks for them."""
    for paths in (PATHS, 3 * PATHS):
        table = decision_table(Futures(assessment, seed, paths), quotas, horizon, interval)
        if assessment.is_draft or not (table["mc_error"] > LARGEST_MC_ERROR).any():
            break
    return table


def decision_table(
    futures: Futures,
    quotas: Sequence[Quota | Plan],
    horizon: int | None = None,
    interval: float = 0.95,
) -> pd.DataFrame:
    """A single quota is taken each year up to `horizon`, which is in years beyond the data.

    By default that ends at the judging count. A plan ends at the count after its last hunt.
    """
    scenario, lead = futures.population.scenario, futures.decision.lead
    units = [unit for unit in scenario.units if futures.reaches(unit)]
    rows = [
        _row(futures, unit, futures.before, interval) | {"unit": position}
        for position, unit in enumerate(units * lead)
    ]
    hunts = horizon - lead if horizon else 1
    for number, candidate in enumerate(quotas, 1):
        plan = [candidate] * hunts if isinstance(candidate, Quota) else candidate
        for quota, outcome in zip(plan, futures.following(plan), strict=True):
            for position, unit in enumerate(units):
                columns = futures.columns(unit)
                rows.append(
                    _row(futures, unit, outcome, interval)
                    | {
                        "unit": position,
                        "candidate": number,
                        "harvest": quota.amounts[columns].sum(),
                    }
                )
    table = pd.DataFrame(rows).sort_values(["unit", "year"], kind="stable", ignore_index=True)
    judged = [] if scenario.file.judged_on.is_plain else JUDGED_COLUMNS
    return table.reindex(columns=[*COLUMNS, *LATER_COLUMNS, *judged]).astype({"candidate": "Int64"})


def spread(expected: Floats, judged: Floats, interval: float) -> dict[str, float]:
    """The median and interval of the expected count, and of the judged figure."""
    ends = interval_ends(interval)
    row = dict(zip(("lower", "median", "upper"), np.quantile(expected, ends), strict=True))
    figures = row.values() if judged is expected else np.quantile(judged, ends)
    return row | {f"judged_{name}": figure for name, figure in zip(row, figures, strict=True)}


def _row(futures: Futures, unit: Unit, outcome: Outcome, interval: float) -> dict[str, Any]:
    columns = futures.columns(unit)
    total = judged = outcome.expected_count[:, columns].sum(axis=1)
    if outcome.judged is not outcome.expected_count:
        judged = outcome.judged[:, columns].sum(axis=1)
    declines = total < futures.last_counted[:, columns].sum(axis=1)
    row = {"level": unit.level, "name": unit.name, "year": outcome.year}
    row |= spread(total, judged, interval)
    row["hunt_year"] = futures.decision.calendar.hunt_before(outcome.year)
    row["p_cannot_take"] = outcome.exceeded[:, columns].any(axis=1).mean()
    row["p_decline"] = declines.mean()
    if unit.objective is None:
        return row
    events = objective_events(judged, unit.objective)
    return row | objective_row(unit.objective, events, futures.monte_carlo_error)


def objective_events(judged: Floats, objective: Objective) -> dict[str, Booleans]:
    """Where the judged figure is below, above and, if that is a range, within the objective."""
    events = {"p_below": judged < objective.low}
    events["p_above"] = ~events["p_below"] & (judged >= objective.high)
    if objective.low < objective.high:
        events["p_within"] = ~events["p_below"] & ~events["p_above"]
    return events


def objective_row(
    objective: Objective, events: dict[str, Booleans], error_of: Callable[[Booleans], float]
) -> dict[str, float]:
    return {
        "objective_low": objective.low,
        "objective_high": objective.high,
        "mc_error": max(map(error_of, events.values())),
        **{name: float(event.mean()) for name, event in events.items()},
    }
