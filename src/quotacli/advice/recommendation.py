"""The advice table: each unit's quota, its risk and its reason."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.constraints import Constraints
from quotacli.advice.risk import Risk
from quotacli.advice.solver import Stop, solve
from quotacli.common.arrays import Floats, Integers
from quotacli.common.summaries import interval_ends
from quotacli.population.paths import FillingRule, Futures, shares_filled
from quotacli.scenario.population import Unit

# Limits this many Monte Carlo errors stricter and looser give `quota_low` and `quota_high`.
ERRORS = 2
MOST_ROUNDS = 12
COLUMNS = [
    *("level", "name", "year", "quota", "p_below", "max_risk", "reason", "reason_code"),
    *("bound_level", "bound_name", "older_female_quota", "quota_low", "quota_high", "mc_sensitive"),
    *("mc_error", "p_below_no_hunt", "objective_low", "objective_high", "median", "lower", "upper"),
    *("last_quota", "cut_exceeds_cap", "largest_harvest"),
]


@dataclass(frozen=True)
class Recommendation:
    """`table` has no wording yet: its `reason` is left to the report."""

    table: pd.DataFrame
    quotas: Integers
    risk: Risk


def recommend(
    futures: Futures, constraints: Constraints, filling: FillingRule, interval: float = 0.95
) -> Recommendation:
    scenario = futures.population.scenario
    # The cap holds rises back. It cannot hold a cut back without passing the risk limit.
    ceiling = np.floor(np.nan_to_num(constraints.last_quota) + constraints.cap + 1e-9)
    risk = Risk(futures, filling=_settled_filling(futures, constraints, filling, ceiling))
    solution = solve(risk, constraints.limits, ceiling, constraints.minimum)
    quotas = solution.quotas
    errors = [
        futures.monte_carlo_error(risk.below(limit.columns, limit.objective, quotas))
        for limit in constraints.limits
    ]
    alternatives = [quotas]
    for shift in (-ERRORS, ERRORS):
        shifted = [
            replace(limit, max_risk=limit.max_risk + shift * error)
            for limit, error in zip(constraints.limits, errors, strict=True)
        ]
        alternatives.append(solve(risk, shifted, ceiling, constraints.minimum).quotas)
    females = None
    if scenario.file.advice.older_female_subquota:
        in_females = Risk(futures, in_older_females=True)
        females = solve(
            in_females, constraints.limits, quotas.astype(float), np.zeros(len(quotas))
        ).quotas
    rows, harvests = [], futures.population.series.harvest.animals
    for unit in scenario.units:
        columns = scenario.columns(unit)
        totals = [int(each[columns].sum()) for each in alternatives]
        is_cut = quotas[columns] < (constraints.last_quota - constraints.cap - 1e-9)[columns]
        outlook = _outlook(unit, risk, quotas, interval)
        rows.append(
            {
                "level": unit.level,
                "name": unit.name,
                "year": futures.next_year.year,
                "quota": totals[0],
            }
            | {
                "quota_low": min(totals),
                "quota_high": max(totals),
                "mc_sensitive": len(set(totals)) > 1,
            }
            | {
                "last_quota": constraints.last_quota[columns].sum(),
                "cut_exceeds_cap": bool(is_cut.any()),
            }
            | {"older_female_quota": None if females is None else females[columns].sum()}
            | {"largest_harvest": np.nansum(harvests[:, columns], axis=1).max()}
            | outlook
            | _reason(unit, [solution.stops[column] for column in columns], outlook)
        )
    table = pd.DataFrame(rows).reindex(columns=COLUMNS).astype({"older_female_quota": "Int64"})
    return Recommendation(table, quotas, risk)


def _settled_filling(
    futures: Futures, constraints: Constraints, filling: FillingRule, ceiling: Floats
) -> Floats:
    """Filling can depend on the total quota, and the total on the filling: iterate to agreement.

    Whole quotas can cycle. The highest filling of a cycle is then the safe one to keep.
    """
    seen = [shares_filled(filling, np.zeros(len(ceiling)), futures.shape[0])]
    while seen[-1].ndim and len(seen) <= MOST_ROUNDS:
        quotas = solve(
            Risk(futures, filling=seen[-1]), constraints.limits, ceiling, constraints.minimum
        ).quotas
        shares = shares_filled(filling, quotas.astype(float), futures.shape[0])
        for position, earlier in enumerate(seen):
            if np.array_equal(earlier, shares):
                return np.asarray(np.max(seen[position:], axis=0))
        seen.append(shares)
    return np.asarray(np.max(seen[-2:], axis=0))


def _outlook(unit: Unit, risk: Risk, quotas: Integers, interval: float) -> dict[str, Any]:
    scenario = risk.futures.population.scenario
    columns = scenario.columns(unit)
    lower, median, upper = np.quantile(risk.counts(columns, quotas), interval_ends(interval))
    row = {"median": median, "lower": lower, "upper": upper, "max_risk": scenario.max_risk(unit)}
    if unit.objective is None:
        return row
    below = risk.below(columns, unit.objective.low, quotas)
    return row | {
        "objective_low": unit.objective.low,
        "objective_high": unit.objective.high,
        "p_below": below.mean(),
        "p_below_no_hunt": risk.below(columns, unit.objective.low, 0 * quotas).mean(),
        "mc_error": risk.futures.monte_carlo_error(below),
    }


def _reason(unit: Unit, stops: list[Stop], outlook: dict[str, Any]) -> dict[str, Any]:
    """A sum has a reason only where its own objective binds, or one cause stops all of it."""
    if unit.objective and outlook["p_below_no_hunt"] > outlook["max_risk"]:
        return {"reason_code": "no-hunt", "bound_level": unit.level, "bound_name": unit.name}
    own = [
        stop
        for stop in stops
        if stop.code == "objective" and stop.limit and stop.limit.unit == unit
    ]
    if unit.level != "region" and not own and any(stop != stops[0] for stop in stops):
        return {"reason_code": "sum"}
    stop = (own or stops)[0]
    if stop.limit is None:
        return {"reason_code": stop.code}
    bound = stop.limit.unit
    return {"reason_code": stop.code, "bound_level": bound.level, "bound_name": bound.name}
