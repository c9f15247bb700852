"""A panel of herding units: herd size, harvest, predators and surroundings, year by year."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import listed, name_key, printable, quoted, suggestion
from quotacli.records.checks.idle_keys import idle_key_warnings
from quotacli.records.checks.ledger import ANIMALS, COUNTED, kind_of, reconcile
from quotacli.records.checks.mixtures import refuse_mixtures
from quotacli.records.checks.plausibility.doubts import Review
from quotacli.records.checks.plausibility.screen import Oddity
from quotacli.records.checks.plausibility.series import stray_codes
from quotacli.records.file.findings import Findings, Place
from quotacli.records.file.sources import locate
from quotacli.records.file.table import DataTable, Row, Source, read_mapped_table
from quotacli.records.kinds.entries import duplicate
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.values.numbers import as_text
from quotacli.scenario.predation import PredationScenario

_KEYS = ("unit", "year")
_SIGNED = ("latitude", "weather")
_ONE_A_UNIT = ("pasture_area", "latitude")
# Herd plus harvest, over the herd of the year before. Births alone stay well inside these.
_PLAUSIBLE_GROWTH = (1 / 3, 3)


@dataclass(frozen=True)
class Herds:
    """`frame` has `unit, year`, the file's other columns by our names, and one for each predator.

    It holds every year for every unit, sorted by both, with NaN for what is missing.
    """

    frame: pd.DataFrame
    source: Source
    simulated: bool
    warnings: tuple[str, ...]
    reconciliation: pd.DataFrame


def read_herds(
    scenario: PredationScenario, data_dir: Path | None = None, feedback: Feedback = SILENT
) -> Herds:
    file, predators = scenario.file.data.herds, scenario.file.predators
    mapping = dict(file.columns) | {name: each.column for name, each in predators.items()}
    path = locate(file, scenario.document.path, data_dir, feedback)
    required = [*_KEYS, "herd_size", "harvest", *predators]
    table = read_mapped_table(path, file, "herds", mapping, required)
    columns = table.columns(mapping, required)
    problems: list[str] = [*table.problems.lines()]
    for name in predators:
        # The table's remedy suits our own columns. A predator's is named in another place.
        problems = [
            problem.replace(f"`{name}` under `columns`", f"`column` under `predators.{name}`")
            for problem in problems
        ]
    if problems:
        raise InputError(problems)
    # A predator may be named "count".
    table.roles |= {columns[name]: f"predator {name}" for name in predators if kind_of(name)}
    keys = {key: columns.pop(key) for key in _KEYS}
    keep_data_rows(table, list(keys.values()), list(columns.values()))
    frame = _read_rows(table, keys, columns)
    refuse_mixtures(table, of_deaths=False)
    table.raise_problems()
    _check_size(table, frame)
    table.raise_problems()
    years = range(frame["year"].min(), frame["year"].max() + 1)
    every = pd.MultiIndex.from_product([sorted(set(frame["unit"])), years], names=_KEYS)
    frame = frame.set_index(list(_KEYS)).reindex(every).reset_index()
    for name in _ONE_A_UNIT:
        if name in frame:
            frame[name] = _one_a_unit(table, frame, name)
    table.raise_problems()
    doubts = _doubts(table, frame, list(columns))
    idle = idle_key_warnings(scenario.document, table)
    warnings = (*table.remarks.lines(), *_sparse_units(frame), *doubts, *idle)
    account = reconcile(table, {ANIMALS: frame["harvest"].sum(), COUNTED: frame["herd_size"].sum()})
    return Herds(frame.drop(columns=""), table.source, table.is_simulated, warnings, account)


def _read_rows(table: DataTable, keys: dict[str, int], columns: dict[str, int]) -> pd.DataFrame:
    """Each row's place goes in the column "", which no predator can be named."""
    spellings: dict[str, str] = {}
    first_rows: dict[tuple[str, int], Row] = {}
    rows: list[dict[str, Any]] = []
    for row in table.rows:
        if (year := table.year(row, keys["year"])) is None:
            continue
        written = as_text(row[keys["unit"]])
        unit = spellings.setdefault(name_key(written), written)
        values = {name: _value(table, row, name, column) for name, column in columns.items()}
        if not unit:
            table.complain(row, "the unit is blank. Fill it in on every row.")
        elif len(unit) > limits.NAME_LENGTH or printable(unit) != unit:
            remedy = f"Use up to {limits.NAME_LENGTH} printable characters."
            table.complain(row, f"{quoted(unit)} cannot be a unit's name. {remedy}")
        elif (first := first_rows.setdefault((unit, year), row)) is not row:
            table.complain(row, duplicate(table, first, row, "unit", unit, year, are_summed=False))
        else:
            rows.append({"unit": unit, "year": year, **values, "": table.place(row)})
    return pd.DataFrame(rows)


