"""Whichever key a scenario states, it changes some result, or the user hears that it does not."""

from dataclasses import replace
from typing import get_args

import pytest

from quotacli.advice.constraints import constraints_of
from quotacli.advice.reindeer import reindeer_coefficient
from quotacli.advice.table import advice_table
from quotacli.advice.yearly import recommendation_of
from quotacli.common.errors import InputError
from quotacli.diagnostics.residuals import residuals_of, semivariogram
from quotacli.population.assessment import Assessment
from quotacli.population.futures import Futures
from quotacli.population.simulate import design_from_scenario, simulate
from quotacli.scenario.alternatives import stated_weights
from quotacli.scenario.schema import ScenarioFile
from quotacli.scenario.validation import Section
from quotacli.store.fitting import FitOptions
from support.cases import fit_of, study_of

TRUTH = {"growth_rate": 1.15, "count_per_animal": 0.17, "process_sd": 0.1}
SIMULATED = {"first_counts": {"Jämtland": 20, "2": 10}}
COMMON = {
    "version": 2,
    "reindeer": {"areas": ["North"], "coefficient": {"mean": -90, "sd": 30}},
    "simulation": {"years": [2010, 2020], "parameters": TRUTH, "areas": {"North": SIMULATED}},
}
GOALS = {"North": {"objective": 20, "regions": {"Jämtland": 12, "2": 7}}}
CONTEXTS = {
    "steady": {"areas": GOALS, "advice": {"max_risk": 0.3, "guards": False}},
    "largest": {"areas": GOALS, "advice": {"max_risk": 0.3, "rule": "largest"}},
    "decline": {
        "areas": {"North": {"regions": ["Jämtland", "2"]}},
        "advice": {"max_decline_risk": 0.7, "guards": False},
    },
    "females": {
        "areas": GOALS,
        "removals": "older-females",
        "harvest_composition": {"older_females": 0.3},
        "alternatives": {"other": {"priors": {"growth_rate": 1.1}}},
        "advice": {"max_risk": 0.3, "max_change": 90, "past_quotas": {2020: 1}, "guards": False},
    },
}
# A value for each key that no context has. `*` stands for a name.
VALUES = {
    "version": 3,
    "name": "other",
    "title": "Other",
    "unit": "packs",
    "simulated": True,
    "model": "age-structured",
    "observation": "lognormal",
    "removals": "older-females",
    "method_change": 2018,
    "count_timing": "after-hunt",
    "decision": "next-hunt",
    "judged_on.counted": True,
    "judged_on.years": 3,
    "priors": {"growth_rate": 1.3},
    "harvest_composition.older_females.mean": 0.6,
    "harvest_composition.older_females.sd": 0.2,
    "harvest_composition.young_females.mean": 0.2,
    "harvest_composition.young_females.sd": 0.1,
    "assumed_harvest": 3,
    "releases": 9,
    **{f"{within}ages": {"calf": 0, "adult": 1} for within in ("", "alternatives.*.")},
    **{f"{within}breeding_from": 2 for within in ("", "alternatives.*.")},
    **{f"{within}vulnerability": "by-quota" for within in ("", "alternatives.*.")},
    "categories": {"cows": "female"},
    "advice.split": {"cows": 1},
    "advice.sex_ratio": 0.5,
    "areas.*.objective": 26,
    "areas.*.regions": {"Jämtland": 3, "2": 3},
    "areas.*.priors": {"growth_rate": 1.3},
    "groups.*.objective": 30,
    "groups.*.regions": ["2"],
    "coordinates": {"2": [60, 10]},
    "harvest": [3],
    "plans": [[3, 2]],
    "alternatives.*.model": "age-structured",
    "alternatives.*.observation": "lognormal",
    "alternatives.*.removals": "all",
    "alternatives.*.method_change": 2018,
    "alternatives.*.priors": {"growth_rate": 1.3},
    "alternatives.*.areas.*.priors": {"growth_rate": 1.3},
    "alternatives.*.harvest_composition": {"older_females": 0.5},
    "alternatives.*.sampler": {"draws": 500},
    "weights": {"main": 0.8, "other": 0.2},
    "weights_from": 2019,
    "advice.rule": "largest",
    "advice.target": {"Jämtland": 25},
    "advice.pace": 0.01,
    "advice.guards": True,
    "advice.max_risk": {"North": 0.01},
    "advice.max_decline_risk": 0.35,
    "advice.filling": 0.5,
    "advice.older_female_subquota": True,
    "advice.max_change": 1,
    "advice.past_quotas": {2020: 200},
    "advice.minimum_quota": 500,
    "reindeer.areas": ["South"],
    "reindeer.coefficient.mean": -50,
    "reindeer.coefficient.sd": 5,
    "reindeer.predation": "predation-demo",
    "reindeer.predator": "wolverine",
    "engine": "embedded",
    **{f"sampler.{key}": 3 for key in ("chains", "warmup", "retries")},
    "sampler.draws": 30,
    "sampler.target_acceptance": 0.7,
    "simulation.years": [2000, 2020],
    "simulation.parameters": {"growth_rate": 1.0},
    "simulation.share_sd": {"young_females": 0.1},
    "simulation.areas.*.first_counts": {"2": 30},
    "simulation.areas.*.harvest_per_count": 0.5,
    "simulation.areas.*.harvest_threshold": 0.5,
    "simulation.areas.*.parameters": {"growth_rate": 1.0},
}


