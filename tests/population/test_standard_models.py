"""`alternatives: standard`, and the checks that speak for a mixture."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli import api
from quotacli.common.errors import InputError
from quotacli.diagnostics.residuals import mixed_residuals, p_values
from quotacli.diagnostics.sensitivity import mixture_variants
from quotacli.population.assessment import Assessment
from quotacli.population.decision import Decision
from quotacli.population.distributions import mean_and_sd
from quotacli.population.fit_tables import fitted_table
from quotacli.scenario.priors import UNBOUNDED, Prior, within_range
from quotacli.scenario.standard_models import greatest_growth
from support.cases import advice_case, study_of, write_case
from support.invented import invented

SWITCHES = {"growth_drift", "density_dependence"}


def switches_of(**changes):
    return {
        each.scenario.member: SWITCHES & each.scenario.priors.keys()
        for each in study_of(**{"alternatives": "standard"} | changes).populations
    }


def test_the_three_models_and_the_users_own():
    three = {"main": set(), "drifting": {"growth_drift"}, "crowded": {"density_dependence"}}
    assert switches_of() == switches_of(alternatives="Standard") == three
    own = {"slow": {"priors": {"growth_rate": 1.02}}}
    assert switches_of(alternatives={"standard": True} | own) == three | {"slow": set()}
    assert list(switches_of(alternatives={"standard": False} | own)) == ["main", "slow"]
    # As in release 0.2, an alternative may have that name.
    assert list(switches_of(alternatives={"standard": own["slow"]})) == ["main", "standard"]


def test_check_shows_the_derived_priors():
    case = write_case(alternatives="standard", priors={"growth_rate": {"normal": [1.2, 0.075]}})
    shown = api.check(case).tables["alternatives"].set_index("model")["prior"]
    # The greatest growth is 1.35, or 0.3 on the log scale.
    assert shown.to_dict() == {"drifting": "gamma(3, 100)", "crowded": "beta(2, 5.7)"}


def test_a_main_model_that_drifts_is_the_drifting_one():
    assert switches_of(priors={"growth_drift": 0.02}) == {
        "main": {"growth_drift"},
        "constant": set(),
        "crowded": {"density_dependence"},
    }


@pytest.mark.parametrize(("mean", "sd", "most"), [(1.08, 0.04, 1.16), (1.25, 0.1, 1.45)])
def test_the_derived_priors_follow_the_species_growth(mean, sd, most):
    study = study_of(alternatives="standard", priors={"growth_rate": {"mean": mean, "sd": sd}})
    drifting, crowded = (each.scenario.priors for each in study.alternatives)
    assert mean_and_sd(*drifting["growth_drift"])[0] == pytest.approx(np.log(most) / 10, rel=0.01)
    assert mean_and_sd(*crowded["density_dependence"])[0] == pytest.approx(1 - 1 / most, rel=0.01)


@given(
    st.sampled_from(["moments", "normal", "lognormal", "gamma"]),
    st.floats(0.01, 5),
    st.floats(0.01, 50),
)
def test_any_prior_gives_a_growth_that_a_large_mammal_could_have(family, first, second):
    assert 0.1 <= greatest_growth((within_range(Prior(family, (first, second)), UNBOUNDED),)) <= 0.5


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"alternatives": "usual"}, "is `standard`, or a map"),
        ({"model": "age-structured"}, "the standard models are count models"),
        ({"priors": {"capacity": 40, "capacity_sd": 0.3}}, "beside `standard: true`"),
        ({"alternatives": {"standard": True, "Crowded": {}}}, "the name of a standard model"),
        ({"weights": {"main": 0.5, "standard": 0.5}}, "drifting"),
    ],
)
def test_mistakes(changes, said):
    with pytest.raises(InputError, match=said):
        switches_of(**changes)


def test_a_change_is_made_in_every_model_that_has_the_parameter():
    models = study_of(alternatives="standard").populations
    changed = {
        name: [new is not old for new, old in zip(case, models, strict=True)]
        for name, case in mixture_variants(models).items()
    }
    assert changed["vague growth_rate"] == changed["first counts +30%"] == [True] * 3
    assert changed["wider growth_drift"] == [False, True, False]


def test_counts_are_held_against_each_model_by_its_weight():
    """One model expects the counts themselves, and the other three times as many."""
    right, wrong = (
        invented({"A": size}, {"A": {}}, {"A": [100] * 6}, 2000, observation_sd=0.1)[1].members[0]
        for size in (100, 300)
    )
    members = replace(right, weight=0.3), replace(wrong, weight=0.7)
    mixture = Assessment(members, Decision.of(right.population))
    assert p_values(mixed_residuals(mixture, 1))["p_value"].item() == pytest.approx(0.3)
    assert mixture.expected_counts().mean() == pytest.approx(240)
    fitted = fitted_table(mixture).iloc[-1]
    assert list(fitted[["lower", "median", "upper"]]) == pytest.approx([100, 300, 300])


def test_diagnose_and_sensitivity_speak_for_the_mixture():
    slow = {"slow": {"priors": {"growth_rate": 0.95}}}
    priors = {"process_sd": 0.1, "growth_rate": {"mean": 1.3, "sd": 0.02}}
    case = advice_case(alternatives=slow, priors=priors)
    advised = api.advise(case).table.set_index("name")["quota"]
    checked = api.diagnose(case)
    assert list(checked.tables["priors"]["member"]) == ["main", "main", "slow"]
    varied = api.sensitivity(case, quick=True).tables
    as_written = varied["quotas"].query("variant == 'as written'").set_index("name")["quota"]
    alone = api.advise(case).tables["models"].query("model == 'main'").set_index("name")["quota"]
    assert as_written["North"] == advised["North"] < alone["North"]
    growth = varied["members"].query("variant == 'as written'")["growth_rate"]
    assert list(growth) == pytest.approx([1.3, 0.95], abs=0.03)
