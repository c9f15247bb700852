"""Workbooks that LibreOffice and four libraries really wrote, in three formats."""

import re
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
import xlsxwriter

from quotacli import api
from support.cases import write_case
from support.workbooks import (
    COUNTS,
    DAYS,
    FIXTURES,
    FORMULAS,
    HEADER,
    ROWS,
    SHEETS,
    SHOT,
    WRITERS,
    Sheet,
    register,
    with_openpyxl,
    with_xlsxwriter,
)

ENDINGS = ("xlsx", "xls", "ods")
PLAIN = SHEETS["Plain"]
by_library = pytest.mark.parametrize("write", WRITERS)
by_libreoffice = pytest.mark.parametrize("ending", ENDINGS)


def check(path, harvests=None, **keys):
    data = {"counts": {"path": str(path), **keys}} | ({"harvests": harvests} if harvests else {})
    return api.check(write_case(data=data, areas={"Vale": {}}))


def warnings_of(*arguments, **keys):
    """Of a file that must be read rightly."""
    result = check(*arguments, **keys)
    assert (list(result.table["count"]), list(result.table["harvest"])) == (COUNTS, SHOT)
    return " ".join(result.warnings)


def refusal(*arguments, **keys):
    with pytest.raises(api.InputError) as caught:
        check(*arguments, **keys)
    return str(caught.value)


def rewritten(path, pattern, replacement):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    changed = {name: re.sub(pattern, replacement, part) for name, part in parts.items()}
    assert changed != parts
    with zipfile.ZipFile(path, "w") as new:
        for name, part in changed.items():
            new.writestr(name, part)
    return path


@pytest.fixture(params=[*WRITERS, *ENDINGS])
def book(request):
    """Every sheet in one workbook, which counts its days from 1904."""
    if request.param in ENDINGS:
        return FIXTURES / f"calculated.{request.param}"
    return request.param("book", [*SHEETS.values(), register(True)], is_1904=True)


def test_plain_and_merged_cells_are_read(book):
    assert not warnings_of(book, sheet="Plain") + warnings_of(book, sheet="Merged")


def test_whatever_is_hidden_is_named_when_it_is_used(book):
    assert 'sheet "Old": is hidden' in warnings_of(book, sheet="Old")
    warnings = warnings_of(book, sheet="Filtered")
    assert "rows 3, 4: hidden" in warnings and 'column "harvest" is hidden' in warnings


def test_dates_and_day_numbers_from_1904(book):
    warnings_of(book, {"path": str(book), "sheet": "Register"}, sheet="Plain")


@by_library
def test_dates_and_day_numbers_from_1900(write):
    warnings_of(write("a", [PLAIN]), {"path": str(write("b", [register(False)]))})


@by_library
def test_a_hidden_sheet_is_never_chosen_over_one_in_sight(write):
    assert '"Old" (hidden)' in refusal(write("a", [SHEETS["Old"], PLAIN]))
    current = Sheet("Current", [["year", "estimate", "harvest"], *ROWS])
    path = write("b", [SHEETS["Old"], current])
    assert 'sheet "Old": is hidden' in refusal(path)
    assert not warnings_of(path, columns={"count": "estimate"}, sheet="Current")


@by_library
@pytest.mark.parametrize("column", range(4), ids=[*HEADER, "where"])
def test_a_formula_that_nobody_calculated_is_refused_wherever_it_stands(write, column):
    rows = [[*row, 1] for row in ROWS]
    rows[-1][column] = f"={rows[-1][column]}+0"
    message = refusal(write("a", [Sheet("S", [[*HEADER, "kind"], *rows])]), where={"kind": 1})
    assert "row 6" in message and "no stored result" in message and "save it" in message


@by_library
def test_a_formula_that_is_not_read_does_no_harm(write):
    rows = [[*row, "=1+1"] for row in ROWS]
    assert not warnings_of(write("a", [Sheet("S", [[*HEADER, "note"], *rows])]))


@by_libreoffice
def test_calculated_formulas_are_read_and_their_errors_refused(ending):
    path = FIXTURES / f"calculated.{ending}"
    assert not warnings_of(path, sheet="Formulas")
    assert '"#DIV/0!" is the error of a formula' in refusal(path, sheet="Error")


@by_libreoffice
def test_saving_does_not_turn_a_library_s_zeros_into_results(ending):
    assert 'every formula in "harvest" gives 0' in refusal(FIXTURES / f"zeros.{ending}")


