"""Known deaths besides the hunt, and releases: from columns, or from a register's causes."""

import math

import pandas as pd

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed, quoted
from quotacli.records.checks.mixtures import labels_in
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Entries
from quotacli.records.kinds.population.details import OTHER_REMOVALS
from quotacli.records.kinds.population.harvests import STAND_INS, Settled
from quotacli.records.layout.totals import TOLERANCE
from quotacli.records.values.causes import heads_causes
from quotacli.records.values.numbers import as_text, cell_key
from quotacli.scenario.data_files import HarvestsFile

# Each column of other deaths, by the two whose difference it is.
DIFFERENCES = {
    "other_deaths": ("all_deaths", "harvest"),
    "other_deaths_older_females": ("all_deaths_older_females", "harvest_older_females"),
}
# The columns that may be read besides the harvest's.
DEATH_COLUMNS = (*OTHER_REMOVALS, "all_deaths", "all_deaths_older_females")
RECENT_YEARS = 5


def add_up_columns(table: DataTable, entries: Entries, zero_harvests: bool) -> None:
    """Where `columns` lists several for one of ours. A sum that lacks a part is no sum."""
    later = [role for role in table.roles.values() if role.rpartition("+")[2].isdigit()]
    for entry in (entry for years in entries.values() for entry in years.values()):
        for role in later:
            ours = role.rpartition("+")[0]
            parts = [entry.values.get(ours, math.nan), entry.values.pop(role, math.nan)]
            known = [each for each in parts if not math.isnan(each)]
            entry.values[ours] = sum(known) if known else math.nan
            if len(known) == 1 and zero_harvests:
                table.used.add(("missing_harvest",))
            elif len(known) == 1:
                message = f"one of the columns of `{ours}` is blank. Write 0 if there were none."
                table.problems.add(entry.place, message)
    table.roles |= {
        at: role.rpartition("+")[0] for at, role in table.roles.items() if role in later
    }


def find_causes(table: DataTable, file: HarvestsFile) -> int | None:
    """The column that `causes` speaks of. Call it before the register is read."""
    if file.causes is None:
        return None
    table.used.add(("causes",))
    stated = set(map(cell_key, (*file.causes.hunt, *file.causes.other)))
    if twice := {*map(cell_key, file.causes.hunt)} & {*map(cell_key, file.causes.other)}:
        table.complain(table.header, f"`causes` has {listed(twice)} as both. Put it under one.")
    holding = [n for n in table.unread if stated & {cell_key(row[n]) for row in table.rows}]
    holding.sort(key=lambda column: not heads_causes(table.headers[column]))
    header = file.columns.cause or (table.headers[holding[0]] if holding else None)
    column = table.columns({"cause": header}, ["cause"]).get("cause")
    table.raise_problems()
    return column


def with_other_deaths(
    frame: pd.DataFrame, table: DataTable, file: HarvestsFile, column: int
) -> pd.DataFrame:
    """A register's animals, with those of other causes moved out of the harvest."""
    assert file.causes
    used = set(frame["row"])
    rows = [row for row in table.rows if row.number in used]
    hunts, others = ({*map(cell_key, each)} for each in (file.causes.hunt, file.causes.other))
    for row in (row for row in rows if cell_key(row[column]) not in hunts | others):
        table.complain(
            row,
            f"the cause {quoted(as_text(row[column]))} is in neither list of `causes`. Add it to "
            f"`hunt` or `other`. The causes are {listed(map(quoted, labels_in(rows, column)))}.",
        )
    is_other = frame["row"].isin([row.number for row in rows if cell_key(row[column]) in others])
    moved = {
        ours: frame[shot].where(is_other, 0)
        for ours, (_, shot) in DIFFERENCES.items()
        if shot in frame
    }
    kept = {name: frame[name].mask(is_other, 0) for name in frame if name.startswith("harvest")}
    return frame.assign(**moved, **kept)


def settle_deaths(settled: Settled, rule: str | None, file_name: str) -> None:
    """Leaves the `OTHER_REMOVALS` that were given, with no blanks."""
    frame = settled.frame
    is_recorded = ~frame["harvest_source"].isin(STAND_INS)
    for ours, (every, shot) in DIFFERENCES.items():
        if every not in frame:
            continue
        if shot not in frame:
            settled.problems.add(Place(file_name), f"`{every}` needs the column `{shot}`. Map it.")
            continue
        rest = frame[every] - frame[shot]
        is_wrong = is_recorded & (rest < -TOLERANCE)
        is_wrong |= (rest - frame.get(ours, rest)).abs() > TOLERANCE
        for place in frame.loc[is_wrong, "place"]:
            message = f"`{every}` is not `{shot}` plus the other deaths. Correct the row."
            settled.problems.add(place, message)
        frame[ours] = frame.get(ours, rest).fillna(rest).clip(lower=0)
    for ours in (name for name in OTHER_REMOVALS if name in frame):
        _fill(settled, ours, rule, is_recorded)
    if {*DIFFERENCES} <= {*frame}:
        is_more = frame["other_deaths_older_females"] > frame["other_deaths"] + TOLERANCE
        for place in frame.loc[is_more & is_recorded, "place"]:
            settled.problems.add(place, "more females died than animals in all. Correct the row.")


def _fill(settled: Settled, column: str, rule: str | None, is_recorded: pd.Series) -> None:
    """Beside a hunt that is not on record, deaths are as in recent years, and releases none."""
    frame = settled.frame
    blank = frame[column].isna() & is_recorded
    known = frame.dropna(subset=column).groupby("region")
    recent = frame["region"].map(known.tail(RECENT_YEARS).groupby("region")[column].mean())
    frame[column] = frame[column].fillna(recent.where(~is_recorded) * (column != "added"))
    if rule == "region-mean" and column != "added":
        frame[column] = frame[column].fillna(frame["region"].map(known[column].mean()))
    frame[column] = frame[column].fillna(0)
    if not rule:
        for place in frame.loc[blank, "place"]:
            message = f"{column} is blank. Write 0 if there were none, or set `missing_harvest`."
            settled.problems.add(place, message)
    elif blank.any():
        is_mean = rule == "region-mean" and column != "added"
        cells = (
            Remark("{region} in {year}", region=row.region, year=row.year)
            for row in frame[blank].itertuples()
        )
        settled.assumptions.append(
            Remark(
                "A blank {column} is taken as {taken_as}: {cells}.",
                column=column,
                taken_as=Remark("the region's mean") if is_mean else Remark("zero"),
                cells=remark_list(cells),
            )
        )
