import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from quotacli.common.filling_curve import Filling


@given(st.floats(-3, 8), st.floats(-0.2, 0.02))
def test_the_harvest_is_the_curves_running_maximum(intercept, slope):
    quotas = np.linspace(0, 600, 6001)
    coefficients = np.tile([intercept, slope], (len(quotas), 1))
    harvest = quotas * Filling(intercept, slope).share(quotas, coefficients, np.zeros(1))
    expected = np.maximum.accumulate(quotas * special.expit(intercept + slope * quotas))
    assert harvest == pytest.approx(expected, rel=1e-3)


def test_beyond_the_known_quotas_the_share_stays():
    curve = Filling(2, -0.01, known_up_to=100)
    shares = curve.share(np.array([50, 100, 1e6]), np.tile([2, -0.01], (3, 1)), np.zeros(1))
    assert shares == pytest.approx(special.expit([1.5, 1, 1]))
