"""Which columns of a file of animals shot say what.

Every form is one rule: a column of numbers takes its year, sex or age from its header, and the
rest from the row. With no such column, each row is one animal.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import name_key, quoted
from quotacli.records.file.cells import Cell
from quotacli.records.file.table import DataTable
from quotacli.records.layout.header import header_key
from quotacli.records.layout.totals import is_total
from quotacli.records.values import bag_words as words
from quotacli.records.values.bag_words import Age
from quotacli.records.values.numbers import as_text
from quotacli.records.values.vocabulary import AGE, SEX, Words
from quotacli.scenario.bag import BagFile
from quotacli.scenario.document import Location

T = TypeVar("T")
_TIMES = ("year", "date")
_FULL_YEAR = re.compile(r"\b(19|20)\d\d\b")
_YEAR_HEADER = re.compile(r"\d{4}( ?[/\-–] ?\d{2,4})?")
_SHORTER_UNIT = Words(
    "month* mo mos mth mths week* wks day days mnd måned* mån månad* uker veckor dager dagar "
    "monat* wochen tage tagen mois semaines jours kk kuukau* meses semanas días"
)
_YEARS = Words("year years yr yrs år jahre jahren ans années vuotta vuosina años")


@dataclass(frozen=True)
class Heading:
    """What a header says of the animals counted below it."""

    is_year: bool = False
    sex: str | None = None
    age: Age | None = None


@dataclass(frozen=True)
class Layout:
    keys: dict[str, int]
    counts: dict[int, Heading]
    total: int | None

    @property
    def is_wide(self) -> bool:
        return any(heading != Heading() for heading in self.counts.values())

    def unread_numbers(self, table: DataTable) -> Remark:
        """The names of the other columns that hold numbers."""
        columns = [n for n in table.unread if table.figures(n) and not table.numbers_rows(n)]
        return remark_list(table.title(n) for n in columns if not is_total(table.headers[n]))


class Labels:
    """The scenario's own words for sexes and ages, before the usual ones."""

    def __init__(self, file: BagFile, used: set[Location]) -> None:
        self.used = used
        self.sexes = {name_key(label): sex for label, sex in file.sex_labels.items()}
        self.ages = {name_key(label): age for label, age in file.age_labels.items()}

    def sex(self, cell: Cell) -> str:
        if sex := self.sexes.get(name_key(as_text(cell))):
            self.used.add(("sex_labels",))
        return sex or words.parse_sex(cell)

    def age(self, cell: Cell) -> Age:
        if age := self.ages.get(name_key(as_text(cell))):
            self.used.add(("age_labels",))
        return words.parse_age(age or cell)


def _names(ours: str) -> list[str]:
    return [ours, *words.HEADERS[ours], *words.OTHER_HEADERS.get(ours, ())]


def expected_headers(file: BagFile) -> list[str]:
    return [
        header for ours, theirs in file.columns for header in ([theirs] if theirs else _names(ours))
    ]


def optional_headers(file: BagFile) -> list[str]:
    return [] if file.columns.region else ["region", *words.HEADERS["region"]]


def find_layout(table: DataTable, file: BagFile, needs_traits: bool = True) -> Layout:
    keys = named_columns(table, file)
    harvest = keys.pop("harvest", None)
    if "date" in keys and not file.columns.year and _is_date_first(table, file, keys.get("year")):
        keys.pop("year", None)
    elif "year" in keys and "date" in keys:
        date = keys.pop("date")
        if not file.columns.year:
            _compare_with_dates(table, keys["year"], date)
    others = {
        column: header
        for column, header in enumerate(table.headers)
        if header and column not in (*keys.values(), harvest, *table.ignored)
    }
    total = next((n for n in others if header_key(others[n]) in words.TOTAL_HEADERS), None)
    counts = _headings(others, keys, Labels(file, table.used))
    if counts:
        total = harvest if total is None else total
        _check_headings(table, counts, others)
    elif (column := total if harvest is None else harvest) is not None:
        counts, total = {column: Heading()}, None
    table.roles = {column: key for key, column in keys.items()} | dict.fromkeys(counts, "harvest")
    if total is not None:
        table.roles[total] = "total"
    present = table.present
    remedy = "Rename the right one, or name it under `columns` in a scenario."
    if not table.headers[0]:
        remedy = 'The first column has no name: if it holds the ages, head it "age".'
    if not keys.keys() & {"year", "date"} and not any(each.is_year for each in counts.values()):
        table.complain(table.header, f'there is no column "year" or "date". {present} {remedy}')
    has_traits = keys.keys() & {"sex", "age"} or any(h.age or h.sex for h in counts.values())
    if needs_traits and not has_traits:
        message = f'there is no column "sex" or "age", nor a column an age. {present} {remedy}'
        table.complain(table.header, message)
    if "age" in keys and not file.age_labels:
        _check_ages_are_years(table, keys["age"])
    table.raise_problems()
    _remark_on_overlooked_traits(table, keys, counts)
    return Layout(keys, counts, total)


