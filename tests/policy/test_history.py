"""Filling and lags, against closed forms and recovery."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

from quotacli.common.filling_curve import Filling
from quotacli.policy.history import quota_history
from quotacli.policy.implied_quotas import latest_counts
from quotacli.policy.lags import lag_table
from quotacli.policy.past_filling import filling_cautions, filling_table, fit_curve, fitted_fillings
from quotacli.records.kinds.quota_areas import quota_regions
from quotacli.scenario.units import Unit

YEARS = np.arange(2001, 2013)
COUNT = np.array([40, 52, 61, 55, 43, 38, 47, 58, 66, 59, 50, 41.0])
DECISIONS = pd.DataFrame({"area": "North", "year": YEARS, "count": COUNT, "next_quota": 2 * COUNT})
HARVEST = np.array([9, 60, 80, 85, 90, 70, 66, 75, 80, 90, 95, 81.0])
COUNTS = pd.concat(
    pd.DataFrame({"region": region, "year": YEARS, "count": COUNT, "harvest": HARVEST / 2})
    for region in "ABC"
).reset_index(drop=True)
MEMBERS = {"North": ("A", "B")}


def shares(curve, quota, rng):
    line = np.tile([curve.intercept, curve.slope], (len(quota), 1))
    return curve.share(quota, line, rng.normal(size=len(quota)))


def test_a_harvest_meets_the_quota_that_was_set_the_year_before():
    history = quota_history(DECISIONS, COUNTS, MEMBERS).set_index("year")
    assert list(history.loc[2002, ["count", "quota", "harvest", "filling"]]) == [52, 80, 60, 0.75]
    assert list(history["filling"].dropna().index) == list(range(2002, 2013))


def test_the_last_quota_meets_the_regions_count_of_its_year():
    history = quota_history(DECISIONS[:-1], COUNTS, {"North": ("A",)}).set_index("year")
    assert list(history.loc[2012, ["count", "quota"]]) == [41, 100]


def test_a_sum_needs_a_recorded_harvest_in_every_region():
    counts = COUNTS.assign(harvest_source="recorded").drop(index=3)
    counts.loc[5, "harvest_source"] = "filled"
    harvest = quota_history(DECISIONS, counts, MEMBERS).set_index("year")["harvest"]
    assert list(harvest[harvest.isna()].index) == [2004, 2006, 2013]


def test_quota_areas_are_found_by_name():
    units = [Unit("region", name, (name,), None) for name in "AB"]
    units.append(Unit("group", "North", ("B",), None))
    assert quota_regions(["NORTH", "A", "All regions", "Else"], units) == {
        "NORTH": ("B",),
        "A": ("A",),
        "All regions": ("A", "B"),
    }


def test_the_latest_count_is_the_regions_sum_only_if_that_is_newer():
    assert list(latest_counts(DECISIONS, COUNTS, MEMBERS).iloc[0])[1:] == [2012, 41, "quotas"]
    assert list(latest_counts(DECISIONS[:-1], COUNTS, MEMBERS).iloc[0])[1:] == [2012, 82, "counts"]


def test_filling_statistics():
    table = filling_table(quota_history(DECISIONS, COUNTS, MEMBERS), 0.95).set_index("quantity")
    quota, harvest = 2 * COUNT[:-1], HARVEST[1:]
    line = stats.linregress(quota, harvest / quota)
    assert list(table["estimate"]) == pytest.approx(
        [np.mean(harvest / quota), line.slope, np.corrcoef(quota, harvest)[0, 1]]
    )
    assert list(table["se"][:2]) == pytest.approx([stats.sem(harvest / quota), line.stderr])
    assert table.loc["trend", "p_value"] == pytest.approx(line.pvalue)


def test_lags_find_a_rule_that_follows_last_years_count():
    from statsmodels.tsa.stattools import ccf

    lags = lag_table(quota_history(DECISIONS, COUNTS, MEMBERS), 0.95)
    assert lags["correlation"][1] == pytest.approx(1)
    assert list(lags["ccf"]) == pytest.approx(ccf(COUNT[:-1], COUNT[1:], adjusted=False)[:4])


def test_a_missing_year_shifts_no_lag():
    lags = lag_table(quota_history(DECISIONS.drop(index=5), COUNTS, MEMBERS), 0.95)
    assert (lags["years"][1], lags["correlation"][1]) == (11, pytest.approx(1))


def test_the_curve_is_recovered():
    rng = np.random.default_rng(8)
    quota = rng.uniform(20, 120, 20_000)
    curve = fit_curve(quota, shares(Filling(2, -0.01, yearly_sd=0.7), quota, rng))
    assert [curve.intercept, curve.slope, curve.yearly_sd] == pytest.approx(
        [2, -0.01, 0.7], rel=0.05
    )


@pytest.mark.heavy
def test_the_curves_stated_error_is_its_real_one():
    rng, quota = np.random.default_rng(9), np.linspace(20, 120, 20)
    truth = Filling(2, -0.01, yearly_sd=0.7)
    curves = [fit_curve(quota, shares(truth, quota, rng)) for _ in range(200)]
    real = np.cov([(curve.intercept, curve.slope) for curve in curves], rowvar=False)
    assert np.mean([curve.covariance for curve in curves], axis=0) == pytest.approx(real, rel=0.3)


@given(st.lists(st.sampled_from([0, 0.2, 0.5, 0.9, 1, 1.3]), min_size=5, max_size=12))
def test_the_curve_keeps_the_mean_filling(filling):
    curve = fit_curve(np.full(len(filling), 30.0), np.array(filling, float))
    deviations = stats.norm.ppf((np.arange(4000) + 0.5) / 4000)
    drawn = curve.share(30, np.tile([curve.intercept, curve.slope], (4000, 1)), deviations)
    assert drawn.mean() == pytest.approx(np.minimum(filling, 1).mean(), abs=0.002)


@given(st.lists(st.tuples(st.integers(1, 200), st.floats(0, 1.5)), min_size=5, max_size=9))
@example([(1, 1.0), (1, 1.0), (1, 1.0), (2, 0.0), (12, 0.0)])
def test_any_history_gives_a_usable_curve(years):
    quota, filling = np.array(years, float).T
    curve, rng = fit_curve(quota, filling), np.random.default_rng(0)
    drawn = curve.share(quota.mean(), curve.coefficients(rng, 20), rng.normal(size=20))
    assert ((drawn >= 0) & (drawn <= 1)).all()


def test_areas_without_a_curve_and_overfilled_quotas_are_explained():
    decisions = pd.concat(
        [
            DECISIONS,
            DECISIONS.assign(area="Else"),
            DECISIONS[:4].assign(area="Short", next_quota=70),
        ]
    )
    members = MEMBERS | {"Short": ("A", "B")}
    assert list(fitted_fillings(decisions, COUNTS, members)) == ["North"]
    unknown, short, over = filling_cautions(quota_history(decisions, COUNTS, members), members)
    assert "Else is no area" in unknown and "Short has fewer than 5" in short
    assert "2003, 2004, 2005, by 45 animals" in over
