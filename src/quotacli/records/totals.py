"""Rows of totals and subtotals, in whichever column their label stands."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records.numbers import as_text, is_blank
from quotacli.records.table import Row, Table
from quotacli.records.vocabulary import plain
from quotacli.scenario.file_keys import yaml_text

TOTALS = "totals"
# Tables of rounded fractions need not add up exactly.
TOLERANCE = 0.51
_WORDS = set(
    plain(
        "total totals totalt totaal totale totali totales totaux totalsum sum summa summe somme "
        "subtotal subtotals delsum delsumma zwischensumme gesamt insgesamt alle yhteensä razem "
        "ogółem celkem spolu kokku skupaj ukupno összesen итого всего"
    ).split()
)
_PHRASES = {
    *("all", "alla", "i alt", "ialt", "samtliga", "samlet", "kaikki", "ensemble", "tous", "toutes"),
    *("overall", "combined", "both", "begge", "bada", "both sexes", "riket", "hele landet"),
    *("hela landet", "grand total", "sub total", "sous total", "total general", "statewide"),
}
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
    words = name_key(label).replace("_", " ").split()
    return is_total(label) or bool(words and {plain(words[0]), plain(words[-1])} & _WORDS)


class _Parts:
    """The rows that a total may be of: those that agree with it in the keys that it states."""

    def __init__(self, table: Table, rows: list[Row], keys: list[int], numbers: list[int]) -> None:
        self.table, self.rows, self.keys, self.numbers = table, rows, keys, numbers
        self._groups: dict[tuple[int, ...], dict[tuple[str, ...], list[Row]]] = {}

    def of(self, total: Row) -> list[Row]:
        stated = tuple(
            key
            for key in self.keys
            if not (is_blank(total[key]) or says_total(as_text(total[key])))
        )

        def labels(row: Row) -> tuple[str, ...]:
            return tuple(name_key(as_text(row[key])) for key in stated)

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
    table: Table, keys: list[int], numbers: list[int], is_name: Callable[[str], bool]
) -> None:
    """A total that `where` asks for is data."""
    asked = {name_key(value) for values in table.file.where.values() for value in values}
    others = [n for n in range(len(table.headers)) if n not in {*keys, *numbers}]

    def labelled(row: Row, columns: list[int]) -> list[int]:
        return [
            column
            for column in columns
            if isinstance(label := row[column], str)
            and says_total(label)
            and not (is_name(label) or name_key(label) in asked)
        ]

    by_key = {row.number for row in table.rows if labelled(row, keys)}
    elsewhere = {row.number: at for row in table.rows if (at := labelled(row, others))}
    unmarked = [
        row for row in table.rows if row.number not in by_key and row.number not in elsewhere
    ]
    parts = _Parts(
        table, [row for row in unmarked if any(row[k] != "" for k in keys)], keys, numbers
    )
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


def check_total_columns(table: Table, totals: list[int]) -> None:
    """Of harvests that stand in several columns."""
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
