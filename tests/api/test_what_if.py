"""`--set`, `settings=` and `data=`, from the call to the result."""

import io
from pathlib import Path

import pandas as pd
import pytest

from quotacli import api
from support.cases import COUNTS, write_case
from support.running import quotacli, refusal, table_of

FRAME = pd.read_csv(io.StringIO(COUNTS))


def test_a_setting_changes_one_run_and_no_file():
    before = write_case().read_bytes()
    years = table_of("check", "--set", "data.counts.years=[2017, 2020]")["year"]
    assert (years.min(), table_of("check")["year"].min()) == (2017, 2015)
    assert Path("quotacli.yaml").read_bytes() == before
    assert "with `advice.max_rsk` set" in refusal("check", "--set", "advice.max_rsk=0.3")
    assert "is not key=value" in refusal("check", "--set", "advice.max_risk")


@pytest.mark.parametrize("example", ["bag", "predation", "viability"])
def test_the_other_kinds_of_scenario_take_settings(example):
    assert quotacli("init", ".", "--example", example).code == 0
    assert api.check(settings={"title": "Another"}).title == "Another"


def test_a_frame_stands_in_for_a_file_that_is_not_there():
    write_case()
    from_file = api.check().table
    Path("counts.csv").unlink()
    pd.testing.assert_frame_equal(api.check(data={"counts": FRAME}).table, from_file)
    assert api.load(".", data={"counts": FRAME.query("year < 2020")}).population.last_year == 2019
