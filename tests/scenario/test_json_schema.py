"""The schema for editors accepts what the loader accepts, and marks mistakes of form."""

import random
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from quotacli.common.errors import InputError
from quotacli.population.registry import MODELS, load_scenario
from quotacli.scenario.alternatives import alternatives_of
from quotacli.scenario.bag import load_bag_scenario
from quotacli.scenario.predation import load_predation_scenario
from quotacli.scenario.simulation import known_parameters
from quotacli.scenario.viability import load_viability
from support.editor import marked, schema

ROOT = Path(__file__).parents[2]
OURS = [*ROOT.glob("configs/**/*.yaml"), *ROOT.glob("tests/promises/inputs/*.yaml")]

COUNT = """
version: 2
model: count
title: Wolves
data: {counts: {path: counts.csv}}
priors: {growth_rate: {mean: 1.1, sd: 0.1}, count_per_animal: 1, process_sd: {uniform: [0, 1]}}
areas: {North: {objective: 20, regions: [1, 2]}}
"""
LYNX = (ROOT / "configs/examples/lynx.yaml").read_text("utf-8")
VIABILITY = (ROOT / "configs/examples/viability.yaml").read_text("utf-8")
BAG = (ROOT / "configs/examples/bag.yaml").read_text("utf-8")
PREDATION = (ROOT / "configs/examples/predation.yaml").read_text("utf-8")
KINDS = {"count": COUNT, "lynx": LYNX, "viability": VIABILITY, "bag": BAG, "herds": PREDATION}


def changed(kind, place, written):
    """With `written` as it stands, so that the editor and the loader each type it."""
    inner = scenario = yaml.safe_load(KINDS[kind])
    *parents, last = place.split(".")
    for key in parents:
        inner[key] = inner = inner.get(key) or {}
    inner[last] = "HERE"
    return yaml.safe_dump(scenario, sort_keys=False).replace("HERE", written)


def loads(kind, text):
    path = Path("case.yaml")
    path.write_text(text, encoding="utf-8")
    others = {"viability": load_viability, "bag": load_bag_scenario}
    try:
        if kind in ("count", "lynx"):
            alternatives_of(scenario := load_scenario(path), MODELS)
            if scenario.file.simulation:
                known_parameters(scenario)
        else:
            others.get(kind, load_predation_scenario)(path)
    except InputError:
        return False
    return True


@pytest.mark.parametrize("path", OURS, ids=lambda path: path.name)
def test_a_scenario_of_ours_is_valid(path):
    assert marked(path.read_text("utf-8")) == []


def test_the_scenarios_of_the_real_data_are_valid(real_scenarios):
    texts = {path.name: path.read_text("utf-8") for path in real_scenarios.glob("*.yaml")}
    found = {name: marked(text) for name, text in texts.items()}
    assert found and not any(found.values()), found


