"""Intervals of abundance, and the totals that are withheld."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

from quotacli.bag import possible
from quotacli.bag.estimate import estimate
from quotacli.bag.sensitivity import disagreeing_plus_ages, sensitivity_table
from quotacli.common.errors import InputError
from quotacli.scenario.bag import CohortSettings
from support.running import quotacli, table_of
from support.simulated_bags import AGES, lynx_rates, simulate

SETTINGS = CohortSettings(0.094, None, plus_age=5, last_year_window=3)
STEADY = lynx_rates(np.ones(16))


def estimated(bag, interval=0.95, draws=600, **changes):
    return estimate(bag, replace(SETTINGS, **changes), "bag", interval, 1, draws)


def exact_bag(animals, rates=STEADY):
    return simulate(animals, rates, 0.094, 0.47).bag(2001)


def light_hunt(seed):
    """Six years at a rate of 0.08: most of every year's animals are never seen."""
    return simulate(2000, np.full((2, 6, AGES), 0.08), 0.094, 0.26, np.random.default_rng(seed))


def table_bag(harvest):
    rows = [(2001 + y, "all", age, False, n) for (y, age), n in np.ndenumerate(harvest)]
    return pd.DataFrame(rows, columns=["year", "sex", "age", "age_is_minimum", "harvest"])


def holds(frame, truth):
    return (frame["abundance_lower"] <= truth) & ~(frame["abundance_upper"] < truth)


def width(frame):
    return np.log(frame["abundance_upper"] / frame["abundance_lower"])


def test_without_chance_or_doubt_the_intervals_close_on_the_truth(monkeypatch):
    for doubt in ("RATE_DRIFT", "AGE_SCATTER", "PLUS_GROUP_RATIO"):
        monkeypatch.setattr(possible, doubt, 0)
    monkeypatch.setattr(possible, "MOST_CHANGE", 1)
    # A stationary population, at rates that differ by age.
    rates, alive = np.array([0.1, 0.3, 0.2, 0.2]), [1e9]
    for rate in rates[:-1]:
        alive.append(alive[-1] * (1 - rate) * 0.906)
    alive[-1] /= 1 - 0.8 * 0.906
    cells = estimated(table_bag(np.tile(rates * alive, (9, 1))), plus_age=3).cells
    for end in ("abundance_lower", "abundance_upper"):
        assert list(cells[end]) == pytest.approx(alive * 9, rel=2e-3)


def test_a_cohort_that_was_shot_out_is_uncertain_by_its_natural_deaths_alone():
    """With a hunt that takes all the old, the young that were spared are negative binomial."""
    bag = table_bag(np.tile([30, 400, 0], (8, 1)) + np.eye(8, 3, 2) / 1000)
    cell = estimated(bag, 0.8, 20_000, plus_age=2, natural_mortality=0.4).cells.iloc[6]
    ends = 430 + stats.nbinom(400, 0.6).ppf([0.1, 0.9])
    assert [cell["abundance_lower"], cell["abundance_upper"]] == pytest.approx(ends, abs=4)


@pytest.mark.heavy
@pytest.mark.parametrize("animals", [150, 1500])
def test_intervals_hold_the_truth_under_an_uneven_hunt(animals):
    rng, totals, cells = np.random.default_rng(4), [], []
    for _ in range(25):
        truth = simulate(animals, lynx_rates(rng.lognormal(0, 0.25, 16)), 0.094, 0.5, rng)
        found = estimated(truth.bag(2001), 0.8, 300)
        by_age = np.add.reduceat(truth.abundance, range(6), axis=2)
        totals.append(holds(found.overall, by_age.sum(axis=(0, 2))))
        cells.append(holds(found.cells, by_age.ravel()))
    assert np.mean(totals) >= 0.8 and 0.8 <= np.mean(cells) <= 0.93


def test_the_last_years_are_as_doubtful_as_the_drift_of_the_hunt(monkeypatch):
    """However many animals there are, and for both sexes as for one."""
    totals = estimated(exact_bag(1e8)).totals.set_index(["sex", "year"])
    last = width(totals.xs(2016, level="year"))
    assert 1 < last["all"] < 1.6 and last["all"] > 0.9 * last[["female", "male"]].min()
    assert width(totals).loc["all", 2001] < 0.25
    monkeypatch.setattr(possible, "RATE_DRIFT", 0)
    assert width(estimated(exact_bag(1e8)).overall).iloc[-1] < last["all"] / 2


@pytest.mark.parametrize("last_effort", [0, 0.2, 2.5])
def test_a_last_hunt_unlike_the_others_withholds_its_total(last_effort):
    truth = simulate(5000, lynx_rates(np.array([*np.ones(15), last_effort])), 0.094, 0.47)
    totals = estimated(truth.bag(2001)).overall
    assert holds(totals, truth.abundance.sum(axis=(0, 2))).all()
    assert totals["withheld"].iloc[-1] and not totals["withheld"].iloc[0]


def test_a_plus_group_that_is_shot_a_little_less_is_allowed_for():
    truth = simulate(1e6, STEADY * np.where(np.arange(AGES) < 5, 1, 0.9), 0.094, 0.47)
    assert holds(estimated(truth.bag(2001)).overall, truth.abundance.sum(axis=(0, 2))).all()


def test_limits_of_the_mortality_enter_the_intervals(monkeypatch):
    monkeypatch.setattr(possible, "PLUS_GROUP_RATIO", 0)
    first = estimated(exact_bag(1e6), draws=3000, mortality_limits=(0.03, 0.13)).overall.iloc[0]
    assert first["abundance_lower"] == pytest.approx(first["abundance_low_mortality"], rel=0.03)
    assert first["abundance_upper"] == pytest.approx(first["abundance_high_mortality"], rel=0.05)


