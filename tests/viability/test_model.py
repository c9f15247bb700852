"""The model against closed forms, and against a simulation of single animals."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

from quotacli.common.errors import InputError
from quotacli.scenario.viability import load_viability
from quotacli.scenario.viability_schema import Selectivity, Settings, Stages
from quotacli.viability.harvest import harvest_risks
from quotacli.viability.life_stage import sensitivity
from quotacli.viability.projection import project

LARGE = 1_000_000
BARREN = {"recruitment_two_year_old": 0, "recruitment_adult": 0}
Z = stats.norm.ppf(0.975)


def stages(**numbers):
    return {"abundance": sum(numbers.values())} | {
        "stages": dict.fromkeys(Stages.model_fields, 0) | numbers
    }


def euler_lotka(subadult=0.9, adult=0.92, young=0.3, older=0.8, fidelity=1, spared=1):
    """The growth rate at which a female just replaces herself."""
    first, later = 0.5 * subadult * fidelity * spared, adult * fidelity * spared

    def surplus(rate):
        return first * spared / rate**2 * (young + older * later / (rate - later)) - 1

    return optimize.brentq(surplus, later + 1e-9, 5)


def test_a_large_population_grows_at_the_euler_lotka_rate_from_its_first_year(simulate):
    years = simulate({"A": {"abundance": LARGE, "harvest_rate": 0.1, "poaching": 0.2}}).years
    assert list(years["growth_rate"]) == pytest.approx([euler_lotka(spared=0.72)] * 10, abs=2e-4)
    assert list(years.loc[0, ["harvested", "poached"]]) == pytest.approx([1e5, 1.8e5], rel=1e-5)


def test_extinction_without_births_is_binomial(simulate):
    years = simulate({"A": stages(adult_female=3) | BARREN | {"poaching": 0.2}}, trajectories=20000)
    expected = (1 - (0.92 * 0.8) ** np.arange(10)) ** 3
    assert list(years.years["p_extinct"]) == pytest.approx(list(expected), abs=0.012)


def one_future(year_deviates, dispersers_die):
    """Animal by animal: the totals of each population in every year."""
    survival = {("F", 1): 0.9, ("M", 1): 0.7, ("F", 2): 0.92, ("M", 2): 0.85}
    routes = {"A": {"B": 0.2, "C": 0.1}, "B": {"A": 0.05}, "C": {}}
    animals = {"A": [("F", 3)] * 5 + [("M", 3)] * 2 + [("?", 1)] * 3, "B": [("F", 2)] * 2, "C": []}
    history = []
    for _ in range(10):
        history.append([len(here) for here in animals.values()])
        after = {name: [] for name in animals}
        for name, here in animals.items():
            shot = {"A": min(2 / max(len(here), 1), 1), "B": 0.3 * (len(here) >= 4), "C": 0.1}
            spared = (1 - shot[name]) * 0.9
            for sex, age in here:
                sex = year_deviates.choice("FM") if sex == "?" else sex
                waited = year_deviates.expovariate(1)
                while sex == "F" and age > 1 and waited < (0.3 if age == 2 else 0.8) * spared:
                    after[name].append(("?", 1))
                    waited += year_deviates.expovariate(1)
                weights = [*routes[name].values(), 1 - sum(routes[name].values())]
                (target,) = year_deviates.choices([*routes[name], name], weights)
                is_safe = target != name and not dispersers_die
                if is_safe or year_deviates.random() < survival[sex, min(age, 2)] * spared:
                    after[target].append((sex, age + 1))
        animals = after
    return history


@pytest.mark.heavy
@pytest.mark.parametrize("dispersers_die", [True, False])
def test_tiny_populations_fare_as_in_a_simulation_of_single_animals(simulate, dispersers_die):
    populations = {
        "A": stages(adult_female=5, adult_male=2, subadult=3)
        | {"quota": 2, "dispersal": {"B": 0.2, "C": 0.1}},
        "B": stages(two_year_old_female=2)
        | {"harvest_rate": 0.3, "harvest_threshold": 4, "dispersal": {"A": 0.05}},
        "C": {"abundance": 0, "harvest_rate": 0.1},
    }
    ours = simulate(
        {name: entry | {"threshold": 2} for name, entry in populations.items()},
        shared={"poaching": 0.1, "dispersers_die": dispersers_die},
        trajectories=20_000,
    )
    year_deviates = random.Random(1)
    totals = np.array([one_future(year_deviates, dispersers_die) for _ in range(4000)])
    # 0.035 is four standard errors.
    for column, event in (("p_extinct", totals == 0), ("p_persist", totals >= 2)):
        assert list(ours.years[column]) == pytest.approx(event.mean(0).T.ravel(), abs=0.035)
    always = (totals >= 2).all(axis=1).mean(axis=0)
    assert list(ours.periods["p_persist_throughout"]) == pytest.approx(always, abs=0.035)


def test_dispersal_alone_conserves_animals(write):
    immortal = {key: 1 for key in Settings.model_fields if key.startswith("survival")} | BARREN
    routes = {"B": {"mean": 0.5, "sd": 0.3}, "C": {"mean": 0.5, "sd": 0.3}}
    nobody = {"abundance": 0}
    populations = {"A": stages(subadult=40, adult_male=60) | {"dispersal": routes}}
    path = write(populations | {"B": nobody, "C": nobody}, shared=immortal, future=[2020, 2020])
    growth = project(load_viability(path)).baseline_growth
    assert 100 * growth["A"] + growth["B"] + growth["C"] == pytest.approx(np.full(2000, 100))
    assert growth["B"].mean() == pytest.approx(growth["C"].mean(), abs=3)


@pytest.mark.parametrize(
    ("rule", "taken"),
    [
        ({"quota": 30}, 30),
        ({"quota": 101}, 100),
        ({"quota": 101, "unmet_quota": "no-harvest"}, 0),
        ({"quota": 100, "unmet_quota": "no-harvest"}, 100),
        ({"quota": 30, "harvest_threshold": 100}, 30),
        ({"quota": 30, "harvest_threshold": 101}, 0),
        ({"harvest_rate": 0.2, "harvest_threshold": 101}, 0),
    ],
)
def test_harvest_rules(simulate, rule, taken):
    assert simulate({"A": {"abundance": 100} | rule}).years["harvested"][0] == pytest.approx(taken)


@given(
    st.lists(st.integers(0, 50), min_size=4, max_size=4),
    st.lists(st.sampled_from([0, 0.5, 1, 3, 100]), min_size=4, max_size=4).filter(any),
    st.integers(0, 150),
)
def test_a_selective_harvest_fills_its_quota_in_proportion_to_the_weights(numbers, weights, quota):
    selectivity = Selectivity(**dict(zip(Selectivity.model_fields, weights, strict=True)))
    numbers, weights = np.array(numbers, float), np.array(weights)
    risks = harvest_risks(numbers[:, None], Settings(quota=quota, selectivity=selectivity))[:, 0]
    takeable = min(quota, numbers[weights > 0].sum())
    scale = optimize.brentq(
        lambda c: np.minimum(c * weights, 1) @ numbers - takeable * (1 - 1e-12), 0, 2
    )
    assert risks * numbers == pytest.approx(np.minimum(scale * weights, 1) * numbers, abs=1e-6)


def test_the_mean_harvest_counts_the_trajectories_above_the_threshold(simulate):
    rule = {"abundance": {"mean": 1000, "sd": 300}, "quota": 50, "harvest_threshold": 1200}
    ours = simulate({"A": rule}, future=[2020, 2020], trajectories=20_000)
    hunted = stats.lognorm(math.sqrt(math.log(1.09)), scale=1000).sf(1199.5)
    assert ours.years["harvested"][0] == 0
    assert ours.years["mean_harvest"][0] == pytest.approx(50 * hunted, abs=0.6)
    assert ours.periods["mean_harvest"][0] == ours.years["mean_harvest"][0]


def test_shooting_males_leaves_the_females_and_shooting_mothers_costs_their_young(simulate):
    only = dict.fromkeys(Selectivity.model_fields, 0)
    years = simulate(
        {"A": stages(adult_female=LARGE, adult_male=LARGE)},
        {
            "none": {},
            "males": {"harvest_rate": 0.1, "selectivity": only | {"adult_male": 1}},
            "females": {"harvest_rate": 0.1, "selectivity": only | {"adult_female": 1}},
        },
    ).years.set_index(["scenario", "year"])
    assert years.loc["males", "older_females"].equals(years.loc["none", "older_females"])
    second = years.xs(2021, level="year")["abundance"] / LARGE
    assert second["males"] == pytest.approx(0.92 + 0.8 + 0.85 * 0.8, abs=1e-3)
    assert second["females"] == pytest.approx((0.92 + 0.8) * 0.8 + 0.85, abs=1e-3)


def test_density_dependence_settles_where_growth_is_one(simulate):
    survival = optimize.brentq(lambda adult: euler_lotka(adult=adult) - 1, 0.1, 0.92)
    capacity = (special.logit(0.92) - special.logit(survival)) / 1e-5
    years = simulate({"A": {"density_dependence": 1e-5}}, future=[2020, 2150], trajectories=200)
    assert years.years["abundance"].iloc[-1] == pytest.approx(capacity, rel=0.002)


def test_inbreeding_builds_up_by_generation_and_lowers_recruitment(simulate):
    drift = {"effective_share": 1e-5, "generation_time": 2, "lethal_equivalents": 6}
    years = simulate({"A": stages(adult_female=LARGE) | drift}).years
    after_a_year = 1 - (1 - 1 / 20) ** (1 / 2)
    assert list(years["inbreeding"][:2]) == pytest.approx([0, after_a_year], rel=1e-4)
    young = years.eval("abundance - older_females - older_males")[2]
    expected = 0.92 * LARGE * 0.8 * math.exp(-6 * after_a_year / (1 - after_a_year))
    assert young == pytest.approx(expected, rel=0.002)


def test_uncertain_rates_are_drawn_once_and_the_environment_every_year(simulate):
    start = stages(adult_female=LARGE) | BARREN
    ours = simulate(
        {
            "uncertain": start | {"survival_adult_female": {"mean": 0.8, "sd": 0.1}},
            "varying": start | {"environment": {"survival_sd": 0.5}},
        },
        trajectories=20_000,
    )
    periods = ours.periods.set_index("population")
    ends = list(periods.loc["uncertain", ["lower", "upper"]])
    assert ends == pytest.approx(stats.beta(12, 3).interval(0.95), abs=0.008)
    yearly = stats.norm(special.logit(0.92), 0.5)
    first = ours.years.query("population == 'varying'").iloc[0]
    ends = [first["growth_rate_lower"], first["growth_rate_upper"]]
    assert ends == pytest.approx(special.expit(yearly.interval(0.95)), abs=0.004)
    paths = special.expit(yearly.rvs((20_000, 10), random_state=1))
    spread = stats.gmean(paths, axis=1).std()
    assert periods.loc["varying", "growth_rate_sd"] == pytest.approx(spread, rel=0.04)


def test_yearly_dispersal_varies_on_the_logit_scale(simulate):
    source = {"dispersal": {"B": 0.1}, "environment": {"dispersal_sd": 0.4}}
    row = simulate({"A": stages(adult_female=LARGE) | source, "B": {}}, trajectories=20_000)
    ends = row.years.loc[0, ["emigrants_lower", "emigrants_upper"]] / (0.92 * LARGE)
    expected = special.expit(special.logit(0.1) + 0.4 * np.array([-Z, Z]))
    assert list(ends) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_yearly_recruitment_keeps_its_mean_and_has_the_stated_correlation(simulate, correlation):
    growth = simulate(
        dict.fromkeys("AB", stages(adult_female=LARGE)),
        shared={"environment": {"recruitment_sd": 0.4, "correlation": correlation}},
        future=[2020, 2020],
        trajectories=20_000,
    ).baseline_growth
    recruitment = np.array([growth["A"], growth["B"]]) - 0.92
    assert recruitment.mean() == pytest.approx(0.8, abs=0.01)
    assert np.log(recruitment).std() == pytest.approx(0.4, abs=0.01)
    assert np.corrcoef(np.log(recruitment))[0, 1] == pytest.approx(correlation, abs=0.03)


def test_the_first_abundance_is_lognormal(simulate):
    first = simulate({"A": {"abundance": {"mean": 1000, "sd": 300}}}, trajectories=20_000).years
    exact = stats.lognorm(math.sqrt(math.log(1.09)), scale=1000)
    ends = list(first.loc[0, ["abundance_lower", "abundance", "abundance_upper"]])
    assert ends == pytest.approx(exact.ppf([0.025, 0.5, 0.975]), rel=0.02)


@pytest.mark.parametrize(("die", "arriving"), [(True, 0.2 * 0.85), (False, 0.2)])
def test_a_census_loses_its_share_of_a_year_of_deaths_and_gains_immigrants(simulate, die, arriving):
    rates = {key: 0.8 for key in Settings.model_fields if key.startswith("survival")}
    census = {"census": {"months_before_births": 3, "survival_juvenile": 0.8}, "harvest_rate": 0.1}
    source = stages(adult_male=500) | {"dispersal": {"A": 0.2}, "dispersers_die": die}
    start = simulate({"A": rates | census, "B": source}).starts["A"]
    assert start.abundance == pytest.approx(1000 * (0.8 * 0.9 + 0.5 * arriving) ** 0.25)


def test_a_scenario_starts_in_its_year_and_never_changes_the_past_harvest(simulate):
    years = simulate(
        {"A": {"past_harvest": {2018: 0.1, 2019: 0.2}}},
        {"from": {"from_year": [2018, 2020, 2025], "harvest_rate": 0.3, "poaching": 0.5}},
        past=[2018, 2019],
    ).years.set_index(["scenario", "year"])
    rates = years["harvested"] / years["abundance"]
    assert list(rates["from-2018"][:3]) == pytest.approx([0.1, 0.2, 0.3])
    assert list(rates["from-2025"][:8]) == pytest.approx([0.1, 0.2, 0, 0, 0, 0, 0, 0.3])
    first_poached = years.query("poached > 0").reset_index().groupby("scenario")["year"].min()
    assert list(first_poached) == [2018, 2020, 2025]


def test_shared_random_numbers_rank_scenarios_that_hardly_differ(simulate):
    uncertain = {
        "abundance": {"mean": 600, "sd": 100},
        "recruitment_adult": {"mean": 0.8, "sd": 0.2},
    }
    sweep = {"rate": {"harvest_rate": [0.15 + step / 2000 for step in range(12)]}}
    periods = simulate({"A": uncertain}, sweep, trajectories=500).periods
    assert (periods["growth_rate"].diff()[1:] < 0).all()
    assert periods["p_persist"].is_monotonic_decreasing


def test_elasticities_and_slopes_are_derivatives_of_the_euler_lotka_rate(write):
    own = {"recruitment_adult": {"mean": 0.8, "sd": 0.02}, "dispersal": {"B": 0.1}, "quota": 100}
    scenario = load_viability(write({"A": own, "B": {}}))
    ours = sensitivity(scenario, project(scenario))
    at = {"subadult": 0.9, "adult": 0.92, "fidelity": 0.9, "young": 0.3, "older": 0.8}
    rate = euler_lotka(**at, spared=0.9)
    expected = [
        (euler_lotka(**at | {key: value * 1.00001}, spared=0.9) / rate - 1) / 1e-5
        for key, value in at.items()
    ]
    elasticities = ours.elasticities.query("population == 'A'")["elasticity"].to_numpy()
    assert elasticities[[0, 2, 4, 5, 6]] == pytest.approx(expected, abs=1e-4)
    assert list(elasticities[[1, 3]]) == [0, 0]
    (row,) = ours.life_stage.itertuples()
    assert row.slope == pytest.approx(expected[-1] * rate / 0.8, rel=0.01)
    assert row.intercept + row.slope * 0.8 == pytest.approx(rate, abs=1e-4)
    assert row.r_squared > 0.999 > row.r_squared_simulated


shares = st.sampled_from([0, 0.3, 1])


@settings(max_examples=40)
@given(
    st.sampled_from([0, 1, 7, 2000]),
    st.fixed_dictionaries(
        dict.fromkeys(("survival_adult_female", "poaching", "female_share"), shares)
        | dict.fromkeys(("density_dependence", "recruitment_adult"), shares)
        | {
            "survival_subadult_female": st.just({"mean": 0.5, "sd": 0.49}),
            "quota": st.sampled_from([0, 3, 1e9]),
            "lethal_equivalents": st.sampled_from([0, 100]),
            "dispersers_die": st.booleans(),
            "dispersal": st.fixed_dictionaries({"B": shares}),
            "selectivity": st.fixed_dictionaries({"adult_male": shares}),
            "environment": st.fixed_dictionaries(
                dict.fromkeys(("survival_sd", "recruitment_sd", "dispersal_sd"), shares)
            ),
        }
    ),
)
@pytest.mark.filterwarnings("error")
def test_extreme_settings_and_empty_populations_give_finite_tables(write, animals, shared):
    entry = stages(subadult=1, adult_female=1) | {"abundance": animals}
    path = write({"A": entry, "B": {"abundance": 0}}, shared=shared, trajectories=100)
    projection = project(scenario := load_viability(path))
    rates = sensitivity(scenario, projection)
    for table in (projection.periods, projection.years, rates.life_stage, rates.elasticities):
        assert np.isfinite(table.select_dtypes("number").to_numpy(float)).all()
    assert (projection.years.select_dtypes("number") >= 0).all(axis=None)


def test_growth_beyond_all_numbers_is_refused(simulate):
    with pytest.raises(InputError, match=r'"A" passes 1e\+24 animals in 20'):
        simulate({"A": {"recruitment_adult": 20}}, future=[2020, 2200], trajectories=100)
