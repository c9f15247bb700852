"""The rules where one animal, one remainder or one sign decides."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from quotacli.advice.constraints import limits_of
from quotacli.advice.steady import harvests_for
from quotacli.advice.targets import aims_of
from quotacli.common.errors import InputError
from quotacli.population.movement import NUDGE
from support.cases import study_of
from support.invented import advice_of, invented, recommendation

ONE = {"All": {"objective": 10_000}}


def alone(animals, areas=ONE, counts=None, **keywords):
    return advice_of({"All": animals}, areas, counts and {"All": counts}, **keywords).loc["All"]


def test_a_harvest_is_found_to_an_eighth_of_an_animal_and_never_empties_a_region():
    outlook = recommendation(*invented({"All": 10}, ONE, growth_rate=1)).if_filled
    counts = np.array([[9.55, 9.2, 6.9, 0.8, 11, 0.05]])
    found = harvests_for(outlook, [(0,)] * 6, counts)[0]
    assert found[:4] == pytest.approx(10 - counts[0, :4], abs=1 / 8) and not found[4:].any()


@pytest.mark.parametrize(
    ("animals", "growth", "planned"), [(10_500, 1.01, 10_584), (50_000, 1.07, 46_500)]
)
def test_the_guards_hold_where_a_years_growth_is_less_than_one_counted(animals, growth, planned):
    row = alone(animals, {"All": {"objective": 1}}, growth_rate=growth, count_per_animal=1e-4)
    assert row["quota"] == round(animals - planned / growth)


@pytest.mark.parametrize("size", [0.9, 1.5])
def test_under_crowding_the_plan_leaves_what_would_last_of_the_gap(size):
    def grown(size):
        return 1.2 * size / (0.5 + 0.5 * size)

    lasting = np.log(grown(size * np.exp(NUDGE)) / grown(size)) / NUDGE
    gap = (size - 1) * lasting * max(grown(size) / size, 1)
    row = alone(size * 11_500, counts=[11_500] * 3, density_dependence=0.5)
    assert row["median"] == pytest.approx(11_500 * (1 + gap), abs=1)


def test_the_hunt_fades_by_the_mean_of_the_last_counts_not_their_median():
    row = alone(14_000, counts=[5000, 5000, 11_000])
    assert (row["quota"], row["recent_count"]) == (0.4 * 2750, 7000)


def test_counts_at_exactly_half_the_objective_are_not_depleted():
    advice = {"max_change": 10, "past_quotas": {2019: 100}}
    at, under = (alone(14_000, counts=[count] * 3, advice=advice) for count in (5000, 4999))
    assert (at["quota"], at["reason_code"]) == (90, "cap-cut")
    assert (under["quota"], under["reason_code"]) == (0, "depleted")


def test_a_cap_is_the_reason_only_where_it_holds_something_back():
    capped = {"max_change": 100, "past_quotas": {2019: 2650}}
    assert alone(14_000, advice=capped)["reason_code"] == "above-target"
    row = alone(14_000, advice=capped | {"rule": "largest"})
    assert (row["quota"], row["reason_code"]) == (2750, "cap") and np.isnan(row["bound_name"])


def test_a_limit_that_is_broken_with_no_hunt_comes_before_the_lack_of_a_surplus():
    areas = {"All": {"objective": 200, "regions": {"A": 90, "B": 90}}}
    table = advice_of({"A": 105, "B": 105}, areas, growth_rate=0.9)
    assert set(table["reason_code"]) == {"no-hunt"} and set(table["bound_name"]) == {"All"}


@pytest.mark.parametrize(
    ("sizes", "quotas"),
    [
        ((49, 91), [10, 20]),  # 10.5 and 19.6
        ((30, 71, 39), [7, 15, 8]),  # 6.5, 15.3 and 8.4
    ],
)
def test_a_shared_quota_of_30_is_dealt_by_the_largest_remainders(sizes, quotas):
    animals = dict(zip("ABC", sizes, strict=False))
    areas = {"All": {"objective": 100, "regions": list(animals)}}
    assert advice_of(animals, areas, growth_rate=1.23)["quota"].to_list() == [*quotas, 30]


def test_a_region_that_another_sum_stops_takes_no_part_in_that():
    areas = {"All": {"objective": 100, "regions": ["A", "B"]}, "C": {}}
    groups = {"Low": {"objective": 1000, "regions": ["B", "C"]}}
    sizes = {"A": 49, "B": 91, "C": 10}
    table = advice_of(sizes, areas, growth_rate=1.23, scenario={"groups": groups})
    assert table["quota"][list(sizes)].to_list() == [11, 0, 0]


def test_a_target_guards_a_region_only_under_the_rule_that_steers_by_it():
    def scenario(rule):
        areas = {"North": {"regions": {"Jämtland": 20, "2": None}}}
        advice = {"max_risk": 0.3, "target": {"2": 0.5}, "rule": rule}
        return study_of(areas=areas, advice=advice).scenario

    assert [limit.unit.name for limit in limits_of(scenario("steady"))] == ["Jämtland"]
    assert [(aim.target, aim.floor) for aim in aims_of(scenario("steady"))] == [(23, 20), (0.5, 0)]
    with pytest.raises(InputError, match="no objective covers 2,"):
        limits_of(scenario("largest"))


def test_regional_targets_rise_to_a_sums_that_is_only_a_little_higher():
    areas = {"North": {"objective": 33, "regions": {"Jämtland": 20, "2": 10}}}
    targets = [aim.target for aim in aims_of(study_of(areas=areas).scenario)]
    assert targets == pytest.approx(1.15 * np.array([22, 11, 33]))


def test_a_count_that_equals_the_objective_is_not_below_it():
    scenario = {"observation": "poisson", "judged_on": {"counted": True}}
    row = alone(5, {"All": {"objective": 5}}, scenario=scenario, observation_sd=None)
    assert row["p_below_no_hunt"] == pytest.approx(stats.poisson.cdf(4, 6), abs=0.01)


def test_one_region_may_fill_its_quota_and_another_not():
    areas = {name: {"objective": 10_000} for name in "AB"}
    advised = recommendation(*invented(dict.fromkeys("AB", 14_000), areas))
    risk = replace(advised, filling=lambda _, paths: np.tile([1, 0.5], (paths, 1))).risk
    counts = risk.medians([(0,), (1,)], np.array([[2000.0, 2000]]))
    assert counts[0] == pytest.approx([14_400, 15_600])


def range_of(row):
    return np.diff(row[["quota_low", "quota", "quota_high"]].to_numpy(float))


def test_an_error_in_the_present_size_moves_the_plan_too_and_so_mostly_cancels():
    animals = np.random.default_rng(1).lognormal(np.log(1e6), 0.05, 4000)
    row = alone(animals, {"All": {"objective": 8e5}}, draws=4000)
    # The quota is N - (0.8 N + 0.2 target) / 1.2, which moves by a third of the error in N.
    error = np.sqrt(np.pi / 2) * 0.05 * 1e6 / np.sqrt(4000) / 3
    assert range_of(row) == pytest.approx(2 * error, rel=0.25)


def test_where_the_limit_and_the_plan_agree_both_are_loosened_together():
    case = {"areas": {"All": {"objective": 8e5}}, "process_sd": 0.2, "draws": 4000}
    free = alone(1e6, **case)
    tied = alone(1e6, **case, advice={"max_risk": float(free["p_below"])})
    # A tail's error is the larger, so the plan ends the range above and the limit below.
    assert (tied["quota"], tied["quota_high"]) == (free["quota"], free["quota_high"])
    assert tied["quota_low"] < free["quota_low"] < free["quota"] < free["quota_high"]


def test_a_range_to_one_side_only_is_flagged_too():
    case = {"areas": {"All": {"objective": 8e5}}, "process_sd": 0.2, "draws": 4000}
    row = alone(1e6, **case)
    capped = {
        "max_change": 1,
        "past_quotas": {2019: int(row["largest_quota"]) - 1},
        "rule": "largest",
    }
    row = alone(1e6, **case, advice=capped)
    assert row["quota_low"] < row["quota"] == row["quota_high"] and row["mc_sensitive"]
