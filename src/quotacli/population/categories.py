"""A quota by category, and the herd that it leaves."""

from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.population.bag_classes import Split
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from quotacli.population.sex_ratio import Sexes


def by_category(futures: Futures, quota: Quota) -> Floats:
    """The quota's animals: (region, category)."""
    usual = futures.assessment.split
    assert usual
    split = quota.split.or_else(usual) if quota.split else usual
    return np.column_stack(list(split.in_licences(quota.amounts).values()))


def category_table(futures: Futures, quota: Quota) -> pd.DataFrame:
    """`sex_ratio` and `share_young` are medians, of the unit's herd just after the hunt."""
    scenario, rows = futures.population.scenario, list[dict[str, Any]]()
    animals, left, sexes = by_category(futures, quota), futures.after_hunt(quota), Sexes(scenario)
    for unit in filter(futures.reaches, scenario.units):
        columns, herd = futures.columns(unit), {"sex_ratio": np.nan, "share_young": np.nan}
        if left is not None:
            own = left[:, columns].sum(axis=1)
            herd = {
                "sex_ratio": float(np.median(sexes.ratio(own))),
                "share_young": float(np.median(sexes.share_young(own))),
            }
        rows += [
            {"level": unit.level, "name": unit.name, "category": name, "quota": total} | herd
            for name, total in zip(scenario.categories, animals[columns].sum(axis=0), strict=True)
        ]
    return pd.DataFrame(rows)


def category_costs(futures: Futures, quotas: Floats) -> Floats:
    """What one animal of each category takes off the judging count: (region, category).

    It is in animals of the usual split, near these quotas.
    """
    usual = futures.assessment.split
    assert usual
    base, size = by_category(futures, Quota(quotas)), len(usual.labels)
    step = np.maximum(np.round(quotas / 20), 1)

    def count(animals: Floats) -> Floats:
        total = animals.sum(axis=1)
        split = Split(usual.labels, (animals / np.where(total > 0, total, np.nan)[:, None])[None])
        return np.asarray(
            next(futures.under(Quota(total, split=split))).expected_count.mean(axis=0)
        )

    advised = count(base)
    costs = np.column_stack([advised - count(base + np.outer(step, one)) for one in np.eye(size)])
    return np.asarray(costs / np.maximum(np.sum(costs * usual.shares[0], axis=1), 1e-12)[:, None])
