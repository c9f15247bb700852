"""A hunted population with known numbers, to measure the cohort analysis against."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.records.values.bag_words import FEMALE, MALE

# The last of these ages keeps its survivors, so that no animal dies of age alone.
AGES = 26
FIRST_BREEDING_AGE = 2


@dataclass(frozen=True)
class Simulated:
    """Arrays are (sex, year, age), females first."""

    abundance: Floats
    harvest: Floats

    def bag(self, first_year: int) -> pd.DataFrame:
        """As the frame of a `Bag`."""
        years = range(first_year, first_year + self.harvest.shape[1])
        index = pd.MultiIndex.from_product(
            [[FEMALE, MALE], years, range(AGES)], names=["sex", "year", "age"]
        )
        frame = pd.DataFrame({"harvest": self.harvest.ravel()}, index).reset_index()
        return frame.assign(region="", age_is_minimum=False)


def simulate(
    animals: float,
    harvest_rates: Floats,
    natural_mortality: Floats | float,
    recruitment: Floats | float,
    rng: np.random.Generator | None = None,
) -> Simulated:
    """`harvest_rates` is (sex, year, age). Without `rng`, there is no demographic chance.

    `recruitment` is the young of each sex at the next hunt, for each female then of breeding age.
    It may be by year, and `natural_mortality` by (year, age).
    """

    def some(of: Floats, rate: Floats | float) -> Floats:
        return rng.binomial(of.astype(int), rate).astype(float) if rng else of * rate

    def about(expected: Floats) -> Floats:
        return rng.poisson(expected).astype(float) if rng else expected

    survival = np.broadcast_to(1 - natural_mortality, harvest_rates.shape[1:])
    young = np.broadcast_to(recruitment, len(survival))
    structure = (np.median(survival) * (1 - harvest_rates.mean(axis=(1, 2)))[:, None]) ** np.arange(
        AGES
    )
    alive = about(animals * structure / structure.sum())
    abundance, harvest = np.zeros((2, *harvest_rates.shape))
    for year in range(harvest_rates.shape[1]):
        abundance[:, year], harvest[:, year] = alive, some(alive, harvest_rates[:, year])
        survivors = some(alive - harvest[:, year], survival[year])
        alive = np.roll(survivors, 1, axis=1)
        alive[:, -1] += survivors[:, -1]
        alive[:, 0] = about(np.full(2, young[year] * alive[0, FIRST_BREEDING_AGE:].sum()))
    return Simulated(abundance, harvest)


def lynx_rates(effort: Floats) -> Floats:
    """Near those of Nilsen et al. (2012), times each year's `effort`: kittens go as females."""
    rates = np.full((2, 1, AGES), 0.18)
    rates[1, :, 1:] = 0.26
    return np.asarray(rates * effort[:, None])