RIGHT = """
count      version                              "2"
count      model                                Count
count      title                                2020
count      unit                                 true
count      simulated                            yes
count      observation                          LogNormal
count      priors.process_sd                    1e-3
count      priors.year_sd                       {gamma: ["2", 1_0]}
count      areas.North.regions                  {2: [3, 5], NO: null, 010: 4}
count      areas.South                          null
count      areas.North.priors.growth_rate       {lognormal: [-0.1, 0.2]}
count      harvest                              [0, {1: 3, "*": 2}]
count      coordinates.1                        [63.2, 14]
count      advice.max_risk                      {1: 0.1, "*": .3}
count      advice.max_change                    20%
count      advice.filling                       0.8
count      advice.past_quotas.2020              {1: 4}
count      weights                              Earned
count      weights                              {main: 1}
count      alternatives.b                       {observation: lognormal, sampler: {draws: 500}}
count      alternatives.b.priors                {year_sd: null, growth_rate: 1.05}
count      data.counts.where                    {cause: "", code: [1, null], legal: true}
count      data.counts.missing_codes            [999, -9]
count      data.counts.missing_codes            {count: 0}
count      data.counts.confirmed                [2009, {area: 2, year: 2020, count: 21}]
count      data.counts.confirmed                2009
count      data.counts.region_changes           {from: 3, to: [1, 2]}
count      data.counts.labels                   {1.0: 1}
lynx       harvest_composition.older_females    {mean: 0.3, sd: 0.1}
lynx       priors.initial_age_structure         [0.2, 0.2, 0.6]
lynx       alternatives.b                       {model: count, priors: {growth_rate: 1.1, \
count_per_animal: 0.2, process_sd: 0.1}}
viability  shared.by_year                       {2030: {poaching: 0.1}, 2031-2033: {quota: 3}}
viability  scenarios.a.poaching                 [0.1, 0.2]
viability  scenarios.a.recruitment_adult        [0.5, {mean: 0.6, sd: 0.1}]
viability  scenarios.a.populations.North        {dispersal: {South: {mean: [0.1, 0.2], sd: 0.01}}}
viability  scenarios.a.by_year.2030.unmet_quota [take-all, No-Harvest]
bag        data.bag.sex_labels                  {1: Male, 2: female}
bag        data.bag.age_labels                  {juvenile: 0, adult: 2+}
bag        last_year_window                     7
herds      predators.wolf                       null
herds      predators.lynx.individuals           6
"""
WRONG = """
count      titel                                Wolves
count      version                              3
count      model                                counts
count      title                                [Wolves]
count      simulated                            maybe
count      count_timing                         CHOOSE
count      future                               [2020, 2030]
count      priors.growth_rat                    1.1
count      priors.survival_adult                0.9
count      priors.growth_rate                   high
count      priors.growth_rate                   {mean: 1.1}
count      priors.growth_rate                   {mean: 1.1, sd: 0.1, beta: [1, 2]}
count      priors.growth_rate                   {gama: [1, 2]}
count      priors.growth_rate                   {gamma: [1, 2, 3]}
count      priors.growth_rate                   {dirichlet: [1, 2, 3]}
count      areas                                {}
count      areas.North.objectiv                 20
count      areas.North.objective                [1, 2, 3]
count      areas.North.objective                20-30
count      areas.North.objective                -1
count      areas.North.priors.process_sd        0.1
count      harvest                              5
count      harvest                              [{1: many}]
count      coordinates.1                        [163, 14]
count      advice.max_risk                      10
count      advice.max_risk                      {North: 10%}
count      advice.max_change                    0.2
count      advice.filling                       77
count      advice.past_quotas                   {last: 4}
count      weights                              best
count      sampler.chains                       2.5
count      alternatives.b.unit                  packs
count      alternatives.b.observation           normal
count      alternatives.b.priors.survival_adult 0.9
count      alternatives.b.sampler.draw          500
count      data.counts.colums                   {count: n}
count      data.counts.columns.cuont            n
count      data.counts.where.cause              []
count      data.counts.confirmed                [{region: 1}]
count      data.counts.region_changes           [{from: 3}]
count      data.counts.interval                 95
lynx       priors.growth_rate                   1.1
lynx       priors.initial_age_structure         0.3
lynx       simulation.parameters.process_sd     {uniform: [0, 1]}
lynx       simulation.share_sd.males            0.1
lynx       harvest_composition.older_females    34
viability  areas                                {North: null}
viability  shared.poaching                      [0.1, 0.2]
viability  shared.survival_adult_female         {mean: 92}
viability  shared.by_year.soon                  {poaching: 0.1}
viability  populations.East                     {abundance: 5}
viability  scenarios.a.poachng                  0.1
viability  scenarios.a.poaching                 [0.1, 2]
viability  scenarios.a.poaching                 []
viability  scenarios.a                          [{poaching: 0.1}]
bag        data.counts                          {path: counts.csv}
bag        data.bag.sex_labels                  {1: bull}
bag        natural_mortality                    9.4
bag        last_year_window                     5
herds      predators.lynx.paymnet               5
herds      compensation.price                   0
herds      error_test.cv                        []
"""


def cases(table):
    return [line.split(maxsplit=2) for line in table.strip().splitlines()]


@pytest.mark.parametrize(("kind", "place", "written"), cases(RIGHT))
def test_what_the_loader_takes_is_not_marked(kind, place, written):
    text = changed(kind, place, written)
    assert loads(kind, text) and marked(text) == []


@pytest.mark.parametrize(("kind", "place", "written"), cases(WRONG))
def test_a_mistake_is_marked_where_it_stands(kind, place, written):
    text = changed(kind, place, written)
    assert not loads(kind, text)
    assert marked(text) and all(place.startswith(at) or at.startswith(place) for at in marked(text))


@pytest.mark.heavy
def test_no_value_that_the_loader_takes_in_any_place_is_marked():
    every, rng, taken = cases(RIGHT) + cases(WRONG), random.Random(1), 0
    values = [written for *_, written in every] + ["0", "1", "0.5", "null", "{}", "''", "off"] * 9
    for kind, place, _ in rng.choices(every, k=250):
        if loads(kind, text := changed(kind, place, rng.choice(values))):
            taken += 1
            assert marked(text) == [], text
    assert taken > 25


def keys_in(form, place):
    """Each key that an editor offers, with its place and its form."""
    if isinstance(form, list):
        for each in form:
            yield from keys_in(each, place)
    elif isinstance(form, dict):
        if form.get("additionalProperties") is False:
            yield from ((f"{place}.{key}", each) for key, each in form["properties"].items())
        for each in form.values():
            yield from keys_in(each, place)


def all_keys(definitions):
    return [key for name, form in definitions.items() for key in keys_in(form, name)]


def undescribed(definitions):
    return sorted({place for place, form in all_keys(definitions) if not form.get("description")})


def test_every_key_has_a_description():
    missing = undescribed(schema()["definitions"] | {"Parameter": schema()["allOf"]})
    assert not missing, "give these a docstring, or a parameter its description"


def test_every_key_has_a_form():
    keys = all_keys(schema()["definitions"])
    assert [
        place for place, form in keys if not form.keys() & {"type", "$ref", "anyOf", "enum"}
    ] == []


def test_it_is_a_schema_of_draft_7():
    Draft7Validator.check_schema(schema())
