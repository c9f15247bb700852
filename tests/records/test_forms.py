"""However a file was saved, it gives the clean file's table, or an error that names the cause."""

import io
import unicodedata
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.common.errors import InputError
from quotacli.records.file.table import read_table
from quotacli.records.values.numbers import decimal_mark, parse_number
from quotacli.scenario.file_keys import DataFile
from support.cases import COUNTS, write_case
from support.running import quotacli, refusal, table_of

HEADER, *ROWS = COUNTS.splitlines()
FRAME = pd.read_csv(io.StringIO(COUNTS))
NORDIC = COUNTS.replace(",", ";").replace(".", ",")
WIDE = FRAME.pivot(index="year", columns="region")


def lines(*parts):
    return "\n".join(parts) + "\n"


def wide(pattern):
    return WIDE.set_axis([pattern.format(*column) for column in WIDE.columns], axis=1).to_csv()


def workbook(edit=lambda book: None):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for row in [list(FRAME.columns), *FRAME.sort_values("year").to_numpy().tolist()]:
        book.active.append([2 if cell == "2" else cell for cell in row])
    edit(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def merge_years(book):
    for row in range(2, 14, 2):
        book.active.merge_cells(f"A{row}:A{row + 1}")


def decorate(book):
    book.active.insert_rows(1, 2)
    book.active.insert_cols(1)
    book.active["A1"] = "Lynx counts"
    book.active.append(["Total", None, None, "=SUM(D4:D15)"])
    book.create_sheet("Read me", 0).append(["Notes on the year"])


FORMS = {
    "semicolons-and-decimal-commas": NORDIC,
    "tabs": COUNTS.replace(",", "\t"),
    "quoted-decimal-commas": COUNTS.replace("22.5", '"22,5"').replace("10.25", '"10,25"'),
    "excel-sep-line": "sep=;\n" + NORDIC,
    "bom": COUNTS.encode("utf-8-sig"),
    "utf-16": COUNTS.encode("utf-16"),
    "utf-16-unmarked": COUNTS.encode("utf-16-be"),
    "windows-1252": COUNTS.encode("cp1252"),
    "mixed-encodings": COUNTS.encode().replace("ä".encode(), b"\xe4", 2),
    "crlf": COUNTS.replace("\n", "\r\n"),
    "cr": COUNTS.replace("\n", "\r"),
    "titles": "Lynx; counts, by year\n\nyear 2020\n" + COUNTS,
    "empty-rows": lines(HEADER, "", *ROWS[:3], ",,,,,", *ROWS[3:], ""),
    "totals-row": COUNTS + "Total,,195.75,113,39,10\n",
    "unlabelled-totals": COUNTS + ",,195.75,113,39,10\n",
    "yearly-totals": COUNTS + "2020,Sum,37,21,8,2\n",
    "footnote": COUNTS + "\nSource: the 2020 report\n",
    "units-row": lines(HEADER, "-,-,groups,n,n,n", *ROWS),
    "repeated-header": lines(HEADER, *ROWS[:6], HEADER, *ROWS[6:]),
    "upper-case": COUNTS.upper(),
    "spaced-headers": COUNTS.replace("_", " "),
    "stray-spaces": COUNTS.replace(",", " ,\u00a0"),
    "decomposed": unicodedata.normalize("NFD", COUNTS),
    "float-keys": lines(
        HEADER, *(row.replace(",2,", ".0,2.0,", 1) if row[5] == "2" else row for row in ROWS)
    ),
    "reversed": lines(HEADER, *reversed(ROWS)),
    "rows-for-next-year": COUNTS + "2021,2,,,,\n2021,Jämtland,,,,\n",
    "notes-over-lines": lines(HEADER + ",note", ROWS[0] + ',"one,\ntwo"', *ROWS[1:]),
    "wide": wide("{0} {1}"),
    "wide-region-first": wide("{1}_{0}"),
    "wide-brackets": wide("{1} ({0})"),
    "wide-bare-counts": wide("{0}:{1}").replace("count:", ""),
    "wide-under-a-label": ",Region\n" + wide("{0} {1}"),
    "comments": lines(HEADER, *ROWS[:3], "# Recounted, 2019", *ROWS[3:]),
    "notes-first": lines("note," + HEADER, *("," + row for row in ROWS[1:]), "# early," + ROWS[0]),
    "commas-after-every-row": lines(HEADER, *(row + "," for row in ROWS)),
    "xlsx": workbook(),
    "xlsx-decorated": workbook(decorate),
    "xlsx-merged-years": workbook(merge_years),
}


@pytest.fixture
def clean():
    table = table_of("check", write_case("clean"))
    expected = FRAME.sort_values(["region", "year"], ignore_index=True)
    pd.testing.assert_frame_equal(table[expected.columns], expected)
    return table


@pytest.mark.heavy
@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_clean_table(clean, form):
    pd.testing.assert_frame_equal(table_of("check", write_case(counts=FORMS[form])), clean)


def test_counts_and_harvests_in_two_wide_files(clean):
    WIDE["harvest"].to_csv("harvests.csv")
    scenario = write_case(
        counts=WIDE["count"].to_csv(), data={"harvests": {"path": "harvests.csv"}}
    )
    columns = ["region", "year", "count", "harvest"]
    pd.testing.assert_frame_equal(table_of("check", scenario)[columns], clean[columns])
    assert "data.harvests" in refusal("check", write_case(counts=WIDE["count"].to_csv()))


@pytest.mark.parametrize(("which", "shift"), [("second", 0), ("first", -1)])
def test_winters_need_the_scenario_to_say_which_year(clean, which, shift):
    winters = FRAME.assign(year=[f"{year - 1}/{year % 100}" for year in FRAME["year"]])
    assert refusal("check", write_case(counts=winters)).count("winter_year: first") == 1
    table = table_of("check", write_case(counts=winters, data={"counts": {"winter_year": which}}))
    assert list(table["year"]) == list(clean["year"] + shift)


def test_two_fitting_sheets_need_a_choice(clean):
    def revise(book):
        book.copy_worksheet(book.active).title = "Revised"
        book["Data"]["C2"] = 99

    assert '"Data", "Revised"' in refusal("check", write_case(counts=workbook(revise)))
    chosen = write_case(counts=workbook(revise), data={"counts": {"sheet": "revised"}})
    pd.testing.assert_frame_equal(table_of("check", chosen), clean)


def test_an_optional_column_does_not_choose_the_sheet():
    def revise(book):
        book.copy_worksheet(book.active).delete_cols(6)
        book["Data"].sheet_state = "hidden"
        book.active = 1

    assert "all have the columns" in refusal("check", write_case(counts=workbook(revise)))


def test_a_mapped_column_must_exist_with_one_column_a_region():
    columns = {"count_se": "se"}
    scenario = write_case(
        counts=wide("{0} {1}"), observation="lognormal", data={"counts": {"columns": columns}}
    )
    assert 'Add columns like "se 2"' in refusal("check", scenario)


def test_the_count_column_comes_before_one_named_after_the_only_region():
    rows = FRAME.query("region == '2'").drop(columns="region").assign(North=99)
    table = table_of("check", write_case(counts=rows, areas={"North": {}}))
    assert list(table["count"]) == list(rows["count"])


@pytest.mark.parametrize("last", [2018, 2019])
def test_a_column_that_stops_has_ended_unless_only_the_last_year_is_out(last):
    rows = FRAME.query("region != '2' or year <= @last")
    columns = rows.pivot(index="year", columns="region")
    scenario = write_case(counts=columns.set_axis(map(" ".join, columns), axis=1).to_csv())
    if last == 2019:
        assert 'the harvest of region "2" in 2020 is blank' in refusal("check", scenario)
    else:
        long = table_of("check", write_case("long", counts=rows))
        pd.testing.assert_frame_equal(table_of("check", scenario), long)


def test_labels_and_a_stated_encoding(clean):
    counts = COUNTS.replace("Jämtland", "Žďár").encode("cp1250")
    scenario = write_case(
        counts=counts, data={"counts": {"encoding": "cp1250", "labels": {"Žďár": "Jämtland"}}}
    )
    pd.testing.assert_frame_equal(table_of("check", scenario), clean)


def test_a_region_may_be_called_total():
    scenario = write_case(
        counts=COUNTS.replace("Jämtland", "Total"), areas={"A": {"regions": ["Total", "2"]}}
    )
    assert len(table_of("check", scenario)) == 12


def counts_read(*cells, delimiter=";", **settings):
    rows = [delimiter.join([str(2000 + n), f'"{cell}"', "0"]) for n, cell in enumerate(cells)]
    text = lines(delimiter.join(["year", "count", "harvest"]), *rows)
    done = quotacli(
        "check",
        write_case(counts=text, areas={"A": {}}, data={"counts": settings}),
        "--format",
        "csv",
    )
    return list(done.table["count"]) if done.code == 0 else done.err


def test_thousands_and_decimals():
    assert counts_read("783,8", "1 081", "1\u202f002,5") == [783.8, 1081, 1002.5]
    assert counts_read("783,8", "1.081", "1.002,5") == [783.8, 1081, 1002.5]
    assert counts_read("783.8", "1,081", "1e3") == [783.8, 1081, 1000]
    assert counts_read("7", "1.125", "2", delimiter=",") == [7, 1.125, 2]
    assert counts_read("783", "1,081", "900", decimal="point") == [783, 1081, 900]
    assert counts_read("2", "1,081", "3", decimal="comma") == [2, 1.081, 3]
    for delimiter in ",;":
        for cell in ("1,081", "1.081"):
            assert f'row 3: count "{cell}" is ambiguous' in counts_read(
                "783", cell, "900", delimiter=delimiter
            )


@given(
    st.lists(st.integers(0, 10**9), min_size=1, max_size=6),
    st.sampled_from([("", "."), ("", ","), (" ", ","), (".", ","), (",", "."), ("'", ".")]),
)
def test_a_number_is_read_right_or_refused(hundredths, marks):
    values = [each / 100 for each in hundredths]
    table = str.maketrans({",": marks[0], ".": marks[1]})
    cells = [f"{value:,.2f}".removesuffix(".00").translate(table) for value in values]
    decimal = decimal_mark([cells], ";")
    for cell, value in zip(cells, values, strict=True):
        try:
            assert parse_number(cell, decimal) == value
        except ValueError as error:
            assert "ambiguous" in str(error) and decimal is None


@given(st.binary(max_size=60), st.integers(0, len(COUNTS)))
def test_no_bytes_crash_the_reader(tmp_path_factory, noise, at):
    path = Path(tmp_path_factory.getbasetemp()) / "noise.csv"
    path.write_bytes(COUNTS.encode()[:at] + noise + COUNTS.encode()[at:])
    try:
        assert read_table(path, DataFile(path="noise.csv"), ["year", "count"]).headers
    except InputError as error:
        assert "noise.csv" in str(error)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (COUNTS.replace("22.5", "22,5"), "row 3: has more cells than the header"),
        (
            lines(HEADER + ",note", *(row.replace("22.5", "22,5") + "," for row in ROWS)),
            "row 3: has more cells than the header",
        ),
        (
            lines("year,region,count,harvest", "2014,2,9,4", HEADER, *ROWS),
            "row 3: is a second header",
        ),
        (COUNTS.replace("2016,Jämtland", '2016,"Jämtland'), "row 3: a quote opens"),
        (
            workbook(lambda book: book.active.__setitem__("C2", "=1+1")),
            "formula with no stored result",
        ),
        (workbook(lambda book: book.active.merge_cells("D2:D3")), "merged with the cell above"),
        (workbook()[:800], "damaged"),
        (b"\xd0\xcf\x11\xe0 and so on", "damaged"),
        ("", "is empty"),
        (HEADER, "no rows below the header"),
        (COUNTS.replace("harvest_young_females", "Count"), 'two columns are named "count"'),
        (COUNTS + ",,12,3,1,0\n", "row 14: year is blank"),
        (wide("{0} {1}").replace("count Jämtland", "count Jämtlnd"), 'Did you mean "Jämtland"?'),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "",
)
def test_what_cannot_be_read_is_explained(content, cause):
    message = refusal("check", write_case(counts=content))
    assert "counts.csv" in message and cause in message
