"""Standard errors, for all counts or some, and the start of a series."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from quotacli.common.errors import InputError
from quotacli.population.model import Population
from quotacli.population.series import build_series
from quotacli.store.fitting import FitOptions, run_fit
from support.cases import COMPOSITION, fit_of, study_of, write_case
from support.running import refusal

ONE_REGION = {"areas": {"All": {}}, "observation": "lognormal"}
WITH_SE = {"data": {"counts": {"columns": {"count_se": "se"}}}}
KNOWN = {"growth_rate": 1.08, "count_per_animal": 1, "process_sd": 0.05}


def rows(counts, **columns):
    years = range(2000, 2000 + len(counts))
    return pd.DataFrame({"year": years, "count": counts, "harvest": 0} | columns)


def with_errors(population, errors):
    frame = population.frame.assign(count_se=errors)
    series = build_series(population.scenario, frame, population.composition)
    return replace(population, frame=frame, series=series)


@pytest.mark.parametrize("errors", [[150, 9, 9, 30], [1, 9, 9, 30], [np.nan, 9, np.nan, 30]])
def test_each_count_weighs_as_in_a_kalman_filter_the_first_included(errors):
    counts = np.array([200, 130, 118, 160])
    study = study_of(counts=rows(counts), priors=KNOWN | {"observation_sd": 0.15}, **ONE_REGION)
    variances = np.nan_to_num(np.log1p((errors / counts) ** 2), nan=0.15**2)
    mean, variance = np.log(counts[0]), 3.0**2
    for year, (count, error) in enumerate(zip(counts, variances, strict=True)):
        mean, variance = mean + np.log(1.08) * (year > 0), variance + 0.05**2 * (year > 0)
        gain = variance / (variance + error)
        mean, variance = mean + gain * (np.log(count) - mean), (1 - gain) * variance
    fit = run_fit(with_errors(study.population, errors).job(), FitOptions())
    last = np.log(fit.draws("state")).ravel()
    assert last.mean() == pytest.approx(mean, abs=0.1 * np.sqrt(variance))
    assert last.std() == pytest.approx(np.sqrt(variance), rel=0.06)


def test_a_wild_first_count_with_a_wide_error_is_no_sign_of_a_wild_population():
    counts = [30, *np.round(200 * 1.1 ** np.arange(8))]
    settings = {"model": "age-structured", "harvest_composition": COMPOSITION, **WITH_SE}
    wide, tight = (
        fit_of(
            study_of(counts=rows(counts, se=[se] + [8] * 8), **ONE_REGION, **settings), quick=True
        )
        for se in (200, 1)
    )
    assert np.median(wide.draws("process_sd")) < 0.15 < 0.4 < np.median(tight.draws("process_sd"))


def test_a_future_count_has_the_mean_variance_of_the_last_three():
    frame = rows([100, 100, 100, np.nan, 100, np.nan])
    study = study_of(
        counts=frame, areas={"All": {}}, observation="proportional", priors={"dispersion": 1}
    )
    population = with_errors(study.population, [90, 20, np.nan, np.nan, 30, 70])
    parameters = {"dispersion": np.array([2.0, 5.0])}
    assert population.counting(parameters).variance.ravel() == pytest.approx([5, 6])
    assert population.counting(parameters, 0).variance.ravel() == pytest.approx([81, 81])
    assert population.counting(parameters, 2).variance.ravel() == pytest.approx([2, 5])


def test_the_prior_of_the_error_is_asked_for_where_a_count_lacks_its_own():
    frame = rows([100, 110, 120, 130], se=5)
    message = refusal("check", write_case(counts=frame, **ONE_REGION))
    assert "priors.observation_sd" in message and "is missing" in message
    population = study_of(counts=frame, **ONE_REGION, **WITH_SE).population
    with pytest.raises(InputError, match=r"no standard error \(All in 2002\)"):
        with_errors(population, [5, 5, np.nan, 5])


def test_the_prior_of_the_error_is_refused_only_if_no_count_needs_it():
    frame = rows([100, 110, 120, 130], se=5)
    keys = {"counts": frame, "priors": {"observation_sd": 0.1}, **ONE_REGION}
    assert "every count has a standard error" in refusal("check", write_case(**keys, **WITH_SE))
    study = study_of(**keys)
    some = replace(study.counts, frame=study.counts.frame.assign(count_se=[5, 5, 5, np.nan]))
    assert Population.from_counts(study.scenario, some).until(2002).last_year == 2002


def test_poisson_counts_may_not_drop_their_errors():
    with pytest.raises(InputError, match="would ignore the errors"):
        with_errors(study_of().population, 2.0)


@pytest.mark.parametrize("model", ["count", "age-structured"])
def test_hunts_before_the_first_count_leave_the_fit_as_it_is_without_them(model):
    counts = [np.nan] * 6 + [50, 52, np.nan, 55]
    north = rows(counts, harvest=7, region="North")
    south = north.assign(region="South", count=[np.nan] * 7 + [20, 22, 21])
    keys = {"model": model, "areas": {"All": {"regions": ["North", "South"]}}}
    keys |= {"harvest_composition": COMPOSITION} if model != "count" else {}
    long = study_of(counts=pd.concat([north, south]), **keys).population
    short = study_of(counts=pd.concat([north[6:], south[7:]]), **keys).population
    assert long.job().hashes == short.job().hashes and list(long.series.years) == [
        *range(2006, 2010)
    ]
    assert "42 animals in North up to 2005" in long.notes[0] and not short.notes
