"""Which column of a file of animals shot counts them. Where the file leaves that open, it asks."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key
from quotacli.records.checks.mixtures import labels_in
from quotacli.records.file.table import DataTable, Row
from quotacli.records.layout.bag_layout import Layout
from quotacli.records.values import vocabulary as words
from quotacli.records.values.numbers import cell_key, is_blank
from quotacli.records.values.species import kind_of_animal
from quotacli.scenario.file_keys import yaml_text

# Headers that number animals as often as they count them.
_EITHER = ("n", "number")
# With this many rows, it is odd if no two are alike.
_MANY_ROWS, _SOME_ROWS = 12, 4
_MOST_LABEL_COLUMNS = 12
# Under "N", this is a northing or a tag.
_TOO_MANY = 100_000
# If so many pairs of animals should be alike and none is, the rows are classes.
_ALIKE_PAIRS = 3
_NUMBERING = words.Words("n no nr num number numero")
_LABELS = (words.REGION, words.PLACE, words.AGE, words.SEX)
_FILLERS = ("no", "nr", "of", "av", "de", "d", "der", "total", "sum")


def check_numbers(table: DataTable, layout: Layout, is_mapped: bool) -> list[Remark]:
    """Complains where the animals may be miscounted. Returns what is assumed of the rest."""
    if not layout.counts:
        return _check_rows_are_animals(table, layout)
    if layout.is_wide:
        unread = layout.unread_numbers(table)
        table.questioned |= set(table.unread)
        return (
            [
                Remark(
                    "The numbers in {columns} of {file} are not counted as animals. If they are "
                    "animals, head the column with an age, or explain it under `age_labels`.",
                    columns=unread,
                    file=table.name,
                )
            ]
            if unread and not _has_totals(table, layout)
            else []
        )
    (column,) = layout.counts
    if not is_mapped and _may_be_serial(table, layout, column):
        message = f"the column {table.title(column)} may count animals or number them."
        table.complain(table.header, f"{message} {_ask(table, column)}")
    for other in table.unread if not is_mapped else ():
        if is_named_as_count(table.headers[other]) and table.figures(other):
            table.questioned.add(other)
            table.remark(
                table.header,
                Remark(
                    "the animals are taken from {column}, and {other} is not read. Name the "
                    "right one as `harvest` under `columns` in a scenario.",
                    column=table.title(column),
                    other=table.title(other),
                ),
            )
    return []


def _has_totals(table: DataTable, layout: Layout) -> bool:
    """In every row, so that animals in a column that is not read would show."""
    total = layout.total
    return total is not None and not any(is_blank(row[total]) for row in table.rows)


def _ask(table: DataTable, column: int) -> str:
    name = yaml_text(table.headers[column] or f"column {column + 1}")
    return (
        f'If it counts them, rename it "harvest", or set `columns: {{harvest: {name}}}` in a '
        f'scenario. If each row is one animal, rename it "id", or set `ignore_columns: [{name}]`.'
    )


def is_named_as_count(header: str) -> bool:
    """Every word of the header must name a count: "No. shot" is, and "tag number" and "kill zone"
    are not.
    """
    parts = [part for part in words.plain(header).split() if part not in _FILLERS]
    named = [bool(words.NUMBER_OF.found_in(at) or words.HARVEST.found_in(at)) for at in parts]
    of_animals = [bool(kind_of_animal(part.removesuffix("e"))) for part in parts]
    return any(named + of_animals) and all(map(max, named, of_animals))


def labels_of(row: Row, columns: Iterable[int]) -> tuple[str, ...]:
    return tuple([cell_key(row[column]) for column in columns])


def label_columns(table: DataTable, without: int) -> list[int]:
    """The columns that are not read and sort the rows into classes, such as a district."""
    return [
        column
        for column in table.unread
        if column != without
        and not words.MEASUREMENT.found_in(table.headers[column])
        and 2 * len(labels_in(table.rows, column)) <= len(table.rows)
    ][:_MOST_LABEL_COLUMNS]


def _runs(table: DataTable, layout: Layout, column: int) -> list[list[list[float]]]:
    """The column's numbers in the groups that a numbering may start anew in, if none repeats."""
    year = [layout.keys[key] for key in ("year", "date") if key in layout.keys]
    places = [
        [at] for at in (layout.keys.get("region"), *label_columns(table, column)) if at is not None
    ]
    sex = [[layout.keys["sex"]]] if "sex" in layout.keys else []
    numbered = [(row, at) for row in table.rows if (at := table.figure(row, column)) is not None]
    found = []
    for columns in ([], year, *places, *([*year, *place] for place in (*places, *sex))):
        groups: dict[tuple[str, ...], dict[float, None]] = defaultdict(dict)
        for row, value in numbered:
            if value in (group := groups[labels_of(row, columns)]):
                break
            group[value] = None
        else:
            found.append([list(group) for group in groups.values()])
    return found


