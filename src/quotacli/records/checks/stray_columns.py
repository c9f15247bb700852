"""Columns of a file of counts or harvests that are not read, and may hold animals shot."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.remarks import Remark, remark_list
from quotacli.records.file.table import DataTable
from quotacli.records.layout.totals import TOLERANCE, says_total
from quotacli.records.values import vocabulary as words
from quotacli.records.values.causes import is_other_death
from quotacli.records.values.numbers import as_text

_OR_IGNORE = Remark("If not, name it under `ignore_columns`.")
# A header made of these words alone is of no animals shot.
_OTHER_FIGURES = (
    *(words.QUOTA, words.MEASUREMENT, words.ABOUT_HARVEST, words.IDENTIFIER, words.YEAR),
    *(words.ERROR, words.LOWER, words.UPPER, words.COUNT, words.REGION, words.PLACE, words.AGE),
    words.Words("ci of per snow depth temperature"),
)
# A bag may rise by one for a few years.
_FEWEST_STEPS = 5
_DECIDED = words.Words("quota* *kvot* cupo kiintiö")


def check_stray_columns(table: DataTable, mapping: Mapping[str, str | None]) -> None:
    """Those that may be one of ours under another name."""
    if "harvest" not in mapping:
        return
    strays = _of_numbers(table, table.unread)
    if "harvest" not in table.roles.values():
        _check_without_harvest(table, strays)
        return
    absent = [ours for ours in mapping if ours.startswith("harvest_")]
    absent = [ours for ours in absent if ours not in table.roles.values()]
    for column in strays:
        header = table.headers[column]
        if meant := next((ours for ours in absent if words.is_misspelling(header, ours)), None):
            table.questioned.add(column)
            table.remark(
                table.header,
                Remark(
                    "{found}. {remedy} {otherwise}",
                    found=Remark("the column {column} is not read", column=table.title(column)),
                    remedy=Remark("If it is `{meant}`, map it under `columns`.", meant=meant),
                    otherwise=_OR_IGNORE,
                ),
            )


def unread_by_all(table: DataTable, every: Iterable[DataTable]) -> list[int]:
    """`every` table of the scenario, some of which may read the same file and sheet."""
    same = [at for at in every if (at.source, at.grid.sheet) == (table.source, table.grid.sheet)]
    return [column for column in table.unread if not any(column in at.roles for at in same)]


def remark_on_unread_numbers(table: DataTable, unread: Iterable[int]) -> None:
    """One warning for all the columns beside a harvest that could hold further animals."""
    harvests = [column for column, role in table.roles.items() if role == "harvest"]
    rows = [row for row in table.rows if row.number not in table.rows_left_out]
    if not harvests or table.row_roles:
        return

    def figures(columns: Iterable[int]) -> Floats:
        cells = [[table.figure(row, column) or 0 for row in rows] for column in columns]
        return np.asarray(np.sum(cells, axis=0), dtype=float)

    strays = [
        column
        for column in _of_numbers(table, unread)
        if column not in table.questioned
        and not (_is_of_other_figures(table, column) or _numbers_years(table, column))
    ]
    shot = figures(harvests) if strays else np.zeros(0)
    if strays and np.allclose(figures(strays), shot):
        return
    # Beside a harvest of males, the calves are further animals.
    is_whole = not any(words.PART_OF_HARVEST.found_in(table.headers[n]) for n in harvests)
    strays = [n for n in strays if not _is_within(table.headers[n], figures([n]), shot, is_whole)]
    if strays and not np.allclose(figures(strays), shot):
        table.remark(
            table.header,
            Remark(
                "the numbers in {columns} are not read. If they are further animals shot, add "
                "them to the harvest, as with a list for `harvest` under `columns`. If not, name "
                "them under `ignore_columns`.",
                columns=remark_list(map(table.title, strays)),
            ),
        )


def _of_numbers(table: DataTable, columns: Iterable[int]) -> list[int]:
    return [n for n in columns if any(table.figures(n)) and not table.numbers_rows(n)]


def _is_of_other_figures(table: DataTable, column: int) -> bool:
    """Whether it is plainly a measurement, a label or a quota."""
    header, values = table.headers[column], table.figures(column)
    parts = [part for part in words.plain(header).split() if not part.isdigit()]
    # A "harvest quota" is a quota, and a "quota harvest" is not.
    if (parts and _DECIDED.found_in(parts[-1])) or is_other_death(header):
        return True
    if "per" in parts[1:-1]:
        return True
    if words.HARVEST.found_in(header):
        return any(kind.found_in(header) for kind in (words.MEASUREMENT, words.ABOUT_HARVEST))
    is_named = bool(parts) and all(any(k.found_in(at) for k in _OTHER_FIGURES) for at in parts)
    return is_named or 2 * sum(value.is_integer() for value in values) < len(values)


def _numbers_years(table: DataTable, column: int) -> bool:
    """Whether it rises by one a year in every region, as a model's index of time does."""
    keys = {role: at for at, role in table.roles.items() if role in ("year", "region")}
    starts = set()
    for row in table.rows if "year" in keys else ():
        year, value = re.match(r"\d{4}", as_text(row[keys["year"]])), table.figure(row, column)
        if year and value is not None:
            starts.add((row[keys["region"]] if "region" in keys else "", int(year[0]) - value))
    return 0 < len(starts) == len(dict(starts)) <= len(table.figures(column)) / _FEWEST_STEPS


def _is_within(header: str, own: Floats, shot: Floats, is_whole: bool) -> bool:
    """Whether it is a copy of the harvest, or a sex or age that never exceeds it."""
    is_part = is_whole and words.PART_OF_HARVEST.found_in(header) and not says_total(header)
    return bool((own <= shot + TOLERANCE).all() if is_part else np.allclose(own, shot))


def is_like_harvest(header: str) -> bool:
    is_named = words.HARVEST.found_in(header) or words.is_misspelling(header, "harvest")
    others = (words.QUOTA, words.MEASUREMENT, words.ABOUT_HARVEST)
    return bool(is_named) and not any(kind.found_in(header) for kind in others)


def _check_without_harvest(table: DataTable, strays: list[int]) -> None:
    """`missing_harvest: zero` must not turn a column that was overlooked into zeros."""
    for column in strays:
        if is_like_harvest(table.headers[column]):
            table.complain(
                table.header,
                f'there is no column "harvest", but {table.title(column)} may be it. If so, name '
                f"it as `harvest` under `columns`. {_OR_IGNORE}",
            )
    likely = [n for n in strays if not words.MEASUREMENT.found_in(table.headers[n])]
    if likely and not table.problems:
        table.remark(
            table.header,
            Remark(
                'there is no column "harvest", so no animal is taken to be shot. If {columns} '
                "holds them, name it as `harvest` under `columns`. {otherwise}",
                columns=remark_list(map(table.title, likely)),
                otherwise=_OR_IGNORE,
            ),
        )
