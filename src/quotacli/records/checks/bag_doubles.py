"""Rows of a file of animals shot that would count an animal twice, or one that never was."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from quotacli.common import limits
from quotacli.common.arrays import Floats
from quotacli.common.remarks import Remark
from quotacli.common.text import quoted
from quotacli.records.checks.mixtures import labels_in
from quotacli.records.file.table import DataTable, Row
from quotacli.records.layout.bag_layout import Layout
from quotacli.records.layout.bag_numbers import label_columns, labels_of
from quotacli.records.layout.totals import TOLERANCE
from quotacli.records.values import vocabulary as words
from quotacli.records.values.bag_words import is_unknown
from quotacli.records.values.numbers import as_text, cell_key, is_blank

_OF_WHICH = words.Words("of_which thereof herav hvorav varav därav davon darunter dont joista")
# So many different animals do not follow each other twice by chance.
_PASTED_ROWS = 6
# Where fewer differ, the numbers may be those of hunts or licences.
_OWN_NUMBERS = 0.95
# A total may hold this share more than its parts, in animals of no known place.
_UNPLACED = 0.05
_MOST_PARTS = 100
_REMEDY = "or list the values to read under `where` in a scenario."


def check_doubles(table: DataTable, layout: Layout, dates: Mapping[int, str]) -> None:
    """`dates` are as written, by row number."""
    if layout.counts:
        _check_parts_of_rows(table)
        _check_unlabelled_totals(table, layout)
    elif not _check_repeats(table, layout):
        _check_pasted_twice(table, dates)
    if not layout.counts and "year" in layout.keys and len(layout.keys) > 1:
        _check_bare_years(table, layout)


def _check_repeats(table: DataTable, layout: Layout) -> bool:
    """Two animals can be alike in everything but their own number. False if they have none."""
    for column in (n for n in table.unread if words.IDENTIFIER.found_in(table.headers[n])):
        ids = [cell_key(row[column]) for row in table.rows if not is_blank(row[column])]
        if len(set(ids)) >= 0.8 * len(ids):
            firsts: dict[tuple[object, ...], Row] = {}
            for row in table.rows:
                first = firsts.setdefault(tuple(row.cells), row)
                if first is not row and not is_blank(row[column]):
                    table.remark(
                        row,
                        Remark(
                            "repeats row {row}, {column} and all, and is counted as one more "
                            "animal. If it is the same one, remove it.",
                            row=first.number,
                            column=table.title(column),
                        ),
                    )
            if len(set(ids)) >= _OWN_NUMBERS * len(ids):
                _check_shared_numbers(table, layout, column, list(firsts.values()))
            return True
    return False


def _check_shared_numbers(table: DataTable, layout: Layout, column: int, rows: list[Row]) -> None:
    """Numbers are compared within a year, since a numbering may start anew."""
    time = [at for key, at in layout.keys.items() if key in ("year", "date")]
    firsts: dict[tuple[str, ...], Row] = {}
    for row in rows:
        first = firsts.setdefault(labels_of(row, [*time, column]), row)
        if first is not row and not is_unknown(as_text(row[column])):
            table.remark(
                row,
                Remark(
                    "has the same {column} as row {row}, and is counted as one more "
                    "animal. If it is the same one, remove it.",
                    row=first.number,
                    column=table.title(column),
                ),
            )


def _check_pasted_twice(table: DataTable, dates: Mapping[int, str]) -> None:
    cells = [(dates.get(row.number), *row.cells) for row in table.rows]
    if 2 * len(set(cells)) < len(cells):
        return
    firsts: dict[tuple[object, ...], int] = {}
    for at in range(len(cells) - _PASTED_ROWS + 1):
        first = firsts.setdefault(cells[at], at)
        run = cells[at : at + _PASTED_ROWS]
        if first < at and run == cells[first : first + len(run)] and len(set(run)) == len(run):
            table.remark(
                table.rows[at],
                Remark(
                    "the rows from here repeat those from row {row}, and are counted "
                    "again. If they are the same animals, remove them.",
                    row=table.rows[first].number,
                ),
            )
            return


def _check_bare_years(table: DataTable, layout: Layout) -> None:
    """A year alone may head its rows, or stand for a year without a hunt."""
    year = layout.keys["year"]
    traits = [column for column in layout.keys.values() if column != year]
    sizes = Counter(cell_key(row[year]) for row in table.rows)
    firsts = {cell_key(row[year]): row for row in reversed(table.rows)}
    bare = [row for row in table.rows if all(row[column] == "" for column in traits)]
    are_headings = len(bare) == len(firsts) > 2 and all(
        firsts[cell_key(row[year])] is row for row in bare
    )
    for row in bare:
        if are_headings or sizes[cell_key(row[year])] == 1:
            table.remark(
                row,
                Remark(
                    "has only a year, and is counted as one animal. If it is a heading, "
                    "or says that none was shot, remove it."
                ),
            )


def _check_parts_of_rows(table: DataTable) -> None:
    for column in table.unread:
        for label in labels_in(table.rows, column):
            if (found := _OF_WHICH.found_in(label)) and words.plain(label).startswith(found):
                table.complain(
                    table.header,
                    f"the rows whose {table.title(column)} is {quoted(label)} seem to be parts of "
                    f"other rows. Name the column under `ignore_columns` to add them, {_REMEDY}",
                )
                return


def _check_unlabelled_totals(table: DataTable, layout: Layout) -> None:
    """A blank, or a name such as the country's, under which other rows of each year are summed."""
    time = [at for key, at in layout.keys.items() if key in ("year", "date")]
    figures = [[table.figure(row, at) or 0 for at in layout.counts] for row in table.rows]
    if time:
        years: dict[tuple[str, ...], int] = {}
        cells = [
            [(years.setdefault(labels_of(row, time), len(years)), sum(sizes))]
            for row, sizes in zip(table.rows, figures, strict=True)
        ]
    else:
        cells = [list(enumerate(sizes)) for sizes in figures]
    width = len(years) if time else len(layout.counts)
    traits = [at for key, at in layout.keys.items() if key in ("sex", "age")]
    places = [at for key, at in layout.keys.items() if key == "region"]
    for column in [*places, *label_columns(table, -1), *traits] if width <= limits.YEARS else ():
        sums: dict[str, list[float]] = defaultdict(lambda: [0.0] * width)
        for row, sizes_by_year in zip(table.rows, cells, strict=True):
            own = sums["" if is_blank(row[column]) else cell_key(row[column])]
            for year, size in sizes_by_year:
                own[year] += size
        by_label = np.array(list(sums.values()))
        every = by_label.sum(axis=0)
        for at, label in enumerate(sums if len(sums) > 2 else ()):
            is_named = bool(label)
            if not (is_named and column in traits) and _is_total(by_label, every, at, is_named):
                table.complain(
                    table.header,
                    f"the rows whose {table.title(column)} is "
                    f"{quoted(label) if label else 'blank'} hold as many animals as other rows of "
                    f'their years together, so they seem to be totals. Write "Total" there, '
                    + _REMEDY,
                )
                return


def _is_total(by_label: Floats, every: Floats, at: int, is_named: bool) -> bool:
    """`by_label` runs (label, year), with the labels in the file's order. `every` sums them."""
    years = by_label[at] > 0
    own = by_label[at, years]
    # Few animals agree by chance.
    if own.sum() < (10 if len(own) > 1 else 40 if is_named else 15):
        return False
    excess = 2 * own - every[years]
    is_long = len(set(own)) >= 4 and own.sum() >= 50
    if np.all((excess > -TOLERANCE) & (excess < TOLERANCE + is_long * _UNPLACED * own)):
        return True
    # A subtotal stands next to its parts.
    runs = (by_label[:at][::-1], by_label[at + 1 :]) if is_long else ()
    gaps = (np.abs(run[:_MOST_PARTS, years].cumsum(axis=0)[1:] - own) for run in runs)
    return any(np.any(np.all(gap < TOLERANCE, axis=1)) for gap in gaps)
