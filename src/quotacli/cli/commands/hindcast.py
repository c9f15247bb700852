from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def hindcast(
    first: Annotated[
        int, typer.Option("--from", metavar="YEAR", help="The first year to forecast.")
    ],
    scenarios: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="SCENARIO...", help="One scenario, or several to compare.", show_default=False
        ),
    ] = None,
    last: Annotated[
        int | None,
        typer.Option("--to", metavar="YEAR", help="The last one. Later data are not used."),
    ] = None,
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
    """Forecast past years from earlier ones, and score that beside repeating the last count.

    Refits run in parallel and are stored, so an interrupted run resumes. Tables: forecasts,
    scores, fits, replay, weights.
    """
    with Console(quiet, format, table, plot, verbose=verbose) as console:
        console.expect_tables("forecasts", "scores", "fits", "replay", "weights")
        console.show(
            api.hindcast(
                scenarios,
                first=first,
                last=last,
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
