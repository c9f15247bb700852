"""What a count buys: how few animals need be kept, and how many could be shot, at equal risk."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from quotacli.advice.hunters import Hunters
from quotacli.advice.steady import harvests_for
from quotacli.evaluation.designs import Design
from quotacli.evaluation.management import Management
from quotacli.evaluation.observer import outlook_at
from quotacli.evaluation.settings import Conditions, Rule
from quotacli.evaluation.world import World

# Under today's monitoring, each hunt is set to run this risk of ending below the objective.
YARDSTICK_RISK = 0.1
# Another design's risk is matched to within this share of the years, in at most so many trials.
TOLERANCE, MOST_TRIALS = 0.001, 6
# The bounds on a rule's margin, in standard deviations of its forecast.
_MARGINS = (-1.0, 5.0)


@dataclass(frozen=True)
class _Outcome:
    margin: float
    p_below: float
    count: float
    mean_harvest: float


def at_equal_risk(
    world: World, hunters: Hunters, designs: Sequence[Design], conditions: Conditions
) -> pd.DataFrame:
    """Each design's forecast rule is made to leave as many years below as the first design's.

    Their mean harvests would mislead. A poor count must keep more animals, and more animals yield
    more, so it would seem to pay. Each harvest is therefore taken from the same population: the
    one that the first design keeps.
    """
    today, *others = (Management(world.monitored(design), hunters) for design in designs)
    usual = _tried(today, conditions, -float(ndtri(YARDSTICK_RISK)))
    outcomes = [usual, *(_matched(each, conditions, usual) for each in others)]
    start = outlook_at(world, max(usual.count, world.filters[0].least_count))
    return pd.DataFrame(
        {
            "level": world.unit.level,
            "name": world.unit.name,
            "design": design.label,
            "equal_risk_harvest": harvests_for(
                start, [today.everywhere], np.array([[outcome.count]])
            ).item(),
            "equal_risk_count": outcome.count,
            "equal_risk_mean_harvest": outcome.mean_harvest,
            "equal_risk_p_below": outcome.p_below,
        }
        for design, outcome in zip(designs, outcomes, strict=True)
    )


def _tried(management: Management, conditions: Conditions, margin: float) -> _Outcome:
    rule = Rule("forecast", "forecast", {"risk": float(ndtr(-margin))})
    history = management.trial(rule, conditions).total()
    below = np.mean(history.count < management.world.objective.low)
    return _Outcome(margin, *map(float, (below, np.median(history.count), history.harvest.mean())))


def _matched(management: Management, conditions: Conditions, usual: _Outcome) -> _Outcome:
    """By the secant method, on the probit of the risk, which is near a straight line."""

    def gap(outcome: _Outcome) -> float:
        return float(np.subtract(*ndtri(np.clip([outcome.p_below, usual.p_below], 1e-6, 1 - 1e-6))))

    tried, slope = [_tried(management, conditions, usual.margin)], -0.5
    while abs(tried[-1].p_below - usual.p_below) > TOLERANCE and len(tried) < MOST_TRIALS:
        last = tried[-1]
        margin = float(np.clip(last.margin - gap(last) / slope, *_MARGINS))
        if margin == last.margin:
            break
        tried.append(_tried(management, conditions, margin))
        slope = min((gap(tried[-1]) - gap(last)) / (margin - last.margin), -0.01)
    return min(tried, key=lambda outcome: abs(outcome.p_below - usual.p_below))
