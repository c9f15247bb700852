from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def fit(
    scenario: o.ScenarioArgument = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: Annotated[bool, typer.Option("--quick", help="A short run, marked as a draft.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Sample even if this fit is stored.")
    ] = False,
    assume_harvest: o.AssumeHarvest = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """Fit the population model, and the quota models if there are quota data. Store the draws.

    Tables: parameters, survival, comparisons, fitted, convergence, abundance.
    """
    with Console(quiet, format, table, verbose=verbose) as console:
        console.expect_tables(
            "parameters", "survival", "comparisons", "fitted", "convergence", "abundance"
        )
        result = api.run_fit(
            scenario,
            force=force,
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
        console.show(result)
        console.say(f"The draws are in {result.folder}.")
