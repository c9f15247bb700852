from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.common.errors import InputError

Scenario = Annotated[
    Path | None,
    typer.Argument(
        metavar="SCENARIO",
        help="A scenario with `model: predation`. Without it: $QUOTACLI_SCENARIO, then "
        "./quotacli.yaml, then the simulated predation-demo.",
        show_default=False,
    ),
]
ErrorTest = Annotated[
    bool,
    typer.Option(
        "--error-test",
        help="Also fit both models with error in the predator counts. Takes minutes.",
    ),
]
Check = Annotated[
    bool, typer.Option("--check", help="Validate the scenario and data, and fit nothing.")
]
_FIT_TABLES = ("coefficients", "losses", "compensation", "share_lost", "checks", "error_test")


def predation(
    scenario: Scenario = None,
    error_test: ErrorTest = False,
    check: Check = False,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: Annotated[bool, typer.Option("--quick", help="A short run, marked as a draft.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Sample even if these fits are stored.")
    ] = False,
    plot: o.Plot = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """What predators cost livestock herders: effects on harvest and growth, and compensation.

    Tables: coefficients, losses, compensation, share_lost, checks, error_test, units, convergence.
    With --check: data, units.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables(*(["data"] if check else [*_FIT_TABLES, "convergence"]), "units")
        if check and (plot or error_test):
            raise InputError("--check fits nothing. Remove it, or --plot and --error-test.")
        console.show(
            api.predation(
                scenario,
                error_test=error_test or table == "error_test",
                check=check,
                force=force,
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
