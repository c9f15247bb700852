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
) -> None:
    """The probability of ending below, within or above each objective, by candidate harvest.

    Fits first if no current fit is stored. Tables: forecast, reindeer, categories. Figures:
    population, risk, quotas.
    """
    with Console(quiet, format, table, plot) as console:
        console.expect_tables("forecast", "reindeer", "categories")
        console.show(
            api.run_forecast(
                scenario,
                harvest=harvest,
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