def _check_ages_are_years(table: DataTable, column: int) -> None:
    header = table.headers[column]
    if _SHORTER_UNIT.found_in(header) and not _YEARS.found_in(header):
        table.complain(
            table.header,
            f"the age under {table.title(column)} is not in years. Convert it to years and rename "
            "the column, or explain its values under `age_labels` in a scenario.",
        )


def _remark_on_overlooked_traits(
    table: DataTable, keys: dict[str, int], counts: dict[int, Heading]
) -> None:
    for key, kind in (("sex", SEX), ("age", AGE)):
        if key in keys or any(getattr(heading, key) for heading in counts.values()):
            continue
        for column in [n for n in table.unread if kind.found_in(table.headers[n])][:1]:
            table.remark(
                table.header,
                Remark(
                    "no `{key}` is read. If {column} holds it, name it as `{key}` under "
                    "`columns` in a scenario. If not, name it under `ignore_columns`.",
                    key=key,
                    column=table.title(column),
                ),
            )


def _is_date_first(table: DataTable, file: BagFile, year: int | None) -> bool:
    """A column "season" may as well say spring or autumn."""
    if year is None or file.columns.date or file.season_starts > 1:
        return True
    return not any(re.search(r"\d{4}|\d[ ,.'’]\d{3}", as_text(row[year])) for row in table.rows)


def _compare_with_dates(table: DataTable, year: int, date: int) -> None:
    """A hunting year is at most one from its dates. A year of birth or of ageing is not."""
    for row in table.rows:
        found = [_FULL_YEAR.search(as_text(row[column])) for column in (year, date)]
        if found[0] and found[1] and abs(int(found[0].group()) - int(found[1].group())) > 1:
            table.remark(
                row,
                Remark(
                    "is counted in {year}, though its date is {date}. Correct it, or "
                    "name the column to go by as `year` or `date` under `columns`.",
                    year=found[0].group(),
                    date=quoted(row[date]),
                ),
            )


def named_columns(table: DataTable, file: BagFile) -> dict[str, int]:
    present = {header_key(at) for n, at in enumerate(table.headers) if n not in table.ignored}
    free = present - {header_key(theirs) for _, theirs in file.columns if theirs}
    usual = {name for ours in _TIMES for name in (ours, *words.HEADERS[ours])}
    if file.columns.year or file.columns.date or usual & free:
        free -= {name for ours in _TIMES for name in words.OTHER_HEADERS[ours]}
    mapping = {
        ours: theirs or next((name for name in _names(ours) if name in free), None)
        for ours, theirs in file.columns
    }
    return table.columns(mapping, [])


def has_trait_columns(table: DataTable, file: BagFile, keys: dict[str, int]) -> bool:
    """A column a sex, or a column an age. Bare numbers may as well be regions, if none is named."""
    others = {column: table.headers[column] for column in table.unread if table.headers[column]}
    headings = _headings(others, keys, Labels(file, set())).values()
    return any(at.sex or "region" in keys or (at.age and at.age.is_minimum) for at in headings)


def _or_none(parse: Callable[[str], T], header: str) -> T | None:
    try:
        return parse(header)
    except ValueError:
        return None


def _headings(others: dict[int, str], keys: dict[str, int], labels: Labels) -> dict[int, Heading]:
    if not keys.keys() & {"year", "date"}:
        return {n: Heading(is_year=True) for n in others if _YEAR_HEADER.fullmatch(others[n])}
    if "age" not in keys:
        pairs = {n: words.sex_and_age(header) for n, header in others.items()}
        ages = {n: pairs[n][1] or _or_none(labels.age, header) for n, header in others.items()}
        if any(age and age.years is not None for age in ages.values()):
            return {n: Heading(sex=pairs[n][0], age=age) for n, age in ages.items() if age}
    if "sex" not in keys:
        sexes = {n: _or_none(labels.sex, header) for n, header in others.items()}
        if {words.FEMALE, words.MALE} <= set(sexes.values()):
            return {n: Heading(sex=sex) for n, sex in sexes.items() if sex}
    return {}


def _check_headings(table: DataTable, counts: dict[int, Heading], headers: dict[int, str]) -> None:
    for column, header in headers.items():
        if column not in counts and header[0].isdigit():
            table.complain(
                table.header,
                f"the column {quoted(header)} is of no single age or year. Head it like 3, 5+ or "
                "2017, remove it, or explain it under `age_labels` in a scenario.",
            )
    first: dict[object, int] = {}
    for column, heading in counts.items():
        meaning = table.headers[column] if heading.is_year else heading
        if first.setdefault(meaning, column) != column:
            both = " and ".join(quoted(table.headers[n]) for n in (first[meaning], column))
            table.complain(table.header, f"the columns {both} count the same animals. Keep one.")
