"""The guards of the steady rule, on posteriors whose quotas can be worked out by hand.

A population of 600 that grows by 1.2 is kept as it is by a hunt of 100.
"""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli.advice.rounding import apportioned
from quotacli.advice.table import advice_table
from support.invented import advice_of, invented, recommendation

GUARDED = {"guards": True}
DRAWS = 2000
LOTS = np.random.default_rng(1).permutation(stats.norm.ppf((np.arange(DRAWS) + 0.5) / DRAWS))


def one(animals=600, objective=300, advice=(), **values):
    areas = {"All": {"objective": objective}}
    return advice_of({"All": animals}, areas, advice=GUARDED | dict(advice), **values).loc["All"]


def fallen(count, advice=(), **values):
    """The estimate stays at 600, and the count strays from it by a fifth in ordinary years."""
    counts = {"All": [600, 600, count]}
    return one(600, 300, advice, counts=counts, harvest=100, observation_sd=0.2, **values)


class TestASurprisingFall:
    def test_the_quota_is_that_of_a_population_that_is_known_to_be_so_small(self):
        row, known = fallen(320), one(320, counts={"All": [600, 600, 320]}, harvest=100)
        assert (row["guard"], row["reason_code"]) == ("surprising-fall", "surprising-fall")
        # A fifth of the gap from 320 to the target of 345 leaves 325, of 1.2 * (320 - 49).
        assert row["quota"] == known["unguarded_quota"] == 49
        assert row["unguarded_quota"] == 143 and row["surprising_fall"]

    def test_it_begins_at_the_half_per_cent_quantile_of_the_counts_forecast(self):
        edge = 600 * math.exp(0.2 * stats.norm.ppf(0.005))
        assert fallen(edge - 2)["surprising_fall"] and not fallen(edge + 2)["surprising_fall"]
        assert pd.isna(fallen(edge + 2)["p_decline_if_real"])

    def test_the_monte_carlo_range_holds_both_quotas_at_that_edge(self):
        row = fallen(360)
        assert row["quota_low"] < 70 and row["quota_high"] >= 125

    def test_a_surprising_rise_changes_nothing(self):
        assert not fallen(1500)["surprising_fall"]

    def test_the_risk_is_given_for_both_cases(self):
        row = fallen(230, process_sd=0.1)
        assert row["quota"] == 0 and row["p_below"] < 0.001
        assert row["p_below_if_real"] == pytest.approx(
            stats.norm.cdf(math.log(300 / (1.2 * 230)) / 0.1), abs=0.01
        )

    @pytest.mark.parametrize("advice", [{"guards": False}, {"rule": "largest"}])
    def test_without_guards_it_is_named_and_cuts_nothing(self, advice):
        row = fallen(320, advice)
        assert row["surprising_fall"] and pd.isna(row["guard"])
        assert row["quota"] == row["unguarded_quota"] > 140 and row["p_below_if_real"] > 0.99

    def test_a_fall_that_no_one_region_shows_is_found_in_their_sum(self):
        names = ["A", "B", "C", "D"]
        table = advice_of(
            dict.fromkeys(names, 600),
            {"All": {"objective": 1200, "regions": names}},
            counts={name: [600, 600, 420] for name in names},
            harvest=100,
            observation_sd=0.2,
            advice=GUARDED,
        )
        assert list(table["surprising_fall"]) == [False] * 4 + [True]
        # From 1680, a fifth of the way to 1380 is 1620.
        assert table.loc["All", "quota"] == 1680 - 1620 / 1.2
        assert set(table["bound_name"]) == {"All"}

    def test_a_neighbour_with_its_own_objective_keeps_its_quota(self):
        table = advice_of(
            {"A": 600, "B": 600},
            {"All": {"regions": {"A": 500, "B": 500}}},
            counts={"A": [600, 600, 200]},
            harvest=100,
            observation_sd=0.2,
            advice=GUARDED,
        )
        assert list(table["quota"]) == [0, 104, 104] and pd.isna(table.loc["B", "guard"])

    def test_hunts_after_the_fall_come_off_the_smaller_population(self):
        row = one(
            objective=100, counts={"All": [600, 600, 300, ""]}, harvest=100, observation_sd=0.2
        )
        # 300 less 100 grow to 240, not to half of 600. The steepest fall leaves 216.
        assert row["guard"] == "surprising-fall" and row["quota"] == 240 - 216 / 1.2


