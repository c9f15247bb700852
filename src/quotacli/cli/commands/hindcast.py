from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study, results_folder
from quotacli.common.errors import ConvergenceError
from quotacli.common.text import listed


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
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    plot: o.Plot = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """Forecast past years from earlier ones, and score that beside repeating the last count.

    Refits run in parallel and are stored, so an interrupted run resumes. Tables: forecasts,
    scores, fits.
    """
    from quotacli.diagnostics.hindcast import hindcast as run_hindcast
    from quotacli.diagnostics.refits import Refits
    from quotacli.report.hindcast.tables import hindcast_result
    from quotacli.store.fits import WHAT_TO_TRY
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables("forecasts", "scores", "fits")
        paths = [find_scenario(each) for each in scenarios] if scenarios else [find_scenario(None)]
        studies = [
            open_study(path, data_dir, assume_harvest, console, with_quotas=False) for path in paths
        ]
        refits = Refits(results_folder(paths[0], out), FitOptions(seed, engine, quick))
        done = run_hindcast(
            [study.population for study in studies], first, last, refits, interval, console
        )
        console.show(hindcast_result(studies, done, seed), plot)
        if failed := [
            f"{row.model} to {row.data_until}" for row in done.fits.itertuples() if row.failed
        ]:
            raise ConvergenceError(
                f"These refits did not converge: {listed(failed)}.\n{WHAT_TO_TRY}"
            )
