from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.common.errors import QuotacliError


def doctor(format: o.FormatOption = o.Format.table) -> None:
    """Say what is installed and what is wrong. Exits 1 if something is broken."""
    import pandas as pd

    from quotacli.engines.health import examine
    from quotacli.report.output.result import Result, Table

    findings = pd.DataFrame(examine(), columns=["item", "status", "detail"])
    with Console(format=format) as console:
        console.show(Result("doctor", "quotacli doctor", {"findings": Table("Findings", findings)}))
    broken = findings[findings["status"] == "broken"]
    if len(broken):
        raise QuotacliError("\n".join(f"{row.item}: {row.detail}" for row in broken.itertuples()))
