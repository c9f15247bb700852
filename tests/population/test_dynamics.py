"""The NumPy step that forecasts take is the step that Stan fits."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

from quotacli.engines.embedded import EmbeddedEngine
from quotacli.engines.problem import SamplerSettings
from quotacli.population.age_structured.dynamics import AgeStructuredDynamics, growth_rate
from quotacli.population.cells import Cells
from quotacli.population.composition import Composition, Share
from quotacli.population.dynamics import Noise, survivors
from quotacli.population.harvest import Harvest
from quotacli.population.series import area_of_regions
from support.cases import study_of

TWO_AREAS = {"North": {"regions": ["Jämtland"]}, "South": {"regions": ["2"]}}
NO_NOISE = Noise(np.ones(1), np.ones(1))


def shocks_in_a_prior_run(study, classes):
    """Stan's states over NumPy's step from the state before, in process SDs."""
    population = study.population
    job = population.job(prior_only=True)
    problem, rng = job.problem(), np.random.default_rng(0)
    starts = [problem.start(rng) for _ in range(2)]
    settings = SamplerSettings(chains=2, warmup=200, draws=500)
    draws = EmbeddedEngine().sample(problem, starts, settings, 1, lambda *_: None).variables
    values = {
        name: each.values.reshape(1000, *each.values.shape[2:])
        for name, each in job.label(draws).items()
    }
    draws = {name: each.reshape(1000, -1) for name, each in draws.items()}
    cells = Cells(population.series, area_of_regions(study.scenario))
    states = np.stack([cells.to_grid(draws[name]) for name in classes], axis=-1)
    dynamics = population.dynamics(values)
    medians = [
        dynamics.step(states[:, t], population.series.harvest[t], NO_NOISE) for t in range(5)
    ]
    shocks = np.log(states[:, 1:] / np.stack(medians, axis=1))
    return shocks.reshape(1000, 10, -1), values, draws


def test_age_structured_step_equals_stans():
    priors = {"process_sd": {"uniform": [0.1, 0.3]}, "extra_mortality": {"uniform": [0, 0.2]}}
    study = study_of(model="age-structured", areas=TWO_AREAS, priors=priors)
    shocks, values, draws = shocks_in_a_prior_run(study, ("young", "subadults", "adults"))
    # Without counts there is no guide, so Stan's three shocks are known from its parameters.
    a, b = draws["z_young_contrast"] / np.sqrt(2), draws["z_adult_contrast"] / np.sqrt(6)
    expected = np.stack([b + a, b - a, -2 * b], -1) + np.sqrt(0.4) * draws["z_total"][..., None]
    standard = shocks / values["process_sd"][:, None, None]
    assert np.abs(standard - expected).max() < 1e-9
    assert np.cov(standard.reshape(-1, 3).T) == pytest.approx(np.eye(3), abs=0.06)


def test_count_step_equals_stans():
    priors = {
        "process_sd": {"uniform": [0.1, 0.3]},
        "growth_rate_sd": 0.05,
        "dispersal": {"beta": [3, 6]},
        "density_dependence": {"beta": [3, 6]},
    }
    study = study_of(areas=TWO_AREAS, priors=priors, removals="older-females")
    shocks, values, draws = shocks_in_a_prior_run(study, ("animals",))
    assert (
        np.abs(shocks[..., 0] - values["process_sd"][:, None] * draws["z_state"][:, 2:]).max()
        < 1e-9
    )


RATES = {
    "survival_subadult": np.array([0.89]),
    "survival_adult": np.array([0.98]),
    "recruitment_young": np.array([[0.46]]),
    "recruitment_adult": np.array([[0.49]]),
    "extra_mortality": np.array([[0.088]]),
}


def test_growth_rate_is_what_an_unhunted_population_settles_to():
    dynamics, state = AgeStructuredDynamics(RATES, np.array([0])), np.full((1, 1, 3), 1e4)
    for _ in range(60):
        before, state = state, dynamics.step(state, Harvest(*np.zeros(3)), NO_NOISE)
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
    noise = AgeStructuredDynamics(parameters, np.array([0, 0])).noise(
        np.random.default_rng(1), 2020
    )
    assert (noise.seen.mean(), noise.seen.std()) == pytest.approx((0.3, 0.04), abs=0.001)
    assert (noise.seen[:, 0] == noise.seen[:, 1]).all()
    assert np.cov(np.log(noise.growth).reshape(-1, 6).T) == pytest.approx(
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
