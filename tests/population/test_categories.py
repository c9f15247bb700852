"""Quotas by sex and age."""

from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.evaluation.adviser import Adviser
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.stock import Stock
from quotacli.evaluation.trial import run_trial
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.population.bag_classes import Split
from quotacli.population.sex_ratio import Sexes
from support.cases import fit_of, write_case
from support.herds import CATEGORIES, CLASSES, exact_herd, grown, hunted
from support.running import quotacli, refusal, table_of

CANDIDATES = {
    "cows=200000": (0, 2e5, 0),
    "bulls=200000": (0, 0, 2e5),
    "Herd:calves=90000,cows=30000": (9e4, 3e4, 0),
}


@pytest.mark.parametrize("timing", ["before-hunt", "after-hunt", "before-births"])
def test_forecasts_by_category_are_exact_without_noise(timing):
    _, last = exact_herd(timing, sampler={"draws": 500})
    flags = [word for each in CANDIDATES for word in ("--harvest", each)]
    table = table_of("forecast", *flags, "--horizon", 2).query("level == 'region'")
    for number, hunt in enumerate(CANDIDATES.values(), 1):
        state, counts = grown(hunted(last, 9e4, 11e4, 9e4)) if timing == "after-hunt" else last, []
        for _ in range(2):
            left = hunted(state, *hunt)
            state = grown(left)
            counts.append(
                {"before-hunt": state, "after-hunt": left, "before-births": state[1::2]}[
                    timing
                ].sum()
            )
        assert list(table.loc[table["candidate"] == number, "median"]) == pytest.approx(
            counts, rel=0.003
        )
    cows, bulls, _ = table[table["year"] == table["year"].max()]["median"]
    assert bulls > 1.02 * cows
    abundance = table_of("fit", "--table", "abundance").query("level == 'region' and year == 2020")
    assert list(abundance["class"]) == ["all", *CLASSES]
    assert list(abundance["median"]) == pytest.approx([last.sum(), *last], rel=0.005)


def test_bulls_that_are_not_there_are_no_free_harvest():
    _, last = exact_herd(sampler={"draws": 500})
    shot = round(1.5 * last[3])
    done = quotacli("forecast", "--harvest", f"bulls={shot}", "--format", "json")
    row = pd.DataFrame(done.json["tables"]["forecast"]).iloc[0]
    left = (last * [1, 1, 1, 0]) * (last.sum() - shot) / last[:3].sum()
    assert row["median"] == pytest.approx(grown(left).sum(), rel=0.01) and row["cannot_take"]
    assert "less than one male for 5 females" in done.out


def test_a_subquota_is_the_cows_of_the_usual_bag_and_the_hunt_closes_on_them():
    advice = {"max_risk": 0.2, "older_female_subquota": True}
    _, last = exact_herd(categories={}, advice=advice, sampler={"draws": 500})
    row = table_of("advise").iloc[0]
    cows = row["older_female_quota"]
    assert cows == pytest.approx(row["quota"] * 11 / 29, abs=1) and cows > 1e5
    # The last hunts took 9 calves and 9 bulls for every 11 cows.
    left = hunted(last, cows * 9 / 11, cows, cows * 9 / 11)
    assert row["median"] == pytest.approx(grown(left).sum(), rel=0.003)
    in_cows = table_of("forecast", "--harvest", cows, "--harvest-unit", "older-females").iloc[0]
    assert in_cows["median"] == pytest.approx(row["median"], rel=1e-4)


@given(st.lists(st.floats(0.01, 1), min_size=2, max_size=6), st.integers(0, 3000))
def test_whole_quotas_add_up_and_a_larger_one_takes_from_no_category(weights, quota):
    shares = np.array(weights) / sum(weights)
    split = Split(tuple(map(str, range(len(shares)))), shares[None, None])
    (smaller,), (larger,) = (split.dealt(np.array([float(n)])) for n in (quota, quota + 1))
    assert (smaller.sum(), larger.sum()) == (quota, quota + 1) and (larger >= smaller).all()
    assert not (smaller % 1).any() and np.abs(smaller - quota * shares).max() < len(shares) / 2


