"""Simulation-based calibration: a truth drawn from the prior has a uniform rank in the posterior.

Run with `pytest -m slow -s tests/population/test_calibration.py` to see the table.
"""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quotacli.population.distributions import quantile
from quotacli.population.model import Population
from quotacli.population.series import build_series
from quotacli.population.simulate import SimulationDesign, simulate
from quotacli.scenario.schema import Sampler
from quotacli.store.fitting import FitOptions, run_fit
from support.cases import COMPOSITION, study_of

RANKS = 100
# Simulations, and the bins that their ranks are counted in. The short form runs in CI.
LONG, SHORT = (200, 10), (40, 4)
CASES = {
    "age-structured": {
        "model": "age-structured",
        "harvest_composition": COMPOSITION,
        "priors": {"process_sd": {"gamma": [6, 24]}, "extra_mortality": {"uniform": [0, 0.2]}},
    },
    "count": {
        "observation": "proportional",
        "priors": {
            "process_sd": {"gamma": [4, 25]},
            "dispersion": {"gamma": [3, 5]},
            "growth_rate_sd": {"normal": [0, 0.05]},
            "year_sd": {"normal": [0, 0.1]},
        },
    },
    "capacity": {
        "observation": "proportional",
        "priors": {
            "growth_rate": {"mean": 1.4, "sd": 0.15},
            "process_sd": {"gamma": [6, 40]},
            "dispersion": {"gamma": [3, 5]},
            "capacity": {"lognormal": [3.2, 0.3]},
            "capacity_sd": {"gamma": [6, 15]},
            "capacity_drift": {"gamma": [4, 25]},
            "capacity_persistence": {"beta": [8, 2]},
            "dispersal": {"beta": [2, 6]},
        },
    },
    "count-after-hunt": {
        "observation": "lognormal",
        "count_timing": "after-hunt",
        "priors": {"process_sd": {"gamma": [4, 25]}, "observation_sd": {"gamma": [4, 25]}},
    },
    "age-structured-after-hunt": {
        "model": "age-structured",
        "observation": "proportional",
        "count_timing": "after-hunt",
        "harvest_composition": COMPOSITION,
        "priors": {
            "process_sd": {"gamma": [6, 24]},
            "extra_mortality": {"uniform": [0, 0.2]},
            "dispersion": {"gamma": [3, 5]},
        },
    },
}


def from_the_prior(scenario, fit, rng):
    """Here no prior can make survival negative, so none is cut off."""
    parameters = {}
    for name, (prior,) in scenario.priors.items():
        is_shares = prior.family == "dirichlet"
        value = rng.dirichlet(prior.arguments) if is_shares else quantile(prior, rng.random(1))
        parameters[name] = value[None] if fit.posterior[name].dimensions else value
    return parameters


@pytest.mark.parametrize(
    ("case", "simulations", "bins"),
    [
        *((case, *SHORT) for case in ("age-structured", "count-after-hunt")),
        *(pytest.param(case, *LONG, marks=pytest.mark.slow) for case in CASES),
    ],
)
def test_ranks_are_uniform(case, simulations, bins):
    study, rng, rows = study_of(**CASES[case]), np.random.default_rng(1), []
    scenario, composition = study.scenario, study.population.composition
    sampler = Sampler(chains=2, warmup=200, draws=400, target_acceptance=0.95, retries=0)
    fit, diverged = run_fit(study.population.job(), FitOptions(quick=True)), 0
    for seed in range(simulations):
        truth = from_the_prior(scenario, fit, rng)
        design = SimulationDesign(
            truth,
            range(2001, 2009),
            np.array([25.0, 12]),
            np.full(2, 0.6),
            np.zeros(2),
            composition,
        )
        made = simulate(scenario, design, seed)
        counts, true = made.counts, made.truth.set_index("parameter")["value"]
        series = build_series(scenario, counts, composition)
        population = Population(scenario, series, composition, counts)
        fit = run_fit(population.job(), FitOptions(seed, sampler=sampler))
        diverged += fit.convergence.divergences > 0
        pairs = {
            name: (fit.draws(name).reshape(fit.size, -1)[:, 0], truth[name].flat[0])
            for name in truth
        }
        for name in {"regional_capacity", "last_capacity"} & fit.posterior.keys():
            pairs[name] = fit.draws(name)[:, 0], true[f"{name}[{scenario.regions[0]}]"]
        pairs["last expected count"] = (
            fit.draws("expected_count")[:, -1, 0],
            counts["true_count"].iloc[-1],
        )
        rows.append(
            {name: np.sum(draws[::8][: RANKS - 1] < at) for name, (draws, at) in pairs.items()}
        )
    ranks = pd.DataFrame(rows)
    table = pd.DataFrame(
        {
            "p_uniform": ranks.apply(
                lambda each: (
                    stats.chisquare(np.bincount(each * bins // RANKS, minlength=bins)).pvalue
                )
            ),
            "inside_90": ranks.apply(lambda each: each.between(5, 94).mean()),
        }
    )
    print(f"\n{case}: {diverged} of {simulations} fits had divergences\n{table.round(3)}")
    assert table["p_uniform"].min() > 0.01 / len(table)