def _is_numbering(groups: list[list[float]], fewest_steps: int) -> bool:
    steps = [later - value for values in groups for value, later in pairwise(sorted(values))]
    return len(steps) >= fewest_steps and steps.count(1) >= 0.8 * len(steps)


def _may_be_serial(table: DataTable, layout: Layout, column: int) -> bool:
    values = table.figures(column)
    if not values or not all(value.is_integer() and value > 0 for value in values):
        return False
    if name_key(table.headers[column]) in _EITHER and min(values) >= _TOO_MANY:
        return True
    runs = _runs(table, layout, column)
    if name_key(table.headers[column]) not in _EITHER:
        rising = ([each for each in groups if each == sorted(each)] for groups in runs)
        return any(_is_numbering(groups, max(7, len(values) // 2)) for groups in rising)
    for groups in runs:
        steps = len(values) - len(groups)
        is_rising = steps >= 6 and all(each == sorted(each) for each in groups)
        is_dated = "date" in layout.keys and steps >= 2
        if _is_numbering(groups, 3) or is_rising or is_dated:
            return True
    year = [at for key, at in layout.keys.items() if key in ("year", "date")]
    return len({labels_of(row, [*year, column]) for row in table.rows}) == len(values) >= _MANY_ROWS


def _are_classes(table: DataTable, columns: list[int]) -> bool:
    """Whether rows that all differ in these columns are too many to do so by chance."""
    size = len(table.rows)
    tallies = [Counter(cell_key(row[column]) for row in table.rows) for column in columns]
    alike = math.prod(sum((n / size) ** 2 for n in tally.values()) for tally in tallies)
    return alike * math.comb(size, 2) >= _ALIKE_PAIRS or size == math.prod(map(len, tallies))


def _fall_off_like_counts(values: list[float]) -> bool:
    """Most hunts take one animal, fewer two, and fewer still three."""
    ones, twos, threes = map(values.count, (1, 2, 3))
    is_common = ones >= max(_MANY_ROWS, len(values) / 3)
    return min(values) == 1 and is_common and ones > 1.2 * twos and twos > 1.2 * threes


def _check_rows_are_animals(table: DataTable, layout: Layout) -> list[Remark]:
    assumed, size = [], len(table.rows)
    for column in table.unread:
        header = table.headers[column]
        is_named = is_named_as_count(header)
        is_other = words.IDENTIFIER.found_in(header) not in (None, *_FILLERS)
        is_other |= bool(words.MEASUREMENT.found_in(header) and not words.HARVEST.found_in(header))
        values = [] if is_other else table.figures(column)
        if set(values) <= {1} or (not is_named and all(1900 < value < 2100 for value in values)):
            continue
        steps = _MANY_ROWS - 1 if is_named else min(3, len(values) - 1)
        is_serial = any(_is_numbering(groups, steps) for groups in _runs(table, layout, column))
        others = [*layout.keys.values(), *label_columns(table, column)]
        # Dates tell animals apart, so there it means little that no two rows are alike.
        all_differ = (
            "date" not in layout.keys
            and len(values) >= max(_SOME_ROWS, size / 2)
            and len({labels_of(row, others) for row in table.rows}) == size
        )
        is_table = all_differ and _are_classes(table, others)
        # As "bear number" may.
        is_tag = len(set(values)) == len(values) >= _MANY_ROWS and not is_table
        may_number = bool(_NUMBERING.found_in(header)) and (is_serial or is_tag)
        is_label = any(kind.found_in(header) for kind in _LABELS)
        is_whole = all(value.is_integer() for value in values)
        if (is_table or (is_named and not may_number)) and not is_serial:
            message = f"each row would be one animal, but {table.title(column)} may count them."
            table.complain(table.header, f"{message} {_ask(table, column)}")
        elif (
            (is_named and not may_number)
            or (all_differ and is_whole and not is_serial)
            or (min(values) == 1 and values.count(1) > 0.5 * max(size, _SOME_ROWS))
            or (is_whole and not is_label and _fall_off_like_counts(values))
        ):
            assumed.append(
                Remark(
                    "Each row of {file} is read as one animal. If {column} counts animals, "
                    'rename it "harvest".',
                    file=table.name,
                    column=table.title(column),
                )
            )
    return assumed
