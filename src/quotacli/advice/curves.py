"""Risk against quota, for the figures."""

from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.risk import Risk
from quotacli.advice.search import largest
from quotacli.common.arrays import Integers
from quotacli.population.forecast import CANNOT_TAKE
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

POINTS = 16
COLUMNS = ["level", "name", "quota", "p_below", "max_risk", "p_decline", "max_decline_risk"]


def risk_curves(risk: Risk, quotas: Integers | None = None) -> pd.DataFrame:
    """A sum's quota is split as recommended, or by abundance where nothing is."""
    scenario = risk.futures.population.scenario

    abundance = risk.abundance[0]
    everything = largest(
        lambda amounts: risk.shortage(amounts) <= CANNOT_TAKE,
        np.full(risk.abundance.shape, np.inf),
        risk.abundance,
    )[0]
    rows: list[dict[str, Any]] = []
    for unit in scenario.units:
        if not risk.futures.reaches(unit) or not (unit.objective or asks_decline(scenario, unit)):
            continue
        columns = scenario.columns(unit)
        advised = 0 if quotas is None else quotas[columns].sum()
        split = quotas if quotas is not None and advised else abundance
        # The recommendation is one of the points, so that it lies on its curve.
        totals = np.linspace(0, max(1.5 * advised, everything[columns].sum() / 3, 5), POINTS)
        for total in np.unique([*totals.round(), advised]):
            amounts = total * split / split[columns].sum()
            row: dict[str, Any] = {"level": unit.level, "name": unit.name, "quota": total}
            if unit.objective:
                row["p_below"] = risk.below(columns, unit.objective.low, amounts).mean()
            row["p_decline"] = risk.below(columns, None, amounts).mean()
            accepted = scenario.max_risk(unit), scenario.max_decline_risk(unit)
            rows.append(row | dict(zip(("max_risk", "max_decline_risk"), accepted, strict=True)))
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[3:], float))


def asks_decline(scenario: Scenario, unit: Unit) -> bool:
    """Whether its risk of decline can be the question."""
    has_objective = any(each.objective for each in scenario.units)
    return (
        scenario.max_decline_risk(unit) is not None
        or not has_objective
        or scenario.decision == "next-hunt"
    )
