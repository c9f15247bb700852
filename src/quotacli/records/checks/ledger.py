"""The reconciliation of a file: its rows and animals as read, used and left out."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from quotacli.common.text import listed
from quotacli.records.file.table import COMMENT, FOOTNOTE, HEADER_AGAIN, UNITS, DataTable
from quotacli.records.layout.totals import TOTALS
from quotacli.records.values.numbers import is_blank

COLUMNS = ["data", "file", "status", "reason", "rows", "animals", "counted"]
# A figure is of animals shot or allowed, or of a count.
ANIMALS, COUNTED = "animals", "counted"
_NO_ANIMAL = (COMMENT, HEADER_AGAIN, FOOTNOTE, UNITS, TOTALS)
_KIND_OF_ROLE = {"harvest": ANIMALS, "next_quota": ANIMALS, "count": COUNTED, "herd_size": COUNTED}


def kind_of(role: str) -> str | None:
    return _KIND_OF_ROLE.get(role)


def reconcile(table: DataTable, used: Mapping[str, float]) -> pd.DataFrame:
    """`used` comes from the reader's result and the rest from the cells, so each checks the other.

    In a file without a column of figures, a row is an animal.
    """
    numbers = [column for column, role in table.roles.items() if kind_of(role)]
    read, coded = _tally(), 0
    left_out: dict[str, dict[str, float]] = defaultdict(_tally)
    for why, animals in table.shared_away.items():
        left_out[why][ANIMALS] = animals
    for row in table.all_rows:
        columns = {n: kind for n in numbers if (kind := kind_of(table.role(row, n)))}
        figures = {
            column: table.figure(row, column) or 0
            for column in columns
            if not table.is_missing(row, column)
        }
        reasons = {column: table.cells_left_out.get((row.number, column)) for column in figures}
        whole = table.rows_left_out.get(row.number)
        if not whole:
            coded += any(not is_blank(row[column]) for column in columns.keys() - figures)
            if reasons and all(reasons.values()):
                whole = Counter(reasons.values()).most_common(1)[0][0]
        amounts = {"rows": 1}
        if not numbers and whole not in _NO_ANIMAL:
            amounts[ANIMALS] = 1
        for name, amount in amounts.items():
            read[name] += amount
            if whole:
                left_out[whole][name] += amount
        for column, figure in figures.items():
            read[columns[column]] += figure
            if reason := table.rows_left_out.get(row.number, reasons[column]):
                left_out[reason][columns[column]] += figure
    rows_used = read["rows"] - sum(each["rows"] for each in left_out.values())
    lines = [("read", None, read), ("used", None, {"rows": rows_used, **used})]
    records = [
        {"status": status, "reason": reason} | {name: tally[name] for name in ("rows", *used)}
        for status, reason, tally in [*lines, *(("left out", *each) for each in left_out.items())]
    ]
    records += [{"status": "note", "reason": note} for note in dict.fromkeys(table.notes)]
    if coded:
        reason = "`missing_codes` read as blanks"
        records.append({"status": "note", "reason": reason, "rows": coded})
    if unread := sorted({*table.unread, *table.ignored}):
        reason = f"columns not read: {listed(map(table.title, unread), 40)}"
        records.append({"status": "note", "reason": reason})
    frame = pd.DataFrame(records).assign(data=table.key, file=table.name).reindex(columns=COLUMNS)
    return frame.astype({"reason": object, "rows": "Int64", ANIMALS: float, COUNTED: float})


def reconcile_column(table: DataTable, role: str, used: float) -> pd.DataFrame:
    """The account of a further column of animals, such as other deaths, under its own name."""
    roles = {column: "harvest" for column, own in table.roles.items() if own == role}
    account = reconcile(replace(table, roles=roles, row_roles={}, key=role), {ANIMALS: used})
    return account[account["status"] != "note"]


def _tally() -> dict[str, float]:
    return defaultdict(float)
