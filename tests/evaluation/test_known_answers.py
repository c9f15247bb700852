"""The loop against closed forms. Populations are large, so whole-animal quotas hardly matter."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli.advice.hunters import constant_filling, norwegian_filling
from quotacli.common.filling_curve import Filling
from quotacli.evaluation import metrics
from quotacli.evaluation.settings import Conditions, parse_rule
from quotacli.evaluation.trial import TrialHistory
from quotacli.evaluation.tuning import Search
from quotacli.scenario.amounts import Objective


def trial(management, rule, **conditions):
    completed = management.completed(parse_rule(rule))
    return management.trial(completed, Conditions(**conditions)).total()


def first_passage(start, drift, sd, years, barrier):
    """That a normal random walk is below the barrier at any of its steps 2 to `years` + 1."""
    steps = np.arange(2, years + 2)
    above = stats.multivariate_normal(
        -(start + drift(steps)), sd**2 * np.minimum.outer(steps, steps), seed=1, abseps=1e-4
    )
    return 1 - above.cdf(np.full(years, -barrier))


def test_without_a_hunt_the_shares_and_the_risk_are_a_lognormal_walks(invented):
    management = invented(1000, years=6, paths=40_000, growth_rate=1.02, process_sd=0.2)
    row = metrics.performance(trial(management, "none"), Objective(900, 1300), 700, 0.8)
    steps = np.arange(2, 8)
    exact = stats.lognorm(0.2 * np.sqrt(steps), scale=1000 * 1.02**steps)
    risk = first_passage(np.log(1000), lambda t: t * np.log(1.02), 0.2, 6, np.log(700))
    assert [row["p_below"], row["p_above"], row["p_minimum"]] == pytest.approx(
        [exact.cdf(900).mean(), exact.sf(1300).mean(), risk], abs=0.008
    )
    assert row["p_below"] + row["p_within"] + row["p_above"] == pytest.approx(1)
    assert [row["final_lower"], row["final_upper"]] == pytest.approx(
        [exact.ppf(0.1)[-1], exact.ppf(0.9)[-1]], rel=0.015
    )
    assert row["mc_error"] == pytest.approx(np.sqrt(risk * (1 - risk) / 40_000), rel=0.3)
    assert (row["mean_harvest"], row["harvest_cv"], row["p_no_hunt"]) == (0, 0, 1)


def test_a_constant_quota_follows_its_geometric_series(invented):
    management = invented(1000, last_harvest=100, filling=constant_filling(0.5))
    history = trial(management, "constant:quota=300")
    balance = 150 * 1.2 / 0.2
    exact = balance + (1.2 * 900 - balance) * 1.2 ** np.arange(1, 21)
    assert history.count[:, 0] == pytest.approx(exact, rel=1e-4)
    assert history.harvest == pytest.approx(150)


def test_an_emptied_population_stays_empty_and_yields_nothing(invented):
    history = trial(invented(100, years=60), "constant:quota=100")
    assert history.harvest[:3, 0] == pytest.approx([100, 24, 0], abs=0.01)
    assert not history.count[1:].any()
    assert not history.harvest[2:].any()
    row = metrics.performance(history, Objective(50, 80), 25, 0.95)
    assert np.isfinite(list(row.values())).all()
    # A rule that stops hunting must not find a population bred from the model's floor.
    assert not trial(invented(100, years=60), "proportional:rate=5").count.any()


@pytest.mark.parametrize("lag", [0, 1, 2, 3])
def test_a_proportional_rule_grows_at_the_root_of_its_delay_equation(invented, lag):
    count = trial(invented(years=40), "proportional:rate=0.1", lag=lag).count[:, 0]
    polynomial = np.polyadd([1, -1.2, *[0] * lag], [1.2 * 0.1])
    assert count[-1] / count[-2] == pytest.approx(np.roots(polynomial).real.max(), rel=1e-5)


def test_the_first_quota_comes_from_the_last_count_of_the_data(invented):
    quotas = {
        lag: trial(invented(1000), "proportional:rate=0.1", lag=lag).quota[:3, 0].tolist()
        for lag in (0, 1, 2)
    }
    # The counts are 1000, 1200, and then 1.2 times what each hunt leaves.
    assert quotas == {0: [120, 130, 140], 1: [100, 120, 132], 2: [100, 100, 120]}


@pytest.mark.parametrize(("poaching", "bias"), [(0, 1), (0.1, 1), (0, 1.25)])
def test_a_threshold_rule_settles_where_the_quota_is_the_surplus(invented, poaching, bias):
    rule = "threshold:rate=0.4,threshold=500000"
    history = trial(invented(years=90), rule, poaching=poaching, count_bias=bias)
    surplus = 1 - 1 / (1.2 * (1 - poaching))
    assert history.count[-1] == pytest.approx(0.4 * 5e5 / (0.4 * bias - surplus), rel=1e-4)


def test_a_lag_turns_a_steep_rule_into_a_cycle_of_known_period(invented):
    # Deviations follow d[t+1] = g d[t] - d[t-1], whose period is 10 where g = 2 cos(36 degrees).
    growth = 2 * np.cos(np.pi / 5)
    threshold = 1e6 * (2 - growth)
    management = invented(years=40, growth_rate=growth, last_harvest=390_000)
    rule = f"threshold:rate={1 / growth},threshold={threshold}"
    deviation = trial(management, rule).count[:, 0] - 1e6
    assert np.ptp(deviation) > 1e4
    assert deviation[5:] == pytest.approx(-deviation[:-5], abs=20)
    prompt = trial(management, rule, lag=0).count[:, 0]
    assert (np.diff(prompt[:10]) > 0).all()
    assert prompt[-1] == pytest.approx(1e6, rel=1e-4)


def test_the_swings_of_a_sine_wave_peak_at_half_its_period():
    phases = np.linspace(0, 2 * np.pi, 1000, endpoint=False)
    count = 100 + np.sin(2 * np.pi * np.arange(30)[:, None] / 10 + phases)
    swings = metrics.swings(TrialHistory(count, count, count, count))
    exact = np.sqrt(2) * np.abs(np.sin(np.pi * np.arange(1, 16) / 10)) / 100
    assert swings["change"].to_numpy() == pytest.approx(exact, abs=1e-4)


def test_the_defaults_hold_the_target_with_one_and_the_same_quota(invented):
    management = invented(objective=[8e5, 1.2e6], last_harvest=1e6 / 6)
    for rule in ("constant", "proportional", "threshold"):
        history = trial(management, rule)
        assert history.quota[0] == pytest.approx(1e6 / 6, rel=1e-3)
        assert history.count[:5] == pytest.approx(1e6, rel=5e-3)
    assert not trial(invented(growth_rate=0.95), "threshold").quota.any()


def test_variation_is_over_the_years_of_a_path_and_not_between_paths():
    harvest = np.tile([[1.0], [3.0]], (2, 100)) * np.arange(1, 101)
    count = np.tile(np.arange(1.0, 101), (4, 1))
    row = metrics.performance(
        TrialHistory(harvest * [[0], [1], [1], [1]], harvest, count, count), None, 11, 0.9
    )
    assert [row[key] for key in ("harvest_cv", "count_cv", "p_no_hunt", "p_minimum")] == (
        pytest.approx([0.5, 0, 0.25, 0.1])
    )


@pytest.mark.parametrize(
    ("rule", "line"), [("past", 140), ("past:scale=0.5", 70), ("past-proportional", 300)]
)
def test_the_past_rule_scatters_as_its_quota_model_does(invented, rule, line):
    past = {
        "quota-threshold": {"intercept": -60, "slope": 0.2, "residual_sd": 0.3},
        "quota-proportional": {"slope": 0.3, "residual_sd": 0.3},
    }
    quota = trial(invented(1000, years=2, paths=40_000, past=past), rule).quota[0]
    intended = stats.lognorm(0.3, scale=line)
    assert quota.mean() == pytest.approx(intended.mean(), rel=0.006)
    assert quota.var() == pytest.approx(intended.var() + intended.mean(), rel=0.04)


def test_the_default_filling_meets_norways_two_points_at_any_size(invented):
    for size, (quota, share) in [(500, (55, 0.8)), (500, (140, 0.7)), (5000, (1400, 0.7))]:
        management = invented(years=2, filling=norwegian_filling(size))
        assert trial(management, f"constant:quota={quota}").harvest == pytest.approx(quota * share)
        assert management.hunters.quota_for(quota * share) == pytest.approx(quota, rel=1e-4)


def test_past_the_largest_known_quota_the_filled_share_stays_as_it_is(invented):
    management = invented(years=2, filling=norwegian_filling(500))
    assert trial(management, "constant:quota=1000").harvest == pytest.approx(700)
    assert management.hunters.quota_for(700) == pytest.approx(1000)


def test_an_uncertain_filling_varies_by_path_and_by_year(invented):
    filling = Filling(1, covariance=((0.09, 0), (0, 0)), yearly_sd=0.4)
    shot = trial(invented(years=2, paths=20_000, filling=filling), "constant:quota=1000").harvest
    logits = np.log(shot / (1000 - shot))
    assert np.cov(logits).ravel() == pytest.approx([0.25, 0.09, 0.09, 0.25], abs=0.01)


@settings(max_examples=25)
@given(
    rule=st.sampled_from(["constant:quota=900", "proportional:rate=3", "threshold:", "forecast:"]),
    cap=st.floats(0, 0.99),
    lag=st.integers(0, 4),
    animals=st.floats(0.01, 500),
    process_sd=st.floats(0.01, 1),
)
def test_a_cap_holds_and_nothing_is_negative_or_missing(
    invented, rule, cap, lag, animals, process_sd
):
    chance = {"process_sd": process_sd, "observation_sd": 0.4}
    management = invented(animals, objective=100, last_harvest=20, **chance)
    history = trial(management, f"{rule},max_change={cap}", lag=lag)
    quota = np.vstack([np.full(100, 20), history.quota])
    assert (np.abs(np.diff(quota, axis=0)) <= np.maximum(cap * quota[:-1], 1) + 1e-6).all()
    assert (quota == quota.round()).all()
    assert ((history.harvest >= 0) & (history.harvest <= history.quota)).all()
    assert (history.count >= 0).all()


def test_a_capped_quota_climbs_from_zero_and_is_left_alone_within_the_cap(invented):
    quota = trial(invented(years=9), "constant:quota=15,max_change=0.5").quota[:, 0]
    assert quota.tolist() == [1, 2, 3, 4, 6, 9, 13, 15, 15]


def test_tuning_finds_the_maximum_sustainable_yield(invented):
    # With u left by the hunt, the yield 1.5 u / (0.5 + 0.5 u) - u peaks at u = sqrt(3) - 1.
    left = np.sqrt(3) - 1
    stock = 3 * left / (1 + left)
    management = invented(
        objective=[1e5, 5e6],
        years=100,
        growth_rate=1.5,
        density_dependence=0.5,
        last_harvest=1e6 * (1 - left),
    )
    search = Search(management, Conditions(lag=0), minimum=1e4)
    rule, source = search.tuned(parse_rule("proportional"), 0.1)
    assert (rule.settings["rate"], source) == (pytest.approx(1 - left / stock, rel=0.03), "tuned")


def test_tuning_stops_at_the_rate_whose_exact_risk_is_the_stated_one(invented):
    management = invented(objective=[1e6, 1e8], years=4, paths=20_000, process_sd=0.15)
    rule, source = Search(management, Conditions(lag=0), 7e5).tuned(parse_rule("proportional"), 0.1)
    kept = np.log(1 - rule.settings["rate"])

    def drift(steps):
        return steps * np.log(1.2) + (steps - 1) * kept

    assert source == "tuned"
    assert first_passage(np.log(1e6), drift, 0.15, 4, np.log(7e5)) == pytest.approx(0.1, abs=0.008)


def test_tuning_does_not_buy_harvest_with_growth_beyond_the_data(invented):
    management = invented(objective=1e6, years=40, last_harvest=1e6 / 6)
    rule, source = Search(management, Conditions(lag=0), 1e4).tuned(parse_rule("proportional"), 0.1)
    assert (rule.settings["rate"], source) == (pytest.approx(1 / 6, rel=0.01), "tuned")


def test_tuning_says_when_it_has_no_answer(invented):
    shrinking = Search(invented(growth_rate=0.9), Conditions(), 5e5)
    rule, source = shrinking.tuned(parse_rule("constant"), 0.1)
    assert (rule.settings, source) == ({"quota": 0}, "risk-not-met")
    outrunning = Search(invented(filling=Filling(1, -0.001)), Conditions(), 5e5)
    assert outrunning.tuned(parse_rule("constant"), 0.1)[1] == "above-ceiling"


FEMALES = {
    "removals": "older-females",
    "harvest_composition": {"older_females": {"mean": 0.34, "sd": 0.19}},
}


@pytest.mark.heavy
@pytest.mark.parametrize("risk", [0.1, 0.4])
@pytest.mark.parametrize(
    "model",
    [
        {"observation_sd": 0.2},
        {"observation_sd": 0.2, "lag": 0},
        {"observation_sd": 0.2, "lag": 3},
        {"observation_sd": 0.1, "year_sd": 0.1, "density_dependence": 0.3},
        {"observation_sd": 0.1, "scenario": FEMALES},
        {"observation_sd": None, "scenario": {"observation": "poisson"}},
        {"observation_sd": None, "dispersion": 0.3, "scenario": {"observation": "proportional"}},
    ],
)
def test_the_forecast_rule_runs_the_risk_it_states(invented, model, risk):
    rng, model = np.random.default_rng(1), dict(model)
    lag = model.pop("lag", 1)
    management = invented(
        rng.lognormal(np.log(400), 0.1, 4000),
        objective=80,
        paths=4000,
        growth_rate=rng.lognormal(np.log(1.2), 0.04, 4000),
        count_per_animal=0.2,
        process_sd=0.12,
        filling=constant_filling(0.7),
        **model,
    )
    history = trial(management, f"forecast:risk={risk}", lag=lag)
    hunted = history.quota > 0
    assert hunted.mean() > 0.4
    assert np.mean(history.count[hunted] < 80) == pytest.approx(risk, abs=0.03)


def test_with_full_knowledge_the_forecast_rule_lands_on_the_objective(invented):
    management = invented(objective=9e5, last_harvest=1e5)
    assert trial(management, "forecast:risk=0.2").count == pytest.approx(9e5, rel=1e-5)
    assert not trial(management, "forecast:risk=0").quota.any()
