"""No sentence of the advice contradicts the figures beside it."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli.advice.table import advice_table
from quotacli.common.errors import InputError
from quotacli.report.advise import guard_sentences, sentences
from quotacli.report.advise.reasons import Reasons
from quotacli.report.output import cells
from quotacli.report.output.wording import LANGUAGES, Wording
from support.invented import invented, recommendation

WORDS = Wording()
DRAWS = 400
LOTS = np.random.default_rng(1).permutation(stats.norm.ppf((np.arange(DRAWS) + 0.5) / DRAWS))


def worded(animals, areas, advice, **values):
    advice = {"max_risk": 0.5, "guards": True} | advice
    study, assessment = invented(animals, areas, scenario={"advice": advice}, **values)
    table = advice_table(recommendation(study, assessment))
    reasons = list(map(Reasons(study.scenario, table, WORDS), table.itertuples()))
    return study.scenario, table.assign(reason=reasons)


def numbers(pattern, text):
    found = re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), text)
    return found and list(map(float, found.groups()))


def check_reason(row, rows):
    text = row.reason
    if figures := numbers(r"At about # in \d+ it is above its target of #", text):
        assert figures[0] >= figures[1] and row.quota >= row.sustainable_harvest > 0
    if figures := numbers(r"At about # in \d+ it is below its target of #", text):
        assert figures[0] < figures[1] and 0 < row.quota <= row.sustainable_harvest
    if figures := numbers("average #, under half its objective of #", text):
        assert figures[0] < figures[1] / 2
    if figures := numbers("average # and the estimate is #, against an objective of #", text):
        assert min(figures[:2]) < figures[2]
    if figures := numbers("The # that the rule asks for .* record harvest of #", text):
        assert figures[0] > max(figures[1], row.quota)
    if re.search("no hunt|for a hunt|less than one animal|legal minimum", text):
        assert row.quota == 0
    if re.search("gets its share, by|quota takes|steered towards", text):
        assert row.quota > 0
    if "The risk is too high even with no hunt" in text:
        assert row.p_below_no_hunt > row.max_risk
    if "not expected to grow enough" in text:
        assert rows[row.bound_level, row.bound_name].sustainable_harvest < 1
    if found := re.search("because (.+) is kept under its objective by (.+)\\.", text):
        for name in [found[1], *re.split(", | and ", found[2])]:
            other = rows.get(("region", name)) or rows["area", name]
            assert other.present < other.objective_low


@settings(max_examples=80)
@given(
    sizes=st.lists(st.floats(4, 80), min_size=3, max_size=3),
    objectives=st.sampled_from([[None] * 3, [10, 20, 30], [25, None, 5]]),
    whole=st.integers(20, 120),
    seen=st.sampled_from([1, 1, 0.3, None]),
    growth=st.floats(0.95, 1.4),
    record=st.integers(0, 3),
    advice=st.fixed_dictionaries(
        {"max_risk": st.sampled_from([0.1, 0.2, 0.5])},
        optional={
            "rule": st.just("largest"),
            "guards": st.just(False),
            "filling": st.just(0.7),
            "minimum_quota": st.just(3),
            "max_decline_risk": st.just(0.6),
        },
    ),
)
def test_in_random_scenarios_every_sentence_agrees_with_its_row(
    tmp_path_factory, sizes, objectives, whole, seen, growth, record, advice
):
    names = ["Fell", "Fjord", "Forest"]
    scenario, table = worded(
        {name: sizes[n] * np.exp(0.15 * np.roll(LOTS, n)) for n, name in enumerate(names)},
        {"North": {"objective": whole, "regions": dict(zip(names, objectives, strict=True))}},
        advice,
        counts={"Fell": [sizes[0], sizes[0], seen * sizes[0] if seen else ""]},
        folder=tmp_path_factory.mktemp("sentences"),
        draws=DRAWS,
        harvest=record,
        growth_rate=growth,
        observation_sd=0.15,
        process_sd=0.1,
    )
    rows = {(row.level, row.name): row for row in table.itertuples()}
    for row in rows.values():
        check_reason(row, rows)

    meaning = " ".join(sentences.meaning_sentences(scenario, {"advice": table}, WORDS))
    risks = table[["p_below", "p_below_if_filled", "p_below_if_real"]].max(axis=1)
    is_over = (risks > table["max_risk"]) | (table["p_decline"] > table["max_decline_risk"])
    assert not ("stays within" in meaning and is_over.any())
    assert not ("there is no hunt" in meaning and table["quota"][is_over].any())

    for words in map(Wording, LANGUAGES):
        said = " ".join(guard_sentences.guard_sentences(scenario, table, words, 9))
        falls = " ".join(guard_sentences.fall_sentences(scenario, table, words, 9))
        for row in rows.values():
            assert Reasons(scenario, table, words)(row)
            assert (row.name in said) == (row.level == "region" and row.quota < row.unguarded_quota)
            assert row.name in falls or not row.surprising_fall


def test_a_reason_names_the_regions_that_cause_a_cut():
    _, table = worded(
        {"2": 30, "4": 3, "5": 4},
        {"South": {"objective": 42, "regions": {"2": 12, "4": 6, "5": 10}}},
        {"guards": False},
        observation_sd=0.3,
    )
    assert table.iloc[0][["quota", "reason"]].tolist() == [
        2,
        "Held back because South is kept under its objective by Region 4 and Region 5.",
    ]


def test_a_risk_over_its_limit_is_not_said_to_stay_within_it():
    scenario, table = worded({"All": 70}, {"All": {"objective": 90}}, {}, observation_sd=0.3)
    said = " ".join(sentences.meaning_sentences(scenario, {"advice": table}, WORDS))
    assert "stays within" not in said and "over the accepted limit, there is no hunt" in said


def test_a_sum_with_a_null_risk_is_shown_and_binds_nothing():
    animals = {"2": 30, "4": 3, "5": 4}
    regions = {"2": 12, "4": 6, "5": 10}
    advice = {"guards": False, "max_risk": {"*": 0.5, "South": None}}
    _, free = worded(animals, {"South": {"objective": 100, "regions": regions}}, advice)
    _, alone = worded(animals, {"South": {"regions": regions}}, advice | {"max_risk": 0.5})
    assert free["quota"].tolist() == alone["quota"].tolist() == [8, 0, 0, 8]
    assert free["p_below"].iloc[-1] == 1 and free["max_risk"].isna().tolist() == [0, 0, 0, 1]
    assert "South is shown, but limits no quota" in " ".join(sentences.limit_sentences(free, WORDS))


@pytest.mark.parametrize(
    ("risk", "limit", "shown"),
    [
        (0.503, 0.5, "50.3%"),
        (0.5004, 0.5, "50.04%"),
        (0.497, 0.5, "50%"),
        (0.39, 0.2, "39%"),
        (0.1246, 0.1249, "12%"),
        (0.1251, 0.1255, "12.5%"),
        (0.002, 0.001, "0.2%"),
        (0.002, 0.1, "<1%"),
        (1.0, 0.5, ">99%"),
        (0.3, np.nan, "30%"),
    ],
)
def test_a_risk_has_the_digit_that_decides(risk, limit, shown):
    assert WORDS.risk(risk, limit) == shown


@given(paths=st.integers(100, 19_899), limit=st.integers(1, 99))
def test_a_shown_risk_is_on_the_true_side_of_its_limit(paths, limit):
    risk = paths / 20_000
    assert (float(WORDS.risk(risk, limit / 100)[:-1]) > limit) == (risk > limit / 100)


def test_an_estimate_is_told_from_its_target():
    assert cells.told_apart(13.76, 13.8) == ("13.76", "13.80")
    assert cells.told_apart(21.4, 13.8) == ("21", "14")
    assert (cells.beside(11.96, 12), cells.beside(2.97, 3)) == ("11.96", "2.97")


@pytest.mark.parametrize(("risk", "is_named"), [(0.37, True), (0.12, False)])
def test_a_long_run_risk_is_named_where_it_is_high_beside_no_hunt(risk, is_named):
    study, _ = invented({"Land": 70}, {"Land": {"objective": 50}})
    record = pd.DataFrame(
        {"case": "base", "level": "area", "name": "Land", "years": 25}
        | {"rule": ["steady", "none"], "advised": [True, False], "p_minimum": [risk, 0.03]}
    )
    said = guard_sentences.halving_sentences(study.scenario, record, WORDS, 4)
    assert ("37% in Land, against 3% with no hunt" in "".join(said)) == bool(said) == is_named


def test_a_null_for_a_sum_leaves_its_regions_their_limit_and_is_no_idle_key():
    areas = {"South": {"objective": 20, "regions": {"A": 12, "B": 6}}}
    advice = {"max_risk": {"*": 0.3, "South": None}}
    study, _ = invented({"A": 30, "B": 9}, areas, scenario={"advice": advice})
    assert list(map(study.scenario.max_risk, study.scenario.units)) == [0.3, 0.3, None]
    assert not study.warnings


def test_a_null_may_not_leave_the_largest_quota_without_a_limit():
    with pytest.raises(InputError, match="is null for every objective over All"):
        worded(
            {"All": 70}, {"All": {"objective": 9}}, {"rule": "largest", "max_risk": {"All": None}}
        )


def test_a_quota_above_the_growth_is_not_said_to_leave_some_of_it():
    areas, advice = {"All": {"objective": 60}}, {"guards": False, "filling": 0.5, "target": 115}
    _, table = worded({"All": 110}, areas, advice, observation_sd=0.3)
    row = table.iloc[-1]
    assert row["reason_code"] == "below-target" and row["quota"] > row["sustainable_harvest"]
    assert row["reason"] == "At about 110 in 2020, it is steered towards its target of 115."
