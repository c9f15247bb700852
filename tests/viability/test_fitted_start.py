"""Populations that start from a fit, and what was observed beside the projection."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from quotacli import api
from quotacli.common.hashing import sha256
from quotacli.common.machine import bundled
from quotacli.scenario.viability_schema import Quantity
from quotacli.store.fit import Variable
from quotacli.store.netcdf import fit_bytes
from quotacli.viability.fitted_start import FittedSource, FittedStart
from support.running import quotacli, refusal, table_of

STORED = Path(__file__).parents[1] / "stored" / "0.1"
(OLD_DRAFT,) = (STORED / "count").glob("*.nc")


@pytest.fixture(scope="module")
def demo_path(demo_results):
    return next(demo_results.glob("fits/population-*.nc"))


@pytest.fixture(scope="module")
def demo(demo_path):
    return api.read_fit(demo_path)


def start_from(fit, animals_per_count=6, **keys):
    return {"abundance_from": {"fit": str(fit), "animals_per_count": animals_per_count, **keys}}


def first_year(*arguments):
    return table_of("viability", *arguments, "--table", "years").groupby("population").first()


def test_the_start_has_the_fits_own_median_and_interval(write, demo_results):
    """As `forecast` has them for an area, summed draw by draw."""
    study = api.load(bundled("configs") / "demo.yaml")
    area, fit = study.scenario.areas[0], api.fit(study, demo_results)
    own = [fit.coordinates["region"].index(region) for region in area.regions]
    year = fit.coordinates["year"][-3]
    path = write(
        {"A": start_from("demo", regions=area.name.upper())},
        future=[year, year + 5],
        trajectories=20_000,
    )
    row = first_year(path, "--out", demo_results).loc["A"]
    expected = 6 * np.quantile(fit.draws("expected_count")[:, -3, own].sum(1), [0.025, 0.5, 0.975])
    found = row[["abundance_lower", "abundance", "abundance_upper"]]
    assert list(found) == pytest.approx(expected, rel=0.012)


def test_the_doubt_of_the_conversion_adds_to_that_of_the_fit(demo):
    start = FittedStart(
        FittedSource("", demo, {}), demo.coordinates["region"], 2020, Quantity(mean=5)
    )
    animals = replace(start, animals_per_count=Quantity(mean=5, sd=1)).animals(1, "A", 200_000)
    mean, square = start.counts.mean(), (start.counts**2).mean()
    assert animals.mean() == pytest.approx(5 * mean, rel=0.003)
    assert animals.std() == pytest.approx(np.sqrt(26 * square - 25 * mean**2), rel=0.01)


def test_populations_of_one_fit_keep_their_correlation(demo):
    """The regions' sum is certain here, though neither region is."""
    expected = demo.posterior["expected_count"]
    values = expected.values.copy()
    values[..., 1] = 500 - values[..., 0]
    fit = replace(demo, posterior={"expected_count": Variable(expected.dimensions, values)})
    first, second = (
        FittedStart(FittedSource("", fit, {}), [name], 2020, Quantity(mean=2)).animals(1, name, 500)
        for name in fit.coordinates["region"][:2]
    )
    assert first.std() > 1 and first + second == pytest.approx(1000)


def test_a_census_moves_a_fitted_start_as_it_does_a_stated_one(write, demo_path):
    census = {"census": {"months_before_births": 4, "survival_juvenile": 0.5}}
    path = write({"A": start_from(demo_path) | census, "B": census})
    fitted, stated = table_of("viability", path, "--table", "start").itertuples(index=False)
    assert fitted.abundance / fitted.count == pytest.approx(stated.abundance / 1000)
    assert stated.abundance < 950
    assert first_year(path).loc["A", "abundance"] == pytest.approx(fitted.abundance, abs=1)


def test_the_marks_and_the_origin_of_a_fit_carry_over(write, demo_path, demo):
    done = quotacli("viability", write({"A": start_from(demo_path)}), "--format", "json").json
    assert (done["simulated"], done["draft"]) == (True, False)
    origin = done["provenance"]["abundance_from"]["A"]
    assert (origin["file"], origin["sha256"]) == (demo_path.name, sha256(demo_path.read_bytes()))
    assert (origin["fit"], origin["regions"]) == (demo.provenance, demo.coordinates["region"])
    assert not any("animals_per_count" in caution for caution in done["cautions"])


def test_a_failed_fit_of_an_earlier_release_gives_a_draft_and_exit_3(write):
    year = api.read_fit(OLD_DRAFT).coordinates["year"][-1]
    done = quotacli("viability", write({"A": start_from(OLD_DRAFT)}, future=[year, year + 3]))
    assert done.code == 3 and "DRAFT" in done.out and "did not converge" in done.prose


