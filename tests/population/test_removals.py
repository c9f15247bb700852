import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from quotacli.population.composition import Composition, Share
from quotacli.population.removals import OLDER_FEMALES, OTHERS, YOUNG_FEMALES, Removals

USUAL = Composition(Share(0.3, 0), Share(0.1, 0))


def test_the_animals_of_no_named_class_are_the_others():
    hunt = Removals.hunt(np.array([10.0, 4]), {OLDER_FEMALES: np.array([3.0, np.nan])})
    assert hunt.of([OTHERS]).tolist() == [7, 4] and hunt.total.tolist() == [10, 4]
    assert hunt.of([YOUNG_FEMALES]).tolist() == [0, 0] and hunt[[1]].total.tolist() == [4]


def test_causes_add_up_and_releases_are_negative():
    animals = np.array([[[3.0], [7.0]], [[-2.0], [0.0]]])
    removals = Removals(animals, (OLDER_FEMALES, OTHERS), ("hunt", "release"))
    assert (removals.total, removals.of([OLDER_FEMALES])) == ([10], [1])
    assert removals.of(removals.classes) == [8] and removals.number_by("release") == [2]


def test_a_year_without_a_row_is_unknown_until_it_is_completed():
    unknown = Removals.hunt(np.array([np.nan]), dict.fromkeys(USUAL.mean_shares, np.nan))
    assert np.isnan(unknown.total).all() and not USUAL.completed(unknown).numbers.any()


@given(st.integers(0, 99), st.sampled_from([0, 0.5, np.nan]), st.sampled_from([0, 0.2, np.nan]))
def test_completing_a_hunt_keeps_its_total_and_what_was_recorded(total, older, young):
    hunt = Removals.hunt(
        np.array([total]), {OLDER_FEMALES: older * total, YOUNG_FEMALES: young * total}
    )
    completed = USUAL.completed(hunt)
    assert np.allclose(completed.total, total)
    assert np.allclose(completed.of([OLDER_FEMALES]), total * (0.3 if np.isnan(older) else older))