def keys_of(annotation, prefix=""):
    """Every key of the schema. Those of data files have a test of their own."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        for name, field in annotation.model_fields.items():
            yield from list(keys_of(field.annotation, f"{prefix}{name}.")) or [prefix + name]
    else:
        is_map = getattr(annotation, "__origin__", None) is dict
        for argument in get_args(annotation):
            yield from keys_of(argument, prefix + "*." * is_map)


def test_every_key_of_the_schema_is_tried():
    assert {key for key in keys_of(ScenarioFile) if not key.startswith("data.")} == set(VALUES)


def stating(scenario, path, value, within=""):
    if not path:
        return scenario | value if isinstance(scenario, dict) and isinstance(value, dict) else value
    key = {"*": "other" if within == "alternatives" else "North"}.get(path[0], path[0])
    scenario = scenario if isinstance(scenario, dict) else {"mean": scenario} if scenario else {}
    return scenario | {key: stating(scenario.get(key), path[1:], value, key)}


def before_the_fit(study):
    scenario, file = study.scenario, study.scenario.file
    return [
        (scenario.name, scenario.title, file.unit, study.population.simulated, file.harvest),
        file.plans,
        [(p.job().hashes, p.composition, p.scenario.file.sampler) for p in study.populations],
        stated_weights(scenario),
        study.decided.frame.to_csv(),
        FitOptions.of(file, 1, None),
        reindeer_coefficient(scenario, None, FitOptions()).draws[:2].tolist(),
        simulate(scenario, design_from_scenario(scenario), 1).counts.to_dict(),
    ]


def after_the_fit(study, fit):
    assessment = Assessment.of(study.population, fit, study.decision)
    constraints = constraints_of(study.scenario, study.decision.hunt_year - 1)
    advice = recommendation_of(study, assessment, constraints, 1)
    table = advice_table(replace(advice, futures=Futures(assessment, 1, paths=1)))
    numbers = table[["year", "quota", "older_female_quota", "p_below", "p_decline"]]
    return numbers.to_csv() + semivariogram(residuals_of(study.population, fit, 1)).to_csv()


@pytest.mark.parametrize("context", CONTEXTS)
def test_a_key_changes_a_result_or_is_named(context):
    base = COMMON | CONTEXTS[context]
    plain = study_of(**base)
    assert plain.warnings == []
    fit, silent = fit_of(plain, quick=True), []
    before, after = before_the_fit(plain), after_the_fit(plain, fit)
    for key, value in VALUES.items():
        if (changed := stating(base, key.split("."), value)) == base:
            continue
        try:
            study = study_of(**changed)
            if (
                study.warnings
                or before_the_fit(study) != before
                or after_the_fit(study, fit) != after
            ):
                continue
        except InputError:
            continue
        silent.append(key)
    assert silent == []
