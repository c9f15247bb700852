"""Columns that are not read, and show that a file holds more than one kind of thing."""

from collections import Counter
from collections.abc import Callable

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed, quoted
from quotacli.records.file.table import DataTable, Row
from quotacli.records.values import causes, species
from quotacli.records.values import vocabulary as words
from quotacli.records.values.numbers import as_text, cell_key, is_blank
from quotacli.scenario.file_keys import yaml_text

# A column with more labels than this is one of notes or of places.
_MOST_KINDS = 30


def labels_in(rows: list[Row], column: int) -> list[str]:
    """The commonest first."""
    cells = Counter(row[column] for row in rows)
    spellings: dict[str, str] = {}
    for cell, _ in cells.most_common():
        if not is_blank(cell):
            spellings.setdefault(cell_key(cell), as_text(cell))
    return list(spellings.values())


def where_example(table: DataTable, column: int, label: str) -> str:
    if not table.headers[column]:
        return Remark("`where`, once the column has a name")
    return f"`where: {{{yaml_text(table.headers[column])}: {yaml_text(label)}}}`"


def mixture_in(table: DataTable, rows: list[Row], column: int, of_deaths: bool) -> str | None:
    """What the column shows several of. Only a file `of_deaths` can mix their causes."""
    header, labels = table.headers[column], labels_in(rows, column)
    if len(labels) < 2 or species.are_one_species(*labels):
        return None
    if species.heads_species(header):
        return Remark("species")
    is_few = len(labels) <= _MOST_KINDS
    if of_deaths and causes.heads_causes(header) and not _holds_amounts(table, column):
        return Remark("causes of death")
    if not is_few or _is_of_other_things(header):
        return None

    def share(is_of_kind: Callable[[str], object]) -> float:
        keys = {cell_key(label) for label in labels if is_of_kind(label)}
        return sum(cell_key(row[column]) in keys for row in rows) / len(rows)

    kinds = set(map(species.kind_of_animal, labels)) - {None}
    if len(kinds) > 1 and share(species.kind_of_animal) >= 0.5:
        return Remark("species")
    if of_deaths and (others := share(causes.is_other_death)):
        hunts = share(causes.is_hunt)
        is_sure = any(map(causes.is_surely_other_death, labels))
        # "Mange" beside "shot at dawn" is a note, unless nearly every row has such a label.
        if (is_sure or hunts) and hunts + others >= (0.5 if is_sure else 0.8):
            return Remark("causes of death")
    return None


def _is_of_other_things(header: str) -> bool:
    return any(at.found_in(header) for at in (words.REGION, words.PLACE, words.ABOUT_HARVEST))


def _holds_amounts(table: DataTable, column: int) -> bool:
    """Under "mortality", numbers beside a harvest are animals or a rate. Elsewhere, codes."""
    has_harvests = "harvest" in table.roles.values()
    is_named = "mortality" in words.plain(table.headers[column]).split()
    return has_harvests and is_named and bool(table.figures(column))


def refuse_mixtures(table: DataTable, of_deaths: bool) -> None:
    """Call it when the rows are settled."""
    rows = [row for row in table.rows if row.number not in table.rows_left_out]
    for column in table.unread:
        if not (kinds := mixture_in(table, rows, column, of_deaths)):
            if of_deaths and not _is_of_other_things(table.headers[column]):
                _remark_on_other_deaths(table, rows, column)
            continue
        labels = labels_in(rows, column)
        example = next(filter(causes.is_hunt, labels), labels[0])
        are_hunts = kinds != "species" and all(map(causes.is_hunt, labels))
        (table.remark if are_hunts else table.complain)(
            table.header,
            Remark(
                "the column {column} shows several {kinds}: {labels}. {counted}Choose one or a "
                "list with {example} for this file in a scenario, or take all by naming the "
                "column under `ignore_columns`.",
                column=table.title(column),
                kinds=kinds,
                labels=remark_list(map(quoted, labels)),
                counted=Remark("All are counted. ") if are_hunts else "",
                example=where_example(table, column, example),
            ),
        )


def _remark_on_other_deaths(table: DataTable, rows: list[Row], column: int) -> None:
    """A cause may be written only where it is no hunt."""
    is_named = causes.heads_causes(table.headers[column])
    is_other = causes.is_other_death if is_named else causes.is_surely_other_death
    cells = {row[column] for row in rows}
    found = {at for at in cells if isinstance(at, str) and at[-2:-1].isalpha() and is_other(at)}
    for row in rows if found else ():
        if row[column] in found:
            table.remark(
                row,
                Remark(
                    "is counted as shot, though its {column} is {text}. Choose the rows "
                    "with `where`, or name the column under `ignore_columns`.",
                    column=table.title(column),
                    text=quoted(row[column]),
                ),
            )


def refuse_other_regions(table: DataTable, is_region: Callable[[str], bool]) -> None:
    """Refuses a file read as one region's, in which a column sets that region beside others."""
    for column in table.unread:
        labels = labels_in(table.rows, column)
        own = [label for label in labels if is_region(label)]
        # Region 2 may well have animals of age 2.
        is_sure = words.REGION.found_in(table.headers[column]) or not table.figures(column)
        if own and is_sure and len(own) < len(labels):
            table.complain(
                table.header,
                f"the column {table.title(column)} shows several regions: "
                f"{listed(map(quoted, labels))}. Name it as `region` under `columns`, or take all "
                f"for {quoted(own[0])} by naming it under `ignore_columns`.",
            )
