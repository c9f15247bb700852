from quotacli.cli import options as o
from quotacli.cli.console import Console


def doctor(format: o.FormatOption = o.Format.table) -> None:
    """Say what is installed and what is wrong. Exits 1 if something is broken."""
    from quotacli.api.workflows.doctor import doctor as examine

    with Console(format=format) as console:
        console.show(examine())
