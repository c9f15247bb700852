"""Which of a user's files and sheets holds the counts, and which the harvests."""

from collections.abc import Sequence
from pathlib import Path

from quotacli.common.errors import InputError, noting
from quotacli.common.text import listed, quoted
from quotacli.records.checks.unread_surveys import survey_like
from quotacli.records.proposal.layout import Inspection, has_time
from quotacli.records.proposal.proposal import POPULATION, Proposal, named
from quotacli.records.proposal.tables import tables_in
from quotacli.records.values import vocabulary as words
from quotacli.records.values.numbers import as_text
from quotacli.scenario.open_choices import Choice

# Further words for the name of a file or sheet.
_HUNT = words.Words("hunt hunts hunting jagd chasse metsästys")
_SURVEY = words.Words("survey* monitoring inventering* *telling* *zählung* comptage*")
_OF_COUNTS, _UNCLEAR, _OF_HARVESTS = -1, 0, 1


def propose(paths: Sequence[Path]) -> dict[str, Proposal]:
    """A proposal for each file, by its key under `data`.

    Where nothing tells two files apart, the first has the counts.
    """
    books = sorted(map(_sheets_of, paths), key=lambda sheets: min(map(_leaning, sheets)))
    of_counts, of_harvests = _likeliest(books[0], _OF_COUNTS), _likeliest(books[-1], _OF_HARVESTS)
    counts = of_counts[0]
    if counts.is_register or set(counts.measures) == {"harvest"}:
        raise InputError(
            f"{counts.path.name}: seems to list animals shot, and a scenario needs counts too. Add "
            "a file of counts by year after --from."
            + (" `quotacli bag` reads this file by itself." if counts.is_register else "")
        )
    found = {"counts": counts.propose(["count"] if len(books) > 1 else ["count", "harvest"])}
    is_apart = _leaning(of_harvests[0]) > _UNCLEAR and of_harvests[0] not in of_counts
    if len(books) > 1 or (is_apart and "harvest" not in counts.measures):
        found["counts"] = counts.propose(["count"])
        found["harvests"] = of_harvests[0].propose(["harvest"], found["counts"].regions)
    elif found["counts"].has_harvest_rows:
        of_harvests = of_counts
        found["harvests"] = counts.propose(["harvest"], found["counts"].regions)
        found["harvests"].columns["harvest"] = found["counts"].columns.get("count", "count")
    if "harvests" in found:
        _join_regions(found["counts"], found["harvests"])
    used = [*of_counts, *(of_harvests if "harvests" in found else ())]
    for proposal, likely, book in zip(
        found.values(), (of_counts, of_harvests), (books[0], books[-1]), strict=False
    ):
        _name_sheets(proposal, likely, book, used)
    table, mapped = counts.table, found["counts"].columns.values()
    is_open = isinstance(found["counts"].columns.get("count"), Choice)
    others = [] if is_open else [n for n in table.unread if table.headers[n] not in mapped]
    found["counts"].surveys = [table.headers[each] for each in survey_like(table, others)]
    return found


def _sheets_of(path: Path) -> list[Inspection]:
    """Those that have years. A text file is one sheet."""
    tables, sheets, problems = tables_in(path), [], list[str]()
    for table, is_across in tables:
        with noting(problems):
            sheets += [Inspection(table, is_across)] if is_across or has_time(table) else []
    if sheets:
        return sheets
    table = tables[0][0]
    found = f"no years as headers. {table.present}"
    for column in named(table, table.unread, words.YEAR)[:1]:
        first = next(row[column] for row in table.rows if row[column] != "")
        found = f"{table.title(column)} holds values like {quoted(as_text(first))}."
    raise InputError(
        problems
        or f"{path.name}: has no column of years or dates, and {found} Write the years like 2017 "
        "or 2016/17."
    )


def _leaning(sheet: Inspection) -> float:
    """By the headers, or where those say little, by the name of the sheet or file."""
    if sheet.is_register:
        return 2 * _OF_HARVESTS
    table = sheet.table
    titles = [at for at in (table.grid.sheet, sheet.path.stem) if at]
    by_title = next(filter(None, map(_leaning_of_title, titles)), _UNCLEAR)
    counts = named(table, sheet.numbers, words.COUNT, words.HARVEST)
    # "Count" in a sheet called "Harvest" counts the animals shot.
    is_tally = counts == named(table, counts, words.NUMBER_OF) and "harvest" not in sheet.measures
    if counts and not (is_tally and by_title == _OF_HARVESTS):
        return _OF_COUNTS
    return _OF_HARVESTS if "harvest" in sheet.measures else by_title / 2


def _leaning_of_title(title: str) -> int:
    if words.QUOTA.found_in(title):
        return _UNCLEAR
    says_harvests = bool(words.HARVEST.found_in(title) or _HUNT.found_in(title))
    says_counts = bool(words.COUNT.found_in(title) or _SURVEY.found_in(title))
    return _OF_HARVESTS * says_harvests + _OF_COUNTS * says_counts


def _likeliest(sheets: list[Inspection], role: int) -> list[Inspection]:
    """All that lean that way, or else the least opposed. The likeliest is first."""
    ranked = sorted(sheets, key=lambda sheet: -role * _leaning(sheet))
    leaning = [sheet for sheet in ranked if role * _leaning(sheet) > 0]
    return leaning or [sheet for sheet in ranked if _leaning(sheet) == _leaning(ranked[0])]


def _name_sheets(
    found: Proposal, likely: list[Inspection], book: list[Inspection], used: list[Inspection]
) -> None:
    names = [str(each.table.grid.sheet) for each in likely]
    if len(names) > 1:
        sheets = listed(map(quoted, names))
        found.keys["sheet"] = Choice(f"One of {sheets}. What follows is read from the first.")
    elif likely[0].table.grid.sheet:
        found.keys["sheet"] = names[0]
    if spare := [quoted(each.table.grid.sheet) for each in book if each not in used]:
        found.notes.append(f"Nothing is read from the sheets {listed(spare)}.")


def _join_regions(counts: Proposal, harvests: Proposal) -> None:
    """One series of counts, beside harvests by region."""
    if not counts.regions and len(harvests.regions) > 1:
        harvests.labels = dict.fromkeys(harvests.regions, POPULATION)
        if harvests.region_header:
            harvests.where[harvests.region_header] = Choice(
                f"Those that the counts cover, as a [list] from: {listed(harvests.regions, 40)}. "
                "Remove this line if they cover all."
            )
