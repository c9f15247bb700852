"""Every column of the advice table, on posteriors written by hand."""

import numpy as np
import pytest
from scipy import stats

from support.invented import advice_of

ONE = {"All": {"objective": 10_000}}
TWO = {"All": {"objective": 15_000, "regions": {"A": 10_000, "B": 5000}}}
SIZES = {"A": 14_000, "B": 7000}


def test_the_record_of_a_sum_is_of_the_years_in_which_all_of_it_was_counted():
    counts = {"A": [13_000, 12_000, 17_000], "B": [6000, 9000, ""]}
    table = advice_of(SIZES, TWO, counts)
    assert table[["last_count", "count_year", "recent_count"]].to_numpy().tolist() == [
        [17_000, 2020, 14_000],
        [9000, 2019, 7500],
        [21_000, 2019, 21_500],
    ]


@pytest.mark.parametrize(
    ("scenario", "harvest", "last", "record"),
    [
        ({}, [900, 400, 2000], 400, 900),  # that of 2020 is the one to be decided
        ({"decision": "hunt-after-next"}, [900, 400, 2000], 2000, 2000),
        ({"count_timing": "after-hunt"}, [400, 900, 500], 500, 900),
        ({"count_timing": "after-hunt"}, [900, 400, 500], 500, 900),
        ({"decision": "hunt-after-next", "assumed_harvest": 2000}, [900, 400, ""], 2000, 900),
    ],
)
def test_the_record_harvest_is_of_the_hunts_before_the_decided_one(scenario, harvest, last, record):
    table = advice_of(SIZES, TWO, harvest=harvest, scenario=scenario)
    assert table["last_harvest"].to_list() == [last, last, 2 * last]
    assert table["largest_harvest"].to_list() == [record, record, 2 * record]


def test_each_risk_is_under_its_own_hunt():
    advice = {"filling": 0.5, "target": 11_500, "max_decline_risk": 0.95}
    areas = {"All": {"objective": [10_000, 20_000]}}
    row = advice_of({"All": 14_000}, areas, process_sd=0.3, advice=advice).loc["All"]
    spared, hunted, filled = 1.2 * (14_000 - row["quota"] * np.array([0, 0.5, 1]))
    for column, level, median in (
        ("p_below", 10_000, hunted),
        ("p_below_if_filled", 10_000, filled),
        ("p_below_no_hunt", 10_000, spared),
        ("p_decline", 14_000, hunted),
        ("p_decline_no_hunt", 14_000, spared),
    ):
        assert row[column] == pytest.approx(stats.norm.cdf(np.log(level / median) / 0.3), abs=0.01)
    ends = hunted * np.exp(0.3 * 1.96 * np.array([-1, 0, 1]))
    assert row[["lower", "median", "upper"]].to_list() == pytest.approx(ends, rel=0.02)
    stated = ["objective_low", "objective_high", "max_risk", "max_decline_risk"]
    assert row[stated].to_list() == [10_000, 20_000, 0.5, 0.95]


def test_the_objective_is_held_against_the_judged_figure_and_a_decline_against_the_count():
    scenario = {"judged_on": {"years": 2}}
    row = advice_of({"All": 14_000}, ONE, scenario=scenario).loc["All"]
    assert row[["median", "judged_median"]].to_list() == pytest.approx([13_500, 13_750])
    assert row["largest_quota"] in (8999, 9000)  # leaves exactly 6000, for a mean of 10,000
    advice = {"max_decline_risk": 0.5}
    assert advice_of({"All": 14_000}, ONE, scenario=scenario, advice=advice)["quota"].item() == 2333


def test_a_quota_that_chance_cannot_move_has_no_range():
    table = advice_of(SIZES, TWO)
    for column in ("quota", "quota_low", "quota_high"):
        assert table[column].to_list() == [2750, 1375, 4125]
    assert not table["mc_sensitive"].any() and table["older_female_quota"].isna().all()
    assert table["target"].to_list() == pytest.approx([11_500, 5750, 17_250])
    assert table["present"].to_list() == [14_000, 7000, 21_000]


def test_a_sum_is_flagged_where_one_region_is_cut_by_more_than_the_cap():
    advice = {"max_change": 100, "past_quotas": {2019: {"A": 9000, "B": 1400}}}
    table = advice_of(SIZES, TWO, advice=advice)
    assert table["last_quota"].to_list() == [9000, 1400, 10_400]
    assert table["cut_exceeds_cap"].to_list() == [True, False, True]


