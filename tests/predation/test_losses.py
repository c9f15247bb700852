"""Losses, values and shares, from posteriors that are set by hand."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.predation.losses import compensation_table, loss_table, share_lost_table
from quotacli.scenario.predation import PredationFile

PAPER = {"intercept": 198, "herd_size": 0.25, "lynx": -96.6, "wolverine": -94.3}
TERMS = pd.DataFrame({"herd_size": [1000, 8402], "lynx": [0, 5.06], "wolverine": [2, 1]})


def posterior(**changes):
    draws = {name: np.zeros(4000) + value for name, value in (PAPER | changes).items()}
    design = SimpleNamespace(terms=TERMS, units=["A", "B"], predators=["lynx", "wolverine"])
    return SimpleNamespace(design=design, coefficient=draws.get)


def file_of(price=2000, **lynx):
    return PredationFile(
        version=1,
        model="predation",
        data={"herds": {"path": "herds.csv"}},
        predators={"lynx": {"payment": 200_000} | lynx, "wolverine": {"payment": 100_000}},
        compensation=price and {"price": price, "currency": "SEK"},
    )


def test_the_papers_worked_example():
    """Section 6.1: 2.53 family groups leave 82% of the harvest of 4,701 reindeer."""
    shares = share_lost_table(posterior(), 0.95).query("predator == 'lynx' and level == 'mean'")
    (row,) = shares[shares["herd_size"] == 4701].itertuples(index=False)
    assert (row.index, round(1 - row.median, 2)) == (2.53, 0.82)
    assert shares["median"].is_monotonic_decreasing


def test_a_share_is_at_most_all_and_is_blank_without_a_harvest():
    shares = share_lost_table(posterior(intercept=-300), 0.95)
    assert (shares["median"].isna() == (shares["herd_size"] <= 1200)).all()
    assert shares["median"].max() == 1


def test_the_loss_per_individual_carries_the_uncertainty_of_group_size():
    def lynx(sd):
        return loss_table(posterior(), file_of(individuals={"mean": 6.1, "sd": sd}), 0.95, 1).iloc[
            0
        ]

    assert lynx(0)["loss_per_individual"] == pytest.approx(96.6 / 6.1)
    ends = lynx(0.44)[["loss_per_individual_lower", "loss_per_individual_upper"]]
    assert list(ends) == pytest.approx([96.6 / (6.1 + 0.86), 96.6 / (6.1 - 0.86)], rel=0.02)


def test_a_loss_is_valued_beside_its_payment():
    lynx = np.random.default_rng(1).normal(-96.6, 31.1, 4000)
    row = loss_table(posterior(lynx=lynx), file_of(), 0.95, 1).iloc[0]
    assert row["value"] == pytest.approx(193_200, rel=0.02)
    assert row["value_upper"] == pytest.approx(2000 * (96.6 + 1.96 * 31.1), rel=0.02)
    assert row["p_value_above_payment"] == pytest.approx(0.456, abs=0.025)
    unpriced = loss_table(posterior(lynx=lynx), file_of(price=None), 0.95, 1).iloc[0]
    assert unpriced[["value", "p_value_above_payment"]].isna().all()


@given(st.floats(0, 50))
def test_predators_are_summed_draw_by_draw(spread):
    """In unit B the two errors cancel, so the sum is certain."""
    error = np.linspace(-spread, spread, 4000)
    fit = posterior(lynx=-96.6 + error, wolverine=-94.3 - 5.06 * error)
    table = compensation_table(fit, file_of(), 0.95).fillna({"predator": "sum"})
    table = table.set_index(["unit", "predator"])
    total = table.loc["B", "sum"]
    assert list(total[["loss_lower", "loss_upper"]]) == pytest.approx([5.06 * 96.6 + 94.3] * 2)
    assert total["payment"] == pytest.approx(5.06 * 200_000 + 100_000)
    assert table.loc["A", "lynx"]["loss"] == 0
    assert np.isnan(table.loc["A", "lynx"]["p_value_above_payment"])


# Evenly spread from 0 to 1, so that the quantile at p is p.
RANKS = np.random.default_rng(2).permutation(np.linspace(0, 1, 4000))


@pytest.mark.parametrize(
    ("lynx", "mean", "quartile"),
    [([40, 0, 3, 1, 9], 10.6, 9), ([8, 0, 1, 2, 16, 4], 31 / 6, 7)],
    ids=["at a unit", "between two units"],
)
def test_shares_are_at_the_mean_and_the_upper_quartile_of_the_units(lynx, mean, quartile):
    fit = posterior(intercept=1000, herd_size=0, lynx=-10, wolverine=-20)
    fit.design.terms = pd.DataFrame({"herd_size": 500, "lynx": lynx, "wolverine": lynx}) * [1, 1, 2]
    table = share_lost_table(fit, 0.95).drop_duplicates(["predator", "level"])
    assert list(table["level"]) == ["mean", "upper-quartile"] * 2
    assert list(table["index"]) == pytest.approx([mean, quartile, 2 * mean, 2 * quartile])
    assert list(table["median"]) == pytest.approx(np.outer([0.01, 0.04], [mean, quartile]).ravel())


@pytest.mark.parametrize(("interval", "low", "high"), [(0.5, 0.25, 0.75), (0.9, 0.05, 0.95)])
def test_every_interval_ends_at_the_quantiles_of_its_draws(interval, low, high):
    """The losses are skewed, so a mean in place of the median shows too."""
    fit = posterior(intercept=1000, herd_size=0, lynx=-100 * RANKS**2, wolverine=-50 * RANKS**2)
    file, squares = file_of(individuals={"mean": 4, "sd": 0}), np.array([low, high]) ** 2

    def assert_ends(row, name, most):
        assert list(row[[f"{name}_lower", f"{name}_upper"]]) == pytest.approx(most * squares, 1e-4)
        assert row[name] == pytest.approx(most / 3, 1e-3)

    lynx = loss_table(fit, file, interval, 1).iloc[0]
    for name, most in (("loss", 100), ("value", 200_000), ("loss_per_individual", 25)):
        assert_ends(lynx, name, most)
    unit = compensation_table(fit, file, interval).query("unit == 'B'")
    for (_, row), most in zip(unit.iterrows(), (506, 50, 556), strict=True):
        assert_ends(row, "loss", most)
        assert_ends(row, "value", 2000 * most)
    share = share_lost_table(fit, interval).iloc[0]
    assert list(share[["lower", "median", "upper"]]) == pytest.approx(
        0.253 * np.array([low, 0.5, high]) ** 2, 1e-4
    )
