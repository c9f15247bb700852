"""The figures of the advice, one panel a unit. Each panel can be drawn alone, or with the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from quotacli.advice.curves import asks_decline
from quotacli.policy.quota_models import PROPORTIONAL, quota_line
from quotacli.report.output.plotting import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PANEL_INCHES,
    panels,
    series_style,
    shared_legend,
    whole_years,
)
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit
from quotacli.store.fit import Fit


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Axes], None]

    def alone(self) -> Figure:
        """With fixed margins, since working them out would double the time that it takes."""
        figure = Figure(figsize=(PANEL_INCHES[0], PANEL_INCHES[1] + 0.2))
        axes = figure.add_axes((0.18, 0.16, 0.77, 0.67))
        axes.set_title(self.title, y=1)
        self.draw(axes)
        return figure


def together(parts: list[Panel], legend: bool = True) -> Figure:
    figure, all_axes = panels([part.title for part in parts])
    for part, axes in zip(parts, all_axes, strict=True):
        part.draw(axes)
    if legend:
        shared_legend(figure, 2 if len(parts) == 1 else 4)
    return figure


def _in_words(axis: Axis, words: Wording) -> None:
    axis.set_major_formatter(lambda value, _: words.grouped(f"{value:.10g}"))


def _by_unit(scenario: Scenario, table: pd.DataFrame) -> list[tuple[Unit, pd.DataFrame]]:
    units = {(unit.level, unit.name): unit for unit in scenario.units}
    groups = in_reading_order(scenario, table).groupby(["level", "name"], sort=False)
    return [(units[key], rows) for key, rows in groups]


def population_panels(
    scenario: Scenario,
    fitted: pd.DataFrame,
    forecast: pd.DataFrame,
    interval: float,
    words: Wording,
) -> list[Panel]:
    """Fig. 3 of Andrén et al. (2020). `forecast` has `level, name, year, median, lower, upper`."""
    level = words.percent(interval, exact=True)

    def draw(unit: Unit, past: pd.DataFrame, axes: Axes) -> None:
        label = words("figure.fitted", level=level)
        axes.fill_between(
            past["year"], past["lower"], past["upper"], color=BLUE, alpha=0.2, lw=0, label=label
        )
        axes.plot(past["year"], past["median"], color=BLUE)
        axes.plot(past["year"], past["count"], "o", color=BLACK, ms=3, label=words("figure.count"))
        ahead = forecast[(forecast["level"] == unit.level) & (forecast["name"] == unit.name)]
        # Several candidates for one year stand side by side, in their order.
        by_year = ahead.groupby("year")["year"]
        years = ahead["year"] + 1.6 * by_year.cumcount() / by_year.transform("size")
        axes.vlines(years, ahead["lower"], ahead["upper"], ORANGE, lw=1.2)
        axes.plot(
            years, ahead["median"], "D", color=ORANGE, label=words("figure.forecast", level=level)
        )
        if (objective := unit.objective) and objective.low == objective.high:
            axes.axhline(objective.low, color=GREY, ls="--", lw=1, label=words("figure.objective"))
        elif objective:
            axes.axhspan(
                objective.low,
                objective.high,
                fill=False,
                hatch="//",
                ec="#cccccc",
                zorder=0,
                label=words("figure.objective"),
            )
        axes.set(ylim=(0, None), ylabel=scenario.file.unit)
        whole_years(axes)

    return [
        Panel(words.label(unit.level, unit.name), partial(draw, unit, rows))
        for unit, rows in _by_unit(scenario, fitted)
    ]


def risk_panels(
    scenario: Scenario,
    curves: pd.DataFrame,
    advice: pd.DataFrame | None,
    words: Wording,
    in_older_females: bool = False,
) -> list[Panel]:
    def draw(unit: Unit, curve: pd.DataFrame, axes: Axes) -> None:
        kinds = [("p_below", "risk", "limit", BLUE, "-", "--")] if unit.objective else []
        if asks_decline(scenario, unit):
            kinds.append(("p_decline", "decline", "decline_limit", GREEN, "-.", ":"))
        accepted = {
            "p_below": scenario.max_risk(unit),
            "p_decline": scenario.max_decline_risk(unit),
        }
        for column, name, limit, colour, line, dashes in kinds:
            label = words(f"figure.{name}") if len(kinds) > 1 else None
            axes.plot(curve["quota"], curve[column], line, color=colour, label=label)
            if (risk := accepted[column]) is not None:
                axes.axhline(risk, color=GREY, ls=dashes, lw=1, label=words(f"figure.{limit}"))
            if advice is not None:
                row = advice[(advice["level"] == unit.level) & (advice["name"] == unit.name)]
                label = words("figure.recommended")
                axes.plot(
                    row["quota"], row[column], "D", color=ORANGE, ms=6, clip_on=False, label=label
                )
        axes.set(
            ylim=(0, 1),
            xlabel=words("column.females" if in_older_females else "figure.quota"),
            ylabel=words(f"figure.{kinds[0][1] if len(kinds) == 1 else 'any_risk'}"),
        )
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        _in_words(axes.xaxis, words)

    return [
        Panel(words.label(unit.level, unit.name), partial(draw, unit, rows))
        for unit, rows in _by_unit(scenario, curves)
    ]


def quota_panels(
    decisions: pd.DataFrame, fits: list[Fit], unit: str, words: Wording
) -> list[Panel]:
    """Fig. 4 of Andrén et al. (2020)."""

    def draw(area: str, rows: pd.DataFrame, axes: Axes) -> None:
        counts = np.linspace(0, 1.05 * rows["count"].max(), 100)
        for fit in fits:
            model, line = fit.provenance["model"], np.median(quota_line(fit, area, counts), axis=0)
            colour, style = (ORANGE, "--") if model == PROPORTIONAL else (BLUE, "-")
            axes.plot(counts, line, style, color=colour, label=words(f"figure.{model}"))
        axes.plot(
            rows["count"],
            rows["next_quota"],
            "o",
            color=BLACK,
            ms=3,
            clip_on=False,
            label=words("figure.decision"),
        )
        axes.set(xlim=(0, None), ylim=(0, None), xlabel=unit, ylabel=words("figure.next_quota"))
        _in_words(axes.xaxis, words)
        _in_words(axes.yaxis, words)

    return [Panel(area, partial(draw, area, rows)) for area, rows in decisions.groupby("area")]


def weights_panel(weights: pd.DataFrame, words: Wording) -> Panel:
    def draw(axes: Axes) -> None:
        by_model = weights.groupby("model", sort=False)
        lines = [
            axes.plot(rows["year"], rows["weight"], **series_style(number, markers=True))[0]
            for number, (_, rows) in enumerate(by_model)
        ]
        axes.legend(lines, list(weights["model"].unique()), ncols=2, fontsize=8, loc="best")
        axes.set(ylim=(0, 1), ylabel=words("column.weight"))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        whole_years(axes)

    return Panel(words("heading.weights"), draw)
