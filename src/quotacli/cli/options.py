"""Options that mean the same on every command that has them."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from quotacli.api.arguments import check_figure_path, check_interval
from quotacli.common.defaults import DEFAULT_INTERVAL as DEFAULT_INTERVAL
from quotacli.common.defaults import DEFAULT_SEED as DEFAULT_SEED


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    markdown = "markdown"
    latex = "latex"


class DecisionChoice(StrEnum):
    hunt_after_next = "hunt-after-next"
    next_hunt = "next-hunt"


class EngineChoice(StrEnum):
    auto = "auto"
    cmdstan = "cmdstan"
    embedded = "embedded"


def _interval(value: float) -> float:
    check_interval(value)
    return value


def engine_if_typed(context: typer.Context, engine: str) -> str | None:
    """The flag's default leaves the choice to $QUOTACLI_ENGINE and the scenario."""
    source = context.get_parameter_source("engine")
    return None if source and source.name == "DEFAULT" else engine


def _plot(path: Path | None) -> Path | None:
    if path:
        check_figure_path(path)
    return path


ScenarioArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="SCENARIO",
        help="A scenario file, or the name of a bundled one. Without it: $QUOTACLI_SCENARIO, "
        "then ./quotacli.yaml, then the simulated demonstration.",
        show_default=False,
    ),
]
BagArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="SCENARIO",
        help="A scenario with `model: bag`, or a data file of the animals shot. Without it: "
        "$QUOTACLI_SCENARIO, then ./quotacli.yaml, then a simulated example.",
        show_default=False,
    ),
]
DataDir = Annotated[
    Path | None,
    typer.Option("--data-dir", metavar="DIR", help="Look for the scenario's data files here."),
]
Set = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Change a key of the scenario for this run, as in advice.max_risk=0.3. The value is "
        "YAML, and null removes the key. May be repeated.",
    ),
]
Out = Annotated[
    Path | None,
    typer.Option(
        "--out", metavar="DIR", help="Where fits and advice are kept: results/ beside the scenario."
    ),
]
FormatOption = Annotated[
    Format,
    typer.Option(
        "--format",
        case_sensitive=False,
        metavar="NAME",
        help="table, csv (the main table), json (all tables, with provenance), markdown or latex.",
    ),
]
TableOption = Annotated[
    str | None, typer.Option("--table", metavar="NAME", help="Print only this table.")
]
Interval = Annotated[
    float,
    typer.Option(
        "--interval", metavar="P", callback=_interval, help="The probability in each interval."
    ),
]
Seed = Annotated[
    int,
    typer.Option(
        "--seed", metavar="N", min=0, help="The same seed and inputs give the same output."
    ),
]
EngineOption = Annotated[
    EngineChoice,
    typer.Option(
        "--engine",
        case_sensitive=False,
        metavar="NAME",
        callback=engine_if_typed,
        show_default=False,
        help="cmdstan, embedded, or auto: CmdStan where it works. Without it: $QUOTACLI_ENGINE, "
        "then the scenario's `engine`, then auto.",
    ),
]
DecisionOption = Annotated[
    DecisionChoice | None,
    typer.Option(
        "--decision",
        case_sensitive=False,
        metavar="HUNT",
        help="next-hunt: the first after the last count. hunt-after-next: the one after that. "
        "Default: the scenario's.",
    ),
]
Plot = Annotated[
    Path | None,
    typer.Option(
        "--plot",
        metavar="FILE",
        callback=_plot,
        help="Draw the main figure to FILE (.png, .svg or .pdf), and any others to FILE-NAME.",
    ),
]
Filling = Annotated[
    str | None,
    typer.Option(
        "--filling",
        metavar="SHARE",
        help="The share of a quota that is really shot, or `fitted`: as past quotas were filled.",
    ),
]
Quiet = Annotated[bool, typer.Option("--quiet", help="No progress and no warnings.")]
Verbose = Annotated[
    bool, typer.Option("--verbose", help="Print every table and note, not only the answer.")
]
Quick = Annotated[bool, typer.Option("--quick", help="If a fit is needed, make a short draft.")]
Force = Annotated[bool, typer.Option("--force", help="Replace files that are already there.")]
AssumeHarvest = Annotated[
    str | None,
    typer.Option(
        "--assume-harvest",
        metavar="ANIMALS",
        help="The last year's harvest where it is not in yet: 10 for each region, or Z=20,Y=5.",
    ),
]
