"""Each count's log likelihood and replicates, against SciPy and the rows of the file."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quotacli.population.registry import MODELS
from support.cases import COMPOSITION, LYNX_PRIORS, fit_of, study_of
from support.ricker import Ricker

# East starts with a zero, West later and after a blank. Half of the smallest count is 0.25.
ROWS = pd.DataFrame(
    [
        (2014, "East", 0, None),
        (2015, "East", 2, 1.0),
        (2016, "East", None, None),
        (2017, "East", 0, None),
        (2018, "East", 0.5, None),
        (2019, "East", 3, 0.5),
        (2015, "West", None, None),
        (2016, "West", 12, 3.0),
        (2017, "West", 10.25, None),
        (2018, "West", 15, 2.0),
        (2019, "West", 14, None),
    ],
    columns=["year", "region", "count", "se"],
)
LIMIT = 0.25
ERRORS = {
    "poisson": {},
    "lognormal": {"observation_sd": {"mean": 0.4, "sd": 0.1}},
    "proportional": {"dispersion": {"gamma": [8, 8]}},
}
MODEL_KEYS = {
    "count": {"method_change": 2018, "priors": {"method_effect": {"lognormal": [0.3, 0.2]}}},
    "age-structured": {"harvest_composition": COMPOSITION, "priors": {}},
}


def observed(study):
    """With the draws of a quick fit."""
    fit = fit_of(study, quick=True)
    return study.population.job().observations(), {name: fit.draws(name) for name in fit.posterior}


def uncut(observation, expected, draws, row):
    """A count's distribution on each draw, and what a zero lies below."""
    if observation == "lognormal":
        own = np.sqrt(np.log(1 + (row.se / row.count) ** 2)) if row.se > 0 else None
        return stats.lognorm(own or draws["observation_sd"], scale=expected), LIMIT
    dispersion = row.se**2 / row.count if row.se > 0 else draws["dispersion"]
    return stats.norm(expected, np.sqrt(dispersion * expected)), 0


@pytest.mark.parametrize("model", MODEL_KEYS)
@pytest.mark.parametrize(
    ("observation", "has_se"),
    [("poisson", False), *((name, se) for name in list(ERRORS)[1:] for se in (False, True))],
)
def test_every_error_of_counting(model, observation, has_se):
    rows, keys = ROWS if has_se else ROWS.assign(se=np.nan), MODEL_KEYS[model]
    study = study_of(
        counts=rows.dropna(axis=1, how="all").assign(harvest=0),
        data={"counts": {"columns": {"count_se": "se"} if has_se else {}}},
        model=model,
        observation=observation,
        areas={"All": {"regions": ["East", "West"]}},
        **keys | {"priors": keys["priors"] | ERRORS[observation]},
    )
    counts, draws = observed(study)
    rows = rows.dropna(subset="count")
    if not has_se and (model == "count" or observation == "poisson"):
        rows = rows.query("not (region == 'West' and year == 2016)")  # it sets the first state
    assert counts.labels == rows[["year", "region"]].to_dict("list")
    assert list(counts.values) == list(rows["count"])

    densities = counts.log_likelihood(draws)
    many = {name: np.repeat(values, 40, axis=0) for name, values in draws.items()}
    replicates = counts.replicate(many, np.random.default_rng(1)).reshape(-1, 40, len(rows))
    for column, row in enumerate(rows.itertuples()):
        expected = draws["expected_count"][:, row.year - 2014, int(row.region == "West")]
        if observation == "poisson":
            spread, limit = stats.poisson(expected), 0
            # The gamma density is the Poisson mass, for fractional counts too.
            exact = stats.gamma.logpdf(expected, row.count + 1)
        else:
            spread, limit = uncut(observation, expected, draws, row)
            exact = spread.logpdf(row.count) if row.count else spread.logcdf(limit)
        assert densities[:, column] == pytest.approx(exact, rel=1e-9)
        for cut, share_of in ((0, limit), (1.3 * expected, np.maximum(1.3 * expected, limit))):
            share = np.mean(cut >= replicates[:, :, column].T)
            assert share == pytest.approx(spread.cdf(share_of).mean(), abs=0.015)  # 4 SE


def test_the_counts_of_a_former_region_are_observations_too():
    old = "".join(f"{year},East,{count},0\n" for year, count in enumerate([90, 99, 120, 131], 2014))
    new = "2018,East,80,0\n2018,West,60,0\n2019,East,91,0\n2019,West,70,0\n"
    study = study_of(
        counts="year,region,count,harvest\n" + old + new + "2020,East,99,0\n2020,West,75,0\n",
        areas={"Land": {"regions": ["East", "West"]}},
        data={
            "counts": {"region_changes": [{"from": "East", "to": ["East", "West"], "year": 2018}]}
        },
    )
    counts, draws = observed(study)
    assert counts.labels == {
        "year": [2019, 2020, 2019, 2020, 2015, 2016, 2017],
        "region": ["East"] * 2 + ["West"] * 2 + ["East (to 2017) (former)"] * 3,
    }
    today, former = draws["expected_count"], draws["former_expected_count"]
    assert former.mean(axis=0) == pytest.approx([90, 99, 120, 131], rel=0.1)
    expected = np.column_stack([today[:, 1:, 0], today[:, 1:, 1], former[:, 1:]])
    exact = stats.poisson.logpmf([91, 99, 70, 75, 99, 120, 131], expected)
    assert counts.log_likelihood(draws) == pytest.approx(exact)


def test_a_model_of_ones_own_gets_them_from_its_expected_counts(monkeypatch):
    monkeypatch.setitem(MODELS, "ricker", Ricker())
    priors = {
        "rate": {"normal": [0.4, 0.2]},
        "capacity": 2000,
        "process_sd": 0.03,
        "observation_sd": 0.01,
    }
    study = study_of(
        counts="year,count,harvest\n2018,600,100\n2019,660,100\n2020,700,100\n",
        model="ricker",
        observation="lognormal",
        priors=dict.fromkeys(LYNX_PRIORS) | priors,
        areas={"All": {"objective": 600}},
    )
    counts, draws = observed(study)
    exact = stats.lognorm.logpdf([660, 700], 0.01, scale=[660, 700])
    assert counts.log_likelihood(draws)[0] == pytest.approx(exact)


def test_a_fit_of_the_priors_alone_observes_nothing():
    assert study_of().population.job(prior_only=True).observations().values.size == 0
