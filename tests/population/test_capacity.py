"""A regional capacity: what it means, and the scenarios that make sense with it."""

import numpy as np
import pandas as pd
import pytest

from quotacli.diagnostics.sensitivity import variants
from quotacli.population.dynamics import ProcessDraws
from quotacli.population.removals import Removals
from quotacli.population.simulate import design_from_scenario, simulate
from support.cases import fit_of, study_of, write_case
from support.running import refusal

CAPACITY = {"growth_rate": {"mean": 1.5, "sd": 0.1}, "capacity": {"lognormal": [3.4, 0.7]}}
POOLED = CAPACITY | {"capacity_sd": {"mean": 0.5, "sd": 0.2}}
NO_HUNT = Removals.none()


def dynamics_of(paths=1, **scalars):
    parameters = {"growth_rate": [1.5], "count_per_animal": [0.01], "capacity": [30]}
    parameters |= {"regional_capacity": [40, 10], "process_sd": 0} | scalars
    arrays = {name: np.array([value] * paths, float) for name, value in parameters.items()}
    return study_of(priors=POOLED).population.dynamics(arrays)


@pytest.mark.parametrize("dispersal", [{}, {"dispersal": 0.3}])
def test_an_unhunted_region_grows_at_its_rate_when_few_and_settles_at_its_capacity(dispersal):
    dynamics, noise = dynamics_of(**dispersal), ProcessDraws(np.ones((1, 2, 1)), np.ones(1))
    state = dynamics.step(np.array([[[8.0], [2.0]]]), NO_HUNT, noise)
    assert state.ravel() == pytest.approx([12, 3], rel=0.002)
    for _ in range(60):
        state = dynamics.step(state, NO_HUNT, noise)
    assert 0.01 * state.ravel() == pytest.approx([40, 10], rel=1e-5)


def test_drift_goes_on_from_the_last_capacity_and_fades_towards_the_regions_own():
    drift = {"capacity_drift": 0.2, "capacity_persistence": 0.8, "last_capacity": [10, 10]}
    dynamics, rng, noise = dynamics_of(20_000, **drift), np.random.default_rng(1), None
    for year in range(5):
        noise = dynamics.noise(rng, 2021 + year, noise)
    departure = noise.habitat - np.log([40, 10])
    assert departure.mean(axis=0) == pytest.approx([0.8**5 * np.log(1 / 4), 0], abs=0.01)
    variance = 0.2**2 * (1 - 0.8**10) / (1 - 0.8**2)
    assert np.cov(departure.T) == pytest.approx(variance * np.eye(2), abs=0.004)


def test_a_region_that_has_stayed_low_is_expected_to_stay_low():
    counts = [31, 29, 30, 32, 28, 30, 31, 29, 20, 13, 10, 9, 10, 11, 9, 10]
    frame = pd.DataFrame({"year": range(2000, 2016), "count": counts, "harvest": 0})
    priors = CAPACITY | {"capacity_drift": 0.2, "process_sd": 0.05, "observation_sd": 0.08}
    study = study_of(counts=frame, priors=priors, observation="lognormal", areas={"All": {}})
    fit = fit_of(study, quick=True)
    draws = {name: fit.draws(name) for name in fit.posterior}
    dynamics, state, noise = study.population.dynamics(draws), draws["state"], None
    rng = np.random.default_rng(1)
    for year in range(2016, 2021):
        noise = dynamics.noise(rng, year, noise)
        state = dynamics.step(state, NO_HUNT, noise)
    assert np.median(state[..., 0] * noise.detection_rate) == pytest.approx(10, abs=1.5)


def test_the_truth_of_a_simulation_has_the_capacity_of_its_last_year():
    truth = {"growth_rate": 1e6, "count_per_animal": 1, "process_sd": 1e-5, "capacity": 500}
    truth |= {"capacity_drift": 0.3}
    simulation = {"years": [2001, 2008], "parameters": truth}
    simulation["areas"] = {"All": {"first_counts": {"All": 400}}}
    keys = {"priors": CAPACITY, "areas": {"All": {}}, "simulation": simulation}
    scenario = study_of(counts="year,count,harvest\n2001,5,0\n2002,5,0\n2003,5,0", **keys).scenario
    made = simulate(scenario, design_from_scenario(scenario), seed=1)
    last = made.truth.set_index("parameter").at["last_capacity[All]", "value"]
    # Growth this fast fills the capacity at once.
    assert made.counts["true_count"].iloc[-1] == pytest.approx(last, rel=1e-3)
    assert abs(np.log(last / 500)) > 0.01


def test_no_variant_of_sensitivity_lets_growth_fall_below_one():
    population = study_of(priors=POOLED | {"growth_rate": {"uniform": [1, 2]}}).population
    data = dict(variants(population))["vague growth_rate"].job().problem().data
    assert data["prior_low"][data["row_growth_rate"] - 1] == [1]


def test_a_capacity_may_be_given_area_by_area_alone():
    areas = {"A": {"regions": ["Jämtland"]}, "B": {"regions": ["2"]}}
    areas["A"]["priors"] = {"capacity": 40}
    assert "priors.capacity: is missing" in refusal("check", write_case(areas=areas))
    areas["B"]["priors"] = {"capacity": 15}
    priors = study_of(areas=areas).scenario.priors
    assert [each.arguments for each in priors["capacity"]] == [(40,), (15,)]
    assert priors["growth_rate"][0].low == 1


@pytest.mark.parametrize(
    ("priors", "message"),
    [
        (CAPACITY, "capacity_sd: is missing"),
        ({"capacity_drift": 0.1}, "there is no `capacity`"),
        (POOLED | {"capacity_persistence": 0.9}, "there is no `capacity_drift`"),
        (POOLED | {"density_dependence": 0.2}, "`capacity` takes its place"),
        (POOLED | {"growth_rate_sd": 0.2}, "`capacity` takes its place"),
        (POOLED | {"growth_rate": {"uniform": [0.8, 1]}}, "Raise it above 1"),
    ],
)
def test_priors_that_do_not_go_together(priors, message):
    assert message in " ".join(refusal("check", write_case(priors=priors)).split())
