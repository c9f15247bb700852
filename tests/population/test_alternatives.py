"""Several models of the same data: how they are written, weighed and mixed."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from quotacli.advice.members import member_table, require_hunting_effect
from quotacli.common.errors import InputError
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.population.forecast import forecast, quotas_of
from support.cases import COUNTS, LYNX_PRIORS, advice_case, study_of
from support.invented import invented, recommendation
from support.running import quotacli, refusal, table_of

SLOW = {"slow": {"priors": {"growth_rate": {"mean": 1.0, "sd": 0.01}}}}


def test_an_alternative_is_the_main_model_with_its_differences():
    areas = {"North": {"regions": ["Jämtland", "2"], "priors": {"count_per_animal": 0.2}}}
    alternatives = SLOW | {
        "plain": {"observation": "poisson", "priors": {"dispersal": None}},
        "classes": {
            "model": "age-structured",
            "priors": LYNX_PRIORS,
            "areas": {"North": {"priors": {"recruitment_young": 0.3}}},
        },
    }
    study = study_of(
        areas=areas,
        observation="lognormal",
        priors={"dispersal": 0.1, "observation_sd": 0.1},
        alternatives=alternatives,
    )
    main, slow, plain, classes = (each.scenario for each in study.populations)
    assert {name for name in main.priors if main.priors[name] != slow.priors[name]} == {
        "growth_rate"
    }
    assert main.priors.keys() - plain.priors.keys() == {"dispersal", "observation_sd"}
    assert (
        classes.priors["recruitment_young"][0].arguments == (0.3,)
        and classes.file.observation == "poisson"
    )
    assert len({each.job().model for each in study.populations}) == 4
    assert (
        study.population.job().hashes
        == study_of(
            areas=areas, observation="lognormal", priors={"dispersal": 0.1, "observation_sd": 0.1}
        )
        .population.job()
        .hashes
    )


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"alternatives": {"a": {"priors": {"growht_rate": 1}}}},
            "alternatives.a.priors.growht_rate: is not a parameter",
        ),
        ({"alternatives": {"a": {"data": {}}}}, "alternatives.a.data: is not a known key"),
        (
            {"alternatives": {"a": {"model": "age-structured"}}},
            "alternatives.a.priors.survival_adult: is missing",
        ),
        ({"alternatives": {"a": {"areas": {"Nroth": {}}}}}, 'Did you mean "North"?'),
        ({"alternatives": {"a": {"model": "last-count"}}}, "hunting has no effect"),
        ({"alternatives": {"Main": {}}}, "Rename it"),
        ({"alternatives": SLOW, "weights": {"main": 1}}, "must name exactly main, slow"),
        ({"alternatives": SLOW, "weights": {"main": 0.7, "slow": 0.7}}, "add up to 1.4"),
    ],
)
def test_a_mistake_in_one_names_its_place(changes, said):
    assert said in refusal("check", advice_case(**changes))


def mixture(weights, second, **shared):
    areas = {"All": {"objective": 10_000}}
    study, first = invented({"All": 12_000}, areas, draws=400, **shared)
    other = invented({"All": second.pop("animals", 12_000)}, areas, draws=800, **shared | second)[1]
    members = [
        replace(each.members[0], weight=w) for each, w in zip((first, other), weights, strict=True)
    ]
    return study, Assessment(tuple(members), first.decision)


def below(quota, growth):
    return stats.norm.cdf(np.log(10_000 / growth / (12_000 - quota)) / 0.1)


def test_the_risk_and_the_quota_are_those_of_the_weighted_mixture():
    advice = {"advice": {"rule": "largest", "max_risk": 0.2}}
    study, assessment = mixture((0.7, 0.3), {"growth_rate": 1.0}, process_sd=0.1, scenario=advice)
    row = forecast(assessment, quotas_of(study.population, [2000])).iloc[-1]
    assert row["p_below"] == pytest.approx(0.7 * below(2000, 1.2) + 0.3 * below(2000, 1), abs=0.006)
    assert row["mc_error"] < 0.004
    advised = recommendation(study, assessment)
    exact = optimize.brentq(lambda q: 0.7 * below(q, 1.2) + 0.3 * below(q, 1) - 0.2, 0, 9000)
    assert advised.quotas[0] == pytest.approx(exact, rel=0.02)
    models = member_table(advised).query("level == 'area'")
    own = [12_000 - 10_000 / growth / np.exp(0.1 * stats.norm.ppf(0.2)) for growth in (1.2, 1)]
    assert models["quota"].to_list() == pytest.approx(own, rel=0.03)
    assert models["p_below"].to_list() == pytest.approx(
        [below(exact, 1.2), below(exact, 1)], abs=0.02
    )
    assert models["disagrees"].to_list() == [False, True]


def test_a_trial_takes_each_model_as_true_on_its_share_of_the_paths():
    study, assessment = mixture((0.7, 0.3), {"growth_rate": 1.0})
    units = [whole_of(study.scenario)]
    (world,) = build_worlds(assessment, units, 100, 2, 1)
    assert [len(truth.state) for truth in world.truths] == [70, 30]
    (world,) = build_worlds(assessment, units, 100, 2, 1, assessment.alone(assessment.members[1]))
    assert (
        len(world.filters) == 2
        and (world.truths[0].dynamics.life_cycle.parameters["growth_rate"] == 1).all()
    )


@pytest.mark.parametrize(
    "second", [{"density_dependence": 0.99}, {"count_per_animal": 0.01, "animals": 1.2e6}]
)
def test_a_model_in_which_hunting_has_no_effect_is_no_member(second):
    require_hunting_effect(mixture((0.5, 0.5), {"density_dependence": 0.5}, harvest=500)[1])
    with pytest.raises(InputError, match="hunting has no effect"):
        require_hunting_effect(mixture((0.5, 0.5), dict(second), harvest=500)[1])


@pytest.fixture
def briefly(monkeypatch):
    monkeypatch.setattr("quotacli.report.advise.bundle_files.render", lambda *_: b"<svg/>")
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    monkeypatch.setenv("QUOTACLI_CORES", "1")


def test_a_mixture_goes_through_every_command_and_a_new_year_costs_one_fit_a_member(briefly):
    settings = {"version": 2, "alternatives": SLOW, "weights": "earned", "weights_from": 2020}
    done = quotacli("advise", advice_case(**settings), "--format", "json").json
    tables, fits = done["tables"], set(Path("results/fits").iterdir())
    assert len(fits) == 4 and any(
        "The models disagree on North" in each for each in done["cautions"]
    )
    main, slow = (row for row in tables["models"] if row["name"] == "North")
    assert slow["quota"] < tables["advice"][-1]["quota"] < main["quota"]
    assert [row["weight"] for row in tables["weights"]] == [main["weight"], slow["weight"]]
    assert 0.5 < main["weight"] <= 7 / 12 + 1e-9
    bundle = Path("results/advice/2021")
    assert (bundle / "alternatives/01-population-slow.nc").exists()
    assert set(table_of("verify", bundle, "--rerun", "--table", "rerun")["outcome"]) == {"same"}
    last = table_of("forecast", "--harvest", 0).iloc[-1]
    assert last["p_below"] == tables["advice"][-1]["p_below_no_hunt"]

    def risk(*flags):
        trial = table_of("evaluate", "--rule", "advice", "--paths", 200, "--years", 8, *flags)
        return trial.query("managed")["p_below"].item()

    assert (
        risk("--truth", "main")
        < risk("--truth", "slow", "--follow", "slow")
        < risk("--truth", "slow", "--follow", "main")
    )

    advice_case(counts=COUNTS + "2021,Jämtland,29,15,5,1\n2021,2,12,6,2,1\n", **settings)
    table_of("advise")
    assert len(set(Path("results/fits").iterdir()) - fits) == 2
    scored = quotacli("hindcast", "--from", 2021, "--format", "json").json["tables"]
    assert len(list(Path("results/fits").iterdir())) == 6
    forecasts = (
        pd.DataFrame(scored["forecasts"]).query("name == 'North'").set_index(["horizon", "model"])
    )
    for horizon, weight in ((1, main["weight"]), (2, 0.5)):
        of = forecasts.loc[horizon, "p_below"]
        assert of["quotacli"] == pytest.approx(
            weight * of["quotacli/main"] + (1 - weight) * of["quotacli/slow"], abs=0.003
        )


def test_a_member_that_does_not_converge_stops_the_advice(briefly):
    short = {"short": {"sampler": {"draws": 20, "retries": 0}}}
    done = quotacli("advise", advice_case(alternatives=short))
    assert done.code == 3 and "population-short model did not converge" in done.err
    assert not Path("results/advice/2021").exists()
