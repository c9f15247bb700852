"""The tables of `check` that say what became of each file's rows."""

from collections.abc import Iterable

import pandas as pd

from quotacli.report.output.cells import exactly
from quotacli.report.output.result import Table, View

_HEADINGS = {"rows": "Rows", "animals": "Animals", "counted": "Counted"}


def reconciliation_table(accounts: Iterable[pd.DataFrame]) -> Table:
    frame = pd.concat(accounts, ignore_index=True)
    views = []
    for (key, file), lines in frame.groupby(["data", "file"], sort=False):
        lines = lines[lines["status"] != "note"]
        what = lines["status"].str.capitalize() + (": " + lines["reason"]).fillna("")
        figures = lines[list(_HEADINGS)].dropna(axis=1, how="all").astype(object).map(exactly)
        cells = pd.concat([what.rename(""), figures.rename(columns=_HEADINGS)], axis=1)
        views.append(View(f"Reconciliation of {file} ({key})", cells))
    return Table("Reconciliation", frame, views)


def reconciliation_notes(table: Table) -> list[str]:
    """Too long for a cell."""
    return [
        f"{line.file}: {line.reason}"
        + ("." if pd.isna(line.rows) else f", in {line.rows} row{'s' if line.rows != 1 else ''}.")
        for line in table.frame[table.frame["status"] == "note"].itertuples()
    ]
