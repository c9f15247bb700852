"""What the explorer gives the probability of."""

from quotacli.advice.risk import Risk
from quotacli.common.arrays import Floats, Integers
from quotacli.scenario.units import Unit

BELOW, NOT_ABOVE, DECLINE = "below", "not_above", "decline"


def margins(risk: Risk, unit: Unit, quotas: Integers) -> dict[str, Floats]:
    """By path, how far the unit is from each event. The event happens where that is negative."""
    columns, found = risk.futures.columns(unit), {}
    if objective := unit.objective:
        judged = risk.counts(columns, quotas, judged=True)
        found[BELOW] = judged - objective.low
        if objective.low < objective.high:
            found[NOT_ABOVE] = judged - objective.high
    last = risk.futures.last_counted[:, columns].sum(axis=1)
    return found | {DECLINE: risk.counts(columns, quotas) - last}


def probabilities(risk: Risk, unit: Unit, quotas: Integers) -> dict[str, float]:
    return {name: float((each < 0).mean()) for name, each in margins(risk, unit, quotas).items()}
