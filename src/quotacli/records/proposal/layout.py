"""The form of a user's file, and its columns of years, regions and kinds of animal."""

from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import suppress

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, year_spans
from quotacli.records.checks.mixtures import labels_in, mixture_in
from quotacli.records.file.cells import Cell
from quotacli.records.file.table import DataTable
from quotacli.records.layout.bag_numbers import is_named_as_count
from quotacli.records.layout.header import header_key
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.layout.totals import may_be_place, says_total
from quotacli.records.layout.year_columns import year_header
from quotacli.records.proposal.measures import OF_ERRORS, describe, measure_named, propose_measures
from quotacli.records.proposal.proposal import Proposal, named, titles, value_of
from quotacli.records.values import vocabulary as words
from quotacli.records.values.bag_words import HEADERS, is_unknown, parse_age
from quotacli.records.values.dates import ORDERS, parse_date
from quotacli.records.values.numbers import as_text, is_blank, is_winter, parse_year
from quotacli.scenario.open_choices import Choice

# Of a column's cells that are not blank, so many must be of a kind for the column to be.
_MOST = 0.7
_USUAL_YEARS = range(1800, 2100)
_MOST_MEASURES = 6
_READ_AS_HARVEST = ("harvest", *HEADERS["harvest"])


def _is_year(cell: Cell) -> bool:
    return (found := year_header(cell)) is not None and not found[1]


def _year_in(cell: Cell) -> int | None:
    try:
        return parse_year(cell, "first")
    except ValueError:
        return None


def _year_columns(table: DataTable) -> list[int]:
    """Any four digits will do under a header that says so."""
    headed = named(table, _columns(table, lambda cell: bool(_year_in(cell))), words.YEAR)
    return sorted({*_columns(table, _is_year), *headed})


def _is_date(cell: Cell) -> bool:
    return value_of(cell) is None and any(parse_date(as_text(cell), order) for order in ORDERS)


