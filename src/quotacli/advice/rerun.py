"""Works a bundle's advice out again, from the bundle alone."""

import pandas as pd

from quotacli.advice.archive import region_column
from quotacli.advice.constraints import Constraints, constraints_of
from quotacli.advice.corrections import (
    as_first_released,
    model_corrections,
    rule_corrections,
    without_rule_corrections,
)
from quotacli.advice.table import advice_table
from quotacli.advice.yearly import recommendation_of, require_final
from quotacli.common.feedback import Feedback
from quotacli.engines import embedded
from quotacli.population.assessment import Assessment, Member
from quotacli.population.study import Study
from quotacli.scenario.population import Scenario
from quotacli.scenario.schema import Sampler
from quotacli.store.bundles import Bundle
from quotacli.store.fitting import FitOptions, run_fit

_UNIT = ["level", "name"]
SAME, WITHIN_ERROR, CORRECTED, DIFFERS = "same", "within Monte Carlo error", "corrected", "differs"


def rerun(
    bundle: Bundle, scenario: Scenario, study: Study | None, engine: str, feedback: Feedback
) -> pd.DataFrame:
    """Each unit's outcome. It samples anew, unless the inputs are now refused and `study` is None.

    A difference is `corrected` only if the advice does reproduce without the corrections.
    """
    last_quotas, seed = region_column(bundle, "last_quota"), bundle.manifest["request"]["seed"]
    constraints = constraints_of(scenario, bundle.manifest["year"] - 1, last_quotas)

    def worked_out(inputs: Study, assessment: Assessment, rules: Constraints) -> pd.DataFrame:
        return advice_table(recommendation_of(inputs, assessment, rules, seed))

    if study:
        for doubt in study.doubts:
            feedback.warn(f"{doubt} `advise` would now refuse these data.")
        fitted = study, _refitted(bundle, study, engine, feedback)
    else:
        fitted = as_first_released(bundle, scenario)
    again = worked_out(*fitted, constraints)
    both, of_model = _compared(bundle, again), model_corrections(bundle, study)
    corrections = of_model + rule_corrections(bundle, constraints, again)
    moved = (both["outcome"] != SAME) | (study is None)
    if "female-subquota" in corrections:
        moved |= both[_UNIT].merge(_moved_subquotas(bundle, again), how="left")["moved"].eq(True)
    if corrections and moved.any():
        if of_model and study:
            fitted = as_first_released(bundle, scenario)
        uncorrected = _compared(bundle, worked_out(*fitted, without_rule_corrections(constraints)))
        reproduces = uncorrected["outcome"] != DIFFERS
        both["outcome"] = both["outcome"].mask(moved & reproduces, CORRECTED)
    named = pd.Series(", ".join(corrections), both.index)
    return both.assign(correction=named.where(both["outcome"] == CORRECTED))


def _refitted(bundle: Bundle, study: Study, engine: str, feedback: Feedback) -> Assessment:
    """Each model as it was sampled, with the weight that it had."""
    recorded = bundle.manifest.get("members") or [{"weight": 1.0, "fit": bundle.manifest["fit"]}]
    members = []
    for population, record in zip(study.populations, recorded, strict=True):
        fitted = record["fit"]
        was_embedded = fitted["engine"] == "embedded" and embedded.is_installed()
        chosen = "embedded" if engine == "auto" and was_embedded else engine
        options = FitOptions(fitted["seed"], chosen, sampler=Sampler(**fitted["requested"]))
        members.append(
            Member(population, run_fit(population.job(), options, feedback), record["weight"])
        )
    require_final([member.fit for member in members])
    return Assessment(tuple(members), study.decision)


def _moved_subquotas(bundle: Bundle, again: pd.DataFrame) -> pd.DataFrame:
    both = bundle.table("advice").merge(again, on=_UNIT, suffixes=("", "_rerun"))
    return both[_UNIT].assign(moved=both["older_female_quota"] != both["older_female_quota_rerun"])


def _compared(bundle: Bundle, again: pd.DataFrame) -> pd.DataFrame:
    columns = [*_UNIT, "quota", "p_below", "quota_low", "quota_high"]
    both = bundle.table("advice")[columns].merge(
        again[columns], how="outer", on=_UNIT, suffixes=("", "_rerun")
    )
    overlap = (both["quota_low"] <= both["quota_high_rerun"]) & (
        both["quota_low_rerun"] <= both["quota_high"]
    )
    outcome = overlap.map({True: WITHIN_ERROR, False: DIFFERS})
    both["outcome"] = outcome.mask(both["quota"] == both["quota_rerun"], SAME)
    return both[[*_UNIT, "quota", "quota_rerun", "p_below", "p_below_rerun", "outcome"]]
