"""The decision table, against closed forms and its own invariants."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli import api
from quotacli.common.machine import bundled
from quotacli.population.assessment import Assessment
from quotacli.population.futures import Futures
from quotacli.store.fit import Variable
from support.cases import fit_of, study_of

KNOWN = {"growth_rate": 1.2, "count_per_animal": 0.5, "process_sd": 0.2}
SERIES = "year,count,harvest\n2018,90,10\n2019,95,20\n2020,100,40\n"


@pytest.fixture(scope="module")
def known(tmp_path_factory):
    """Known rates, and exactly 200 animals in 2020, of which 40 are then shot."""
    study = study_of(
        tmp_path_factory.mktemp("known"),
        SERIES,
        priors=KNOWN,
        areas={"All": {"objective": [85, 130]}},
    )
    fit = fit_of(study)
    state = Variable(("region", "class"), np.full((4, 1000, 1, 1), 200.0))
    return study, dataclasses.replace(fit, posterior=fit.posterior | {"state": state})


@pytest.fixture(scope="module")
def demo(demo_results):
    study = api.load(bundled("configs") / "demo.yaml")
    return study, api.fit(study, demo_results)


def area_rows(*arguments, **keywords):
    return api.forecast(*arguments, **keywords).query("level == 'area'")


def test_without_a_hunt_the_forecast_is_lognormal(known):
    for ahead, row in enumerate(area_rows(*known, [0], horizon=4, interval=0.8).itertuples(), 1):
        exact = stats.lognorm(0.2 * np.sqrt(ahead), scale=0.5 * 160 * 1.2**ahead)
        assert row.year == 2020 + ahead
        assert [row.lower, row.median, row.upper] == pytest.approx(
            exact.ppf([0.1, 0.5, 0.9]), rel=0.015
        )
        assert [row.p_below, row.p_above] == pytest.approx(
            [exact.cdf(85), exact.sf(130)], abs=0.012
        )
        assert row.p_below + row.p_within + row.p_above == pytest.approx(1)


def test_a_hunt_comes_off_after_the_next_census_and_before_growth(known):
    row = area_rows(*known, [150]).iloc[-1]
    animals = stats.lognorm(0.2, scale=192)
    left = np.maximum(animals.ppf((np.arange(10**5) + 0.5) / 10**5) - 150, 1e-9)
    assert row["p_below"] == pytest.approx(
        stats.lognorm(0.2, scale=0.6 * left).cdf(85).mean(), abs=0.005
    )
    assert row["p_cannot_take"] == pytest.approx(animals.cdf(150), abs=0.008)


def test_filling_scales_the_hunt_but_not_the_stated_quota(known):
    part, whole = area_rows(*known, [80], filling=0.75).iloc[-1], area_rows(*known, [60]).iloc[-1]
    assert (part["harvest"], part["median"]) == (80, whole["median"])


def test_monte_carlo_error_of_independent_paths_is_binomial(known):
    futures = Futures(Assessment.of(known[0].population, known[1]), seed=1)
    events = np.random.default_rng(1).random((40, futures.shape[0])) < 0.3
    errors = [futures.monte_carlo_error(event) for event in events]
    assert np.mean(errors) == pytest.approx(np.sqrt(0.3 * 0.7 / futures.shape[0]), rel=0.05)


def test_monte_carlo_error_sees_a_sticky_chain(known):
    futures = Futures(Assessment.of(known[0].population, known[1]), seed=1)
    sticky = np.repeat(np.random.default_rng(1).random(400) < 0.5, futures.shape[0] // 400)
    assert futures.monte_carlo_error(sticky) == pytest.approx(0.5 / np.sqrt(400), rel=0.25)


@settings(max_examples=8)
@given(st.lists(st.floats(0, 1e9) | st.integers(0, 60), min_size=2, max_size=4), st.booleans())
def test_risk_never_falls_as_the_quota_rises(demo, harvests, in_older_females):
    table = api.forecast(*demo, sorted(harvests), in_older_females=in_older_females, horizon=3)
    assert (
        np.isfinite(table[["median", "lower", "upper"]]).all(axis=None)
        and (table["lower"] > 0).all()
    )
    for _, rows in table.dropna(subset="p_below").groupby(["level", "name", "year"]):
        assert rows["p_below"].is_monotonic_increasing


def test_a_regions_harvest_touches_no_other_region(demo):
    table = api.forecast(*demo, [0, {"birch": 30}, {"Birch": 30, "*": 5}]).query("year == 2022")
    median = table.pivot(index="candidate", columns="name", values="median")
    assert median.at[1, "Spruce"] == median.at[2, "Spruce"] > median.at[3, "Spruce"]
    assert median.at[1, "Birch"] > median.at[2, "Birch"] == median.at[3, "Birch"]
    assert list(table.query("name == 'Lowlands'")["harvest"]) == [0, 30, 35]


def test_older_females_cost_as_much_as_the_hunt_that_takes_them(demo):
    def median(harvest, **keywords):
        return (
            area_rows(*demo, [harvest], **keywords).query("name == 'Lowlands'")["median"].iloc[-1]
        )

    assert median(6.8, in_older_females=True) == pytest.approx(median(20), rel=0.01)
    loss_ratio = (median(0) - median(6.8)) / (median(0) - median(6.8, in_older_females=True))
    assert loss_ratio == pytest.approx(0.34, abs=0.03)


def test_sums_are_taken_draw_by_draw(demo):
    table = api.forecast(*demo, [0]).query("year == 2021").set_index("name")
    width = table["upper"] - table["lower"]
    assert (
        max(width["Fell"], width["Tarn"])
        < width["Highlands"]
        < 0.9 * (width["Fell"] + width["Tarn"])
    )


def test_a_fit_of_other_data_is_refused(demo, known):
    with pytest.raises(api.InputError, match="other data"):
        api.forecast(known[0], demo[1], [0])
