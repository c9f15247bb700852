"""A data frame as the CSV file that stands in for it, which is then read like any other."""

import datetime
import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import quoted, tidy

_TEXT = re.compile(rb'"((?:[^"]|"")*)"')
# A spreadsheet would run these. The reader takes the apostrophe off again.
_LIKE_FORMULA = re.compile(r"[=@]|[+-].*[^\W\deE_]")


def frame_bytes(given: Any, place: str) -> bytes:
    """Text is in quotes, and numbers are bare. An index counts if it is more than row numbers."""
    import pandas as pd

    if not isinstance(given, pd.DataFrame | pd.Series | Mapping):
        raise InputError(
            f"{place}: is a {type(given).__name__}. Give a pandas data frame or a dict of columns. "
            "Another file is named by a setting, like data.counts.path."
        )
    try:
        frame = pd.DataFrame(given)
    except (ValueError, TypeError) as error:
        raise InputError(f"{place}: makes no data frame ({error}). Correct it.") from None
    # A pivot's levels make headers like "count North".
    levels = [each if isinstance(each, tuple) else (each,) for each in frame.columns]
    headers = [" ".join(map(_label, each)) for each in levels]
    columns = [frame.iloc[:, position] for position in range(len(headers))]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        is_named = index.name is not None and _label(index.name) not in headers
        if is_named or (index.name is None and not pd.api.types.is_integer_dtype(index)):
            headers, columns = [_label(index.name or ""), *headers], [index, *columns]
    try:
        cells = [
            ["" if blank else _cell(at) for at, blank in zip(each.array, each.isna(), strict=True)]
            for each in columns
        ]
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
    rows = [list(map(_text, headers)), *zip(*cells, strict=True)]
    content = "".join(",".join(row) + "\n" for row in rows).encode(errors="replace")
    if len(content) > limits.DATA_BYTES:
        raise InputError(
            f"{place}: is larger than the limit of {limits.DATA_BYTES // 1_000_000} MB as CSV. "
            "Remove what is not needed."
        )
    return content


def has_numbers_as_text(content: bytes) -> bool:
    """With a point or a comma, which the scenario's `decimal` may have to explain."""
    return any(re.match(rb"[\d ]+[.,]\d", text) for text in _TEXT.findall(content))


def _label(name: Any) -> str:
    return _number(name) if isinstance(name, Real) else str(name)


def _cell(value: Any) -> str:
    if isinstance(value, Real | Decimal):
        return _number(value)
    if isinstance(value, datetime.date):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, Collection) and not isinstance(value, str):
        raise ValueError(f"a cell holds {quoted(value)}. Give each one number, date or text.")
    return _text(str(value))


def _number(value: Real | Decimal) -> str:
    text = str(value).removesuffix(".0")
    # In a file, 1.081 may be a thousand. With a further 0 it cannot.
    return f"{text}0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text


def _text(text: str) -> str:
    text = tidy(text)
    text = f"'{text}" if _LIKE_FORMULA.match(text) else text
    return '"' + text.replace('"', '""') + '"'
