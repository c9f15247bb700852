"""Simulation-based calibration with every kind of survey, on data from the equations written anew.

Run with `pytest -m slow -s tests/population/test_survey_calibration.py` to see the table.
"""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quotacli.population.distributions import quantile
from quotacli.scenario.schema import Sampler
from quotacli.store.fitting import FitOptions, run_fit
from support.cases import study_of

YEARS, RANKS = 10, 100
SHOT = {"fc": "female calf", "fa": "female adult", "mc": "male calf", "ma": "male adult"}
ERROR = {"observation_sd": {"mean": 0.12, "sd": 0.04}}
SURVEYS = {
    "dna": {
        "kind": "abundance",
        "when": "after-hunt",
        "columns": {"count": "dna", "count_se": "se"},
        "priors": ERROR | {"share_seen": {"mean": 0.8, "sd": 0.1}},
    },
    "seen": {"kind": "index", "columns": {"count": "seen", "effort": "days"}, "priors": ERROR},
    "spring": {
        "kind": "index",
        "when": "before-births",
        "columns": {"count": "spring"},
        "priors": ERROR,
    },
}
HERD = {"kind": "composition", "classes": {"c": "calf", "f": "female adult", "m": "male adult"}}
SHARED = {
    "growth_drift": {"mean": 0.03, "sd": 0.012},
    "process_sd": {"mean": 0.05, "sd": 0.015},
    "observation_sd": {"mean": 0.1, "sd": 0.03},
    "count_per_animal": {"mean": 0.9, "sd": 0.08},
}
RATES = {
    "count": {"growth_rate": {"mean": 1.1, "sd": 0.05}},
    "sex-age": {
        "survival": {"calf": {"mean": 0.7, "sd": 0.06}, "adult": {"mean": 0.88, "sd": 0.03}},
        "recruitment": {"mean": 0.7, "sd": 0.08},
        "recruitment_sd": {"mean": 0.15, "sd": 0.05},
    },
}


def study_with(model, rows):
    surveys = SURVEYS | ({"herd": HERD | {"priors": ERROR}} if model == "sex-age" else {})
    data = {"surveys": {name: keys | {"path": "counts.csv"} for name, keys in surveys.items()}}
    keys = {"observation": "lognormal", "areas": {"All": {}}, "priors": SHARED | RATES[model]}
    if model == "sex-age":
        data["harvests"] = {"path": "counts.csv", "classes": SHOT}
        keys |= {"ages": {"calf": 0, "adult": 1}, "breeding_from": 1}
    return study_of(".", pd.DataFrame(rows), model, data=data, **keys)


def sample(rng, size, shares, error_sd):
    return rng.multinomial(size, rng.dirichlet(len(shares) / error_sd**2 * shares / shares.sum()))


def sizes_seen(rng, true, before, after, spring):
    def off(sd):
        return rng.lognormal(0, sd)

    error, days = true["observation_sd[seen]"] ** 2, rng.integers(50, 150)
    dna = true["share_seen[dna]"] * after
    dna *= off(np.sqrt(true["observation_sd[dna]"] ** 2 + np.log1p(0.05**2)))
    return {
        "count": true["count_per_animal"] * before * off(true["observation_sd"]),
        "dna": dna,
        "se": 0.05 * dna,
        "days": days,
        "seen": rng.poisson(before * days * 4e-4 * rng.gamma(1 / error, error)),
        "spring": 0.013 * spring * off(true["observation_sd[spring]"]),
    }


def one_class(rng, true, _):
    animals, left, change = 1000.0, np.nan, 0
    for year in range(YEARS):
        if year:
            change = 0.9 * change + rng.normal(0, true["growth_drift"])
            animals = left * true["growth_rate"] * rng.lognormal(change, true["process_sd"])
        row = sizes_seen(rng, true, animals, animals - 30, left) | {"harvest": 30}
        left = animals - 30
        yield row, {"last_growth_factor": np.exp(change), "state": animals}


