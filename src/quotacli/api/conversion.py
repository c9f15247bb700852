"""What NumPy, pandas and R hand to a public function, as the types that its signature states.

`api/__init__.py` wraps every public function in `converting`, so a workflow sees only plain values.
"""

import errno
import inspect
import math
import os
import reprlib
from collections.abc import Callable, Iterator, Mapping, MappingView, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import wraps
from numbers import Real
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd

from quotacli.api.arguments import check_interval, check_range
from quotacli.common.errors import InputError, noting

_WORDS = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "text",
    os.PathLike: "a path",
    Sequence: "a list",
    list: "a list",
    tuple: "two numbers",
    Mapping: "a dict",
    dict: "a dict",
}
_FLAGS = {"first": "--from", "last": "--to"}
_WITHOUT_FLAG = ("settings", "data", "feedback", "figures", "tradeoff", "swings")
_REMEDIES = {
    "harvest": "A candidate is one number, or a dict of them by region. For a harvest for each "
    "hunt in turn, give a plan: `plan` of `run_forecast`.",
    "settings": 'Write it like {"advice.max_risk": 0.3}.',
    "data": 'Write it like {"counts": frame}.',
    "study": "Give what `load` returns.",
    "fit": "Give what `fit` or `read_fit` returns.",
}


class _MismatchError(Exception):
    """The value is not of the type that was tried."""


def converting(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, behind a conversion of its arguments. An `InputError` lists those that fail."""
    signature, types = inspect.signature(function), get_type_hints(function)

    @wraps(function)
    def public(*positional: Any, **keywords: Any) -> Any:
        given = signature.bind(*positional, **keywords).arguments
        problems: list[str] = []
        for name, value in given.items():
            with noting(problems):
                given[name] = _argument(signature.parameters[name], types[name], value)
        if problems:
            raise InputError(problems)
        return function(**given)

    return public


def _argument(parameter: inspect.Parameter, kind: Any, given: Any) -> Any:
    name = place = parameter.name
    if parameter.kind == parameter.KEYWORD_ONLY and name not in _WITHOUT_FLAG:
        place = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    try:
        value = _converted(list(given) if isinstance(given, Iterator) else given, kind)
    except _MismatchError:
        remedy = _REMEDIES.get(name, f"Give {_wanted(kind)}.")
        if isinstance(given, pd.Series):
            remedy += " Of a series, `.tolist()` gives the values, and `.to_dict()` their names."
        raise InputError(f"{place}: cannot use {_shown(given)}. {remedy}") from None
    # These two mean the same wherever they stand.
    if name == "interval":
        check_interval(value)
    if name == "seed":
        check_range(place, value, 0, math.inf)
    return value


def _converted(value: Any, kind: Any) -> Any:
    if kind is Any:
        return value
    value, choices = _plain(value), _choices(kind)
    if any(get_origin(each) is os.PathLike for each in choices) and _is_no_path(value):
        raise _MismatchError
    for choice in choices:
        with suppress(_MismatchError):
            return _as(value, choice)
    if isinstance(value, list):
        # R cannot tell an empty dict from an empty list.
        if not value and NoneType in choices and Mapping in [get_origin(at) for at in choices]:
            return None
        raise _MismatchError
    # A region may be called 2.
    if str in choices and not {int, float} & set(choices):
        return str(_as(value, int))
    # R has no list of one.
    for choice in choices:
        if get_origin(choice) in (Sequence, list):
            return _as([value], choice)
    raise _MismatchError


def _choices(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _plain(value: Any) -> Any:
    """Python's own number, text, list or dict, at the outer level."""
    if isinstance(value, pd.Series):
        return _of_series(value)
    if isinstance(value, np.floating):
        # By its digits, since the 0.1 of 32 bits is not that of 64.
        return float(str(value))
    if isinstance(value, np.datetime64 | np.timedelta64):
        raise _MismatchError
    if isinstance(value, np.ndarray):
        # np.asarray would drop a mask, and with it the word that a value is missing.
        if np.ma.is_masked(value) or isinstance(value, np.matrix):
            raise _MismatchError
        return list(value) if value.ndim else _plain(np.asarray(value)[()])
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, tuple | range | MappingView | pd.Index | pd.api.extensions.ExtensionArray):
        return list(value)  # type: ignore[arg-type]
    return value


def _of_series(series: "pd.Series[Any]") -> list[Any] | dict[Any, Any]:
    """A dict if its index holds names, and a list if it only numbers the rows."""
    index = series.index
    if index.name is None and list(index) == list(range(len(index))):
        return list(series.array)
    # Other numbers may be regions, or the rows that a filter left.
    if not index.is_unique or (index.name is None and pd.api.types.is_numeric_dtype(index)):
        raise _MismatchError
    return dict(zip(index, series.array, strict=True))


def _is_no_path(value: Any) -> bool:
    if not isinstance(value, str | os.PathLike):
        return isinstance(value, Real)
    try:
        os.stat(value)  # noqa: PTH116
    except ValueError:
        return True
    except OSError as error:
        return error.errno == errno.ENAMETOOLONG
    return False


def _as(value: Any, kind: Any) -> Any:
    origin, inner = get_origin(kind) or kind, get_args(kind)
    if kind in (int, float):
        return _number(value, is_whole=kind is int)
    if kind is bool and isinstance(value, Real) and value in (0, 1):
        return bool(value)
    if origin is Literal:
        if isinstance(value, str) and value in inner:
            return value
    elif origin in (Mapping, dict):
        if isinstance(value, Mapping):
            entries = {_converted(k, inner[0]): _converted(v, inner[1]) for k, v in value.items()}
            if len(entries) == len(value):
                return entries
    elif origin in (Sequence, list):
        if isinstance(value, list):
            return [_converted(each, inner[0]) for each in value]
    elif origin is tuple:
        if isinstance(value, list) and len(value) == len(inner):
            return tuple(map(_converted, value, inner))
    elif isinstance(value, origin):
        return value
    raise _MismatchError


def _number(value: Any, is_whole: bool) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise _MismatchError
    try:
        number = float(value)
    except (OverflowError, ValueError):
        raise _MismatchError from None
    if not math.isfinite(number) or (is_whole and not number.is_integer()):
        raise _MismatchError
    if isinstance(value, int):
        return value
    return int(number) if is_whole else number


def _wanted(kind: Any) -> str:
    origins = [get_origin(each) or each for each in _choices(kind) if each is not NoneType]
    if os.PathLike in origins:
        origins.remove(str)
    words = (_WORDS.get(each) or f"a `{getattr(each, '__name__', each)}`" for each in origins)
    return ", or ".join(dict.fromkeys(words))


def _shown(value: Any) -> str:
    if shape := getattr(value, "shape", None):
        return f"this {type(value).__name__} of shape {shape}"
    return reprlib.repr(value)
