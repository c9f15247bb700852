"""The females in a hunt, against the binomial and the beta-binomial."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from quotacli.population.composition import Composition, Share, estimated_share
from support.cases import study_of

PATHS = 40_000


def hunts(older, young=Share(0.09, 0, True), paths=PATHS):  # noqa: B008
    return Composition(older, young).draw(np.random.default_rng(1), (paths, 1))


@pytest.mark.parametrize("animals", [1, 3, 12, 32, 33, 80, 5000])
@pytest.mark.parametrize("sd", [0, 0.1])
def test_females_follow_the_size_of_the_hunt(animals, sd):
    share = Share(0.34, sd, True)
    females = hunts(share).of(np.array([float(animals)])).of(["older_females"])[:, 0]
    size = 0.34 * 0.66 / max(sd, 1e-5) ** 2 - 1
    exact = stats.betabinom(animals, 0.34 * size, 0.66 * size)
    assert females.mean() == pytest.approx(exact.mean(), rel=0.015)
    assert females.var() == pytest.approx(exact.var(), rel=0.04)
    assert share.variance(animals) == pytest.approx(exact.var(), rel=1e-3)
    middle = np.floor(exact.mean())
    assert np.mean(females < middle + 0.5) == pytest.approx(exact.cdf(middle), abs=0.012)


def test_no_animal_is_both_an_older_and_a_young_female():
    harvest = hunts(Share(0.6, 0, True), Share(0.4, 0, True)).of(np.array([20.0]))
    assert (harvest.of(["older_females"]) + harvest.of(["young_females"]) == 20).all()


@given(st.floats(0, 200), st.floats(0, 50), st.floats(0.01, 0.9))
def test_a_larger_hunt_never_takes_fewer_females(animals, more, mean):
    drawn = hunts(Share(mean, 0.05, True), paths=300)
    small, large = drawn.of(np.array([animals])), drawn.of(np.array([animals + more]))
    assert (large.of(["older_females"]) >= small.of(["older_females"]) - 1e-9).all()
    assert (large.of(["young_females"]) >= small.of(["young_females"]) - 1e-9).all()
    assert (small.of(["older_females"]) <= animals + 1e-9).all()


@pytest.mark.parametrize("sd", [0, 0.06, 0.15])
def test_extra_dispersion_is_recovered(sd):
    rng = np.random.default_rng(3)
    animals = rng.integers(1, 60, 4000)
    females = rng.binomial(animals, Share(0.34, sd).draw(rng, (4000,)))
    found = estimated_share(females, animals)
    assert found.mean == pytest.approx(0.34, abs=0.01)
    assert found.sd == pytest.approx(sd, abs=0.008 if sd else 0.025)


@pytest.mark.parametrize(
    ("stated", "sd_of_one", "sd_of_many"),
    [({"mean": 0.3, "sd": 0.19}, 0.19, 0.19), ({"mean": 0.3, "sd": 0}, 0, 0), (0.3, 0.458, 0.046)],
)
def test_a_stated_sd_holds_for_hunts_of_any_size(stated, sd_of_one, sd_of_many):
    counts = "year,count,harvest\n2018,20,4\n2019,22,5\n2020,21,4\n"
    population = study_of(
        counts=counts,
        areas={"All": {}},
        removals="older-females",
        harvest_composition={"older_females": stated},
    ).population
    drawn = population.composition.draw(np.random.default_rng(1), (PATHS, 1))
    for animals, sd in ((1.0, sd_of_one), (100.0, sd_of_many)):
        shares = drawn.of(np.array([animals])).of(["older_females"]) / animals
        assert shares.std() == pytest.approx(sd, abs=0.004)
