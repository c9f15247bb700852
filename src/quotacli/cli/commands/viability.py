from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console

ViabilityArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="SCENARIO",
        help="A file with `model: viability`, or viability-lynx or viability-wolverine. Without "
        "it: $QUOTACLI_SCENARIO, then ./quotacli.yaml, then viability-lynx.",
        show_default=False,
    ),
]
Only = Annotated[
    list[str] | None,
    typer.Option(
        "--only",
        metavar="NAME",
        help="Run only this one of the file's scenarios; * stands for any text. May be repeated.",
    ),
]
Trajectories = Annotated[
    int | None,
    typer.Option(
        "--trajectories",
        metavar="N",
        min=100,
        max=1_000_000,
        help="How many futures to simulate. Default: the file's.",
    ),
]


def viability(
    scenario: ViabilityArgument = None,
    only: Only = None,
    trajectories: Trajectories = None,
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
    """Long-run growth, and the chance of staying above a threshold, under each scenario.

    A population that starts from a population scenario's fit is fitted first if it must be.
    Tables: viability, years, life-stage, elasticities, start, observed.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables(
            "viability", "years", "life-stage", "elasticities", "start", "observed"
        )
        console.show(
            api.viability(
                scenario,
                only=only,
                trajectories=trajectories,
                figures=plot is not None,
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
