"""A unit of one region: its probabilities against its quota, from every path."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from quotacli.advice.risk import Risk
from quotacli.advice.what_if.events import BELOW, DECLINE, probabilities
from quotacli.scenario.units import Unit

# A straight line may stand for a stretch that rises at most this much, and bends at most this.
RISE, BEND = 0.1, 0.002


@dataclass(frozen=True)
class RiskTable:
    """Between two of its quotas, a probability lies on the straight line."""

    quotas: list[int]
    probabilities: dict[str, list[float]]


def risk_table(risk: Risk, unit: Unit, advised: int, most: int) -> RiskTable:
    """It is exact at the advice, and on both sides of the animal that breaks a limit."""
    scenario = risk.futures.population.scenario
    limits = {BELOW: scenario.max_risk(unit), DECLINE: scenario.max_decline_risk(unit)}

    @cache
    def at(quota: int) -> dict[str, float]:
        return probabilities(risk, unit, np.full(risk.futures.shape[1], quota))

    def needs_halving(low: int, middle: int, high: int) -> bool:
        for event, first in at(low).items():
            last, limit = at(high)[event], limits.get(event)
            line = first + (last - first) * (middle - low) / (high - low)
            crosses = limit is not None and first <= limit < last
            if crosses or last - first > RISE or abs(at(middle)[event] - line) > BEND:
                return True
        return False

    quotas = {0, advised, most}
    stretches = list(pairwise(sorted(quotas)))
    while stretches:
        low, high = stretches.pop()
        if (middle := (low + high) // 2) > low:
            quotas.add(middle)
            stretches += [(low, middle), (middle, high)] if needs_halving(low, middle, high) else []
    ordered = sorted(quotas)
    return RiskTable(ordered, {event: [at(each)[event] for each in ordered] for event in at(0)})
