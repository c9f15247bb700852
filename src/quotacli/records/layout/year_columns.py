"""The form with one column a year or season, and one row a region or a measure."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import pairwise

from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed, quoted
from quotacli.records.checks.stray_columns import is_like_harvest
from quotacli.records.file.cells import Cell, Grid
from quotacli.records.file.grids import read_grids
from quotacli.records.file.table import DataTable, Row, Source, table_at
from quotacli.records.kinds.entries import Collector
from quotacli.records.layout.header import HEADER_SEARCH_ROWS
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.layout.totals import check_total_columns, says_total
from quotacli.records.values.numbers import as_text, bare_year
from quotacli.records.values.regions import RegionNames
from quotacli.records.values.vocabulary import QUOTA, plain
from quotacli.scenario.file_keys import DataFile

# As in 2019, 2019/20, "count 2019", and R's X2019 and X2019.20.
_HEADER = re.compile(r"(\D*)((?:1[89]|20)\d\d)(?:\.0|(?: ?[/\-–—_.] ?(\d{4}|\d\d)))?(\D*)")
_SHORT_WINTER = re.compile(r"\d\d ?[/\-–] ?\d\d")
_MOST_YEARS_APART = 10


def year_header(cell: Cell) -> tuple[str, str] | None:
    """The year or winter, and the words around it."""
    if not (found := _HEADER.fullmatch(bare_year(cell))):
        return None
    before, year, second, after = found.groups()
    words = plain(f"{before} {after}")
    return f"{year}/{second}" if second else year, "" if words == "x" else words


def _years_in(cells: list[Cell]) -> int:
    """How many, if they run like a header's. Counts of about 2,000 do not."""
    found = list(filter(None, map(year_header, cells)))
    years = sorted({int(year[:4]) for year, _ in found})
    is_run = all(later - year <= _MOST_YEARS_APART for year, later in pairwise(years))
    return len(found) if len(years) > 1 and is_run else 0


def _is_in_column_of_years(rows: list[list[Cell]], index: int) -> bool:
    """Then the row is one of data, with a count that looks like a year."""

    def steps(column: int, reach: int) -> list[float]:
        near = rows[max(index - reach, 0) : index + reach + 1]
        found = [year_header(row[column]) for row in near if len(row) > column]
        years = [int(at[0][:4]) if at else math.nan for at in found]
        return [abs(later - year) for year, later in pairwise(years)]

    def runs_down(column: int) -> bool:
        own = steps(column, HEADER_SEARCH_ROWS)
        return sum(step <= _MOST_YEARS_APART for step in own) >= max(2, len(own) / 2)

    columns = [column for column, cell in enumerate(rows[index]) if year_header(cell)]
    return any(step <= 1 for step in steps(columns[0], 1)) or any(map(runs_down, columns))


def find_year_header(grids: Iterable[Grid], name: str) -> tuple[Grid, int] | None:
    found = []
    for grid in grids:
        sizes = [_years_in(cells) for cells in grid.rows[:HEADER_SEARCH_ROWS]]
        if any(sizes) and not _is_in_column_of_years(grid.rows, sizes.index(max(sizes))):
            found.append((max(sizes), grid, sizes.index(max(sizes))))
    if len(sheets := [grid.sheet for _, grid, _ in found if grid.sheet]) > 1:
        raise InputError(
            f"{name}: the sheets {listed(map(quoted, sheets))} all have years as columns. "
            "Choose one with `sheet` for this file in the scenario."
        )
    return max(found, key=lambda each: each[0])[1:] if found else None


def table_with_year_columns(source: Source, file: DataFile, key: str) -> DataTable | None:
    found = find_year_header(read_grids(source.content, source.path, file), source.path.name)
    return table_at(source, file, key, *found) if found else None


