"""Each Stan function against values worked out by hand."""

import math

import pytest

from quotacli.engines.embedded import import_stanli
from quotacli.engines.problem import stan_source


def stan(topic, name):
    source = f"functions {{\n{stan_source(f'functions/{topic}.stan')}\n}}\nmodel {{}}"
    return import_stanli().Function(name, stan_code=source)


def test_survivors_are_the_difference_with_a_floor():
    left = stan("harvest", "survivors")(animals=[20.0, 4.0, 3.0], harvest=[5.0, 4.0, 1000.0])
    assert left == pytest.approx([15.001, math.log(2) / 5 + 0.001, 0.001])


def test_derived_survival():
    survival = stan("age_classes", "derived_survival")
    assert survival(survival=0.81, extra_mortality=[0.0, 0.1], years=1.0) == pytest.approx(
        [0.81, 0.72]
    )
    assert survival(survival=0.5**8, extra_mortality=[0.1], years=0.25) == pytest.approx([0.2])


def test_recruits_come_from_the_survivors_in_proportion():
    kittens = stan("age_classes", "recruits")(
        subadults=[2.0], adults=[8.0], older_left=[5.0], per_subadult=[0.2], per_adult=[0.5]
    )
    assert kittens == pytest.approx([1 * 0.2 + 4 * 0.5])


def test_density_dependence_is_neutral_at_the_usual_size():
    logs = stan("growth", "log_before_growth")(
        left=[100.0, 200.0], crowding=[0.01, 0.01], strength=0.25
    )
    assert logs == pytest.approx([math.log(100), math.log(160)])


def test_soft_interval_is_straight_in_the_middle_and_bounded():
    value, log_slope = stan("priors", "soft_interval"), stan("priors", "soft_interval_log_slope")
    at = [value(x=x, width=1.0, scale=0.02) for x in (-60.0, 0.0, 25.0, 110.0)]
    assert at == pytest.approx([0, 0.02 * math.log(2), 0.5, 1])
    assert log_slope(x=25.0, width=1.0, scale=0.02) == pytest.approx(0, abs=1e-9)
    assert log_slope(x=0.0, width=1.0, scale=0.02) == pytest.approx(math.log(0.5))


def test_sum_by():
    sums = stan("sums", "sum_by")(values=[1.0, 10.0, 100.0], members=[1, 3, 2], ends=[2, 3])
    assert sums == pytest.approx([101, 10])


def test_dispersal_moves_animals_towards_the_usual_shares():
    after = stan("growth", "dispersed")(animals=[10.0, 70.0], usual=[30.0, 10.0], share=0.2)
    assert after == pytest.approx([8 + 12, 56 + 4])
