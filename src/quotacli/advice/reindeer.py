"""The reindeer harvest that herders would gain from each candidate harvest of predators."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.summaries import describe
from quotacli.population.paths import Futures, Quota
from quotacli.scenario.population import Scenario

COLUMNS = ["name", "year", "candidate", "harvest", "fewer_predators", "mean", "sd", "lower", "median", "upper", "p_gain"]


@dataclass(frozen=True)
class Coefficient:
    """Draws of the change in yearly reindeer harvest for one more counted predator."""

    draws: Floats
    simulated: bool = False
    draft: bool = False


def reindeer_gain(futures: Futures, quotas: Sequence[Quota], coefficient: Coefficient, interval: float) -> pd.DataFrame:
    """Against no hunt, in year T+2. Each path has its own loss of predators and coefficient."""
    scenario = futures.population.scenario
    areas = [area for area in scenario.reindeer_areas if futures.reaches(area)]
    per_predator = np.random.default_rng([futures.seed, 3]).choice(coefficient.draws, futures.shape[0])
    unhunted = next(futures.under(Quota(np.zeros(futures.shape[1]))))
    rows = []
    for number, quota in enumerate(quotas, 1):
        lost = unhunted.expected_count - next(futures.under(quota)).expected_count
        for area in areas:
            columns = scenario.columns(area)
            fewer = lost[:, columns].sum(axis=1)
            gain = 0.0 - per_predator * fewer
            rows.append(
                {"name": area.name, "year": unhunted.year, "candidate": number, "harvest": quota.amounts[columns].sum()}
                | {"fewer_predators": fewer.mean(), "p_gain": np.mean(gain > 0)}
                | describe(gain, interval)
            )
    rows.sort(key=lambda row: [area.name for area in areas].index(row["name"]))
    return pd.DataFrame(rows, columns=COLUMNS)
