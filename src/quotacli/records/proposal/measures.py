"""Which columns of numbers are the counts, their errors and the harvests."""

import re

from quotacli.records.file.cells import Cell
from quotacli.records.file.table import DataTable
from quotacli.records.layout.header import header_key
from quotacli.records.layout.totals import says_total
from quotacli.records.proposal.proposal import Proposal, named, titles, value_of
from quotacli.records.values import vocabulary as words
from quotacli.records.values.estimates import as_estimate
from quotacli.records.values.numbers import is_blank
from quotacli.scenario.open_choices import Choice

_JOINER = re.compile(r"[ _\-.:(]+")
OF_ERRORS = {"count_se": words.ERROR, "count_lower": words.LOWER, "count_upper": words.UPPER}


def propose_measures(
    table: DataTable, found: Proposal, wanted: list[str], numbers: list[int]
) -> None:
    numbers = [n for n in numbers if table.headers[n]] or numbers
    parts = [n for n in numbers if not says_total(table.headers[n])]
    errors = tuple(OF_ERRORS.values())
    by_name = {
        "count": named(table, numbers, words.COUNT, words.HARVEST, words.QUOTA, *errors),
        "harvest": named(table, numbers, words.HARVEST, words.PART_OF_HARVEST, words.QUOTA),
    }
    if wanted == ["harvest"] and not by_name["harvest"]:
        # In a file of harvests, "count" is how many were shot.
        by_name["harvest"] = named(table, by_name["count"], words.NUMBER_OF)
    if not found.regions and _region_columns(table, found, wanted[0], parts):
        return
    found.form = "one row a year" + (" and region" if len(found.regions) > 1 else "")
    others = [n for n in parts or numbers if n not in by_name["count"] + by_name["harvest"]]
    others = [n for n in others if not any(at.found_in(table.headers[n]) for at in errors)]
    chosen = {}
    for ours in wanted:
        exact = [n for n in numbers if header_key(table.headers[n]) == ours]
        wholes = [n for n in by_name[ours] if n not in parts]
        likely = exact or wholes or by_name[ours]
        if not likely and ours == wanted[0] and len(others) == 1:
            likely, others = others, []
        if len(likely) == 1:
            chosen[ours] = likely[0]
            found.map(table, ours, likely[0])
        elif likely or others or ours == wanted[0]:
            among = titles(table, likely or others or numbers)
            found.columns[ours] = Choice(
                f"The column of the counts: one of {among}."
                if ours == "count"
                else f"The column of all animals shot, or a [list] to add up, from: {among}. If "
                "they are none of these, remove this line and add them."
            )
        else:
            continue
        found.measures.add(ours)
    if "harvest" in chosen:
        describe(found, "harvest", [row[chosen["harvest"]] for row in table.rows])
    if wanted[0] == "count":
        _errors(table, found, numbers, chosen.get("count"))


def measure_named(text: str) -> str | None:
    if words.QUOTA.found_in(text):
        return None
    if words.HARVEST.found_in(text):
        return "harvest"
    return "count" if words.COUNT.found_in(text) else None


def _split(header: str, bare: str) -> tuple[str, str, str]:
    """The header as the measure, the file's word for it, and the region."""
    if joints := list(_JOINER.finditer(text := header.removesuffix(")"))):
        first, last = joints[0], joints[-1]
        for word, region in (
            (text[: first.start()], text[first.end() :]),
            (text[last.end() :], text[: last.start()]),
        ):
            # "N. Highlands" and "Grand Est" are regions.
            if len(word) > 3 and (measure := measure_named(word)):
                return measure, word, region
    return bare, "", header


def _region_columns(table: DataTable, found: Proposal, bare: str, numbers: list[int]) -> bool:
    """Whether the file has one column a region."""
    measures: dict[int, str] = {}
    regions, spelt = {}, dict[str, set[str]]()
    for column in numbers:
        measures[column], word, regions[column] = _split(table.headers[column], bare)
        spelt.setdefault(measures[column], set()).add(word)
    names = list(dict.fromkeys(regions.values()))
    if len(names) < 2 or any(map(_names_a_measure, names)) or _are_by_sex(names):
        return False
    # In "population estimate" and "hunter kill", neither other word is a region.
    if any(len(each) > 1 for each in spelt.values()) or len(names) * len(spelt) != len(numbers):
        return False
    found.columns |= {
        ours: word for ours, (word,) in spelt.items() if word and header_key(word) != ours
    }
    found.form, found.regions, found.measures = (
        "one column a region",
        names,
        set(measures.values()),
    )
    for measure in found.measures:
        columns = [column for column in numbers if measures[column] == measure]
        describe(found, measure, [row[n] for row in table.rows for n in columns])
    return True


def _are_by_sex(headers: list[str]) -> bool:
    """Codes like F1 and M1, or H0f and H0m, come in pairs. Counties called F and M do not."""
    codes = {header.lower() for header in headers if len(header) > 1}
    females = (code for code in codes if code.startswith("f") or code.endswith("f"))
    return sum(re.sub("^f|f$", "m", code) in codes for code in females) > 1


def _errors(table: DataTable, found: Proposal, numbers: list[int], count: int | None) -> None:
    columns = {
        ours: hits[0]
        for ours, kind in OF_ERRORS.items()
        if len(hits := named(table, numbers, kind, words.HARVEST, words.QUOTA)) == 1
    }
    if not {"count_lower", "count_upper"} <= columns.keys():
        columns = {ours: at for ours, at in columns.items() if ours == "count_se"}
    elif "count_se" not in columns:
        found.keys["interval"] = Choice("The probability in each count's interval, like 0.95.")
    for ours, column in columns.items():
        found.map(table, ours, column)
    if count is None:
        found.counts_with_error, found.counts_without_error = len(columns), 1
        return
    rows = [row for row in table.rows if not is_blank(row[count])]
    describe(found, "count", [row[count] for row in rows])
    found.counts_without_error = sum(
        not as_estimate(row[count]) and all(is_blank(row[n]) for n in columns.values())
        for row in rows
    )
    found.counts_with_error = len(rows) - found.counts_without_error


def describe(found: Proposal, measure: str, cells: list[Cell]) -> None:
    if measure == "harvest":
        found.has_blank_harvests = any(map(is_blank, cells))
        return
    values = sorted(value for value in map(value_of, cells) if value is not None)
    found.usual_count = values[len(values) // 2] if values else 0
    found.counts_with_error = sum(bool(as_estimate(cell)) for cell in cells)
    found.counts_without_error = len(values) - found.counts_with_error


def _names_a_measure(header: str) -> bool:
    """Whether a heading names a measure, as "lower 95" does and "Lower Valley" does not."""
    if len(header) < 3 and header.isupper() and header not in ("SE", "SD", "FG"):
        return False
    kinds = (words.PART_OF_HARVEST, words.QUOTA, *OF_ERRORS.values())
    parts = [part for part in words.plain(header).split() if not part.isdigit() and part != "ci"]
    is_detail = bool(parts) and all(any(kind.found_in(at) for kind in kinds) for at in parts)
    return is_detail or bool(words.COUNT.found_in(header) or words.HARVEST.found_in(header))
