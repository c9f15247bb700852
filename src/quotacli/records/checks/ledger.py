"""The reconciliation of a file: its rows and animals as read, used and left out."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from quotacli.common.text import listed
from quotacli.records.file.table import COMMENT, FOOTNOTE, HEADER_AGAIN, UNITS, DataTable
from quotacli.records.layout.totals import TOTALS
from quotacli.records.values.numbers import is_blank, parse_year

# Of the lines that each stand for a value that `where` left out.
VALUE_COLUMNS = ["column", "value", "first_year", "last_year"]
COLUMNS = ["data", "file", "status", "reason", "rows", "animals", "counted", *VALUE_COLUMNS]
# A figure is of animals shot or allowed, or of a count.
ANIMALS, COUNTED = "animals", "counted"
_NO_ANIMAL = (COMMENT, HEADER_AGAIN, FOOTNOTE, UNITS, TOTALS)
_KIND_OF_ROLE = {"harvest": ANIMALS, "next_quota": ANIMALS, "count": COUNTED, "herd_size": COUNTED}
# Why something is left out, and under `where`, for which column and value.
_Cause = tuple[str, tuple[int, str] | None]


def kind_of(role: str) -> str | None:
    return _KIND_OF_ROLE.get(role)


def reconcile(table: DataTable, used: Mapping[str, float]) -> pd.DataFrame:
    """`used` comes from the reader's result and the rest from the cells, so each checks the other.

    In a file without a column of figures, a row is an animal.
    """
    numbers = [column for column, role in table.roles.items() if kind_of(role)]
    read, coded = _tally(), 0
    left_out: dict[_Cause, dict[str, float]] = defaultdict(_tally)
    for why, animals in table.shared_away.items():
        left_out[why, None][ANIMALS] = animals
    for row in table.all_rows:
        columns = {n: kind for n in numbers if (kind := kind_of(table.role(row, n)))}
        figures = {
            column: table.figure(row, column) or 0
            for column in columns
            if not table.is_missing(row, column)
        }
        reasons = {column: table.cells_left_out.get((row.number, column)) for column in figures}
        whole, unwanted = table.rows_left_out.get(row.number), table.unwanted.get(row.number)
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
                left_out[whole, unwanted][name] += amount
        for column, figure in figures.items():
            read[columns[column]] += figure
            if reason := table.rows_left_out.get(row.number, reasons[column]):
                left_out[reason, unwanted][columns[column]] += figure
    rows_used = read["rows"] - sum(each["rows"] for each in left_out.values())

    def line(status: str, tally: Mapping[str, float]) -> dict[str, object]:
        return {"status": status} | {name: tally[name] for name in ("rows", *used)}

    records, values = (
        [line("read", read), line("used", {"rows": rows_used, **used})],
        _values(table),
    )
    records += [
        line("left out", tally) | {"reason": reason} | (values[unwanted] if unwanted else {})
        for (reason, unwanted), tally in left_out.items()
    ]
    records += [{"status": "note", "reason": note} for note in dict.fromkeys(table.notes)]
    if coded:
        reason = "`missing_codes` read as blanks"
        records.append({"status": "note", "reason": reason, "rows": coded})
    if unread := sorted({*table.unread, *table.ignored}):
        reason = f"columns not read: {listed(map(table.title, unread), 40)}"
        records.append({"status": "note", "reason": reason})
    frame = (
        pd.DataFrame(records, dtype=object)
        .assign(data=table.key, file=table.name)
        .reindex(columns=COLUMNS)
    )
    types = {"reason": object, "rows": "Int64", ANIMALS: float, COUNTED: float}
    return frame.astype(types | dict.fromkeys(VALUE_COLUMNS, object))


def _values(table: DataTable) -> dict[tuple[int, str], dict[str, object]]:
    """The `VALUE_COLUMNS` of each value that `where` left out."""
    times = [column for column, role in table.roles.items() if role in ("year", "date")]
    years: dict[tuple[int, str], set[int]] = {each: set() for each in table.unwanted.values()}
    for row in table.all_rows:
        if times and (unwanted := table.unwanted.get(row.number)):
            with suppress(ValueError):
                years[unwanted].add(parse_year(row[times[0]], table.file.winter_year))
    return {
        (column, value): {
            "column": table.headers[column],
            "value": value,
            "first_year": min(own, default=None),
            "last_year": max(own, default=None),
        }
        for (column, value), own in years.items()
    }


def reconcile_column(table: DataTable, role: str, used: float) -> pd.DataFrame:
    """The account of a further column of animals, such as other deaths, under its own name."""
    roles = {column: "harvest" for column, own in table.roles.items() if own == role}
    account = reconcile(replace(table, roles=roles, row_roles={}, key=role), {ANIMALS: used})
    return account[account["status"] != "note"]


def _tally() -> dict[str, float]:
    return defaultdict(float)
