"""Mean harvest rates, and intervals that hold the true rate as often as they claim."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quotacli.bag import rates
from quotacli.bag.age_classes import age_classes
from quotacli.bag.rates import mean_rate, rate_table
from quotacli.bag.reconstruction import reconstruct
from quotacli.scenario.bag import CohortSettings
from support.simulated_bags import AGES, lynx_rates, simulate

SETTINGS = CohortSettings(0.094, None, plus_age=5, last_year_window=3)
ANGLES = pd.Series(np.random.default_rng(7).uniform(0.3, 0.7, 8))


def reconstructed(animals, harvest_rates, rng=None):
    bag = simulate(animals, harvest_rates, 0.094, 0.47, rng).bag(2001)
    return reconstruct(age_classes(bag, 5, "simulated"), SETTINGS, "simulated")


def test_without_chance_the_interval_is_students():
    ends = stats.ttest_1samp(ANGLES, 0).confidence_interval(0.9)
    assert list(mean_rate(ANGLES, np.full((5, 8), 0.5), 0.9)) == pytest.approx(
        np.sin([ANGLES.mean(), *ends]) ** 2
    )


def test_an_error_that_all_years_share_adds_its_variance():
    shared = np.repeat([[0.4], [0.5], [0.6]], 8, axis=1)
    upper = np.arcsin(np.sqrt(mean_rate(ANGLES, shared, 0.9)[2]))
    assert upper - ANGLES.mean() == pytest.approx(
        stats.t.ppf(0.95, 7) * np.hypot(ANGLES.sem(), 0.1)
    )


@pytest.mark.heavy
def test_the_table_gives_back_the_simulated_rates():
    table = rate_table(reconstructed(1e9, lynx_rates(np.ones(20))), 0.95, seed=1)
    by_age = table.dropna(subset="age")
    assert list(by_age["and_older"]) == 2 * [False, False, False, False, True]
    for column in ("harvest_rate", "pooled", "lower", "upper"):
        assert list(by_age[column]) == pytest.approx(6 * [0.18] + 4 * [0.26], abs=1e-3)


@pytest.mark.heavy
def test_the_intervals_hold_the_true_rate(monkeypatch):
    """Of all ages together, where the spread between years alone covers about 60%."""
    monkeypatch.setattr(rates, "REPLICATES", 30)
    rng, even = np.random.default_rng(1), np.full((2, 20, AGES), 0.18)
    tables = [rate_table(reconstructed(2000, even, rng), 0.95, seed) for seed in range(25)]
    rows = pd.concat(tables).query("age.isna()")
    # Of 50 true 95% intervals, fewer than 43 hold it once in 300 times.
    assert ((rows["lower"] < 0.18) & (rows["upper"] > 0.18)).sum() >= 43
    assert (rows["upper"] - rows["lower"]).median() < 6 * rows["harvest_rate"].std()
