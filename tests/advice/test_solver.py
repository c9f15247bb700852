"""The quota solver against searches that try everything."""

import itertools
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.advice import solver
from quotacli.advice.outlook import Limit
from quotacli.advice.reasons import Reason
from quotacli.advice.search import largest
from quotacli.scenario.units import Unit

NO_CEILING, NO_MINIMUM = np.full(3, np.inf), np.zeros(3)


@dataclass
class Paths:
    """Regions in which each animal shot costs a chance share of one counted."""

    before: np.ndarray
    cost: np.ndarray

    @classmethod
    def around(cls, sizes, seed=0):
        rng = np.random.default_rng(seed)
        return cls(
            sizes * rng.lognormal(0, 0.25, (200, len(sizes))),
            rng.uniform(0.5, 1, (200, len(sizes))),
        )

    @property
    def abundance(self):
        return self.before.mean(axis=0)

    def below(self, columns, objective, quotas):
        return np.maximum(self.before - self.cost * quotas, 0)[:, columns].sum(axis=1) < objective

    def of_shortage(self, column, amount):
        return np.mean(self.cost[:, column] * amount > self.before[:, column])


@dataclass
class Cases:
    """An outlook that asks each case's paths in turn."""

    cases: list

    @property
    def abundance(self):
        return np.array([paths.abundance for paths in self.cases])

    def of(self, cases):
        return Cases([self.cases[case] for case in cases])

    def risks(self, limits, quotas):
        return np.array(
            [
                [paths.below(each.columns, each.objective, own).mean() for each in limits]
                for paths, own in zip(self.cases, quotas, strict=True)
            ]
        )

    def shortage(self, quotas):
        pairs = zip(self.cases, quotas, strict=True)
        return np.array([[paths.of_shortage(*n) for n in enumerate(own)] for paths, own in pairs])


def Stop(code, limit=None):
    return SimpleNamespace(code=code, limit=limit)


def solve(paths, limits, ceiling, minimum):
    found = solver.solve(Cases([paths]), limits, ceiling[None] * 1.0, minimum)
    stops = [
        Stop(Reason(code).code, limits[at] if at >= 0 else None)
        for code, at in zip(found.code[0], found.limit[0], strict=True)
    ]
    return SimpleNamespace(quotas=found.quotas[0], stops=stops)


def limit(columns, objective, risk):
    return Limit(Unit("area", str(columns), (), None), tuple(columns), objective, risk)


def holds(paths, limits, quotas):
    """A limit that fails even with no hunt is kept by hunting nothing under it."""
    return all(
        paths.below(each.columns, each.objective, quotas).mean() <= each.max_risk
        or not quotas[list(each.columns)].any()
        for each in limits
    ) and all(paths.of_shortage(column, quotas[column]) <= 0.5 for column in range(len(quotas)))


def held_to_shares(paths, limits, ceiling):
    """A region with no limit of its own gets no more than if its smallest sum stood alone."""
    ceiling = ceiling.copy()
    for column in range(len(ceiling)):
        over = [each for each in limits if column in each.columns]
        for each in over:
            if 1 < len(each.columns) == min(len(other.columns) for other in over):
                alone = one_at_a_time(paths, [each], np.full(len(ceiling), np.inf))
                ceiling[column] = min(ceiling[column], alone[column])
    return paths, limits, ceiling


def one_at_a_time(paths, limits, ceiling):
    quotas, still_open = np.zeros(len(ceiling), dtype=int), set(range(len(ceiling)))
    while still_open:
        column = min(
            still_open, key=lambda column: (2 * quotas[column] + 1) / paths.abundance[column]
        )
        quotas[column] += 1
        if quotas[column] > ceiling[column] or not holds(paths, limits, quotas):
            quotas[column] -= 1
            still_open.remove(column)
    return quotas


@st.composite
def problems(draw, largest_size=40):
    sizes = np.array([draw(st.floats(1, largest_size)) for _ in range(3)])
    subsets = draw(st.sets(st.sampled_from([(0,), (1,), (2,), (0, 1), (1, 2), (0, 1, 2)])))
    limits = [
        limit(
            list(columns),
            draw(st.floats(0, 1.1)) * sizes[list(columns)].sum(),
            draw(st.floats(0.01, 0.5)),
        )
        for columns in sorted(subsets, key=len)
    ]
    ceiling = np.array([draw(st.just(np.inf) | st.integers(0, 20)) for _ in range(3)], dtype=float)
    return Paths.around(sizes, draw(st.integers(0, 99))), limits, ceiling


@given(problems())
def test_it_equals_granting_animals_one_at_a_time(problem):
    assert list(solve(*problem, NO_MINIMUM).quotas) == list(
        one_at_a_time(*held_to_shares(*problem))
    )


