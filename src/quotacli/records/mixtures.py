"""Columns that are not read, and show that a file holds more than one kind of thing."""

from collections import Counter

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import name_key, quoted
from quotacli.records import vocabulary as words
from quotacli.records.numbers import as_text, is_blank
from quotacli.records.table import Row, Table
from quotacli.scenario.file_keys import yaml_text

# A column with more labels than this, or more blanks, is one of notes or of places.
_MOST_KINDS, _LEAST_FILLED = 15, 0.5


def labels_in(rows: list[Row], column: int) -> list[str]:
    """The commonest first."""
    texts = Counter(as_text(row[column]) for row in rows if not is_blank(row[column]))
    spellings: dict[str, str] = {}
    for text, _ in texts.most_common():
        spellings.setdefault(name_key(text), text)
    return list(spellings.values())


def where_example(table: Table, column: int, label: str) -> str:
    if not table.headers[column]:
        return Remark("`where`, once the column has a name")
    return f"`where: {{{yaml_text(table.headers[column])}: {yaml_text(label)}}}`"


def mixture_in(table: Table, rows: list[Row], column: int, of_deaths: bool) -> str | None:
    """What the column shows several of. Only a file `of_deaths` can mix their causes."""
    header, labels = table.headers[column], labels_in(rows, column)
    if len(labels) < 2:
        return None
    filled = sum(not is_blank(row[column]) for row in rows) / len(rows)
    is_kinds = len(labels) <= _MOST_KINDS and filled >= _LEAST_FILLED
    if words.SPECIES.found_in(header) or (is_kinds and _are_species(labels)):
        return Remark("species")
    if of_deaths and (words.CAUSE.found_in(header) or (is_kinds and _are_causes(labels))):
        return Remark("causes of death")
    return None


def refuse_mixtures(table: Table, of_deaths: bool) -> None:
    """Call it when the rows are settled."""
    rows = [row for row in table.rows if row.number not in table.rows_left_out]
    for column in table.unread:
        if not (kinds := mixture_in(table, rows, column, of_deaths)):
            continue
        labels = labels_in(rows, column)
        example = next(filter(_is_hunt, labels), labels[0])
        are_hunts = kinds != "species" and all(map(_is_hunt, labels))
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


def _is_hunt(label: str) -> bool:
    return bool(words.HUNTING.found_in(label)) and not words.OTHER_DEATH.found_in(label)


def _are_species(labels: list[str]) -> bool:
    kinds = list(filter(None, map(words.kind_of_animal, labels)))
    return len(set(kinds)) > 1 and 2 * len(kinds) >= len(labels)


def _are_causes(labels: list[str]) -> bool:
    """Of a place called "Mill Road" alone, nothing follows."""
    others = sum(bool(words.OTHER_DEATH.found_in(label)) for label in labels)
    return others > 1 or (others == 1 and any(map(_is_hunt, labels)))
