"""The sub-quota of older females, and the risk of the hunt that closes on it."""

import math

import numpy as np
import pytest
from scipy import stats

from quotacli.advice.subquota import Subquota
from support.invented import advice_of

FEMALES = {
    "removals": "older-females",
    "harvest_composition": {"older_females": {"mean": 0.4, "sd": 0}},
}


def one(females=60, objective=40, advice=(), **values):
    """The model follows the females, which are 40% of the animals shot."""
    advice = {"older_female_subquota": True} | dict(advice)
    areas = {"All": {"objective": objective}}
    return advice_of({"All": females}, areas, advice=advice, scenario=FEMALES, **values).loc["All"]


def test_it_is_the_steady_plans_share_and_not_what_the_risk_would_allow():
    row = one()
    # A fifth of the way from 60 to 46 is 57.2, which 12.3 females shot leave. The limit allows 26.
    assert (row["quota"], row["older_female_quota"]) == (31, 12)


def test_under_the_largest_quota_it_is_what_the_risk_allows():
    assert one(advice={"rule": "largest"})["older_female_quota"] == 26


def test_it_follows_the_harvest_that_is_expected_of_a_quota():
    row = one(advice={"filling": 0.5})
    assert (row["quota"], row["older_female_quota"]) == (62, 12)


def test_it_follows_the_guards():
    row = one(advice={"guards": True}, observation_sd=0.3)
    assert (row["quota"], row["older_female_quota"], row["guard"]) == (12, 5, "beyond-record")


@pytest.mark.parametrize("advice", [{}, {"filling": 0.5}, {"rule": "largest"}])
def test_the_risk_is_that_of_all_its_females_shot(advice):
    row = one(advice=advice | {"max_risk": 0.3}, process_sd=0.3)
    left = 1.2 * (60 - row["older_female_quota"])
    assert row["median"] == pytest.approx(left, rel=0.01)
    assert row["p_below"] == row["p_below_if_filled"] <= 0.3
    assert row["p_below"] == pytest.approx(stats.norm.cdf(math.log(40 / left) / 0.3), abs=0.01)


def test_an_open_hunt_may_take_a_female():
    row = one(6, 5, {"target": 7}, growth_rate=1.1)
    assert (row["quota"], row["older_female_quota"]) == (1, 1)


def test_a_hunt_that_can_spare_no_female_stays_closed():
    row = one(6, 5.9, {"target": 7}, growth_rate=1.1)
    assert (row["quota"], row["older_female_quota"], row["reason_code"]) == (0, 0, "objective")


def test_other_quotas_have_females_in_proportion_and_then_by_the_usual_share():
    subquota = Subquota(np.array([2, 0, 10]), np.array([1, 0, 3]), 0.4)
    assert subquota.females_of(np.array([2.0, 0, 10])).tolist() == [1, 0, 3]
    assert subquota.females_of(np.array([7.0, 5, 5])).tolist() == [3, 2, 1.5]