@given(problems(largest_size=5))
def test_no_allowed_set_of_quotas_gives_every_region_as_much_and_one_more(problem):
    paths, limits, ceiling = held_to_shares(*problem)
    quotas = solve(*problem, NO_MINIMUM).quotas
    assert holds(paths, limits, quotas) and (quotas <= ceiling).all()
    for other in map(np.array, itertools.product(*(range(quota, 11) for quota in quotas))):
        assert (other == quotas).all() or (other > ceiling).any() or not holds(paths, limits, other)


@given(problems(), st.integers(1, 12))
def test_a_quota_is_zero_or_at_least_the_minimum(problem, minimum):
    quotas = solve(*problem, np.full(3, minimum)).quotas
    assert holds(*problem[:2], quotas) and ((quotas == 0) | (quotas >= minimum)).all()


def test_an_areas_quota_is_shared_by_abundance_even_when_it_is_huge():
    paths = Paths.around(np.array([1e6, 2e6, 5e6]))
    quotas = solve(paths, [limit([0, 1, 2], 5e6, 0.2)], NO_CEILING, NO_MINIMUM).quotas
    assert np.abs(quotas - quotas.sum() * paths.abundance / paths.abundance.sum()).max() < 2


def test_what_a_region_below_the_minimum_gives_up_goes_to_the_others():
    paths = Paths.around(np.array([5, 40, 40]))
    limits = [limit([1], 1, 0.2), limit([2], 1, 0.2), limit([0, 1, 2], 50, 0.2)]
    free = solve(paths, limits, NO_CEILING, NO_MINIMUM).quotas
    bound = solve(paths, limits, NO_CEILING, np.full(3, 5))
    assert 0 < free[0] < 5 and bound.quotas[0] == 0 and bound.stops[0].code == "minimum"
    assert bound.quotas[1:].sum() > free[1:].sum()


def test_a_region_dropped_for_its_minimum_returns_if_a_later_one_leaves_room():
    paths = Paths.around(np.array([10, 30, 1]))
    limits = [limit([0], 1, 0.3), limit([1], 1, 0.3), limit([0, 1], 28, 0.3)]
    minimum, ceiling = np.array([5, 20, 0]), np.array([np.inf, np.inf, 0])
    assert (solve(paths, limits, ceiling, NO_MINIMUM).quotas[:2] < minimum[:2]).all()
    quotas = solve(paths, limits, ceiling, minimum).quotas
    assert quotas[0] >= 5 and quotas[1] == 0


def test_a_region_without_an_objective_is_not_given_what_its_neighbours_leave():
    paths, whole = Paths.around(np.array([5, 40, 40])), limit([0, 1, 2], 50, 0.2)
    limits = [limit([1], 35, 0.3), limit([2], 35, 0.3), whole]
    solution = solve(paths, limits, NO_CEILING, NO_MINIMUM)
    total = solve(paths, [whole], NO_CEILING, NO_MINIMUM).quotas.sum()
    assert solution.quotas.sum() < total / 2
    assert solution.quotas[0] == round(total * 5 / 85) and solution.stops[0] == Stop("share", whole)


def test_each_stop_names_what_binds():
    paths = Paths.around(np.array([20, 20, 20]))
    limits = [limit([0], 14, 0.3), limit([2], 30, 0.3), limit([0, 1], 20, 0.3)]
    limits.append(limit([1], 1, 0.3))
    stops = solve(paths, limits, NO_CEILING, NO_MINIMUM).stops
    assert [(stop.code, stop.limit) for stop in stops] == [
        ("objective", limits[0]),
        ("objective", limits[2]),
        ("no-hunt", limits[1]),
    ]
    stops = solve(
        paths, [limit([0, 1, 2], 0, 0.3)], np.array([3, np.inf, np.inf]), NO_MINIMUM
    ).stops
    assert [stop.code for stop in stops] == ["cap", "shortage", "shortage"]


SUMS = [(0,), (3,), (4,), (0, 1), (2, 3), (4, 5), (3, 4), (0, 1, 2, 3), (0, 1, 2, 3, 4, 5)]


@given(st.sets(st.sampled_from(SUMS), min_size=1), st.integers(0, 999), st.integers(0, 4))
def test_cases_side_by_side_get_what_each_gets_alone(sums, seed, minimum):
    rng, endless = np.random.default_rng(seed), np.full(6, np.inf)
    cases = [Paths.around(rng.uniform(6, 20, 6), seed + case) for case in range(3)]
    limits = [limit(each, rng.uniform(4, 11) * len(each), 0.3) for each in sorted(sums, key=len)]
    together = solver.solve(Cases(cases), limits, np.tile(endless, (3, 1)), np.full(6, minimum))
    for paths, quotas in zip(cases, together.quotas, strict=True):
        assert list(quotas) == list(solve(paths, limits, endless, np.full(6, minimum)).quotas)
        if minimum <= 1:
            assert list(quotas) == list(one_at_a_time(*held_to_shares(paths, limits, endless)))


