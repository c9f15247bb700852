"""Files of animals shot, in every form, and their mistakes."""

from datetime import date, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.common.errors import InputError
from quotacli.records.kinds.bag import read_bag
from quotacli.records.kinds.monitoring import read_monitoring
from quotacli.records.values.dates import parse_date
from quotacli.scenario.bag import BagFile, MonitoringFile

EXPECTED = {
    (2001, "female", 0): 2,
    (2001, "male", 3): 1,
    (2002, "female", -1): 1,
    (2002, "male", 0): 1,
}
FORMS = {
    "animals": "year,sex,age\n2001,F,0\n2001,f,0\n2001,Male,3\n2002,female,\n2002,M,0",
    "norwegian": "Skutt\nDato;Kjønn;Alder\n03.02.2001;hunn;0,75\n4.2.2001;Hunn;0,75\n"
    "15.03.2001;hann;3,75\n1.2.2002;hunn;ukjent\n1.2.2002;hann;0,75",
    "swedish": "datum\tkön\tålder\n3 feb 2001\thona\t0+\n4 maj 2001\thona\t0+\n"
    "20010315\thane\t3+\n2002-02-01T09:00\thona\t?\n2002\thane\t0+",
    "american": 'date,sex,age\n2/3/01,F,cub\n2/14/01,F,<1\n"Mar 3rd, 2001",M,3 years\n'
    "2/1/02 9:00 AM,M,0\nFeb 1 2002,F,unknown",
    "counts": "year,sex,age,n\n2001,F,0,2\n2001,M,3,1\n2002,F,NA,1\n2002,M,0,1\nTotal,,,5",
    "districts": "year,district,sex,age,count\n2001,A,F,0,1\n2001,B,F,0,1\n2001,A,M,3,1\n"
    "2002,A,F,,1\n2002,A,M,0,1",
    "ages across": "Year,Sex,Age 0,Age 3,Not Aged,Total\n2001,F,2,,,2\n2001,M,,1,,1\n"
    "2001,Total,2,1,,3\n2002,F,,,1,1\n2002,M,1,-,,1",
    "both across": "year,F0,M_0,male 3,F unknown\n2001,2,0,1,0\n2002,0,1,0,1",
    "sexes across": "year,age,females,males\n2001,0,2,0\n2001,3,0,1\n2002,,1,0\n2002,0,,1",
    "years across": "sex,age,2001,2002,Sum\nF,0,2,,2\nF,unknown,,1,1\nM,0,,1,1\nM,3.0e+00,1,,1",
}


def read(text, **keys):
    Path("bag.csv").write_text(text, encoding="utf-8")
    return read_bag(Path("bag.csv"), BagFile(path="bag.csv", **keys))


def animals(bag):
    frame = bag.frame[bag.frame["harvest"] > 0].fillna(-1)
    return frame.groupby(["year", "sex", "age"])["harvest"].sum().to_dict()


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_animals(form):
    assert animals(read(FORMS[form])) == EXPECTED


def test_a_workbook_with_merged_dates():
    from openpyxl import Workbook

    book = Workbook()
    book.active.append(["Date", "Sex", "Age"])
    for (year, sex, age), number in EXPECTED.items():
        for _ in range(number):
            book.active.append([datetime(year, 2, 3), sex, None if age < 0 else age])
    book.active.merge_cells("A2:A4")
    book.save("bag.xlsx")
    assert animals(read_bag(Path("bag.xlsx"), BagFile(path="bag.xlsx"))) == EXPECTED


def test_a_scenarios_own_names_and_labels():
    bag = read(
        "jahr,g,klasse\n2001,2,juv\n2001,1,ad\n2001,1,1\n1990,1,ad",
        columns={"year": "jahr", "sex": "g", "age": "klasse"},
        sex_labels={"1": "male", "2": "female"},
        age_labels={"juv": "0", "ad": "2+"},
        years=(2000, 2010),
    )
    assert animals(bag) == {(2001, "female", 0): 1, (2001, "male", 1): 1, (2001, "male", 2): 1}
    assert list(bag.frame["age_is_minimum"]) == [False, False, True]


