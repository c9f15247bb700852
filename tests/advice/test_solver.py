"""The quota solver against searches that try everything."""

import itertools
from dataclasses import dataclass

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from quotacli.advice.constraints import Limit
from quotacli.advice.solver import Stop, largest, solve
from quotacli.scenario.population import Unit

NO_CEILING, NO_MINIMUM = np.full(3, np.inf), np.zeros(3)


@dataclass
class Paths:
    """Three regions, in which each animal shot costs a chance share of one counted."""

    before: np.ndarray
    cost: np.ndarray

    @classmethod
    def around(cls, sizes, seed=0):
        rng = np.random.default_rng(seed)
        return cls(sizes * rng.lognormal(0, 0.25, (200, 3)), rng.uniform(0.5, 1, (200, 3)))

    @property
    def abundance(self):
        return self.before.mean(axis=0)

    def below(self, columns, objective, quotas):
        return np.maximum(self.before - self.cost * quotas, 0)[:, columns].sum(axis=1) < objective

    def of_shortage(self, column, amount):
        return np.mean(self.cost[:, column] * amount > self.before[:, column])


def limit(columns, objective, risk):
    return Limit(Unit("area", str(columns), (), None), columns, objective, risk)


def holds(paths, limits, quotas):
    """A limit that fails even with no hunt is kept by hunting nothing under it."""
    return all(
        paths.below(each.columns, each.objective, quotas).mean() <= each.max_risk
        or not quotas[each.columns].any()
        for each in limits
    ) and all(paths.of_shortage(column, quotas[column]) <= 0.5 for column in range(3))


def held_to_shares(paths, limits, ceiling):
    """A region with no limit of its own gets no more than if its smallest sum stood alone."""
    ceiling = ceiling.copy()
    for column in range(3):
        over = [each for each in limits if column in each.columns]
        for each in over:
            if 1 < len(each.columns) == min(len(other.columns) for other in over):
                alone = one_at_a_time(paths, [each], NO_CEILING)
                ceiling[column] = min(ceiling[column], alone[column])
    return paths, limits, ceiling


def one_at_a_time(paths, limits, ceiling):
    quotas, still_open = np.zeros(3, dtype=int), {0, 1, 2}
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


def test_a_cap_below_the_minimum_is_not_blamed_on_the_risk():
    paths = Paths.around(np.array([20, 20, 20]))
    solution = solve(paths, [limit([0, 1, 2], 10, 0.3)], np.full(3, 2), np.full(3, 3))
    assert not solution.quotas.any() and {stop.code for stop in solution.stops} == {"cap-minimum"}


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


@given(st.integers(-1, 300), st.integers(0, 300))
def test_largest(edge, most):
    assert largest(lambda number: number <= edge, most) == max(min(edge, most), 0)
