"""What every population model must do, under both calendars. A new model needs a case here."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.engines.embedded import EmbeddedEngine
from quotacli.engines.problem import SamplerSettings
from quotacli.population.assessment import Assessment
from quotacli.population.dynamics import ProcessDraws, expected_count
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from quotacli.population.registry import MODELS
from support.cases import COUNT_PRIORS, LYNX_PRIORS, fit_of, study_of
from support.ricker import Ricker


@dataclass(frozen=True)
class Case:
    """A model with next to no chance in it, and its year written out without the program's code."""

    priors: dict
    # The name of the one parameter that is left to the fit, and its true value.
    free: tuple
    state: list
    grown: object
    count_per_animal: float = 1.0
    # What one animal shot takes from the state, and further keys of the scenario.
    shot: object = lambda state: 1.0
    keys: dict = field(default_factory=dict)
    # Multiplies the state and the hunts, for a model in which single animals have their luck.
    scale: float = 1


LYNX_MATRIX = np.array([[0, 0.3, 0.5], [0.9, 0, 0], [0, 1, 1]])
CASES = {
    "count": Case(
        {"growth_rate": {"mean": 1.2, "sd": 0.2}, "count_per_animal": 0.5},
        ("growth_rate", 1.25),
        [1000.0],
        lambda state: 1.25 * state,
        count_per_animal=0.5,
    ),
    "age-structured": Case(
        {"survival_subadult": 0.9, "survival_adult": 1, "extra_mortality": 0}
        | {"recruitment_young": 0.3, "recruitment_adult": {"mean": 0.45, "sd": 0.1}}
        | {"groups_per_female": 0.3, "groups_per_female_sd": 0.0002}
        | {"initial_age_structure": [0.2, 0.2, 0.6]},
        ("recruitment_adult", 0.5),
        [200.0, 200.0, 600.0],
        lambda state: LYNX_MATRIX @ state,
        count_per_animal=0.3,
        shot=lambda state: np.array([0.25, *(0.75 * state[1:] / state[1:].sum())]),
        keys={"harvest_composition": {"older_females": 0.75, "young_females": 0.25}},
    ),
    "sex-age": Case(
        {"survival": 0.6, "recruitment": {"mean": 2, "sd": 0.3}, "count_per_animal": 0.5},
        ("recruitment", 2.2),
        [275.0, 250.0, 275.0, 250.0],
        lambda state: (
            0.6 * np.array([1.1, 1, 1.1, 0]) * state[:2].sum() + [0, 0, 0, 0.6 * state[2:].sum()]
        ),
        count_per_animal=0.5,
        shot=lambda state: state / state.sum(),
        keys={"ages": {"calf": 0, "adult": 1}, "breeding_from": 1},
        scale=10_000,
    ),
    "ricker": Case(
        {"rate": {"normal": [0.4, 0.2]}, "capacity": 9000},
        ("rate", 0.35),
        [1000.0],
        lambda state: state * np.exp(0.35 * (1 - state / 9000)),
    ),
}
HUNTS = [100, 260, 40, 320, 180, 60, 300, 200]
CANDIDATE = 400
each_model_and_calendar = pytest.mark.parametrize(
    ("model", "timing"), [(name, each) for name in CASES for each in ("before-hunt", "after-hunt")]
)


@pytest.fixture(autouse=True, scope="module")
def _with_ricker():
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(MODELS, "ricker", Ricker())
        yield


def test_every_registered_model_has_a_case():
    assert set(MODELS) == set(CASES)


def stepped(case, state, animals, timing):
    if timing == "before-hunt":
        return case.grown(state - animals * case.shot(state))
    grown = case.grown(state)
    return grown - animals * case.shot(grown)


