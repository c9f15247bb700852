"""Values that cannot be right stop the advice."""

from pathlib import Path

import pytest

from support.cases import COMPOSITION, advice_case
from support.running import refusal, table_of


def test_a_doubted_row_stops_the_advice_until_it_is_confirmed_and_is_then_listed(monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    rows = "year,count,harvest\n" + "".join(
        f"{2010 + n},{100 + 3 * (n % 3)},12\n" for n in range(10)
    )
    case = {"counts": rows + "2020,999,12\n", "areas": {"All": {"objective": 90}}}
    said = refusal("advise", advice_case(**case))
    assert "999" in said and "No advice was written" in said and not Path("results").exists()
    advice_case(**case, data={"counts": {"confirmed": [2020]}})
    assert table_of("advise", "--table", "confirmed")["value"].to_list() == [999]
    assert "confirmed in the scenario" in Path("results/advice/2021/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("model", "key"), [("count", "count_per_animal"), ("age-structured", "groups_per_female")]
)
def test_harvests_that_always_pass_the_population_get_one_message_on_the_unit(model, key):
    rows = "".join(f"{2010 + n},{20 + n % 3},{900 + 10 * n}\n" for n in range(10))
    shares = {"harvest_composition": COMPOSITION} if model == "age-structured" else {}
    advice_case(
        counts="year,count,harvest\n" + rows, model=model, areas={"All": {"objective": 9}}, **shares
    )
    problem, ending = refusal("advise").splitlines()
    assert "counts.csv, row 2" in problem and "and so are 9 more" in problem
    assert f"`priors.{key}`" in problem and ending == "No advice was written."
