"""The values that `where` leaves out, and the columns of numbers that go unread."""

import random
from collections import Counter

import pandas as pd
import pytest

from quotacli.records.checks.left_out import new_values
from support.cases import study_of, write_case
from support.running import quotacli, table_of

YEARS = range(2015, 2021)
COUNTS = pd.DataFrame({"year": YEARS, "count": [90, 95, 93, 99, 104, 101]})
SHOT = COUNTS.assign(harvest=[9, 12, 10, 8, 14, 11])
ONE = {"Hills": {}}
SEX_AGE = {
    "model": "sex-age",
    "ages": {"calf": 0, "adult": 1},
    "breeding_from": 1,
    "priors": {
        "survival": {"mean": 0.9, "sd": 0.03},
        "recruitment": {"mean": 0.7, "sd": 0.1},
        "count_per_animal": 1,
        "process_sd": {"uniform": [0, 1]},
    },
}


def register_case(rows, **where):
    frame = pd.DataFrame(rows, columns=["date", "species", "cause"])
    frame.rename_axis("id").to_csv("dead.csv")
    data = {"harvests": {"path": "dead.csv", "where": where}}
    return {"counts": COUNTS, "areas": ONE, "data": data}


HUNTS = [(f"{year}-02-{day:02}", "Lynx", "Licence") for year in YEARS for day in range(1, 9)]
LATER = [("2019-03-01", "Lynx", "Licensed hunt"), ("2020-03-02", "Lynx", "LICENSED  HUNT")]


def test_check_lists_each_value_with_its_rows_animals_and_years():
    rows = [*HUNTS, *LATER, ("2016-05-01", "Fox", "Road"), ("2017-05-01", "Lynx", "Road")]
    scenario = write_case(**register_case(rows, species="Lynx", cause="Licence"))
    table = table_of("check", scenario, "--table", "reconciliation")
    assert list(table)[-5:] == ["simulated", "column", "value", "first_year", "last_year"]
    lines = table.dropna(subset="value")[["column", "value", "rows", "animals", *list(table)[-2:]]]
    assert lines.to_numpy().tolist() == [
        ["cause", "Licensed hunt", 2, 2, 2019, 2020],
        ["species", "Fox", 1, 1, 2016, 2016],
        ["cause", "Road", 1, 1, 2017, 2017],
    ]
    assert '"cause" is "Licensed hunt" (2019-2020)' in quotacli("check", scenario).prose


@pytest.mark.parametrize("seed", range(5))
def test_every_animal_is_used_or_stands_under_a_value(seed):
    rng = random.Random(seed)
    causes = ["Licence", "License", "Road", "1", "x" * 70 + "a", "x" * 70 + "b"]
    more = [(f"{rng.choice(YEARS)}-03-01", "Lynx", rng.choice(causes)) for _ in range(40)]
    study = study_of(**register_case([*HUNTS, *more], cause="Licence"))
    expected = Counter(cause for *_, cause in [*HUNTS, *more])
    assert study.counts.frame["harvest"].sum() == expected.pop("Licence")
    assert study.left_out.set_index("value")["animals"].to_dict() == expected


def test_check_lists_the_values_left_out_of_a_file_of_decided_quotas():
    frame = COUNTS[["year"]].assign(quota=12, hunt=["Licence"] * 4 + ["Licensed"] * 2)
    frame.to_csv("set.csv", index=False)
    write_case(
        counts=SHOT, areas=ONE, data={"decided": {"path": "set.csv", "where": {"hunt": "licence"}}}
    )
    lines = table_of("check", "--table", "reconciliation").dropna(subset="value")
    assert lines[["data", "value", "rows"]].to_numpy().tolist() == [["decided", "Licensed", 2]]


def test_a_value_is_new_once():
    road = [("2016-05-01", "Lynx", "Road")]
    before = study_of(**register_case([*HUNTS, *road], cause="Licence")).left_out
    road = [("2016-05-01", "Lynx", "road.")]
    now = study_of(**register_case([*HUNTS, *road, *LATER], cause="Licence")).left_out
    assert list(new_values(now, before)["value"]) == ["Licensed hunt"]
    assert new_values(now, now).empty and new_values(now[:0], now).empty
    assert len(new_values(now, study_of("whole").left_out)) == 2


def warnings_of(counts, **keys):
    return study_of(counts=counts, areas=ONE, data={"counts": keys}).warnings


def test_unread_numbers_beside_a_harvest_get_one_warning():
    frame = SHOT.assign(archery=[1, 0, 2, 1, 0, 3], youth=[0, 1, 1, 0, 2, 1], note="dry")
    (warning,) = warnings_of(frame)
    assert 'the numbers in "archery", "youth" are not read' in warning
    assert not warnings_of(frame, ignore_columns=["archery", "youth"])
    (warning,) = warnings_of(frame, columns={"harvest": ["harvest", "archery"]})
    assert 'in "youth" are' in warning


def test_an_index_of_time_and_a_ratio_are_no_animals():
    assert not warnings_of(SHOT.assign(run=SHOT["year"] - 2011, bulls_per_100_cows=[21, 25] * 3))
    assert warnings_of(SHOT.assign(run=[1, 2, 3, 4, 5, 7]))


def test_beside_a_harvest_of_males_the_calves_are_further_animals():
    assert not warnings_of(SHOT.assign(calves=2))
    bulls = SHOT.rename(columns={"harvest": "bulls"}).assign(calves=2)
    assert '"calves" are not read' in warnings_of(bulls, columns={"harvest": "bulls"})[0]


def test_columns_that_add_up_to_the_harvest_are_its_parts():
    assert not warnings_of(SHOT.assign(archery=2, rifle=SHOT["harvest"] - 2))
    assert warnings_of(SHOT.assign(archery=2, rifle=SHOT["harvest"] - 1))


@pytest.mark.parametrize(
    ("harvests", "keys"),
    [
        (SHOT.drop(columns="count"), {}),
        (SHOT.drop(columns="count").rename(columns={"harvest": "harvest Hills"}), {}),
        (pd.concat([SHOT.assign(sex="F"), SHOT.assign(sex="M")]).drop(columns="count"), {}),
        (
            COUNTS[["year"]].assign(cows=4, bulls=5),
            {"classes": {"cows": "female", "bulls": "male"}},
        ),
    ],
    ids=["long", "wide", "by sex", "by class"],
)
def test_unread_numbers_in_every_form_of_a_file_of_harvests(harvests, keys):
    harvests.assign(archery=[1, 3, 0] * (len(harvests) // 3)).to_csv("shot.csv", index=False)
    data = {"harvests": [{"path": "shot.csv", **keys}]}
    study = study_of(counts=COUNTS, data=data, areas=ONE, **(SEX_AGE if keys else {}))
    assert sum('"archery" are not read' in each for each in study.warnings) == 1
