"""`quotacli evaluate`."""

from collections.abc import Sequence

from quotacli.advice.assumed_filling import curves_of
from quotacli.api.arguments import (
    Amounts,
    AnyPath,
    check_interval,
    check_range,
    find_scenario,
    several,
)
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, jobs_of, open_study
from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED, DEFAULT_TUNE_RISK
from quotacli.common.errors import InputError, noting
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.filling_curve import Filling
from quotacli.common.text import quoted
from quotacli.evaluation import comparison, settings
from quotacli.evaluation.hunters import constant_filling, norwegian_filling
from quotacli.evaluation.management import QUOTA_MODELS, chosen_rules
from quotacli.evaluation.units import managed_units
from quotacli.evaluation.world import World, build_worlds, require_feasible
from quotacli.report.evaluate.tables import evaluation_result
from quotacli.store.fits import require_convergence

NORWEGIAN, FITTED = "norwegian", "fitted"


def _filling_choice(text: str) -> float | str:
    if (word := text.strip().lower()) in (NORWEGIAN, FITTED):
        return word
    if not 0 < (share := settings.number_or_nan(text)) <= 1:
        raise InputError(
            f"--filling: {quoted(text)} is not a share above 0. Write 0.77 for 77%, {NORWEGIAN} "
            f"or {FITTED}."
        )
    return share


def _fillings(
    choice: float | str, worlds: list[World], fitted: list[Filling]
) -> tuple[list[Filling], str]:
    """One curve for each managed unit, and a sentence that says what they are."""

    if choice == FITTED:
        return fitted, "Quotas are filled as each unit's past ones were, with that uncertainty."
    if isinstance(choice, str):
        return [norwegian_filling(world.size) for world in worlds], (
            "Filling falls as quotas grow, as in Norway's lynx hunt (Nilsen et al. 2012), scaled "
            "to each unit's size."
        )
    return [constant_filling(choice)] * len(worlds), f"{100 * choice:g}% of each quota is shot."


def _range_problems(shares: dict[str, float | None], count_bias: float) -> list[str]:
    problems = [
        f"{option}: {share:g} is not from 0 to below 1. Write 0.1 for 10%."
        for option, share in shares.items()
        if share is not None and not 0 <= share < 1
    ]
    if not 0.25 <= count_bias <= 4:
        problems.append(
            f"--count-bias: {count_bias:g} is not a factor from 0.25 to 4. Write 1.2 for counts "
            "that are 20% too high."
        )
    return problems


def evaluate(
    scenario: AnyPath | None = None,
    *,
    rule: str | Sequence[str] | None = None,
    manage: str | Sequence[str] | None = None,
    max_change: float | None = None,
    minimum: float | str = "50%",
    tune: bool = False,
    tune_risk: float | None = None,
    stress: bool = False,
    lag: int = 1,
    poaching: float = 0.0,
    count_bias: float = 1.0,
    filling: float | str = NORWEGIAN,
    years: int = 25,
    paths: int = 2000,
    tradeoff: bool = True,
    swings: bool = True,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Try harvest rules for decades on the fitted population.

    The tables `tradeoff` and `swings` take longer than the trials, and can be switched off. The
    figures need the first.
    """
    check_interval(interval)
    check_range("--lag", lag, 0, limits.TRIAL_LAG)
    check_range("--years", years, 2, limits.TRIAL_YEARS)
    check_range("--paths", paths, limits.FEWEST_TRIAL_PATHS, limits.LARGEST_NUMBER)
    shares = {"--max-change": max_change, "--tune-risk": tune_risk, "--poaching": poaching}
    problems = _range_problems(shares, count_bias)
    if tune_risk is not None and not tune:
        problems.append("--tune-risk: would be ignored without --tune. Add that, or remove it.")
    with noting(problems):
        stated = settings.parse_rules(several(rule))
    with noting(problems):
        floor = settings.parse_minimum(str(minimum))
    with noting(problems):
        choice = _filling_choice(str(filling))
    with noting(problems):
        study = open_study(find_scenario(scenario), data_dir, assume_harvest, feedback)
        with noting(problems):
            require_feasible(study.population, paths, years)
        units = managed_units(study, several(manage))
    if problems:
        raise InputError(problems)
    fitted = curves_of(study, units) if choice == FITTED else []
    rules = chosen_rules(study, units, stated, max_change)
    if tune and not any(each.is_open for each in rules):
        raise InputError(
            "--tune: no rule has its first setting left to choose. Leave one out, as in "
            "--rule proportional."
        )

    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    needed = {"population", *(QUOTA_MODELS.get(each.kind) for each in rules)}
    fits = {job.model: fitter.current(job) for job in jobs_of(study) if job.model in needed}
    worlds = build_worlds(study.population, fits["population"], units, paths, years, seed)
    fillings, filling_note = _fillings(choice, worlds, fitted)
    plan = comparison.Plan(
        rules,
        settings.Conditions(lag, poaching, count_bias),
        floor,
        (DEFAULT_TUNE_RISK if tune_risk is None else tune_risk) if tune else None,
        stress,
        tradeoff,
        swings,
        interval,
    )
    tables = comparison.evaluate(worlds, fillings, fits, plan, feedback)
    content = evaluation_result(study, list(fits.values()), worlds, plan, tables, filling_note)
    result = Result(content)
    with failing_with(result):
        require_convergence(*fits.values())
    return result
