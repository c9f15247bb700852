"""What each release stored still opens, whatever has become of the Stan programs since."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray
from scipy import stats

from quotacli import api
from quotacli.store.bundles import Bundle
from support.running import quotacli, table_of

STORED = Path(__file__).parents[1] / "stored"


@pytest.fixture(autouse=True)
def _later_stan(monkeypatch):
    monkeypatch.setattr("quotacli.store.fitting.stan_source", lambda _: "of a later release")


@pytest.mark.parametrize(
    ("folder", "models"),
    [
        ("0.1/count", 1),
        ("0.1/age-structured", 1),
        ("0.2/count", 2),
        ("0.2/age-structured", 1),
        ("0.3/count", 2),
        ("0.3/age-structured", 1),
    ],
)
def test_a_scenario_and_its_fits_give_a_forecast(folder, models):
    shutil.copytree(STORED / folder, "old")
    study, paths = api.load("old/quotacli.yaml"), list(Path("old").glob("*.nc"))
    assert len(paths) == len(study.populations) == models
    for fit in map(api.read_fit, paths):
        assert fit.draws("expected_count").shape == (20, 6, 2) and fit.is_draft
        assert np.isfinite(api.parameters(fit)["mean"]).all()
        assert api.forecast(study, fit, [0])["median"].between(5, 80).all()


def test_a_fit_of_classes_and_surveys_gives_a_forecast_by_category():
    folder = STORED / "0.3" / "sex-age"
    study, fit = api.load(folder / "quotacli.yaml"), api.read_fit(folder / "population.nc")
    assert fit.draws("abundance").shape == (20, 18, 1, 4)
    assert (
        api.forecast(study, fit, [{"cows": 200, "bulls": 200}])["median"].between(2000, 5000).all()
    )
    assert "expected[herd]" in xarray.open_datatree(folder / "population.nc")["posterior"]


@pytest.mark.parametrize(
    ("release", "rule"), [("0.1", "largest"), ("0.2", "steady"), ("0.3", "steady")]
)
def test_a_bundle_is_whole_and_all_of_it_opens(release, rule):
    folder = STORED / release / "advice"
    assert set(table_of("verify", folder).iloc[:, 1]) == {"ok"}
    bundle = Bundle.open(folder)
    assert bundle.manifest["quotacli"].startswith(release)
    for name, rows in bundle.document["tables"].items():
        assert len(bundle.table(name)) == len(rows)
    study = api.load(folder / "inputs/scenario.yaml", folder / "inputs/data")
    assert study.scenario.rule == rule
    fits = list(map(api.read_fit, folder.rglob("*.nc")))
    assert len(fits) == len(study.populations) and not any(fit.is_draft for fit in fits)


def test_the_likelihood_that_0_2_stored_is_that_of_its_draws():
    with xarray.open_datatree(STORED / "0.2/advice/population.nc") as tree:
        counts = tree["observed_data"]["count"]
        expected = tree["posterior"]["expected_count"].sel(year=counts.year, region=counts.region)
        exact = stats.gamma.logpdf(expected, counts + 1)
        assert tree["log_likelihood"]["count"].to_numpy() == pytest.approx(exact, rel=1e-6)
        assert tree["posterior_predictive"]["count"].shape == (*expected.shape[:2], 9)


def test_the_mixture_of_0_2_reproduces():
    again = quotacli(
        "verify", STORED / "0.2/advice", "--rerun", "--table", "rerun", "--format", "csv"
    )
    assert again.code == 0, again.err
    assert list(again.table["name"].astype(str).sort_values()) == ["2", "Jämtland", "North"]
    # Region 2 was advised 11, where no more than 7 had been shot.
    corrected = again.table.dropna(subset="correction").set_index("name")
    assert set(corrected["correction"]) == {"guards"} and {"2", "North"} <= set(corrected.index)
    # The guard allows 9.0 animals, give or take a Monte Carlo error of 0.07.
    assert corrected.loc["2", ["quota", "quota_rerun"]].to_list() in ([11, 8], [11, 9])


def test_the_guarded_advice_of_0_3_reproduces():
    again = table_of("verify", STORED / "0.3/advice", "--rerun", "--table", "rerun")
    assert set(again["outcome"]) <= {"same", "within Monte Carlo error"}
    assert Bundle.open(STORED / "0.3/advice").table("advice")["guard"].notna().any()


@pytest.mark.parametrize("release", ["0.2", "0.3"])
def test_the_advice_of_a_release_serves_as_last_years(release, monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    last = shutil.copytree(STORED / release / "advice", Path("results/advice/2021"))
    shutil.copy(last / "inputs/scenario.yaml", "quotacli.yaml")
    rows = (last / "inputs/data/counts.csv").read_text(encoding="utf-8")
    Path("counts.csv").write_text(rows + "2021,Jämtland,25,15,5,1\n2021,2,12,6,2,1\n", "utf-8")
    changes = table_of("advise", "--table", "quota_changes")
    assert list(changes["last_advice"]) == list(Bundle.open(last).table("advice")["quota"])
