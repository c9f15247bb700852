"""The command, and the age-structured model, on the demonstration."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from quotacli import api
from quotacli.advice.hunters import Hunters, constant_filling
from quotacli.common.machine import bundled
from quotacli.evaluation.management import Management
from quotacli.evaluation.settings import Conditions, parse_rule
from quotacli.evaluation.units import managed_units
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from support.cases import COUNT_PRIORS, advice_case, write_case
from support.running import quotacli, refusal, table_of

SMALL = ("--paths", 200, "--years", 10)


@pytest.fixture
def demo(demo_results):
    return ("evaluate", "--out", demo_results, *SMALL)


@pytest.fixture(scope="module")
def fitted(demo_results):
    study = api.load(bundled("configs") / "demo.yaml")
    return study, api.fit(study, demo_results)


def demo_trial(fitted, name, rule, paths, years):
    study, fit = fitted
    (world,) = build_worlds(
        Assessment.of(study.population, fit), managed_units(study, [name]), paths, years, 1
    )
    management = Management(world, Hunters(constant_filling(0.8)))
    return management.trial(parse_rule(rule), Conditions())


@pytest.mark.parametrize("region", ["Fell", "Birch"])
def test_a_constant_quota_agrees_with_the_forecast(fitted, region):
    study, fit = fitted
    count = demo_trial(fitted, region, "constant:quota=10", 20_000, 3).total().count
    futures = Futures(Assessment.of(study.population, fit), seed=2)
    column = study.scenario.regions.index(region)
    outcomes = futures.under(Quota(np.full(6, 10.0), filling=0.8), hunts=3)
    for ours, outcome in zip(count, outcomes, strict=True):
        assert np.quantile(ours, [0.25, 0.5, 0.75]) == pytest.approx(
            np.quantile(outcome.expected_count[:, column], [0.25, 0.5, 0.75]), rel=0.03
        )


@pytest.mark.parametrize(("area", "objective"), [("Highlands", 45), ("Lowlands", 40)])
def test_the_forecast_rule_holds_its_risk_with_age_classes_and_regions(fitted, area, objective):
    history = demo_trial(fitted, area, "forecast:risk=0.2", 2000, 20).total()
    assert np.mean(history.count[history.quota > 0] < objective) == pytest.approx(0.2, abs=0.03)


def test_a_quota_is_shared_by_the_regions_counts(fitted):
    counted = fitted[0].population.series.counts.values[-1, 2:4]
    first = demo_trial(fitted, "Lowlands", "constant:quota=30", 100, 2).quota[0, 0]
    assert first == pytest.approx(30 * counted / counted.sum())


def test_the_bare_command_tries_each_kind_of_rule_within_80_columns(demo):
    done = quotacli(*demo, "--stress", "--max-change", 0.25)
    assert done.code == 0, done.err
    assert "SIMULATED DATA" in done.out
    assert "Highlands (objective 45-85, minimum 22.5)" in done.out
    assert max(map(len, done.out.splitlines())) <= 80
    table = table_of(*demo)
    assert list(table["rule"].unique()) == [
        *("none", "constant", "proportional", "threshold", "past", "forecast")
    ]
    assert table["simulated"].all()
    assert table.equals(table_of(*demo))
    assert not table.equals(table_of(*demo, "--seed", 5))
    harvest = table.groupby(["level", "rule"])["mean_harvest"].sum()
    assert harvest["region"].to_numpy() == pytest.approx(harvest["area"].to_numpy())
    assert table.query("name == 'Fell'")[["p_below", "p_minimum"]].isna().all(axis=None)


def test_rules_of_one_kind_are_numbered_for_people_and_spelled_out_for_programs(demo):
    rules = ("--rule", "threshold:max-change=0.2,rate=2.0", "--rule", "Threshold")
    lines = quotacli(*demo, *rules).out.splitlines()
    assert max(map(len, lines)) <= 80
    assert any(line.startswith("threshold 1  rate=2,") for line in lines)
    assert set(table_of(*demo, *rules)["rule"]) == {"threshold:rate=2,max_change=0.2", "threshold"}


def test_a_population_that_has_grown_is_sized_by_its_latest_count(fitted):
    study, fit = fitted
    (world,) = build_worlds(
        Assessment.of(study.population, fit), managed_units(study, ["Lowlands"]), 2000, 5, 1
    )
    females = np.median(world.truths[0].state.sum(axis=(1, 2)))
    assert world.size == pytest.approx(females / (0.34 + 0.09), rel=0.05)


def test_a_rules_record_does_not_depend_on_what_else_is_tried(demo):
    alone = table_of(*demo, "--rule", "past", "--manage", "Coast")
    among = table_of(*demo, "--stress").query("case == 'base' and rule == 'past'")
    among = among[among["name"].isin(["Coast", "Fjord", "Skerry"])].reset_index(drop=True)
    pd.testing.assert_frame_equal(alone, among, check_dtype=False)


def test_each_stress_case_is_its_flag_and_moves_the_count_its_way(demo):
    one = (*demo, "--rule", "threshold", "--manage", "Lowlands", "--filling", 0.8)
    cases = table_of(*one, "--stress").query("managed").set_index("case")
    flags = {
        "poaching": ("--poaching", 0.05),
        "overcount": ("--count-bias", 1.2),
        "long-lag": ("--lag", 2),
        "short-lag": ("--lag", 0),
    }
    for case, flag in flags.items():
        assert table_of(*one, *flag).query("managed")["count_cv"].item() == cases["count_cv"][case]
    below = cases["p_below"]
    assert min(below["poaching"], below["overcount"]) > below["base"] > below["undercount"]
    assert "short-lag" not in set(table_of(*one, "--stress", "--lag", 0)["case"])


def test_tuned_settings_hold_the_risk_and_can_be_typed_back(demo):
    one = (*demo, "--manage", "Lowlands", "--minimum", 15, "--filling", 1)
    rules = ("--rule", "threshold", "--rule", "forecast", "--rule", "constant:quota=200")
    tables = quotacli(*one, *rules, "--tune", "--tune-risk", 0.2, "--format", "json").json["tables"]
    assert list(tables) == ["performance", "settings", "units", "years", "swings", "tradeoff"]
    threshold, forecast, constant = (row for row in tables["performance"] if row["managed"])
    assert max(threshold["p_minimum"], forecast["p_minimum"]) <= 0.2 < constant["p_minimum"]
    chosen = tables["settings"][0]
    typed = f"threshold:rate={chosen['rate']},threshold={chosen['threshold']}"
    again = table_of(*one, "--rule", typed).query("managed")
    assert again["mean_harvest"].item() == pytest.approx(threshold["mean_harvest"])
    assert tables["settings"][2]["source"] == "stated"


@pytest.mark.parametrize("rules", [("--rule", "none"), ("--rule", "none", "--rule", "constant")])
def test_both_figures_are_drawn_and_marked(demo, rules):
    assert quotacli(*demo, *rules, "--manage", "Coast", "--plot", "a.svg").code == 0
    assert "Risk of ever falling below 14" in Path("a.svg").read_text()
    assert "SIMULATED DATA" in Path("a-years.svg").read_text()


def test_the_cautions_name_stand_ins_and_extrapolation(demo):
    said = quotacli(*demo, "--manage", "Fell", "--manage", "Coast", "--rule", "constant:quota=1")
    assert "Fell has no objective. Its rules and minimum go by its share" in said.prose
    assert "never been seen: Coast (constant)" in said.prose
    assert "no density dependence, dispersal or inbreeding" in said.prose


def test_the_forecast_rule_takes_each_units_own_accepted_risk():
    path = advice_case(advice={"max_risk": {"North": 0.15, "Jämtland": 0.4}})
    trial = ("evaluate", path, "--quick", *SMALL, "--rule", "forecast", "--table", "settings")
    assert table_of(*trial)["risk"].tolist() == [0.15]
    assert table_of(*trial, "--manage", "Jämtland", "--manage", 2)["risk"].tolist() == [0.4, 0.15]


def test_dispersal_between_managed_units_is_said_to_be_left_out():
    counts = "year,region,count,harvest\n" + "".join(
        f"{2015 + n},{region},{20 + n},2\n" for n in range(5) for region in "AB"
    )
    priors = COUNT_PRIORS | {"dispersal": {"beta": [2, 6]}}
    path = write_case(counts=counts, priors=priors, areas={"N": {"regions": {"A": 20, "B": 20}}})
    trial = ("evaluate", path, "--quick", *SMALL, "--rule", "none")
    assert "no density dependence or inbreeding" in quotacli(*trial).prose
    assert "only within a managed unit" not in quotacli(*trial).prose
    assert "only within a managed unit" in quotacli(*trial, "--manage", "A").prose


def test_a_count_model_with_regional_rates_gaps_and_a_goal_of_zero():
    counts = "year,region,count,harvest\n" + "".join(
        f"{2015 + n},A,{a},6\n{2015 + n},B,{b},0\n"
        for n, (a, b) in enumerate([(20, 0), (23, 0), (19, 1), (24, 0), ("", 0)])
    )
    priors = COUNT_PRIORS | {"growth_rate_sd": {"uniform": [0, 0.2]}}
    path = write_case(counts=counts, priors=priors, areas={"N": {"regions": {"A": 20, "B": 0}}})
    for managed in ((), ("--manage", "B", "--manage", "A")):
        table = table_of("evaluate", path, "--quick", *SMALL, *managed)
        assert table["draft"].all()
        assert np.isfinite(table.query("managed")[["p_minimum", "mean_harvest"]]).all(axis=None)
    assert table.query("name == 'N'")["count_cv"].notna().sum() == 5


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--rule", "treshold"), 'Did you mean "threshold"?'),
        (("--rule", "constant:rate=1"), "Write quota=NUMBER or max_change=NUMBER"),
        (("--rule", "constant:40"), '"40" is not a setting'),
        (("--rule", "none:quota=1"), "Write it bare"),
        (("--rule", "constant:quota=-1"), "quota is not a number from 0"),
        (("--rule", "constant:quota=nan"), "quota is not a number from 0"),
        (("--rule", "constant:quota=1,quota=2"), "quota is set twice"),
        (("--rule", "forecast:risk=30"), "Write 0.3 for 30%"),
        (("--rule", "none") * 21, "limit of 20"),
        (("--rule", "past", "--manage", "Fell"), "no past quotas of Fell"),
        (("--manage", "Coats"), 'Did you mean "Coast"?'),
        (("--manage", "Coast", "--manage", "Fjord"), "share a region"),
        (("--minimum", "0.5"), "50% for half"),
        (("--filling", "0"), "--filling"),
        (("--poaching", "nan"), "--poaching"),
        (("--count-bias", "0.2"), "Write 1.2"),
        (("--tune-risk", "0.2"), "without --tune"),
        (("--tune", "--rule", "constant:quota=5"), "left to choose"),
        (("--paths", "1000000"), "Lower --paths"),
        (("--table", "rules"), "no table"),
    ],
)
def test_bad_settings_are_refused_before_any_fit(arguments, message):
    assert message in refusal("evaluate", *arguments)
    assert not Path("results").exists()


def test_mistakes_are_reported_together():
    flags = ("--rule", "--filling", "--minimum", "--manage", "--max-change")
    said = refusal("evaluate", *(part for flag in flags for part in (flag, "-7")))
    assert len(said.splitlines()) == len(flags)


@pytest.mark.parametrize(("process_sd", "skewed"), [(0.02, False), (0.5, True)])
def test_a_mean_harvest_that_a_few_futures_carry_is_flagged(process_sd, skewed):
    write_case(priors={"process_sd": process_sd, "growth_rate": 1.15})
    rule = ("--rule", "proportional:rate=0.8", "--filling", 1, "--paths", 500)
    document = quotacli("evaluate", "--quick", *rule, "--format", "json").json
    row = next(row for row in document["tables"]["performance"] if row["managed"])
    assert (row["mean_harvest"] > 1.5 * row["median_harvest"]) == skewed
    assert ("few futures that grow most" in " ".join(document["cautions"])) == skewed
