from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def simulate(
    scenario: o.ScenarioArgument = None,
    to: Annotated[
        Path | None,
        typer.Option("--to", metavar="DIR", help="Where to write: OUT/simulated/seed-N."),
    ] = None,
    force: o.Force = False,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
) -> None:
    """Make data from known parameters, with a scenario that reads them.

    The parameters are those of the scenario's `simulation` section or, without one, the means of
    its fit. Tables: counts, truth, quotas.
    """
    with Console(quiet, format, table) as console:
        console.expect_tables("counts", "truth", "quotas")
        result = api.simulate(
            scenario,
            to=to,
            force=force,
            assume_harvest=assume_harvest,
            data_dir=data_dir,
            out=out,
            seed=seed,
            engine=engine,
            settings=settings,
            feedback=console,
        )
        console.show(result)
        console.say(f"The data and their scenario are in {result.folder}.")
