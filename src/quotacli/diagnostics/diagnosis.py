"""Every check of a fit, and the checklist that sums them up."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quotacli.diagnostics import residuals as predictive
from quotacli.diagnostics.priors import prior_table
from quotacli.diagnostics.surveys import conflict_table, mixed_surveys, survey_table
from quotacli.population.assessment import Assessment
from quotacli.population.depletion import RECENT_COUNTS, depleted_names
from quotacli.population.model import Population
from quotacli.population.study import Study
from quotacli.store.fit import Fit

# Andrén et al. (2020) read 0.96 as a lack of fit.
P_VALUE_TAIL = 0.05
ENOUGH_COUNTS = 10
# The posterior CV of the count for each animal, and its posterior SD over its prior's.
UNKNOWN_SIZE, PRIOR_DECIDES = 0.2, 0.5


@dataclass(frozen=True)
class Finding:
    """`status` is `pass`, `warn` or `fail`. The report words it, from the `details`."""

    check: str
    status: str
    details: dict[str, Any]


@dataclass(frozen=True)
class Diagnosis:
    tables: dict[str, pd.DataFrame]
    checklist: list[Finding]


def diagnosis_of(
    study: Study, assessment: Assessment, quota_fits: list[Fit], seed: int
) -> Diagnosis:
    """The data are held against the mixture. Priors and convergence are those of each model."""
    residuals = predictive.mixed_residuals(assessment, seed)
    of_quotas = [
        predictive.quota_p_values(study.quotas.frame, each, seed)
        for each in quota_fits
        if study.quotas
    ]
    surveys = mixed_surveys(assessment, seed)
    tables = {
        "p_values": pd.concat([predictive.p_values(residuals), *of_quotas], ignore_index=True),
        "autocorrelation": predictive.autocorrelation(residuals),
        "correlation": predictive.correlation(residuals),
        "semivariogram": predictive.semivariogram(residuals),
        "priors": _priors(assessment),
        "surveys": survey_table(study.population, surveys),
        "conflicts": conflict_table(study.population, surveys),
    }
    checklist = [
        _convergence(assessment.fits),
        *_of_data(study),
        *_of_fit(tables["p_values"].query("model == 'population'")),
        *_of_dependence("years", tables["autocorrelation"].query("region.isna() and lag == 1")),
        *_of_dependence("regions", tables["correlation"].query("region.isna()")),
        _named("priors", tables["priors"].query("conflict")["parameter"]),
        *_of_size(study, tables["priors"]),
    ]
    if surveys:
        conflicts = tables["conflicts"].query("conflict")
        checklist.append(_named("surveys", conflicts[["survey", "other"]].stack().dropna()))
    if of_quotas:
        misfits = _extreme(pd.concat(of_quotas))["model"]
        drafts = [each.provenance["model"] for each in quota_fits if each.is_draft]
        checklist.append(_named("quota_models", [*drafts, *misfits]))
    return Diagnosis(tables, checklist)


def _priors(assessment: Assessment) -> pd.DataFrame:
    tables = {
        each.name: prior_table(each.population.scenario, each.fit) for each in assessment.members
    }
    if len(tables) == 1:
        return next(iter(tables.values()))
    return pd.concat([each.assign(member=name) for name, each in tables.items()], ignore_index=True)


def _named(check: str, offenders: Any, **details: Any) -> Finding:
    names = list(dict.fromkeys(offenders))
    return Finding(check, "warn" if names else "pass", {"names": names, **details})


def depletion(population: Population) -> Finding:
    return _named("depleted", depleted_names(population), counts=RECENT_COUNTS)


def _extreme(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[~rows["p_value"].between(P_VALUE_TAIL, 1 - P_VALUE_TAIL)]


def _convergence(fits: list[Fit]) -> Finding:
    checks = [fit.convergence for fit in fits]
    details = {
        "r_hat": max(each.r_hat for each in checks),
        "ess": min(min(each.ess_bulk, each.ess_tail) for each in checks),
        "divergences": sum(each.divergences for each in checks),
    }
    return Finding("convergence", "fail" if any(fit.is_draft for fit in fits) else "pass", details)


def _of_data(study: Study) -> list[Finding]:
    series = study.population.series
    regions, counted = np.array(study.scenario.regions), series.is_sized
    return [
        _named("length", regions[counted.sum(axis=0) < ENOUGH_COUNTS], enough=ENOUGH_COUNTS),
        _named("last_count", regions[~counted[-1]], year=study.population.last_year),
        _named("harvests", study.made_up["region"]),
        depletion(study.population),
        *_of_timing(study.population),
    ]


def _of_size(study: Study, priors: pd.DataFrame) -> list[Finding]:
    """Nothing unless the animals behind a count are both uncertain and mostly the prior's."""
    rows = priors[priors["parameter"] == "count_per_animal"]
    guessed = rows[(rows["sd"] > UNKNOWN_SIZE * rows["mean"]) & (rows["sd_ratio"] > PRIOR_DECIDES)]
    return (
        [Finding("size", "warn", {"names": list(guessed["area"].unique())})] if len(guessed) else []
    )


def _of_timing(population: Population) -> list[Finding]:
    """Nothing where the scenario states the timing."""
    if "count_timing" in population.scenario.file.model_fields_set:
        return []
    from quotacli.diagnostics.timing import other_timing_favoured

    return [Finding("timing", "warn" if other_timing_favoured(population) else "pass", {})]


def _of_fit(rows: pd.DataFrame) -> list[Finding]:
    return [
        _named("noisier", rows.loc[rows["p_value"] < P_VALUE_TAIL, "name"]),
        _named("steadier", rows.loc[rows["p_value"] > 1 - P_VALUE_TAIL, "name"]),
    ]


def _of_dependence(check: str, rows: pd.DataFrame) -> list[Finding]:
    """Nothing where the data are too few to tell."""
    status = "warn" if len(_extreme(rows)) else "pass"
    return [Finding(check, status, {"correlation": value}) for value in rows["observed"]]