class TestAnOldCount:
    def old(self, harvest, advice=(), counts=(600, "", ""), **values):
        """`harvest` and `counts` are of 2018-2020. Two years with a hunt of 100 come first."""
        counts, harvest = {"All": [600, 600, *counts]}, [100, 100, *harvest]
        return one(counts=counts, harvest=harvest, advice=advice, **values)

    @pytest.mark.parametrize(
        ("harvest", "quota"), [([40, 60, 0], 60), ([90, 30, 0], 60), ([0, 0, 0], 0)]
    )
    def test_the_quota_stays_at_the_last_harvest_or_the_mean_since(self, harvest, quota):
        row = self.old(harvest)
        assert (row["quota"], row["reason_code"], row["count_year"]) == (quota, "old-count", 2018)
        assert row["unguarded_quota"] == 143

    def test_a_hunt_before_the_count_is_not_one_since(self):
        assert self.old([130, 40, 0], counts=(600, 600, ""), observation_sd=0.3)["quota"] == 40

    def test_after_the_hunt_the_counted_years_own_hunt_came_before(self):
        row = self.old([170, 40, 0], observation_sd=0.3, scenario={"count_timing": "after-hunt"})
        assert row["quota"] == 40

    def test_it_is_the_expected_harvest_that_may_not_rise(self):
        assert self.old([60, 60, 0], {"filling": 0.75})["quota"] == 80

    def test_a_lower_quota_stands(self):
        row = self.old([200, 200, 0])
        assert row["quota"] == 143 and pd.isna(row["guard"])

    def test_what_is_left_under_the_legal_minimum_is_no_hunt(self):
        row = self.old([4, 4, 0], {"minimum_quota": 5})
        assert (row["quota"], row["guard"], row["reason_code"]) == (
            0,
            "old-count",
            "steady-minimum",
        )

    def test_the_cap_on_change_limits_the_cut(self):
        row = self.old([60, 60, 0], {"max_change": 10, "past_quotas": {2019: 100}})
        assert (row["quota"], row["guard"], row["reason_code"]) == (90, "old-count", "cap-cut")


class TestAStepBeyondExperience:
    def beyond(self, record, advice=(), **values):
        return one(harvest=[record, 0, 0], advice=advice, **{"observation_sd": 0.3} | values)

    def test_an_unhunted_population_opens_with_half_its_growth(self):
        row = self.beyond(0)
        assert (row["quota"], row["unguarded_quota"], row["guard"]) == (50, 143, "beyond-record")

    def test_the_record_may_be_passed_by_a_quarter(self):
        assert self.beyond(100)["quota"] == 125
        assert self.beyond(115)["quota"] == 143

    def test_the_step_grows_with_a_population_that_outgrows_the_record(self):
        assert self.beyond(60)["quota"] in (80, 81)  # 1.25 * 60 * 1.2 * 540 / 600

    def test_a_population_that_does_not_grow_opens_with_three_per_cent(self):
        assert self.beyond(0, growth_rate=1.0)["quota"] == 18

    def test_a_small_record_may_be_passed_by_one_animal(self):
        row = one(24, 6, harvest=[3, 0, 0], observation_sd=0.3)
        assert (row["quota"], row["unguarded_quota"]) == (4, 6)

    def test_a_hunt_can_open_at_its_legal_minimum(self):
        assert self.beyond(0, {"minimum_quota": 70})["quota"] == 70

    def test_a_harvest_from_before_the_first_count_is_no_record(self):
        row = one(counts={"All": ["", 600, 600, 600]}, harvest=[200, 0, 0, 0], observation_sd=0.3)
        assert (row["quota"], row["largest_harvest"]) == (50, 0)

    def test_regions_cannot_together_pass_the_record_of_their_sum(self):
        study, assessment = invented(
            {"A": 600, "B": 600},
            {"All": {"objective": 600, "regions": ["A", "B"]}},
            harvest={"A": [150, 0, 0], "B": [0, 150, 0]},
            observation_sd=0.3,
            scenario={"advice": {"max_risk": 0.5} | GUARDED},
        )
        table = advice_table(recommendation(study, assessment))
        # 1.25 * 150, and the growth of 1.2 * 1050 / 1200 under that record.
        assert list(table["quota"]) == [98, 98, 196] and set(table["bound_name"]) == {"All"}


