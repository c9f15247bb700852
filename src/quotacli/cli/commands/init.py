from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console


class Example(StrEnum):
    lynx = "lynx"
    wolverine = "wolverine"
    wolf = "wolf"


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")] = Path(),
    example: Annotated[
        Example,
        typer.Option(
            "--example", metavar="NAME", case_sensitive=False, help="lynx, wolverine or wolf."
        ),
    ] = Example.lynx,
    force: o.Force = False,
    quiet: o.Quiet = False,
) -> None:
    """Start a scenario of your own: a commented quotacli.yaml, and a counts.csv to replace."""
    from quotacli.api.workflows.init import init as write_example

    scenario, counts = write_example(folder, example, force)
    Console(quiet).say(
        f"Wrote {scenario} and {counts}. The counts are simulated: "
        "put your own in their place, edit the scenario, and run `quotacli check`."
    )