def exact_study(folder, model, timing, process_sd=0.001):
    """And the state in its last year."""
    case, rows = CASES[model], "year,count,harvest\n"
    state, hunts = case.scale * np.array(case.state), [case.scale * each for each in HUNTS]
    for row, animals in enumerate(hunts):
        if row:
            state = stepped(case, state, hunts[row - (timing == "before-hunt")], timing)
        rows += f"{2010 + row},{case.count_per_animal * state.sum():.4f},{animals}\n"
    priors = dict.fromkeys(COUNT_PRIORS | LYNX_PRIORS) | case.priors
    priors |= {"process_sd": process_sd, "observation_sd": 0.001}
    keys = {"observation": "lognormal", "count_timing": timing, "decision": "next-hunt"}
    study = study_of(folder, rows, model, priors=priors, areas={"All": {}}, **keys | case.keys)
    return study, state


@each_model_and_calendar
def test_a_series_without_noise_gives_back_its_rate_and_its_next_count(model, timing):
    case, (study, state) = CASES[model], exact_study(".", model, timing)
    fit = fit_of(study)
    assert fit.draws(case.free[0]).mean() == pytest.approx(case.free[1], rel=0.005)
    futures = Futures(Assessment.of(study.population, fit, study.decision), seed=1)
    (outcome,) = futures.under(Quota(np.array([float(case.scale * CANDIDATE)])))
    counts = {
        each: case.count_per_animal * stepped(case, state, case.scale * CANDIDATE, each).sum()
        for each in ("before-hunt", "after-hunt")
    }
    assert np.median(outcome.expected_count) == pytest.approx(counts[timing], rel=0.003)
    (other,) = (counts[each] for each in counts if each != timing)
    assert np.median(outcome.expected_count) != pytest.approx(other, rel=0.003)


@pytest.fixture(scope="module")
def sampled(tmp_path_factory):
    """Each model's population under each calendar, and a few of Stan's draws."""
    found = {}

    def of(model, timing):
        if (model, timing) not in found:
            # So little chance leaves each of Stan's steps at its median.
            study, _ = exact_study(tmp_path_factory.mktemp("contract"), model, timing, 1e-5)
            job = study.population.job()
            problem, rng = job.problem(), np.random.default_rng(1)
            settings = SamplerSettings(chains=1, warmup=150, draws=5)
            draws = EmbeddedEngine().sample(
                problem, problem.starts(rng, 1), settings, 1, print_nothing
            )
            values = {name: each.values[0] for name, each in job.label(draws.variables).items()}
            found[model, timing] = study.population, values
        return found[model, timing]

    return of


def print_nothing(*_):
    pass


def calm(model):
    return ProcessDraws(np.ones((1, 1, 1)), np.full((1, 1), CASES[model].count_per_animal))


@each_model_and_calendar
def test_the_step_is_stans(sampled, model, timing):
    population, values = sampled(model, timing)
    dynamics, noise = population.dynamics(values), calm(model)
    state = dynamics.life_cycle.start(values["expected_count"][:, 0], noise)
    for row, year in enumerate(population.series.years[1:], 1):
        state = dynamics.step(state, population.hunt_before(year), noise)
        # The yearly chance in groups per female is all that is left between them.
        assert expected_count(state, noise) == pytest.approx(
            values["expected_count"][:, row], rel=0.01
        )
    assert state == pytest.approx(values["state"], rel=0.01)


@each_model_and_calendar
@given(size=st.floats(0.001, 1), shot=st.floats(0, 2500), more=st.floats(0, 500))
def test_more_harvest_never_leaves_more_animals(sampled, model, timing, size, shot, more):
    population, values = sampled(model, timing)
    dynamics, noise, state = population.dynamics(values), calm(model), size * values["state"]
    smaller, larger = (
        population.composition.usual_hunt(np.array([CASES[model].scale * n]))
        for n in (shot, shot + more)
    )
    assert (
        dynamics.step(state, larger, noise) <= dynamics.step(state, smaller, noise) + 1e-9
    ).all()
    assert (dynamics.exceeds(state, larger, noise) >= dynamics.exceeds(state, smaller, noise)).all()
