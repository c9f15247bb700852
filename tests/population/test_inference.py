"""Sampling gives back the priors without data, and the truth with simulated data."""

import numpy as np
import pytest
from scipy import stats

from quotacli.population.fit_tables import parameter_table
from support.cases import COMPOSITION, fit_of, study_of, write_case
from support.running import quotacli, table_of

GRID = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def assert_same_distribution(draws, quantiles):
    """0.04 is 3.5 standard errors at the median, with 2,000 effective draws."""
    assert (draws[:, None] < quantiles).mean(axis=0) == pytest.approx(GRID, abs=0.04)


def test_prior_only_run_of_the_age_structured_model_returns_its_priors():
    priors = {"process_sd": {"uniform": [0, 0.5]}, "survival_subadult": {"beta": [3, 2]}}
    fit = fit_of(study_of(model="age-structured", priors=priors), prior_only=True)
    # The joint prior is cut off where survival would be negative, so draw it by rejection.
    rng = np.random.default_rng(1)
    cut = np.array([rng.beta(3, 2, 10**6), rng.beta(20.5, 0.74, 10**6), rng.random(10**6)])
    cut = cut[:, cut[2] ** 2 < cut[:2].min(axis=0)]
    for name, values in zip(
        ("survival_subadult", "survival_adult", "extra_mortality"), cut, strict=True
    ):
        assert_same_distribution(fit.draws(name).ravel(), np.quantile(values, GRID))
    for name, prior in {
        "recruitment_young": stats.beta(4, 14),
        "recruitment_adult": stats.beta(55, 85),
        "groups_per_female": stats.beta(126, 278),
        "groups_per_female_sd": stats.beta(20.7, 877),
        "process_sd": stats.uniform(0, 0.5),
    }.items():
        assert_same_distribution(fit.draws(name).ravel(), prior.ppf(GRID))
    assert_same_distribution(
        fit.draws("initial_age_structure")[:, 1], stats.beta(2.48, 12.31).ppf(GRID)
    )


def test_prior_only_run_of_the_count_model_returns_its_priors():
    priors = {
        "growth_rate": {"lognormal": [0.1, 0.1]},
        "process_sd": {"normal": [0.1, 0.2]},
        "observation_sd": {"gamma": [3, 20]},
        "density_dependence": {"mean": 0.3, "sd": 0.1},
    }
    fit = fit_of(study_of(observation="lognormal", priors=priors), prior_only=True)
    for name, prior in {
        "growth_rate": stats.lognorm(0.1, scale=np.exp(0.1)),
        "process_sd": stats.truncnorm(-0.5, np.inf, 0.1, 0.2),
        "observation_sd": stats.gamma(3, scale=1 / 20),
        "density_dependence": stats.beta(6, 14),
    }.items():
        assert_same_distribution(fit.draws(name).ravel(), prior.ppf(GRID))
    seen = fit.draws("count_per_animal")
    assert (seen.mean(), seen.std()) == pytest.approx((0.17, 0.015), abs=0.0015)


def test_count_model_equals_the_kalman_filter_where_that_is_exact():
    """With no harvest, known rates and lognormal error, the log population is Gaussian."""
    counts = [100, 130, 118, np.nan, 160, 171, 150, np.nan]
    rows = "".join(f"{2000 + t},{count},0\n" for t, count in enumerate(counts))
    priors = {"growth_rate": 1.08, "count_per_animal": 1, "process_sd": 0.1, "observation_sd": 0.15}
    study = study_of(
        counts="year,count,harvest\n" + rows,
        observation="lognormal",
        priors=priors,
        areas={"All": {}},
    )
    mean, variance = np.log(100), 0.1**2
    for count in counts[1:]:
        mean, variance = mean + np.log(1.08), variance + 0.1**2
        if not np.isnan(count):
            gain = variance / (variance + 0.15**2)
            mean, variance = mean + gain * (np.log(count) - mean), (1 - gain) * variance
    last = np.log(fit_of(study).draws("state")).ravel()
    assert_same_distribution(last, stats.norm(mean, np.sqrt(variance)).ppf(GRID))


REGIONS = {name: 40 + 10 * n for n, name in enumerate("ABCDEF")}
AGE_TRUTH = {
    "survival_subadult": 0.9,
    "survival_adult": 0.96,
    "recruitment_young": 0.25,
    "recruitment_adult": 0.4,
    "extra_mortality": 0.05,
    "groups_per_female": 0.31,
    "groups_per_female_sd": 0.023,
    "initial_age_structure": [0.2, 0.2, 0.6],
    "process_sd": 0.15,
}
COUNT_TRUTH = {
    "growth_rate": 1.2,
    "count_per_animal": 0.17,
    "process_sd": 0.1,
    "dispersion": 0.4,
    "growth_rate_sd": 0.05,
    "year_sd": 0.06,
    "method_effect": 0.75,
}
COUNT_SETTINGS = {
    "observation": "proportional",
    "method_change": 2012,
    "priors": {
        "dispersion": {"uniform": [0, 3]},
        "growth_rate_sd": {"normal": [0, 0.1]},
        "year_sd": {"normal": [0, 0.2]},
        "method_effect": {"lognormal": [0, 0.5]},
    },
}


