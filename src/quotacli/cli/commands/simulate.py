from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study, results_folder


def simulate(
    scenario: o.ScenarioArgument = None,
    to: Annotated[
        Path | None,
        typer.Option("--to", metavar="DIR", help="Where to write: OUT/simulated/seed-N."),
    ] = None,
    force: o.Force = False,
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """Make data from known parameters, with a scenario that reads them.

    The parameters are those of the scenario's `simulation` section or, without one, the means of
    its fit. Tables: counts, truth, quotas.
    """
    from quotacli.population import simulate as simulation
    from quotacli.report.simulate.tables import simulation_files, simulation_result
    from quotacli.scenario.population import load_scenario
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions
    from quotacli.store.new_files import write_new_files

    with Console(quiet, format, table) as console:
        console.expect_tables("counts", "truth", "quotas")
        path = find_scenario(scenario)
        loaded, results, draft = load_scenario(path), results_folder(path, out), False
        if loaded.file.simulation:
            design = simulation.design_from_scenario(loaded)
        else:
            population = open_study(
                path, data_dir, assume_harvest, console, with_quotas=False
            ).population
            options = FitOptions(seed, engine, sampler=loaded.file.sampler)
            fit = FitStore(results, console).current(population.job(), options)
            require_convergence(fit)
            design, draft = simulation.design_from_fit(population, fit), fit.is_draft
        simulated = simulation.simulate(loaded, design, seed)
        folder = to or results / "simulated" / f"seed-{seed}"
        write_new_files(folder, simulation_files(loaded, simulated, draft), force)
        console.show(simulation_result(loaded, simulated, seed, draft))
        console.say(f"The data and their scenario are in {folder}.")
