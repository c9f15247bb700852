"""Each quota area's counts, quotas and harvests, side by side by year."""

import pandas as pd

from quotacli.records.kinds.quota_areas import Members, area_sums


def quota_history(decisions: pd.DataFrame, counts: pd.DataFrame, members: Members) -> pd.DataFrame:
    """`area, year, count, quota, harvest, filling`, with NaN for what is not known.

    `decisions` has `area, year, count, next_quota`, and `counts` is by region and year. Where the
    decisions have no count, as in the last quota's year, the regions' sum stands in.
    """
    frames = []
    for area, rows in decisions.groupby("area"):
        rows = rows.set_index("year")
        years = pd.RangeIndex(rows.index.min(), rows.index.max() + 2, name="year")
        regions = members.get(area, ())
        columns = {
            "area": area,
            "count": rows["count"].combine_first(area_sums(counts, regions, "count")),
            "quota": rows["next_quota"].set_axis(rows.index + 1),
            "harvest": area_sums(counts, regions, "harvest"),
        }
        frames.append(pd.DataFrame(columns, years).reset_index())
    history = pd.concat(frames, ignore_index=True)[["area", "year", "count", "quota", "harvest"]]
    return history.assign(filling=history["harvest"] / history["quota"].where(history["quota"] > 0))