class TestCaps:
    @pytest.mark.parametrize(("last", "quota"), [(0, 1), (4, 5), (10, 12)])
    def test_a_share_always_allows_one_more(self, last, quota):
        advice = {"guards": False, "max_change": "20%", "past_quotas": {2019: last}}
        assert one(advice=advice)["quota"] == quota

    def test_a_share_always_allows_one_less(self):
        advice = {"guards": False, "max_change": "20%", "past_quotas": {2019: 4}}
        row = one(100, 50, advice | {"target": 200}, growth_rate=1.05)
        assert (row["quota"], row["reason_code"]) == (3, "cap-cut")

    @pytest.mark.parametrize("rule", ["steady", "largest"])
    def test_a_closed_hunt_reopens_at_the_legal_minimum(self, rule):
        advice = {"rule": rule, "max_change": 2, "past_quotas": {2019: 0}, "minimum_quota": 5}
        assert one(advice=advice)["quota"] == 5


@settings(max_examples=25)
@given(
    sizes=st.lists(st.integers(10, 900), min_size=2, max_size=2),
    seen=st.floats(0.2, 1.3),
    is_counted=st.booleans(),
    record=st.integers(0, 60),
    minimum=st.sampled_from([0, 4]),
    filling=st.sampled_from([1, 0.7]),
)
def test_guards_only_ever_cut_and_always_say_so(
    tmp_path_factory, sizes, seen, is_counted, record, minimum, filling
):
    def advised(guards):
        return advice_of(
            {"A": sizes[0] * np.exp(0.2 * LOTS), "B": sizes[1] * np.exp(0.2 * LOTS[::-1])},
            {"All": {"objective": 300, "regions": {"A": 100, "B": 40}}},
            counts={
                "A": [sizes[0], sizes[0], round(seen * sizes[0], 2)],
                "B": [*sizes[1:] * 2, sizes[1] if is_counted else ""],
            },
            folder=tmp_path_factory.mktemp("guards"),
            draws=DRAWS,
            harvest=[record, min(sizes) // 8, 0],
            observation_sd=0.15,
            process_sd=0.1,
            advice={"guards": guards, "minimum_quota": minimum, "filling": filling},
        )

    guarded, plain = advised(True), advised(False)
    assert (guarded["unguarded_quota"] == plain["quota"]).all()
    assert (guarded["quota"] <= plain["quota"]).all()
    assert ((guarded["quota"] < plain["quota"]) == guarded["guard"].notna()).all()
    assert not guarded["quota"].between(1, minimum - 1).any()
    hunted = guarded.query("quota > 0")
    assert not (hunted["p_below_if_real"] > hunted["max_risk"]).any()


@given(st.lists(st.floats(0, 50), min_size=1, max_size=8))
def test_apportioned_quotas_keep_their_total_and_stray_by_less_than_one(amounts):
    amounts = np.array([amounts])
    whole = apportioned(amounts)
    assert whole.sum() == np.floor(amounts.sum() + 0.5) and (np.abs(whole - amounts) < 1).all()


@pytest.mark.parametrize("interval", [1, 3, 8])
def test_a_step_makes_up_for_the_growth_of_five_years_without_a_count_at_most(interval):
    """The record of 61 leaves a growth of 1.078, and the step is a quarter on top of that."""
    counts = [600, 600, *[""] * (interval - 1), 600]
    row = one(counts={"All": [600, *counts]}, harvest=61, observation_sd=0.2)
    assert (row["guard"], row["quota"]) == (
        "beyond-record",
        math.floor(1.25 * 61 * 1.078 ** min(interval, 5)),
    )
