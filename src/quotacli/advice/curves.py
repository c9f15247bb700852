"""Risk against quota, for the figures."""

from functools import partial

import numpy as np
import pandas as pd

from quotacli.advice.risk import Risk
from quotacli.advice.solver import largest
from quotacli.common.arrays import Integers
from quotacli.population.forecast import CANNOT_TAKE

POINTS = 16


def risk_curves(risk: Risk, quotas: Integers | None = None) -> pd.DataFrame:
    """A sum's quota is split as recommended, or by abundance where nothing is."""
    scenario = risk.futures.population.scenario

    def can_take(column: int, amount: int) -> bool:
        return risk.of_shortage(column, amount) <= CANNOT_TAKE

    everything = np.array(
        [largest(partial(can_take, column)) for column in range(len(scenario.regions))]
    )
    rows = []
    for unit in scenario.units:
        if unit.objective and risk.futures.reaches(unit):
            columns = scenario.columns(unit)
            advised = 0 if quotas is None else quotas[columns].sum()
            split = quotas if quotas is not None and advised else risk.abundance
            # The recommendation is one of the points, so that it lies on its curve.
            totals = np.linspace(0, max(1.5 * advised, everything[columns].sum() / 3, 5), POINTS)
            for total in np.unique([*totals.round(), advised]):
                amounts = total * split / split[columns].sum()
                p_below = risk.below(columns, unit.objective.low, amounts).mean()
                rows.append((unit.level, unit.name, total, p_below, scenario.max_risk(unit)))
    return pd.DataFrame(rows, columns=["level", "name", "quota", "p_below", "max_risk"])
