"""`--set`, `settings=` and `data=`, from the call to the result."""

import io
from pathlib import Path

import pandas as pd
import pytest

from quotacli import api
from quotacli.store.bundles import SCENARIO
from support.cases import COUNTS, advice_case, write_case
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


def test_a_frame_stands_in_under_every_key_that_reads_its_file():
    survey = {"path": "counts.csv", "kind": "index", "columns": {"count": "tracks"}}
    files = {"harvests": {"path": "counts.csv"}, "surveys": {"snow": survey}}
    write_case(counts=(frame := FRAME.assign(tracks=FRAME["count"] * 3)), data=files)
    more = frame.assign(harvest=frame["harvest"] + 1)
    result = api.check(data={"counts": more})
    assert result.table["harvest"].sum() == more["harvest"].sum()
    assert {each["file"] for each in result.provenance["data"].values()} == {"counts-frame.csv"}
    result = api.check(data={"counts": more, "harvests": frame})
    assert result.table["harvest"].sum() == frame["harvest"].sum()


def test_a_frame_of_decided_quotas():
    write_case(data={"decided": ["gone.csv"]})
    quotas = FRAME[["year", "region"]].assign(quota=FRAME["harvest"] + 2)
    assert api.check(data={"decided": quotas}).provenance["data"]["decided"]["file"].endswith("csv")


def test_a_bundle_holds_its_frames_and_settings_and_reproduces():
    advice_case()
    Path("counts.csv").unlink()
    advice = api.advise(settings={"advice.max_risk": 0.25}, data={"counts": FRAME})
    assert "max_risk: 0.25" in (advice.folder / SCENARIO).read_text(encoding="utf-8")
    assert set(api.verify(advice.folder, rerun=True).tables["rerun"]["outcome"]) == {"same"}
