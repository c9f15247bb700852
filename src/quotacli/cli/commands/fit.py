from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, jobs_of, open_study, results_folder


def fit(
    scenario: o.ScenarioArgument = None,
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
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """Fit the population model, and the quota models if there are quota data. Store the draws.

    Tables: parameters, survival, comparisons, fitted, convergence.
    """
    from quotacli.report.fit.tables import fit_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables("parameters", "survival", "comparisons", "fitted", "convergence")
        path = find_scenario(scenario)
        study = open_study(path, data_dir, assume_harvest, console)
        store = FitStore(results_folder(path, out), console)
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        jobs = jobs_of(study)
        fits = [store.exactly(job, options, force) for job in jobs]
        console.show(fit_result(study, fits, interval))
        console.say(f"The draws are in {store.path(jobs[0]).parent}.")
        require_convergence(*fits)