def test_zeros_under_manual_calculation():
    path = with_xlsxwriter("a", [SHEETS["Formulas"]], calculation="manual")
    assert "Recalculate" in refusal(path)


def test_one_calculated_zero_is_read_with_a_warning():
    path = with_xlsxwriter("a", [Sheet("S", [HEADER, *ROWS[:2], FORMULAS[2], *ROWS[3:]])])
    assert "row 4: every formula" in warnings_of(rewritten(path, ' fullCalcOnLoad="1"', ""))


def test_results_that_a_script_gave_are_read_and_its_zeros_doubted():
    with xlsxwriter.Workbook("a.xlsx") as book:
        page = book.add_worksheet()
        page.write_row(0, 0, HEADER)
        for number, (year, count, shot) in enumerate(ROWS, 1):
            page.write_row(number, 0, [year, count])
            page.write_formula(number, 2, f"={shot}", None, shot)
    assert "row 4: a formula's stored result is read" in warnings_of("a.xlsx")


def test_the_later_cells_of_an_array_formula_are_formulas_too():
    with xlsxwriter.Workbook("a.xlsx") as book:
        page = book.add_worksheet()
        for number, row in enumerate([HEADER, *ROWS]):
            page.write_row(number, 0, row)
        page.write_array_formula("C2:C6", "{=B2:B6/20}")
    assert "no stored result" in refusal("a.xlsx", years=[2012, 2015])


def test_a_formula_is_no_date():
    rows = [["date", "sex"], ["2011-03-01", "F"], ["=DATE(C12,D12,E12)", "F"]]
    harvests = {"path": str(with_xlsxwriter("b", [Sheet("S", rows)]))}
    message = refusal(with_xlsxwriter("a", [PLAIN]), harvests, missing_harvest="zero")
    assert "row 3" in message and "no stored result" in message


@pytest.mark.parametrize("column", range(5))
def test_every_hidden_column_of_a_register_is_named(column):
    header = ["date", "sex", "age", "cause", "region"]
    rows = [header, *([day, "F", 2, "licence", "Vale"] for day in DAYS)]
    path = with_xlsxwriter("b", [Sheet("S", rows, hidden_columns=(column,))])
    harvests = {"path": str(path), "causes": {"hunt": "licence"}}
    assert f'"{header[column]}" is hidden' in warnings_of(with_xlsxwriter("a", [PLAIN]), harvests)


def test_a_formula_marked_as_text_without_a_value():
    """As R's openxlsx writes it."""
    path = with_openpyxl("a", [Sheet("S", [HEADER, *ROWS[:-1], [2015, "=90+5", 2]])])
    rewritten(path, r"><f>90\+5</f><v ?/?>(</v>)?", ' t="str"><f>90+5</f>')
    assert "no stored result" in refusal(rewritten(path, ' fullCalcOnLoad="1"', ""))


@by_library
@pytest.mark.parametrize("span", [(1, 2, 2, 2), (1, 1, 1, 2)], ids=["down", "across"])
def test_a_number_that_is_merged_over_two_cells_is_refused(write, span):
    rows = [list(row) for row in (HEADER, *ROWS)]
    rows[span[1]][span[3]] = None
    path = write("a", [Sheet("S", rows, merged=[span])])
    assert "merged" in refusal(path, missing_harvest="zero")


@pytest.mark.parametrize("label", ["Wolf\r\n", "Wolf_x000D_"])
def test_escapes_are_undone_once(label):
    sheet = Sheet("S", [[*HEADER, "kind\r"], *([*row, label] for row in ROWS)])
    assert not warnings_of(with_xlsxwriter("a", [sheet]), where={"kind": label.strip()})


def test_the_strict_form_of_xlsx():
    usual = r"http://schemas\.openxmlformats\.org/(spreadsheetml|officeDocument)/2006/"
    path = with_xlsxwriter("a", [replace(PLAIN, hidden_rows=(1,))])
    assert "row 2: hidden" in warnings_of(rewritten(path, usual, r"http://purl.oclc.org/ooxml/\1/"))


@by_library
def test_the_bytes_tell_the_format_and_half_of_them_are_damage(write):
    content = write("a", [PLAIN]).read_bytes()
    Path("a.csv").write_bytes(content)
    assert not warnings_of("a.csv")
    Path("a.csv").write_bytes(content[: len(content) // 4])
    assert "is damaged" in refusal("a.csv")
