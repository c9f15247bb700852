"""Harvest against quota, quota filling, and the lag of quotas behind counts."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from quotacli.common.filling_curve import Filling
from quotacli.common.summaries import interval_ends
from quotacli.report.output import plotting as style
from quotacli.report.output.cells import interval_heading


def draw_harvests(history: pd.DataFrame) -> Figure:
    figure, panels = style.panels(list(history["area"].unique()))
    for axes, (_, years) in zip(panels, history.groupby("area"), strict=True):
        top = 1.05 * years[["quota", "harvest"]].max(axis=None)
        axes.plot([0, top], [0, top], color=style.GREY, linestyle=":", label="The whole quota")
        axes.plot(years["quota"], years["harvest"], "o", color=style.BLUE, label="A year")
        axes.set(xlabel="Quota", ylabel="Harvest")
    style.shared_legend(figure)
    return figure


def draw_filling(history: pd.DataFrame, curves: dict[str, Filling], interval: float) -> Figure:
    figure, panels = style.panels(list(history["area"].unique()))
    deviations = stats.norm.ppf(interval_ends(interval))
    for axes, (area, years) in zip(panels, history.groupby("area"), strict=True):
        if curve := curves.get(area):
            seen = years.loc[years["filling"].notna(), "quota"]
            quotas = np.linspace(seen.min(), seen.max(), 60)
            line = np.tile([curve.intercept, curve.slope], (len(quotas), 1))
            lower, median, upper = (100 * curve.share(quotas, line, z) for z in deviations)
            label = f"{100 * interval:g}% of years"
            axes.fill_between(quotas, lower, upper, color=style.SKY, alpha=0.4, label=label)
            axes.plot(quotas, median, color=style.BLACK, label="Fitted median")
        axes.axhline(100, color=style.GREY, linestyle=":")
        axes.plot(years["quota"], 100 * years["filling"], "o", color=style.BLUE, label="A year")
        axes.set(xlabel="Quota", ylabel="Filled, %", ylim=(0, axes.get_ylim()[1] + 5))
    style.shared_legend(figure)
    return figure


def draw_lags(lags: pd.DataFrame, interval: float) -> Figure:
    figure, panels = style.panels(list(lags["area"].unique()))
    for axes, (_, rows) in zip(panels, lags.groupby("area"), strict=True):
        axes.axhline(0, color=style.GREY, linewidth=0.8)
        axes.vlines(rows["lag"], rows["lower"], rows["upper"], color=style.BLUE)
        axes.plot(rows["lag"], rows["correlation"], "o", color=style.BLUE)
        axes.set(xlabel="Years from the count to the quota", xticks=rows["lag"], ylim=(-1, 1))
        axes.set_ylabel(f"r, with {interval_heading(interval)}")
    return figure
