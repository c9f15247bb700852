"""`init --from` proposes a scenario that reads the files rightly once its choices are made."""

import re
from pathlib import Path

import pandas as pd
import pytest

from quotacli import api
from support.running import quotacli, refusal, table_of
from support.workbooks import Sheet, with_xlsxwriter

FRAME = pd.DataFrame(
    [
        (year, region, base + 7 * (year % 3), 1 + year % 2)
        for region, base in (("Elm: upper", 120), ("Oak", 210))
        for year in range(2001, 2007)
    ],
    columns=["year", "region", "count", "harvest"],
)
ANIMALS = FRAME.loc[FRAME.index.repeat(FRAME["harvest"])]
ANSWERS = {
    "count_timing": "before-hunt",
    "growth_rate": "{mean: 1.1, sd: 0.1}",
    "count_per_animal": "1",
    "observation_sd": "0.1",
    "objective": "200",
    "max_risk": "0.3",
}


def wide(column, index="year", columns="region"):
    return FRAME.pivot(index=index, columns=columns, values=column)


def choose(**answers):
    """Every open choice must have an answer, and every answer given must be asked for."""
    path, asked = Path("new/quotacli.yaml"), set()

    def answer(found):
        asked.add(found[2])
        return f"{found[1]}{found[2]}: {(ANSWERS | answers)[found[2]]}"

    pattern = r"(?m)(# .*\n *)(\w+): CHOOSE$"
    path.write_text(re.sub(pattern, answer, path.read_text("utf-8")), "utf-8")
    assert asked >= set(answers)


