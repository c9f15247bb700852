"""The replay is the advice of each year's own data."""

import io

import pandas as pd
import pytest

from support.cases import COUNTS, advice_case
from support.running import quotacli, table_of

LONGER = COUNTS + "2021,Jämtland,29,15,5,1\n2021,2,12,6,2,1\n"


@pytest.mark.parametrize(
    ("settings", "ahead", "judged"),
    [({}, 1, 1), ({"decision": "next-hunt"}, 0, 1), ({"count_timing": "after-hunt"}, 1, 0)],
)
def test_it_equals_advise_on_the_rows_of_that_time(monkeypatch, settings, ahead, judged):
    monkeypatch.setattr("quotacli.report.advise.bundle_files.render", lambda *_: b"<svg/>")
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    monkeypatch.setenv("QUOTACLI_CORES", "1")
    rows = pd.read_csv(io.StringIO(LONGER), dtype={"region": str})
    then = advice_case("then", counts=rows[rows["year"] <= 2020 - ahead], version=2, **settings)
    advice = table_of("advise", then, "--out", "results")
    # The fit of that time is stored now, and the others need only be drafts.
    path = advice_case(counts=LONGER, version=2, **settings)
    replay = table_of("hindcast", path, "--from", 2020, "--quick", "--table", "replay")
    assert list(replay.columns[:6]) == ["level", "name", "year", "quota", "harvest", "observed"]
    assert sorted(set(replay["year"])) == [2020, 2021] and (advice["year"] == 2020).all()
    replayed = replay.query("year == 2020")
    assert replayed["quota"].to_list() == advice["quota"].to_list() and advice["quota"].any()
    assert replayed["harvest"].to_list() == [15, 6, 21]
    assert replayed["observed"].to_list() == ([29, 12, 41] if judged else [26, 11, 37])


def test_without_an_accepted_risk_it_says_why_there_is_none():
    done = quotacli("hindcast", advice_case(advice=None), "--from", 2020, "--quick")
    assert done.code == 0 and "There is no replay" in done.prose
