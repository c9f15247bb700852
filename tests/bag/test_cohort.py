"""The cohort analysis against populations with known numbers, and against plain iteration."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from quotacli.bag.age_classes import age_classes
from quotacli.bag.cohort import NoSolutionError, back_calculate, harvest_rates, solve
from quotacli.bag.reconstruction import reconstruct
from quotacli.scenario.bag import CohortSettings
from support.simulated_bags import AGES, lynx_rates, simulate

SPARSE = arrays(
    float,
    st.tuples(st.integers(8, 12), st.integers(2, 6)),
    elements=st.sampled_from([0, 0, 1, 2, 5, 30]),
)


def pooled(numbers, plus_age):
    return np.dstack([numbers[..., :plus_age], numbers[..., plus_age:].sum(axis=-1)])


def reconstructed(truth, plus_age=5, window=3, limits=None):
    classes = age_classes(truth.bag(2001), plus_age, "bag")
    return reconstruct(classes, CohortSettings(0.094, limits, plus_age, window), "bag")


@pytest.mark.parametrize("window", [1, 3, 7])
@pytest.mark.parametrize("plus_age", [1, 3, 5, 9])
def test_it_recovers_a_population_that_meets_the_assumptions(window, plus_age):
    rates = np.random.default_rng(1).uniform(0.05, 0.4, (2, 18, AGES))
    rates[..., plus_age:] = rates[..., plus_age - 1, None]
    rates[:, -1] = rates[:, -window - 1 : -1].mean(axis=1)
    truth = simulate(500, rates, 0.094, 0.5)
    found = reconstructed(truth, plus_age, window)
    assert found.cells["abundance"].to_numpy() == pytest.approx(
        pooled(truth.abundance, plus_age).ravel(), rel=1e-9
    )
    assert found.cells["harvest_rate"].to_numpy() == pytest.approx(
        rates[..., : plus_age + 1].ravel(), rel=1e-9
    )
    assert not found.widened


def test_a_year_without_a_hunt_leaves_the_totals_exact_from_then_on():
    effort = np.ones(16)
    effort[4] = 0
    truth = simulate(500, lynx_rates(effort), 0.094, 0.47)
    found = reconstructed(truth).overall["abundance"]
    assert list(found[4:]) == pytest.approx(truth.abundance.sum(axis=(0, 2))[4:], rel=1e-9)


def test_the_equations_by_hand():
    harvest = np.array([[4.0, 3, 1], [2, 0, 0], [1, 1, 2]])
    abundance = back_calculate(harvest, 0.5, np.array([5.0, 6, 7]))
    # The middle year has no old harvest, and splits 14 animals 4 to 3 as all years do.
    assert abundance == pytest.approx(np.array([[20, 12, 4], [14, 8, 6], [5, 6, 7]]))


@pytest.mark.heavy
@pytest.mark.parametrize("window", [1, 3, 7])
def test_it_is_the_fixed_point_of_plain_iteration(window):
    rng, converged = np.random.default_rng(2), 0
    for harvest in rng.poisson([30, 22, 16, 12, 9, 14], (6, 15, 6)).astype(float):
        rates = np.full(6, 0.5)
        for _ in range(600):
            abundance = back_calculate(harvest, 0.9, harvest[-1] / rates)
            rates = (harvest / abundance)[-window - 1 : -1].mean(axis=0)
        cohorts = solve(harvest, 0.9, window)
        if rates[-1] < 1e-6:  # towards an endless population
            assert cohorts.widened == (4, 5)
        else:
            assert cohorts.abundance == pytest.approx(abundance, rel=1e-6)
            converged += 1
    assert converged >= 3


@given(SPARSE, st.sampled_from([1, 3, 7]), st.floats(0.5, 1))
def test_zeros_give_finite_numbers_that_obey_the_model(harvest, window, survival):
    try:
        abundance = solve(harvest, survival, window).abundance
    except NoSolutionError:
        assert harvest[1:, -1].sum() >= 0.999 * survival * harvest[:-1, -2:].sum()
        assume(False)
    assert np.isfinite(abundance).all() and (abundance >= harvest - 1e-9).all()
    assert np.isfinite(harvest_rates(harvest, abundance)).all()
    survivors = survival * (abundance - harvest)[:-1]
    assert abundance[1:, 1:-1] == pytest.approx(survivors[:, :-2], abs=1e-6)
    assert abundance[1:, -1] == pytest.approx(survivors[:, -2:].sum(axis=1), abs=1e-6)


def test_without_a_fixed_point_the_long_run_rate_stands_in():
    harvest = np.array([[10.0, 10], [10, 10], [1, 1], [10, 10]])
    cohorts = solve(harvest, 1, 1)
    assert cohorts.widened == (0, 1)
    assert cohorts.abundance[-1] == pytest.approx([20, 20])  # 21 of 42 came back: a rate of 0.5


def test_limits_enclose_the_estimate_and_late_years_are_marked():
    found = reconstructed(simulate(500, lynx_rates(np.ones(16)), 0.094, 0.47), limits=(0.05, 0.13))
    cells = found.cells
    assert (cells["abundance_low_mortality"] < cells["abundance"]).all()
    assert (cells["abundance_high_mortality"] > cells["abundance"]).all()
    # All three assumptions hold here, which leaves the paper's five years.
    assert found.settled_years == list(range(2001, 2012))
    rate = found.overall["harvest_rate"].iloc[-1]
    assert found.overall["assumed_share"].iloc[-1] == pytest.approx(1 - rate)


@pytest.mark.parametrize("last_effort", [0, 0.25, 0.6])
def test_a_hunt_that_was_cut_short_leaves_no_wrong_year_unmarked(last_effort):
    truth = simulate(5000, lynx_rates(np.array([*np.ones(19), last_effort])), 0.094, 0.47)
    found = reconstructed(truth)
    error = found.overall["abundance"] / truth.abundance.sum(axis=(0, 2)) - 1
    assert found.thin == ["female", "male"] and error.iloc[-1] < -0.3
    assert (error[~found.overall["depends_on_last_year"]].abs() < 0.06).all()


def test_years_in_which_the_assumptions_disagree_are_marked():
    effort = np.array([*np.ones(12), 0.5, 0.5, 1.6, 1])
    found = reconstructed(simulate(500, lynx_rates(effort), 0.094, 0.47))
    by_sex = found.totals[found.totals["sex"] != "all"]
    windows = by_sex.filter(like="abundance_window")
    apart = (windows.max(axis=1) - windows.min(axis=1)) / by_sex["abundance"] > 0.05
    assert found.settled_years == list(range(2001, min(by_sex.loc[apart, "year"].min(), 2012)))
    assert len(found.settled_years) < 11


def test_a_light_hunt_settles_little_though_the_assumptions_agree():
    found = reconstructed(simulate(500, np.full((2, 16, AGES), 0.08), 0.094, 0.3))
    # After n hunts, 0.92 ** n of a year's animals are still unseen: a third once n is 14.
    assert found.settled_years == [2001, 2002, 2003]


@pytest.mark.heavy
def test_unmarked_years_are_nearly_unbiased_under_demographic_chance():
    rng, errors = np.random.default_rng(3), []
    for _ in range(20):
        truth = simulate(2000, lynx_rates(np.ones(20)), 0.094, 0.47, rng)
        totals = reconstructed(truth).overall
        error = totals["abundance"] / truth.abundance.sum(axis=(0, 2)) - 1
        errors += list(error[~totals["depends_on_last_year"]])
    assert abs(np.mean(errors)) < 0.02 and 0.005 < np.std(errors) < 0.06


def bag_of(*rows):
    return pd.DataFrame(rows, columns=["year", "sex", "age", "age_is_minimum", "harvest"])


def test_unknown_animals_are_shared_out_in_proportion():
    bag = bag_of(
        (2001, "female", 0, False, 3),
        (2001, "female", 7, False, 1),
        (2001, "male", 0, False, 1),
        (2001, "unknown", 0, False, 4),
        (2001, "female", np.nan, False, 7),
        (2002, "male", 1, False, 1),
        (2002, "male", 2, True, 3),
        (2002, "male", 1, True, 8),
        (2003, "female", np.nan, False, 14),
    )
    classes = age_classes(bag, 2, "bag")
    assert classes.harvest[0] == pytest.approx(np.array([[12, 0, 2], [0, 0, 0], [12, 0, 2]]))
    assert classes.harvest[1] == pytest.approx(np.array([[2, 0, 0], [0, 3, 9], [0, 0, 0]]))
    assert (classes.unknown_sex, classes.unknown_age) == (4, 29)
    assert classes.shared_out.sum() == pytest.approx(33)


@given(
    st.lists(
        st.tuples(
            st.integers(2001, 2004),
            st.sampled_from(["female", "male", "unknown"]),
            st.sampled_from([np.nan, 0, 1, 2, 3, 9]),
            st.booleans(),
            st.integers(0, 9),
        ),
        max_size=12,
    )
)
def test_sharing_out_loses_no_animal(rows):
    bag = bag_of((2001, "female", 1, False, 1), (2004, "unknown", 3, False, 1), *rows)
    shot = bag.groupby("year")["harvest"].sum().reindex(range(2001, 2005), fill_value=0)
    assert age_classes(bag, 3, "bag").harvest.sum(axis=(0, 2)) == pytest.approx(list(shot))
