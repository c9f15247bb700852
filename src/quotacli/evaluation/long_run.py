"""The table `long_run` of `advise`: its rule over the decades, beside the alternatives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from quotacli.advice.assumed_filling import curves_of
from quotacli.advice.constraints import Constraints
from quotacli.advice.hunters import Districts, Hunters
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.evaluation.comparison import BASE, Comparison, unit_rows
from quotacli.evaluation.designs import AS_NOW
from quotacli.evaluation.management import Management
from quotacli.evaluation.monitoring import described
from quotacli.evaluation.settings import Conditions, Rule
from quotacli.evaluation.trials import Whole
from quotacli.evaluation.units import separate_units_with_quotas, whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.policy.quota_models import THRESHOLD
from quotacli.population.assessment import Assessment
from quotacli.population.study import Study
from quotacli.scenario.units import Unit
from quotacli.store.fit import Fit

YEARS = 25
CASES = (BASE, "poaching", "overcount")
# Paths times regions, which keeps the time near that of one fit; and the bounds on paths.
EFFORT = 5500
PATHS = (100, 1000)
COLUMNS = [
    *("case", "rule", "advised", "level", "name", "objective_low", "objective_high", "p_below"),
    *("p_within", "p_above", "minimum", "p_minimum", "p_years_below_minimum", "mc_error"),
    *("mean_harvest", "median_harvest", "harvest_cv", "p_no_hunt", "final_median"),
    *("years", "paths"),
]


@dataclass(frozen=True)
class PastRule:
    """The units of the quota data, their threshold model, and how their quotas were filled."""

    units: Sequence[Unit]
    fit: Fit
    filling: Districts

    @classmethod
    def of(cls, study: Study, quota_fits: Sequence[Fit]) -> "PastRule | None":
        fits = [f for f in quota_fits if f.provenance["model"] == THRESHOLD and not f.is_draft]
        if not fits or not (units := separate_units_with_quotas(study)):
            return None
        try:
            curves = zip(units, curves_of(study, units), strict=True)
        except InputError:  # too few years
            return cls(units, fits[0], [])
        return cls(units, fits[0], [(study.scenario.columns(u), Hunters(c)) for u, c in curves])


def long_run(
    assessment: Assessment,
    constraints: Constraints,
    districts: Districts,
    past: PastRule | None,
    seed: int,
    feedback: Feedback = SILENT,
) -> pd.DataFrame:
    scenario = assessment.population.scenario
    paths = int(np.clip(EFFORT // len(scenario.regions), *PATHS))
    units = [whole_of(scenario), *(past.units if past else ())]
    world, *worlds = (
        each.repeated(len(CASES)) for each in build_worlds(assessment, units, paths, YEARS, seed)
    )
    whole, everywhere = Whole(world, constraints, districts, districts), set(scenario.regions)
    base = Conditions(lag=assessment.decision.lead)
    cases = [({BASE: base} | base.stressed())[name] for name in CASES]

    limited = {region for limit in constraints.limits for region in limit.unit.regions}
    advised = [constraints.rule]
    if constraints.aims:  # otherwise the two rules are one
        advised += ["steady", *(["largest"] if limited == everywhere else [])]
    runs = {rule: partial(whole.advised, rule) for rule in advised}
    if past:
        managers = [Management(each, districts[0][1], {THRESHOLD: past.fit}) for each in worlds]
        rules = [Rule("past", "past", {"scale": 1.0})] * len(managers)
        runs["past"] = partial(whole.managed, managers, rules)
        if past.filling and scenario.file.advice.filling != "fitted":
            as_it_was = replace(whole, districts=[*districts, *past.filling])
            runs["past-as-filled"] = partial(as_it_was.managed, managers, rules)
    runs["none"] = partial(whole.managed, [], [])

    rows = []
    recorded = {region for unit in units[1:] for region in unit.regions}
    for done, (rule, run) in enumerate(runs.items()):
        feedback.progress(f"Trying the advice for {YEARS} years", done, len(runs))
        regions = recorded if rule.startswith("past") else everywhere
        for case, history in zip(CASES, run(*cases).split(len(CASES)), strict=True):
            labels = {"case": case, "rule": rule, "advised": rule == constraints.rule}
            rows += [
                labels | row for row in unit_rows(history, scenario, [], Comparison([]), regions)
            ]
    rows.sort(key=lambda row: CASES.index(row["case"]))
    table = pd.DataFrame(rows).assign(years=YEARS, paths=paths).reindex(columns=COLUMNS)
    return described(table, assessment, AS_NOW)
