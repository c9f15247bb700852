"""The advice, followed year after year: in `evaluate`, and in the table `long_run`."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.evaluation.long_run import PastRule, long_run
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.trials import Whole
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.store.fit import Fit, Variable
from support.cases import advice_case
from support.invented import invented, recommendation
from support.running import quotacli, refusal, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
ONE = {"All": {"objective": 10_000}}


def followed(study, assessment, years=12, **conditions):
    scenario, decision = study.scenario, study.decision
    (world,) = build_worlds(assessment, [whole_of(scenario)], 100, years, 1)
    districts = districts_of(study, scenario.file.advice.filling)
    whole = Whole(world, constraints_of(scenario, decision.hunt_year - 1), districts, districts)
    return whole.advised("advice", Conditions(**{"lag": decision.lead} | conditions))


@pytest.mark.parametrize(
    "scenario",
    [
        {},
        {"decision": "hunt-after-next"},
        {"count_timing": "after-hunt"},
        {"advice": {"max_risk": 0.5, "filling": 0.6}},
    ],
)
def test_the_gap_to_the_target_closes_by_a_fifth_a_year(scenario):
    lead = scenario.get("decision") == "hunt-after-next"
    history = followed(
        *invented({"All": 14_000}, ONE, harvest=lead * 14_000 / 6, scenario=scenario)
    )
    assert history.count[:, 0, 0] == pytest.approx(11_500 + 2500 * 0.8 ** np.arange(1, 13), abs=4)


@pytest.mark.parametrize(
    "advice",
    [
        {"rule": "steady", "minimum_quota": 150},
        {"rule": "largest", "filling": 0.8},
        {"rule": "largest", "max_decline_risk": 0.3},
        {"rule": "steady", "max_change": "10%", "past_quotas": {2019: 700}},
    ],
)
def test_a_trials_first_quotas_are_those_of_advise(advice):
    areas = {"All": {"objective": 12_000, "regions": {"A": 6000, "B": None, "C": 900}}}
    study, assessment = invented(
        {"A": 9000, "B": 5000, "C": 1000},
        areas,
        process_sd=0.1,
        scenario={"advice": {"max_risk": 0.2} | advice},
    )
    advised = recommendation(study, assessment).quotas
    assert advised[:2].all()
    assert followed(study, assessment, 2).quota[0, 0] == pytest.approx(advised, rel=0.03, abs=4)


def test_a_trial_does_not_depend_on_the_unit_of_the_counts():
    def quotas(seen):
        values = {"count_per_animal": seen, "process_sd": 0.1, "observation_sd": 0.1}
        return followed(*invented({"All": 14_000}, {"All": {"objective": 1e4 * seen}}, **values), 4)

    assert quotas(1e-6).quota == pytest.approx(quotas(1).quota, abs=1)


def test_in_a_trial_each_model_takes_its_own_females_off_the_known_hunt():
    scenario = {"decision": "hunt-after-next"}
    females = {"removals": "older-females", "harvest_composition": {"older_females": 0.5}}
    study, animals = invented({"All": 14_000}, ONE, harvest=3000, scenario=scenario)
    _, other = invented({"All": 14_000}, ONE, harvest=3000, scenario=scenario | females)
    mixed = replace(other, members=(replace(animals.members[0], weight=0), *other.members))
    advised = 2 * (15_000 - 14_300 / 1.2)
    assert followed(study, mixed, 2).quota[0, 0, 0] == pytest.approx(advised, rel=0.01)


def test_the_cap_on_change_follows_each_futures_own_quota():
    advice = {"max_risk": 0.5, "max_change": 100, "past_quotas": {2019: 1000}}
    quotas = followed(*invented({"All": 14_000}, ONE, scenario={"advice": advice}), 5).quota
    assert quotas[:, 0, 0].tolist() == [1100, 1200, 1300, 1400, 1500]


def test_counts_that_stay_under_half_the_objective_stop_the_hunt_after_three_years():
    study, assessment = invented({"All": 14_000}, ONE, observation_sd=0.001)
    quotas = followed(study, assessment, 5, count_bias=0.25).quota[:, 0, 0]
    assert (quotas > 0).tolist() == [True, True, True, False, False]


@pytest.mark.heavy
def test_the_table_has_each_rule_in_each_case():
    study, assessment = invented({"All": 11_500}, ONE, process_sd=1e-4, observation_sd=1e-7)
    values = {"intercept": 0, "slope": 1 / 6, "residual_sd": 1e-9}
    posterior = {name: Variable(("area",), np.full((1, 1, 1), at)) for name, at in values.items()}
    past = PastRule(
        study.scenario.areas,
        Fit(posterior, {"area": ["All"]}, {}, {}, None, {}),
        districts_of(study, 0.5),
    )
    table = long_run(
        assessment, constraints_of(study.scenario, 0), districts_of(study, 1.0), past, 1
    )
    rows = table.query("level == 'area'").set_index(["case", "rule"])
    assert rows.loc["base"]["advised"].to_dict() == {
        "steady": True,
        "largest": False,
        "past": False,
        "past-as-filled": False,
        "none": False,
    }
    final = rows["final_median"]
    assert final["base"].to_list() == pytest.approx(
        [11_500, 10_000, 11_500, 11_500 * 1.1**25, 11_500 * 1.2**25], rel=0.01
    )
    assert final["poaching", "none"] == pytest.approx(11_500 * (1.2 * 0.95) ** 25, rel=0.001)
    assert final["overcount", "past"] == pytest.approx(11_500 * 0.96**24, rel=0.01)
    assert rows.at[("base", "steady"), "mean_harvest"] == pytest.approx(11_500 / 6, rel=0.002)
    assert rows.at[("overcount", "past"), "p_years_below_minimum"] == pytest.approx(
        4 / 25, abs=0.01
    )


def test_version_1_is_told_its_record_and_the_line_that_changes_it():
    done = quotacli("advise", advice_case(), "--format", "json").json
    (caution,) = (text for text in done["cautions"] if "`rule: steady`" in text)
    (row,) = (
        row
        for row in done["tables"]["long_run"]
        if (row["case"], row["advised"], row["name"]) == ("base", True, "North")
    )
    assert row["rule"] == "largest" and f"{row['p_below']:.0%} of years below" in caution
    assert "rule: steady" in Path("results/advice/2021/report.html").read_text(encoding="utf-8")
    steady = quotacli("advise", advice_case(version=2), "--format", "json").json
    assert not any("rule: steady" in text for text in steady["cautions"])
    last = [row for row in steady["tables"]["forecast"] if row["candidate"] == 3]
    assert [(row["harvest"], row["p_below"], row["advised"]) for row in last] == [
        (row["quota"], row["p_below"], True) for row in steady["tables"]["advice"]
    ]
    assert table_of("forecast")["candidate"].max() == 2


def test_evaluate_runs_the_scenarios_own_advice_and_filling():
    def tried(*flags, **changes):
        table = table_of("evaluate", advice_case(**changes), "--paths", 100, "--years", 6, *flags)
        return table.query("managed").set_index("rule").drop(columns="case")

    rules = ("--rule", "advice", "--rule", "steady", "--rule", "largest")
    for version, rule in ((1, "largest"), (2, "steady")):
        table = tried(*rules, version=version)
        assert table.loc["advice"].equals(table.loc[rule])
    assert table.at["steady", "p_below"] < table.at["largest", "p_below"]
    constant = ("--rule", "constant:quota=10")
    assert tried(*constant)["mean_harvest"].item() == pytest.approx(10)
    assert tried(*constant, advice={"filling": 0.6})["mean_harvest"].item() == pytest.approx(6)
    assert 7 < tried(*constant, "--filling", "norwegian")["mean_harvest"].item() < 9
    assert "max_risk" in refusal("evaluate", advice_case(advice=None), "--rule", "advice")
    assert "advice.max_change" in refusal("evaluate", *rules, "--max-change", 0.2)
