"""`quotacli forecast`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from quotacli.advice.assumed_filling import filling_rule
from quotacli.advice.reindeer import reindeer_coefficient, reindeer_gain
from quotacli.api.arguments import (
    Amounts,
    AnyPath,
    amounts_of,
    check_interval,
    check_range,
    find_scenario,
    require_known,
)
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, open_study, quota_jobs_of
from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.population.categories import category_table
from quotacli.population.forecast import forecast, quotas_of, require_older_females
from quotacli.population.futures import Futures
from quotacli.report.forecast.categories import with_categories
from quotacli.report.forecast.reindeer import with_reindeer
from quotacli.report.forecast.tables import forecast_result
from quotacli.scenario.advice_keys import parse_filling
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence


def _candidates(harvest: Amounts | Sequence[Amounts] | None) -> list[float | dict[str, float]]:
    """A text without `=` may hold several, as `0,5,10` does."""
    if harvest is None:
        return []
    parts: list[Amounts] = []
    for each in [harvest] if isinstance(harvest, str | Mapping | int | float) else harvest:
        is_list = isinstance(each, str) and "=" not in each
        parts += str(each).rstrip(",").split(",") if is_list else [each]
    if len(parts) > limits.CANDIDATES:
        raise InputError(
            f"--harvest: {len(parts)} candidates are more than the limit of "
            f"{limits.CANDIDATES}. List fewer."
        )
    return [amounts_of(part, "--harvest") for part in parts]


def _filling(filling: float | str | None) -> float | Literal["fitted"]:
    try:
        return 1.0 if filling in (None, "") else parse_filling(filling)
    except ValueError as error:
        raise InputError(f"--filling: {error}") from None


def run_forecast(
    scenario: AnyPath | None = None,
    *,
    harvest: Amounts | Sequence[Amounts] | None = None,
    harvest_unit: str = "animals",
    filling: float | str | None = None,
    horizon: int | None = None,
    figures: bool = True,
    decision: str | None = None,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """The decision table for candidate harvests.

    Without `figures`, past quotas are read only if `filling` needs them.
    """
    check_interval(interval)
    require_known("--harvest-unit", harvest_unit, ("animals", "older-females"))
    stated, path, share = _candidates(harvest), find_scenario(scenario), _filling(filling)
    study = open_study(
        path,
        data_dir,
        assume_harvest,
        feedback,
        figures or share == "fitted",
        decision,
        settings=settings,
        data=data,
    )
    check_range("--horizon", horizon, study.decision.lead + 1, limits.HORIZON)
    candidates = stated or list(study.scenario.file.harvest)
    if not candidates:
        raise InputError(
            f"{path.name}: there are no candidate harvests. "
            "Add --harvest 0,5,10, or `harvest: [0, 5, 10]` in the scenario."
        )
    in_older_females = harvest_unit == "older-females"
    if in_older_females and share == "fitted":
        raise InputError(
            "--filling: past quotas were in animals, not older females. State a share."
        )
    for population in study.alternatives if in_older_females else ():
        require_older_females(population)
    quotas = quotas_of(
        study.population, candidates, in_older_females, filling_rule(study, share, seed)
    )
    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    assessment = fitter.assessment(study)
    frame = forecast(assessment, quotas, horizon, interval, seed)
    content, fits = (
        forecast_result(study, assessment, frame, quotas[0], interval, seed),
        assessment.fits,
    )
    if study.scenario.categories:
        futures = Futures(assessment, seed)
        by_candidate = [category_table(futures, each) for each in quotas]
        content = with_categories(content, study.scenario, by_candidate)
    if coefficient := reindeer_coefficient(study.scenario, fitter.store, fitter.options):
        gain = reindeer_gain(Futures(assessment, seed), quotas, coefficient, interval)
        content = with_reindeer(content, gain, coefficient.fits, interval)
        fits += coefficient.fits
    if figures:
        from quotacli.report.forecast.figures import forecast_figures

        futures, of_quotas = Futures(assessment, seed), [*map(fitter.current, quota_jobs_of(study))]
        content.figures.update(
            forecast_figures(study, futures, of_quotas, frame, quotas[0], interval)
        )
    result = Result(content)
    with failing_with(result):
        require_convergence(*fits)
    return result
