"""Columns that look like a further survey, and that nothing reads."""

from collections.abc import Iterable

from quotacli.common.remarks import Remark, remark_list
from quotacli.records.checks.stray_columns import is_like_harvest
from quotacli.records.file.table import DataTable
from quotacli.records.values import vocabulary as words

_SURVEY = words.Words(
    "index indeks *index seen sighting* observations observed *observasjoner *observationer cpue "
    "tracks pellet* scat* camera* aerial survey transect* spotlight* sett sedda"
)


def survey_like(table: DataTable, columns: Iterable[int]) -> list[int]:
    """Those of these columns that hold figures, under the name of a survey."""
    return [
        column
        for column in columns
        if _SURVEY.found_in(header := table.headers[column])
        and not (is_like_harvest(header) or _is_of_years(table, column))
        and any(table.figures(column))
        and not table.numbers_rows(column)
    ]


def _is_of_years(table: DataTable, column: int) -> bool:
    return all(1900 < each < 2100 for each in table.figures(column))


def remark_on_unread_surveys(table: DataTable, unread: Iterable[int]) -> None:
    if found := survey_like(table, unread):
        table.questioned |= set(found)
        table.remark(
            table.header,
            Remark(
                "{columns} may be a further survey, and is not read. To fit it too, add it under "
                "`data.surveys`. If not, name it under `ignore_columns`.",
                columns=remark_list(map(table.title, found)),
            ),
        )
