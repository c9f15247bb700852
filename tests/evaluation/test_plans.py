"""Plans over several years, against closed forms and against `--harvest`."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.evaluation.planning import Asked, forecast_plans
from quotacli.population.forecast import quotas_of
from support.cases import write_case
from support.invented import invented
from support.running import quotacli, refusal, table_of

GROWTH = 1.2


def planned(study, assessment, plans=(), reach_by=None):
    (like,) = quotas_of(study.population, [0])
    plans = [quotas_of(study.population, plan) for plan in plans]
    asked = Asked(like, districts_of(study, 1.0), plans, reach_by)
    return forecast_plans(study, assessment, asked, 0.95, 1)


def reach(animals, objective, year, advice=(), **values):
    """The quota, the outcome and the rows of one region whose first hunt is that of 2020."""
    scenario = {"advice": {"max_risk": 0.5} | dict(advice)}
    case = invented(
        {"All": animals}, {"All": {"objective": objective}}, scenario=scenario, **values
    )
    planning = planned(*case, reach_by=year)
    (plan,) = planning.plans.values()
    assert len(plan) == year - 2020 and len({float(each.amounts[0]) for each in plan}) == 1
    return plan[0].amounts[0], planning.outcomes.iloc[0], planning.table.query("level == 'area'")


def annuity(animals, target, hunts):
    """The even harvest that leaves `target`."""
    return (animals - target / GROWTH**hunts) / np.sum(GROWTH ** -np.arange(hunts))


def test_each_hunt_of_a_plan_comes_off_in_its_turn():
    case = invented({"A": 1000, "B": 500}, {"All": {"regions": ["A", "B"], "objective": 900}})
    table = planned(*case, [[250, {"A": 100}, {"B": 190, "*": 7}]]).table
    a, b = (table.query("name == @name") for name in "AB")
    assert a["year"].tolist() == [2021, 2022, 2023] and a["harvest"].tolist() == [250, 100, 7]
    assert a["median"].tolist() == pytest.approx([900, 960, 1143.6], abs=0.1)
    assert b["median"].tolist() == pytest.approx([300, 360, 204], abs=0.1)


@pytest.mark.parametrize(("animals", "year"), [(1000, 2021), (1000, 2026), (520, 2025)])
def test_the_even_quota_is_the_annuity_that_ends_at_the_target(animals, year):
    quota, outcome, rows = reach(animals, [500, 700], year)
    assert quota == np.floor(annuity(animals, 600, year - 2020) + 1e-3)
    assert (outcome["outcome"], outcome["possible_year"]) == ("reached", year)
    assert rows["p_within"].iloc[-1] == 1


def test_where_no_hunt_is_not_enough_it_gives_the_year_that_is_possible():
    quota, outcome, _ = reach(300, [500, 700], 2022)
    assert (quota, outcome["outcome"]) == (0, "below-target")
    assert outcome["possible_year"] == 2020 + np.ceil(np.log(2) / np.log(GROWTH))
    assert pd.isna(reach(300, [500, 700], 2022, growth_rate=0.99)[1]["possible_year"])


def test_a_limit_binds_in_the_first_year_too():
    quota, outcome, rows = reach(450, [500, 1100], 2030)
    assert quota == np.floor(450 - 500 / GROWTH) < annuity(450, 800, 10)
    assert outcome["outcome"] == "risk-limit"
    assert outcome["possible_year"] == rows.query("median >= 800")["year"].min()


def test_the_risk_limit_holds_the_quota_and_a_shorter_plan_is_possible():
    animals = stats.lognorm(0.06, scale=1000).ppf((np.arange(400) + 0.5) / 400)
    settings = {"advice": {"max_risk": 0.1}, "draws": 400}
    quota, outcome, rows = reach(animals, [400, 800], 2028, **settings)
    # Only the start is uncertain, so the limit is kept if its tenth percentile ends at 400.
    tenth = np.sort(animals)[40]
    assert quota == np.floor(annuity(tenth, 400, 8)) < annuity(1000, 600, 8)
    assert rows["p_below"].max() <= 0.1 and outcome["outcome"] == "risk-limit"
    last = optimize.brentq(lambda hunts: (1000 - tenth) * GROWTH**hunts - 200, 1, 8)
    assert outcome["possible_year"] == 2020 + int(last)


def test_a_cap_on_change_holds_the_quota_and_a_longer_plan_is_possible():
    advice = {"max_change": "10%", "past_quotas": {2019: 200}}
    quota, outcome, _ = reach(1000, [500, 700], 2022, advice)
    assert (quota, outcome["outcome"]) == (220, "max-change")
    hunts = next(n for n in range(1, 30) if annuity(1000, 600, n) <= 220)
    assert outcome["possible_year"] == 2020 + hunts


def test_after_a_crash_the_plan_takes_no_more_than_if_it_were_real():
    crash = {"counts": {"All": [600, 600, 600, 320]}, "harvest": 100, "observation_sd": 0.2}
    quota, outcome, _ = reach(600, [250, 350], 2024, {"guards": True}, **crash)
    assert (quota, outcome["outcome"]) == (np.floor(annuity(320, 300, 4)), "surprising-fall")


def test_regions_reach_their_own_targets_and_share_that_of_a_sum():
    areas = {"N": {"regions": {"A": [500, 700]}}, "S": {"objective": [800, 1200]}}
    areas["S"]["regions"] = ["B", "C"]
    (plan,) = planned(
        *invented({"A": 900, "B": 900, "C": 300}, areas), reach_by=2024
    ).plans.values()
    a, b, c = plan[0].amounts
    assert (a, b + c) == (np.floor(annuity(900, 600, 4)), np.floor(annuity(1200, 1000, 4)))
    assert b == pytest.approx(3 * c, abs=2)


def test_yearly_advice_learns_what_a_fixed_plan_cannot():
    values = {"process_sd": 0.1, "observation_sd": 0.05, "harvest": 100}
    planning = planned(
        *invented({"All": 600}, {"All": {"objective": [500, 700]}}, **values), (), 2028
    )
    fixed, advice = (at.query("level == 'area'") for at in (planning.table, planning.advice))
    assert advice["year"].tolist() == fixed["year"].tolist()
    assert advice["p_within"].iloc[0] == pytest.approx(fixed["p_within"].iloc[0], abs=0.03)
    assert advice["p_within"].iloc[-1] > 2 * fixed["p_within"].iloc[-1]


@pytest.fixture
def demo(demo_results):
    return "forecast", "demo", "--out", demo_results


def test_a_plan_of_equal_quotas_gives_what_harvest_does(demo):
    flags = "--harvest", "Fell=4,*=9", "--horizon", 4, "--filling", 0.8
    table = table_of(*demo, *flags, "--plan", ";".join(["Fell=4,*=9"] * 3))
    even, plan = (
        table.query("candidate == @number").drop(columns=["candidate", "plan"]) for number in (1, 2)
    )
    assert len(even) and even.to_csv(index=False) == plan.to_csv(index=False)
    assert table.columns[-1] == "plan" and set(table["plan"].dropna()) == {"plan 1"}


def test_the_command_says_what_it_found_and_draws_it(demo):
    done = quotacli(*demo, "--reach-by", 2028, "--plan", "5,4", "--plot", "a.svg", "--verbose")
    assert done.code == 0 and "A fixed plan learns nothing" in done.prose
    assert "The target is" in done.out and max(map(len, done.out.splitlines())) <= 100
    drawn = Path("a.svg").read_text()
    assert all(label in drawn for label in ("plan 1", "reach 2028", "yearly advice", "Objective"))


def test_plans_come_from_the_scenario_or_from_python_and_need_no_advice():
    write_case(plans=[[3, {"2": 1}]], harvest=None, areas={"N": {"regions": ["Jämtland", "2"]}})
    written = api.run_forecast(quick=True, figures=False)
    assert written.table.query("name == 'N'")["harvest"].tolist()[1:] == [6, 1]
    assert "Yearly advice is not shown" in written.text()
    for plan in ([np.int64(3), {"2": 1.0}], [[3, {2: 1}]], "3;2=1"):
        assert api.run_forecast(plan=plan, quick=True, figures=False).table.equals(written.table)
    with pytest.raises(api.InputError, match="mixes"):
        api.run_forecast(plan=[3, [1, 2]])
    assert "--reach-by" in refusal("forecast", "--reach-by", 2025)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--plan", "5,,4"), "Write 250,220,190"),
        (("--plan", "5,-4"), "0 or more"),
        (("--plan", "Fell=5,4"), "; between the hunts"),
        (("--plan", "Fel=5;Fell=4"), '--plan: region "Fel"'),
        (("--plan", ",".join("1" * 50)), "1 to 49 hunts"),
        (("--plan", "5,4", "--horizon", 8), "would be ignored"),
        (("--reach-by", 5), "Write a year from"),
    ],
)
def test_bad_plans_are_refused_before_any_fit(arguments, message):
    assert message in refusal("forecast", "demo", *arguments)
    assert not Path("results").exists()


def test_the_terminal_shows_what_fits_one_screen(demo):
    many = *demo, "--harvest", "0,5,10", "--horizon", 5
    brief, whole = quotacli(*many).out, quotacli(*many, "--verbose").out
    assert len(brief.splitlines()) <= 45 < len(whole.splitlines())
    assert "Highlands (45-85)" in brief and "Fell" not in brief and "Fell" in whole
    assert "Smaller units are left out" in " ".join(brief.split())
    assert "Fell" in quotacli(*demo, "--harvest", 5).out
