"""Options that mean the same on every command that has them."""

import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL as DEFAULT_INTERVAL
from quotacli.common.defaults import DEFAULT_SEED as DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.text import quoted


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    markdown = "markdown"
    latex = "latex"


class Engine(StrEnum):
    auto = "auto"
    cmdstan = "cmdstan"
    embedded = "embedded"


def _interval(value: float) -> float:
    if not 0 < value < 1:
        raise InputError(f"--interval: {value:g} is not between 0 and 1. Write one like 0.95.")
    return value


def _plot(path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"--plot: {path} has no known ending. End it in .png, .svg or .pdf.")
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
DataDir = Annotated[
    Path | None,
    typer.Option("--data-dir", metavar="DIR", help="Look for the scenario's data files here."),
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
    Engine,
    typer.Option(
        "--engine",
        case_sensitive=False,
        metavar="NAME",
        help="cmdstan, embedded, or auto: CmdStan where it is installed.",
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


def amount(text: str, option: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value <= limits.LARGEST_NUMBER:
        raise InputError(
            f"{option}: {quoted(text)} is not a number from 0 to {limits.LARGEST_NUMBER:g}. "
            "Write numbers like 0,5,10, or regions like Z=20,Y=5."
        )
    return value


def amounts_by_region(text: str, option: str) -> float | dict[str, float]:
    """`10`, or `Z=20,Y=5`. A name may itself hold a comma or an equals sign."""
    if "=" not in text:
        return amount(text, option)
    amounts: dict[str, float] = {}
    pending = ""
    for part in text.split(","):
        name, equals, value = (pending + part).rpartition("=")
        if not equals:
            pending += part + ","
        elif name.strip() in amounts:
            raise InputError(f"{option}: region {quoted(name)} is named twice. Remove one.")
        else:
            amounts[name.strip()], pending = amount(value, option), ""
    if pending.strip(", "):
        raise InputError(f"{option}: {quoted(pending[:-1])} has no region. Write it like Z=20,Y=5.")
    return amounts
