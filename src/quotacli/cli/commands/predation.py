from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, results_folder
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
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """What predators cost livestock herders: effects on harvest and growth, and compensation.

    Tables: coefficients, losses, compensation, share_lost, checks, error_test, units, convergence.
    With --check: data, units.
    """
    from quotacli.predation.jobs import Fitted
    from quotacli.predation.study import load_predation_study
    from quotacli.report.predation.tables import panel_result, predation_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables(*(["data"] if check else [*_FIT_TABLES, "convergence"]), "units")
        if check and (plot or error_test):
            raise InputError("--check fits nothing. Remove it, or --plot and --error-test.")
        path = find_scenario(scenario, "predation-demo")
        study = load_predation_study(path, data_dir, console)
        if check:
            console.show(panel_result(study))
            return
        store = FitStore(results_folder(path, out), console)
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        runs = [(design, 0.0) for design in study.designs]
        if error_test or table == "error_test":
            runs += study.error_tests()
        fits = [
            Fitted(design, cv, store.exactly(study.job(design, cv), options, force))
            for design, cv in runs
        ]
        console.show(predation_result(study, fits, interval, seed), plot)
        require_convergence(*(each.fit for each in fits))
