from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.common.errors import InputError


class Example(StrEnum):
    lynx = "lynx"
    wolverine = "wolverine"
    wolf = "wolf"
    wolf_decline = "wolf-decline"
    ungulate = "ungulate"
    bear = "bear"
    moose = "moose"
    viability = "viability"
    bag = "bag"
    predation = "predation"
    lynx_scandinavia_2017 = "lynx-scandinavia-2017"
    lynx_norway = "lynx-norway"


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")] = Path(),
    second: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="A second file for --from.", show_default=False),
    ] = None,
    example: Annotated[
        Example | None,
        typer.Option(
            "--example",
            metavar="NAME",
            case_sensitive=False,
            help=", ".join(Example) + ". The default is lynx.",
        ),
    ] = None,
    files: Annotated[
        list[Path] | None,
        typer.Option(
            "--from",
            metavar="FILE",
            help="Your own file of counts, then any file of harvests, in place of an example.",
        ),
    ] = None,
    schema: Annotated[
        bool,
        typer.Option("--schema", help="Write only the schema for editors, as after an upgrade."),
    ] = False,
    force: o.Force = False,
    quiet: o.Quiet = False,
) -> None:
    """Start a scenario of your own: a commented quotacli.yaml, and simulated data to replace.

    The last two examples are copies of the bundled scenarios on real data, which are not copied.
    With --from, a scenario for your own files, with the choices that only you can make left open.
    Beside it goes quotacli.schema.json, with which editors complete and check its keys.
    """
    from quotacli.api.workflows import init as workflow

    ways = {"--example": example, "--from": files, "--schema": schema}
    if len(given := [flag for flag, value in ways.items() if value]) > 1:
        raise InputError(f"{' and '.join(given)}: each writes something else. Keep one.")
    if second and not files:
        raise InputError(f"{second}: is one folder too many. Name a data file after --from.")
    if files:
        # In `init --from A B`, B stands where the folder would.
        if folder.is_file() and not second:
            folder, second = Path(), folder
        lines = workflow.init_from(folder, [*files, *filter(None, [second])], force)
    elif schema:
        lines = workflow.init_schema(folder, force)
    else:
        lines = workflow.init(folder, example or Example.lynx, force)
    for line in lines:
        Console(quiet).say(line)