class Inspection:
    """A file's columns by what they seem to hold."""

    def __init__(self, table: DataTable, is_across: bool) -> None:
        self.path, self.table, self.is_across = table.source.path, table, is_across
        years = [] if self.is_across else _year_columns(table)
        years = [column for column in years if not words.BIRTH.found_in(table.headers[column])]
        # Counts of about 2,000 look like years, but leave gaps.
        years.sort(key=lambda column: _gaps(table, column))
        self.year = next(iter(named(table, years, words.YEAR) or years), None)
        self.dates = [] if self.is_across else _columns(table, _is_date)
        self.dates = [n for n in self.dates if not words.BIRTH.found_in(table.headers[n])]
        if not self.is_across and self.year is None and not self.dates:
            raise InputError(f"{table.name}: has only years or dates of birth. Add those of death.")
        self.numbers = [
            n for n in _columns(table, lambda cell: value_of(cell) is not None) if n != self.year
        ]
        if self.is_across:
            self.numbers = [n for n, header in enumerate(table.headers) if year_header(header)]
            keep_data_rows(table, [0], self.numbers)
        elif self.year is not None:
            keep_data_rows(table, [self.year], [])
        self.traits = {
            key: column
            for key, kind in (("sex", words.SEX), ("age", words.AGE))
            for column in named(table, table.unread, kind)[:1]
        }
        is_tallied = named(table, self.numbers, words.COUNT, *OF_ERRORS.values(), words.NUMBER_OF)
        self.is_register = not self.is_across and (
            self.year is None
            or _has_age_columns(table)
            or bool("sex" in self.traits and self._is_of_deaths() and self._repeats())
            or bool((self.traits or self.dates) and not is_tallied and self._repeats())
        )

    def _is_of_deaths(self) -> bool:
        """A survey may be by sex too, and then has a word for its estimates."""
        return not named(self.table, self.numbers, words.COUNT, words.NUMBER_OF)

    def _repeats(self, *columns: int) -> bool:
        keys = [*columns, *([self.year] if self.year is not None else [])]
        labels = [tuple(name_key(as_text(row[n or 0])) for n in keys) for row in self.table.rows]
        return len(set(labels)) < len(labels)

    @property
    def measures(self) -> list[str | None]:
        """What the header of each column of numbers says that it holds."""
        return [measure_named(self.table.headers[column]) for column in self.numbers]

    def propose(self, wanted: list[str], regions: Collection[str] = ()) -> Proposal:
        """`wanted` are the measures to look for, and a bare number is of the first.

        `regions` are those of another file.
        """
        table, found = self.table, Proposal(self.path, is_register=self.is_register)
        mixed = self._mixtures(found, of_deaths=wanted[0] == "harvest")
        if not (self.is_register or self.is_across):
            mixed += self._measure_rows(found, wanted)
        region = self._region_column(mixed, regions)
        if region is not None:
            labels = labels_in(table.rows, region)
            found.regions = sorted(filter(_is_region, labels), key=_natural)
            found.notes += _alike(found.regions)
            found.map(table, "region", region)
            found.region_header = table.headers[region]
        if self.is_register:
            self._register(found)
        elif self.is_across:
            self._across(found, wanted)
        else:
            assert self.year is not None
            found.map(table, "year", self.year)
            numbers = [n for n in self.numbers if n not in (region, *mixed)]
            propose_measures(
                table, found, wanted[:1] if found.has_harvest_rows else wanted, numbers
            )
        self._years(found)
        return found

    def _years(self, found: Proposal) -> None:
        table = self.table
        if self.is_across:
            cells: list[Cell] = [at[0] for at in map(year_header, table.headers) if at]
        else:
            cells = [] if self.year is None else [row[self.year] for row in table.rows]
        if any(map(is_winter, cells)):
            why = "first or second: the row that a winter like 2016/17 stands in, 2016 or 2017."
            found.keys["winter_year"] = Choice(why)
        years = set(filter(None, map(_year_in, cells)))
        last = max(years & set(_USUAL_YEARS), default=0)
        if odd := years - set(_USUAL_YEARS).intersection(range(last - limits.YEARS + 1, last + 1)):
            why = (
                f"The years {listed(year_spans(odd))} are out of the usual range, which is at most "
                f"{limits.YEARS} years between {_USUAL_YEARS[0]} and {_USUAL_YEARS[-1]}. Correct "
                "them, or set `years` to those to use, as [first, last]."
            )
            found.keys["years"] = Choice(why)
            found.notes.append(why)

    def _mixtures(self, found: Proposal, of_deaths: bool) -> list[int]:
        table, mixed = self.table, []
        for column in table.unread:
            if table.headers[column] and (
                kinds := mixture_in(table, table.rows, column, of_deaths)
            ):
                labels = listed(map(quoted, labels_in(table.rows, column)), 20)
                found.where[table.headers[column]] = Choice(
                    f"One of these {kinds}, or a [list]: {labels}."
                )
                mixed.append(column)
        return mixed

    def _measure_rows(self, found: Proposal, wanted: list[str]) -> list[int]:
        """A statistics office's form, with one column of values and one that says what they are."""
        table = self.table
        for column in (n for n in table.unread if n not in self.numbers and table.headers[n]):
            labels = self._measures_in(column)
            if (
                len(labels) == 2
                and self._repeats()
                and len(labels_in(table.rows, column)) <= _MOST_MEASURES
            ):
                found.where[table.headers[column]] = labels[wanted[0]]
                found.has_harvest_rows = len(wanted) > 1
                return [column]
        return []

    def _region_column(self, mixed: list[int], regions: Collection[str]) -> int | None:
        table = self.table
        taken = {
            self.year,
            *self.dates,
            *self.traits.values(),
            *mixed,
            *(self.numbers if self.is_across else []),
        }
        free = [column for column in table.unread if column not in taken]
        if self.is_across:
            free = [
                column
                for column in free
                if not self._measures_in(column) and not says_total(table.headers[column])
            ]
        known = {name_key(region) for region in regions if not region.isdigit()}
        shared = {n: len(known & set(map(name_key, labels_in(table.rows, n)))) for n in free}
        if any(shared.values()):
            return max(shared, key=shared.__getitem__)
        by_name = named(table, free, words.REGION)
        by_name.sort(key=lambda column: header_key(table.headers[column]) != "region")
        if self.is_across or self.is_register:
            # A name comes before a code.
            free.sort(key=lambda column: bool(table.figures(column)))
            is_several = self.is_across and len(table.rows) > 1
            return next(iter(by_name or (free if is_several else [])), None)
        if not self._repeats(*mixed):
            return next((n for n in by_name if len(labels_in(table.rows, n)) == 1), None)
        apart = [column for column in free if not self._repeats(column, *mixed)]
        apart.sort(key=lambda column: (column not in by_name, len(labels_in(table.rows, column))))
        classes = (n for n in apart if 2 * len(labels_in(table.rows, n)) <= len(table.rows))
        return next(classes, next(iter(by_name), None))

    def _measures_in(self, column: int) -> dict[str, str]:
        """The measures in a column whose labels say what each row holds."""
        labels = labels_in(self.table.rows, column)
        return {ours: at for at in reversed(labels) if (ours := measure_named(at))}

    def _across(self, found: Proposal, wanted: list[str]) -> None:
        table, labels = self.table, dict[str, str]()
        found.form = "one column a year"
        for column in (n for n in table.unread if n not in self.numbers):
            labels |= self._measures_in(column)
        beside = {(year_header(table.headers[n]) or ("", ""))[1] for n in self.numbers}
        in_headers = {ours: at for at in sorted(beside) if (ours := measure_named(at))}
        found.columns |= {
            ours: label
            for ours, label in (in_headers | labels).items()
            if ours in wanted and name_key(label) != ours
        }
        found.measures = {wanted[0], *labels, *in_headers} & set(wanted)
        rows = [row for row in table.rows if "count" not in labels or labels["count"] in row.cells]
        describe(found, wanted[0], [row[n] for row in rows for n in self.numbers])

    def _register(self, found: Proposal) -> None:
        table = self.table
        found.form = "one row an animal, or counts by sex and age"
        for key, column in self.traits.items():
            found.map(table, key, column)
        tallies = [n for n in self.numbers if is_named_as_count(table.headers[n])]
        if len(tallies) == 1 and header_key(table.headers[tallies[0]]) not in _READ_AS_HARVEST:
            found.columns["harvest"] = Choice(
                f"{table.title(tallies[0])}, if that counts the animals. If each row is one "
                "animal, remove this line."
            )
        if self.year is not None:
            found.map(table, "year", self.year)
            return
        known = [
            n for n in self.dates if header_key(table.headers[n]) in ("date", *HEADERS["date"])
        ]
        if len(self.dates) > 1 and len(known) != 1:
            found.columns["date"] = Choice(
                f"The date of death: one of {titles(table, self.dates)}."
            )
        column = (known or self.dates)[0]
        found.columns.setdefault("date", table.headers[column])
        texts = {as_text(row[column]) for row in table.rows}
        days = max(
            ([parse_date(at, o) for at in texts] for o in ORDERS), key=lambda at: -at.count(None)
        )
        months = {day.month for day in days if day}
        if min(months) <= 4 and max(months) >= 8:
            found.keys["season_starts"] = Choice(
                "The month that opens a hunting year, from 1 to 12. The dates lie on both sides of "
                "New Year, and a hunt must not be cut in two."
            )
            found.keys["winter_year"] = Choice(
                "first or second: the row that the season 2016/17 stands in, 2016 or 2017. Remove "
                "this line if the season starts in January."
            )