def _value(table: DataTable, row: Row, name: str, column: int) -> float | None:
    header = table.headers[column]
    if name in _SIGNED and not table.is_missing(row, column):
        try:
            return table.number(row[column])
        except ValueError as error:
            table.complain(row, f"{header} {error}")
            return None
    value = table.amount(row, column)
    if value is not None and (
        (name == "herd_size" and value < 1) or (name == "pasture_area" and value == 0)
    ):
        table.complain(row, f"{header} cannot be {value:g}. Correct it, or leave the cell blank.")
    return value


def _check_size(table: DataTable, frame: pd.DataFrame) -> None:
    if frame.empty:
        table.problems.add(Place(table.name), "no row lies in the scenario's `years`. Widen them.")
        return
    units, years = frame["unit"].nunique(), int(np.ptp(frame["year"])) + 1
    for size, limit, what in (
        (units, limits.REGIONS, "units"),
        (years, limits.YEARS, "years from first to last"),
        (units * years, limits.REGION_YEARS, "units times years"),
    ):
        if size > limit:
            table.problems.add(
                Place(table.name),
                f"{size} {what} are more than the limit of {limit}. "
                "Look for a slip in the units or years, or use a part of the file.",
            )


def _one_a_unit(table: DataTable, frame: pd.DataFrame, name: str) -> pd.Series:
    """A value that need only be written on one of a unit's rows."""
    values = frame.groupby("unit")[name].transform("first")
    if len(lacking := frame.loc[values.isna(), "unit"].unique()):
        table.problems.add(
            Place(table.name),
            f"unit {listed(map(quoted, lacking))} has no {name}. Fill it in on one of its rows.",
        )
    differing = frame[frame[name].notna() & (frame[name] != values)].drop_duplicates("unit")
    for at, row in differing.iterrows():
        table.problems.add(
            row[""],
            f"unit {quoted(row['unit'])} has the {name} {row[name]:.10g} here and "
            f"{values[at]:.10g} in an earlier year. Give each unit one value.",
        )
    return values


def _sparse_units(frame: pd.DataFrame) -> list[str]:
    """No scenario lists the units, so a misspelt name would pass for a unit of its own."""
    places, years = frame.groupby("unit")[""], frame["year"].nunique()
    rows = places.count()
    is_sparse = 2 * rows < rows.median()
    full = list(rows.index[~is_sparse])
    return [
        f"{place}: unit {quoted(unit)} has rows for only {rows[unit]} of {years} years. "
        + suggestion(unit, full, "Check its spelling.")
        for unit, place in places.first()[is_sparse].items()
    ]


def _doubts(table: DataTable, frame: pd.DataFrame, names: list[str]) -> list[str]:
    review, leaps = Review(), Findings[str]()
    rows = frame[frame[""].notna()]
    for name in (name for name in names if name not in _ONE_A_UNIT):
        cells = zip(rows[""], rows["unit"], rows["year"], rows[name], strict=True)
        for odd, place in stray_codes(name, cells):
            review.add(odd, place, table)
    growth = (frame["herd_size"] + frame["harvest"]) / frame.groupby("unit")["herd_size"].shift()
    for at, row in frame[growth.notna() & ~growth.between(*_PLAUSIBLE_GROWTH)].iterrows():
        odd = Oddity(row["unit"], row["year"], "herd_size", row["herd_size"], "")
        if not review.is_confirmed(odd, row[""], table):
            leaps.add(
                row[""],
                f"herd and harvest together are {growth[at]:.2f} times the herd of the year "
                "before. Check both rows, or list this one under `confirmed`.",
            )
    return [*review.doubts, *leaps.lines()]
