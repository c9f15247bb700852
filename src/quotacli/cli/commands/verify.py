from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def verify(
    folder: Annotated[Path, typer.Argument(metavar="BUNDLE", help="A folder that `advise` wrote.")],
    rerun: Annotated[
        bool,
        typer.Option("--rerun", help="Also fit and advise again, from the bundle's own copies."),
    ] = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    engine: Annotated[
        o.EngineChoice,
        typer.Option(
            "--engine",
            metavar="NAME",
            callback=o.engine_if_typed,
            help="For --rerun. auto: the bundle's, if it is installed.",
        ),
    ] = o.EngineChoice.auto,
    quiet: o.Quiet = False,
) -> None:
    """Check that a bundle is as it was written. Exits 1 if it is not, or does not reproduce.

    Tables: files, rerun.
    """
    with Console(quiet, format, table) as console:
        console.expect_tables("files", *(["rerun"] if rerun else []))
        console.show(api.verify(folder, rerun=rerun, engine=engine, feedback=console))