@pytest.mark.parametrize(
    ("advice", "shares"), [({}, [9, 11, 9]), ({"split": {"cows": 0.25, "Bulls": 0.75}}, [0, 1, 3])]
)
def test_the_split_is_stated_or_that_of_the_last_hunts(advice, shares):
    split = api.load(exact_herd(advice=advice)[0]).population.composition.split
    assert list(split.shares[0, 0]) == pytest.approx(np.array(shares) / sum(shares))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"categories": {"cows": "female", "old": "adult"}},
            '"female adult" is in both "cows" and "old"',
        ),
        ({"categories": {"cows": "femal adult"}}, '"femal adult" is not a class'),
        ({"advice": {"split": {"cows": 0.5, "bulls": 0.2}}}, "adds up to 0.7"),
        (
            {"categories": {"all": ["calf", "adult"]}, "advice": {"sex_ratio": 1}},
            "cannot be steered",
        ),
        ({"categories": {"a": "female", "b": "male calf"}}, "advice.split: is needed"),
        ({"advice": {"older_female_subquota": True}}, "cannot stand beside `categories`"),
        (
            {
                "categories": {},
                "advice": {"older_female_subquota": True},
                "data": {"harvests": {"path": "counts.csv", "classes": {"cows": "female"}}},
            },
            "told apart from the young",
        ),
        ({"harvest": [{"cowz": 5}]}, "The categories are calves, cows, bulls"),
        ({"harvest": [{"Herd": 5, "Herd:cows": 3}]}, "both a total and categories"),
    ],
)
def test_mistakes_in_categories(changes, said):
    assert said in refusal("check", exact_herd(**changes)[0])


def test_a_model_without_classes_refuses_categories_and_names_the_one_that_has_them():
    assert "`model: sex-age`" in refusal("check", write_case(categories=CATEGORIES))
    assert "`model: sex-age`" in refusal("forecast", write_case(), "--harvest", "bulls=60,cows=10")


@pytest.fixture(scope="module")
def moose(tmp_path_factory):
    """The example, whose herd has about 0.55 bulls for each cow, steered to 0.9."""
    folder = tmp_path_factory.mktemp("moose")
    with chdir(folder):
        quotacli("init", "--example", "moose")
        scenario = yaml.safe_load(Path("quotacli.yaml").read_text("utf-8"))
        scenario["advice"]["sex_ratio"] = 0.9
        Path("quotacli.yaml").write_text(yaml.safe_dump(scenario, sort_keys=False), "utf-8")
    study = api.load(folder / "quotacli.yaml")
    return study, Assessment.of(study.population, fit_of(study), study.decision)


def test_a_skewed_herd_comes_to_its_ratio_without_a_jump_and_stays_there(moose, monkeypatch):
    (study, assessment), ratios, of_bulls, hunt = moose, [], [], Stock.hunt

    def recording(stock, *arguments):
        shot = hunt(stock, *arguments)
        cows, bulls = (shot.of([name])[:, 0] for name in ("female older", "male older"))
        ratios.append(Sexes(study.scenario).ratio(stock.state)[:, 0])
        of_bulls.append(bulls / np.where(cows + bulls > 100, cows + bulls, np.nan))
        return shot

    monkeypatch.setattr(Stock, "hunt", recording)
    (world,) = build_worlds(assessment, [whole_of(study.scenario)], 300, 25, 1)
    districts = districts_of(study, 1.0)
    run_trial(
        world, Adviser(world, constraints_of(study.scenario, 0), districts), districts, Conditions()
    )
    medians = np.median(ratios, axis=1)
    print(
        "\nmedians",
        medians.round(2),
        "within 10%",
        np.mean(abs(np.array(ratios[9:]) / 0.9 - 1) < 0.1),
    )
    assert medians[0] < 0.65 and list(medians[9:]) == pytest.approx([0.9] * 16, rel=0.1)
    assert np.nanmax(np.abs(np.diff(of_bulls, axis=0))) < 0.11
