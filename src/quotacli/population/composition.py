"""The sex and age of a harvest that is known only as a number of animals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import beta_shapes

FEWEST_HUNTS = 5


@dataclass(frozen=True)
class Share:
    mean: float
    sd: float

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
        # A few hunts of one animal each can vary more than any beta does.
        sd = min(self.sd, 0.99 * np.sqrt(max(self.mean * (1 - self.mean), 0)))
        if sd < limits.SMALLEST_SD:
            return np.full(shape, self.mean)
        return rng.beta(*beta_shapes(self.mean, sd), shape)


@dataclass(frozen=True)
class Composition:
    """Shares of all animals shot, over regions and years."""

    older_females: Share
    young_females: Share

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> tuple[Floats, Floats]:
        """Older and young females. The young are a share of the rest, so the sum stays below 1."""
        older, young = self.older_females, self.young_females
        if older.mean >= 1:
            return np.ones(shape), np.zeros(shape)
        mean = min(young.mean / (1 - older.mean), 1)
        mean_square = (young.mean**2 + young.sd**2) / ((1 - older.mean) ** 2 + older.sd**2)
        of_rest = Share(mean, np.sqrt(max(mean_square - mean**2, 0)))
        older_share = older.draw(rng, shape)
        return older_share, (1 - older_share) * of_rest.draw(rng, shape)


def harvest_composition(scenario: Scenario, frame: pd.DataFrame | None) -> Composition:
    """The scenario's shares, else the mean and SD of the shares in the recorded hunts."""
    shares, problems = {}, []
    for name, stated in scenario.file.harvest_composition:
        column = f"harvest_{name}"
        hunts = pd.Series()
        if frame is not None and column in frame:
            recorded = frame[(frame["harvest"] > 0) & (frame["harvest_source"] == "recorded")]
            hunts = (recorded[column] / recorded["harvest"]).dropna()
        if stated:
            shares[name] = Share(stated.mean, stated.sd)
        elif len(hunts) >= FEWEST_HUNTS:
            shares[name] = Share(float(hunts.mean()), float(hunts.std()))
        elif column in scenario.female_columns:
            message = (
                f"is needed, as the data have no `{column}` column with at least {FEWEST_HUNTS} "
                "hunts. Map that column under `columns`, or add the share of all animals shot, "
                "like {mean: 0.3, sd: 0.1}."
            )
            problems.append(scenario.document.problem(("harvest_composition", name), message))
        else:
            shares[name] = Share(0, 0)
    if not problems and sum(share.mean for share in shares.values()) > 1 + 1e-9:
        message = "with the data's share, the females add up to more than 1. State both shares."
        problems.append(scenario.document.problem(("harvest_composition",), message))
    if problems:
        raise InputError(problems)
    return Composition(**shares)
