"""The guards and the stress cases that try them, in the closed loop."""

import numpy as np
import pytest

from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.common.machine import bundled
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.trial import run_trial
from quotacli.evaluation.trials import Whole
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from support.cases import fit_of
from support.invented import invented, recommendation

GUARDED = {"advice": {"max_risk": 0.5, "guards": True}}
NOISY = {"observation_sd": 0.15, "process_sd": 0.05}


def whole_of_study(study, assessment, paths=100, years=25, seed=1):
    (world,) = build_worlds(assessment, [whole_of(study.scenario)], paths, years, seed)
    districts = districts_of(study, 1.0)
    constraints = constraints_of(study.scenario, study.decision.hunt_year - 1)
    return Whole(world, constraints, districts, districts)


def one(objective=520, paths=100, **values):
    case = invented({"All": 600}, {"All": {"objective": objective}}, scenario=GUARDED, **values)
    return case, whole_of_study(*case, paths)


def followed(whole, conditions):
    adviser = whole.adviser("steady")
    history = run_trial(whole.world, adviser, whole.districts, conditions)
    return history, np.array(adviser.cut_for_falls)


def test_a_crash_kills_its_share_in_its_share_of_years():
    _, whole = one(paths=1000)
    count = whole.managed([], [], Conditions(0).stressed()["crashes"]).count[..., 0]
    growth = (count[1:] / count[:-1]).round(2)
    assert set(growth.ravel()) == {1.2, 0.54} and np.mean(growth < 1) == pytest.approx(
        0.04, abs=0.004
    )


def test_growth_falls_for_good_after_five_years():
    _, whole = one()
    count = whole.managed([], [], Conditions(0).stressed()["lower-growth"]).count[:, 0, 0]
    assert count[1:] / count[:-1] == pytest.approx([1.2] * 4 + [1.08] * 20, abs=1e-4)


def test_under_a_correct_model_a_fall_acts_as_seldom_as_its_threshold_says():
    _, whole = one(paths=2000, harvest=100, **NOISY)
    _, cut = followed(whole, Conditions(0))
    assert cut[1:].mean() == pytest.approx(0.005, abs=0.0015)


def test_after_a_crash_the_guards_take_fewer_and_leave_more():
    _, whole = one(100, paths=1000, harvest=100, **NOISY)
    crashes = Conditions(0).stressed()["crashes"]
    (guarded, cut), plain = followed(whole, crashes), whole.advised("unguarded", crashes)
    has_crashed = whole.world.crash_lots(0)[:, 0] < crashes.crash_risk
    assert cut[1, has_crashed].mean() > 0.9
    assert guarded.quota[1, has_crashed].mean() < 0.7 * plain.quota[1, has_crashed].mean()
    assert (guarded.count.min(axis=0) < 50).mean() < (plain.count.min(axis=0) < 50).mean()


@pytest.mark.parametrize("growth", [1.02, 1.2, 1.6])
def test_an_unhunted_population_opens_and_comes_down_to_its_target(growth):
    _, whole = one(260, growth_rate=growth, observation_sd=0.3)
    history, _ = followed(whole, Conditions(0))
    assert history.quota[0].min() > 0 and np.median(history.count[-1]) < 450


def test_a_growing_population_comes_down_although_it_is_counted_every_fourth_year():
    counts = {"All": [600, "", "", ""] * 3 + [600]}
    _, whole = one(260, counts=counts, harvest=20, observation_sd=0.1)
    history, _ = followed(whole, Conditions(0))
    sizes = np.median(history.count[..., 0], axis=1)
    assert sizes[-1] < sizes.max() / 2


@pytest.mark.parametrize(
    ("counts", "guard"),
    [([600, 600, 600, 320], "fall"), ([600, 600, 600, ""], "old"), ([600] * 4, "record")],
)
def test_a_trials_first_quota_is_as_guarded_as_that_of_advise(counts, guard):
    shot = 100 if guard == "fall" else 60
    case, whole = one(300, counts={"All": counts}, harvest=shot, observation_sd=0.2)
    advised = recommendation(*case)
    assert advised.quotas[0] < 0.7 * advised.decided.unguarded[0, 0]
    assert followed(whole, Conditions(0))[0].quota[0] == pytest.approx(advised.quotas[0], abs=1)


def test_on_the_papers_lynx_the_guards_cost_no_harvest_and_raise_no_risk(real_data):
    study = api.load(bundled("configs") / "lynx-scandinavia-2017.yaml", real_data / "andren2020")
    assessment = Assessment.of(study.population, fit_of(study), study.decision)
    whole = whole_of_study(study, assessment, paths=2000, seed=7)
    (guarded, cut), plain = followed(whole, Conditions()), whole.advised("unguarded", Conditions())
    assert cut.any(axis=2).mean() <= 0.03
    for unit in (
        unit for unit in study.scenario.units if unit.name in ("Northern Sweden", "Norway")
    ):
        ours, theirs = (each.total(study.scenario.columns(unit)) for each in (guarded, plain))
        low = unit.objective.low
        assert ours.harvest.mean() >= 0.97 * theirs.harvest.mean()
        # On the same futures, so the Monte Carlo error is that of the paired difference.
        years_below = [(each.count < low).mean(axis=0) for each in (ours, theirs)]
        halved = [(each.count.min(axis=0) < low / 2) * 1.0 for each in (ours, theirs)]
        for added in (np.subtract(*years_below), np.subtract(*halved)):
            assert added.mean() <= 2 * added.std() / np.sqrt(len(added))
