"""`quotacli evaluate`."""

from collections.abc import Sequence

from quotacli.advice.assumed_filling import curves_of, districts_of
from quotacli.advice.constraints import Constraints
from quotacli.advice.hunters import Hunters, constant_filling, norwegian_filling
from quotacli.api.arguments import (
    Amounts,
    AnyPath,
    check_range,
    find_scenario,
    require_known,
    several,
)
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, open_study, quota_jobs_of
from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED, DEFAULT_TUNE_RISK
from quotacli.common.errors import InputError, noting
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.filling_curve import Filling
from quotacli.common.text import name_key, quoted
from quotacli.evaluation.comparison import Comparison
from quotacli.evaluation.designs import designs_of
from quotacli.evaluation.management import QUOTA_MODELS, chosen_rules
from quotacli.evaluation.monitoring import compare_designs
from quotacli.evaluation.settings import (
    ADVISED,
    Conditions,
    number_or_nan,
    parse_minimum,
    parse_rules,
)
from quotacli.evaluation.trials import Whole, advice_constraints
from quotacli.evaluation.units import managed_units, whole_of
from quotacli.evaluation.world import World, build_worlds, require_feasible
from quotacli.population.study import Study
from quotacli.report.evaluate.monitoring import with_monitoring
from quotacli.report.evaluate.tables import evaluation_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence

NORWEGIAN, FITTED = "norwegian", "fitted"
# Each is a number, or several as the command line writes them.
Numbers = Sequence[float | str]


def _filling_choice(text: str) -> float | str:
    if (word := text.strip().lower()) in (NORWEGIAN, FITTED):
        return word
    if not 0 < (share := number_or_nan(text)) <= 1:
        raise InputError(
            f"--filling: {quoted(text)} is not a share above 0. Write 0.77 for 77%, {NORWEGIAN} "
            f"or {FITTED}."
        )
    return share


def _fillings(study: Study, choice: float | str, worlds: list[World]) -> list[Filling]:
    """One curve for each of these worlds."""
    if choice == FITTED:
        return curves_of(study, [world.unit for world in worlds])
    if isinstance(choice, str):
        return [norwegian_filling(world.size) for world in worlds]
    return [constant_filling(choice)] * len(worlds)


def _filling_note(choice: float | str) -> str:
    if choice == FITTED:
        return "Quotas are filled as each unit's past ones were, with that uncertainty."
    if isinstance(choice, str):
        return (
            "Filling falls as quotas grow, as in Norway's lynx hunt (Nilsen et al. 2012), scaled "
            "to each unit's size."
        )
    return f"{100 * choice:g}% of each quota is shot."


def _whole(
    study: Study, constraints: Constraints, choice: float | str, world: World, units: list[World]
) -> Whole:
    """Regions outside the managed units keep the filling that the advice supposes."""
    supposed = districts_of(study, study.scenario.file.advice.filling)
    curves = map(Hunters, _fillings(study, choice, units))
    managed = [(unit.columns, hunters) for unit, hunters in zip(units, curves, strict=True)]
    return Whole(world, constraints, [*supposed, *managed], supposed)


