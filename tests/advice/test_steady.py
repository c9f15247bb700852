"""The steady rule against closed forms, on posteriors written by hand."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli.advice.targets import aims_of
from support.cases import advice_case, study_of
from support.invented import advice_of
from support.running import refusal


def alone(animals, objective=10_000, counts=None, **keywords):
    areas = {"All": {} if objective is None else {"objective": objective}}
    return advice_of({"All": animals}, areas, counts and {"All": counts}, **keywords).loc["All"]


@pytest.mark.parametrize(
    ("animals", "growth", "planned", "reason"),
    [
        (11_500, 1.2, 11_500, None),
        (14_000, 1.2, 13_500, "above-target"),  # a fifth of the excess
        (10_500, 1.2, 10_700, "below-target"),
        (50_000, 1.2, 45_000, "above-target"),  # never more than a tenth a year
        (50_000, 1.07, 46_500, "above-target"),  # nor faster than it grows
        (50_000, 1.01, 47_500, "above-target"),  # but a twentieth in any case
        (10_500, 1.01, 10_584, "below-target"),  # a fifth of the growth is still hunted
        (10_500, 0.98, 10_290, "no-surplus"),
        (14_000, 0.98, 13_500, "above-target"),
    ],
)
def test_the_quota_leaves_the_planned_count(animals, growth, planned, reason):
    row = alone(animals, growth_rate=growth)
    assert row["quota"] == pytest.approx(animals - planned / growth, abs=0.7)
    assert row["median"] == pytest.approx(planned, abs=1)
    assert row["sustainable_harvest"] == pytest.approx(max(animals * (1 - 1 / growth), 0), abs=0.2)
    assert row["target"] == 11_500 and row["reason_code"] == (reason or row["reason_code"])


@pytest.mark.parametrize("seen", [0.2, 1e-6], ids=["groups", "an index far below 1"])
def test_counts_are_turned_into_animals(seen):
    row = alone(70_000, 50_000 * seen, count_per_animal=seen)
    assert row["quota"] == pytest.approx(70_000 - 67_500 / 1.2, abs=1)
    assert row["sustainable_harvest"] == pytest.approx(70_000 / 6, abs=1)
    assert [row["last_count"], row["present"]] == pytest.approx([70_000 * seen] * 2)


def test_the_hunt_after_next_starts_from_what_the_known_hunt_leaves():
    row = alone(14_000, harvest=4000, scenario={"decision": "hunt-after-next"})
    assert row["quota"] == pytest.approx(12_000 - 11_900 / 1.2, abs=1)
    assert (row["year"], row["judged_year"], row["last_harvest"]) == (2021, 2022, 4000)


def test_a_hunt_that_ends_the_year_takes_the_whole_growth():
    row = alone(14_000, scenario={"count_timing": "after-hunt"})
    assert row["quota"] == pytest.approx(1.2 * 14_000 - 13_500, abs=1)
    assert (row["year"], row["judged_year"]) == (2021, 2021)


def test_pace_and_target_can_be_stated():
    row = alone(14_000, advice={"pace": 0.5, "target": 13_000})
    assert row["median"] == pytest.approx(13_500, abs=1)
    assert alone(14_000, [10_000, 20_000])["target"] == 15_000


@pytest.mark.parametrize(
    ("animals", "counts", "share", "reason"),
    [
        (9000, None, 0.8, "fading"),
        (14_000, [6000, 7000, 8000], 0.4, "fading"),
        (9000, [20_000] * 3, 0.8, "fading"),
        (14_000, [1000, 4000, 9900], 0, "depleted"),
    ],
)
def test_the_hunt_fades_by_the_lower_of_the_estimate_and_the_last_counts(
    animals, counts, share, reason
):
    planned = animals + 0.2 * (11_500 - animals)
    row = alone(animals, counts=counts, growth_rate=1.5, advice={"max_risk": 0.999}, process_sd=0.1)
    assert row["quota"] == pytest.approx(share * (animals - planned / 1.5), rel=0.005)
    assert row["reason_code"] == reason


def test_a_depleted_area_stops_the_hunt_in_a_region_that_is_doing_well():
    areas = {"All": {"objective": 1000, "regions": {"A": 100, "B": None}}}
    table = advice_of({"A": 300, "B": 3000}, areas, {"B": [100] * 3})
    assert not table["quota"].any() and (table["bound_name"] == "All").all()
    assert (table["reason_code"] == "depleted").all() and table["largest_quota"].all()


@pytest.mark.parametrize("filling", [1, 0.5])
def test_the_risk_limit_holds_for_the_whole_licence(filling):
    row = alone(14_000, process_sd=0.3, advice={"max_risk": 0.1, "filling": filling})
    allowed = 14_000 - 10_000 / 1.2 / np.exp(0.3 * stats.norm.ppf(0.1))
    assert row["quota"] == row["largest_quota"] == pytest.approx(allowed, rel=0.05)
    assert 0.099 < row["p_below_if_filled"] <= 0.1 and row["reason_code"] == "objective"
    left = 1.2 * (14_000 - filling * row["quota"])
    assert row["p_below"] == pytest.approx(stats.norm.cdf(np.log(10_000 / left) / 0.3), abs=0.005)


def test_a_quota_that_is_half_filled_is_twice_the_harvest_that_is_wanted():
    assert alone(14_000, advice={"filling": 0.5})["quota"] == pytest.approx(2 * 2750, abs=1)


def test_under_largest_a_low_filling_raises_the_quota_and_shows_the_risk_of_that():
    row = alone(14_000, process_sd=0.1, advice={"rule": "largest", "filling": 0.5})
    assert row["quota"] == pytest.approx(2 * (14_000 - 10_000 / 1.2), rel=0.01)
    assert row["p_below"] <= 0.5 and row["p_below_if_filled"] > 0.99


def test_version_1_keeps_the_largest_quota():
    row = alone(14_000, scenario={"version": 1})
    assert (row["rule"], row["quota"]) == ("largest", 5666)
    assert alone(14_000, scenario={"version": 1}, advice={"rule": "steady"})["quota"] == 2750


def test_regions_without_objectives_share_the_whole_quota_by_abundance():
    sizes = {"A": 35, "B": 35, "C": 35, "D": 35}
    table = advice_of(sizes, {"All": {"objective": 100, "regions": list(sizes)}}, growth_rate=1.23)
    assert table.at["All", "quota"] == round(140 - 135 / 1.23) == 30
    assert sorted(table["quota"][list(sizes)]) == [7, 7, 8, 8]
    table = advice_of({"A": 3500, "B": 10_500}, {"All": {"objective": 1e4, "regions": ["A", "B"]}})
    assert table.at["B", "quota"] == pytest.approx(0.75 * 2750, abs=1)


@pytest.mark.parametrize(
    ("last", "counts", "quota", "reason", "flagged"),
    [
        (1000, None, 1200, "cap", False),
        (2700, None, 2750, "above-target", False),
        (5000, None, 4000, "cap-cut", False),
        (9000, None, 5666, "objective", True),
        (5000, [100] * 3, 0, "depleted", True),
    ],
)
def test_the_cap_on_change_gives_way_only_to_risk_and_depletion(
    last, counts, quota, reason, flagged
):
    row = alone(14_000, counts=counts, advice={"max_change": "20%", "past_quotas": {2019: last}})
    assert (row["quota"], row["reason_code"], row["cut_exceeds_cap"]) == (quota, reason, flagged)


def test_a_quota_below_the_legal_minimum_is_no_hunt():
    assert alone(14_000, advice={"minimum_quota": 2750})["quota"] == 2750
    row = alone(14_000, advice={"minimum_quota": 2751})
    assert (row["quota"], row["reason_code"]) == (0, "steady-minimum")


def test_under_crowding_a_larger_population_still_gets_a_larger_quota():
    quotas = [
        alone(animals, counts=[11_500] * 3, density_dependence=0.5)["quota"]
        for animals in (10_500, 11_500, 13_000, 16_000)
    ]
    assert (np.diff(quotas) > 0).all()
    # At the target it is the surplus: u / (0.5 + 0.5 u) = 1 / 1.2, with u the share left.
    assert quotas[1] == pytest.approx(11_500 * (1 - 1 / 1.4), abs=1)


@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.floats(2, 60), st.floats(2, 60), st.floats(0.9, 1.4), st.floats(0.05, 0.6))
def test_every_limit_holds_and_no_quota_passes_the_ceiling(first, second, growth, risk):
    areas = {"All": {"objective": 40, "regions": {"A": 15, "B": None}}}
    advice = {"max_risk": risk, "filling": 0.7}
    table = advice_of(
        {"A": first, "B": second}, areas, growth_rate=growth, process_sd=0.2, advice=advice
    )
    hunted = table[table["quota"] > 0]
    assert not (hunted["p_below_if_filled"] > risk).any()
    assert (table["quota"] <= table["largest_quota"]).all()
    assert (table["quota_low"] <= table["quota"]).all() and (
        table["quota"] <= table["quota_high"]
    ).all()


def test_the_range_of_the_largest_quota_is_two_monte_carlo_errors_of_its_risk():
    row = alone(1e6, 8e5, process_sd=0.2, draws=4000, advice={"rule": "largest", "max_risk": 0.3})
    error = np.sqrt(0.3 * 0.7 / 20_000)
    assert row["mc_error"] == pytest.approx(error, rel=0.25)
    risks = row["p_below"] + 2 * row["mc_error"] * np.array([-1, 0, 1])
    exact = 1e6 - 8e5 / 1.2 / np.exp(0.2 * stats.norm.ppf(risks))
    found = row[["quota_low", "quota", "quota_high"]].to_numpy(float)
    assert np.diff(found) == pytest.approx(np.diff(exact), rel=0.25)


def test_the_range_of_the_steady_quota_is_two_errors_of_a_median():
    row = alone(1e6, 8e5, process_sd=0.2, draws=4000)
    error = np.sqrt(np.pi / 2) * 0.2 / np.sqrt(20_000) * (1e6 - row["quota"])
    found = row[["quota_low", "quota", "quota_high"]].to_numpy(float)
    assert np.diff(found) == pytest.approx(2 * error, rel=0.25)


def targets(objective, **advice):
    areas = {"North": {"objective": objective, "regions": {"Jämtland": 20, "2": 10}}}
    aims = aims_of(study_of(areas=areas, advice=advice).scenario)
    return [round(aim.target, 6) for aim in aims]


def test_regional_targets_are_scaled_to_meet_that_of_their_sum():
    assert targets(30) == [23, 11.5, 34.5]
    assert targets(20) == [23, 11.5, 23]
    assert targets(60) == [46, 23, 69]
    assert targets(30, target=33) == [22, 11, 33]
    assert targets(20, target=21) == [20, 10, 21]
    assert targets(60, target={"2": 12}) == [57, 12, 69]


@pytest.mark.parametrize(
    ("target", "said"),
    [({"North": 20}, "misses its objective of 28-45"), (50, "misses"), ({"Nroth": 30}, '"North"?')],
)
def test_a_target_that_cannot_be_meant_is_refused(target, said):
    assert said in refusal("check", advice_case(advice={"max_risk": 0.3, "target": target}))


def test_without_an_objective_the_quota_is_the_largest_within_the_risk_of_decline():
    row = alone(10_000, None, process_sd=0.1, advice={"max_risk": None, "max_decline_risk": 0.2})
    exact = 10_000 * (1 - 1 / 1.2 / np.exp(0.1 * stats.norm.ppf(0.2)))
    assert row["quota"] == pytest.approx(exact, rel=0.03) and 0.199 < row["p_decline"] <= 0.2
    assert (
        row["reason_code"] == "decline"
        and np.isnan(row[["target", "p_below"]].to_numpy(float)).all()
    )
    row = alone(10_000, None, growth_rate=1, process_sd=0.1, advice={"max_decline_risk": 0.2})
    assert (row["quota"], row["reason_code"]) == (0, "no-hunt-decline")


def test_a_limit_on_decline_holds_back_the_steady_rule_and_can_stand_for_max_risk():
    free = alone(14_000, process_sd=0.1, advice={"max_risk": None, "max_decline_risk": 0.9})
    held = alone(14_000, process_sd=0.1, advice={"max_decline_risk": 0.5})
    assert (free["quota"], free["reason_code"]) == (pytest.approx(2750, rel=0.01), "above-target")
    assert (held["quota"], held["reason_code"]) == (pytest.approx(14_000 / 6, rel=0.01), "decline")
