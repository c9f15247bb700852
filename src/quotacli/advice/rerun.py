"""Works a bundle's advice out again, from the bundle alone."""

import pandas as pd

from quotacli.advice.constraints import constraints_of
from quotacli.advice.yearly import Request, recommendation_of, region_column
from quotacli.common.feedback import Feedback
from quotacli.engines.selection import choose_engine
from quotacli.population.study import Study
from quotacli.scenario.schema import Sampler
from quotacli.store.bundles import Bundle
from quotacli.store.fitting import FitOptions, run_fit

_UNIT = ["level", "name"]


def rerun(bundle: Bundle, study: Study, engine: str, feedback: Feedback) -> pd.DataFrame:
    """Each unit as `same`, `within Monte Carlo error` or `differs`. It samples anew."""
    request, fitted = Request(**bundle.manifest["request"]), bundle.manifest["fit"]
    constraints = constraints_of(
        study.scenario, study.population.last_year, region_column(bundle, "last_quota")
    )
    if engine == "auto" and choose_engine().name != "embedded":
        engine = fitted["engine"]
    options = FitOptions(fitted["seed"], engine, sampler=Sampler(**fitted["requested"]))
    fit = run_fit(study.population.job(), options, feedback)
    again = recommendation_of(study, fit, constraints, request).table
    columns = [*_UNIT, "quota", "p_below", "quota_low", "quota_high"]
    both = bundle.table("advice")[columns].merge(
        again[columns], how="outer", on=_UNIT, suffixes=("", "_rerun")
    )
    overlap = (both["quota_low"] <= both["quota_high_rerun"]) & (
        both["quota_low_rerun"] <= both["quota_high"]
    )
    outcome = overlap.map({True: "within Monte Carlo error", False: "differs"})
    both["outcome"] = outcome.mask(both["quota"] == both["quota_rerun"], "same")
    return both[[*_UNIT, "quota", "quota_rerun", "p_below", "p_below_rerun", "outcome"]]
