"""Loading, fitting and forecasting as separate steps, on objects that the caller keeps."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from quotacli.api.arguments import AnyPath, amounts_of, find_scenario, optional_path, results_folder
from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.engines.selection import UNSTATED
from quotacli.population import forecast as forecasting
from quotacli.population.assessment import Assessment
from quotacli.population.fit_tables import parameter_table
from quotacli.population.study import Study, load_study
from quotacli.report.forecast.tables import forecast_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store import netcdf
from quotacli.store.fit import Fit
from quotacli.store.fits import FitStore, require_convergence
from quotacli.store.fitting import FitOptions


def load(
    scenario: AnyPath,
    data_dir: AnyPath | None = None,
    *,
    settings: Settings | None = None,
    data: Frames | None = None,
) -> Study:
    """A scenario with its data. Raises `InputError` with every mistake found."""
    path = find_scenario(scenario)
    return load_study(path, optional_path(data_dir), settings=settings, data=data)


def fit(
    study: Study, out: AnyPath, *, seed: int = DEFAULT_SEED, engine: str | None = UNSTATED
) -> Fit:
    """The population model's fit, stored under `out`. Raises `ConvergenceError` if it fails."""
    options = FitOptions.of(study.scenario.file, seed, engine)
    store, job = FitStore(results_folder(study.scenario.document.path, out)), study.population.job()
    fitted = store.exactly(job, options)
    require_convergence(fitted)
    return replace(fitted, file=store.path(job, fitted.is_draft).absolute())


def read_fit(path: AnyPath) -> Fit:
    """A stored fit of any released format."""
    if not Path(path).is_file():
        raise InputError(f"{path}: is no file. Name a stored fit, such as one in results/fits.")
    return netcdf.read_fit(Path(path))


def parameters(fit: Fit, *, interval: float = DEFAULT_INTERVAL) -> pd.DataFrame:
    """The main table of `quotacli fit`, for this one model."""
    return parameter_table(fit, interval).assign(
        simulated=fit.provenance["simulated"], draft=fit.is_draft
    )


def forecast(
    study: Study,
    fit: Fit,
    harvest: Sequence[float | dict[str, float]],
    *,
    in_older_females: bool = False,
    filling: float = 1.0,
    horizon: int = 2,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """The main table of `quotacli forecast`, from this one fit."""
    least = study.decision.lead + 1
    if not (0 < len(harvest) <= limits.CANDIDATES and least <= horizon <= limits.HORIZON):
        raise InputError(
            f"Give 1 to {limits.CANDIDATES} harvests, and a horizon of {least} to "
            f"{limits.HORIZON} years."
        )
    candidates = [amounts_of(each, "harvest") for each in harvest]
    own = [
        each
        for each in study.populations
        if all(fit.provenance["hashes"][k] == each.job().hashes[k] for k in ("data", "settings"))
    ]
    if not own:
        raise InputError("This fit is of other data or model settings than this study. Fit again.")
    quotas = forecasting.quotas_of(own[0], candidates, in_older_females, filling)
    assessment = Assessment.of(own[0], fit, study.decision)
    table = forecasting.forecast(assessment, quotas, horizon, interval, seed)
    result = forecast_result(study, assessment, table, quotas[0], interval, seed)
    return result.tables["forecast"].with_marks(result.marks)
