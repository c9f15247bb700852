"""The advice table: each unit's quota, its risk and its reason."""

from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.decided import NO_GUARD
from quotacli.advice.outlook import Columns
from quotacli.advice.reasons import Reason
from quotacli.advice.recommendation import Recommendation
from quotacli.advice.risk import Risk
from quotacli.advice.steady import harvests_for
from quotacli.population.depletion import last_counts
from quotacli.population.forecast import JUDGED_COLUMNS, spread
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

COLUMNS = [
    *("level", "name", "year", "quota", "p_below", "max_risk", "reason", "reason_code"),
    *("bound_level", "bound_name", "older_female_quota", "quota_low", "quota_high", "mc_sensitive"),
    *("mc_error", "p_below_no_hunt", "objective_low", "objective_high", "median", "lower", "upper"),
    *("last_quota", "cut_exceeds_cap", "largest_harvest", "harvest_assumed"),
    *("last_count", "last_harvest", "target", "sustainable_harvest", "largest_quota"),
    *("p_below_if_filled", "p_decline", "max_decline_risk", "p_decline_no_hunt"),
    *("rule", "present", "recent_count", "count_year", "judged_year"),
]
# These came with release 0.3, so they follow every earlier column, the marks included.
LATER_COLUMNS = [
    *("unguarded_quota", "guard", "surprising_fall", "previous_count", "p_below_if_real"),
    *("p_decline_if_real", "expected_other_deaths"),
]
_MAY_BE_UNSTATED = ("max_risk", "max_decline_risk", "target")
# Reasons that a sum shares with its regions only if it is the cause itself.
_STEERED = {"above-target", "below-target", "no-surplus", "fading", "depleted"}
_OWN = {"objective", "decline", "beyond-record", "surprising-fall", *_STEERED}


def advice_table(recommendation: Recommendation, interval: float = 0.95) -> pd.DataFrame:
    """It has no wording yet: its `reason` is left to the report."""
    scenario = recommendation.futures.population.scenario
    sums = [tuple(scenario.columns(unit)) for unit in scenario.units]
    present = recommendation.in_animals.medians(sums, None)
    surplus = harvests_for(recommendation.in_animals, sums, present)
    reasons = _regional_reasons(recommendation)
    futures = recommendation.futures_if_real
    if_real = recommendation.risk_on(futures) if futures else None
    rows = []
    for position, unit in enumerate(scenario.units):
        row = {"level": unit.level, "name": unit.name, "rule": recommendation.constraints.rule}
        row |= {"present": present[0, position], "sustainable_harvest": surplus[0, position]}
        row |= _quotas(unit, recommendation) | _record(unit, recommendation)
        row |= _outlook(unit, recommendation, interval) | _guards(unit, recommendation, if_real)
        rows.append(row | _reason(unit, [reasons[column] for column in sums[position]], row))
    judged = [] if scenario.file.judged_on.is_plain else JUDGED_COLUMNS
    table = pd.DataFrame(rows).reindex(columns=[*COLUMNS, *judged, *LATER_COLUMNS])
    return table.astype(
        {"older_female_quota": "Int64", "guard": object, **dict.fromkeys(_MAY_BE_UNSTATED, float)}
    )


def _quotas(unit: Unit, recommendation: Recommendation) -> dict[str, Any]:
    scenario, constraints = recommendation.futures.population.scenario, recommendation.constraints
    columns = scenario.columns(unit)
    totals = [int(each[columns].sum()) for each in recommendation.within_error]
    subquota = recommendation.subquota
    return {
        "quota": totals[0],
        "quota_low": min(totals),
        "quota_high": max(totals),
        "mc_sensitive": len(set(totals)) > 1,
        "largest_quota": int(recommendation.decided.largest[0, columns].sum()),
        "last_quota": constraints.last_quota[columns].sum(),
        "cut_exceeds_cap": bool((recommendation.quotas < constraints.lowest)[columns].any()),
        "older_female_quota": subquota.older_females[columns].sum() if subquota else None,
        "target": next((aim.target for aim in constraints.aims if aim.unit == unit), None),
    }


def _record(unit: Unit, recommendation: Recommendation) -> dict[str, Any]:
    population, decision = recommendation.futures.population, recommendation.futures.decision
    series, columns = population.series, population.scenario.columns(unit)
    counts = pd.Series(series.counts.total(columns), series.years).dropna()
    return {
        "year": decision.hunt_year,
        "judged_year": decision.judged_year,
        "last_count": counts.iloc[-1] if len(counts) else np.nan,
        "previous_count": counts.iloc[-2] if len(counts) > 1 else np.nan,
        "count_year": counts.index[-1] if len(counts) else np.nan,
        "recent_count": np.nanmean(last_counts(population)[:, columns], axis=0).sum(),
        "last_harvest": decision.last_harvest(population).total[columns].sum(),
        "expected_other_deaths": recommendation.futures.other_deaths[columns].sum(),
        "largest_harvest": decision.largest_harvest(population, columns),
    }