@pytest.mark.parametrize("youngest", ["0+", "kitten"])
def test_only_the_oldest_of_a_laboratorys_ages_is_open(youngest):
    bag = read(f"year,{youngest},1+,2+\n2001,1,1,1")
    assert list(bag.frame["age_is_minimum"]) == [False, False, True]


def test_a_season_over_the_new_year():
    text, season = "date,age\n03/09/2001,1\n01/02/2002,2", {"season_starts": 7}
    with pytest.raises(InputError, match=r"row 2.*may belong to 2000 or 2001.*date_order"):
        read(text, **season, winter_year="first")
    bag = read(text, **season, winter_year="second", date_order="dmy")
    assert animals(bag) == {(2002, "all", 1): 1, (2002, "all", 2): 1}


@given(st.dates(date(1969, 1, 1), date(2068, 12, 31)))
def test_dates_come_back(day):
    forms = {"%Y-%m-%d": "dmy", "%d.%m.%y": "dmy", "%m/%d/%Y": "mdy", "%y%%%m%%%d": "ymd"}
    forms |= {"%d-%b-%y": "mdy", "%A, %B %d, %Y": "dmy", "%Y%m%d": "mdy"}
    assert {parse_date(day.strftime(form), order) for form, order in forms.items()} == {day}
    assert parse_date(str(day.toordinal() - 693594), "dmy") == day


SERIAL = "year,number,age\n" + "".join(f"2001,{n + 1},{n}\n" for n in range(14))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,sex,age\n2001,H,1\n2001,F,old", r'(?s)row 2: "H" is not a sex.*row 3: "old"'),
        ("year,age\n2001,-1\n2001,99", r'(?s)"-1" is not an age.*"99" is not an age'),
        ("date,age\n2001-02-30,1\n,2", r"(?s)row 2: .* is not a date.*row 3: the date is blank"),
        ("date,age\n01/02/03,1", "may belong to 2001 or 2003"),
        ("sex,age\nF,1", 'no column "year" or "date"'),
        ("year,count\n2001,1", 'no column "sex" or "age"'),
        ("year,0,1,Total\n2001,1,2,4", "row 2: the animals add up to 3, but the total is 4"),
        ("year,0,adults,Total\n2001,1,2,3", 'Nothing in "adults" is counted'),
        ("year,0,1,2-4\n2001,1,2,4", '"2-4" is of no single age'),
        ("year,0,1,age 1\n2001,1,2,4", "count the same animals"),
        ("year,0,1\n2001,1,2\n2001,1,2", "row 3: is a duplicate: row 2"),
        ("year,0,1\n2001,1,2\n2002,,", "row 3: the number of animals is blank"),
        ("year,0,1\n2001,1,-2", "is negative"),
        ("year,0,1\n2001,0,0", "no animal is left"),
        ("year,age\n2001,1\n1001,1", "past the limit"),
        (SERIAL, "may count animals or number them"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_nothing_is_left_out_in_silence():
    assert "row 3: left out" in read("id,year,sex,age\nA,2001,F,1\nB,,F,").warnings[0]
    assert '"adults"' in read("year,0,adults\n2001,1,2").assumptions[0]
    assert "read as one animal" in read(SERIAL.replace("number", "Anzahl")).assumptions[0]
    assert "rounded down" in read(FORMS["norwegian"]).assumptions[0]


def test_monitoring_has_one_count_a_year():
    path, file = Path("counts.csv"), MonitoringFile(path="counts.csv")
    path.write_text("Year;Count\n2002;4,5\n2001;3\n2003;\n")
    assert read_monitoring(path, file).counts.to_dict() == {2001: 3, 2002: 4.5}
    path.write_text("year,region,count\n2001,A,3\n2001,B,4\n")
    with pytest.raises(InputError, match="row 3: 2001 is also in row 2"):
        read_monitoring(path, file)
