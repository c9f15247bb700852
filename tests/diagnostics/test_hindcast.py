"""Hindcasts see no later count, and score what they forecast."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from quotacli.diagnostics.scores import crps
from support.cases import COMPOSITION, COUNTS, study_of, write_case
from support.running import quotacli, refusal, table_of

FRAME = pd.read_csv(io.StringIO(COUNTS), dtype={"region": str})
EVERY_LEAK = {  # each of these options uses a summary of the counts
    "observation": "lognormal",
    "priors": {"observation_sd": 0.1, "density_dependence": 0.3, "dispersal": 0.2},
}


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    monkeypatch.setenv("QUOTACLI_CORES", "1")


def hindcast(*flags):
    return table_of("hindcast", "--from", 2019, "--quick", *flags)


@pytest.mark.parametrize(
    "settings",
    [EVERY_LEAK, {"model": "age-structured", "harvest_composition": COMPOSITION}],
    ids=["count", "age"],
)
def test_a_later_count_cannot_change_an_earlier_forecast(settings):
    write_case(**settings)
    before = hindcast("--out", "a")
    write_case(counts=COUNTS.replace("2019,2,12,", "2019,2,0.25,"), **settings)
    after = hindcast("--out", "b")
    columns = ["median", "lower", "upper", "p_below", "naive_error"]
    knew = before["year"] - before["horizon"] >= 2019
    pd.testing.assert_frame_equal(
        before.loc[~knew, columns], after.loc[~knew, columns], check_exact=True
    )
    changed = knew & (before["name"] == "2")
    assert (
        changed.sum() == 2 and (after.loc[changed, "median"] < before.loc[changed, "median"]).all()
    )


def test_a_later_harvest_cannot_change_what_is_filled_in_earlier():
    def known_in_2018(counts):
        return study_of(
            counts=counts.replace("2016,2,11,6,2,1", "2016,2,11,,,"),
            model="age-structured",
            data={"counts": {"missing_harvest": "region-mean"}},
        ).population.until(2018)

    past, other = map(known_in_2018, (COUNTS, COUNTS.replace("2020,2,11,6,2,", "2020,2,11,90,80,")))
    assert past.series.removals.total[1, 1] == (4 + 3 + 5) / 3
    assert past.job().hashes == other.job().hashes and past.composition == other.composition


def test_pooled_scores_cover_the_same_regions_for_every_model():
    third = FRAME.query("region == '2'").assign(region="3")
    both = pd.concat([FRAME, third])
    write_case("a", both, name="all", areas={"Wide": {"regions": ["Jämtland", "2", "3"]}})
    write_case("b", name="some")
    scores = hindcast("a", "b", "--table", "scores").query("name == 'all regions'")
    assert len(scores) == 6 and set(scores["forecasts"]) == {4}


def test_forecasts_use_the_harvests_that_followed():
    known = {"growth_rate": 1.5, "count_per_animal": 1, "process_sd": 0.001, "observation_sd": 0.1}
    counts = "year,count,harvest\n2015,100,20\n2016,120,40\n2017,120,10\n2018,165,85\n2019,120,0\n"
    write_case(
        counts=counts, observation="lognormal", priors=known, areas={"All": {"objective": 120}}
    )
    rows = hindcast().query("level == 'area' and model == 'quotacli'")
    assert list(rows["median"]) == pytest.approx([120, 120], rel=0.005)
    assert list(rows["upper"]) == pytest.approx(
        [120 * np.exp(0.196)] * 2, rel=0.01
    )  # with counting error


def test_scores_follow_from_the_forecasts():
    write_case()
    forecasts, scores = (
        hindcast(),
        hindcast("--table", "scores").set_index(["model", "name", "horizon"]),
    )
    assert list(forecasts.columns[:10]) == [
        "model",
        "level",
        "name",
        "year",
        "horizon",
        "observed",
        "median",
        "lower",
        "upper",
        "crps",
    ]
    baseline = forecasts.query("model == 'last-count' and name == 'Jämtland'")
    assert baseline[["year", "horizon", "observed", "median"]].to_numpy().tolist() == [
        [2019, 1, 23, 24], [2020, 1, 26, 23], [2019, 2, 23, 19], [2020, 2, 26, 24],
    ]  # fmt: skip
    row = scores.loc["last-count", "Jämtland", 1]
    assert (row["mae"], row["bias"], row["relative_mae"]) == (2, -1, 1)
    assert row["mase"] == pytest.approx((1 / (11 / 3) + 3 / 3) / 2)
    ours, row = (
        forecasts.query("model == 'quotacli' and level == 'region' and horizon == 1"),
        scores.loc["quotacli", "all regions", 1],
    )
    assert row["mae"] == pytest.approx((ours["median"] - ours["observed"]).abs().mean())
    assert row["brier"] == pytest.approx(
        (ours["p_below"] ** 2).mean()
    )  # no count was below its objective
    assert row["coverage_95"] == ours["observed"].between(ours["lower"], ours["upper"]).mean()


def test_mohns_rho_is_the_mean_revision_of_the_newest_estimate():
    def estimates(last):
        write_case(data={"counts": {"years": [2015, last]}})
        return (
            table_of("fit", "--quick", "--table", "fitted")
            .query("name == 'North'")
            .set_index("year")["median"]
        )

    expected = np.mean([estimates(year)[year] / estimates(2020)[year] - 1 for year in (2018, 2019)])
    write_case()
    row = hindcast("--table", "scores").query("model == 'quotacli' and name == 'North'").iloc[0]
    assert row["mohn_rho"] == pytest.approx(expected)


def test_late_regions_and_missing_counts_are_scored_only_where_they_can_be():
    counts = FRAME.query("region != '2' or year >= 2018").copy()
    counts.loc[(counts["region"] == "Jämtland") & (counts["year"] == 2019), "count"] = np.nan
    write_case(counts=counts, areas={"A": {"regions": ["2"]}, "B": {"regions": ["Jämtland"]}})
    rows = hindcast().query("level == 'region'").groupby("model")[["name", "year", "horizon"]]
    expected = {
        ("2", 2019, 1),
        ("2", 2020, 1),
        ("2", 2020, 2),
        ("Jämtland", 2020, 1),
        ("Jämtland", 2020, 2),
    }
    assert [set(each.itertuples(index=False)) for _, each in rows] == [expected] * 2


def test_parallel_runs_compare_scenarios_resume_and_equal_serial_ones(monkeypatch):
    scenarios = [write_case("a", name="plain"), write_case("b", name="other", **EVERY_LEAK)]
    serial = hindcast(*scenarios, "--out", "serial")
    assert (
        list(serial["model"].unique()) == ["plain", "other", "last-count"]
        and serial["model"].value_counts().nunique() == 1
    )
    for path in sorted(Path("serial/fits").iterdir())[:3]:
        path.unlink()
    monkeypatch.setenv("QUOTACLI_CORES", "2")
    done = quotacli(
        "hindcast",
        *scenarios,
        "--from",
        2019,
        "--quick",
        "--out",
        "serial",
        "--format",
        "csv",
        "--plot",
        "h.svg",
    )
    assert "Refitting 3 times (5 more are stored)" in done.err and Path("h.svg").exists()
    pd.testing.assert_frame_equal(done.table, serial)


def test_quick_refits_do_not_serve_a_full_run_and_a_failure_exits_3():
    write_case()
    assert hindcast()["draft"].all()
    done = quotacli("hindcast", write_case(sampler={"draws": 20, "retries": 0}), "--from", 2019)
    assert done.code == 3 and "DRAFT" in done.out and "did not converge" in done.err
    assert max(map(len, done.out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--from", 2018], "Start in 2019"),
        (["--from", 2019, "--to", 2021], "end in 2020"),
        (["--from", 2020, "--to", 2019], "is after 2019"),
        (["--from", 2019, ".", "."], "is taken"),
    ],
)
def test_refusals(flags, message):
    write_case()
    assert message in refusal("hindcast", *flags)


@given(st.lists(st.floats(0, 100), min_size=1, max_size=12), st.floats(0, 100))
def test_crps_equals_its_definition(draws, observed):
    draws = np.array(draws)
    expected = np.abs(draws - observed).mean() - np.abs(draws[:, None] - draws).mean() / 2
    assert crps(draws, observed) == pytest.approx(expected, abs=1e-9)


def test_crps_of_a_normal_has_its_closed_form():
    z, draws = 0.7, stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    exact = z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - 1 / np.sqrt(np.pi)
    assert crps(draws, z) == pytest.approx(exact, abs=1e-4)


def test_mohns_rho_leaves_out_years_that_no_count_has_revised():
    rows = "year,count,harvest\n2015,40,4\n2016,46,5\n2017,43,5\n2018,58,6\n2019,41,5\n2020,47,5\n"

    def rho(counts, first):
        path = write_case(counts=counts, areas={"All": {"objective": 40}})
        scores = table_of("hindcast", path, "--from", first, "--quick", "--table", "scores")
        return scores["mohn_rho"].iloc[0]

    plain = rho(rows, 2019)
    assert plain > 0.01 and rho(rows + "2021,,5\n2022,,5\n", 2019) == pytest.approx(
        plain, abs=0.012
    )
    assert np.isnan(rho(rows.replace("2019,41", "2019,"), 2020))
