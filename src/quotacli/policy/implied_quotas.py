"""The quota that each fitted rule gives for the latest count."""

import numpy as np
import pandas as pd

from quotacli.common.summaries import interval_ends
from quotacli.records.kinds.quota_areas import Members, area_sums
from quotacli.store.fit import Fit


def latest_counts(decisions: pd.DataFrame, counts: pd.DataFrame, members: Members) -> pd.DataFrame:
    """`area, count_year, count, count_source`: the regions' sum if it is newer than the quotas."""
    rows = []
    for area, own in decisions.groupby("area"):
        last = own.loc[own["year"].idxmax()]
        sums = area_sums(counts, members.get(area, ()), "count")
        if len(sums) and sums.index[-1] > last["year"]:
            rows.append((area, sums.index[-1], sums.iloc[-1], "counts"))
        else:
            rows.append((area, last["year"], last["count"], "quotas"))
    return pd.DataFrame(rows, columns=["area", "count_year", "count", "count_source"])


def implied_quotas(
    fits: list[Fit], decisions: pd.DataFrame, latest: pd.DataFrame, interval: float
) -> pd.DataFrame:
    """The rule's line, or 0 where that is below zero. The interval is the line's."""
    rows = []
    for row in latest.to_dict("records"):
        seen = decisions.loc[decisions["area"] == row["area"], "count"]
        for fit in fits:
            area = list(fit.coordinates["area"]).index(row["area"])
            line = fit.draws("slope")[:, area] * row["count"]
            if "intercept" in fit.posterior:
                line += fit.draws("intercept")[:, area]
            lower, quota, upper = np.quantile(np.maximum(line, 0), interval_ends(interval))
            rows.append(
                {"area": row["area"], "model": fit.provenance["model"]}
                | {"year": row["count_year"] + 1, "quota": quota, "lower": lower, "upper": upper}
                | row
                | {"extrapolated": not seen.min() <= row["count"] <= seen.max()}
            )
    return pd.DataFrame(rows)
