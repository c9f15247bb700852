from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_TUNE_RISK

TABLES = ("monitoring", "performance", "settings", "units", "years", "swings", "tradeoff")

Rules = Annotated[
    list[str] | None,
    typer.Option(
        "--rule",
        metavar="RULE",
        help="none, constant:quota=N, proportional:rate=R, threshold:rate=R,threshold=COUNT, "
        "past:scale=S, past-proportional:scale=S or forecast:risk=P. Any setting may be left "
        "out, and max_change=SHARE added. Or advice: the scenario's own, region by region; steady "
        "and largest are that under either rule. May be repeated. Default: one of each simple "
        "kind, or the advice where ways of counting are compared.",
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
CountEvery = Annotated[
    list[str] | None,
    typer.Option(
        "--count-every",
        metavar="YEARS",
        help="Try future counts at these intervals, like 1,2,4. Default: as in recent years.",
    ),
]
CountCv = Annotated[
    list[str] | None,
    typer.Option(
        "--count-cv",
        metavar="ERRORS",
        help="Try future counts with these errors in each region, like 0.05,0.15, at each "
        "interval. Default: as in recent years.",
    ),
]
Survey = Annotated[
    str | None,
    typer.Option(
        "--survey",
        metavar="NAME",
        help="The survey that --count-every and --count-cv change. Default: counts.",
    ),
]
DropSurvey = Annotated[
    list[str] | None,
    typer.Option(
        "--drop-survey", metavar="NAME", help="Try a future without this survey. May be repeated."
    ),
]
Lag = Annotated[
    int | None,
    typer.Option(
        "--lag",
        metavar="YEARS",
        min=0,
        max=limits.TRIAL_LAG,
        help="The age of the count that a quota is set from. Default: 1, or 0 for the next hunt.",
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
    str | None,
    typer.Option(
        "--filling",
        metavar="SHARE",
        help="The share of a quota that is really shot; `norwegian`: a share that falls as "
        "quotas grow; or `fitted`: as past quotas were filled. Default: the scenario's "
        "`advice.filling`, or the whole quota.",
    ),
]
Truth = Annotated[
    str | None,
    typer.Option(
        "--truth",
        metavar="MODEL",
        help="Take the futures from main, or from one of the alternatives. Default: the mixture.",
    ),
]
Follow = Annotated[
    str | None,
    typer.Option(
        "--follow", metavar="MODEL", help="The model that the advice uses. Default: the mixture."
    ),
]
Years = Annotated[
    int,
    typer.Option("--years", metavar="N", min=2, max=limits.TRIAL_YEARS, help="Hunts a trial."),
]
Paths = Annotated[
    int,
    typer.Option("--paths", metavar="N", min=limits.FEWEST_TRIAL_PATHS, help="Futures a trial."),
]


def evaluate(
    scenario: o.ScenarioArgument = None,
    rule: Rules = None,
    manage: Manage = None,
    max_change: MaxChange = None,
    minimum: MinimumOption = "50%",
    tune: Tune = False,
    tune_risk: TuneRisk = None,
    stress: Stress = False,
    count_every: CountEvery = None,
    count_cv: CountCv = None,
    survey: Survey = None,
    drop_survey: DropSurvey = None,
    lag: Lag = None,
    poaching: Poaching = 0.0,
    count_bias: CountBias = 1.0,
    filling: FillingOption = None,
    truth: Truth = None,
    follow: Follow = None,
    years: Years = 25,
    paths: Paths = 2000,
    decision: o.DecisionOption = None,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """Try harvest rules for decades on the fitted population: count, set a quota, hunt, repeat.

    Fits first if no current fit is stored. Tables: performance, settings, units, years, swings,
    tradeoff, and monitoring where ways of counting are compared.
    """
    prints_all = format == o.Format.json and table is None
    draws_tradeoff = plot is not None and not (count_every or count_cv or drop_survey)
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables(*TABLES)
        console.show(
            api.evaluate(
                scenario,
                rule=rule,
                manage=manage,
                max_change=max_change,
                minimum=minimum,
                tune=tune,
                tune_risk=tune_risk,
                stress=stress,
                count_every=count_every,
                count_cv=count_cv,
                survey=survey,
                drop_survey=drop_survey,
                lag=lag,
                poaching=poaching,
                count_bias=count_bias,
                filling=filling,
                truth=truth,
                follow=follow,
                years=years,
                paths=paths,
                tradeoff=prints_all or table == "tradeoff" or draws_tradeoff,
                swings=prints_all or table == "swings",
                decision=decision,
                assume_harvest=assume_harvest,
                data_dir=data_dir,
                out=out,
                quick=quick,
                interval=interval,
                seed=seed,
                engine=engine,
                settings=settings,
                feedback=console,
            )
        )
