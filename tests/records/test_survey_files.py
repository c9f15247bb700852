"""Further surveys and the classes of a bag, as they are read."""

from pathlib import Path

import pandas as pd
import pytest

from support.cases import write_case
from support.running import quotacli, refusal, table_of

ROWS = pd.DataFrame({"year": range(2011, 2019), "count": 400, "harvest": 30}).assign(
    seen=[80, 90, 85, 240, 70, 88, 95, 83], days=[10, 10, 10, 30, 10, 10, 10, 10], f=12, m=9
)
INDEX = {"path": "counts.csv", "kind": "index", "columns": {"count": "seen", "effort": "days"}}
HERD = {"path": "counts.csv", "kind": "composition", "classes": {"f": "female", "m": "male"}}
SEX_AGE = {
    "model": "sex-age",
    "ages": {"cub": 0, "young": 1, "adult": 3},
    "breeding_from": 3,
    "priors": {"survival": 0.9, "recruitment": 0.7, "count_per_animal": 1, "process_sd": 0.05},
}


def case(rows=ROWS, surveys=None, data=(), **keys):
    keys = {"priors": {"count_per_animal": 1}, "areas": {"All": {}}} | keys
    return write_case(
        ".", rows, data={"surveys": surveys or {"hunters": INDEX}, **dict(data)}, **keys
    )


def with_cell(column, value):
    return ROWS.astype({column: object}).assign(
        **{column: ROWS[column].astype(object).mask(ROWS["year"] == 2015, value)}
    )


def test_every_figure_is_accounted_for_and_a_year_of_more_effort_is_no_slip():
    done = quotacli(
        "check", case(surveys={"hunters": INDEX, "herd": HERD}, **SEX_AGE), "--format", "json"
    )
    accounts = pd.DataFrame(done.json["tables"]["reconciliation"]).query("status != 'note'")
    counted = accounts.groupby("data")["counted"].agg(list)
    assert (
        counted["surveys.hunters"] == [ROWS["seen"].sum()] * 2
        and counted["surveys.herd"] == [168] * 2
    )
    assert len(done.json["tables"]["surveys"]) == 24 and not done.json["warnings"]


@pytest.mark.parametrize("effort", [0, None])
def test_a_count_needs_its_effort(effort):
    assert "row 6: the count of 2015 has an effort that is zero or blank" in refusal(
        "check", case(with_cell("days", effort))
    )


@pytest.mark.parametrize(("column", "survey"), [("seen", INDEX), ("days", INDEX), ("f", HERD)])
def test_a_slip_in_a_survey_stops_the_advice_until_it_is_confirmed(column, survey):
    keys = SEX_AGE | {"advice": {"max_decline_risk": 0.5}}
    said = refusal("advise", case(with_cell(column, 9999), {"odd": survey}, **keys))
    assert "9999" in said and "under `data.surveys.odd`" in said
    confirmed = case(with_cell(column, 9999), {"odd": survey | {"confirmed": 2015}}, **keys)
    assert "9999" not in quotacli("check", confirmed, "--table", "regions").prose


@pytest.mark.parametrize(
    ("survey", "keys", "said"),
    [
        (HERD | {"classes": {"f": "cow", "m": "male"}}, SEX_AGE, 'classes: "cow" is not a class'),
        (
            HERD | {"classes": {"f": "female", "m": "cub"}},
            SEX_AGE,
            '"female cub" is in both "f" and "m"',
        ),
        (HERD | {"classes": {"f": "female", "x": "male"}}, SEX_AGE, 'there is no column "x"'),
        (HERD, {}, "Write `model: sex-age`"),
        (INDEX | {"kind": "abundance"}, {}, "`columns.effort` does not go with `kind: abundance`"),
        (
            INDEX | {"priors": {"observation_sd": -1}},
            {},
            "data.surveys.a.priors.observation_sd: -1 is",
        ),
        (
            {"path": "counts.csv", "kind": "abundance"},
            {"removals": "older-females"},
            "follows females alone",
        ),
    ],
)
def test_mistakes_in_a_survey(survey, keys, said):
    assert said in refusal("check", case(surveys={"a": survey}, **keys))


def test_a_column_that_looks_like_a_survey_is_named_until_it_is_read():
    ROWS.to_csv("rows.csv", index=False)
    assert '"seen" may be a further survey' in quotacli("init", "new", "--from", "rows.csv").prose
    assert '"seen" may be a further survey' in quotacli("check", case(data={"surveys": {}})).prose
    assert "further survey," not in quotacli("check", case()).prose


def bag_of(**file):
    path = case(
        ROWS.drop(columns="harvest"), data={"harvests": {"path": "shot.csv"} | file}, **SEX_AGE
    )
    bag = table_of("check", path, "--table", "bag").query("year == 2018 and animals > 0")
    return dict(zip(bag["classes"], bag["animals"], strict=True))


def register(*animals):
    rows = [f"{year},{each}" for year in range(2011, 2019) for each in animals]
    Path("shot.csv").write_text("\n".join(["year,sex,age", *rows]))


def test_a_register_gives_its_own_classes_and_an_unknown_age_keeps_its_sex():
    register("F,0", "F,2", "F,7", "M,young", "M,")
    males = "male cub, male young, male adult"
    assert bag_of() == dict.fromkeys(
        ["female cub", "female young", "female adult", "male young", males], 1
    )


def test_an_open_age_in_a_register_pools_the_classes_that_it_spans():
    register("F,0", "F,1", "F,2+", "F,2+")
    assert bag_of() == {"female cub": 1, "female young, female adult": 3}


def test_what_a_total_has_beyond_its_columns_is_of_the_other_classes():
    ROWS[["year", "harvest", "f"]].to_csv("shot.csv", index=False)
    assert bag_of(classes={"f": "female"}) == {
        "female cub, female young, female adult": 12,
        "male cub, male young, male adult": 18,
    }
    ROWS[["year", "harvest"]].assign(f=31).to_csv("shot.csv", index=False)
    assert "add up to 31, which is more than the 30 animals shot" in refusal("check")
