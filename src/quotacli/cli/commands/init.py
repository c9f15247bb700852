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


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")] = Path(),
    second: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="A second file for --from.", show_default=False),
    ] = None,
    example: Annotated[
        Example,
        typer.Option(
            "--example", metavar="NAME", case_sensitive=False, help=", ".join(Example) + "."
        ),
    ] = Example.lynx,
    files: Annotated[
        list[Path] | None,
        typer.Option(
            "--from",
            metavar="FILE",
            help="Your own file of counts, then any file of harvests, in place of an example.",
        ),
    ] = None,
    force: o.Force = False,
    quiet: o.Quiet = False,
) -> None:
    """Start a scenario of your own: a commented quotacli.yaml, and a counts.csv to replace.

    With --from, a scenario for your own files, with the choices that only you can make left open.
    """
    from quotacli.api.workflows.init import init as write_example
    from quotacli.api.workflows.init import init_from

    if second and not files:
        raise InputError(f"{second}: is one folder too many. Name a data file after --from.")
    if files:
        # In `init --from A B`, B stands where the folder would.
        if folder.is_file() and not second:
            folder, second = Path(), folder
        for line in init_from(folder, [*files, *filter(None, [second])], force):
            Console(quiet).say(line)
        return
    scenario, counts = write_example(folder, example, force)
    Console(quiet).say(
        f"Wrote {scenario} and {counts}. The counts are simulated: "
        "put your own in their place, edit the scenario, and run `quotacli check`."
    )
