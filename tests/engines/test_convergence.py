import numpy as np
import pytest
from scipy import signal

from quotacli.engines.convergence import Convergence, mixing

NOISE = np.random.default_rng(1).standard_normal((4, 5000))


def checks(r_hat=1.01, bulk=400, tail=400, divergences=0):
    return Convergence(r_hat, "a", bulk, "b", tail, "c", divergences)


def test_the_limits_themselves_pass():
    assert checks().passed


@pytest.mark.parametrize(
    "change",
    [{"r_hat": 1.0101}, {"bulk": 399}, {"tail": 399}, {"divergences": 1}, {"r_hat": np.nan}],
)
def test_each_check_fails_alone(change):
    assert len(checks(**change).failures) == 1


def test_ess_of_an_autoregressive_chain_has_its_closed_form():
    chains = signal.lfilter([1], [1, -0.8], NOISE)
    assert mixing(chains)["ess_bulk"] == pytest.approx(20_000 * 0.2 / 1.8, rel=0.15)


def test_a_stray_or_stuck_chain_is_seen():
    assert mixing(NOISE)["r_hat"] < 1.002
    assert mixing(NOISE + np.array([[0], [0], [0], [0.5]]))["r_hat"] > 1.01
    assert mixing(np.repeat([[1.0], [2.0]], 100, axis=1))["r_hat"] > 1.01


def test_constants_are_not_judged_but_broken_draws_fail():
    broken = np.where(NOISE > 3.5, np.nan, NOISE)
    r_hat = mixing(np.stack([np.ones_like(NOISE), np.full_like(NOISE, np.nan), broken], axis=-1))[
        "r_hat"
    ]
    assert np.isnan(r_hat[:2]).all() and r_hat[2] == np.inf
