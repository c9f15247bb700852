"""Rows of totals and subtotals, in whichever column their label stands."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records.file.table import DataTable, Row
from quotacli.records.values.numbers import as_text, cell_key, is_blank
from quotacli.records.values.vocabulary import plain
from quotacli.scenario.file_keys import yaml_text

TOTALS = "totals"
# Tables of rounded fractions need not add up exactly.
TOLERANCE = 0.51
_WORDS = set(
    plain(
        "total totals totalt totaal totale totali totales totaux totalsum sum summa summe somme "
        "subtotal subtotals delsum delsumma zwischensumme gesamt insgesamt alle yhteensä razem "
        "yht kaikkiaan suma totalsumma gesamtsumme gesamtergebnis gesamtstrecke "
        "ogółem celkem spolu kokku skupaj ukupno összesen итого всего"
    ).split()
)
_SHORTEST_WORD = 3
_PHRASES = {
    *("all", "alla", "i alt", "ialt", "samtliga", "samlet", "kaikki", "ensemble", "tous", "toutes"),
    *("overall", "combined", "both", "begge", "bada", "both sexes", "riket", "hele landet"),
    *("hela landet", "grand total", "sub total", "sous total", "total general", "statewide"),
    *("koko maa", "france entiere", "todos", "todas", "ambos", "ambos sexos", "begge kjonn"),
    "bada konen",
}
# A French département, and villages in Belgium, Spain and Finland.
_PLACES = {"somme", "alle", "tous", "summa"}
_ALL_OF = {
    *("regions", "years", "ages", "sexes", "areas", "districts", "counties", "units", "zones"),
    *("causes", "species", "herds", "methods"),
}


@lru_cache(maxsize=4096)
def is_total(label: str) -> bool:
    """The label says so and nothing else."""
    text = plain(label)
    first, _, rest = text.partition(" ")
    return text in _WORDS or text in _PHRASES or (first == "all" and rest in _ALL_OF)


@lru_cache(maxsize=4096)
def says_total(label: str) -> bool:
    """Also as in "Sum North", which in a column of notes may be something else."""
    if sum(map(str.isalpha, label)) < _SHORTEST_WORD:
        return False
    words = name_key(label).replace("_", " ").split()
    return is_total(label) or bool(words and {plain(words[0]), plain(words[-1])} & _WORDS)


def may_be_place(label: str) -> bool:
    return plain(label) in _PLACES


class _Parts:
    """The rows that a total may be of: those that agree with it in the keys that it states."""

    def __init__(
        self, table: DataTable, rows: list[Row], keys: list[int], numbers: list[int]
    ) -> None:
        self.table, self.rows, self.keys, self.numbers = table, rows, keys, numbers
        self._groups: dict[tuple[int, ...], dict[tuple[str, ...], list[Row]]] = {}

    def of(self, total: Row) -> list[Row]:
        stated = tuple(
            key
            for key in self.keys
            if not (is_blank(total[key]) or says_total(as_text(total[key])))
        )

        def labels(row: Row) -> tuple[str, ...]:
            return tuple(cell_key(row[key]) for key in stated)

        if stated not in self._groups:
            self._groups[stated] = defaultdict(list)
            for row in self.rows:
                self._groups[stated][labels(row)].append(row)
        return self._groups[stated][labels(total)]

    def excesses(self, total: Row, parts: list[Row]) -> dict[int, float]:
        """By column, what the total holds beyond its parts."""
        figure = self.table.figure
        return {
            column: value - sum(figure(row, column) or 0 for row in parts)
            for column in self.numbers
            if (value := figure(total, column)) is not None
        }

    def add_up(self, total: Row, parts: list[Row]) -> bool:
        excesses = self.excesses(total, parts).values()
        return bool(parts and excesses) and all(abs(each) < TOLERANCE for each in excesses)


def leave_out_totals(
    table: DataTable, keys: list[int], numbers: list[int], is_name: Callable[[str], bool]
) -> None:
    """A total that `where` asks for is data."""
    asked = {name_key(value) for values in table.file.where.values() for value in values}
    others = [n for n in range(len(table.headers)) if n not in {*keys, *numbers}]

    def labelled(columns: list[int]) -> dict[int, list[int]]:
        """By row number, those of the columns in which the row says that it is a total."""
        found = defaultdict(list)
        for column in columns:
            labels = {
                label
                for label in {row[column] for row in table.rows}
                if isinstance(label, str)
                and says_total(label)
                and not (is_name(label) or name_key(label) in asked)
            }
            for row in table.rows if labels else ():
                if row[column] in labels:
                    found[row.number].append(column)
        return found

    by_key, elsewhere = labelled(keys), labelled(others)
    unmarked = [
        row for row in table.rows if row.number not in by_key and row.number not in elsewhere
    ]
    parts = _Parts(
        table, [row for row in unmarked if any(row[k] != "" for k in keys)], keys, numbers
    )
    for marks in (by_key, elsewhere):
        _unmark_classes(parts, marks, are_keys=marks is by_key)
    _refuse_total_beside_parts(parts)
    kept: list[Row] = []
    run_start = 0
    for row in table.rows:
        if row.number in by_key:
            found = True
        elif columns := elsewhere.get(row.number):
            found = _is_total_by_label(parts, row, columns, kept[run_start:])
        else:
            found = (
                all(row[key] == "" for key in keys) and len(kept) > 1 and parts.add_up(row, kept)
            )
        if found:
            run_start = len(kept)
            table.leave_out(row, TOTALS)
            table.remark(row, Remark("left out as a row of totals."))
        else:
            kept.append(row)
    totals = [row for row in table.rows if row.number in table.rows_left_out]
    table.rows = kept
    _remark_on_excesses(_Parts(table, kept, keys, numbers), totals)


def _unmark_classes(parts: _Parts, marks: dict[int, list[int]], are_keys: bool) -> None:
    """A word for a total may be a place, or a value like "both" that single animals have."""
    groups: dict[tuple[int, str], list[Row]] = defaultdict(list)
    for row in parts.table.rows if marks else ():
        if len(columns := marks.get(row.number, [])) == 1:
            groups[columns[0], cell_key(row[columns[0]])].append(row)
    for (column, label), rows in groups.items():
        is_place = may_be_place(label) and parts.table.roles.get(column, "region") == "region"
        full = [row for row in rows if all(row[key] != "" for key in parts.keys)]
        if parts.numbers:
            excesses = (parts.excesses(row, parts.of(row)) for row in full if is_place)
            is_class = 2 * sum(sum(at.values()) < -TOLERANCE for at in excesses) > len(rows)
        else:
            is_class = 2 * len(full) > len(rows) and (is_place or not are_keys)
        for row in rows if is_class else ():
            del marks[row.number]


def _refuse_total_beside_parts(parts: _Parts) -> None:
    table = parts.table
    for name, values in table.file.where.items():
        column = table.find(name) if len(values) > 1 and any(map(is_total, values)) else None
        if column is None or table.roles.get(column) == "region":
            continue
        for row in (row for row in parts.rows if is_total(as_text(row[column]))):
            if any(not is_total(as_text(other[column])) for other in parts.of(row)):
                table.complain(
                    row,
                    f"`where` asks both for this total and for its parts in {table.title(column)}, "
                    "which would count them twice. List one or the other.",
                )


def _is_total_by_label(parts: _Parts, row: Row, columns: list[int], above: list[Row]) -> bool:
    """The label is in a column that is not read, where it may be a note or the only kind of row."""
    table, blanks = parts.table, [row[key] == "" for key in parts.keys]
    is_plain = any(is_total(as_text(row[column])) for column in columns)
    if any(blanks) and (0 in columns or all(blanks)):
        return True
    if not parts.numbers:
        return any(blanks) and (is_plain or sum(blanks) >= max(len(blanks) - 1, 2))
    if not (rows := parts.of(row)):
        return False
    if parts.add_up(row, rows) or (len(above) > 1 and parts.add_up(row, above)):
        return True
    if is_plain and max(parts.excesses(row, rows).values(), default=0) > TOLERANCE:
        header, label = table.headers[columns[0]], as_text(row[columns[0]])
        table.complain(
            row,
            f"is marked {quoted(label)}, and holds more than the rows that it would be the total "
            f"of. Say which to read, as with `where: {{{yaml_text(header)}: {yaml_text(label)}}}`.",
        )
    return is_plain or any(blanks)


def _remark_on_excesses(parts: _Parts, totals: list[Row]) -> None:
    table = parts.table
    for row in totals:
        excesses = parts.excesses(row, parts.of(row))
        shot = [each for column, each in excesses.items() if table.role(row, column) == "harvest"]
        if (lost := sum(each for each in shot if each > TOLERANCE)) and not table.problems:
            table.remark(
                row,
                Remark(
                    "this total holds {lost:.10g} animals that are in no other row, and are "
                    "therefore not counted. Add them to a row, or correct the total.",
                    lost=lost,
                ),
            )


def check_total_columns(table: DataTable, totals: list[int]) -> None:
    """Checks the totals of harvests that stand in several columns."""
    for row in table.rows if totals else ():
        parts = [column for column in table.roles if table.role(row, column) == "harvest"]
        total = max(table.figure(row, column) or 0 for column in totals)
        lost = total - sum(table.figure(row, column) or 0 for column in parts)
        if parts and lost > TOLERANCE and row.number not in table.rows_left_out:
            table.remark(
                row,
                Remark(
                    "the total holds {lost:.10g} animals that are in no other column, and are "
                    "therefore not counted. Add them to one, or correct the total.",
                    lost=lost,
                ),
            )
