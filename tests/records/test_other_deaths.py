"""Other deaths, releases, and harvests that are a sum of columns or files, as they are read."""

from pathlib import Path

import pandas as pd
import pytest

from support.cases import write_case
from support.running import quotacli, refusal, table_of

COUNTS = pd.DataFrame({"year": range(2011, 2017), "count": 400})


def case(rows=COUNTS, **data):
    return write_case(".", rows, data=data, priors={"count_per_animal": 1}, areas={"All": {}})


def accounts():
    table = table_of("check", "--table", "reconciliation").query("status != 'note'")
    return table.groupby("data")["animals"].agg(list).to_dict()


@pytest.mark.parametrize(("column", "value"), [("other_deaths", 4), ("all_deaths", 34)])
def test_other_deaths_come_by_themselves_or_with_the_hunt(column, value):
    case(COUNTS.assign(harvest=30, added=2, **{column: value}))
    read = table_of("check", "--table", "other_removals")
    assert set(read["other_deaths"]) == {4} and set(read["added"]) == {2}
    assert accounts() == {"counts": [180] * 2, column: [6 * value] * 2, "added": [12] * 2}


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"all_deaths": 29}, "`all_deaths` is not `harvest` plus the other deaths"),
        ({"all_deaths": 34, "other_deaths": 5}, "`all_deaths` is not `harvest` plus"),
        ({"other_deaths": [1, None, 1, 1, 1, 1]}, "row 3: other_deaths is blank"),
        ({"other_deaths": 1, "other_deaths_older_females": 2}, "more females died than animals"),
        ({"all_deaths_older_females": 2}, "needs the column `harvest_older_females`"),
    ],
)
def test_mistakes_in_other_deaths(columns, said):
    assert said in refusal("check", case(COUNTS.assign(harvest=30, **columns)))


def test_beside_an_assumed_hunt_deaths_are_as_usual_and_nothing_is_released():
    last_blank = [1, 1, 1, 1, 1, None]
    case(COUNTS.assign(**dict.fromkeys(["harvest", "other_deaths", "added"], last_blank)))
    read = table_of("check", "--assume-harvest", 2, "--table", "other_removals").iloc[-1]
    assert (read["other_deaths"], read["added"]) == (1, 0)


def test_a_register_is_told_apart_by_its_causes():
    animals = ("F,3,licence", "M,1,licence", "F,2,car", "M,4,poached")
    rows = [f"{year},{each}" for year in COUNTS["year"] for each in animals]
    Path("dead.csv").write_text("\n".join(["year,sex,age,how", *rows]))
    case(harvests={"path": "dead.csv", "causes": {"hunt": "licence", "other": ["car", "poached"]}})
    shot, others = table_of("check").iloc[0], table_of("check", "--table", "other_removals").iloc[0]
    assert (shot["harvest"], shot["harvest_older_females"]) == (2, 1)
    assert (others["other_deaths"], others["other_deaths_older_females"]) == (2, 1)
    assert accounts()["harvests"] == [24, 24]
    case(harvests={"path": "dead.csv", "causes": {"hunt": "licence", "other": "car"}})
    assert 'the cause "poached" is in neither list' in refusal("check")


def test_a_list_of_columns_is_their_sum_and_lacks_no_part():
    columns = {"columns": {"harvest": ["spring", "autumn"]}}
    case(COUNTS.assign(spring=7, autumn=20), counts=columns)
    assert set(table_of("check")["harvest"]) == {27} and accounts() == {"counts": [162] * 2}
    case(COUNTS.assign(spring=[7, 7, None, 7, 7, 7], autumn=20), counts=columns)
    assert "row 4: one of the columns of `harvest` is blank" in refusal("check")


def test_a_list_of_files_is_their_sum_and_lacks_no_part():
    COUNTS[["year"]].assign(harvest=5).to_csv("east.csv", index=False)
    Path("west.csv").write_text(
        "year,sex,age\n" + "".join(f"{year},F,2\n" for year in COUNTS["year"])
    )
    case(harvests=[{"path": "east.csv"}, {"path": "west.csv", "labels": {"A": "All"}}])
    assert set(table_of("check")["harvest"]) == {6}
    assert [accounts()[key] for key in ("harvests", "harvests.2")] == [[30, 30], [6, 6]]
    assert "data.harvests.labels: has no effect on west.csv" in quotacli("check").prose
    COUNTS[["year"]][:-1].assign(harvest=5).to_csv("east.csv", index=False)
    assert 'east.csv: has no harvest of "All" in 2016' in refusal("check")
