"""Columns of a file of counts or harvests that are not read, and may hold animals shot."""

from collections.abc import Mapping

from quotacli.common.remarks import Remark, remark_list
from quotacli.records.file.table import DataTable
from quotacli.records.layout.totals import TOLERANCE, says_total
from quotacli.records.values import vocabulary as words
from quotacli.records.values.regions import RegionNames

_OR_IGNORE = Remark("If not, name it under `ignore_columns`.")


def check_stray_columns(
    table: DataTable, mapping: Mapping[str, str | None], names: RegionNames
) -> None:
    if "harvest" not in mapping:
        return
    strays = [n for n in table.unread if any(table.figures(n)) and not table.numbers_rows(n)]
    harvests = [column for column, role in table.roles.items() if role == "harvest"]
    if not harvests:
        _check_without_harvest(table, strays)
        return
    absent = [ours for ours in mapping if ours.startswith("harvest_")]
    absent = [ours for ours in absent if ours not in table.roles.values()]
    for column in strays:
        header, found = (
            table.headers[column],
            Remark("the column {column} is not read", column=table.title(column)),
        )
        if meant := next((ours for ours in absent if words.is_misspelling(header, ours)), None):
            remedy = Remark("If it is `{meant}`, map it under `columns`.", meant=meant)
        elif len(harvests) == 1 and _is_further_harvest(table, column, harvests[0], names):
            remedy = Remark(
                "If it holds further animals shot, add them to {column}.",
                column=table.title(harvests[0]),
            )
        else:
            continue
        table.remark(
            table.header,
            Remark(
                "{found}. {remedy} {otherwise}", found=found, remedy=remedy, otherwise=_OR_IGNORE
            ),
        )


def is_like_harvest(header: str) -> bool:
    is_named = words.HARVEST.found_in(header) or words.is_misspelling(header, "harvest")
    others = (words.QUOTA, words.MEASUREMENT, words.ABOUT_HARVEST)
    return bool(is_named) and not any(kind.found_in(header) for kind in others)


def _is_further_harvest(table: DataTable, column: int, harvest: int, names: RegionNames) -> bool:
    """One that never exceeds the harvest may be a part of it, such as the females."""
    header = table.headers[column]
    if not header or header in names:
        return True
    if not is_like_harvest(header):
        return False
    is_apart = says_total(header) or not words.PART_OF_HARVEST.found_in(header)
    pairs = [
        (table.figure(row, column) or 0, table.figure(row, harvest) or 0) for row in table.rows
    ]
    exceeds = any(own > whole + TOLERANCE for own, whole in pairs)
    return exceeds or (is_apart and any(own != whole for own, whole in pairs))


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
