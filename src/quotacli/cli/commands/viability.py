from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario
from quotacli.common.machine import bundled

FALLBACK = "viability-lynx"

ViabilityArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="SCENARIO",
        help="A file with `model: viability`, or viability-lynx or viability-wolverine. Without "
        f"it: $QUOTACLI_SCENARIO, then ./quotacli.yaml, then {FALLBACK}.",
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
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    quiet: o.Quiet = False,
) -> None:
    """Long-run growth, and the chance of staying above a threshold, under each scenario.

    Tables: viability, years, life-stage, elasticities, start.
    """
    from quotacli.report.viability.tables import TABLES, check_drawable, viability_result
    from quotacli.scenario.viability import load_viability
    from quotacli.viability.life_stage import sensitivity
    from quotacli.viability.projection import project

    with Console(quiet, format, table) as console:
        console.expect_tables(*TABLES)
        path = find_scenario(scenario, FALLBACK)
        if scenario is None and path == bundled("configs") / f"{FALLBACK}.yaml":
            console.say(f"No scenario was named, so this is the bundled {FALLBACK}.")
        chosen = load_viability(path).only(only or [])
        if plot:
            check_drawable(chosen)
        projection = project(chosen, trajectories, interval, seed, console)
        result = viability_result(chosen, projection, sensitivity(chosen, projection), interval)
        console.show(result, plot)
