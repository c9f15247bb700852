"""The sex-age model through the commands that its other tests do not reach."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from quotacli import api
from quotacli.population.assessment import Assessment
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from quotacli.population.sex_age.life_cycle import SexAgeLifeCycle
from quotacli.population.sex_age.stages import StageLayout
from quotacli.scenario.classes import AnimalClasses
from support.cases import fit_of, merged
from support.herds import exact_herd
from support.running import quotacli, refusal, table_of


def example(name, **changes):
    quotacli("init", "--example", name)
    path = Path("quotacli.yaml")
    scenario = merged(yaml.safe_load(path.read_text("utf-8")), changes)
    path.write_text(yaml.safe_dump(scenario, sort_keys=False), "utf-8")
    return path


def test_a_small_population_has_the_luck_of_poisson_births_and_binomial_deaths():
    stages, paths = StageLayout(AnimalClasses({"cub": 0, "adult": 1}), 1, 1), 40_000
    values = {"survival": 0.8, "recruitment": 0.5, "count_per_animal": 1}
    parameters = {name: np.full((paths, 1), at) for name, at in values.items()}
    life_cycle = SexAgeLifeCycle.of(stages, np.ones(4), parameters, np.zeros(1, int))
    grown = life_cycle.grown(
        np.array([0, 100.0, 0, 50]), life_cycle.noise(np.random.default_rng(1), 0)
    )
    assert list(grown.mean(axis=0)[0]) == pytest.approx([20, 80, 20, 40], rel=0.01)
    assert list(grown.var(axis=0)[0]) == pytest.approx([20, 16, 20, 8], rel=0.05)


def test_a_herd_without_a_hunt_settles_at_its_capacity():
    priors = {
        "capacity": 6000,
        "process_sd": 0.01,
        "recruitment_sd": None,
        "recruitment": {"mean": 1.1, "sd": 0.15},
    }
    study = api.load(example("moose", priors=priors))
    assessment = Assessment.of(study.population, fit_of(study, quick=True), study.decision)
    *_, last = Futures(assessment, 1, paths=1).under(Quota(np.zeros(1)), 150)
    assert np.median(last.expected_count) == pytest.approx(6000, rel=0.02)


def test_a_mixture_with_the_count_model_goes_through_every_command(monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 3)
    priors = {"growth_rate": {"mean": 1.3, "sd": 0.1}, "count_per_animal": 1, "process_sd": 0.05}
    plain = {"model": "count", "observation": "lognormal", "priors": priors}
    example("moose", alternatives={"plain": plain}, harvest=[{"cows": 50}])
    result = api.advise()
    quotas = result.tables["categories"].query("level == 'region'").set_index("category")["quota"]
    assert (
        list(quotas.index) == ["calves", "cows", "bulls"]
        and quotas.sum() == result.table["quota"][0]
    )
    assert set(result.tables["models"]["model"]) == {"main", "plain"}
    assert quotacli("verify", result.folder).code == 0
    trials = table_of("evaluate", "--years", 4, "--paths", 100)
    assert trials["mean_harvest"].max() > 300 and trials["p_below"].notna().all()
    assert (
        quotacli("diagnose", "--plot", "checks.png").code == 0
        and Path("checks-surveys.png").exists()
    )
    assert len(table_of("hindcast", "--from", 2025, "--quick"))


def test_simulated_surveys_and_bags_give_back_the_truth():
    truth = {"survival": {"cub": 0.75, "yearling": 0.88, "subadult": 0.94, "adult": 0.93}}
    truth |= {"recruitment": 0.9, "count_per_animal": 1, "process_sd": 0.02, "observation_sd": 0.05}
    design = {"first_counts": {"Forest": 900}, "harvest_per_count": 0.08}
    simulation = {"years": [2001, 2016], "parameters": truth, "areas": {"Forest": design}}
    example("bear", simulation=simulation, priors={"observation_sd": 0.05})
    true = api.simulate(to="made").tables["counts"]
    assert list(true.filter(like="shot ").sum(axis=1)) == list(true["harvest"])
    study = api.load("made/quotacli.yaml")
    assert [each.name for each in study.population.series.surveys] == ["hunters", "bag"]
    fitted = np.median(fit_of(study, quick=True).draws("expected_count")[..., 0], axis=0)
    assert np.abs(fitted / true["true_count"] - 1).mean() < 0.04


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"ages": None}, "ages: is missing"),
        ({"ages": {"cub": 1, "adult": 2}}, "each with its own first age, from 0"),
        ({"priors": {"survival": {"cub": 0.7, "adult": 0.9}}}, "has no prior for female yearling"),
        (
            {"priors": {"survival": {"female": 0.9, "male": 0.9, "cub": 0.7}}},
            '"female cub" is in both',
        ),
        (
            {"priors": {"survival": {"female": 0.9, "male": 1.2}}},
            "priors.survival.male: 1.2 is impossible",
        ),
        (
            {"priors": {"survival": {"female": 0.9, "male": 0.8}, "male_mortality": 2}},
            "have their own prior",
        ),
    ],
)
def test_mistakes_in_classes(changes, said):
    assert said in refusal("check", example("bear", **changes))


def test_a_ratio_is_a_sample_beside_a_hundred_of_the_other_class():
    path, _ = exact_herd()
    Path("ratio.csv").write_text("year,bulls\n2017,22.5\n2018,\n2019,30\n")
    scenario = yaml.safe_load(path.read_text())
    ratio = {"path": "ratio.csv", "kind": "composition", "classes": {"bulls": "male adult"}}
    scenario["data"]["surveys"] = {"ratio": ratio | {"per_hundred": "female adult"}}
    path.write_text(yaml.safe_dump(scenario))
    (survey,) = api.load(path).population.series.surveys
    assert survey.groups == ("male adult", "female adult")
    np.testing.assert_array_equal(survey.values[2:5, 0], [[22.5, 100], [np.nan] * 2, [30, 100]])
    scenario["data"]["surveys"]["ratio"]["per_hundred"] = "adult"
    path.write_text(yaml.safe_dump(scenario))
    assert '"male adult" is in both' in refusal("check")
