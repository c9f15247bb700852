"""The probability of so low a count, against closed forms and against fits that never saw it."""

import numpy as np
import pytest
from scipy import stats

from quotacli.population.assessment import Assessment
from quotacli.population.decision import Decision
from quotacli.population.paths import Paths
from quotacli.population.surveys.low_counts import CountForecast, low_count_chances
from support.cases import COUNTS, fit_of, study_of


def forecast(observation, mean, variance, counting_variance):
    return CountForecast(observation, 0.5, *np.array([mean, variance, counting_variance], float))


def test_a_known_population_gives_the_distribution_of_counting_itself():
    assert forecast("poisson", 25, 0, 25).at_most(12) == pytest.approx(
        stats.poisson.cdf(12, 25), 1e-3
    )
    assert forecast("poisson", 25, 0, 25).likelihood(12) == pytest.approx(
        stats.poisson.pmf(12, 25), 1e-3
    )
    added = 400**2 * np.expm1(0.2**2)
    assert forecast("lognormal", 400, 0, added).at_most(250) == pytest.approx(
        stats.lognorm.cdf(250, 0.2, scale=400)
    )
    assert forecast("proportional", 400, 0, 200).at_most(370) == pytest.approx(
        stats.norm.cdf(370, 400, 200**0.5), rel=0.1
    )


def test_an_uncertain_population_widens_a_poisson_count_to_a_negative_binomial():
    assert forecast("poisson", 25, 25, 25).at_most(8) == pytest.approx(stats.nbinom.cdf(8, 25, 0.5))


@pytest.mark.parametrize("model", ["count", "age-structured"])
@pytest.mark.parametrize("count", [8, 12, 24])
def test_it_is_what_a_fit_without_the_last_year_forecasts(model, count):
    study = study_of(
        counts=COUNTS.replace("2020,Jämtland,26", f"2020,Jämtland,{count}"), model=model
    )
    population = study.population
    whole = Assessment.of(population, fit_of(study))
    chance = low_count_chances(whole, [[0]], seed=1)[0]

    past = population.until(2019)
    earlier = study_of(
        "earlier", "".join(r for r in COUNTS.splitlines(True) if r[:4] != "2020"), model
    )
    member = Assessment.of(past, fit_of(earlier)).members[0]
    paths = Paths(member, Decision(2019, lead=0), [1], 40_000)
    expected = next(paths.under([past.series.removals[-1]])).expected_count[:, 0]
    assert chance == pytest.approx(stats.poisson.cdf(count, expected).mean(), rel=0.35)
