"""Whether a conflict between surveys moves the quota."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.advice.constraints import Constraints
from quotacli.advice.yearly import recommendation_of
from quotacli.population.assessment import Assessment, Member
from quotacli.population.model import Population
from quotacli.population.study import Study
from quotacli.store.fit import Fit

# A quota moves if it leaves its Monte Carlo range, and changes by more than this share of itself.
MOVES = 0.1


def quotas_without(
    study: Study,
    assessment: Assessment,
    constraints: Constraints,
    advice: pd.DataFrame,
    conflicts: pd.DataFrame,
    refit: Callable[[Population], Fit],
    seed: int,
) -> pd.DataFrame:
    """Each region's quota without each further survey that is in a conflict.

    It is blank if that fit does not converge, and is then taken to move.
    """
    named = set(conflicts.loc[conflicts["conflict"], ["survey", "other"]].to_numpy().ravel())
    regions = (
        advice[advice["level"] == "region"].set_index("name").loc[list(study.scenario.regions)]
    )
    parts = []
    for name in (each.name for each in study.population.series.surveys if each.name in named):
        members = tuple(_without(member, name, refit) for member in assessment.members)
        blind, quotas = replace(assessment, members=members), np.full(len(regions), np.nan)
        if not blind.is_draft:
            quotas = recommendation_of(study, blind, constraints, seed).quotas * 1.0
        is_same = (regions["quota_low"] <= quotas) & (quotas <= regions["quota_high"])
        is_same |= np.abs(quotas - regions["quota"]) <= MOVES * regions["quota"]
        parts.append(regions[["quota"]].assign(survey=name, quota_without=quotas, moves=~is_same))
    columns = ["survey", "name", "quota", "quota_without", "moves"]
    table = pd.concat(parts).reset_index() if parts else pd.DataFrame(columns=columns)
    return table[columns].astype({"quota_without": "Int64", "moves": bool})


def _without(member: Member, survey: str, refit: Callable[[Population], Fit]) -> Member:
    if all(each.name != survey for each in member.population.series.surveys):
        return member
    population = member.population.without(survey)
    return Member(population, refit(population), member.weight)