def start(*texts):
    names = [f"file {n}.csv" for n in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        Path(name).write_text(text, encoding="utf-8")
    done = quotacli("init", "new", "--from", *names)
    assert done.code == 0, done.err


def csv(frame, *names, **keywords):
    return frame.set_axis(names or frame.columns, axis=1).to_csv(index=False, **keywords)


REGISTER = pd.concat(
    pd.DataFrame(
        {"Art": species, "Funnet": ANIMALS["year"].map("15.02.{}".format)}
        | {"Fylke": ANIMALS["region"], "Kjønn": "hunn", "Alder": 2}
    )
    for species in ("Gaupe", "Jerv")
)
BOTH = FRAME.pivot(index="year", columns="region")
FILES = {
    "our names": ([csv(FRAME)], {}),
    "German": (
        [
            "Luchse\n\n"
            + csv(
                FRAME.astype({"count": float}),
                "Jahr",
                "Gebiet",
                "Bestand",
                "Abschuss",
                sep=";",
                decimal=",",
            )
        ],
        {},
    ),
    "unknown words": ([csv(FRAME, "a", "b", "c", "d")], {"count": "c", "harvest": "d"}),
    "bounds": (
        [csv(FRAME.assign(lcl=FRAME["count"] - 9, ucl=FRAME["count"] + 9))],
        {"interval": "0.9"},
    ),
    "cells": ([csv(FRAME.assign(count=FRAME["count"].map("{} ± 9".format)))], {}),
    "a column a region": ([BOTH.set_axis(BOTH.columns.map(" ".join), axis=1).to_csv()], {}),
    "two wide files": ([wide("count").to_csv(), wide("harvest").to_csv()], {}),
    "harvests first": ([csv(FRAME.drop(columns="count")), wide("count").to_csv()], {}),
    "years across": (
        [
            wide("count", "region", "year").to_csv(),
            wide("harvest", "region", "year").rename(columns=lambda y: f"{y}/{y + 1}").to_csv(),
        ],
        {"winter_year": "first"},
    ),
    "totals in the names": (
        [
            csv(
                FRAME.assign(bow=1),
                "Year",
                "DMU",
                "Total population",
                "Total harvest",
                "Bow harvest",
            )
        ],
        {},
    ),
    "a title of several cells": (
        ["Lähde,Luke,2022\n" + csv(FRAME, "Vuosi", "Alue", "Pentueet", "Metsästetty")],
        {},
    ),
    "other words beside the regions": (
        [
            BOTH.set_axis(BOTH.columns.map(" ".join), axis=1)
            .to_csv()
            .replace("count", "Bestand")
            .replace("harvest", "Felt")
        ],
        {},
    ),
    "other words beside the years": (
        [
            wide("count", "region", "year")
            .add_prefix("Censo ")
            .join(wide("harvest", "region", "year").add_prefix("Capturas "))
            .to_csv()
        ],
        {},
    ),
    "one column of values": ([csv(FRAME.melt(["year", "region"]))], {}),
    "a register with births and two levels": (
        [
            csv(FRAME.drop(columns="harvest")),
            csv(
                REGISTER.query("Art == 'Gaupe'")
                .rename(columns={"Fylke": "Sted"})
                .assign(Født=1999, Region="Øst")
            ),
        ],
        {},
    ),
    "register": ([csv(REGISTER), csv(FRAME.drop(columns="harvest"))], {"Art": "Gaupe"}),
}


@pytest.mark.heavy
@pytest.mark.parametrize("form", FILES)
def test_the_proposal_reads_the_files(form):
    texts, answers = FILES[form]
    start(*texts)
    choose(**answers)
    table = table_of("check", "new")
    pd.testing.assert_frame_equal(table[FRAME.columns], FRAME)
    assert ("count_se" in table) == (form in ("bounds", "cells"))


@pytest.mark.parametrize("left", ANSWERS)
def test_no_advice_while_any_one_choice_is_open(left):
    start(csv(FRAME))
    choose(**{left: "CHOOSE"})
    (line,) = refusal("check", "new").splitlines()
    assert f"{left}: is a choice that is still open" in line
    assert left in refusal("advise", "new") and not Path("new/results").exists()


def test_blank_harvests_and_a_season_over_new_year_are_choices():
    start(csv(FRAME.assign(harvest=FRAME["harvest"].mask(FRAME["year"] == 2002))))
    choose(missing_harvest="zero")
    Path("new/quotacli.yaml").unlink()
    start(
        "year,count\n2001,9\n2002,8\n2003,9\n",
        "date,sex\n2001-12-30,F\n2002-01-15,M\n2003-12-20,F\n",
    )
    choose(season_starts=7, winter_year="first")
    assert list(table_of("check", "new")["harvest"]) == [2, 0, 1]


def test_one_series_of_counts_beside_a_register_by_region():
    counts = csv(FRAME.query("region == 'Oak'")[["year", "count"]])
    start(counts, csv(REGISTER.query("Art == 'Gaupe'")))
    choose(Fylke="[Oak]")
    assert list(table_of("check", "new")["harvest"]) == list(FRAME["harvest"][6:])


@pytest.mark.parametrize("row", [0, 4, 7, 11])
def test_a_count_that_is_a_year_makes_no_header(row):
    frame = FRAME[["count", "region", "year", "harvest"]].assign(count=FRAME["count"] + 1800)
    frame.loc[row, "count"] = 2009
    start(csv(frame, "Herd size", "Unit", "Jahr", "Harvest"))
    choose()
    assert list(table_of("check", "new")["count"]) == list(frame["count"])


def as_sheet(name, frame, *headers, **marks):
    return Sheet(name, [headers or list(frame), *frame.to_numpy().tolist()], **marks)


SURVEY, HUNT = FRAME.drop(columns="harvest"), FRAME.drop(columns="count")
BOOKS = {
    "headers": [
        as_sheet("A", HUNT, "Year", "Area", "Removals"),
        as_sheet("B", SURVEY, "Year", "Area", "Estimate"),
    ],
    "names": [as_sheet("Hunt", HUNT, "year", "region", "count"), as_sheet("Census", SURVEY)],
    "wide": [
        as_sheet("Harvest", wide("harvest").reset_index()),
        as_sheet("Monitoring", wide("count").reset_index()),
    ],
    "register": [as_sheet("A", REGISTER.query("Art == 'Gaupe'")), as_sheet("B", SURVEY)],
    "hidden": [as_sheet("Old", FRAME[:4], is_hidden=True), as_sheet("New", FRAME)],
    "spare": [as_sheet("Quotas", HUNT, "year", "region", "quota"), as_sheet("All", FRAME)],
}


@pytest.mark.parametrize("form", BOOKS)
def test_each_sheet_of_a_workbook_takes_its_place(form):
    done = quotacli("init", "new", "--from", with_xlsxwriter("book", BOOKS[form]))
    assert ('from the sheets "Quotas"' in done.err) == (form == "spare")
    choose()
    pd.testing.assert_frame_equal(table_of("check", "new")[FRAME.columns], FRAME)


def test_two_sheets_of_counts_are_a_choice():
    sheets = [as_sheet("Draft", SURVEY[2:-2]), as_sheet("Final", SURVEY), as_sheet("Shot", HUNT)]
    quotacli("init", "new", "--from", with_xlsxwriter("book", sheets))
    choose(sheet="Final")
    pd.testing.assert_frame_equal(table_of("check", "new")[FRAME.columns], FRAME)


def test_removals_are_never_offered_as_counts():
    Path("a.csv").write_text(csv(HUNT, "Year", "Area", "Removals"))
    assert "needs counts too" in refusal("init", "new", "--from", "a.csv")


@pytest.mark.parametrize(
    ("first", "last", "odd"), [(1650, 1760, "1650-1760"), (1811, 2020, "1811-1820")]
)
def test_years_out_of_range_are_named_and_a_choice(first, last, odd):
    Path("a.csv").write_text(
        csv(pd.DataFrame({"year": range(first, last + 1), "count": 40, "harvest": 2}))
    )
    said = quotacli("init", "new", "--from", "a.csv").err
    assert f"The years {odd} are out of" in said and "`years`" in said
    choose(years=[last - 9, last])
    assert len(table_of("check", "new")) == 10


def test_two_spellings_of_a_region_are_pointed_out():
    Path("a.csv").write_text(csv(FRAME).replace("Oak", "Oak.", 1))
    assert '"Oak", "Oak." are taken as different' in quotacli("init", "new", "--from", "a.csv").err


def test_years_of_two_digits_are_quoted():
    Path("a.csv").write_text("year,count\n19,40\n20,41\n")
    assert '"year" holds values like "19"' in refusal("init", "new", "--from", "a.csv")


def test_the_standard_models_are_proposed():
    start(csv(FRAME))
    choose()
    assert len(api.load("new").populations) == 3


def test_codes_of_sex_and_age_are_no_regions():
    start("year,N,H0f,H0m,Hadf,Hadm\n2001,900,5,6,20,30\n2002,950,4,7,22,28\n2003,930,4,7,2,8\n")
    choose(harvest="[H0f, H0m, Hadf, Hadm]")
    assert list(table_of("check", "new")["harvest"]) == [61, 61, 21]


def test_ages_are_no_regions():
    Path("a.csv").write_text("Year,1,2,3,Not aged\n2001,5,4,2,1\n2002,6,2,3,0\n")
    assert "needs counts too" in refusal("init", "new", "--from", "a.csv")


def test_what_cannot_be_used_writes_nothing():
    Path("a.csv").write_text(csv(REGISTER), encoding="utf-8")
    Path("b.csv").write_text("name,size\nOak,3\nElm,4\n")
    assert "needs counts too" in refusal("init", "new", "--from", "a.csv")
    assert "no column of years" in refusal("init", "new", "--from", "b.csv")
    assert "cannot be read" in refusal("init", "new", "--from", "c.csv")
    assert "--from" in refusal("init", "new", "a.csv") and not Path("new").exists()


def test_the_folder_may_be_left_out_and_a_scenario_is_not_replaced():
    wide("count").to_csv("a.csv"), wide("harvest").to_csv("b.csv")
    assert "b.csv: harvests" in quotacli("init", "--from", "a.csv", "b.csv").err
    assert "already exists" in refusal("init", "--from", "a.csv")


@pytest.mark.parametrize(
    ("name", "answers", "shot"),
    [
        ("france-wolf/wolves.csv", {}, "harvest"),
        ("andren2020/eap2063-sup-0003-datas1.csv", {}, "harvest"),
        (
            "yellowstone-bison/YNP_bison_population_size.csv",
            {"missing_harvest": "zero"},
            "wint.removal",
        ),
        (
            "norway2021/Gaupedata_20210525.xlsx",
            {"harvest": "Antall belastet kvoten"},
            "Antall belastet kvoten",
        ),
    ],
)
def test_real_files(real_data, name, answers, shot):
    assert quotacli("init", "new", "--from", real_data / name).code == 0
    choose(**answers)
    written = (
        pd.read_excel(real_data / name, engine="openpyxl")
        if name.endswith("xlsx")
        else pd.read_csv(real_data / name)
    )
    table = table_of("check", "new")
    assert (len(table), table["harvest"].sum()) == (len(written), written[shot].sum())


def test_every_real_file_gets_a_scenario_without_false_regions_or_a_reason(real_data):
    by_region = ("andren2020", "colorado-elk", "norway2021")
    for path in sorted(real_data.glob("*/*.*")):
        done = quotacli("init", "new", "--force", "--from", path)
        assert done.code == (2 if path.parent.name == "age-at-harvest" else 0), path
        assert "Regions:" not in done.err or path.parent.name in by_region, path