@given(
    st.lists(st.tuples(st.integers(-1, 300), st.integers(0, 300), st.integers(0, 500)), min_size=1)
)
def test_largest(problems):
    edge, most, guess = np.array(problems).T
    found = largest(lambda numbers: numbers <= edge, most, guess)
    assert (found == np.clip(edge, 0, most)).all()


def certain(*sizes):
    """One path for each row of sizes, on which an animal shot is one fewer counted."""
    before = np.atleast_2d(np.array(sizes, float))
    return Paths(before, np.ones_like(before))


@pytest.mark.parametrize(
    ("minimum", "quotas"),
    [
        ((2, 4, 6), [2, 4, 6]),
        ((3, 5, 7), [0, 5, 7]),
        ((3, 6, 7), [3, 0, 9]),
        ((4, 6, 7), [0, 0, 12]),
        ((4, 7, 13), [4, 8, 0]),
        ((5, 7, 13), [0, 12, 0]),
        ((3, 9, 13), [0, 12, 0]),  # the return of the first would leave the second short
        ((3, 13, 13), [9, 0, 0]),
    ],
)
def test_the_smallest_is_dropped_first_and_the_last_dropped_returns_first(minimum, quotas):
    limits = [*(limit([column], 1, 0.3) for column in range(3)), limit([0, 1, 2], 48, 0.3)]
    assert list(solve(certain(10, 20, 30), limits, NO_CEILING, np.array(minimum)).quotas) == quotas


def test_a_single_animal_is_below_a_minimum_of_two():
    solution = solve(certain(10), [limit([0], 9, 0.3)], np.array([np.inf]), np.array([2]))
    assert (solution.quotas[0], solution.stops[0].code) == (0, "minimum")


@pytest.mark.parametrize(
    ("objective", "risk", "cap", "quota", "code"),
    [
        (5, 0.25, np.inf, 15, "objective"),  # a risk may equal its limit
        (5, 0.25, 15, 15, "objective"),
        (5, 0.25, 14, 14, "cap"),
        (0, 0.25, np.inf, 30, "shortage"),  # half of the paths may run out
        (0, 0.25, 31, 30, "shortage"),
        (0, 0.75, np.inf, 40, "shortage"),  # or as many as may be below the objective
    ],
)
def test_what_stops_a_region_by_one_animal(objective, risk, cap, quota, code):
    paths = certain([10], [20], [30], [40])
    solution = solve(paths, [limit([0], objective, risk)], np.array([cap]), np.zeros(1))
    assert (solution.quotas[0], solution.stops[0].code) == (quota, code)


def test_each_of_two_pairs_holds_its_own_region_to_a_share():
    first, second = limit([0, 1], 32, 0.3), limit([2, 3], 30, 0.3)
    limits = [limit([1], 29, 0.3), limit([3], 19, 0.3), first, second]
    solution = solve(certain(10, 30, 20, 20), limits, np.full(4, np.inf), np.zeros(4))
    assert list(solution.quotas) == [2, 1, 5, 1]
    assert solution.stops[::2] == [Stop("share", first), Stop("share", second)]


def test_a_share_is_no_reason_where_the_sum_has_no_room_left():
    full, roomy, whole = limit([0, 1], 32, 0.3), limit([2, 3], 30, 0.3), limit(range(4), 1, 0.3)
    limits = [limit([1], 24, 0.3), limit([3], 19, 0.3), full, roomy]
    for each in (limits, [*limits, whole]):
        solution = solve(certain(10, 30, 20, 20), each, np.full(4, np.inf), np.zeros(4))
        assert list(solution.quotas) == [2, 6, 5, 1]
        assert solution.stops[::2] == [Stop("objective", full), Stop("share", roomy)]


def test_a_sum_without_room_refuses_even_a_single_animal():
    limits = [limit([0], 9, 0.3), limit([1], 30, 0.3), limit([0, 1], 40, 0.3)]
    assert not solve(certain(10, 30), limits, np.full(2, np.inf), np.zeros(2)).quotas.any()


@pytest.mark.parametrize("room", range(1, 9))
def test_a_few_animals_go_in_the_sainte_lague_order(room):
    # By 47, 16, 9, 47/3, 47/5, 47/7, 16/3 and 47/9, from the largest down.
    order = [2, 1, 2, 2, 0, 2, 1, 2]
    limits = [*(limit([column], 1, 0.3) for column in range(3)), limit([0, 1, 2], 72 - room, 0.3)]
    quotas = solve(certain(9, 16, 47), limits, NO_CEILING, NO_MINIMUM).quotas
    assert list(quotas) == list(np.bincount(order[:room], minlength=3))


def test_a_full_sum_is_named_beside_one_that_holds_no_region_to_a_share():
    full = limit([0, 1], 32, 0.3)
    own = [limit([1], 24, 0.3), limit([2], 19, 0.3), limit([3], 19, 0.3)]
    limits = [*own, full, limit([2, 3], 30, 0.3)]
    solution = solve(certain(10, 30, 20, 20), limits, np.full(4, np.inf), np.zeros(4))
    assert solution.stops[0] == Stop("objective", full)
