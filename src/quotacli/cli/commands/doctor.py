from quotacli.cli import options as o
from quotacli.cli.console import Console


def doctor(format: o.FormatOption = o.Format.table, quiet: o.Quiet = False) -> None:
    """Say what is installed and what is wrong. Exits 1 if something is broken.

    Each engine samples a tiny program, which CmdStan must first compile.
    """
    from quotacli.api.workflows.doctor import doctor as examine

    with Console(quiet, format) as console:
        console.show(examine(console))
