"""Each unit's counts and harvests, laid out for templates/history.svg.

The page draws these itself: they must fit any width with their text at one size, and there can be
hundreds. Across, a position is a percentage. Up, it is a share of its axis.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.report.advise.dossier import Dossier
from quotacli.report.output import cells
from quotacli.report.output.units import headline_units, in_reading_order
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

MOST_PANELS = 4
KEYS = ("count", "fitted", "forecast", "objective", "recorded", "assumed", "advised")
_STEPS = [1, 2, 5, 10]


@dataclass(frozen=True)
class HistoryChart:
    title: str
    # The labels of each axis, by position.
    years: dict[float, int]
    levels: dict[float, str]
    objective: tuple[float, float] | None
    # Across and up.
    counts: list[tuple[float, float]]
    # Across, lower, median and upper.
    fitted: list[tuple[float, float, float, float]]
    forecast: list[tuple[float, float, float, float]]
    # Across, up, and `recorded`, `assumed` or `advised`.
    bars: list[tuple[float, float, str]]
    bar_width: float
    # The bar that gives the others their scale, and its number.
    record: tuple[float, float, str] | None
    quota: str

    @property
    def keys(self) -> list[str]:
        """What its legend must explain."""
        bars = [kind for kind in KEYS if any(bar[2] == kind for bar in self.bars)]
        return [
            "count",
            "fitted",
            "forecast",
            *(["objective"] if self.objective else []),
            *bars,
        ]


def _harvests(dossier: Dossier, unit: Unit) -> pd.DataFrame:
    """By year, where all of the unit's regions have one. The decided hunt is not among them."""
    frame = dossier.study.counts.frame
    rows = frame[
        frame["region"].isin(unit.regions)
        & (frame["year"] < dossier.study.decision.hunt_year)
        & (frame["harvest_source"] != "unused")
    ]
    by_year = rows.assign(assumed=rows["harvest_source"].isin(STAND_INS)).groupby("year")
    sums = by_year[["harvest", "assumed"]].sum()
    return sums[by_year["harvest"].count() == len(unit.regions)]


def _history(
    dossier: Dossier, unit: Unit, fitted: pd.DataFrame, ahead: pd.DataFrame
) -> HistoryChart:
    words, decision = dossier.words, dossier.study.decision
    first, last = int(dossier.study.population.series.years[0]), decision.judged_year

    def across(year: float) -> float:
        return round(100 * (year - first + 0.5) / (last - first + 1), 2)

    def ticks(low: float, high: float, most: int) -> list[float]:
        values = MaxNLocator(most, integer=high > 2, steps=_STEPS).tick_values(low, high)
        return [float(each) for each in values if low <= each <= high]

    goal = unit.objective
    # One vague year, such as one before the counts begin, must not flatten the rest.
    highest = np.nanmax([fitted["count"].max(), fitted["median"].max(), goal.high if goal else 0])
    widest = max(fitted["upper"].max(), ahead["upper"].max(), highest)
    top = 1.04 * max(min(widest, 2 * highest), ahead["upper"].max(), 1e-9)

    def ranges(rows: pd.DataFrame) -> list[tuple[float, float, float, float]]:
        return [
            (across(row.year), row.lower / top, row.median / top, min(row.upper / top, 1))
            for row in rows.itertuples()
        ]

    harvests, quota = _harvests(dossier, unit).loc[first:], ahead["harvest"].iloc[-1]
    tallest = max([*harvests["harvest"], quota, 1])
    bars = [
        (across(row.Index), row.harvest / tallest, "assumed" if row.assumed else "recorded")
        for row in harvests.itertuples()
    ]
    record = max((bar for bar in bars if bar[1]), key=lambda bar: bar[1], default=None)
    counted = fitted.dropna(subset="count")
    return HistoryChart(
        words.label(unit.level, unit.name),
        {across(year): int(year) for year in ticks(first, last, 5)},
        {level / top: words.grouped(cells.exactly(level)) for level in ticks(0, top, 4)},
        (goal.low / top, goal.high / top) if goal else None,
        list(zip(map(across, counted["year"]), counted["count"] / top, strict=True)),
        ranges(fitted),
        ranges(ahead),
        [*bars, (across(decision.hunt_year), quota / tallest, "advised")],
        round(70 / (last - first + 1), 2),
        (*record[:2], words.grouped(f"{record[1] * tallest:.0f}")) if record else None,
        words.grouped(f"{quota:.0f}"),
    )


def histories(dossier: Dossier) -> dict[Unit, HistoryChart]:
    """Each unit's chart, in reading order."""
    scenario, tables, keys = dossier.study.scenario, dossier.tables, ["level", "name"]
    units = {(unit.level, unit.name): unit for unit in scenario.units}
    forecast = tables["forecast"]
    ahead = forecast[forecast["harvest"].isna() | forecast["advised"]].groupby(keys)
    return {
        units[key]: _history(dossier, units[key], rows, ahead.get_group(key))
        for key, rows in in_reading_order(scenario, tables["fitted"]).groupby(keys, sort=False)
    }


def headline_histories(scenario: Scenario, advice: pd.DataFrame) -> list[Unit]:
    """The first screen's panels: the areas, or if they are many, the largest sums."""
    if len(scenario.areas) <= MOST_PANELS:
        return list(scenario.areas)
    rows = in_reading_order(scenario, headline_units(scenario, advice))
    if rows.empty:
        rows = advice.query("level == 'area'")
    kept = {(row.level, row.name) for row in rows.nlargest(MOST_PANELS, "present").itertuples()}
    return [unit for unit in scenario.units if (unit.level, unit.name) in kept]
