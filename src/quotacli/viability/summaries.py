"""Trajectories boiled down to the rows of the yearly table and the table of periods."""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.common.summaries import interval_ends
from quotacli.viability.matrix import ADULT_FEMALE, ADULT_MALE, YOUNG_FEMALE, YOUNG_MALE
from quotacli.viability.year import Flows, State

Row = dict[str, str | float]


def quantiles(draws: Floats, interval: float) -> Floats:
    """Lower end, median and upper end of each row. A full sort beats np.quantile's partitions."""
    ordered = np.sort(draws, axis=-1)
    places = np.array(interval_ends(interval)) * (draws.shape[-1] - 1)
    below, above = (ordered[..., end(places).astype(int)] for end in (np.floor, np.ceil))
    return np.asarray(below + (above - below) * (places % 1))


def growth(first: Floats, last: Floats, years: int = 1) -> Floats:
    """The geometric mean. An empty population counts as one animal, so staying empty is 0."""
    return np.asarray((last / np.maximum(first, 1)) ** (1 / years))


def year_row(before: State, after: State, flows: Flows, threshold: float, interval: float) -> Row:
    total, stages = before.total, before.stages
    spread = {"abundance": total, "growth_rate": growth(total, after.total), **vars(flows)}
    medians = {
        "older_females": stages[YOUNG_FEMALE] + stages[ADULT_FEMALE],
        "older_males": stages[YOUNG_MALE] + stages[ADULT_MALE],
        "inbreeding": -np.expm1(-before.drift),
    }
    row: Row = {
        "p_persist": np.count_nonzero(total >= threshold) / len(total),
        "p_extinct": np.count_nonzero(total == 0) / len(total),
    }
    columns = spread | medians
    ends = quantiles(np.stack(list(columns.values())), interval).tolist()
    for name, (lower, median, upper) in zip(columns, ends, strict=True):
        row[name] = median
        if name in spread:
            row[f"{name}_lower"], row[f"{name}_upper"] = lower, upper
    # Under a threshold, the median harvest can be 0 in every year while many are shot.
    return row | {"mean_harvest": float(flows.harvested.mean(dtype=float))}


@dataclass(frozen=True)
class Tally:
    """What a period's row needs of the years so far, by trajectory."""

    first: Floats
    always_above: Booleans
    harvested: float = 0
    years: int = 0

    @classmethod
    def opened(cls, state: State) -> "Tally":
        return cls(state.total, np.ones(len(state.drift), bool))

    def after(self, state: State, flows: Flows, threshold: float) -> "Tally":
        return replace(
            self,
            always_above=self.always_above & (state.total >= threshold),
            harvested=self.harvested + float(flows.harvested.mean(dtype=float)),
            years=self.years + 1,
        )

    def growth_to(self, end: State) -> Floats:
        return growth(self.first.astype(float), end.total, self.years)

    def row(self, end: State, last_year: Row, interval: float) -> Row:
        rates = self.growth_to(end)
        lower, median, upper = quantiles(rates, interval).tolist()
        return {
            "growth_rate": median,
            "lower": lower,
            "upper": upper,
            "p_persist": last_year["p_persist"],
            "p_persist_throughout": float(self.always_above.mean()),
            "p_extinct": last_year["p_extinct"],
            "growth_rate_sd": float(rates.std(ddof=1)),
            **{key: value for key, value in last_year.items() if key.startswith("abundance")},
            "mean_harvest": self.harvested / self.years,
        }
