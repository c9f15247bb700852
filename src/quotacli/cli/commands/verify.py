from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import open_study
from quotacli.common.errors import QuotacliError
from quotacli.common.text import listed


def verify(
    folder: Annotated[Path, typer.Argument(metavar="BUNDLE", help="A folder that `advise` wrote.")],
    rerun: Annotated[
        bool,
        typer.Option("--rerun", help="Also fit and advise again, from the bundle's own copies."),
    ] = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    engine: Annotated[
        o.Engine,
        typer.Option(
            "--engine", metavar="NAME", help="For --rerun. auto: the bundle's, if it is installed."
        ),
    ] = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """Check that a bundle is as it was written. Exits 1 if it is not, or does not reproduce.

    Tables: files, rerun.
    """
    from quotacli.advice.rerun import rerun as run_again
    from quotacli.report.verify.tables import verification_result
    from quotacli.store.bundles import DATA_FOLDER, SCENARIO, Bundle

    with Console(quiet, format, table) as console:
        console.expect_tables("files", *["rerun"] * rerun)
        bundle, again = Bundle.open(folder).require_whole(), None
        if rerun:
            assumed = bundle.manifest["request"]["assume_harvest"]
            study = open_study(folder / SCENARIO, folder / DATA_FOLDER, assumed, console)
            again = run_again(bundle, study, engine, console)
        console.show(verification_result(bundle, again))
        if again is not None and len(differing := again[again["outcome"] == "differs"]):
            raise QuotacliError(
                f"{folder}: the advice for {listed(differing['name'])} does not reproduce."
            )
