"""The animals shot, by year, sex and age, from one row an animal or from a table of counts."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.records.checks.idle_keys import idle_key_warnings
from quotacli.records.checks.ledger import ANIMALS, reconcile
from quotacli.records.checks.left_out import left_out_remarks, values_left_out
from quotacli.records.checks.plausibility.doubts import Review
from quotacli.records.checks.plausibility.series import stray_codes
from quotacli.records.checks.stray_columns import remark_on_unread_numbers
from quotacli.records.file.table import Source, read_table
from quotacli.records.kinds.animals import Animals, read_animals
from quotacli.records.layout.bag_layout import expected_headers, find_layout, optional_headers
from quotacli.records.values.bag_words import ALL, UNKNOWN
from quotacli.records.values.numbers import cell_key
from quotacli.scenario.bag import BagFile
from quotacli.scenario.document import Document


@dataclass(frozen=True)
class Bag:
    """`frame` has `year, region, sex, age, age_is_minimum, harvest`. An unknown age is NaN.

    `sex` is `female`, `male` or `unknown`, or `all` throughout where no animal has one.
    """

    frame: pd.DataFrame
    source: Source
    simulated: bool
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    reconciliation: pd.DataFrame


def read_bag(path: Path, file: BagFile, document: Document | None = None) -> Bag:
    """`document` is the scenario that `file` is from."""
    table = read_table(path, file, expected_headers(file), optional_headers(file), "bag")
    entries, assumptions = read_animals(table, file, find_layout(table, file))
    table.raise_problems()
    remark_on_unread_numbers(table, table.unread)
    frame, review = _as_frame(entries, table.name), Review()
    cells = ((table.place(each.row), each.region, each.year, each.harvest) for each in entries)
    for odd, place in stray_codes("harvest", cells):
        review.add(odd, place, table)
    warnings = (*table.remarks.lines(), *review.doubts, *idle_key_warnings(document, table))
    account = reconcile(table, {ANIMALS: frame["harvest"].sum()})
    assumptions += left_out_remarks(values_left_out(account))
    return Bag(frame, table.source, table.is_simulated, warnings, (*assumptions,), account)


def _as_frame(entries: list[Animals], name: str) -> pd.DataFrame:
    columns = ["year", "region", "sex", "age", "age_is_minimum"]
    frame = pd.DataFrame(
        [
            (at.year, cell_key(at.region), at.sex, at.age.years, at.age.is_minimum, at.harvest)
            for at in entries
        ],
        columns=[*columns, "harvest"],
    ).astype({"age": float, "harvest": float})
    if not frame["harvest"].sum():
        raise InputError(f"{name}: no animal is left to use. Add the data, or check `years`.")
    first, last = frame["year"].min(), frame["year"].max()
    if last - first >= limits.YEARS:
        raise InputError(
            f"{name}: the years {first} to {last} are past the limit of {limits.YEARS}. "
            "Correct a mistyped year, or set `years` in a scenario."
        )
    if (frame.loc[frame["harvest"] > 0, "sex"] == UNKNOWN).all():
        frame["sex"] = ALL
    # Ageing laboratories write 0+, 1+, 2+ for completed years: only the oldest can be open.
    # The young of the year may still be written `kitten`.
    if len(older := frame[frame["age"] > 0]) and older["age_is_minimum"].all():
        frame["age_is_minimum"] = frame["age"] == frame["age"].max()
    return frame.groupby(columns, dropna=False, as_index=False)["harvest"].sum()
