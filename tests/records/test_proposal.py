"""`init --from` proposes a scenario that reads the files rightly once its choices are made."""

import re
from pathlib import Path

import pandas as pd
import pytest

from support.running import quotacli, refusal, table_of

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
