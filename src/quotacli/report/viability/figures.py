"""The figures of `viability`."""

import itertools

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from quotacli.report.output import cells
from quotacli.report.output import plotting as style
from quotacli.report.viability.views import rate_name
from quotacli.scenario.viability import ViabilityScenario
from quotacli.viability.life_stage import LifeStageSensitivity

_ROW_INCHES = 0.18
_POINTS_DRAWN = 1000
_MOST_REGRESSIONS = 40
_FEWEST_YEARS_DRAWN = 5
# More lines than this cannot be told apart, so the legend names the first and last.
_MOST_NAMED = 10


def overview(periods: pd.DataFrame, interval: float) -> Figure:
    """Growth and persistence in the future, a row for each scenario."""
    future = periods[periods["period"] == "future"]
    first, last = future[["first_year", "last_year"]].iloc[0]
    names = list(future["scenario"].unique())
    populations = dict(list(future.groupby("population", sort=False)))
    figure, axes = style.panels(
        [title for name in populations for title in (f"{name}: growth", f"{name}: persistence")], 4
    )
    blocks = -(-len(populations) // 2)
    height = min(blocks * (1.2 + _ROW_INCHES * len(names)) + 0.4, 200)
    figure.set_size_inches(2 + 2.4 * min(len(axes), 4), height)
    places = np.arange(len(names))
    for rows, growth, above in zip(populations.values(), axes[::2], axes[1::2], strict=True):
        growth.axvline(1, color=style.GREY, linewidth=0.8)
        label = f"Median and {cells.interval_heading(interval)}"
        growth.hlines(places, rows["lower"], rows["upper"], color=style.BLACK, linewidth=1)
        growth.plot(rows["growth_rate"], places, "D", color=style.BLACK, label=label)
        growth.set_xlabel(f"Growth rate, {first}-{last}")
        above.plot(rows["p_persist"], places, "o", color=style.BLUE, label=f"In {last}")
        always = rows["p_persist_throughout"]
        above.plot(always, places, "x", color=style.ORANGE, markersize=6, label="In every year")
        above.set(xlim=(-0.05, 1.05), xlabel=f"P(at least {rows['threshold'].iloc[0]:g} animals)")
    for position, each in enumerate(axes):
        each.set_yticks(places, names if position % 4 == 0 else [""] * len(names))
        each.set_ylim(len(names) - 0.5, -0.5)
        each.grid(axis="y", color="#eeeeee")
        each.set_axisbelow(True)
    style.shared_legend(figure)
    return figure


def by_year(
    scenario: ViabilityScenario, years: pd.DataFrame, column: str, label: str, interval: float
) -> Figure:
    """A row of panels for each sweep and a column for each population."""
    sweeps: dict[str, list[str]] = {}
    for alternative in scenario.alternatives:
        sweeps.setdefault(alternative.sweep, []).append(alternative.name)
    populations = list(scenario.baseline)
    places = list(itertools.product(sweeps.values(), populations))
    figure, axes = style.panels([population for _, population in places], min(len(populations), 4))
    figure.set_figwidth(figure.get_figwidth() + 2.2)
    series = dict(list(years.groupby(["scenario", "population"])))
    for (names, population), each in zip(places, axes, strict=True):
        for number, name in enumerate(names):
            rows = series[name, population]
            is_named = len(names) <= _MOST_NAMED or name in (names[0], names[-1])
            look = style.series_style(number, markers=len(rows) == 1)
            # A legend leaves out labels that start with an underscore.
            each.plot(rows["year"], rows[column], label=f" {name}" if is_named else None, **look)
            if len(names) == 1 and f"{column}_lower" in rows:
                ends = rows[f"{column}_lower"], rows[f"{column}_upper"]
                band = cells.interval_heading(interval)
                each.fill_between(rows["year"], *ends, alpha=0.15, linewidth=0, label=f" {band}")
        _guides(each, scenario, population, column)
        each.set_ylabel(f"{label} (log scale)" if each.get_yscale() == "log" else label)
        style.whole_years(each)
        if population == populations[-1]:
            each.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)
    return figure


