"""What counting is worth: designs against closed forms, and the order that they must keep."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.advice.hunters import Hunters, constant_filling
from quotacli.evaluation.designs import AS_NOW, PERFECT, Design
from quotacli.evaluation.equal_risk import at_equal_risk
from quotacli.evaluation.long_run import long_run
from quotacli.evaluation.metrics import monte_carlo_error
from quotacli.evaluation.observer import Observer
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.trial import run_trial
from quotacli.evaluation.trials import Whole
from quotacli.evaluation.units import managed_units
from quotacli.evaluation.world import build_worlds
from quotacli.population.surveys.schedule import schedules
from support.cases import advice_case
from support.invented import invented
from support.running import quotacli, refusal, table_of

FULL = Hunters(constant_filling(1))
AREAS = {"All": {"objective": [800, 1200]}}


def world_of(case, paths=1000, years=12, seed=1):
    return build_worlds(case[1], managed_units(case[0]), paths, years, seed)[0]


def unhunted(world):
    """The history, and the records before the last hunt."""
    seen = []

    def decide(records):
        seen.append(records)
        return np.zeros((world.paths, 1))

    return run_trial(world, decide, [([0], FULL)], Conditions(0)), seen[-1]


@pytest.mark.parametrize("observation", ["lognormal", "poisson"])
def test_a_design_sets_when_and_how_well_the_same_futures_are_counted(observation):
    error = {"observation_sd": 0.3 if observation == "lognormal" else None}
    scenario = {"observation": observation}
    world = world_of(invented({"All": 1000}, AREAS, scenario=scenario, process_sd=0.1, **error))
    history, records = unhunted(world.monitored(Design(every=4, cv=0.1)))
    assert np.array_equal(history.count, unhunted(world)[0].count)
    counts = np.array([year["counts"] for year in records.observed[1:]])
    assert (np.flatnonzero(~np.isnan(counts[:, 0, 0])) + 1).tolist() == [4, 8]
    ratios = (counts / history.count[:-1])[[3, 7]]
    assert ratios.std() / ratios.mean() == pytest.approx(0.1, rel=0.05)
    # The guard on a depleted region reads the last three counts that were made.
    recent = Observer(world).recent_counts(records)
    assert recent == pytest.approx((1000 + counts[3] + counts[7]) / 3)


@pytest.mark.parametrize(
    ("counts", "interval"),
    [
        ([900, "", "", "", "", 950, "", "", "", "", 1000], 5),
        (["", "", 900, 950, 1000, "", "", ""], 4),
    ],
)
def test_by_default_counts_are_as_rare_as_they_have_been(counts, interval, monkeypatch):
    study, assessment = invented({"All": 1000}, AREAS, {"All": counts}, observation_sd=0.2)
    assert schedules(study.population)["counts"].interval.tolist() == [interval]
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    constraints, districts = constraints_of(study.scenario, 0), districts_of(study, 1.0)
    table = long_run(assessment, constraints, districts, None, 1)
    assert set(table["count_every"]) == {interval}
    assert table["count_error"].to_numpy() == pytest.approx(np.sqrt(np.expm1(0.2**2)))


def test_the_count_to_keep_is_the_objective_and_the_filters_margin():
    """Where a hunt is always needed, the median lies 1.28 SDs of the forecast above the floor."""
    process, cv, growth = 0.05, 0.2, 2.0
    values = {"process_sd": process, "observation_sd": 1e-6, "growth_rate": growth}
    world = world_of(invented({"All": 8e5}, {"All": {"objective": 8e5}}, **values), 2000, 40)
    exact, rough = at_equal_risk(world, FULL, [AS_NOW, Design(cv=cv)], Conditions(0)).itertuples()
    assert exact.equal_risk_p_below == pytest.approx(0.1, abs=0.005)
    assert rough.equal_risk_p_below == pytest.approx(exact.equal_risk_p_below, abs=0.001)
    assert exact.equal_risk_count == pytest.approx(
        8e5 * np.exp(stats.norm.isf(0.1) * process), 2e-3
    )
    assert exact.equal_risk_harvest == pytest.approx(exact.equal_risk_count / growth, rel=1e-3)
    # More animals yield more, yet from the same population a poor count can take fewer.
    assert rough.equal_risk_mean_harvest > exact.equal_risk_mean_harvest
    left = exact.equal_risk_count - rough.equal_risk_harvest
    assert growth * left == pytest.approx(rough.equal_risk_count, rel=1e-3)
    assert rough.equal_risk_count > 1.2 * exact.equal_risk_count


def never_worse(seed, growth, process, crowding, every, cv):
    rng = np.random.default_rng(seed)
    case = invented(
        {"All": 1000 * rng.lognormal(0, 0.1, 400)},
        AREAS,
        draws=400,
        harvest=150,
        scenario={"advice": {"max_risk": 0.3, "guards": True}},
        growth_rate=growth * rng.lognormal(0, 0.03, 400),
        process_sd=process,
        observation_sd=cv,
        density_dependence=crowding or None,
    )
    world, districts = world_of(case, 600, 16, seed), districts_of(case[0], 1.0)
    constraints = constraints_of(case[0].scenario, 0)
    # Each knows all that the one before does.
    designs = [
        Design(every=every, cv=cv),
        Design(every=1, cv=cv),
        Design(every=1, cv=cv / 3),
        PERFECT,
    ]
    counts = [
        Whole(world.monitored(design), constraints, districts, districts)
        .advised("advice", Conditions(0))
        .count[..., 0]
        for design in designs
    ]
    losses = [
        [count.min(axis=0) < 400, ((count < 800) | (count >= 1200)).mean(axis=0)]
        for count in counts
    ]
    for poorer, better in pairwise(np.array(losses, float)):
        for added in better - poorer:
            assert added.mean() <= 3 * monte_carlo_error(added)
    worth = at_equal_risk(world, FULL, designs, Conditions(0))
    # The search matches risks to a thousandth, which is worth up to 1% of the population.
    assert np.diff(worth["equal_risk_count"]).max() <= 10
    assert np.diff(worth["equal_risk_harvest"]).min() >= -10
    assert np.diff(worth["equal_risk_harvest"])[1] > 0
    assert worth["equal_risk_harvest"].iloc[-1] > worth["equal_risk_harvest"].iloc[0] + 10


POPULATIONS = given(
    st.integers(0, 1000),
    st.floats(1.1, 1.35),
    st.floats(0.05, 0.15),
    st.sampled_from([0, 0.15]),
    st.sampled_from([2, 4]),
    st.floats(0.15, 0.35),
)


@settings(max_examples=4)
@POPULATIONS
def test_a_better_count_never_does_worse(seed, growth, process, crowding, every, cv):
    never_worse(seed, growth, process, crowding, every, cv)


@pytest.mark.slow
@settings(max_examples=40)
@POPULATIONS
def test_a_better_count_never_does_worse_in_many_populations(
    seed, growth, process, crowding, every, cv
):
    never_worse(seed, growth, process, crowding, every, cv)


SMALL = "--paths", 100, "--years", 6


def test_designs_are_crossed_on_one_fit_and_leave_todays_rows_as_they_were(demo_results):
    run = "evaluate", "demo", "--out", demo_results, *SMALL, "--manage", "Coast"
    flags = "--count-every", "1,4", "--count-cv", 0.05, "--count-cv", 0.4
    done = quotacli(*run, *flags, "--format", "json", "--plot", "a.svg")
    assert "Fitting" not in done.err and "every 4, cv 0.4" in Path("a.svg").read_text()
    rows = [row for row in done.json["tables"]["monitoring"] if row["managed"]]
    crossed = [(row["count_every"], row["count_cv"]) for row in rows[1:]]
    assert crossed == [(1, 0.05), (1, 0.4), (4, 0.05), (4, 0.4), (None, 0)]
    plain = table_of(*run, "--rule", "advice").query("managed")
    assert plain.columns[-4:].tolist() == ["draft", "count_every", "count_error", "design"]
    assert (rows[0]["rule"], rows[0]["design"]) == ("advice", "as now")
    assert rows[0]["mean_harvest"] == pytest.approx(plain["mean_harvest"].item())
    assert rows[0]["count_cv"] == pytest.approx(plain["count_error"].item())


def test_a_further_survey_can_be_varied_or_dropped():
    Path("seen.csv").write_text(
        "year,region,count\n"
        + "".join(f"{2015 + n},{at},{200 + 9 * n}.5\n" for n in range(6) for at in ("Jämtland", 2))
    )
    advice_case(data={"surveys": {"seen": {"kind": "index", "path": "seen.csv"}}})
    run = {"paths": 100.0, "years": np.int64(6), "quick": True, "tradeoff": False}
    varied = api.evaluate(survey="Seen", count_every=np.array([1.0, 9]), **run)
    rows = varied.table.query("managed").set_index("design")
    assert rows.index.tolist() == ["as now", "seen every 9", "perfect"]
    dropped = api.evaluate(drop_survey="seen", **run).table.query("managed").set_index("design")
    # In six years, a survey that is due in the ninth is never made.
    harvest = dropped["mean_harvest"]
    assert rows["mean_harvest"]["seen every 9"] == harvest["no seen"] != harvest["as now"]
    lines = varied.text().splitlines()
    assert len(lines) <= 45 and max(map(len, lines)) <= 100 and "Harvest*" in varied.text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--count-every", "0"), "--drop-survey"),
        (("--count-every", "1.5"), "whole number of years"),
        (("--count-cv", "15"), "Write 0.15 for 15%"),
        (("--count-cv", "nan"), "Write 0.15 for 15%"),
        (("--survey", "counts"), "would be ignored"),
        (("--drop-survey", "cuonts"), 'Did you mean "counts"?'),
        (("--drop-survey", "counts", "--count-cv", 0.1), "is the survey that is varied"),
        (("--count-every", "1,2,3,4,5", "--count-cv", "0.1,0.2,0.3,0.4,0.5"), "limit of 24"),
    ],
)
def test_bad_designs_are_refused_before_any_fit(arguments, message):
    assert message in refusal("evaluate", "demo", *arguments)
    assert not Path("results").exists()