def test_unaged_animals_widen_the_intervals_of_the_ages():
    bag = exact_bag(2000)
    aged, unaged = (bag.assign(harvest=share * bag["harvest"]) for share in (0.2, 0.8))
    whole, thinned = estimated(bag), estimated(pd.concat([aged, unaged.assign(age=np.nan)]))
    assert list(thinned.cells["back_calculated"]) == pytest.approx(
        list(whole.cells["back_calculated"])
    )
    assert width(thinned.cells)[:30].median() > 1.8 * width(whole.cells)[:30].median()


def test_what_is_withheld_does_not_depend_on_the_interval_shown():
    narrow, wide = (estimated(exact_bag(200), interval).totals for interval in (0.5, 0.99))
    assert narrow["withheld"].equals(wide["withheld"]) and 0 < narrow["withheld"].mean() < 1
    assert (width(narrow) < width(wide)).all()


@settings(max_examples=40)
@given(
    arrays(
        float,
        st.tuples(st.integers(4, 9), st.integers(2, 5)),
        elements=st.sampled_from([0, 0, 1, 3, 20, 1e7]),
    ),
    st.sampled_from([0, 0.1, 0.5]),
)
def test_no_total_stands_outside_its_interval_or_far_from_its_ends(harvest, mortality):
    try:
        found = estimated(
            table_bag(harvest),
            0.95,
            100,
            plus_age=harvest.shape[1] - 1,
            natural_mortality=mortality,
        )
    except InputError:
        assume(False)
    for frame in (found.cells, found.totals):
        assert (frame["abundance"].isna() == frame["withheld"]).all()
        assert not (frame["abundance_lower"] < np.floor(frame["harvest"])).any()
        given = frame[~frame["withheld"]]
        assert holds(given, given["abundance"]).all()
    assert (2 * given["abundance_lower"] >= given["abundance"]).all()
    assert (given["abundance_upper"] <= 2 * given["abundance"]).all()


@pytest.mark.parametrize("plus_age", [2, 4, 7])
def test_a_few_years_of_a_light_hunt_give_intervals_and_no_total(plus_age):
    truth = light_hunt(1)
    found = estimated(truth.bag(2001), plus_age=plus_age)
    assert holds(found.overall, truth.abundance.sum(axis=(0, 2))).all()
    assert found.overall["withheld"].all() and found.cells["abundance"].isna().all()
    assert not found.reconstruction.analysed_years


@pytest.mark.heavy
def test_a_withheld_figure_appears_only_under_its_own_name():
    light_hunt(1).bag(2001)[["sex", "year", "age", "harvest"]].to_csv("bag.csv", index=False)
    arguments = ["reconstruct", "bag.csv", "--natural-mortality", "0.094", "--plus-age", "2"]
    arguments += ["--mortality-limits", "0.08,0.1"]
    totals = table_of(*arguments, "--table", "totals")
    kept = [
        "harvest",
        "harvest_shared_out",
        "abundance_lower",
        "abundance_upper",
        "back_calculated",
    ]
    assert list(totals.select_dtypes("number").dropna(axis=1, how="all")) == ["year", *kept]
    done = quotacli(*arguments, "--plot", "figure.svg")
    assert done.code == 0 and "No total is given: in every year" in done.prose
    assert "Harvest rates in" not in done.out
    assert f"{totals['back_calculated'].iloc[-1]:.0f}" not in done.out
    assert "No total is given" in quotacli(*arguments, "--format", "csv").err


@pytest.mark.heavy
def test_each_row_of_the_sensitivity_is_that_of_its_own_run():
    bag = simulate(800, STEADY, 0.094, 0.47, np.random.default_rng(6)).bag(2001)
    table = sensitivity_table(bag, chosen := estimated(bag), 0.95, 1)
    runs = dict(list(table.groupby(["varied", "plus_age", "natural_mortality"])))
    assert set(runs) == {
        ("nothing", 5, 0.094),
        *(("plus_age", age, 0.094) for age in (3, 4, 6, 7, 10)),
        *(("natural_mortality", 5, mortality) for mortality in (0.063, 0.125)),
    }
    for (_, plus_age, mortality), rows in runs.items():
        own = estimated(bag, draws=50, plus_age=plus_age, natural_mortality=mortality).overall
        assert list(rows["back_calculated"]) == list(own["back_calculated"])
        assert list(rows["ratio"]) == list(
            own["back_calculated"] / chosen.overall["back_calculated"]
        )
    assert not disagreeing_plus_ages(table)


def test_the_sensitivity_stops_at_an_open_class_and_shows_what_has_no_solution():
    bag = exact_bag(800)
    bag = bag.assign(age=bag["age"].clip(upper=6), age_is_minimum=bag["age"] >= 6)
    table = sensitivity_table(bag, estimated(bag, mortality_limits=(0.05, 0.6)), 0.95, 1)
    assert set(table["plus_age"]) == {3, 4, 5, 6}
    assert list(table.query("not solved")["natural_mortality"]) == [0.6] * 16


@pytest.mark.heavy
def test_old_animals_that_are_seldom_shot_show_in_the_plus_ages():
    """The intervals miss the truth here, so the output must say that something is wrong."""
    rates = STEADY * np.where(np.arange(AGES) < 5, 1, 0.6)
    exact_bag(3000, rates)[["sex", "year", "age", "harvest"]].round().to_csv("bag.csv", index=False)
    said = quotacli("reconstruct", "bag.csv", "--natural-mortality", "0.094").prose
    assert "With a plus age of 6, 7" in said and "fall outside these intervals" in said
