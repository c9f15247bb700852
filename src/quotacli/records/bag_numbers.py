"""Which column of a file of animals shot counts them. Where the file leaves that open, it asks."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records import vocabulary as words
from quotacli.records.bag_layout import Layout
from quotacli.records.mixtures import labels_in
from quotacli.records.numbers import as_text, is_blank
from quotacli.records.table import Row, Table
from quotacli.records.totals import TOLERANCE
from quotacli.scenario.file_keys import yaml_text

# Headers that number animals as often as they count them.
_EITHER = ("n", "number")
# With this many rows, it is odd if no two are alike.
_MANY_ROWS, _SOME_ROWS = 12, 4
_MOST_LABEL_COLUMNS = 12
_FILLERS = ("no", "nr", "of", "av", "de", "d", "der", "total", "sum")


def check_numbers(table: Table, layout: Layout, is_mapped: bool) -> list[Remark]:
    """Complains where the animals may be miscounted. Returns what is assumed of the rest."""
    if not layout.counts:
        _check_repeats(table)
        return _check_rows_are_animals(table, layout)
    _check_unlabelled_totals(table, layout)
    if layout.is_wide:
        unread = layout.unread_numbers(table)
        return [
            Remark(
                "The numbers in {columns} of {file} are not counted as animals. If they are "
                "animals, head the column with an age, or explain it under `age_labels`.",
                columns=unread,
                file=table.name,
            )
        ] * bool(unread and layout.total is None)
    (column,) = layout.counts
    if not is_mapped and _may_be_serial(table, layout, column):
        message = f"the column {table.title(column)} may count animals or number them."
        table.complain(table.header, f"{message} {_ask(table, column)}")
    for other in table.unread if not is_mapped else ():
        if _is_named_as_count(table.headers[other]) and table.figures(other):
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


def _ask(table: Table, column: int) -> str:
    name = yaml_text(table.headers[column] or f"column {column + 1}")
    return (
        f'If it counts them, rename it "harvest", or set `columns: {{harvest: {name}}}` in a '
        f'scenario. If each row is one animal, rename it "id", or set `ignore_columns: [{name}]`.'
    )


def _is_named_as_count(header: str) -> bool:
    """In all its words: "No. shot" is, and "tag number" and "kill zone" are not."""
    parts = [part for part in words.plain(header).split() if part not in _FILLERS]
    named = [bool(words.NUMBER_OF.found_in(at) or words.HARVEST.found_in(at)) for at in parts]
    of_animals = [bool(words.kind_of_animal(part.removesuffix("e"))) for part in parts]
    return any(named + of_animals) and all(map(max, named, of_animals))


def _labels(row: Row, columns: Iterable[int]) -> tuple[str, ...]:
    return tuple(name_key(as_text(row[column])) for column in columns)


def _label_columns(table: Table, without: int) -> list[int]:
    """Those that are not read and sort the rows into classes, such as a district."""
    return [
        column
        for column in table.unread
        if column != without
        and not words.MEASUREMENT.found_in(table.headers[column])
        and 2 * len(labels_in(table.rows, column)) <= len(table.rows)
    ][:_MOST_LABEL_COLUMNS]


def _runs(table: Table, layout: Layout, column: int) -> list[list[list[float]]]:
    """The column's numbers in the groups that a numbering may start anew in, if none repeats."""
    year = [layout.keys[key] for key in ("year", "date") if key in layout.keys]
    places = [
        [at] for at in (layout.keys.get("region"), *_label_columns(table, column)) if at is not None
    ]
    sex = [[layout.keys["sex"]]] if "sex" in layout.keys else []
    numbered = [(row, at) for row in table.rows if (at := table.figure(row, column)) is not None]
    found = []
    for columns in ([], year, *places, *([*year, *place] for place in (*places, *sex))):
        groups: dict[tuple[str, ...], dict[float, None]] = defaultdict(dict)
        for row, value in numbered:
            if value in (group := groups[_labels(row, columns)]):
                break
            group[value] = None
        else:
            found.append([list(group) for group in groups.values()])
    return found


