"""Every public function takes what NumPy, pandas and R hand it, or raises an `InputError`."""

import inspect
import pickle
import types
import typing
from collections.abc import Mapping, Sequence
from functools import wraps
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quotacli import api
from quotacli.api.conversion import converting
from support.cases import write_case

FUNCTIONS = [name for name in api.__all__ if inspect.isfunction(getattr(api, name))]
PARAMETERS = [
    (name, parameter, kind)
    for name in FUNCTIONS
    for parameter, kind in typing.get_type_hints(getattr(api, name)).items()
    if parameter != "return"
]
NAMES = st.sampled_from(["North", "2", "Jämtland"])
SHARES = st.integers(1, 99).map(lambda per_cent: per_cent / 100)


def received(name, parameter, value):
    """What the workflow itself is handed."""
    function = getattr(api, name).__wrapped__
    spy = wraps(function)(lambda **arguments: arguments[parameter])
    spy.__signature__ = inspect.Signature([inspect.signature(function).parameters[parameter]])
    return converting(spy)(**{parameter: value})


def plain(kind):
    """Python's own values of that type."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        return st.one_of(*map(plain, inner))
    if origin in (Sequence, list):
        return st.lists(plain(inner[0]), min_size=1, max_size=3)
    if origin in (Mapping, dict):
        return st.dictionaries(NAMES, plain(inner[1]), min_size=1)
    if origin is tuple:
        return st.tuples(*map(plain, inner))
    simple = {int: st.integers(0, 3000), float: SHARES, bool: st.booleans(), str: NAMES}
    return simple.get(kind, st.nothing())


def dressed(value):
    """The same value, as others hand it over."""
    if isinstance(value, bool):
        return [np.bool_(value), np.array(value)]
    if isinstance(value, int):
        return [np.int64(value), np.uint16(value), float(value), np.float32(value), np.array(value)]
    if isinstance(value, float):
        return [np.float64(value), np.float32(value), np.array(value), pd.Series([value]).iloc[0]]
    if isinstance(value, str):
        return [np.str_(value)]
    if isinstance(value, dict):
        return [pd.Series(value), {np.str_(key): dressed(at)[0] for key, at in value.items()}]
    inner = [dressed(each)[0] for each in value]
    is_flat = len(set(map(type, value))) == 1 and not isinstance(value[0], dict | list | tuple)
    containers = (np.array, pd.Series, pd.Index, pd.array) if is_flat else ()
    return [inner, tuple(inner), iter(inner), *(each(list(value)) for each in containers)]


def is_plain(value):
    inner = [*value, *value.values()] if isinstance(value, dict) else value
    if type(value) in (list, tuple, dict):
        return all(map(is_plain, inner))
    return type(value) in (bool, int, float, str)


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=6)
@given(data=st.data())
def test_a_value_means_the_same_however_it_is_handed_over(name, data):
    for _, parameter, kind in (each for each in PARAMETERS if each[0] == name):
        if parameter not in ("settings", "data") and not plain(kind).is_empty:
            value = data.draw(plain(kind))
            for form in dressed(value):
                arrived = received(name, parameter, form)
                assert arrived == value and is_plain(arrived), (parameter, form)


NEVER_RIGHT = [
    np.nan,
    np.inf,
    pd.NA,
    pd.NaT,
    1j,
    b"ab",
    object(),
    {1, 2},
    [np.nan],
    [None, 1],
    np.ones((2, 2, 2)),
    np.datetime64("2020-01-01T00:00:00.000000000"),
    np.ma.array([1, 2], mask=[False, True]),
    pd.DataFrame({"North": [1, 2]}),
    pd.Series([1, 2], index=["North", "North"]),
    # Regions 2 and 3, or what a filter left of a column?
    pd.Series([10, 20], index=[2, 3]),
]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_wrong_shape_is_taken(name):
    for _, parameter, kind in (each for each in PARAMETERS if each[0] == name):
        written, wrong = str(kind), list(NEVER_RIGHT)
        if "Sequence" not in written:
            wrong += [[1], np.array([1, 2, 3]), pd.Series([1.0])]
        wrong += [[[30, 20, 10]], np.ones((1, 3))] if parameter != "plan" else []
        wrong += [{"North": [1, 2]}] if "Any" not in written else []
        wrong += [True] if kind is not bool else ["no", 2]
        wrong += [2020.5] if kind in (int, int | None) else []
        for value in wrong:
            with pytest.raises(api.InputError, match="cannot use"):
                received(name, parameter, value)
                pytest.fail(f"{parameter} took {value!r}")


def test_what_r_cannot_tell_apart():
    assert received("forecast", "harvest", 30.0) == [30]
    assert received("check", "data", []) is None
    assert received("evaluate", "manage", [2.0, np.int64(3)]) == ["2", "3"]
    by_region = pd.Series([10, 20], index=pd.Index([2, 3], name="region"))
    assert received("run_forecast", "harvest", by_region) == {"2": 10, "3": 20}


@pytest.mark.parametrize("path", ["a\0b", "a" * 5000, 5])
def test_what_is_no_path(path):
    with pytest.raises(api.InputError, match="Give a path"):
        api.check(path)


def test_a_function_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(api.run_fit)) is api.run_fit


def test_a_fit_from_numpy_s_numbers_is_the_same_fit_and_a_list_is_no_candidate():
    write_case("own")
    first = api.run_fit(Path("own"), seed=np.int64(7), quick=np.True_)
    pd.testing.assert_frame_equal(api.run_fit("own", seed=7.0, quick=True).table, first.table)
    study, fit = api.load("own"), api.read_fit(next(first.folder.glob("*.nc")))
    table = api.forecast(study, fit, np.array([0, 5]), horizon=2.0)
    pd.testing.assert_frame_equal(table, api.forecast(study, fit, [0, 5]))
    with pytest.raises(api.InputError, match="plan"):
        api.forecast(study, fit, [[30, 20, 10]])
