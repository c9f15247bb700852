"""The figures of `forecast --plot`: those of the advice, and the paths of plans."""

from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quotacli.advice.curves import risk_curves
from quotacli.advice.risk import Risk
from quotacli.population.fit_tables import fitted_table
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota, shares_filled
from quotacli.population.study import Study
from quotacli.report.forecast.plans import ADVICE, all_rows
from quotacli.report.output import cells, panels
from quotacli.report.output import plotting as style
from quotacli.report.output.plotting import Drawing
from quotacli.report.output.result import Output
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Fit

PAST_YEARS = 10
_ADVICE_STYLE = {"color": style.BLACK, "linestyle": "-"}


def forecast_figures(
    study: Study,
    futures: Futures,
    quota_fits: list[Fit],
    output: Output,
    quota: Quota,
    interval: float,
) -> dict[str, Drawing]:
    scenario, words, fit = study.scenario, Wording(), futures.assessment.fits[0]
    filling = shares_filled(quota.filling, quota.amounts, futures.shape[0])
    curves = risk_curves(Risk(futures, quota.in_older_females, filling))
    fitted = fitted_table(futures.assessment, interval)
    rows, forecast = all_rows(output), output.tables["forecast"].frame
    kinds = {
        "population": panels.population_panels(scenario, fitted, forecast, interval, words),
        "risk": panels.risk_panels(scenario, curves, None, words, quota.in_older_females),
    }
    if study.quotas:
        sound = [each for each in quota_fits if fit.is_draft or not each.is_draft]
        kinds["quotas"] = panels.quota_panels(study.quotas.frame, sound, scenario.file.unit, words)
    figures: dict[str, Drawing] = {}
    if rows["plan"].notna().any():
        figures["plans"] = partial(plans_figure, scenario, fitted, rows, interval)
    return figures | {name: partial(panels.together, each) for name, each in kinds.items() if each}


def plans_figure(
    scenario: Scenario, fitted: pd.DataFrame, rows: pd.DataFrame, interval: float
) -> Figure:
    """Each plan's path from the last years of the data, against the objective."""
    words, level = Wording(), cells.interval_heading(interval)
    recent = fitted[fitted["year"] > fitted["year"].max() - PAST_YEARS]
    judged = recent["name"].isin([unit.name for unit in scenario.units if unit.objective])
    recent = in_reading_order(scenario, recent[judged] if judged.any() else recent)
    known = rows[rows["candidate"].isna() & rows["plan"].isna()]

    def draw(past: panels.Panel, history: pd.DataFrame, axes: Axes) -> None:
        past.draw(axes)
        key = history[["level", "name"]][:1]
        start = pd.concat([history[-1:], known.merge(key)])
        plans = rows.merge(key).groupby("plan", sort=False)
        for number, (name, own) in enumerate(plans, 1):
            path = pd.concat([start, own])
            look = _ADVICE_STYLE if name == ADVICE else _plan_style(number)
            axes.plot(path["year"], path["median"], **look, label=name)
            for end in ("lower", "upper"):
                axes.plot(path["year"], path[end], **look, linewidth=0.6, alpha=0.6)
        axes.plot([], [], color=style.GREY, linewidth=0.6, label=f"thin: {level}")
        # The upper end of a long plan would flatten everything else.
        highest = max(history["upper"].max(), plans["median"].max().max())
        axes.set_ylim(0, min(1.05 * axes.dataLim.ymax, 2 * highest))

    pasts = panels.population_panels(scenario, recent, rows[:0], interval, words)
    histories = (each for _, each in recent.groupby(["level", "name"], sort=False))
    parts = [
        panels.Panel(past.title, partial(draw, past, history))
        for past, history in zip(pasts, histories, strict=True)
    ]
    figure = panels.together(parts, legend=False)
    for axes in figure.axes:  # no candidate stands here as a point
        next(line for line in axes.lines if line.get_marker() == "D").remove()
    if len(parts) == 1:
        figure.set_size_inches(6, 4.2)
    style.shared_legend(figure, 3 if len(parts) < 3 else 4)
    return figure


def _plan_style(number: int) -> dict[str, Any]:
    """Blue is the past's, and black the advice's."""
    colours = (style.ORANGE, style.GREEN, style.PURPLE, style.SKY)
    return style.series_style(number) | {"color": colours[(number - 1) % len(colours)]}
