"""Each model of a mixture on its own: its quota, and its risk under the mixture's."""

from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.advice.recommendation import Recommendation
from quotacli.common.errors import InputError
from quotacli.population.assessment import Assessment
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from quotacli.scenario.alternatives import NO_EFFECT

# Two quotas disagree if they differ by more than this share of the larger, and by so many animals.
DISAGREEING_SHARE, DISAGREEING_ANIMALS = 1 / 3, 2
# A model's risk disagrees if it passes the limit by more than this.
DISAGREEING_RISK = 0.1
# A hunt has next to no effect where it costs less than this share of what another model says.
LEAST_EFFECT = 0.1
COLUMNS = [
    "level",
    "name",
    "model",
    "weight",
    "quota",
    "p_below",
    "p_decline",
    "median",
    "disagrees",
]


def member_table(recommendation: Recommendation) -> pd.DataFrame:
    """`quota` is the model's own. The other columns are under the recommended one."""
    futures, advised = recommendation.futures, recommendation.quotas
    scenario, rows = futures.population.scenario, []
    for member in futures.assessment.members:
        alone = Futures(futures.assessment.alone(member), futures.seed)
        chances = recommendation.low_count_chances
        own = replace(recommendation, futures=alone, known_chances=chances).quotas
        risk = recommendation.risk_on(alone)
        for position, unit in enumerate(scenario.units):
            columns, goal = scenario.columns(unit), unit.objective
            quota, mixed = own[columns].sum(), advised[columns].sum()
            p_below = risk.below(columns, goal.low, advised).mean() if goal else np.nan
            p_decline = risk.below(columns, None, advised).mean()
            allowed = max(DISAGREEING_SHARE * max(quota, mixed), DISAGREEING_ANIMALS)
            excess = max(
                p_decline - (scenario.max_decline_risk(unit) or 1),
                np.nan_to_num(p_below) - (scenario.max_risk(unit) or 1),
            )
            disagrees = abs(quota - mixed) > allowed or (mixed > 0 and excess > DISAGREEING_RISK)
            median = np.median(risk.counts(columns, advised))
            labels = unit.level, unit.name, member.name, member.weight
            rows.append((position, (*labels, quota, p_below, p_decline, median, bool(disagrees))))
        del alone, risk  # before the next model's paths are drawn
    return pd.DataFrame([row for _, row in sorted(rows, key=lambda pair: pair[0])], columns=COLUMNS)


def require_hunting_effect(assessment: Assessment) -> None:
    """A member in which hunting costs nothing would lend its weight to any quota."""
    if len(assessment.members) == 1:
        return
    usual = np.maximum(np.nanmean(assessment.population.series.removals.total, axis=0), 1)
    costs = []
    for member in assessment.members:
        futures = Futures(assessment.alone(member), seed=0, paths=1)
        spared, hunted = (next(futures.under(Quota(share * usual))) for share in (0, 1))
        costs.append(np.median((spared.expected_count - hunted.expected_count).sum(axis=1)))
    if problems := [
        member.population.scenario.document.problem((), NO_EFFECT)
        for member, cost in zip(assessment.members, costs, strict=True)
        if cost <= LEAST_EFFECT * max(costs)
    ]:
        raise InputError(problems)
