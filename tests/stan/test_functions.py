"""Each Stan function against values worked out by hand."""

import math

import pytest

from quotacli.engines.embedded import import_stanli
from quotacli.engines.problem import stan_source


def stan(topics, name):
    functions = "\n".join(stan_source(f"functions/{topic}.stan") for topic in topics.split())
    source = f"functions {{\n{functions}\n}}\nmodel {{}}"
    return import_stanli().Function(name, stan_code=source)


def test_survivors_are_the_difference_with_a_floor():
    left = stan("harvest", "survivors")(animals=[20.0, 4.0, 3.0], harvest=[5.0, 4.0, 1000.0])
    assert left == pytest.approx([15.001, math.log(2) / 5 + 0.001, 0.001])


def test_derived_survival():
    survival = stan("harvest age_classes", "derived_survival")
    assert survival(survival=0.81, extra_mortality=[0.0, 0.1], years=1.0) == pytest.approx(
        [0.81, 0.72]
    )
    assert survival(survival=0.5**8, extra_mortality=[0.1], years=0.25) == pytest.approx([0.2])


def test_older_females_are_shot_in_proportion():
    left = stan("harvest age_classes", "older_share_left")(
        subadults=[2.0], adults=[8.0], shot=[4.0]
    )
    assert left == pytest.approx([0.6001])


def test_the_guide_sees_a_hunt_leave_at_least_a_quarter():
    left = stan("guide", "share_left")(animals=[100.0, 100.0], shot=[10.0, 500.0])
    assert left == pytest.approx([0.9, 0.25])


def test_a_blend_is_even_between_two_points_and_settles_on_the_last():
    blend = stan("guide", "blend_of")
    assert blend(x=1.0, points=[0.0, 2.0]) == pytest.approx([0.5, 0.5])
    assert blend(x=100.0, points=[0.0, 2.0]) == pytest.approx([0, 1])


def test_crowding_halves_the_animals_at_its_inverse():
    animals = stan("sums growth", "crowded")(left=[100.0, 300.0, 50.0], crowding=[0.01, 0.01, 0.0])
    assert animals == pytest.approx([50, 75, 50])


def test_the_map_to_a_range_is_straight_in_the_middle_and_bounded():
    table = {"low": [0.0] * 4, "high": [1.0] * 4, "scale": [0.02] * 4}
    table["position"] = [-60.0, 0.0, 25.0, 110.0]
    assert stan("priors", "bounded")(table) == pytest.approx([0, 0.02 * math.log(2), 0.5, 1])
    assert stan("priors", "bounded_complement")(table)[3] * math.exp(60) == pytest.approx(0.02)
    log_jacobian = stan("priors", "log_jacobian_of_bounded")(table | {"free_row": [2, 3]})
    assert log_jacobian == pytest.approx(math.log(0.5))


def test_a_guide_as_precise_as_the_prediction_pulls_half_way():
    assert stan("guide", "share_kept")(variance=[0.04], precision=[25.0]) == pytest.approx([0.5])
    aim = stan("guide", "aimed")(z=[0.0, 1.0], information=[75.0] * 2, remaining=[0.02] * 2)
    assert aim == pytest.approx([1.5, 1.5 + math.sqrt(0.02)])
    assert stan("guide", "hunt_ratio")(counted=[80.0], shot=[20.0]) == pytest.approx([1.25])


def test_the_backward_pass_of_one_region_and_three_years():
    steps_by_year = {"previous": [1, 2], "year_start": [1, 2], "year_end": [1, 2]}
    precision = stan("count_guide", "with_later_precision")(
        steps_by_year | {"own": [0.0, 1.0, 4.0], "slope": [2.0, 1.0], "process_variance": 0.25}
    )
    assert precision == pytest.approx([4 / (1 / 3 + 0.25), 3, 4])
    carried = stan("count_guide", "carried_back")(
        steps_by_year | {"own": [1.0, 2.0, 3.0], "gain": [0.5, 2.0], "shift": [10.0, 1.0]}
    )
    assert carried == pytest.approx([11, 10, 3])


def test_drift_keeps_a_share_of_last_years_departure():
    steps_by_year = {"previous": [1, 2], "year_start": [1, 2], "year_end": [1, 2]}
    drift = stan("sums growth", "drifted")(
        steps_by_year | {"change": [4.0, 1.0, -1.0], "persistence": 0.5}
    )
    assert drift == pytest.approx([4, 3, 0.5])


def test_sum_by():
    sums = stan("sums", "sum_by")(values=[1.0, 10.0, 100.0], members=[1, 3, 2], ends=[2, 3])
    assert sums == pytest.approx([101, 10])


def test_dispersal_moves_animals_towards_the_usual_shares():
    after = stan("sums growth", "dispersed")(animals=[10.0, 70.0], room=[30.0, 10.0], share=0.2)
    assert after == pytest.approx([8 + 12, 56 + 4])
