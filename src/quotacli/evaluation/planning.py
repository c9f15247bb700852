"""Fixed plans over several years, beside advice that is renewed each year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import Constraints
from quotacli.advice.hunters import Districts
from quotacli.advice.outlook import Columns
from quotacli.advice.reach import Reach
from quotacli.advice.recommendation import Recommendation
from quotacli.common.errors import InputError
from quotacli.evaluation import metrics
from quotacli.evaluation.settings import MOST_PATH_REGION_YEARS, Conditions
from quotacli.evaluation.trials import Whole, advice_constraints
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.population.forecast import (
    decision_table,
    forecast,
    objective_events,
    objective_row,
    spread,
)
from quotacli.population.futures import Futures
from quotacli.population.paths import Plan, Quota, last_counted
from quotacli.population.study import Study

TRIAL_PATHS = 2000


@dataclass(frozen=True)
class Asked:
    """`like` has the unit and filling of every quota, and `hunters` that filling for a trial."""

    like: Quota
    hunters: Districts
    plans: Sequence[Plan]
    reach_by: int | None = None
    # Candidates that are the same each year, up to the horizon.
    harvests: Sequence[Quota] = ()
    horizon: int | None = None


@dataclass(frozen=True)
class Planning:
    # By name. They are the last candidates of the table.
    plans: dict[str, Plan]
    table: pd.DataFrame
    # How the even plan ends, if one was searched for. It is the last plan.
    outcomes: pd.DataFrame | None = None
    # Yearly advice, or why there is none.
    advice: pd.DataFrame | None = None
    problem: str = ""
    has_limits: bool = False
    # The units whose last count is a surprising fall.
    fallen: Sequence[Columns] = ()


def _constraints(study: Study) -> Constraints:
    """Those of the advice. A scenario that states no risk is steered by its targets alone."""
    scenario, advice = study.scenario, study.scenario.file.advice
    if advice.max_risk or advice.max_decline_risk:
        return advice_constraints(study)
    steered = advice.model_copy(update={"max_risk": {"*": None}, "rule": "steady"})
    file = scenario.file.model_copy(update={"advice": steered})
    return advice_constraints(study, replace(scenario, file=file))


def forecast_plans(
    study: Study, assessment: Assessment, asked: Asked, interval: float, seed: int
) -> Planning:
    plans = {f"plan {number}": plan for number, plan in enumerate(asked.plans, 1)}
    even_hunts = asked.reach_by - study.decision.judged_year + 1 if asked.reach_by else 0
    years = max([even_hunts, *map(len, asked.plans)])
    paths = min(TRIAL_PATHS, MOST_PATH_REGION_YEARS // (years * len(study.scenario.regions)))
    try:
        constraints = _constraints(study)
        supposed = districts_of(study, study.scenario.file.advice.filling)
        (world,) = build_worlds(assessment, [whole_of(study.scenario)], paths, years, seed)
    except InputError as error:
        if asked.reach_by:
            raise
        table = forecast(assessment, [*asked.harvests, *asked.plans], asked.horizon, interval, seed)
        return Planning(plans, table, problem=error.problems[0])
    advice = _yearly_advice(Whole(world, constraints, asked.hunters, supposed), interval)
    del world  # its draws are large

    futures, outcomes = Futures(assessment, seed), None
    advised = Recommendation(futures, constraints)
    if asked.reach_by:
        if_real = advised.futures_if_real if constraints.has_guards else None
        search = Reach(futures, constraints, asked.like, if_real)
        even = replace(asked.like, amounts=search.plan(even_hunts).quotas)
        plans[f"reach {asked.reach_by}"], outcomes = (
            [even] * even_hunts,
            search.outcomes(even_hunts),
        )
        # On the paths of the search, or the table could show a limit broken by chance.
        table = decision_table(futures, [*asked.harvests, *plans.values()], asked.horizon, interval)
    else:
        table = forecast(assessment, [*asked.harvests, *asked.plans], asked.horizon, interval, seed)
    fallen = [constraints.guarded[position] for position in np.flatnonzero(advised.fallen)]
    return Planning(plans, table, outcomes, advice, "", bool(constraints.limits), fallen)


def _yearly_advice(whole: Whole, interval: float) -> pd.DataFrame:
    """By unit and year, in the columns of a forecast. `harvest` is the mean quota."""
    assessment = whole.world.assessment
    scenario, decision = assessment.population.scenario, assessment.decision
    history = whole.advised("advice", Conditions(decision.lead))
    last = np.concatenate([last_counted(*at) for at in assessment.shared_out(whole.world.paths)])
    rows = []
    for unit in scenario.units:
        total, before = history.total(scenario.columns(unit)), last[:, scenario.columns(unit)]
        for turn, (count, judged) in enumerate(zip(total.count, total.judged, strict=True)):
            year = decision.judged_year + turn
            row = {"level": unit.level, "name": unit.name, "year": year}
            row |= {"harvest": total.quota[turn].mean(), **spread(count, judged, interval)}
            if unit.objective:
                events = objective_events(judged, unit.objective)
                row |= objective_row(unit.objective, events, metrics.monte_carlo_error)
            row["p_decline"] = np.mean(count < before.sum(axis=1))
            rows.append(row | {"hunt_year": decision.calendar.hunt_before(year)})
    return pd.DataFrame(rows)
