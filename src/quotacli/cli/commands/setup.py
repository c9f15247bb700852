from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console


def setup(
    folder: Annotated[
        Path | None,
        typer.Option(
            "--dir", metavar="DIR", help="Install here, not in ~/.cmdstan; then set $CMDSTAN."
        ),
    ] = None,
    quiet: o.Quiet = False,
) -> None:
    """Download and build CmdStan. Optional: the embedded engine needs nothing."""
    from quotacli.common.machine import usable_cores
    from quotacli.engines.cmdstan_home import install, supported_installation

    console = Console(quiet)
    if folder is None and (present := supported_installation()):
        console.say(f"CmdStan {present.version} is already installed in {present.path}.")
        return
    installed = install(folder, usable_cores())
    found = supported_installation() == installed
    console.say(
        f"CmdStan {installed.version} is installed in {installed.path}."
        + ("" if found else " Set $CMDSTAN to that folder to use it.")
    )
