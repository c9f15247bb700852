"""Whether two tables of counts are of one population. Names can change, so only counts tell."""

import numpy as np
import pandas as pd

# Estimates that are made anew each year move by about this much, on the log scale.
REVISION = 0.05


def _are_alike(first: pd.Series, second: pd.Series, exactly: bool = False) -> bool:
    """Most of their common years agree, or all are far closer than a year's change."""
    both = pd.concat([first, second], axis=1).dropna().sort_index().to_numpy(float)
    both = both[both.any(axis=1)]
    if not len(both):
        return False
    # Half an animal, for the zeros, would drown an index that is far below 1.
    both = np.log(both + 0.5 * both[both > 0].min(initial=1))
    gaps = np.abs(both[:, 0] - both[:, 1])
    if (agree := np.mean(gaps < 1e-4) > 0.5) or exactly:
        return bool(agree)
    change = np.abs(np.diff(both, 2, axis=0)).mean() if len(both) > 3 else 0
    return bool(gaps.mean() < np.clip(change / 4, REVISION, 2 * REVISION))


def same_population(before: pd.DataFrame, now: pd.DataFrame) -> bool:
    """Each has `region, year, count`. Half of the regions must be the same, or the totals."""
    old, new = (
        frame.pivot(index="year", columns="region", values="count").astype(float)
        for frame in (before, now)
    )
    # Totals are smooth, so those of two populations can be close by chance.
    if _are_alike(old.sum(axis=1, min_count=1), new.sum(axis=1, min_count=1), exactly=True):
        return True
    matched = sum(
        any(_are_alike(old[name], new[other]) for other in ([name] if name in new else new))
        for name in old
    )
    return bool(2 * matched >= max(old.shape[1], new.shape[1]))
