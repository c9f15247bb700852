"""A reconstruction as it may be published: with intervals, and without totals it cannot support."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.bag.age_classes import age_classes
from quotacli.bag.possible import possible_abundance
from quotacli.bag.reconstruction import Reconstruction, of_both_sexes, reconstruct
from quotacli.common.arrays import Floats
from quotacli.records.values.bag_words import ALL
from quotacli.scenario.bag import CohortSettings

DRAWS = 3000
# A total stands if its 95% interval is within this factor of it, whatever interval is shown.
MOST_ERROR, JUDGED_INTERVAL = 2, 0.95
_MOST_HELD = 4_000_000  # draws times years times ages
_FEWEST_SOLVED = 40


@dataclass(frozen=True)
class CohortEstimate:
    reconstruction: Reconstruction
    # The reconstruction's frames, blank where `withheld`.
    cells: pd.DataFrame
    totals: pd.DataFrame

    @property
    def overall(self) -> pd.DataFrame:
        return of_both_sexes(self.totals)


def estimate(
    bag: pd.DataFrame,
    settings: CohortSettings,
    file_name: str,
    interval: float,
    seed: int,
    draws: int = DRAWS,
) -> CohortEstimate:
    classes = age_classes(bag, settings.plus_age, file_name)
    found = reconstruct(classes, settings, file_name)
    draws = min(draws, _MOST_HELD // classes.harvest[0].size)
    by_age, sums = [], []
    for possible in possible_abundance(classes, settings, draws, np.random.default_rng(seed)):
        by_age.append(_ends(possible.reshape(draws, -1), interval))
        sums.append(possible.sum(axis=2))
    if ALL not in classes.sexes:
        sums.append(np.sum(sums, axis=0))
    lower, upper = np.hstack([_ends(each, JUDGED_INTERVAL) for each in sums])
    total = found.totals["abundance"]
    withheld = ~((MOST_ERROR * lower >= total) & (upper <= MOST_ERROR * total))
    of_sexes = np.repeat(withheld[: len(classes.sexes) * len(classes.years)], len(classes.ages))
    years = found.totals.loc[withheld & (found.totals["sex"] == ALL), "year"]
    return CohortEstimate(
        replace(found, withheld_years=tuple(years)),
        _published(found.cells, np.hstack(by_age), of_sexes),
        _published(found.totals, np.hstack([_ends(each, interval) for each in sums]), withheld),
    )


def _ends(possible: Floats, interval: float) -> Floats:
    """The interval's ends for each column, in whole animals.

    The bag refutes the draws that have no solution. Where most have none, it sets no upper end.
    """
    solved = possible[~np.isnan(possible[:, 0])]
    if len(solved) < _FEWEST_SOLVED:
        return np.full((2, possible.shape[1]), np.nan)
    lower, upper = np.quantile(solved, [(1 - interval) / 2, (1 + interval) / 2], axis=0).round(6)
    is_bounded = 2 * len(solved) > len(possible)
    return np.array([np.floor(lower), np.where(is_bounded, np.ceil(upper), np.nan)])


def _published(frame: pd.DataFrame, ends: Floats, withheld: pd.Series) -> pd.DataFrame:
    """An interval is stretched to hold the figure that stands beside it."""
    blank, figure = withheld.to_numpy(), frame["abundance"]
    derived = frame.filter(regex="^(abundance|harvest_rate|assumed_share)")
    return frame.assign(
        **{name: column.mask(blank) for name, column in derived.items()},
        abundance_lower=np.where(blank, ends[0], np.minimum(ends[0], figure)),
        abundance_upper=np.where(blank, ends[1], np.maximum(ends[1], figure)),
        withheld=blank,
        back_calculated=figure,
    )
