"""The figures that an objective is held against, worked out by hand."""

import numpy as np
import pytest
from scipy import stats

from quotacli.population.decision import Decision
from quotacli.population.judging import counted, mean_with, past_figures
from quotacli.population.surveys.errors import Counting
from support.cases import study_of


def test_a_proportional_error_grows_with_the_root_of_the_count_and_stops_at_zero():
    counting = Counting("proportional", np.array([[4.0]]))
    figures = counted(counting, np.full((3, 1), 25.0), np.array([[1.5], [-1], [-3]]))
    assert figures.ravel().tolist() == [40, 15, 0]


def test_a_poisson_count_is_the_exact_quantile_far_into_the_tails():
    means, z = np.meshgrid(np.geomspace(1e-3, 1e5, 40), np.linspace(-5, 5, 41))
    figures = counted(Counting("poisson", np.ones((1, 1))), means, z)
    assert (figures == stats.poisson.ppf(stats.norm.cdf(z), means)).all()


def test_a_huge_poisson_count_is_its_normal_quantile_and_a_skew():
    figures = counted(Counting("poisson", np.ones((1, 1))), np.full(2, 4e6), np.array([-5.0, 1]))
    assert figures.tolist() == [4e6 - 10_000 + 4, 4e6 + 2000]


ROWS = """\
year,region,count,harvest
2017,Jämtland,20,1
2018,Jämtland,21,1
2019,Jämtland,,1
2020,Jämtland,23,1
2019,2,12,1
2020,2,13,1
"""


@pytest.mark.parametrize(
    ("judged_on", "first", "second"),
    [
        ({"years": 3, "counted": True}, [32, 23], [12, 13]),
        ({"years": 5, "counted": True}, [20, 21, 32, 23], [12, 12, 12, 13]),
        ({"years": 4}, [31, 32, 33], [42, 42, 43]),
    ],
)
def test_a_gap_takes_the_estimate_and_a_late_region_its_first_year(judged_on, first, second):
    population = study_of(counts=ROWS, judged_on=judged_on).population
    expected = np.array([[30, 31, 32, 33], [np.nan, np.nan, 42, 43]]).T[None]
    assert np.concatenate(past_figures(population, expected)).T.tolist() == [first, second]


@pytest.mark.parametrize(("years", "mean"), [(1, 60), (2, 45), (3, 35), (5, 27)])
def test_a_mean_is_of_the_latest_years_that_there_are(years, mean):
    assert mean_with([np.array(n) for n in (3, 15, 30)], np.array(60), years) == mean


@pytest.mark.parametrize(
    ("settings", "hunt", "judged"),
    [
        ({}, 2021, 2022),
        ({"decision": "next-hunt"}, 2020, 2021),
        ({"count_timing": "after-hunt"}, 2021, 2021),
    ],
)
def test_a_population_alone_has_the_decision_of_its_scenario(settings, hunt, judged):
    decision = Decision.of(study_of(**settings).population)
    assert (decision.hunt_year, decision.judged_year) == (hunt, judged)