@pytest.mark.parametrize(("timing", "lead"), [("before-hunt", 0), ("after-hunt", 1)])
def test_a_scenario_beside_the_file_is_fitted_and_brings_its_records(write, timing, lead):
    shutil.copytree(STORED / "count", "study/wolves", ignore=shutil.ignore_patterns("*.nc"))
    with Path("study/wolves/quotacli.yaml").open("a", encoding="utf-8") as scenario:
        scenario.write(f"\ncount_timing: {timing}\n")
    records = api.load("study/wolves/quotacli.yaml").counts.frame
    sums = records.groupby("year")[["count", "harvest"]].sum(min_count=records["region"].nunique())
    first, last = sums.index[-4], sums.index[-1]
    own = start_from("wolves", 2) | {"observed": {"counts": {int(last): 7}}}
    path = write({"A": own}, future=[int(first), int(last) + 2]).rename("study/long.yaml")
    done = quotacli("viability", path, "--quick", "--table", "observed", "--format", "csv")
    assert done.code == 0 and done.table["draft"].all()
    assert list(Path("study/wolves/results/fits").glob("*.nc"))
    assert list(done.table["count"]) == pytest.approx([*2 * sums["count"].iloc[-4:-1], 7])
    following = sums["harvest"].shift(-lead)[-4:]
    assert list(done.table["harvest"]) == pytest.approx(list(following), nan_ok=True)
    assert f"Start in {last} to look ahead" in " ".join(done.err.split())


@pytest.mark.parametrize("too_few", [1, 3.2], ids=["family groups", "females"])
def test_a_conversion_that_leaves_out_animals_is_cautioned(write, demo_path, too_few):
    said = quotacli("viability", write({"A": start_from(demo_path, too_few)})).prose
    assert "females for each count. It must be all animals" in said


def test_mistakes_are_named_with_their_place(write, demo_path, demo_results, demo):
    region, quotas = demo.coordinates["region"][0], next(demo_results.glob("fits/[!p]*.nc"))
    Path("cut.nc").write_bytes(demo_path.read_bytes()[:5000])
    for populations, message in [
        ({"A": {"abundance_from": {"fit": "demo"}}}, "Write 1 only if the counts are of all"),
        ({"A": start_from(demo_path, 0)}, "Write a number above it"),
        ({"A": start_from(demo_path) | {"abundance": 5}}, "Keep one"),
        ({"A": {"abundance_from": None}}, "abundance_from"),
        ({"A": start_from("none.nc")}, "there is no none.nc"),
        ({"A": start_from("cut.nc")}, "is damaged"),
        ({"A": start_from(quotas)}, "which holds no animals"),
        ({"A": start_from(demo_path, regions=[region + "x"])}, f'Did you mean "{region}"?'),
        ({"B": start_from(demo_path), "A": start_from(demo_path, regions=region)}, "count twice"),
        ({"A": {"observed": {"harvests": {2019: 4}}}}, "2019: not simulated"),
    ]:
        said = refusal("viability", write(populations))
        assert "case.yaml, line" in said and "populations.A" in said and message in said
    late = write({"A": start_from(demo_path)}, future=[2030, 2040])
    assert f"Start it in {demo.coordinates['year'][-1]}" in refusal("viability", late)


def test_a_region_without_an_estimate_is_never_left_out_in_silence(write, demo):
    expected = demo.posterior["expected_count"]
    values = expected.values.copy()
    values[:, :, -1, 1] = np.nan
    posterior = demo.posterior | {"expected_count": Variable(expected.dimensions, values)}
    Path("ended.nc").write_bytes(fit_bytes(replace(demo, posterior=posterior)))
    year, region = demo.coordinates["year"][-1], demo.coordinates["region"][1]
    path = write({"A": start_from("ended.nc")}, future=[year, year + 1])
    assert f"no estimate for {region} in {year}" in refusal("viability", path)


def test_observations_stand_beside_the_baseline_and_a_misfit_is_said(write):
    observed = {"counts": {2020: 1000, 2022: 600}, "harvests": {2020: 100, 2021: 300, 2023: 400}}
    own = {"harvest_rate": 0.1, "observed": observed}
    path = write({"A": own, "B": {}}, {"cull": {"harvest_rate": 0.5}, "usual": {}})
    done = quotacli("viability", path, "--format", "json").json
    table, years = (pd.DataFrame(done["tables"][name]) for name in ("observed", "years"))
    usual = years.query("scenario == 'usual' and population == 'A'")[:4]
    for column in ("year", "abundance", "abundance_upper", "harvested", "harvested_lower"):
        assert list(table[column]) == list(usual[column])
    assert list(table["count_is"].fillna("")) == ["within", "", "below", ""]
    assert list(table["harvest_is"].fillna("")) == ["within", "above", "", "above"]
    assert "the count of 2022 is below" in done["cautions"][0]
    assert "2 of 3 observed harvests are above" in done["cautions"][1]
    assert "A: counts beside the projection" in quotacli("viability", path).out
    counts, harvests = api.viability(path).figures["observed"].axes
    assert list(counts.lines[1].get_ydata()) == pytest.approx(
        [1000, np.nan, 600, np.nan], nan_ok=True
    )
    assert list(harvests.lines[0].get_ydata()[:4]) == list(table["harvested"])


def test_a_winter_count_is_compared_as_it_would_be_at_the_births(write):
    census = {"months_before_births": 6, "survival_juvenile": 0.4}
    path = write({"A": {"census": census, "observed": {"counts": {2020: 1000}}}})
    (row,) = table_of("viability", path, "--table", "observed").itertuples(index=False)
    assert row.count_at_births == pytest.approx(row.abundance, abs=0.5) and row.abundance < 900
    assert row.count_is == "within"