@pytest.mark.parametrize(
    ("truth", "settings", "largest_sd"),
    [
        (
            AGE_TRUTH,
            {"model": "age-structured", "harvest_composition": COMPOSITION},
            {"growth_rate": 0.03, "process_sd": 0.03},
        ),
        (
            COUNT_TRUTH,
            COUNT_SETTINGS,
            {"growth_rate": 0.05, "process_sd": 0.03, "method_effect": 0.1},
        ),
    ],
    ids=["age-structured", "count"],
)
def test_parameters_are_recovered_from_simulated_data(truth, settings, largest_sd):
    hunt = {"first_counts": REGIONS, "harvest_per_count": 1.6, "harvest_threshold": 0.45}
    simulation = {"years": [2001, 2020], "parameters": truth, "areas": {"All": hunt}}
    write_case(areas={"All": {"regions": list(REGIONS)}}, simulation=simulation, **settings)
    true = table_of("simulate", "--to", "made", "--table", "truth").set_index("parameter")["value"]
    fitted = table_of("fit", "made/quotacli.yaml").set_index("parameter")
    assert fitted["simulated"].all() and not fitted["draft"].any()
    assert set(true.index) == set(fitted.index)
    assert ((fitted["mean"] - true).abs() / fitted["sd"]).max() < 3
    for name, sd in largest_sd.items():
        assert fitted.at[name, "sd"] < sd


def test_a_fixed_parameter_has_no_spread_and_no_diagnostics():
    table = parameter_table(fit_of(study_of(priors={"count_per_animal": 0.17})))
    row = table.set_index("parameter").loc["count_per_animal"]
    assert (row["mean"], row["sd"]) == (0.17, 0) and np.isnan(row["r_hat"])


HARD_SERIES = """\
year,region,count,harvest
2010,Zero first,0,0
2011,Zero first,2,0
2012,Zero first,0,1
2013,Zero first,3.5,1
2014,Zero first,4,2
2015,Zero first,,1
2010,Missing first,,5
2011,Missing first,14,6
2012,Missing first,,8
2013,Missing first,12,4
2014,Missing first,15.5,9
2015,Missing first,13,7
2013,Late,8,3
2014,Late,9,4
2015,Late,11,2
2010,Early,6,2
2011,Early,7,3
2012,Early,5,1
"""


@pytest.mark.parametrize(
    "settings",
    [
        {"model": "age-structured", "harvest_composition": COMPOSITION},
        {},
        {"observation": "lognormal", "priors": {"observation_sd": {"mean": 0.3, "sd": 0.1}}},
        {"observation": "proportional", "priors": {"dispersion": {"mean": 0.7, "sd": 0.3}}},
    ],
    ids=["age-structured", "poisson", "lognormal", "proportional"],
)
def test_awkward_series_converge_and_forecast(settings):
    areas = {
        "Most": {"regions": ["Zero first", "Missing first", "Late"]},
        "Rest": {"regions": ["Early"]},
    }
    write_case(counts=HARD_SERIES, areas=areas, **settings)
    done = quotacli("forecast", "--format", "csv")
    assert done.code == 0, done.err
    assert set(done.table["name"]) == {"Zero first", "Missing first", "Late", "Most"}
    assert "rows of Early end before 2015" in done.err
    assert set(done.table["year"]) == {2016, 2017} and (done.table["lower"] > 0).all()
    fitted = table_of("fit", "--table", "fitted").set_index(["name", "year"]).sort_index()
    assert list(fitted.loc["Missing first"].index) == list(range(2011, 2016))
    assert list(fitted.loc["Late"].index) == [2013, 2014, 2015]


def test_a_process_sd_near_zero_needs_no_retry():
    """Growth is then known ten times better than elsewhere in the posterior: a funnel."""
    noise = np.random.default_rng(1).normal(0, 0.12, 20)
    rows = [
        f"{2000 + t},{100 * np.exp(0.12 * t + error * bool(t)):.0f},0"
        for t, error in enumerate(noise)
    ]
    priors = {"count_per_animal": 1, "observation_sd": {"mean": 0.15, "sd": 0.08}}
    counts = "\n".join(["year,count,harvest", *rows])
    fit = fit_of(study_of(counts=counts, observation="lognormal", priors=priors, areas={"All": {}}))
    assert np.quantile(fit.draws("process_sd"), 0.1) < 0.01
    assert fit.convergence.passed and fit.provenance["attempts"] == 1