def four_classes(rng, true, usual):
    """Female calves, older females, male calves and older males."""
    animals = 2000 * usual * rng.lognormal(0, 0.3, 4) * [1, 1, 1, rng.lognormal(0, 0.7)]
    vulnerability, visibility, change = rng.lognormal(0, 2, 4), rng.lognormal(0, 0.1, 3), 0
    young, old = (
        true["survival[calf]"],
        true["survival[adult]"] ** np.array([1, true["male_mortality"]]),
    )
    for year in range(YEARS):
        if year:
            females, males = young * animals[::2] + old * animals[1::2]
            born = true["recruitment"] * rng.lognormal(0, true["recruitment_sd"]) * females / 2
            usual = np.array([born, females, born, males])
            luck = np.array([1, 1 - old[0], 1, 1 - old[1]]) / (usual + 1)
            change = 0.9 * change + rng.normal(0, true["growth_drift"])
            animals = usual * rng.lognormal(-luck / 2, np.sqrt(luck))
            animals *= rng.lognormal(change, true["process_sd"])
        bag = sample(rng, 20, vulnerability * animals, true["observation_sd[bag]"])
        row = sizes_seen(rng, true, animals.sum(), animals.sum() - 20, animals[1::2].sum())
        groups = np.array([animals[::2].sum(), animals[1], animals[3]])
        herd = sample(rng, 200, visibility * groups, true["observation_sd[herd]"])
        row |= dict(zip([*SHOT, "c", "f", "m"], [*bag, *herd], strict=True))
        yield row, {"last_growth_factor": np.exp(change), "state": animals[3], "calves": animals[0]}
        animals = animals - bag


@pytest.mark.parametrize(
    ("model", "simulations", "bins"),
    [("sex-age", 24, 3), *(pytest.param(each, 150, 10, marks=pytest.mark.slow) for each in RATES)],
)
def test_ranks_are_uniform(model, simulations, bins):
    rng, ranks, diverged = np.random.default_rng(1), [], 0
    columns = ["count", "harvest", "dna", "se", "days", "seen", "spring", *SHOT, "c", "f", "m"]
    blank = [dict.fromkeys(columns, 9) | {"year": 2001 + n, "harvest": 36} for n in range(3)]
    population = study_with(model, blank).population
    formulation = population.model.formulation(population.scenario, population.cells())
    usual = formulation.years.count_by_stage[0] if model == "sex-age" else None
    sampler = Sampler(chains=2, warmup=200, draws=400, retries=0)
    for seed in range(simulations):
        priors = population.scenario.priors.items()
        true = {name: float(quantile(prior, rng.random())) for name, (prior,) in priors}
        years = list((one_class if model == "count" else four_classes)(rng, true, usual))
        rows = [row | {"year": 2001 + n} for n, (row, _) in enumerate(years)]
        fit = run_fit(study_with(model, rows).population.job(), FitOptions(seed, sampler=sampler))
        diverged += fit.convergence.divergences > 0
        draws = {name: fit.draws(name).reshape(fit.size, -1)[:, -1] for name in fit.posterior}
        draws["calves"] = fit.draws("state")[:, 0, 0]
        truths = (true | years[-1][1]).items()
        ranks.append({name: np.sum(draws[name][::8][: RANKS - 1] < at) for name, at in truths})
    ranks = pd.DataFrame(ranks)
    counted = ranks.apply(lambda each: np.bincount(each * bins // RANKS, minlength=bins))
    table = pd.DataFrame({"p_uniform": stats.chisquare(counted).pvalue}, ranks.columns)
    table["inside_90"] = ranks.apply(lambda each: each.between(5, 94).mean())
    print(f"\n{model}: {diverged} of {simulations} fits had divergences\n{table.round(3)}")
    assert table["p_uniform"].min() > 0.01 / len(table)
