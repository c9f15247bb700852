"""`verify --rerun` on bundles of releases 0.1 and 0.2, whose numbers a correction may move."""

import json
from pathlib import Path

import pytest

from quotacli.advice.archive import constraints_after
from quotacli.advice.corrections import without_rule_corrections
from quotacli.common.errors import InputError
from quotacli.population import composition
from quotacli.store.bundles import Bundle, publish
from support.cases import COUNTS, advice_case
from support.running import quotacli, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
BUNDLE = Path("results/advice/2021")
# Small hunts, whose shares of females are far apart, in a population that can bear a large one.
SHOT = [(1, 1), (1, 0), (2, 0), (1, 1), (3, 1), (1, 0), (2, 1), (1, 0)]
ROWS = "year,count,harvest,harvest_older_females\n" + "".join(
    f"{2013 + n},{round(100 * 1.1**n)},{animals},{older}\n"
    for n, (animals, older) in enumerate(SHOT)
)


@pytest.fixture
def old_bundle(monkeypatch):
    """With one SD for hunts of every size, and the version that had it so."""
    advice_case(
        counts=ROWS,
        areas={"All": {"objective": 150}},
        removals="older-females",
        advice={"max_risk": 0.1},
    )
    with monkeypatch.context() as patch:
        patch.setattr(composition, "estimated_share", composition._of_hunts)
        patch.setattr("quotacli.population.study.__version__", "0.1.0")
        return table_of("advise")["quota"].iloc[0]


def test_a_correction_is_named_and_no_tampering_suggested(old_bundle):
    done = quotacli("verify", BUNDLE, "--rerun")
    assert done.code == 0 and "drawn by its size" in done.prose and "is sound" in done.prose
    assert "altered" not in done.prose and "does not reproduce" not in done.prose
    row = table_of("verify", BUNDLE, "--rerun", "--table", "rerun").iloc[0]
    assert (row["outcome"], row["correction"]) == ("corrected", "females-by-hunt-size")
    assert row["quota"] == old_bundle < 0.9 * row["quota_rerun"]


def test_a_correction_is_no_excuse_for_quotas_that_never_followed_from_the_inputs(old_bundle):
    bundle = Bundle.open(BUNDLE)
    files = {name: (BUNDLE / name).read_bytes() for name in bundle.manifest["files"]}
    for row in bundle.document["tables"]["advice"]:
        row.update(quota=5, quota_low=5, quota_high=5)
    publish(BUNDLE, files | {"advice.json": json.dumps(bundle.document).encode()}, bundle.manifest)
    done = quotacli("verify", BUNDLE, "--rerun")
    assert done.code == 1 and "does not reproduce" in done.err


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize(
    ("advice", "correction"),
    [
        ({"rule": "steady"}, "guards"),
        ({"max_change": "20%", "past_quotas": {2020: 4}}, "frozen-cap"),
    ],
)
def test_a_correction_to_the_rule_is_named(version, advice, correction, monkeypatch):
    advice_case(counts=ROWS, areas={"All": {"objective": 100}}, advice={"max_risk": 0.3} | advice)
    with monkeypatch.context() as patch:
        patch.setattr("quotacli.population.study.__version__", version)
        patch.setattr(
            "quotacli.api.publishing.constraints_after",
            lambda *each: without_rule_corrections(constraints_after(*each)),
        )
        table_of("advise")
    row = table_of("verify", BUNDLE, "--rerun", "--table", "rerun").iloc[0]
    assert (row["outcome"], row["correction"]) == ("corrected", correction)
    assert row["quota"] != row["quota_rerun"]


def test_a_subquota_that_has_moved_is_named_although_the_quota_stands(monkeypatch):
    advice = {"max_risk": 0.3, "rule": "steady", "guards": False, "older_female_subquota": True}
    advice_case(
        counts=ROWS, areas={"All": {"objective": 100}}, removals="older-females", advice=advice
    )
    with monkeypatch.context() as patch:
        patch.setattr("quotacli.population.study.__version__", "0.2.0")
        patch.setattr("quotacli.advice.recommendation.planned_females", lambda quotas, *_: quotas)
        table_of("advise")
    row = table_of("verify", BUNDLE, "--rerun", "--table", "rerun").iloc[0]
    assert (row["quota"], row["correction"]) == (row["quota_rerun"], "female-subquota")


def refuse(*_):
    raise InputError("counts.csv: is ambiguous.")


def test_inputs_that_are_now_refused_are_checked_from_the_bundles_own_table(
    old_bundle, monkeypatch
):
    monkeypatch.setattr("quotacli.api.reworking.open_study", refuse)
    done = quotacli("verify", BUNDLE, "--rerun", "--table", "rerun", "--format", "csv")
    assert done.code == 0 and "is ambiguous" in done.err
    assert done.table[["quota_rerun", "correction"]].iloc[0].to_list() == [old_bundle, "reading"]


def test_refused_inputs_keep_their_fitted_filling(monkeypatch):
    quotas = zip(range(2015, 2020), (29, 33, 27, 34, 35), (40, 27, 44, 39, 45), strict=True)
    rows = "".join(f"North,{year},{count},{quota}\n" for year, count, quota in quotas)
    Path("quotas.csv").write_text("area,year,count,next_quota\n" + rows, encoding="utf-8")
    monkeypatch.setattr("quotacli.api.publishing.quota_jobs_of", lambda _: [])
    monkeypatch.setattr("quotacli.population.study.__version__", "0.1.0")
    advice = {"max_risk": 0.3, "filling": "fitted"}
    advised = table_of(
        "advise", advice_case(data={"quotas": {"path": "quotas.csv"}}, advice=advice)
    )
    assert (advised["p_below_if_filled"] > advised["p_below"] + 0.1).all()
    monkeypatch.setattr("quotacli.api.reworking.open_study", refuse)
    again = table_of("verify", BUNDLE, "--rerun", "--table", "rerun")
    assert (again["quota_rerun"] == again["quota"]).all()


def test_advice_on_a_value_that_is_now_doubted_reproduces_with_a_warning(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("quotacli.api.workflows.advise.check_data", lambda *_: None)
        table_of("advise", advice_case(counts=COUNTS.replace("2020,2,11,6,", "2020,2,11,9999,")))
    done = quotacli("verify", BUNDLE, "--rerun")
    assert done.code == 0 and "9999" in done.err and "would now refuse these data" in done.prose
