"""`advise` against `forecast`, and its rules."""

import itertools
from pathlib import Path

import pandas as pd
import pytest

from quotacli import api
from support.cases import COMPOSITION, COUNTS, advice_case, snapshot
from support.running import quotacli, refusal, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
NEXT_YEAR = COUNTS + "2021,Jämtland,29,15,5,1\n2021,2,12,6,2,1\n"


def advised(**changes):
    advice = {"max_risk": 0.3} | changes.pop("advice", {})
    return table_of("advise", advice_case(advice=advice, **changes)).set_index("name")


@pytest.mark.parametrize(
    "settings",
    [
        {"model": "age-structured", "harvest_composition": COMPOSITION},
        {"priors": {"dispersal": 0.2, "density_dependence": 0.1, "growth_rate_sd": 0.03}},
    ],
    ids=["age-structured", "count"],
)
def test_the_quotas_are_the_largest_that_a_search_by_forecast_allows(settings):
    advice = advised(advice={"filling": 0.9}, **settings)
    study = api.load("quotacli.yaml")
    quotas = advice["quota"]
    grid = list(
        itertools.product(*(range(quotas[name], quotas[name] + 4) for name in ("Jämtland", "2")))
    )
    candidates = [{"Jämtland": first, "2": second} for first, second in grid]
    table = api.forecast(study, api.fit(study, "results"), candidates, filling=0.9).query(
        "year == 2022"
    )
    risks = table.pivot(index="candidate", columns="name", values="p_below")
    assert list((risks <= 0.3).all(axis=1)) == [True] + [False] * 15
    assert risks.loc[1].to_dict() == advice["p_below"].to_dict()
    assert quotas["North"] == quotas["Jämtland"] + quotas["2"] > 0


def test_risks_by_name_and_reasons():
    advice = advised(advice={"max_risk": {"north": 0.45, "2": 0.001}})
    assert advice["max_risk"].to_dict() == {"Jämtland": 0.45, "2": 0.001, "North": 0.45}
    assert advice.at["2", "quota"] == 0 and "too high even with no hunt" in advice.at["2", "reason"]
    assert (
        advice.at["Jämtland", "reason"] == "More would break the risk limit of its own objective."
    )
    assert list(advice.reset_index().columns[:7]) == [
        "name",
        "level",
        "year",
        "quota",
        "p_below",
        "max_risk",
        "reason",
    ]


def test_a_group_binds_regions_without_objectives():
    areas = {"A": {"regions": ["Jämtland"]}, "B": {"regions": ["2"]}}
    advice = advised(areas=areas, groups={"All": {"objective": 25, "regions": ["Jämtland", "2"]}})
    assert advice.at["2", "reason"] == "More would break the risk limit of the objective of All."
    assert advice.at["Jämtland", "quota"] / advice.at["2", "quota"] == pytest.approx(
        26 / 11.5, rel=0.15
    )
    assert 0.28 < advice.at["All", "p_below"] <= 0.3


def test_an_area_that_is_too_low_says_so_whatever_stops_its_regions():
    advice = advised(areas={"North": {"objective": 90, "regions": {"Jämtland": 18, "2": 30}}})
    assert advice.at["North", "reason"] == "The risk is too high even with no hunt."


def test_a_region_without_an_objective_is_told_that_it_gets_a_share():
    advice = advised(areas={"North": {"objective": 20, "regions": {"Jämtland": 24, "2": None}}})
    assert "its share of the quota of North" in advice.at["2", "reason"]
    assert advice.at["2", "median"] > 5


def test_females_that_were_filled_in_are_an_assumption():
    advice = advised(
        counts=COUNTS.replace("2020,2,11,6,2,1", "2020,2,11,6,,1"),
        removals="older-females",
        data={"counts": {"missing_harvest": "zero"}},
    )
    page = Path("results/advice/2021/report.html").read_text(encoding="utf-8")
    assert advice["harvest_assumed"].all() and "were assumed, not recorded: Region 2 (2020)" in page
    assert "Every harvest is a recorded one" not in page


@pytest.mark.parametrize("filling", [1, 0.5])
def test_the_decision_table_says_when_its_harvests_are_quotas(filling):
    advised(advice={"filling": filling})
    page = Path("results/advice/2021/report.html").read_text(encoding="utf-8")
    assert ("only part of it is taken to be shot" in page) == (filling < 1)
    assert (">Harvest</th>" in page) == (filling == 1)


def test_more_draws_in_the_scenario_reach_the_advice():
    advised()
    document = quotacli("advise", advice_case(sampler={"draws": 1500}), "--format", "json").json
    assert document["provenance"]["fits"]["population"]["requested"] == {"draws": 1500}