def read_year_columns(
    table: DataTable,
    mapping: Mapping[str, str | None],
    required: list[str],
    names: RegionNames,
    collector: Collector,
) -> None:
    """A number is of the measure that its header names, else its row, else of `required[0]`."""
    measures = {plain(theirs or ours): ours for ours, theirs in mapping.items()}
    measures = {word: ours for word, ours in measures.items() if ours not in ("year", "region")}
    headers = {
        column: found
        for column, header in enumerate(table.headers)
        if column not in table.ignored and (found := year_header(header))
    }
    table.roles |= _measures_of_columns(table, headers, measures, required[0])
    keys = _label_columns(table, mapping, measures, names)
    table.raise_problems()
    keep_data_rows(table, list(keys.values()), list(headers), names.__contains__)
    _check_other_columns(table, list(headers))
    years = {
        column: table.year(table.header, column, year) for column, (year, _) in headers.items()
    }
    for row in table.all_rows if "measure" in keys else ():
        table.row_roles[row.number] = measures.get(plain(as_text(row[keys["measure"]])), "other")
    for row in table.rows:
        label = as_text(row[keys["region"]]) if "region" in keys else names.regions[0]
        if _years_in(row.cells) == len(headers) > 2 and row[0] == table.header[0]:
            table.complain(row, "is a second header. Put all the rows under one header.")
        elif reason := names.why_not(label, row):
            table.leave_out(row, reason)
        elif table.row_roles.get(row.number) == "other":
            _leave_out_measure(table, row, keys["measure"], measures)
        elif region := names.resolve(label, row):
            for column, year in years.items():
                if year:
                    collector.add(row, region, label, year, {table.role(row, column): column})
    totals = [column for column in table.unread if says_total(table.headers[column])]
    table.questioned |= set(totals)
    check_total_columns(table, totals)
    held = {table.role(row, column) for row in table.rows for column in headers}
    for word, ours in measures.items() if table.rows else ():
        if ours not in held and (ours in required or mapping[ours]):
            other_way = (
                ", or name a file of harvests as `data.harvests`" if ours == "harvest" else ""
            )
            remedy = f"Add rows marked {quoted(word)} in a column of their own{other_way}."
            table.complain(table.header, f"no row or column holds the {ours}. {remedy}")


def _measures_of_columns(
    table: DataTable, headers: Mapping[int, tuple[str, str]], measures: Mapping[str, str], bare: str
) -> dict[int, str]:
    """Words that all the headers share, as in "season 2019/20", say nothing."""
    are_alike = len({words for _, words in headers.values()}) == 1
    roles: dict[int, str] = {}
    firsts: dict[tuple[str, str], int] = {}
    for column, (year, words) in headers.items():
        roles[column] = measures.get(words, bare)
        if words and words not in measures and (not are_alike or _is_other_measure(words, bare)):
            alike = [n for n, (_, beside) in headers.items() if beside == words]
            table.complain(
                table.header,
                f"it is not clear what columns like {table.title(alike[0])} hold. Map the word "
                "beside the year under `columns`, or name them under `ignore_columns`.",
            )
        elif (first := firsts.setdefault((year, roles[column]), column)) != column:
            both = f"{table.title(first)} and {table.title(column)}"
            table.complain(table.header, f"the columns {both} are of the same year. Keep one.")
    return roles


def _is_other_measure(words: str, bare: str) -> bool:
    return bool(QUOTA.found_in(words)) or (bare == "count" and is_like_harvest(words))


def _label_columns(
    table: DataTable,
    mapping: Mapping[str, str | None],
    measures: Mapping[str, str],
    names: RegionNames,
) -> dict[str, int]:
    """The columns of the regions and of the measures, which often have no header or any."""
    keys = table.columns({"region": mapping["region"]}, [])
    tests = {"measure": lambda text: plain(text) in measures, "region": names.__contains__}
    for key, is_label in tests.items():
        hits = {n: sum(is_label(as_text(row[n])) for row in table.rows) for n in table.unread}
        if key not in keys and any(hits.values()):
            keys[key] = max(hits, key=hits.__getitem__)
            table.roles[keys[key]] = key
    if "region" not in keys and len(names.regions) > 1:
        table.complain(
            table.header,
            f"no column holds the regions {listed(names.regions)}. {table.present} Name the right "
            "one as `region` under `columns` in the scenario.",
        )
    return keys


def _check_other_columns(table: DataTable, years: list[int]) -> None:
    for column in table.unread:
        header = table.headers[column]
        is_like_year = header[:1].isdigit() or (
            column > min(years) and (not header or _SHORT_WINTER.search(header))
        )
        if (
            is_like_year
            and not says_total(header)
            and any(table.figure(row, column) for row in table.rows)
        ):
            table.complain(
                table.header,
                f"{table.title(column)} is no year. Head it like 2017 or 2016/17, or name it "
                "under `ignore_columns`.",
            )


def _leave_out_measure(
    table: DataTable, row: Row, column: int, measures: Mapping[str, str]
) -> None:
    table.leave_out(row, "other measures")
    label = as_text(row[column])
    # `missing_harvest: zero` must not stand in for these.
    has_none = "harvest" in measures.values() and "harvest" not in table.row_roles.values()
    (table.complain if has_none and is_like_harvest(label) else table.remark)(
        row,
        Remark(
            "left out, as {text} is none of {measures}. Map it under `columns`, or list the rows "
            "to read under `where`.",
            text=quoted(label),
            measures=remark_list(measures),
        ),
        apart=True,
    )
