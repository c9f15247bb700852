from enum import StrEnum
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.common import limits


class HarvestUnit(StrEnum):
    animals = "animals"
    older_females = "older-females"


Harvest = Annotated[
    list[str] | None,
    typer.Option(
        "--harvest",
        metavar="CANDIDATES",
        help="0,5,10,20 is four candidates, each taken in every region. Z=20,Y=5 is one, with 0 "
        "elsewhere unless *=N says otherwise. With `categories`, so is cows=10,bulls=60 or "
        "Z:cows=10. May be repeated. Default: the scenario's.",
    ),
]
Plan = Annotated[
    list[str] | None,
    typer.Option(
        "--plan",
        metavar="QUOTAS",
        help="250,220,190 is one candidate, with a harvest for each hunt in turn. With regions or "
        'categories, put ; between the hunts: "Z=20,Y=5;Z=15,Y=5". May be repeated. Default: the '
        "scenario's.",
    ),
]
ReachBy = Annotated[
    int | None,
    typer.Option(
        "--reach-by",
        metavar="YEAR",
        help="Find the even yearly quota that brings the median to the target by that year's "
        "count, within the risk limits of every year.",
    ),
]
Unit = Annotated[
    HarvestUnit,
    typer.Option(
        "--harvest-unit", metavar="NAME", help="What a candidate counts: animals or older-females."
    ),
]
Horizon = Annotated[
    int | None,
    typer.Option(
        "--horizon",
        metavar="YEARS",
        min=1,
        max=limits.HORIZON,
        help="Years beyond the data. The candidate is taken every year. Default: up to "
        "the count that judges the decided hunt.",
    ),
]


def forecast(
    scenario: o.ScenarioArgument = None,
    harvest: Harvest = None,
    plan: Plan = None,
    reach_by: ReachBy = None,
    harvest_unit: Unit = HarvestUnit.animals,
    filling: o.Filling = None,
    horizon: Horizon = None,
    decision: o.DecisionOption = None,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    plot: o.Plot = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """The probability of ending below, within or above each objective, by candidate harvest.

    Fits first if no current fit is stored. Tables: forecast, reach, yearly_advice, reindeer,
    categories. Figures: plans, population, risk, quotas.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables("forecast", "reach", "yearly_advice", "reindeer", "categories")
        console.show(
            api.run_forecast(
                scenario,
                harvest=harvest,
                plan=plan,
                reach_by=reach_by,
                harvest_unit=harvest_unit,
                filling=filling,
                horizon=horizon,
                figures=plot is not None,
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
