"""A year's advice: everything that its bundle will hold, short of wording and figures."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.assumed_filling import filling_rule
from quotacli.advice.changes import changes_since, flat_settings
from quotacli.advice.constraints import Constraints, constraints_of
from quotacli.advice.curves import risk_curves
from quotacli.advice.recommendation import Recommendation, recommend
from quotacli.advice.reindeer import Coefficient, reindeer_gain
from quotacli.common.errors import ConvergenceError, InputError
from quotacli.common.feedback import Feedback
from quotacli.common.hashing import hash_of
from quotacli.population.fit_tables import fitted_table, parameter_table
from quotacli.population.forecast import decision_table, quotas_of
from quotacli.population.paths import Futures, Quota
from quotacli.population.study import Study
from quotacli.store.bundles import Bundle, DamagedBundleError
from quotacli.store.fit import Fit
from quotacli.store.fits import WHAT_TO_TRY


@dataclass(frozen=True)
class Request:
    """The flags that shape the advice. They are recorded, so that it can be made again."""

    seed: int
    interval: float
    language: str
    assume_harvest: str | None

    def settings(self, study: Study) -> dict[str, str]:
        flags = {
            "--seed": self.seed,
            "--interval": self.interval,
            "--assume-harvest": self.assume_harvest,
        }
        return dict(flat_settings(study.scenario.document.value)) | {
            flag: str(value) for flag, value in flags.items() if value is not None
        }

    def key(self, study: Study, last: Bundle | None, reindeer: Coefficient | None) -> str:
        """Equal for two runs that would give the same advice. The version is in the provenance."""
        before = last.manifest["files"] if last else None
        herds = [fit.provenance["hashes"] for fit in reindeer.fits] if reindeer else None
        return hash_of(
            [vars(self), study.provenance(), study.population.job().hashes, before, herds]
        )


def bundle_folder(results: Path, year: int) -> Path:
    return results / "advice" / str(year)


def whole_bundle(folder: Path, consequence: str, feedback: Feedback) -> Bundle | None:
    if not folder.exists():
        return None
    try:
        return Bundle.open(folder).require_whole()
    except (DamagedBundleError, InputError) as error:
        feedback.warn(f"{error} {consequence}")
        return None


def last_bundle(study: Study, results: Path, feedback: Feedback) -> Bundle | None:
    folder = bundle_folder(results, study.population.last_year)
    return whole_bundle(folder, "Last year's advice is left out.", feedback)


def constraints_after(study: Study, last: Bundle | None) -> Constraints:
    return constraints_of(
        study.scenario, study.population.last_year, region_column(last, "quota") if last else None
    )


def region_column(bundle: Bundle, column: str) -> dict[str, Any]:
    rows = bundle.table("advice").query("level == 'region'").dropna(subset=column)
    return dict(zip(rows["name"], rows[column], strict=True))


def recommendation_of(
    study: Study, fit: Fit, constraints: Constraints, request: Request
) -> Recommendation:
    """The gate: nothing comes from a draft."""
    if fit.is_draft:
        raise ConvergenceError(
            f"The population model {fit.verdict()}\n"
            f"No advice was written, and earlier advice is untouched. {WHAT_TO_TRY}"
        )
    filling = filling_rule(study, study.scenario.file.advice.filling, request.seed)
    return recommend(
        Futures(study.population, fit, request.seed), constraints, filling, request.interval
    )


def advice_tables(
    study: Study,
    fits: list[Fit],
    constraints: Constraints,
    request: Request,
    last: Bundle | None,
    reindeer: Coefficient | None,
) -> dict[str, pd.DataFrame]:
    recommendation = recommendation_of(study, fits[0], constraints, request)
    file, futures = study.scenario.file, recommendation.risk.futures
    filling = filling_rule(study, file.advice.filling, request.seed)
    candidates = quotas_of(study.population, file.harvest, filling=filling) or [
        Quota(np.round(share * recommendation.quotas), filling=filling)
        for share in ((0, 0.5, 1, 1.5) if recommendation.quotas.any() else (0,))
    ]
    tables = {
        "advice": recommendation.table,
        "forecast": decision_table(futures, candidates, interval=request.interval),
        "risk": risk_curves(recommendation.risk, recommendation.quotas),
        "fitted": fitted_table(study.population, fits[0], request.interval),
        "parameters": pd.concat(
            [parameter_table(fit, request.interval) for fit in fits if not fit.is_draft],
            ignore_index=True,
        ),
        "counts": study.counts.frame,
    }
    if reindeer:
        tables["reindeer"] = reindeer_gain(futures, candidates, reindeer, request.interval)
    return tables | (changes_since(last, tables, request.settings(study)) if last else {})