def test_a_cap_holds_back_a_rise_but_not_a_cut():
    free = advised()["quota"]
    advice = advised(
        advice={"max_change": "20%", "past_quotas": {2020: {"Jämtland": 10, "2": 200}}}
    )
    assert (
        free["Jämtland"] > 12 == advice.at["Jämtland", "quota"]
        and "cap" in advice.at["Jämtland", "reason"]
    )
    assert advice.at["2", "p_below"] <= 0.3 and "safety comes first" in advice.at["2", "reason"]


def test_a_cap_takes_last_years_advice_and_never_an_older_quota():
    capped = {"max_change": 2, "past_quotas": {2020: 3}}
    assert advised(advice=capped).at["2", "quota"] == 5
    assert advised(advice=capped, counts=NEXT_YEAR).at["2", "quota"] == 7
    assert quotacli("verify", "results/advice/2022", "--rerun").code == 0
    assert "needs the quota of 2021" in refusal("advise", "--out", "elsewhere")


def test_a_quota_below_the_legal_minimum_is_zero():
    row = advised(advice={"minimum_quota": {"2": 100}}).loc["2"]
    assert row["quota"] == 0 and "legal minimum" in row["reason"]


def test_the_subquota_of_older_females_keeps_the_risk_by_itself():
    advice = advised(
        removals="older-females",
        priors={"count_per_animal": 0.4},
        advice={"older_female_subquota": True},
    )
    females = advice["older_female_quota"]
    assert (females / advice["quota"]).between(0.25, 0.45).all()
    plans = [f"Jämtland={females['Jämtland'] + more},2={females['2']}" for more in (0, 1)]
    table = table_of(
        "forecast", "--harvest-unit", "older-females", "--harvest", plans[0], "--harvest", plans[1]
    )
    assert list(table.groupby("candidate")["p_below"].max() <= 0.3) == [True, False]


def test_the_monte_carlo_flag_covers_what_other_seeds_give():
    advice = advised()
    assert advice.at["North", "mc_sensitive"]
    others = pd.concat(
        [table_of("advise", "--seed", seed).set_index("name")["quota"] for seed in (1, 2, 3)],
        axis=1,
    )
    assert (others.min(axis=1) >= advice["quota_low"]).all() and (
        others.max(axis=1) <= advice["quota_high"]
    ).all()
    assert not advised(advice={"max_change": 0, "past_quotas": {2020: 1}})["mc_sensitive"].any()


@pytest.mark.parametrize(
    ("changes", "flags", "message"),
    [
        ({"advice": None}, [], "political choice"),
        ({"advice": {"max_risk": {"2": 0.3}}}, [], "is missing for Jämtland, North"),
        ({"advice": {"max_risk": 30}}, [], "0.1 for 10%"),
        ({"advice": {"max_risk": {"Nort": 0.3}}}, [], 'Did you mean "North"?'),
        ({"advice": {"max_risk": 0.3, "max_change": 0.2}}, [], "like 20%"),
        (
            {"advice": {"max_risk": 0.3, "older_female_subquota": True}},
            [],
            "removals: older-females",
        ),
        (
            {"areas": {"North": {"regions": {"Jämtland": 18, "2": None}}}},
            [],
            "no objective covers 2",
        ),
        ({"counts": COUNTS.replace("2020,2,11,6,2,1\n", "")}, [], "rows of 2 end before 2020"),
        ({}, ["--for-year", 2022], "needs the counts of 2021"),
        ({}, ["--for-year", "now"], "needs the counts of"),
        ({}, ["--for-year", 2020], "already hold the harvest of 2020"),
        (
            {"counts": COUNTS + "2021,2,,3,1,0\n2021,Jämtland,,3,1,0\n"},
            ["--for-year", 2022],
            "they end in 2020",
        ),
        ({}, ["--language", "fi"], "en, no or sv"),
    ],
)
def test_refusals_come_before_any_work(changes, flags, message):
    assert message in refusal("advise", advice_case(**changes), *flags)
    assert not Path("results").exists()


def test_advise_never_falls_back_to_the_demonstration():
    assert "There is no scenario" in refusal("advise")


def test_no_advice_comes_from_a_failed_fit():
    advised()
    before = snapshot("results/advice/2021")
    done = quotacli(
        "advise",
        advice_case(counts=COUNTS.replace("22.5", "21"), sampler={"draws": 20, "retries": 0}),
    )
    assert (done.code, done.out) == (3, "") and "did not converge" in done.err
    assert (
        snapshot("results/advice/2021") == before
        and len(list(Path("results/advice").iterdir())) == 1
    )


def test_a_stored_quick_fit_is_passed_over():
    quotacli("fit", advice_case(), "--quick")
    assert (
        quotacli("advise", "--format", "json").json["provenance"]["fits"]["population"]["quick"]
        is False
    )
