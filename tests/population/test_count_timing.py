"""Counts made before the hunt, and after it."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from quotacli.diagnostics.timing import other_timing_favoured
from quotacli.population.simulate import design_from_scenario, simulate
from quotacli.scenario.schema import Sampler
from support.cases import fit_of, study_of

TIMINGS = ["before-hunt", "after-hunt"]
HUNTS = np.array([120, 30, 200, 0, 150, 260, 40, 180, 90, 220])
EXACT = {"observation_sd": 1e-4, "process_sd": 1e-4}
RATES = {"survival_subadult": 0.81, "survival_adult": 0.9, "recruitment_young": 0.3}
RATES |= {"extra_mortality": 0, "groups_per_female": 0.3, "groups_per_female_sd": 2e-4}
RATES |= {"initial_age_structure": [0.25, 0.2, 0.55]}


def noise_free(timing, state, matrix, hunted):
    """The states as counted, by the calendar alone: a row's count is before or after its hunt."""
    states = [state]
    for this_year, next_year in pairwise(HUNTS):
        if timing == "before-hunt":
            states.append(matrix @ hunted(states[-1], this_year))
        else:
            states.append(hunted(matrix @ states[-1], next_year))
    return np.array(states)


def population_of(counts, timing, priors, harvest=HUNTS, **keys):
    frame = pd.DataFrame({"year": 2001 + np.arange(len(counts)), "count": counts})
    frame = frame.assign(
        harvest=harvest, harvest_older_females=harvest / 2, harvest_young_females=harvest / 10
    )
    keys |= {"areas": {"All": {}}, "observation": "lognormal", "count_timing": timing}
    return study_of(counts=frame, priors=priors, **keys)


def counts_of_one_class(timing):
    return noise_free(timing, np.array([900.0]), np.array([[1.17]]), np.subtract)[:, 0]


@pytest.mark.parametrize("timing", TIMINGS)
def test_the_count_model_recovers_a_noise_free_series(timing):
    counts = counts_of_one_class(timing)
    fit = fit_of(population_of(counts, timing, EXACT | {"count_per_animal": 1}))
    assert fit.convergence.passed
    assert fit.draws("growth_rate").mean() == pytest.approx(1.17, abs=1e-5)
    assert fit.draws("state").mean() == pytest.approx(counts[-1], rel=2e-5)


@pytest.mark.parametrize("timing", TIMINGS)
def test_the_age_structured_model_recovers_a_noise_free_series(timing):
    def hunted(n, animals):
        return np.array([n[0] - animals / 10, *n[1:] * (1 - animals / 2 / n[1:].sum())])

    spring = 0.9**0.25
    matrix = np.array([[0, 0.3 * spring, 0.45 * spring], [0.81, 0, 0], [0, 0.9, 0.9]])
    states = noise_free(timing, 700 * np.array([0.25, 0.2, 0.55]), matrix, hunted)
    priors = EXACT | RATES | {"recruitment_adult": {"mean": 0.5, "sd": 0.05}}
    study = population_of(0.3 * states.sum(axis=1), timing, priors, model="age-structured")
    fit = fit_of(study, sampler=Sampler(chains=2, draws=300, retries=0))
    assert fit.draws("recruitment_adult").mean() == pytest.approx(0.45, abs=1e-4)
    assert fit.draws("state").mean(axis=0)[0] == pytest.approx(states[-1], rel=3e-4)


@pytest.mark.parametrize("timing", TIMINGS)
def test_a_fit_depends_on_the_hunts_between_its_counts_alone(timing):
    def hashes(timing, first, last):
        harvest = np.array([first, *HUNTS[1:-1], last])
        return population_of([500] * 10, timing, EXACT, harvest).population.job().hashes

    is_after, plain = timing == "after-hunt", hashes(timing, 10, 10)
    assert (hashes(timing, 20, 10) == plain) == is_after
    assert (hashes(timing, 10, 20) == plain) != is_after
    assert plain["settings"] != hashes(TIMINGS[not is_after], 10, 10)["settings"]


@pytest.mark.parametrize("timing", TIMINGS)
def test_simulated_rows_follow_their_calendar(timing):
    truth = {"growth_rate": 1.25, "count_per_animal": 1, "process_sd": 1e-5, "observation_sd": 1e-5}
    hunt = {"first_counts": {"All": 1000}, "harvest_per_count": 0.2}
    simulation = {"years": [2001, 2010], "parameters": truth, "areas": {"All": hunt}}
    scenario = population_of([500] * 10, timing, EXACT, simulation=simulation).scenario
    rows = simulate(scenario, design_from_scenario(scenario), seed=1).counts
    count, harvest = rows["count"].to_numpy(), rows["harvest"].to_numpy()
    before, after = 1.25 * (count - harvest)[:-1], 1.25 * count[:-1] - harvest[1:]
    assert count[1:] == pytest.approx(after if timing == "after-hunt" else before, abs=0.1)


@pytest.mark.parametrize("stated", TIMINGS)
@pytest.mark.parametrize("truth", TIMINGS)
def test_the_other_timing_is_favoured_where_it_made_the_counts(truth, stated):
    counts = counts_of_one_class(truth) * np.random.default_rng(1).lognormal(0, 0.015, 10)
    study = population_of(counts.round(), stated, {"observation_sd": 0.1, "count_per_animal": 1})
    assert other_timing_favoured(study.population) == (truth != stated)


@pytest.mark.parametrize("stated", TIMINGS)
@pytest.mark.parametrize("harvest", [0, 100])
def test_an_unchanging_hunt_favours_neither_timing(harvest, stated):
    counts = np.random.default_rng(1).lognormal(np.log(700), 0.03, 10).round()
    priors = {"observation_sd": 0.1, "count_per_animal": 1}
    study = population_of(counts, stated, priors, np.full(10, harvest))
    assert not other_timing_favoured(study.population)
