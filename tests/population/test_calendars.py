"""Which hunt is decided, and what its objective is held against, by closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from quotacli.advice.gate import check_data
from quotacli.common.errors import InputError
from quotacli.population.forecast import forecast, quotas_of
from quotacli.population.judging import counted
from quotacli.population.study import load_study
from quotacli.population.surveys.errors import Counting
from support.cases import write_case
from support.invented import invented
from support.running import quotacli, refusal

ROWS = "year,count,harvest\n2017,100,10\n2018,105,12\n2019,108,14\n"
AFTER, NEXT, LATER = (
    {"count_timing": "after-hunt"},
    {"decision": "next-hunt"},
    {"decision": "hunt-after-next"},
)


def case(last_rows, **settings):
    return write_case(counts=ROWS + last_rows, areas={"All": {"objective": 90}}, **settings)


@pytest.mark.parametrize(
    ("settings", "last_rows", "hunt", "judged", "before", "replaced"),
    [
        ({}, "2020,110,16\n", 2021, 2022, 16, None),
        (NEXT, "2020,110,16\n", 2020, 2021, 14, 16),
        (NEXT, "2020,110,\n", 2020, 2021, 14, 0),
        (AFTER, "2020,110,16\n", 2021, 2021, 16, None),
        (AFTER, "2020,110,16\n2021,,18\n", 2021, 2021, 16, 18),
        (AFTER, "2020,110,16\n2021,,\n", 2021, 2021, 16, None),
        (AFTER | LATER, "2020,110,16\n2021,,18\n", 2022, 2022, 18, None),
        (AFTER | LATER | {"assumed_harvest": 19}, "2020,110,16\n", 2022, 2022, 19, None),
    ],
)
def test_each_calendar_names_its_hunt_and_its_count(
    settings, last_rows, hunt, judged, before, replaced
):
    study = load_study(case(last_rows, **settings))
    decision = study.decision
    assert (decision.hunt_year, decision.judged_year, decision.last_year) == (hunt, judged, 2020)
    assert decision.last_harvest(study.population).total == [before]
    assert decision.replaced == replaced
    assert study.made_up.empty == ("assumed_harvest" not in settings)
    assert not any("not used" in warning for warning in study.warnings)
    check_data(study, hunt)
    for year in (hunt - 1, hunt + 1):
        with pytest.raises(InputError):
            check_data(study, year)


@pytest.mark.parametrize(
    ("settings", "last_rows"),
    [({}, "2020,110,\n"), (AFTER, "2020,110,\n"), (AFTER | LATER, "2020,110,16\n")],
)
def test_a_hunt_before_the_decided_one_may_not_be_blank(settings, last_rows):
    assert "harvest" in refusal("check", case(last_rows, **settings))


def test_the_flag_decides_the_next_hunt_and_says_what_it_replaces():
    path = case("2020,110,16\n")
    done = quotacli("forecast", path, "--quick", "--decision", "next-hunt", "--harvest", 16)
    assert "the hunt of 2020 that is to be decided, and the count of 2021 judges it" in done.prose
    assert "The 16 animals on record for 2020 are set aside" in done.prose and "Decline" in done.out
    replaced, known = (
        quotacli("forecast", path, "--quick", "--harvest", 16, "--format", "csv", *flags).table
        for flags in (("--decision", "next-hunt"), ())
    )
    assert set(replaced["year"]) == {2021} and set(replaced["hunt_year"]) == {2020}
    columns = ["median", "p_below", "p_decline"]
    assert (replaced[columns].values == known.query("year == 2021")[columns].values).all()
    assert "--horizon" in refusal("forecast", path, "--horizon", 1)


def row_of(harvest, animals=1000, objective=1000, counts=None, horizon=None, scenario=(), **values):
    study, assessment = invented(
        {"All": animals},
        {"All": {"objective": objective}},
        counts and {"All": counts},
        draws=4000,
        scenario=scenario,
        **values,
    )
    return forecast(assessment, quotas_of(study.population, [harvest]), horizon).iloc[-1]


def test_decline_is_judged_path_by_path():
    animals = np.random.default_rng(1).lognormal(np.log(1000), 0.5, 4000)
    row = row_of(0, animals, growth_rate=1.1, process_sd=0.1)
    assert row["p_decline"] == pytest.approx(stats.norm.cdf(-np.log(1.1) / 0.1), abs=0.008)
    row = row_of(200, growth_rate=1.2, process_sd=0.1)
    assert row["p_decline"] == pytest.approx(stats.norm.cdf(-np.log(0.96) / 0.1), abs=0.008)


def test_the_counted_figure_adds_the_error_of_counting():
    values = {"process_sd": 0.1, "observation_sd": 0.2}
    for judged_on, sd in (({}, 0.1), ({"counted": True}, np.hypot(0.1, 0.2))):
        row = row_of(50, scenario={"judged_on": judged_on}, **values)
        assert row["p_below"] == pytest.approx(stats.norm.cdf(-np.log(1.14) / sd), abs=0.008)
    assert row["judged_upper"] == pytest.approx(1140 * np.exp(1.96 * sd), rel=0.02)
    assert row["upper"] == pytest.approx(1140 * np.exp(1.96 * 0.1), rel=0.02)


def test_a_poisson_count_is_below_a_whole_objective_only_by_a_whole_animal():
    scenario = {"observation": "poisson", "judged_on": {"counted": True}}
    row = row_of(0, 5, 5, scenario=scenario, observation_sd=None)
    assert row["p_below"] == pytest.approx(stats.poisson.cdf(4, 6), abs=0.008)


@pytest.mark.parametrize(
    ("judged_on", "needed"),
    [
        ({"years": 3, "counted": True}, 3000 - 700 - 1050),
        ({"years": 2, "counted": True}, 950),
        ({"years": 3}, 1000),
    ],
)
def test_a_mean_holds_the_years_that_are_already_counted(judged_on, needed):
    counts = [10, 700, 1050] if judged_on.get("counted") else None
    row = row_of(50, counts=counts, process_sd=0.2, scenario={"judged_on": judged_on})
    assert row["p_below"] == pytest.approx(stats.norm.cdf(np.log(needed / 1140) / 0.2), abs=0.008)


def test_a_mean_moves_on_with_the_horizon():
    scenario = {"judged_on": {"years": 3}, "decision": "hunt-after-next"}
    assert row_of(0, scenario=scenario)["judged_median"] == pytest.approx(1000 * 3.64 / 3, rel=1e-4)
    later = row_of(0, horizon=4, scenario=scenario)["judged_median"]
    assert later == pytest.approx(1440 * 3.64 / 3, rel=1e-4)


@given(
    st.floats(0.001, 2e4),
    st.floats(0, 5),
    st.sampled_from(["poisson", "lognormal", "proportional"]),
)
def test_a_counted_figure_never_falls_as_more_are_expected(mean, more, observation):
    z = np.random.default_rng(1).standard_normal((200, 1))
    counting, expected = Counting(observation, np.array([[0.7]])), np.full((200, 1), mean)
    figures = counted(counting, expected, z)
    assert (counted(counting, expected + more, z) >= figures - 1e-9).all()
    if observation == "poisson":
        assert (figures == stats.poisson.ppf(stats.norm.cdf(z), mean)).all()