def _model_named(study: Study, flag: str, name: str | None) -> int | None:
    names = [name_key(each.scenario.member) for each in study.populations]
    require_known(flag, None if name is None else name_key(name), names, "model")
    return None if name is None else names.index(name_key(name))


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
    count_every: Numbers | None = None,
    count_cv: Numbers | None = None,
    survey: str | None = None,
    drop_survey: str | Sequence[str] | None = None,
    lag: int | None = None,
    poaching: float = 0.0,
    count_bias: float = 1.0,
    filling: float | str | None = None,
    truth: str | None = None,
    follow: str | None = None,
    years: int = 25,
    paths: int = 2000,
    tradeoff: bool = True,
    swings: bool = True,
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
    """Try harvest rules for decades on the fitted population.

    The tables `tradeoff` and `swings` take longer than the trials, and can be switched off. The
    figures need the first. With designs of monitoring, both are of today's alone.
    """
    check_range("--lag", lag, 0, limits.TRIAL_LAG)
    check_range("--years", years, 2, limits.TRIAL_YEARS)
    check_range("--paths", paths, limits.FEWEST_TRIAL_PATHS, limits.LARGEST_NUMBER)
    shares = {"--max-change": max_change, "--tune-risk": tune_risk, "--poaching": poaching}
    problems = _range_problems(shares, count_bias)
    if tune_risk is not None and not tune:
        problems.append("--tune-risk: would be ignored without --tune. Add that, or remove it.")
    with noting(problems):
        stated = parse_rules(several(rule))
    with noting(problems):
        floor = parse_minimum(str(minimum))
    with noting(problems):
        choice = None if filling is None else _filling_choice(str(filling))
    with noting(problems):
        study = open_study(
            find_scenario(scenario),
            data_dir,
            assume_harvest,
            feedback,
            True,
            decision,
            settings=settings,
            data=data,
        )
        with noting(problems):
            require_feasible(study.population, paths, years)
        with noting(problems):
            designs = designs_of(
                study.population, count_every or (), count_cv or (), survey, several(drop_survey)
            )
        units = managed_units(study, several(manage))
    if problems:
        raise InputError(problems)
    choice = study.scenario.file.advice.filling if choice is None else choice
    if choice == FITTED:
        curves_of(study, units)  # refuses before the fit, if at all
    if designs[1:] and not stated:
        # Six rules under each design could not be read, and only these two use all that is known.
        advice = study.scenario.file.advice
        has_advice = (advice.max_risk or advice.max_decline_risk) and not study.ended_regions
        stated = parse_rules(
            ["advice" if has_advice and not tune and max_change is None else "forecast"]
        )
    is_advised = any(each.kind in ADVISED for each in stated)
    if is_advised and max_change is not None:
        raise InputError(
            "--max-change: the advice has its own cap. Set `advice.max_change` in the scenario, "
            "and add max_change=SHARE to any other rule."
        )
    constraints = advice_constraints(study) if is_advised else None
    true_at = _model_named(study, "--truth", truth)
    followed_at = _model_named(study, "--follow", follow)
    rules = chosen_rules(study, units, stated, max_change)
    if tune and not any(each.is_open for each in rules):
        raise InputError(
            "--tune: no rule has its first setting left to choose. Leave one out, as in "
            "--rule proportional."
        )

    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    assessment = fitter.assessment(study)
    needed = {QUOTA_MODELS.get(each.kind) for each in rules}
    quota_fits = {
        job.model: fitter.current(job) for job in quota_jobs_of(study) if job.model in needed
    }
    fits, members = [*assessment.fits, *quota_fits.values()], assessment.members
    real = assessment if true_at is None else assessment.alone(members[true_at])
    followed = assessment if followed_at is None else assessment.alone(members[followed_at])
    everything = [whole_of(study.scenario)] if is_advised else []
    worlds = build_worlds(followed, [*units, *everything], paths, years, seed, real)
    whole = _whole(study, constraints, choice, worlds.pop(), worlds) if constraints else None
    comparison = Comparison(
        rules,
        Conditions(study.decision.lead if lag is None else lag, poaching, count_bias),
        floor,
        (DEFAULT_TUNE_RISK if tune_risk is None else tune_risk) if tune else None,
        stress,
        tradeoff,
        swings,
        interval,
    )
    fillings = _fillings(study, choice, worlds)
    tables = compare_designs(designs, worlds, fillings, quota_fits, comparison, whole, feedback)
    content = evaluation_result(
        study, fits, worlds, comparison, tables, _filling_note(choice), real
    )
    if "monitoring" in tables:
        content = with_monitoring(content, worlds, comparison, tables["monitoring"], real)
    result = Result(content)
    with failing_with(result):
        require_convergence(*fits)
    return result
