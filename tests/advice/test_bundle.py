"""The record: what it holds, how it is checked, and what it says has changed."""

import json
import shutil
from pathlib import Path

import pytest

from quotacli.common.hashing import hash_of, sha256
from quotacli.store.bundles import Bundle
from support.cases import COUNTS, advice_case, snapshot
from support.running import quotacli, refusal, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
BUNDLE = Path("results/advice/2021")
NEXT_YEAR = COUNTS + "2021,Jämtland,29,15,5,1\n2021,2,12,6,2,1\n"


@pytest.fixture
def first_run(without_figures):
    done = quotacli("advise", advice_case(), "--format", "csv")
    assert done.code == 0, done.err
    return done


def test_it_holds_the_tables_the_inputs_and_the_draws(first_run):
    assert (BUNDLE / "tables/advice.csv").read_text(encoding="utf-8") == first_run.out
    assert (BUNDLE / "advice.json").read_text(encoding="utf-8") == quotacli(
        "advise", "--format", "json"
    ).out
    assert (BUNDLE / "inputs/scenario.yaml").read_bytes() == Path("quotacli.yaml").read_bytes()
    assert (BUNDLE / "inputs/data/counts.csv").read_bytes() == Path("counts.csv").read_bytes()
    manifest = Bundle.open(BUNDLE).manifest
    assert {
        "report.html",
        "tables/forecast.md",
        "population.nc",
        "figures/risk-01-north.svg",
    } < set(manifest["files"])
    assert manifest["fit"]["seed"] == 2020 and "stanli" in manifest["fit"]["versions"]


def test_a_second_run_does_no_work_and_changes_nothing(first_run, monkeypatch):
    before = snapshot("results")
    monkeypatch.setattr("quotacli.store.fits.FitStore.current", None)
    assert quotacli("advise", "--format", "csv", "--for-year", 2021).out == first_run.out
    assert snapshot("results") == before


def test_revised_inputs_keep_every_earlier_bundle(first_run):
    first = snapshot(BUNDLE)
    assert "superseded/2021-1" in quotacli("advise", advice_case(advice={"max_risk": 0.1})).err
    assert quotacli("advise", "--language", "sv").code == 0
    assert snapshot("results/advice/superseded/2021-1") == first
    assert quotacli("verify", "results/advice/superseded/2021-2").code == 0
    assert table_of("advise", "--language", "sv")["quota"].sum() < first_run.table["quota"].sum()


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("tables/advice.csv", lambda path: path.write_text("9")),
        ("report.html", Path.unlink),
        (
            "manifest.json",
            lambda path: path.write_bytes(path.read_bytes().replace(b'"seed": 2020', b'"seed": 1')),
        ),
        ("manifest.json", lambda path: path.write_text("[")),
    ],
)
def test_damage_is_named_and_the_next_run_makes_it_good(first_run, name, damage):
    assert quotacli("verify", BUNDLE).code == 0
    damage(BUNDLE / name)
    done = quotacli("verify", BUNDLE)
    assert done.code == 1 and name in done.err
    assert name in quotacli("advise").err
    assert (
        quotacli("verify", BUNDLE).code == 0 and Path("results/advice/superseded/2021-1").is_dir()
    )


def test_an_added_file_is_listed_and_left(first_run):
    (BUNDLE / "minutes.txt").touch()
    assert "minutes.txt" in quotacli("verify", BUNDLE).out
    assert "Nothing has changed" in quotacli("advise").err
    assert "has no manifest.json" in refusal("verify", "results")


def test_rerun_needs_the_bundle_alone_and_remembers_the_flags():
    counts = COUNTS.replace("2020,2,11,6,2,1", "2020,2,11,,,")
    scenario = advice_case(
        "work", counts, data={"counts": {"path": "../work/counts.csv"}}, sampler={"draws": 1100}
    )
    assert quotacli("fit", scenario, "--seed", 5, "--assume-harvest", 25).code == 0
    assert quotacli("advise", scenario, "--seed", 9, "--assume-harvest", 25).code == 0
    shutil.move("work" / BUNDLE, "exhibit")
    shutil.rmtree("work")
    before = snapshot(".")
    again = table_of("verify", "exhibit", "--rerun", "--table", "rerun")
    assert set(again["outcome"]) == {"same"} and list(again["p_below"]) == list(
        again["p_below_rerun"]
    )
    assert snapshot(".") == before
    assert "assumed, not recorded: Region 2 (2020): 25" in Path("exhibit/report.html").read_text(
        encoding="utf-8"
    )


def test_rerun_exposes_a_forgery_whose_hashes_add_up(first_run):
    document = json.loads((BUNDLE / "advice.json").read_bytes())
    document["tables"]["advice"][0] |= {"quota": 500, "quota_low": 499, "quota_high": 501}
    (BUNDLE / "advice.json").write_text(json.dumps(document))
    manifest = json.loads((BUNDLE / "manifest.json").read_bytes())
    del manifest["sha256"]
    manifest["files"]["advice.json"] = sha256((BUNDLE / "advice.json").read_bytes())
    (BUNDLE / "manifest.json").write_text(json.dumps(manifest | {"sha256": hash_of(manifest)}))
    assert quotacli("verify", BUNDLE).code == 0
    done = quotacli("verify", BUNDLE, "--rerun")
    assert done.code == 1 and "Jämtland does not reproduce" in done.err


def test_what_changed_since_last_year(first_run):
    forecast = table_of("forecast").query("year == 2021").set_index("name")
    advice_case(counts=NEXT_YEAR.replace("22.5", "21"), advice={"max_risk": 0.2})
    tables = quotacli("advise", "--format", "json").json["tables"]
    assert tables["revised_data"] == [
        {"region": "Jämtland", "year": 2016, "column": "count", "before": 22.5, "now": 21}
    ]
    assert tables["changed_settings"] == [
        {"setting": "advice.max_risk", "before": "0.3", "now": "0.2"}
    ]
    north = tables["last_forecast"][-1]
    assert (north["year"], north["count"], north["median"]) == (
        2021,
        41,
        pytest.approx(forecast.at["North", "median"]),
    )
    moves = [row["change"] for row in tables["quota_changes"]]
    assert list(first_run.table["quota"] + moves) == [row["quota"] for row in tables["advice"]]
    page = Path("results/advice/2022/report.html").read_text(encoding="utf-8")
    assert "What has changed" in page and "Accepted risk of being below the objective</th>" in page
    assert "What has changed" not in (BUNDLE / "report.html").read_text(encoding="utf-8")


def test_a_bundle_of_release_0_1_still_serves():
    shutil.copytree(Path(__file__).parent.parent / "stored" / "0.1" / "advice", BUNDLE)
    assert quotacli("verify", BUNDLE, "--rerun").code == 0
    changes = table_of("advise", advice_case(counts=NEXT_YEAR), "--table", "quota_changes")
    assert changes["last_advice"].notna().all()
