"""The decision table: Table 5 of Andrén et al. (2020), for any scenario."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.summaries import interval_ends
from quotacli.population.model import Population
from quotacli.population.paths import PATHS, FillingRule, Futures, Outcome, Quota
from quotacli.scenario.population import Unit
from quotacli.store.fit import Fit

LARGEST_MC_ERROR = 0.01
# From this probability on, a harvest is one that cannot be taken.
CANNOT_TAKE = 0.5
Candidate = float | dict[str, float]
COLUMNS = [
    *("level", "name", "year", "harvest", "median", "lower", "upper"),
    *("objective_low", "objective_high", "p_below", "p_within", "p_above", "mc_error"),
    *("candidate", "p_cannot_take"),
]


def quotas_of(
    population: Population,
    candidates: Sequence[Candidate],
    in_older_females: bool = False,
    filling: FillingRule = 1.0,
) -> list[Quota]:
    """A candidate is one harvest for every region, or a map by region: 0 for any left out."""
    scenario = population.scenario
    if not callable(filling) and not 0 < filling <= 1:
        raise InputError(f"--filling: {filling:g} is not a share above 0. Write 0.77 for 77%.")
    if in_older_females:
        require_older_females(population)
    quotas = []
    for candidate in candidates:
        try:
            amounts = scenario.by_region(candidate)
        except ValueError as error:
            raise InputError(f"--harvest: {error}") from None
        by_region = np.array([amounts.get(region, 0) for region in scenario.regions], dtype=float)
        if not (by_region >= 0).all():
            raise InputError("--harvest: a candidate is negative. Write 0 or more.")
        quotas.append(Quota(by_region, in_older_females, filling))
    return quotas


def require_older_females(population: Population) -> None:
    if not population.scenario.female_columns or not population.composition.older_females.mean:
        raise InputError(
            f"{population.scenario.document.path.name}: a harvest in older females needs a model "
            "that takes them off, and a share of them above 0. Use the age-structured model or "
            "`removals: older-females`, or state the harvest in animals."
        )


def forecast(
    population: Population,
    fit: Fit,
    quotas: Sequence[Quota],
    horizon: int = 2,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """The decision table, on more paths if its Monte Carlo error asks for them."""
    for paths in (PATHS, 3 * PATHS):
        table = decision_table(Futures(population, fit, seed, paths), quotas, horizon, interval)
        if fit.is_draft or not (table["mc_error"] > LARGEST_MC_ERROR).any():
            break
    return table


def decision_table(
    futures: Futures, quotas: Sequence[Quota], horizon: int = 2, interval: float = 0.95
) -> pd.DataFrame:
    units = [unit for unit in futures.population.scenario.units if futures.reaches(unit)]
    rows = [
        _row(futures, unit, futures.next_year, interval) | {"unit": position}
        for position, unit in enumerate(units)
    ]
    for number, quota in enumerate(quotas, 1):
        for outcome in futures.under(quota, horizon):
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
    return table.reindex(columns=COLUMNS).astype({"candidate": "Int64"})


def _row(futures: Futures, unit: Unit, outcome: Outcome, interval: float) -> dict[str, Any]:
    total = outcome.expected_count[:, futures.columns(unit)].sum(axis=1)
    lower, median, upper = np.quantile(total, interval_ends(interval))
    row = {"level": unit.level, "name": unit.name, "year": outcome.year}
    row |= {"median": median, "lower": lower, "upper": upper}
    row["p_cannot_take"] = outcome.exceeded[:, futures.columns(unit)].any(axis=1).mean()
    if (objective := unit.objective) is None:
        return row
    events = {"p_below": total < objective.low}
    events["p_above"] = ~events["p_below"] & (total >= objective.high)
    if objective.low < objective.high:
        events["p_within"] = ~events["p_below"] & ~events["p_above"]
    return row | {
        "objective_low": objective.low,
        "objective_high": objective.high,
        "mc_error": max(map(futures.monte_carlo_error, events.values())),
        **{name: event.mean() for name, event in events.items()},
    }
