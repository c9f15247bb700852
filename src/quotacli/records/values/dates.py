"""The hunting year of each date in a column. The whole column decides the order of the parts."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from quotacli.common.text import quoted
from quotacli.records.file.cells import DAY_ZERO
from quotacli.records.file.table import DataTable
from quotacli.records.values.numbers import as_text
from quotacli.records.values.vocabulary import plain
from quotacli.scenario.bag import BagFile

ORDERS = ("dmy", "mdy", "ymd")
DAYS_A_MONTH = 31
# How each month's names begin. Finland's November begins like March.
_MONTH_NAMES = (
    "jan|ene|tammi feb|fev|helmi mar(?!ras)|maalis apr|avr|abr|huhti may|mai|maj|touko "
    "jun|juin|kesa jul|juil|heina aug|aou|ago|elo sep|syys oct|okt|loka nov|marras "
    "dec|des|dez|dic|joulu"
)
_MONTHS = re.compile("|".join(f"({names})" for names in _MONTH_NAMES.split()))
_TIME = re.compile(r"(?i)(?:[ ,]+|(?<=\d)T)\d{1,2}:\d\d.*| klo?\.? ?\d.*")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_SPREADSHEET_DAY = re.compile(r"([1-6]\d{4})([.,]\d+)?")
# As in POSIX: a two-digit year from here on is of the 1900s.
_CENTURY_PIVOT = 69


def _month(word: str) -> int | None:
    found = _MONTHS.match(plain(word))
    return found.lastindex if found else None


def parse_date(text: str, order: str) -> date | None:
    """`order` is used only where the text itself leaves the order open."""
    text = _ORDINAL.sub("", _TIME.sub("", text).casefold())
    if serial := _SPREADSHEET_DAY.fullmatch(text):
        return DAY_ZERO + timedelta(int(serial.group(1)))
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = [p for p in re.findall(r"\d+|[^\W\d_]+", text) if p.isdecimal() or _month(p)]
    # The formula =DATE(A12,B12,C12) is not 12 December 2012.
    if len(parts) != 3 or text.startswith("="):
        return None
    if parts[0].isalpha():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1].isalpha():
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    if len(year) not in (2, 4) or len(day) > 2 or not (year + day).isdecimal():
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= _CENTURY_PIVOT else 2000
    try:
        return date(century + int(year), _month(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return None


def date_day_numbers(table: DataTable, column: int) -> None:
    """Rewrites bare day numbers as dates, in a workbook that counts from another day, as 1904."""
    if (zero := table.grid.marks.day_zero) != DAY_ZERO:
        for row in table.rows:
            if serial := _SPREADSHEET_DAY.fullmatch(as_text(row[column])):
                row.cells[column] = str(zero + timedelta(int(serial.group(1))))


def _hunting_year(text: str, order: str, file: BagFile) -> int | None:
    if file.season_starts == 1 and re.fullmatch(r"\d{4}(-(0[1-9]|1[0-2]))?", text):
        return int(text[:4])
    if (day := parse_date(text, order)) is None:
        return None
    return (
        day.year
        - (day.month < file.season_starts)
        + (file.season_starts > 1 and file.winter_year == "second")
    )


def hunting_years(table: DataTable, column: int, file: BagFile) -> dict[str, int]:
    """By the text of the cell, for those that are dates. Refuses only a doubt that moves a year."""
    texts = dict.fromkeys(as_text(row[column]) for row in table.rows)
    readings = [
        {text: year for text in texts if (year := _hunting_year(text, order, file))}
        for order in ([file.date_order] if file.date_order else ORDERS)
    ]
    best = max(readings, key=len)
    if best:
        table.used |= {
            ("season_starts",),
            *([("winter_year",)] if file.season_starts > 1 else []),
        }
    if file.date_order and any(len({parse_date(at, o) for o in ORDERS}) > 1 for at in texts):
        table.used.add(("date_order",))
    rivals = [reading for reading in readings if len(reading) == len(best)]
    for row in table.rows:
        text = as_text(row[column])
        if len(years := {rival[text] for rival in rivals if text in rival}) > 1:
            table.complain(
                row,
                f"the date {quoted(text)} may belong to {min(years)} or {max(years)}. Write dates "
                "like 2017-02-28, or set `date_order` to dmy, mdy or ymd in a scenario.",
            )
            break
    return best


def days_into_season(texts: Iterable[str], file: BagFile) -> dict[str, int]:
    """Roughly how far into its season each date lies, by the date's text.

    Empty where the order of day and month is open.
    """
    dates = dict.fromkeys(texts)
    readings = [
        {text: day for text in dates if (day := parse_date(text, order))}
        for order in ([file.date_order] if file.date_order else ORDERS)
    ]
    best = max(readings, key=len)
    if any(len(other) == len(best) and other != best for other in readings):
        return {}
    return {
        at: (day.month - file.season_starts) % 12 * DAYS_A_MONTH + day.day
        for at, day in best.items()
    }
