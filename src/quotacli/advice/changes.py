"""What has changed since last year's advice."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from quotacli.advice.archive import LastYear
from quotacli.advice.revisions import revised_data
from quotacli.population.study import Study
from quotacli.records.checks.left_out import new_values

# What can move a quota, in the order in which each is let in.
CAUSES = ["by_new_version", "by_new_data", "by_revised_data", "by_settings"]
LATER_CHANGES = ["last_decided", "change_from_decided", *CAUSES, "last_reason"]
_UNIT = ["level", "name"]


def changes_since(
    last: LastYear,
    study: Study,
    tables: dict[str, pd.DataFrame],
    settings: dict[str, str],
    steps: pd.DataFrame | None,
) -> dict[str, pd.DataFrame]:
    """`tables` are this year's `advice` and `fitted`.

    `steps` has each region's quota after each cause but the last, unless those are unknown.
    """
    before = last.bundle.table("advice")
    moves = _quota_changes(before, tables["advice"])
    changes = {
        "quota_changes": moves.join(_by_cause(study, before, moves, steps))[
            [*_UNIT, "last_advice", "quota", "change", *LATER_CHANGES]
        ],
        "last_forecast": _last_forecast(last.bundle.table("forecast"), tables["fitted"]),
        "revised_data": revised_data(last, study),
        "changed_settings": _changed_settings(last.bundle.manifest["settings"], settings),
    }
    if last.study and len(values := new_values(study.left_out, last.study.left_out)):
        changes["newly_left_out"] = values.reset_index(drop=True)
    return changes


def _quota_changes(before: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    last = before[[*_UNIT, "quota", "reason"]].set_axis(
        [*_UNIT, "last_advice", "last_reason"], axis=1
    )
    both = now[[*_UNIT, "quota", "last_decided"]].merge(last, how="left", on=_UNIT)
    both = both.astype({"last_advice": "Int64"})
    return both.assign(
        change=both["quota"] - both["last_advice"],
        change_from_decided=both["quota"] - both["last_decided"],
    )


def _by_cause(
    study: Study, before: pd.DataFrame, moves: pd.DataFrame, steps: pd.DataFrame | None
) -> pd.DataFrame:
    """The settings get the rest, which includes a sum's change of regions."""
    if steps is None:
        return pd.DataFrame(pd.NA, moves.index, CAUSES, "Int64")
    start = before.query("level == 'region'").set_index("name")["quota"]
    by_region = pd.concat([start, steps], axis=1).diff(axis=1)[CAUSES[:-1]]
    sums = [by_region.loc[list(unit.regions)].sum() for unit in study.scenario.units]
    parts = pd.DataFrame(sums, moves.index).astype("Int64")
    parts[CAUSES[-1]] = moves["change"] - parts.sum(axis=1)
    return parts.mask(moves["change"].isna(), axis=0)


def _last_forecast(forecast: pd.DataFrame, fitted: pd.DataFrame) -> pd.DataFrame:
    """Last year's forecast of the year that has now been counted."""
    keys = [*_UNIT, "year"]
    rows = forecast["harvest"].isna()
    if not rows.any() and "advised" in forecast:  # the decided hunt came before that count
        rows = forecast["advised"]
    made = forecast.loc[rows, [*keys, "median", "lower", "upper"]]
    return made.merge(fitted[[*keys, "count"]], on=keys)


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