def _guides(axes: Axes, scenario: ViabilityScenario, population: str, column: str) -> None:
    if scenario.file.past:
        past = scenario.years[0], scenario.file.future[0]
        axes.axvspan(*past, color="#f0f0f0", zorder=0, label=" Past")
    if column == "abundance":
        threshold = scenario.file.populations[population].threshold
        axes.axhline(threshold, color=style.GREY, linewidth=0.8, label=" Threshold")
        if 10 <= 10 * axes.dataLim.y0 < axes.dataLim.y1:
            axes.set_yscale("log")
            is_wide = axes.dataLim.y1 > 1000 * axes.dataLim.y0
            axes.yaxis.set_major_locator(LogLocator(subs=(1,) if is_wide else (1, 2, 5)))
            axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
    elif column == "growth_rate":
        axes.axhline(1, color=style.GREY, linewidth=0.8)
    elif column == "p_persist":
        axes.set_ylim(-0.03, 1.03)
    else:
        axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1])


def beside_observed(observed: pd.DataFrame, years: pd.DataFrame, interval: float) -> Figure:
    """After Figures 12 and 30 of Mills et al. (2018), with the harvests beside the counts."""
    populations = dict(list(observed.groupby("population", sort=False)))
    figure, axes = style.panels(
        [f"{name}: {what}" for name in populations for what in ("animals", "harvest")], 2
    )
    band = cells.interval_heading(interval)
    for (name, seen), alive, shot in zip(populations.items(), axes[::2], axes[1::2], strict=True):
        last = max(seen["year"].max(), years["year"].min() + _FEWEST_YEARS_DRAWN - 1)
        rows = years[(years["population"] == name) & (years["year"] <= last)]
        for each, projected, column in (
            (alive, "abundance", "count_at_births"),
            (shot, "harvested", "harvest"),
        ):
            ends = rows[f"{projected}_lower"], rows[f"{projected}_upper"]
            each.plot(rows["year"], rows[projected], color=style.BLUE, label="Projected")
            each.fill_between(rows["year"], *ends, alpha=0.15, linewidth=0, label=band)
            each.plot(seen["year"], seen[column], "o", color=style.BLACK, label="Observed")
            style.whole_years(each)
        if not seen["count"].equals(seen["count_at_births"]):
            label = "As counted, months before the births"
            alive.plot(seen["year"], seen["count"], "x", color=style.GREY, label=label)
        alive.set(ylabel="Animals before the births", ylim=(0, None))
        shot.set(ylabel="Animals harvested", ylim=(0, None))
    style.shared_legend(figure)
    return figure


def life_stage(sensitivity: LifeStageSensitivity) -> Figure:
    leading = sensitivity.life_stage.nlargest(_MOST_REGRESSIONS, "r_squared")
    rows = list(leading.sort_index().itertuples())
    figure, axes = style.panels(
        [
            f"{row.population}: slope {cells.fixed(row.slope, 2)}, R² {row.r_squared:.2f}"
            for row in rows
        ],
        4,
    )
    for row, each in zip(rows, axes, strict=True):
        draws = sensitivity.draws[row.population].head(_POINTS_DRAWN)
        each.plot(draws[row.rate], draws["growth_rate"], ".", color=style.SKY, markersize=2)
        ends = np.array([draws[row.rate].min(), draws[row.rate].max()])
        each.plot(ends, row.intercept + row.slope * ends, color=style.BLACK)
        each.set(xlabel=rate_name(row.rate), ylabel="Asymptotic growth rate")
    return figure


def elasticities(table: pd.DataFrame) -> Figure:
    populations = dict(list(table.groupby("population", sort=False)))
    figure, axes = style.panels(list(populations), 2)
    figure.set_figwidth(1.3 * figure.get_figwidth())
    for rows, each in zip(populations.values(), axes, strict=True):
        each.barh(rows["rate"].map(rate_name), rows["elasticity"], color=style.BLUE)
        each.invert_yaxis()
        each.set(xlim=(0, 1), xlabel="Elasticity of the growth rate")
    return figure
