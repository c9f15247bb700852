"""Each quota area's counts, quotas and harvests, side by side by year."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from quotacli.common.text import name_key
from quotacli.records.harvests import STAND_INS
from quotacli.records.quotas import WHOLE_POPULATION
from quotacli.scenario.population import Unit

Members = Mapping[str, Sequence[str]]


def quota_regions(areas: Iterable[str], units: Sequence[Unit]) -> dict[str, tuple[str, ...]]:
    """The regions of each quota area that the scenario knows, as an area, group or region."""
    known = {name_key(WHOLE_POPULATION): tuple(u.name for u in units if u.level == "region")}
    for level in ("region", "group", "area"):
        known |= {name_key(unit.name): unit.regions for unit in units if unit.level == level}
    return {area: known[name_key(area)] for area in areas if name_key(area) in known}


def area_sums(counts: pd.DataFrame, regions: Sequence[str], column: str) -> pd.Series:
    """By year, for the years in which every one of the regions has a recorded value."""
    if column == "harvest" and "harvest_source" in counts:
        counts = counts[~counts["harvest_source"].isin(STAND_INS)]
    wide = counts.pivot(index="year", columns="region", values=column)
    return wide.reindex(columns=list(regions)).sum(axis=1, min_count=max(len(regions), 1)).dropna()


def quota_history(decisions: pd.DataFrame, counts: pd.DataFrame, members: Members) -> pd.DataFrame:
    """`area, year, count, quota, harvest, filling`, with NaN for what is not known.

    `decisions` has `area, year, count, next_quota`, and `counts` has `region, year, harvest`.
    """
    frames = []
    for area, rows in decisions.groupby("area"):
        rows = rows.set_index("year")
        years = pd.RangeIndex(rows.index.min(), rows.index.max() + 2, name="year")
        columns = {
            "area": area,
            "count": rows["count"],
            "quota": rows["next_quota"].set_axis(rows.index + 1),
            "harvest": area_sums(counts, members.get(area, ()), "harvest"),
        }
        frames.append(pd.DataFrame(columns, years).reset_index())
    history = pd.concat(frames, ignore_index=True)[["area", "year", "count", "quota", "harvest"]]
    return history.assign(filling=history["harvest"] / history["quota"].where(history["quota"] > 0))