def _is_numbering(groups: list[list[float]], fewest_steps: int) -> bool:
    steps = [later - value for values in groups for value, later in pairwise(sorted(values))]
    return len(steps) >= fewest_steps and steps.count(1) >= 0.8 * len(steps)


def _may_be_serial(table: Table, layout: Layout, column: int) -> bool:
    values = table.figures(column)
    if not values or not all(value.is_integer() and value > 0 for value in values):
        return False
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
    return len({_labels(row, [*year, column]) for row in table.rows}) == len(values) >= _MANY_ROWS


def _check_rows_are_animals(table: Table, layout: Layout) -> list[Remark]:
    assumed = []
    for column in table.unread:
        header = table.headers[column]
        is_named = _is_named_as_count(header)
        is_other = words.IDENTIFIER.found_in(header) not in (None, *_FILLERS)
        is_other |= bool(words.MEASUREMENT.found_in(header))
        values = [] if is_other else table.figures(column)
        if set(values) <= {1} or all(1900 < value < 2100 for value in values):
            continue
        steps = _MANY_ROWS - 1 if is_named else min(3, len(values) - 1)
        is_serial = any(_is_numbering(groups, steps) for groups in _runs(table, layout, column))
        others = [*layout.keys.values(), *_label_columns(table, column)]
        is_table = len({_labels(row, others) for row in table.rows}) == len(table.rows)
        is_whole = all(value.is_integer() for value in values) and 2 * len(values) > len(table.rows)
        # Dates tell animals apart, so there it means little that no two rows are alike.
        is_likely = (
            is_table and is_whole and len(values) >= _SOME_ROWS and "date" not in layout.keys
        )
        if (is_named or is_likely) and not is_serial:
            message = f"each row would be one animal, but {table.title(column)} may count them."
            table.complain(table.header, f"{message} {_ask(table, column)}")
        elif is_named or values.count(1) > 0.6 * max(len(table.rows), _SOME_ROWS):
            assumed.append(
                Remark(
                    "Each row of {file} is read as one animal. If {column} counts animals, "
                    'rename it "harvest".',
                    file=table.name,
                    column=table.title(column),
                )
            )
    return assumed


def _check_repeats(table: Table) -> None:
    """Two animals can be alike in everything but their own number."""
    for column in table.unread:
        ids = [name_key(as_text(row[column])) for row in table.rows if not is_blank(row[column])]
        if words.IDENTIFIER.found_in(table.headers[column]) and len(set(ids)) >= 0.8 * len(ids):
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
            return


def _check_unlabelled_totals(table: Table, layout: Layout) -> None:
    """A blank, or a name such as the country's, under which every year's other rows are summed."""
    year = [at for key, at in layout.keys.items() if key in ("year", "date")]
    sizes = [sum(table.figure(row, at) or 0 for at in layout.counts) for row in table.rows]
    traits = [at for key, at in layout.keys.items() if key in ("sex", "age")]
    places = [at for key, at in layout.keys.items() if key == "region"]
    for column in [*places, *_label_columns(table, -1), *traits]:
        sums: dict[str, dict[tuple[str, ...], float]] = defaultdict(lambda: defaultdict(float))
        every: dict[tuple[str, ...], float] = defaultdict(float)
        for row, size in zip(table.rows, sizes, strict=True):
            label = "" if is_blank(row[column]) else name_key(as_text(row[column]))
            sums[label][_labels(row, year)] += size
            every[_labels(row, year)] += size
        for label, own in sums.items():
            is_half = all(abs(2 * size - every[at]) < TOLERANCE for at, size in own.items())
            # Few animals agree by chance.
            is_sure = sum(own.values()) >= (10 if len(own) > 1 else 40) and len(sums) > 2
            if is_half and is_sure and not (label and column in traits):
                shown = quoted(label) if label else "blank"
                table.complain(
                    table.header,
                    f"the rows whose {table.title(column)} is {shown} "
                    "hold as many animals as all others of their years, so they seem to be totals. "
                    'Write "Total" there, or list the values to read under `where` in a scenario.',
                )
                return
