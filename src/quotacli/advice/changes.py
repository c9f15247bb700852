"""What has changed since last year's advice."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from quotacli.store.bundles import Bundle

_UNIT = ["level", "name"]
_MEASURES = ["count", "count_se", "harvest", "harvest_older_females", "harvest_young_females"]


def changes_since(
    last: Bundle, tables: dict[str, pd.DataFrame], settings: dict[str, str]
) -> dict[str, pd.DataFrame]:
    """`tables` are this year's `advice`, `fitted` and `counts`."""
    return {
        "quota_changes": _quota_changes(last.table("advice"), tables["advice"]),
        "last_forecast": _last_forecast(last.table("forecast"), tables["fitted"]),
        "revised_data": _revised_data(last.table("counts"), tables["counts"]),
        "changed_settings": _changed_settings(last.manifest["settings"], settings),
    }


def _quota_changes(before: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    last = before[[*_UNIT, "quota"]].rename(columns={"quota": "last_advice"})
    both = now[[*_UNIT, "quota"]].merge(last, how="left", on=_UNIT).astype({"last_advice": "Int64"})
    return both[[*_UNIT, "last_advice", "quota"]].assign(change=both["quota"] - both["last_advice"])


def _last_forecast(forecast: pd.DataFrame, fitted: pd.DataFrame) -> pd.DataFrame:
    """Last year's forecast of the year that has now been counted."""
    keys = [*_UNIT, "year"]
    rows = forecast["harvest"].isna()
    if not rows.any() and "advised" in forecast:  # the decided hunt came before that count
        rows = forecast["advised"]
    made = forecast.loc[rows, [*keys, "median", "lower", "upper"]]
    return made.merge(fitted[[*keys, "count"]], on=keys)


def _revised_data(before: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    """Every value of the years that both had, that was changed, added or removed."""
    measures = [name for name in _MEASURES if name in before and name in now]
    # A hunt that was still to be decided has since been recorded, which is no revision.
    was_open = before.loc[before["harvest_source"] == "unused", ["region", "year"]]
    old, new = (
        frame[frame["year"] <= before["year"].max()].melt(
            ["region", "year"], measures, "column", label
        )
        for frame, label in ((before, "before"), (now, "now"))
    )
    both = old.merge(new, how="outer", on=["region", "year", "column"]).astype(
        {"before": float, "now": float}
    )
    is_open = both.set_index(["region", "year"]).index.isin(
        was_open.set_index(["region", "year"]).index
    )
    both = both[~(is_open & both["column"].str.startswith("harvest"))]
    return both[~np.isclose(both["before"], both["now"], rtol=1e-12, equal_nan=True)].reset_index(
        drop=True
    )


def _changed_settings(before: dict[str, str], now: dict[str, str]) -> pd.DataFrame:
    rows = [
        (key, before.get(key), now.get(key))
        for key in before | now
        if before.get(key) != now.get(key)
    ]
    return pd.DataFrame(rows, columns=["setting", "before", "now"])


def flat_settings(value: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    """A scenario as dotted keys and text. Comments, layout and the order of keys leave no trace."""
    if isinstance(value, dict) and value:
        for key, each in value.items():
            yield from flat_settings(each, f"{prefix}.{key}" if prefix else key)
    else:
        yield prefix, _as_text(value)


def _as_text(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_as_text(value[key])}" for key in sorted(value)) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_as_text, value)) + "]"
    return "-" if value is None else str(value)
