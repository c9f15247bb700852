"""Files as agencies publish them: with intervals, with years as columns, and as registers."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli.common.errors import InputError
from quotacli.population.registry import load_scenario
from quotacli.population.study import load_study
from quotacli.records.kinds.population.counts import read_counts
from support.cases import write_case
from support.running import quotacli, refusal, table_of

Z95, Z90 = stats.norm.ppf([0.975, 0.95])
ONE, TWO = {"Vale": {}}, {"Land": {"regions": ["Oak", "Elm"]}}


def read(counts, harvests=None, keys=None, of_harvests=None, areas=TWO, **changes):
    data = {"counts": keys or {}}
    if harvests is not None:
        Path("shot.csv").write_text(harvests, encoding="utf-8")
        data["harvests"] = {"path": "shot.csv", **(of_harvests or {})}
    result = read_counts(
        load_scenario(write_case(counts=counts, data=data, areas=areas, **changes))
    )
    for _, lines in result.reconciliation.groupby("data"):
        sums = lines.groupby("status")[["animals", "counted"]].sum()
        assert list(sums.drop(index="read").sum()) == pytest.approx(list(sums.loc["read"]))
    return result


def estimate(cell, **keys):
    text = f"year\tcount\tharvest\n2001\t790\t9\n2002\t{cell}\t9\n"
    return read(text, keys=keys, areas=ONE, observation="lognormal")


@pytest.mark.parametrize(
    ("cell", "count", "se"),
    [
        *(
            (f"812 (760{dash}871)", 812, 111 / 2 / Z95)
            for dash in ("-", "–", " — ", "−", " to ", "; ", ", ")
        ),
        ("812,5 [760,5-871,25]", 812.5, 110.75 / 2 / Z95),
        ("1 081 (960–1 220)", 1081, 130 / Z95),
        ("1.081 (960,5-1.220,5)", 1081, 130 / Z95),
        ("812(90% CI: 760-871)", 812, 111 / 2 / Z90),
        ("812 (IC 90 % 760 à 871)", 812, 111 / 2 / Z90),
        *((f"812{sign}28", 812, 28) for sign in (" ± ", "±", " +/- ", " +- ")),
        ("812,5 (± 28,5)", 812.5, 28.5),
        ("812 (SE = 28)", 812, 28),
        *((f"840{each}", 840, 84) for each in (" ± 10%", " (±10 %)", " (CV 10%)", " (CV = 0.1)")),
        ("840 ± 2,5 %*", 840, 21),
    ],
)
def test_an_estimate_in_one_cell(cell, count, se):
    frame = estimate(cell).frame
    assert list(frame["count"]) == [790, count]
    assert list(frame["count_se"]) == pytest.approx([math.nan, se], nan_ok=True)


def test_what_plus_minus_means_is_said_or_set():
    assert "taken as one standard error" in estimate("812 ± 28").assumptions[0]
    assert not estimate("812 ± 28", plus_minus="se").assumptions
    frame = estimate("812 ± 28", plus_minus="interval", interval=0.9).frame
    assert frame["count_se"][1] == pytest.approx(28 / Z90)
    frame = estimate("840 ± 10%", plus_minus="interval").frame
    assert frame["count_se"][1] == pytest.approx(84 / Z95)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("812 (871-760)", "not inside its interval"),
        ("912 (760-871)", "not inside its interval"),
        ("812 (760,871)", "is not a number"),
        ("812 (28)", "is not a number"),
        ("760-871", "is not a number"),
        ("812 (CV 12)", "is not a number"),
        ("1,081 (960-1,220)", "is ambiguous"),
        ("812 ± 0", "no standard error above 0"),
    ],
)
def test_an_estimate_that_cannot_be_trusted(cell, message):
    with pytest.raises(InputError, match=f"row 3: .*{message}"):
        estimate(cell)


BOUNDED = "year,count,lo,hi,se,harvest\n2001,80,70,92,,5\n2002,85,,,4,5\n2003,90,,,,5\n"


def test_errors_come_from_whichever_column_has_one():
    def errors(text=BOUNDED, interval=0.95, **columns):
        keys = {"columns": columns, "interval": interval}
        return read(text, keys=keys, areas=ONE, observation="lognormal").frame.get("count_se")

    bounds = {"count_lower": "lo", "count_upper": "hi"}
    found = errors(interval=0.9, count_se="se", **bounds)
    assert list(found) == pytest.approx([11 / Z90, 4, math.nan], nan_ok=True)
    assert errors(BOUNDED.replace("lo,hi", "count_lower,count_upper")) is None
    with pytest.raises(InputError, match="row 2: the interval has only one end"):
        errors(BOUNDED.replace("92", ""), **bounds)
    with pytest.raises(InputError, match="Map both"):
        errors(count_lower="lo")


def test_coefficients_of_variation_are_no_standard_errors():
    text = "year,count,se,harvest\n2001,800,0.12,5\n2002,850,0.09,5\n"
    counts = read(text, keys={"columns": {"count_se": "se"}}, areas=ONE, observation="lognormal")
    assert "coefficients of variation" in counts.warnings[0]


def test_the_first_harvest_is_not_needed_after_the_hunt():
    text = "year,count,harvest\n2001,80,\n2002,85,5\n2003,83,7\n2004,90,4\n"
    assert "row 2" in refusal("check", write_case(counts=text, areas=ONE))
    counts = read(text, areas=ONE, count_timing="after-hunt")
    assert list(counts.frame["harvest_source"][:2]) == ["unused", "recorded"]
    assert not counts.warnings + counts.assumptions


def test_the_bison_load_as_they_are(real_data):
    columns = {"count": "count.mean", "count_se": "count.sd", "harvest": "wint.removal"}
    file = {"path": "YNP_bison_population_size.csv", "columns": columns, "missing_harvest": "zero"}
    scenario = write_case(
        data={"counts": file},
        areas=ONE,
        observation="lognormal",
        count_timing="after-hunt",
        priors={"count_per_animal": 1, "observation_sd": {"mean": 0.1, "sd": 0.05}},
    )
    counts = load_study(scenario, real_data / "yellowstone-bison").counts
    written = pd.read_csv(real_data / "yellowstone-bison" / file["path"])
    np.testing.assert_array_equal(counts.frame["count_se"], written["count.sd"])
    assert counts.frame["harvest"].sum() == written["wint.removal"].sum() and not counts.warnings


EXPECTED = [
    *(
        ["Elm", 2001 + n, count, shot]
        for n, (count, shot) in enumerate([(20, 2), (23, 0), (21, 3)])
    ),
    *(
        ["Oak", 2001 + n, count, shot]
        for n, (count, shot) in enumerate([(40, 5), (44, 6), (41, 4)])
    ),
]
COUNTS = "region,2001,2002,2003\nOak,40,44,41\nElm,20,23,21\n"
SHOT = "region,2001,2002,2003\nOak,5,6,4\nElm,2,0,3\n"


def rows_of(counts):
    return counts.frame[["region", "year", "count", "harvest"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "header",
    [
        "region,2001,2002,2003",
        ",2001,2002,2003",
        "Year,2001,2002,2003",
        "Table 3,1999-2003\n\nFylke,X2001,X2002,X2003",
        "county,year 2001,year 2002,year 2003",
    ],
)
@pytest.mark.parametrize("mark", ",;")
def test_years_as_columns(header, mark):
    counts, shot = (
        (header + text[text.index("\n") :]).replace(",", mark) for text in (COUNTS, SHOT)
    )
    result = read(counts, shot)
    assert rows_of(result) == EXPECTED and not result.warnings


@pytest.mark.parametrize(
    "year", ["2003*", "2003 †", "2003¹", "2003 (prel.)", "2003[a]", "2002/03*"]
)
def test_a_year_with_a_footnote_is_read_and_named(year):
    long = f"year,count,harvest\n2002,9,1\n{year},8,2\n* preliminary\n"
    before = "2001/02" if "/" in year else 2002
    for text in (long, f"what,{before},{year}\ncount,9,8\nharvest,1,2\n"):
        result = read(text, keys={"winter_year": "second"} if "/" in year else {}, areas=ONE)
        assert rows_of(result) == [["Vale", 2002, 9, 1], ["Vale", 2003, 8, 2]]
        (warning,) = result.warnings
        assert f'"{year}" is read as' in warning


def test_a_number_with_a_footnote_is_read_and_named_unless_that_may_be_a_power():
    result = read("year,count,harvest\n2002,9,1\n2003,8.5**,2*\n", areas=ONE)
    assert rows_of(result)[1] == ["Vale", 2003, 8.5, 2] and len(result.warnings) == 2
    with pytest.raises(InputError, match="is not a number"):
        read("year,count,harvest\n2002,9,1\n2003,10²,2\n", areas=ONE)


@pytest.mark.parametrize("header", ["2001-2003", "X2001.2003", "2003–04"])
def test_a_message_quotes_the_header_as_the_file_has_it(header):
    with pytest.raises(InputError, match=f'the header "{header}" is'):
        read(f"what,2001,2002,{header}\ncount,9,8,8\nharvest,1,2,3\n", areas=ONE)


def test_many_assumed_zeros_are_named_as_spans():
    rows = (f"{year},{region},30," for region in ("Oak", "Elm") for year in range(1971, 2021))
    text = "year,region,count,harvest\n" + "\n".join(rows).replace("1990,Oak,30,", "1990,Oak,30,1")
    (assumption,) = read(text, keys={"missing_harvest": "zero"}).assumptions
    assert assumption.endswith("zero: Elm in 1971-2020, Oak in 1971-1989, 1991-2020.")


@pytest.mark.parametrize("row", [0, 1, 3])
@pytest.mark.parametrize("quote", ["", '"'])
def test_a_huge_cell_is_not_blamed_on_a_quote(row, quote):
    lines = ["year,count,harvest,note", "2001,9,1,", "2002,9,1,", "2003,9,1,"]
    lines[row] += quote + "x" * 2**20 + quote
    with pytest.raises(InputError, match=f"row {row + 1}: a cell is longer than"):
        read("\n".join(lines), areas=ONE)


@pytest.mark.parametrize("seasons", ["2000/01,2001/02,2002/03", "2000–2001,2001–2002,2002–2003"])
def test_seasons_as_columns(seasons):
    shot = SHOT.replace("2001,2002,2003", seasons)
    assert rows_of(read(COUNTS, shot, of_harvests={"winter_year": "second"})) == EXPECTED
    with pytest.raises(InputError) as error:
        read(COUNTS, shot)
    assert str(error.value).count("winter_year: first") == 1


@pytest.mark.parametrize(
    "text",
    [
        "area,what,2001,2002,2003\nOak,Count,40,44,41\nOak,Shot,5,6,4\nElm,Shot,2,0,3\n"
        "Elm,Count,20,23,21\nTotal,Shot,7,6,7\nOak,Quota,9,9,9\n",
        "region,count 2001,count 2002,count 2003,2001 shot,2002 shot,2003 shot\n"
        "Oak,40,44,41,5,6,4\nElm,20,23,21,2,0,3\n",
    ],
    ids=["rows", "headers"],
)
def test_both_measures_in_one_file_of_years(text):
    assert rows_of(read(text, keys={"columns": {"harvest": "shot"}})) == EXPECTED


def test_a_count_near_its_year_makes_no_header():
    with pytest.raises(InputError, match='no column "year"'):
        read("Jahr,count,harvest\n2001,1900,5\n2002,2005,5\n2003,2100,5\n", areas=ONE)


def test_years_as_columns_with_filters_and_intervals():
    text = "species;region;1999;2001;2002\nwolf;Vale;1;81 (70-92);85\n"
    text += "bear;Vale;9;9;9\nwolf;Dale;7;7;7\n"
    keys = {"where": {"species": "wolf"}, "only_regions": True, "years": [2001, 2002]}
    frame = read(text, keys=keys | {"missing_harvest": "zero"}, areas=ONE).frame
    assert list(frame["count"]) == [81, 85] and frame["count_se"][0] == pytest.approx(11 / Z95)


@pytest.mark.parametrize(
    ("shot", "message"),
    [
        (SHOT.replace("Oak", "Oka"), '"Oka" is not in the scenario'),
        (SHOT.replace("2002", "2oo2"), '"2oo2" is no year'),
        (SHOT.replace("2003", "2002"), "are of the same year"),
        (SHOT.replace("2003", "2003 quota"), 'columns like "2003 quota"'),
        (SHOT + "Oak,1,1,1\n", "is a duplicate"),
        (SHOT + "region,2004,2005,2006\nYew,1,1,1\n", "second header"),
        (SHOT.replace("6", ""), 'row 2: the harvest of region "Oak" in 2002 is blank'),
        (None, "no row or column holds the harvest"),
    ],
)
def test_mistakes_with_years_as_columns(shot, message):
    with pytest.raises(InputError, match=message):
        read(COUNTS, shot)


REGISTER = """\
datum;län;kön;ålder
2001-02-03;Oak;hona;3
2001-02-04;Oak;hona;0
2001-02-04;Oak;hane;1
2001-09-20;Elm;hona;1
2003-02-11;Oak;hane;0
2003-03-01;Elm;hona;2
"""
CLASSES = ["harvest", "harvest_older_females", "harvest_young_females"]


def register(text=REGISTER, counts=COUNTS, keys=None, **of_harvests):
    of_harvests = {"columns": {"region": "län"}} | of_harvests
    return read(counts, text, keys, of_harvests, removals="older-females")


def classes(counts):
    shot = counts.frame[counts.frame["harvest"] > 0]
    return {
        (row[0], row[1]): pytest.approx(list(row[2:]))
        for row in shot[["region", "year", *CLASSES]].to_numpy()
    }


def test_a_register_gives_harvests_by_class():
    counts = register()
    assert classes(counts) == {
        ("Oak", 2001): [3, 1, 1],
        ("Elm", 2001): [1, 1, 0],
        ("Oak", 2003): [1, 0, 0],
        ("Elm", 2003): [1, 1, 0],
    }
    assert set(counts.frame["harvest_source"]) == {"recorded"} and not counts.warnings
    assert "no row at all for 2002" in counts.assumptions[0]
    assert classes(register(older_from_age=2))["Elm", 2001] == [1, 0, 1]


def test_the_seasons_start_decides_the_year():
    found = classes(register(season_starts=8, winter_year="second"))
    assert set(found) == {("Oak", 2001), ("Elm", 2002), ("Oak", 2003), ("Elm", 2003)}


def test_a_register_says_nothing_of_the_years_after_it():
    with pytest.raises(InputError, match='no row for region "Oak" in 2003'):
        register(REGISTER.replace("2003", "2002"))


def test_unknown_animals_are_shared_out_and_reported():
    counts = register(
        REGISTER + "2001-02-05;Oak;;4\n2001-02-05;Oak;hona;?\n2001-02-06;okänd;hane;2\n"
    )
    # Of 2001's older animals with a sex, 2 in 4 are females; of its aged females, 2 in 3 are older.
    assert classes(counts)["Oak", 2001] == [5 + 5 / 6, 1 + 1 / 2 + 2 / 3, 1 + 1 / 3]
    said = " ".join(counts.assumptions)
    assert "1 animals of unknown sex, and 1 of unknown age" in said and "unknown region" in said


def test_a_table_by_sex_and_age_and_a_bare_list_of_dates():
    table = "year,län,sex,age,harvest\n" + "".join(
        f"{year},{region},{sex},{age},{n}\n"
        for year in (2001, 2002, 2003)
        for region in ("Oak", "Elm")
        for sex, age, n in (("F", 0, 1), ("F", 2, 3), ("M", 2, 4))
    )
    assert list(classes(register(table)).values()) == [[8, 3, 1]] * 6
    dates = "".join(";".join(line.split(";")[:2]) + "\n" for line in REGISTER.splitlines())
    assert list(register(dates).frame["harvest"]) == [1, 0, 1, 3, 0, 1]


def test_a_region_that_a_register_never_names():
    counts = register(REGISTER.replace("Elm", "Ulmus"), only_regions=True)
    assert 'no row is of "Elm"' in counts.warnings[0]
    named = register(REGISTER.replace("Elm", "Ulmus"), labels={"Ulmus": "Elm"})
    assert not named.warnings and named.frame["harvest"].sum() == 6


def test_a_code_for_an_unknown_region():
    counts = register(REGISTER + "2003-02-05;99;hane;2\n", missing_codes={"region": [99]})
    assert classes(counts)["Elm", 2003] == [1.5, 1, 0]


def test_a_register_across_a_split():
    counts = "region,1999,2000,2001,2002,2003\nWood,60,62,,,\nOak,,,40,44,41\nElm,,,20,23,21\n"
    early = "1999-02-01;Wood;hane;1\n1999-02-01;Oak;hane;1\n"
    result = register(
        REGISTER + early, counts, {"region_changes": [{"from": "Wood", "to": ["Oak", "Elm"]}]}
    )
    assert list(result.former["harvest"]) == [2, 0] and result.frame["harvest"].sum() == 6


def test_a_last_hunt_that_is_not_over():
    days = [(year, day) for year in (2001, 2002) for day in range(1, 29, 2)] + [
        (2003, 1),
        (2003, 3),
    ]
    text = "date,län\n2001-02-09,Elm\n" + "".join(f"{at}-02-{day:02},Oak\n" for at, day in days)
    assert 'rows of 2003 stop at "2003-02-03"' in register(text).warnings[0]
    assert not register(text + "2003-02-26,Oak\n").warnings


def test_check_shows_a_series_that_is_too_short_to_fit():
    read("region,2002,2003\nOak,44,41\nElm,23,21\n", REGISTER.replace("län", "region"))
    assert table_of("check")["harvest"].sum() == 6
    assert "no region has 3 counts" in quotacli("check").prose
    assert "no region has 3 counts" in refusal("fit")


ANIMAL = st.tuples(
    st.sampled_from([2001, 2002, 2003]),
    st.sampled_from(["Oak", "Elm", "Yew", "", "unknown"]),
    st.sampled_from(["F", "M", ""]),
    st.sampled_from(["0", "2", "5+", ""]),
)


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(ANIMAL, max_size=30), st.booleans())
def test_no_animal_of_a_register_is_lost(animals, with_others):
    animals = [each for each in animals if with_others or each[1] != "Yew"]
    animals += [(2001, "Oak", "F", "1"), (2003, "Elm", "M", "0")]
    text = "date,län,sex,age\n" + "".join("{}-02-01,{},{},{}\n".format(*at) for at in animals)
    counts = register(text, only_regions=True)
    lines, frame = counts.reconciliation.query("data == 'harvests'"), counts.frame
    assert lines["animals"].iloc[0] == len(animals)
    assert with_others or frame["harvest"].sum() == pytest.approx(len(animals))
    for region, rows in frame.groupby("region"):
        known = [each for each in animals if each[1] == region]
        assert rows["harvest"].sum() >= len(known) - 1e-9
        assert rows[CLASSES[1:]].sum(axis=None) >= sum(each[2] == "F" for each in known) - 1e-9
