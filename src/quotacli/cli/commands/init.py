from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import LOCAL_SCENARIO
from quotacli.common.machine import bundled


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
    from quotacli.store.new_files import write_new_files

    files = {
        LOCAL_SCENARIO.name: (bundled("configs") / "examples" / f"{example}.yaml").read_bytes(),
        "counts.csv": (bundled("data") / "examples" / f"{example}.csv").read_bytes(),
    }
    write_new_files(folder, files, force)
    Console(quiet).say(
        f"Wrote {folder / LOCAL_SCENARIO} and {folder / 'counts.csv'}. The counts are simulated: "
        "put your own in their place, edit the scenario, and run `quotacli check`."
    )
