"""The values that `where` left out. Nothing guesses which were meant: all are named."""

from typing import Any

import pandas as pd

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import quoted
from quotacli.records.checks.ledger import ANIMALS, COUNTED
from quotacli.records.kinds.population.deaths import DEATH_COLUMNS
from quotacli.records.layout.rows import value_key

_COLUMNS = ["data", "file", "column", "value", "rows", ANIMALS, COUNTED, "first_year", "last_year"]


def values_left_out(account: pd.DataFrame) -> pd.DataFrame:
    """From a reconciliation, one line a file, column and value. The largest come first."""
    lines = account[account["value"].notna()]
    # A further column of a file, such as its other deaths, repeats that file's values.
    lines = lines[~lines["data"].isin(DEATH_COLUMNS)]
    return lines.sort_values([ANIMALS, "rows"], ascending=False, ignore_index=True)[_COLUMNS]


def new_values(now: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
    """Those of the values left out `now` that were not left out `before`."""

    def keys(values: pd.DataFrame) -> list[tuple[str, ...]]:
        return [(at.data, value_key(at.column), value_key(at.value)) for at in values.itertuples()]

    known = set(keys(before))
    return now.loc[[key not in known for key in keys(now)]]


def left_out_remarks(values: pd.DataFrame) -> list[Remark]:
    """One for each file and column."""
    return [
        Remark(
            "In {file}, `where` leaves out these values of {column}: {values}.",
            file=file,
            column=quoted(column),
            values=remark_list(map(_with_size, lines.itertuples())),
        )
        for (_, file, column), lines in values.groupby(["data", "file", "column"], sort=False)
    ]


def _with_size(line: Any) -> Remark:
    value = quoted(line.value)
    if line.animals > 0:
        return Remark("{value} (animals: {size:.10g})", value=value, size=float(line.animals))
    return Remark("{value} (rows: {size})", value=value, size=int(line.rows))