def _outlook(unit: Unit, recommendation: Recommendation, interval: float) -> dict[str, Any]:
    risk, quotas = recommendation.risk, recommendation.quotas
    scenario = risk.futures.population.scenario
    columns = scenario.columns(unit)
    row: dict[str, Any] = {
        **spread(risk.counts(columns, quotas), risk.counts(columns, quotas, judged=True), interval),
        "max_risk": scenario.max_risk(unit),
        "max_decline_risk": scenario.max_decline_risk(unit),
        "p_decline": risk.below(columns, None, quotas).mean(),
        "p_decline_no_hunt": risk.below(columns, None, 0 * quotas).mean(),
    }
    if unit.objective is None:
        return row
    low = unit.objective.low
    below = risk.below(columns, low, quotas)
    return row | {
        "objective_low": low,
        "objective_high": unit.objective.high,
        "p_below": below.mean(),
        "p_below_if_filled": recommendation.if_filled.below(columns, low, quotas).mean(),
        "p_below_no_hunt": risk.below(columns, low, 0 * quotas).mean(),
        "mc_error": risk.futures.monte_carlo_error(below),
    }


def _guards(unit: Unit, recommendation: Recommendation, if_real: Risk | None) -> dict[str, Any]:
    """`if_real` is the outlook if the surprising falls are real, where there are any."""
    decided, quotas = recommendation.decided, recommendation.quotas
    columns, fallen = recommendation.futures.columns(unit), _fallen(recommendation)
    acted = sorted({*decided.guard[0, columns].tolist()} - {NO_GUARD})
    row: dict[str, Any] = {
        "unguarded_quota": int(decided.unguarded[0, columns].sum()),
        "guard": " ".join(Reason(guard).code for guard in acted) or None,
        "surprising_fall": tuple(sorted(columns)) in fallen,
    }
    if if_real and any({*each} & {*columns} for each in fallen):
        row["p_decline_if_real"] = if_real.below(columns, None, quotas).mean()
        if unit.objective:
            row["p_below_if_real"] = if_real.below(columns, unit.objective.low, quotas).mean()
    return row


def _fallen(recommendation: Recommendation) -> list[Columns]:
    return list(compress(recommendation.constraints.guarded, recommendation.fallen))


def _unit_of(scenario: Scenario, columns: Columns) -> Unit:
    """The first that holds just these regions."""
    return next(unit for unit in scenario.units if {*scenario.columns(unit)} == {*columns})


def _regional_reasons(recommendation: Recommendation) -> list[tuple[str, Unit | None]]:
    """Each region's code, and the unit whose limit, target, record or fall decides."""
    decided, constraints = recommendation.decided, recommendation.constraints
    scenario, fallen = recommendation.futures.population.scenario, _fallen(recommendation)
    reasons: list[tuple[str, Unit | None]] = []
    for column, number in enumerate(decided.solution.code[0]):
        code, limit = Reason(number).code, decided.solution.limit[0, column]
        aim, bound = decided.aim[0, column], None
        if number == Reason.BEYOND_RECORD:
            bound = _unit_of(scenario, constraints.guarded[decided.guarded_unit[0, column]])
        elif number == Reason.SURPRISING_FALL:
            # A fall elsewhere can cut it too, through a sum or by dispersal.
            bound = next((_unit_of(scenario, each) for each in fallen if column in each), None)
        elif limit >= 0:
            bound = constraints.limits[limit].unit
            if constraints.limits[limit].objective is None:
                code = {"objective": "decline", "no-hunt": "no-hunt-decline"}.get(code, code)
        elif aim >= 0:
            bound = constraints.aims[aim].unit
        reasons.append((code, bound))
    return reasons


def _reason(
    unit: Unit, regional: list[tuple[str, Unit | None]], row: dict[str, Any]
) -> dict[str, Any]:
    """A sum has a reason only where its own limit or target decides, or one cause holds for all."""
    # An area of one region is held through that region, but the target or limit is its own too.
    shared = {"beyond-record", "surprising-fall", *(_STEERED if row["target"] is not None else ())}
    shared |= {"decline"} if row["max_decline_risk"] else set()
    regional = [
        (code, unit if code in shared and bound and bound.regions == unit.regions else bound)
        for code, bound in regional
    ]
    own = [(code, bound) for code, bound in regional if code in _OWN and bound == unit]
    if ("depleted", unit) in own:
        own = [("depleted", unit)]
    elif unit.objective and row["p_below_no_hunt"] > (row["max_risk"] or 1):
        own = [("no-hunt", unit)]
    elif row["p_decline_no_hunt"] > (row["max_decline_risk"] or 1):
        own = [("no-hunt-decline", unit)]
    if row["guard"] and len(set(regional)) > 1:
        # Its own plan no longer says how large the sum is.
        own = [(code, bound) for code, bound in own if code not in _STEERED]
    if unit.level != "region" and not own and len(set(regional)) > 1:
        return {"reason_code": "sum"}
    # Where a guard or a limit holds some of a sum's regions back, the reader must know that.
    code, bound = min(own or regional, key=lambda each: each[0] in _STEERED)
    if bound is None:
        return {"reason_code": code}
    return {"reason_code": code, "bound_level": bound.level, "bound_name": bound.name}
