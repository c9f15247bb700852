"""The tables of `check` that say what became of each file's rows."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from quotacli.common.text import quoted
from quotacli.records.checks.ledger import VALUE_COLUMNS
from quotacli.report.output.cells import exactly
from quotacli.report.output.result import Table, View

_HEADINGS = {"rows": "Rows", "animals": "Animals", "counted": "Counted"}


def reconciliation_table(accounts: Iterable[pd.DataFrame]) -> Table:
    frame = pd.concat(accounts, ignore_index=True)
    frame = frame.astype({"first_year": "Int64", "last_year": "Int64"})
    views = []
    for (key, file), lines in frame.groupby(["data", "file"], sort=False):
        lines = lines[lines["status"] != "note"]
        what = pd.Series(map(_label, lines.itertuples()), lines.index)
        figures = lines[list(_HEADINGS)].dropna(axis=1, how="all").astype(object).map(exactly)
        cells = pd.concat([what.rename(""), figures.rename(columns=_HEADINGS)], axis=1)
        views.append(View(f"Reconciliation of {file} ({key})", cells))
    return Table("Reconciliation", frame, views, after_marks=VALUE_COLUMNS)


def _label(line: Any) -> str:
    if pd.isna(line.value):
        return str(line.status.capitalize() + ("" if pd.isna(line.reason) else f": {line.reason}"))
    years = dict.fromkeys(str(at) for at in (line.first_year, line.last_year) if pd.notna(at))
    value = quoted(line.value) if line.value else "blank"
    when = f" ({'-'.join(years)})" if years else ""
    return f"Left out by `where`: {quoted(line.column)} is {value}{when}"


def reconciliation_notes(table: Table) -> list[str]:
    """Too long for a cell."""
    return [
        f"{line.file}: {line.reason}"
        + ("." if pd.isna(line.rows) else f", in {line.rows} row{'s' if line.rows != 1 else ''}.")
        for line in table.frame[table.frame["status"] == "note"].itertuples()
    ]
