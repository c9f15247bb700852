"""Posteriors written by hand, so that advice can be held to closed forms without sampling."""

import numpy as np

from quotacli.advice.constraints import constraints_of
from quotacli.advice.table import advice_table
from quotacli.advice.yearly import recommendation_of
from quotacli.population.assessment import Assessment
from quotacli.store.fit import Fit, Variable
from support.cases import study_of

EXACT = {"growth_rate": 1.2, "count_per_animal": 1.0, "process_sd": 1e-9, "observation_sd": 1e-9}
PER_AREA = ("growth_rate", "count_per_animal")
CHAINS, LAST_YEAR = 4, 2020


def invented(animals, areas, counts=None, draws=80, folder=".", harvest=0, scenario=(), **values):
    """A study of the count model and its assessment. Unless told otherwise, nothing is uncertain.

    `animals` maps each region to its size in 2020. That and each value is a number, or one a
    draw. `counts` maps a region to its counts up to 2020, or else its size in 2018-2020.
    `harvest` is one for all of those years, or one for each; or a map of such by region.
    The guards are off unless the scenario's `advice` turns them on, as these are no real hunts.
    """
    values = {name: each for name, each in (EXACT | values).items() if each is not None}
    seen = np.broadcast_to(values["count_per_animal"], draws)
    state = np.column_stack([np.broadcast_to(each, draws) for each in animals.values()])
    length = max(map(len, (counts or {}).values()), default=3)
    years = range(LAST_YEAR + 1 - length, LAST_YEAR + 1)
    usual = {name: [np.median(state[:, n] * seen)] * length for n, name in enumerate(animals)}
    hunts = harvest if isinstance(harvest, dict) else dict.fromkeys(animals, harvest)
    rows = [
        f"{year},{name},{count},{shot}\n"
        for name, series in (usual | (counts or {})).items()
        for year, count, shot in zip(
            years, series, np.broadcast_to(hunts[name], length), strict=True
        )
    ]
    settings = {"version": 2, "observation": "lognormal", "decision": "next-hunt"}
    scenario = {"advice": {"max_risk": 0.5}} | dict(scenario)
    scenario["advice"] = {"guards": False} | scenario["advice"]
    study = study_of(
        folder,
        "year,region,count,harvest\n" + "".join(rows),
        priors={name: {"uniform": [0.01, 0.9]} for name in values},
        areas=areas,
        **settings | scenario,
    )

    def variable(dimensions, each):
        return Variable(dimensions, each.reshape(CHAINS, -1, *each.shape[1:]) * 1.0)

    posterior = {}
    for name, value in values.items():
        each = np.broadcast_to(value, draws)
        by_area = np.repeat(each[:, None], len(areas), axis=1)
        posterior[name] = variable(("area",), by_area) if name in PER_AREA else variable((), each)
    expected = np.repeat((state * seen[:, None])[:, None], length, axis=1)
    expected[:, :-1] = np.median(expected[:, :-1], axis=0)
    posterior["expected_count"] = variable(("year", "region"), expected)
    posterior["state"] = variable(("region", "class"), state[..., None])
    fit = Fit(posterior, {}, {"lp": np.zeros((CHAINS, draws // CHAINS))}, {}, None, {"quick": True})
    return study, Assessment.of(study.population, fit, study.decision)


def recommendation(study, assessment, seed=1):
    constraints = constraints_of(study.scenario, study.decision.hunt_year - 1)
    return recommendation_of(study, assessment, constraints, seed)


def advice_of(*arguments, advice=(), scenario=(), **values):
    """The advice table by name, with a sum's row in place of a region's of the same name."""
    scenario = {"advice": {"max_risk": 0.5} | dict(advice)} | dict(scenario)
    table = advice_table(recommendation(*invented(*arguments, scenario=scenario, **values)))
    return table.drop_duplicates("name", keep="last").set_index("name")
