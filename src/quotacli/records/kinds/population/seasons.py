"""Hunts of which a register holds only a part, by its dates."""

import pandas as pd

from quotacli.common.remarks import Remark
from quotacli.common.text import quoted
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.animals import Animals
from quotacli.records.values.dates import DAYS_A_MONTH, days_into_season
from quotacli.scenario.bag import BagFile

# A season looks cut short if it lacks the days in which most animals of other years were shot, and
# has under this share of their usual number.
_CUT_SHARE, _FEWEST_ANIMALS = 0.6, 20
# A month's share of the animals in the open season, and at most in the closed one.
_OPEN_MONTH, _CLOSED_MONTH, _CLOSED_MONTHS = 0.05, 0.02, 3


def remark_on_seasons(table: DataTable, animals: list[Animals], file: BagFile) -> None:
    days = days_into_season([each.date for each in animals], file)
    dated = [(at.year, at.date, days[at.date], at.harvest) for at in animals if at.date in days]
    frame = pd.DataFrame(dated, columns=["year", "date", "day", "harvest"])
    if frame["harvest"].sum() < _FEWEST_ANIMALS:
        return
    if "season_starts" not in table.file.model_fields_set and _spans_new_year(frame):
        table.remarks.add(
            Place(table.name),
            Remark(
                "the hunt seems to run over New Year, and is cut in two there. Set "
                "`season_starts` to the month that opens a hunting year, or to 1 "
                "for calendar years."
            ),
        )
        return
    first, last = frame["year"].min(), frame["year"].max()
    if date := _cut_at(frame, last):
        table.remarks.add(
            Place(table.name),
            Remark(
                "the rows of {year} stop at {date}, before most animals of other "
                "years were shot. If that hunt is not over, end this file's `years` "
                "at {last} and state its whole harvest as `assumed_harvest`.",
                year=last,
                date=quoted(date),
                last=last - 1,
            ),
        )
    if date := _cut_at(frame.assign(day=-frame["day"]), first):
        table.remarks.add(
            Place(table.name),
            Remark(
                "the rows of {year} start at {date}, after most animals of other "
                "years were shot. If the file lacks a part of that hunt, start "
                "`years` at {first}.",
                year=first,
                date=quoted(date),
                first=first + 1,
            ),
        )


def _spans_new_year(frame: pd.DataFrame) -> bool:
    months = frame.groupby((frame["day"] - 1) // DAYS_A_MONTH)["harvest"].sum()
    shares = months.reindex(range(12), fill_value=0) / months.sum()
    is_open = min(shares[0], shares[11]) >= _OPEN_MONTH
    return bool(is_open and (shares < _CLOSED_MONTH).sum() >= _CLOSED_MONTHS)


def _cut_at(frame: pd.DataFrame, year: int) -> str | None:
    """The date of the year's highest `day`, if its rows seem to stop short there."""
    own, others = frame[frame["year"] == year], frame[frame["year"] != year]
    by_then = others.loc[others["day"] <= own["day"].max(), "harvest"].sum()
    usual = others.groupby("year")["harvest"].sum().median()
    size = others["harvest"].sum()
    if size >= _FEWEST_ANIMALS and 2 * by_then < size and own["harvest"].sum() < _CUT_SHARE * usual:
        return str(own.loc[own["day"].idxmax(), "date"])
    return None
