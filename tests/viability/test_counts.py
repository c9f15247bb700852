"""The counts against SciPy's exact distributions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from quotacli.viability.counts import EXACT_BELOW_VARIANCE, binomial, poisson
from quotacli.viability.draws import REAL, Deviates
from quotacli.viability.summaries import quantiles

SIZE = 100_000
# An even grid of levels turns a quantile function into its distribution, with no sampling error.
GRID = Deviates.of(special.ndtri((np.arange(SIZE) + 0.5) / SIZE))


def assert_follows(counts, exact):
    values = np.arange(counts.min() - 1, counts.max() + 1)
    ours = np.searchsorted(np.sort(counts), values, side="right") / SIZE
    allowed = 2e-5 if exact.var() < 0.999 * EXACT_BELOW_VARIANCE else 1e-3
    assert np.abs(ours - exact.cdf(values)).max() < allowed


@pytest.mark.parametrize("p", [0, 0.001, 0.02, 0.05, 0.2, 0.5, 0.53, 0.8, 0.95, 0.999, 1])
def test_binomial_counts_have_the_exact_distribution(p):
    just_large = int(EXACT_BELOW_VARIANCE / max(p * (1 - p), 1e-4)) + 1
    for trials in (0, 1, 2, 5, 19, 40, just_large - 2, just_large, 300, 5000, 100_000):
        assert_follows(binomial(np.full(SIZE, trials, REAL), p, GRID), stats.binom(trials, p))


@pytest.mark.parametrize("mean", [0, 0.01, 0.7, 3, 4.99, 5, 8, 50, 3000])
def test_poisson_counts_have_the_exact_distribution(mean):
    assert_follows(poisson(np.full(SIZE, mean, REAL), GRID), stats.poisson(mean))


def test_mixed_arrays_agree_with_exact_quantiles_one_by_one():
    random = np.random.default_rng(1)
    trials = random.integers(0, 60, (4, 5000)).astype(REAL)
    p, deviates = random.random(5000, REAL), Deviates.of(random.standard_normal((4, 5000)))
    difference = binomial(trials, p, deviates) - stats.binom.ppf(deviates.below, trials, p)
    assert np.abs(difference).max() <= 1
    assert np.mean(difference != 0) < 0.002


@given(st.integers(0, 10**7), st.floats(0, 1, width=32))
def test_a_count_is_whole_within_its_trials_and_rises_with_luck(trials, p):
    deviates = Deviates.of(np.linspace(-6, 6, 200))
    counts = binomial(np.full(200, trials, REAL), p, deviates)
    assert (counts == np.rint(counts)).all()
    assert counts[0] >= 0
    assert counts[-1] <= trials
    assert (np.diff(counts) >= 0).all()


@given(st.lists(st.floats(0, 1e6), min_size=1, max_size=50), st.floats(0.01, 0.99))
def test_quantiles_are_those_of_numpy(draws, interval):
    expected = np.quantile(draws, [0.5 - interval / 2, 0.5, 0.5 + interval / 2])
    assert quantiles(np.array(draws), interval) == pytest.approx(expected, abs=1e-6)