@pytest.mark.parametrize("rule", ["steady", "largest"])
def test_the_subquota_is_that_of_the_plan_or_the_most_that_the_limit_allows(rule):
    females = {"removals": "older-females", "harvest_composition": {"older_females": 0.5}}
    advice = {"rule": rule, "older_female_subquota": True}
    row = advice_of({"All": 14_000}, ONE, scenario=females, advice=advice).loc["All"]
    assert row["quota"] == pytest.approx(2 * (2750 if rule == "steady" else 5666), rel=0.005)
    assert row["older_female_quota"] == pytest.approx(2750 if rule == "steady" else 5666, abs=1)


def all_of(objective, first, second):
    return {"All": {"objective": objective, "regions": {"A": first, "B": second}}}


LARGEST, NO_DECLINE = {"rule": "largest"}, {"max_decline_risk": 0.5}


@pytest.mark.parametrize(
    ("areas", "advice", "reasons"),
    [
        (all_of(None, 100, 100), {}, ["above-target A", "below-target B", "sum"]),
        (all_of(200, None, None), {}, ["above-target All"] * 3),
        (all_of(200, 100, None), {}, ["above-target A", "above-target All", "above-target All"]),
        (all_of(None, 100, 100), LARGEST, ["objective A", "objective B", "sum"]),
        (all_of(250, 50, 50), LARGEST, ["objective All"] * 3),
        (all_of(200, 50, 125), LARGEST, ["objective All", "objective B", "objective All"]),
        (all_of(100, None, 125), LARGEST, ["share All", "objective B", "sum"]),
        (all_of(400, 200, 50), LARGEST, ["no-hunt A", "no-hunt All", "no-hunt All"]),
        (all_of(400, 200, 200), LARGEST, ["no-hunt A", "no-hunt B", "no-hunt All"]),
        (all_of(250, None, 50), {}, ["below-target All", "objective All", "objective All"]),
        (all_of(600, 100, 100), {}, ["depleted All"] * 3),
        (all_of(200, 100, 100), {"minimum_quota": {"A": 40, "B": 20}}, ["steady-minimum"] * 3),
        (all_of(200, 100, 100), {"max_change": 1, "past_quotas": {2019: 2}}, ["cap"] * 3),
        (
            all_of(200, 100, 100),
            {"max_change": 1, "past_quotas": {2019: {"A": 40, "B": 25}}},
            ["cap-cut"] * 3,
        ),
        (all_of(200, None, None), NO_DECLINE, ["decline A", "decline B", "sum"]),
        (
            all_of(200, None, None),
            {"max_decline_risk": {"B": 0.5}},
            ["above-target All", "decline B", "above-target All"],
        ),
    ],
)
def test_a_reason_names_the_unit_whose_limit_or_target_decides(areas, advice, reasons):
    table = advice_of({"A": 152, "B": 112}, areas, advice=advice)
    said = table["reason_code"] + " " + table["bound_name"].astype("string").fillna("")
    assert said.str.strip().to_list() == reasons


@pytest.mark.parametrize(
    ("growth", "advice", "code"),
    [(1.2, {}, "above-target"), (1.2, NO_DECLINE, "decline"), (0.9, NO_DECLINE, "no-hunt-decline")],
)
def test_an_area_of_one_region_is_bound_by_itself(growth, advice, code):
    row = advice_of({"All": 14_000}, ONE, growth_rate=growth, advice=advice).loc["All"]
    assert row[["level", "reason_code", "bound_level"]].to_list() == ["area", code, "area"]


def test_a_sum_that_declines_with_no_hunt_says_so_although_its_regions_do_too():
    table = advice_of(SIZES, TWO, growth_rate=0.9, advice=NO_DECLINE)
    assert set(table["reason_code"]) == {"no-hunt-decline"}
    assert table["bound_name"].to_list() == ["A", "B", "All"]


def test_a_risk_that_equals_its_limit_with_no_hunt_is_not_too_high():
    animals = np.repeat([5000, 14_000], 40)
    row = advice_of({"All": animals}, ONE, advice=LARGEST).loc["All"]
    assert row[["p_below_no_hunt", "quota", "reason_code"]].to_list() == [0.5, 5666, "objective"]
