from typing import TYPE_CHECKING, Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study, results_folder
from quotacli.common.errors import InputError
from quotacli.common.text import quoted
from quotacli.evaluation import settings

if TYPE_CHECKING:
    from quotacli.common.filling_curve import Filling
    from quotacli.evaluation.world import World

TABLES = ("performance", "settings", "units", "years", "swings", "tradeoff")
NORWEGIAN, FITTED = "norwegian", "fitted"
DEFAULT_TUNE_RISK = 0.1

Rules = Annotated[
    list[str] | None,
    typer.Option(
        "--rule",
        metavar="RULE",
        help="none, constant:quota=N, proportional:rate=R, threshold:rate=R,threshold=COUNT, "
        "past:scale=S, past-proportional:scale=S or forecast:risk=P. Any setting may be left "
        "out, and max_change=SHARE added. May be repeated. Default: one of each kind.",
    ),
]
Manage = Annotated[
    list[str] | None,
    typer.Option(
        "--manage",
        metavar="NAME",
        help="A region, area or group that gets one quota. May be repeated. Default: those of "
        "the quota data, or else the areas.",
    ),
]
MaxChange = Annotated[
    float | None,
    typer.Option(
        "--max-change", metavar="SHARE", help="The most that any quota may change in a year."
    ),
]
MinimumOption = Annotated[
    str,
    typer.Option(
        "--minimum",
        metavar="LEVEL",
        help="Risk is that of ever falling below this: a count, or a percentage of the objective.",
    ),
]
Tune = Annotated[
    bool,
    typer.Option("--tune", help="Choose the settings left out for most harvest at --tune-risk."),
]
TuneRisk = Annotated[
    float | None,
    typer.Option(
        "--tune-risk",
        metavar="P",
        help=f"The risk that --tune may run. Default: {DEFAULT_TUNE_RISK}.",
    ),
]
Stress = Annotated[
    bool, typer.Option("--stress", help="Also try more poaching, biased counts and other lags.")
]
Lag = Annotated[
    int,
    typer.Option(
        "--lag",
        metavar="YEARS",
        min=0,
        max=settings.LONGEST_LAG,
        help="The age of the count that a quota is set from.",
    ),
]
Poaching = Annotated[
    float,
    typer.Option(
        "--poaching", metavar="SHARE", help="Killed each year, beyond the deaths in the fit."
    ),
]
CountBias = Annotated[
    float, typer.Option("--count-bias", metavar="FACTOR", help="1.2 makes counts 20% too high.")
]
FillingOption = Annotated[
    str,
    typer.Option(
        "--filling",
        metavar="SHARE",
        help=f"The share of a quota that is really shot; `{NORWEGIAN}`: a share that falls as "
        f"quotas grow; or `{FITTED}`: as past quotas were filled.",
    ),
]
Years = Annotated[
    int,
    typer.Option("--years", metavar="N", min=2, max=settings.MOST_YEARS, help="Hunts a trial."),
]
Paths = Annotated[
    int,
    typer.Option("--paths", metavar="N", min=settings.FEWEST_PATHS, help="Futures a trial."),
]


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
    choice: float | str, worlds: list["World"], fitted: list["Filling"]
) -> tuple[list["Filling"], str]:
    """One curve for each managed unit, and a sentence that says what they are."""
    from quotacli.evaluation.hunters import constant_filling, norwegian_filling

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
    scenario: o.ScenarioArgument = None,
    rule: Rules = None,
    manage: Manage = None,
    max_change: MaxChange = None,
    minimum: MinimumOption = "50%",
    tune: Tune = False,
    tune_risk: TuneRisk = None,
    stress: Stress = False,
    lag: Lag = 1,
    poaching: Poaching = 0.0,
    count_bias: CountBias = 1.0,
    filling: FillingOption = NORWEGIAN,
    years: Years = 25,
    paths: Paths = 2000,
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """Try harvest rules for decades on the fitted population: count, set a quota, hunt, repeat.

    Fits first if no current fit is stored. Tables: performance, settings, units, years, swings,
    tradeoff.
    """
    from quotacli.advice.assumed_filling import curves_of
    from quotacli.evaluation import comparison as evaluation
    from quotacli.evaluation.management import QUOTA_MODELS, chosen_rules
    from quotacli.evaluation.units import managed_units
    from quotacli.evaluation.world import build_worlds, require_feasible
    from quotacli.policy.quota_models import quota_jobs
    from quotacli.report.evaluate.tables import evaluation_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables(*TABLES)
        shares = {"--max-change": max_change, "--tune-risk": tune_risk, "--poaching": poaching}
        problems = _range_problems(shares, count_bias)
        if tune_risk is not None and not tune:
            problems.append("--tune-risk: would be ignored without --tune. Add that, or remove it.")
        with settings.noting(problems):
            stated = settings.parse_rules(rule or [])
        with settings.noting(problems):
            floor = settings.parse_minimum(minimum)
        with settings.noting(problems):
            choice = _filling_choice(filling)
        with settings.noting(problems):
            path = find_scenario(scenario)
            study = open_study(path, data_dir, assume_harvest, console)
            with settings.noting(problems):
                require_feasible(study.population, paths, years)
            units = managed_units(study, manage or [])
        if problems:
            raise InputError(problems)
        fitted = curves_of(study, units) if choice == FITTED else []
        rules = chosen_rules(study, units, stated, max_change)
        if tune and not any(each.is_open for each in rules):
            raise InputError(
                "--tune: no rule has its first setting left to choose. Leave one out, as in "
                "--rule proportional."
            )

        store = FitStore(results_folder(path, out), console)
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        jobs = [study.population.job()]
        if study.quotas:
            needed = {QUOTA_MODELS.get(each.kind) for each in rules}
            every = quota_jobs(study.quotas.frame, study.population.simulated)
            jobs += [job for job in every if job.model in needed]
        fits = {job.model: store.current(job, options) for job in jobs}

        worlds = build_worlds(study.population, fits["population"], units, paths, years, seed)
        fillings, filling_note = _fillings(choice, worlds, fitted)
        prints_all = format == o.Format.json and table is None
        plan = evaluation.Plan(
            rules,
            settings.Conditions(lag, poaching, count_bias),
            floor,
            (DEFAULT_TUNE_RISK if tune_risk is None else tune_risk) if tune else None,
            stress,
            tradeoff=prints_all or table == "tradeoff" or plot is not None,
            swings=prints_all or table == "swings",
            interval=interval,
        )
        tables = evaluation.evaluate(worlds, fillings, fits, plan, console)
        result = evaluation_result(study, list(fits.values()), worlds, plan, tables, filling_note)
        console.show(result, plot)
        require_convergence(*fits.values())
