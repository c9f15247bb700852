"""The share of females by year, and the ages of the animals shot."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from quotacli.report.output import plotting as style
from quotacli.report.output.cells import interval_heading


def draw_bag(
    years: pd.DataFrame, estimates: pd.DataFrame, ages: pd.DataFrame, interval: float
) -> Figure:
    share = estimates.loc[estimates["quantity"] == "share_female", "estimate"]
    figure, panels = style.panels(["Animals shot", "Ages", *["Share of females"] * len(share)])
    panels[0].bar(years["year"], years["harvest"], color=style.GREY)
    panels[0].set(xlabel="Year", ylabel="Animals")
    style.whole_years(panels[0])
    _ages(panels[1], ages)
    if len(share):
        axes = panels[2]
        axes.vlines(years["year"], years["lower"], years["upper"], color=style.SKY)
        axes.plot(years["year"], years["share_female"], "o", color=style.BLUE)
        axes.axhline(share.iloc[0], color=style.BLACK, linestyle="--", label="All years")
        axes.set(xlabel="Year", ylabel=f"Share, with {interval_heading(interval)}", ylim=(0, 1))
        axes.legend(loc="upper right")
        style.whole_years(axes)
    return figure


def _ages(axes: Axes, ages: pd.DataFrame) -> None:
    aged = ages.dropna(subset="age").astype({"age": int})
    axes.set(xlabel="Age in years", ylabel="Animals")
    if aged.empty:
        return
    counts = aged.pivot_table("harvest", "age", "sex", "sum", fill_value=0)
    counts = counts.reindex(range(counts.index.min(), counts.index.max() + 1), fill_value=0)
    for number, (sex, animals) in enumerate(counts.items()):
        axes.plot(animals, label=sex.capitalize(), **style.series_style(number, markers=True))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_ylim(bottom=0)
    axes.legend()
