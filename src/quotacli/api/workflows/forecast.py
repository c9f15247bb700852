"""`quotacli forecast`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from quotacli.advice.assumed_filling import districts_of, filling_rule
from quotacli.advice.reach import MOST_HUNTS
from quotacli.advice.reindeer import reindeer_coefficient, reindeer_gain
from quotacli.advice.targets import aims_of
from quotacli.api.arguments import (
    Amounts,
    AnyPath,
    amounts_of,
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
from quotacli.common.text import quoted
from quotacli.population.categories import category_table
from quotacli.population.forecast import Candidate, forecast, quotas_of, require_older_females
from quotacli.population.futures import Futures
from quotacli.population.study import Study
from quotacli.report.forecast.brief import with_brief
from quotacli.report.forecast.categories import with_categories
from quotacli.report.forecast.plans import with_plans
from quotacli.report.forecast.reindeer import with_reindeer
from quotacli.report.forecast.tables import forecast_result
from quotacli.scenario.advice_keys import parse_filling
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence

# One plan as its harvests, or several: each as such a list, or as the command line writes it.
Plans = Sequence[Amounts | Sequence[Amounts]]


def _candidates(harvest: Amounts | Sequence[Amounts] | None) -> list[Candidate]:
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


def _plans(stated: Plans | None) -> list[list[Candidate]]:
    hunts = [each for each in stated or () if isinstance(each, Mapping | int | float)]
    if hunts and len(hunts) < len(stated or ()):
        raise InputError("--plan: mixes single harvests and whole plans. Give each plan as a list.")
    plans = [hunts] if hunts else [each for each in stated or () if isinstance(each, Sequence)]
    if len(plans) > limits.CANDIDATES:
        raise InputError(f"--plan: more than the limit of {limits.CANDIDATES} plans. List fewer.")
    return [
        _written_plan(plan) if isinstance(plan, str) else [amounts_of(at, "--plan") for at in plan]
        for plan in plans
    ]


def _written_plan(text: str) -> list[Candidate]:
    """`250,220,190`, or `Z=20,Y=5;Z=15,Y=5`."""
    mark = ";" if ";" in text or "=" in text else ","
    try:
        return [amounts_of(hunt, "--plan") for hunt in text.strip().removesuffix(mark).split(mark)]
    except InputError:
        raise InputError(
            f"--plan: {quoted(text)} is not a harvest of 0 or more for each hunt in turn. Write "
            '250,220,190, or by region or category with ; between the hunts: "Z=20,Y=5;Z=15,Y=5".'
        ) from None


def _check_years(
    study: Study,
    plans: Sequence[Sequence[Candidate]],
    reach_by: int | None,
    horizon: int | None,
    has_harvests: bool,
) -> None:
    lead, first = study.decision.lead, study.decision.judged_year
    check_range("--horizon", horizon, lead + 1, limits.HORIZON)
    if any(not 0 < len(plan) <= limits.HORIZON - lead for plan in plans):
        raise InputError(
            f"--plan: a plan has 1 to {limits.HORIZON - lead} hunts. Change its length."
        )
    if reach_by is not None and not first <= reach_by < first + MOST_HUNTS:
        raise InputError(
            f"--reach-by: {reach_by} is out of range. The hunt of {study.decision.hunt_year} first "
            f"shows in the count of {first}. Write a year from {first} to {first + MOST_HUNTS - 1}."
        )
    ends = {len(plan) + lead for plan in plans}
    ends |= {reach_by - study.decision.last_year} if reach_by else set()
    if horizon and not has_harvests and ends != {horizon}:
        raise InputError(
            "--horizon: would be ignored, as a plan ends at the count after its last hunt. Remove "
            "it, or add years to the plan."
        )


def _filling(filling: float | str | None) -> float | Literal["fitted"]:
    try:
        return 1.0 if filling in (None, "") else parse_filling(filling)
    except ValueError as error:
        raise InputError(f"--filling: {error}") from None


def run_forecast(
    scenario: AnyPath | None = None,
    *,
    harvest: Amounts | Sequence[Amounts] | None = None,
    plan: Plans | None = None,
    reach_by: int | None = None,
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
    """The decision table for candidate harvests, and for plans over several years.

    Without `figures`, past quotas are read only if a filling needs them.
    """
    require_known("--harvest-unit", harvest_unit, ("animals", "older-females"))
    candidates, plans, share = _candidates(harvest), _plans(plan), _filling(filling)
    path, is_stated = find_scenario(scenario), bool(candidates or plans or reach_by is not None)

    def opened(with_quotas: bool, feedback: Feedback) -> Study:
        arguments = path, data_dir, assume_harvest, feedback, with_quotas, decision
        return open_study(*arguments, settings=settings, data=data)

    study = opened(figures or share == "fitted", feedback)
    file = study.scenario.file
    if not is_stated:
        candidates, plans = list(file.harvest), list(map(list, file.plans))
    has_plans = bool(plans) or reach_by is not None
    if has_plans and file.advice.filling == "fitted":
        study = opened(True, SILENT)
    if not (candidates or has_plans):
        raise InputError(
            f"{path.name}: there are no candidate harvests. "
            "Add --harvest 0,5,10, or `harvest: [0, 5, 10]` in the scenario."
        )
    _check_years(study, plans, reach_by, horizon, bool(candidates))
    in_older_females = harvest_unit == "older-females"
    if in_older_females and share == "fitted":
        raise InputError(
            "--filling: past quotas were in animals, not older females. State a share."
        )
    for population in study.alternatives if in_older_females else ():
        require_older_females(population)
    filled = filling_rule(study, share, seed)
    nothing, *quotas = quotas_of(study.population, [0, *candidates], in_older_females, filled)
    planned = [quotas_of(study.population, at, in_older_females, filled, "--plan") for at in plans]
    if reach_by is not None and not aims_of(study.scenario):
        raise InputError(
            f"--reach-by: {path.name} has no target to reach. State an `objective`, or "
            "`advice.target`."
        )

    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    assessment = fitter.assessment(study)
    fits, planning = assessment.fits, None
    if has_plans:
        # Imported here: the trials need SciPy, which is slow to load.
        from quotacli.evaluation.planning import Asked, forecast_plans

        feedback.progress("Trying the plans, and yearly advice", 0, 1)
        asked = Asked(nothing, districts_of(study, share), planned, reach_by, quotas, horizon)
        planning = forecast_plans(study, assessment, asked, interval, seed)
        frame, quotas = planning.table, [*quotas, *(each[0] for each in planning.plans.values())]
    else:
        frame = forecast(assessment, quotas, horizon, interval, seed)
    content = forecast_result(study, assessment, frame, nothing, interval, seed)
    if planning:
        content = with_plans(content, study, planning, interval)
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
            forecast_figures(study, futures, of_quotas, content, quotas[0], interval)
        )
    result = Result(with_brief(content, study, nothing, assessment, interval))
    with failing_with(result):
        require_convergence(*fits)
    return result