def _columns(table: DataTable, is_of_kind: Callable[[Cell], bool]) -> list[int]:
    found = []
    for column in table.unread:
        cells = [row[column] for row in table.rows[:2000] if not is_blank(row[column])]
        if cells and sum(map(is_of_kind, cells)) >= _MOST * len(cells):
            found.append(column)
    return found


def _gaps(table: DataTable, column: int) -> int:
    years = {int(at[0][:4]) for row in table.rows if (at := year_header(row[column]))}
    return max(years, default=0) - min(years, default=0) - len(years)


def _has_age_columns(table: DataTable) -> bool:
    """Columns headed 1, 2 and 3 may be regions, but not beside 4+ or "not aged"."""
    ages = []
    for header in filter(None, table.headers):
        with suppress(ValueError):
            ages += [] if is_unknown(header) or len(header) == 1 else [parse_age(header)]
    is_telling = any(age.years is None or age.is_minimum for age in ages)
    return is_telling and any(header.isdigit() for header in table.headers)


def _alike(regions: list[str]) -> list[str]:
    spellings = defaultdict(list)
    for region in regions:
        spellings[words.plain(region)].append(quoted(region))
    return [
        f"{listed(names)} are taken as different regions. If they are one, correct the file."
        for names in spellings.values()
        if len(names) > 1
    ]


def _is_region(label: str) -> bool:
    return may_be_place(label) or not (says_total(label) or is_unknown(label))


def has_time(table: DataTable) -> bool:
    return bool(_year_columns(table) or _columns(table, _is_date))


def _natural(name: str) -> tuple[int, str]:
    return len(name) * name.isdigit(), name_key(name)
