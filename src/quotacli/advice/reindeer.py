"""The reindeer harvest that herders would gain from each candidate harvest of predators."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.machine import bundled
from quotacli.common.summaries import describe
from quotacli.population.futures import PATHS, Futures
from quotacli.population.paths import Quota
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Fit
from quotacli.store.fits import FitStore
from quotacli.store.fitting import FitOptions

COLUMNS = [
    *("name", "year", "candidate", "harvest", "fewer_predators", "mean", "sd", "lower", "median"),
    *("upper", "p_gain", "coefficient_simulated", "coefficient_doubtful"),
]


@dataclass(frozen=True)
class Coefficient:
    """Draws of the change in yearly reindeer harvest for one more counted predator."""

    draws: Floats
    fit: Fit | None = None
    # Whether that fit fails a check, or leans on a prior.
    is_doubtful: bool = False

    @property
    def fits(self) -> list[Fit]:
        return [self.fit] if self.fit else []


def reindeer_coefficient(
    scenario: Scenario, store: FitStore, options: FitOptions, drafts: bool = True
) -> Coefficient | None:
    """The stated one, or that of the predation scenario, which is fitted if it must be."""
    if (reindeer := scenario.file.reindeer) is None:
        return None
    if stated := reindeer.coefficient:
        return Coefficient(
            np.random.default_rng([options.seed, 5]).normal(stated.mean, stated.sd, PATHS)
        )
    from quotacli.predation.effect import harvest_effect

    path = scenario.document.path.parent / str(reindeer.predation)
    named = bundled("configs") / f"{reindeer.predation}.yaml"
    path = named if named.is_file() and not path.exists() else path
    effect = harvest_effect(path, None, store, options, reindeer.predator, drafts)
    return Coefficient(effect.draws, effect.fit, bool(effect.cautions))


def reindeer_gain(
    futures: Futures, quotas: Sequence[Quota], coefficient: Coefficient, interval: float
) -> pd.DataFrame:
    """The reindeer gained against no hunt, at the judging count.

    Each path has its own loss and coefficient.
    """
    scenario = futures.population.scenario
    areas = [area for area in scenario.reindeer_areas if futures.reaches(area)]
    per_predator = np.random.default_rng([futures.seed, 3]).choice(
        coefficient.draws, futures.shape[0]
    )
    unhunted = next(futures.under(Quota(np.zeros(futures.shape[1]))))
    rows: dict[str, list[dict[str, Any]]] = {area.name: [] for area in areas}
    for number, quota in enumerate(quotas, 1):
        lost = unhunted.expected_count - next(futures.under(quota)).expected_count
        for area in areas:
            columns = scenario.columns(area)
            fewer = lost[:, columns].sum(axis=1)
            gain = 0.0 - per_predator * fewer
            rows[area.name].append(
                {"name": area.name, "year": unhunted.year, "candidate": number}
                | {"harvest": quota.amounts[columns].sum(), "fewer_predators": fewer.mean()}
                | describe(gain, interval)
                | {"p_gain": np.mean(gain > 0)}
            )
    table = pd.DataFrame([row for of_area in rows.values() for row in of_area], columns=COLUMNS)
    return table.assign(
        coefficient_simulated=any(fit.provenance["simulated"] for fit in coefficient.fits),
        coefficient_doubtful=coefficient.is_doubtful,
    )
