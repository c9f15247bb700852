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
    """Download and build CmdStan. Optional wherever the embedded engine runs."""
    from quotacli.api.workflows.setup import setup as install

    install(folder, Console(quiet))
