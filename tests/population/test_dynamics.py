"""The NumPy step that forecasts take is the step that Stan fits."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import special, stats

from quotacli.engines.embedded import EmbeddedEngine
from quotacli.engines.problem import Problem, SamplerSettings
from quotacli.population.age_structured.life_cycle import AgeStructuredLifeCycle, growth_rate
from quotacli.population.composition import Composition, Share
from quotacli.population.dynamics import ProcessDraws, expected_count
from quotacli.population.removals import Removals
from quotacli.population.taking import survivors
from support.cases import study_of

TWO_AREAS = {"North": {"regions": ["Jämtland"]}, "South": {"regions": ["2"]}}
NO_NOISE = ProcessDraws(np.ones(1), np.ones(1))


TIMINGS = ["before-hunt", "after-hunt"]


def short_run(population):
    """Stan's outputs, and their labelled form, with the chains end to end."""
    job = population.job()
    problem, settings = job.problem(), SamplerSettings(chains=2, warmup=30, draws=10, max_depth=4)
    starts = [problem.start(np.random.default_rng(chain)) for chain in range(2)]
    with patch.object(Problem, "last_only", set()):
        draws = EmbeddedEngine().sample(problem, starts, settings, 1, lambda *_: None).variables
    labelled = {name: each.values for name, each in job.label(draws).items()}
    return [{k: v.reshape(20, *v.shape[2:]) for k, v in d.items()} for d in (draws, labelled)]


def assert_steps_arrive(population, values, state, growth, seen, habitat=None):
    """The last three are by (draw, year, region)."""
    dynamics = population.dynamics(values)
    for year in range(1, len(population.series.years)):
        hunt = population.hunt_before(population.series.years[year])
        noise = ProcessDraws(
            growth[:, year], seen[:, year], None if habitat is None else habitat[:, year]
        )
        alone = dynamics.only([1]).step(dynamics.moved(state)[:, [1]], hunt[[1]], noise.only([1]))
        state = dynamics.step(state, hunt, noise)
        assert alone == pytest.approx(state[:, [1]], rel=1e-12)
        assert expected_count(state, noise) == pytest.approx(values["expected_count"][:, year])
    assert state == pytest.approx(values["state"])


@pytest.mark.parametrize("timing", TIMINGS)
def test_age_structured_step_equals_stans(timing):
    population = study_of(model="age-structured", areas=TWO_AREAS, count_timing=timing).population
    (draws, values), cells = short_run(population), population.cells()
    shocks = [np.pad(draws[f"{n}_shock"], [(0, 0), (2, 0)]) for n in ("young", "subadult", "adult")]
    growth = np.exp(np.stack([cells.to_grid(each) for each in shocks], axis=-1))
    seen = special.expit(draws["logit_groups_per_female"]).reshape(20, 2, -1).swapaxes(1, 2)
    first = population.dynamics(values).life_cycle.start(
        population.series.counts.values[0], ProcessDraws(1, seen[:, 0])
    )
    assert_steps_arrive(population, values, first, growth, seen)


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize(
    "priors",
    [
        {"growth_rate_sd": 0.05, "density_dependence": {"beta": [3, 6]}},
        {"capacity": {"mean": 30, "sd": 10}},
        {"capacity": {"mean": 30, "sd": 10}, "capacity_drift": 0.2},
    ],
    ids=["mean-count", "capacity", "drift"],
)
def test_count_step_equals_stans(priors, timing):
    priors = priors | {"dispersal": {"beta": [3, 6]}}
    changes = {"priors": priors, "removals": "older-females", "count_timing": timing}
    population = study_of(areas=TWO_AREAS, **changes).population
    draws, values = short_run(population)
    growth = np.exp(population.cells().to_grid(draws["shock"]))[..., None]
    seen = np.repeat(values["count_per_animal"][:, None], 6, axis=1)
    first = (values["expected_count"][:, 0] / seen[:, 0])[..., None]
    habitat = None
    if "capacity_drift" in priors:
        drift = 0.2 * population.cells().to_grid(draws["z_drift"]).cumsum(axis=1)
        habitat = np.log(values["regional_capacity"])[:, None] + drift
    assert_steps_arrive(population, values, first, growth, seen, habitat)


