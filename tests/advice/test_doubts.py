"""Values that cannot be right stop the advice."""

from pathlib import Path

from support.cases import advice_case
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
