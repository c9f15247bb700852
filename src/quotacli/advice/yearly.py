"""A year's advice: everything that its bundle will hold, short of wording and figures."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.advice.assumed_filling import districts_of, filling_rule
from quotacli.advice.changes import flat_settings
from quotacli.advice.constraints import Constraints
from quotacli.advice.curves import risk_curves
from quotacli.advice.members import member_table
from quotacli.advice.quota_history import last_decided, quota_history
from quotacli.advice.recommendation import Recommendation
from quotacli.advice.reindeer import Coefficient, reindeer_gain
from quotacli.advice.table import advice_table
from quotacli.common.errors import ConvergenceError
from quotacli.common.hashing import hash_of
from quotacli.population.assessment import Assessment
from quotacli.population.categories import category_table
from quotacli.population.fit_tables import fitted_table, parameter_table
from quotacli.population.forecast import decision_table, quotas_of
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from quotacli.population.study import Study
from quotacli.store.bundles import ALL_TABLES, Bundle
from quotacli.store.fit import Fit
from quotacli.store.remedies import WHAT_TO_TRY, failure_of


@dataclass(frozen=True)
class Request:
    """The flags that shape the advice. They are recorded, so that it can be made again."""

    seed: int
    interval: float
    language: str
    assume_harvest: str | None
    decision: str | None = None

    def settings(self, study: Study) -> dict[str, str]:
        flags = {
            "--seed": self.seed,
            "--interval": self.interval,
            "--assume-harvest": self.assume_harvest,
            "--decision": self.decision,
        }
        return dict(flat_settings(study.scenario.document.value)) | {
            flag: str(value) for flag, value in flags.items() if value is not None
        }

    def key(self, study: Study, earlier: Mapping[int, Bundle], reindeer: Coefficient | None) -> str:
        """Equal for two runs that would give the same advice, in whatever language.

        The version is in the provenance.
        """
        before = [bundle.manifest["files"][ALL_TABLES] for bundle in earlier.values()]
        herds = [fit.provenance["hashes"] for fit in reindeer.fits] if reindeer else None
        return hash_of(
            [
                vars(self) | {"language": None},
                study.provenance(),
                [p.job().hashes for p in study.populations],
                before,
                herds,
            ]
        )


def recommendation_of(
    study: Study, assessment: Assessment, constraints: Constraints, seed: int
) -> Recommendation:
    stated = study.scenario.file.advice.filling
    filling, districts = filling_rule(study, stated, seed), districts_of(study, stated)
    return Recommendation(Futures(assessment, seed), constraints, filling, districts)


def require_final(fits: list[Fit]) -> None:
    """The gate: nothing comes from a draft."""
    if drafts := [failure_of(fit) for fit in fits if fit.is_draft]:
        untouched = f"No advice was written, and earlier advice is untouched. {WHAT_TO_TRY}"
        raise ConvergenceError("\n".join([*drafts, untouched]))


def advice_tables(
    study: Study,
    recommendation: Recommendation,
    quota_fits: list[Fit],
    request: Request,
    earlier: Mapping[int, Bundle],
    reindeer: Coefficient | None,
) -> dict[str, pd.DataFrame]:
    futures, interval = recommendation.futures, request.interval
    assessment, quotas = futures.assessment, recommendation.quotas.astype(float)
    others = quotas_of(study.population, study.scenario.file.harvest)
    if not others and quotas.any():
        others = [Quota(np.round(share * quotas)) for share in (0, 0.5, 1.5)]
    candidates = [
        replace(recommendation.candidate(each.amounts), split=each.split)
        for each in (*others, Quota(quotas))
    ]
    forecast = decision_table(futures, candidates, interval=interval)
    fits = [*assessment.fits, *(fit for fit in quota_fits if not fit.is_draft)]
    tables = {
        "advice": advice_table(recommendation, interval),
        "forecast": forecast.assign(advised=forecast["candidate"].fillna(0) == len(candidates)),
        "risk": risk_curves(recommendation.risk, recommendation.quotas),
        "fitted": fitted_table(assessment, interval),
        "parameters": pd.concat(
            [parameter_table(fit, interval) for fit in fits], ignore_index=True
        ),
        "counts": study.counts.frame,
    }
    if study.scenario.categories:
        tables["categories"] = category_table(futures, candidates[-1]).astype({"quota": int})
    if len(study.confirmed):
        tables["confirmed"] = study.confirmed
    if len(assessment.members) > 1:
        tables["models"] = member_table(recommendation)
    if reindeer:
        tables["reindeer"] = reindeer_gain(futures, candidates, reindeer, interval)
    history = quota_history(study, tables, earlier)
    tables["advice"]["last_decided"] = last_decided(history, tables["advice"])
    return tables | ({"quota_history": history} if len(history) else {})