def test_a_hunt_after_growth_is_held_against_the_grown_population():
    rates = {"growth_rate": np.array([[1.5]]), "count_per_animal": np.array([[1.0]])}
    state, hunt = np.full((1, 2, 1), 100.0), Removals.hunt(np.array([140.0, 160]), {})
    before, after = (study_of(count_timing=each).population.dynamics(rates) for each in TIMINGS)
    assert before.exceeds(state, hunt, NO_NOISE).tolist() == [[True, True]]
    assert after.exceeds(state, hunt, NO_NOISE).tolist() == [[False, True]]
    assert after.exceeds(state, hunt, ProcessDraws(np.full((1, 2, 1), 0.9), 1)).all()
    assert after.step(state, hunt, NO_NOISE).ravel() == pytest.approx([10, 0], abs=0.002)


RATES = {
    "survival_subadult": np.array([0.89]),
    "survival_adult": np.array([0.98]),
    "recruitment_young": np.array([[0.46]]),
    "recruitment_adult": np.array([[0.49]]),
    "extra_mortality": np.array([[0.088]]),
}


def test_growth_rate_is_what_an_unhunted_population_settles_to():
    dynamics, state = AgeStructuredLifeCycle(RATES, np.array([0])), np.full((1, 1, 3), 1e4)
    for _ in range(60):
        before, state = state, dynamics.grown(state, NO_NOISE)
    assert growth_rate(RATES).item() == pytest.approx(state.sum() / before.sum())
    assert growth_rate(RATES).item() == pytest.approx(
        1.19, abs=0.005
    )  # the paper's southern Norway


def test_yearly_groups_per_female_have_their_mean_and_sd_and_are_shared_in_an_area():
    parameters = {name: np.repeat(each, 40_000, axis=0) for name, each in RATES.items()}
    parameters |= {
        "groups_per_female": np.full((40_000, 1), 0.3),
        "groups_per_female_sd": np.full((40_000, 1), 0.04),
        "process_sd": np.full(40_000, 0.25),
    }
    noise = AgeStructuredLifeCycle(parameters, np.array([0, 0])).noise(
        np.random.default_rng(1), 2020
    )
    assert (noise.detection_rate.mean(), noise.detection_rate.std()) == pytest.approx(
        (0.3, 0.04), abs=0.001
    )
    assert (noise.detection_rate[:, 0] == noise.detection_rate[:, 1]).all()
    assert np.cov(np.log(noise.shock).reshape(-1, 6).T) == pytest.approx(
        np.eye(6) * 0.0625, abs=0.002
    )


@pytest.mark.parametrize(
    ("observation", "priors", "distribution"),
    [
        ("lognormal", {"observation_sd": 0.2}, stats.lognorm(0.2, scale=30)),
        ("proportional", {"dispersion": 0.4}, stats.norm(30, np.sqrt(12))),
    ],
)
def test_simulated_counts_follow_the_fitted_density(observation, priors, distribution):
    population = study_of(observation=observation, priors=priors).population
    counting = population.counting({name: np.full(5000, value) for name, value in priors.items()})
    counts = counting.draw(np.full((5000, 2), 30.0), np.random.default_rng(1))
    assert stats.kstest(counts.ravel(), distribution.cdf).pvalue > 0.001


@given(st.floats(0, 1e9), st.floats(0, 1e9), st.floats(0, 1e3))
def test_survivors_stay_positive_and_fall_with_the_harvest(animals, harvest, more):
    assert 0 < survivors(animals, harvest + more) <= survivors(animals, harvest) + 1e-12


@given(st.floats(0, 1), st.floats(0, 1), st.floats(0, 0.6), st.floats(0, 0.6))
@example(0.5, 0.0, 1e-302, 0.0)
def test_drawn_shares_are_shares_with_the_stated_means(older, of_rest, older_sd, young_sd):
    composition = Composition(Share(older, older_sd), Share((1 - older) * of_rest, young_sd))
    shares = np.array(composition.shares(np.random.default_rng(1), (20_000,)))
    assert shares.min() >= 0 and shares.sum(axis=0).max() <= 1 + 1e-12
    assert shares.mean(axis=1) == pytest.approx([older, (1 - older) * of_rest], abs=0.015)


def test_drawn_shares_have_the_papers_spread():
    shares = Composition(Share(0.34, 0.19), Share(0.09, 0.11)).shares(
        np.random.default_rng(1), (10**5,)
    )
    assert np.std(shares, axis=1) == pytest.approx([0.19, 0.11], abs=0.002)
