"""The reconstructed population, and its harvest rates by sex and age."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quotacli.bag.estimate import CohortEstimate
from quotacli.report.output import plotting as style
from quotacli.report.output.cells import interval_heading
from quotacli.report.reconstruct.views import SEXES, age_label

# The axis ends at this multiple of the highest total.
HIGHEST_DRAWN = 3
_CHOSEN: dict[str, Any] = {"color": style.GREY, "linewidth": 3}


def _band(axes: Axes, totals: pd.DataFrame, interval: float) -> None:
    """It runs off the top where its upper end is far away, or where there is none."""
    lower, upper = totals["abundance_lower"], totals["abundance_upper"]
    likely = max(totals["abundance"].fillna(lower).fillna(1).max(), axes.dataLim.y1, 1)
    top = 1.05 * max(min(upper.fillna(np.inf).max(), HIGHEST_DRAWN * likely), likely)
    label = interval_heading(interval)
    axes.fill_between(
        totals.index, lower, upper.fillna(top), color=style.SKY, alpha=0.4, linewidth=0, label=label
    )
    axes.set(xlabel="Year", ylabel="Animals", ylim=(0, top))


def draw_abundance(
    estimate: CohortEstimate, monitoring: pd.Series | None, interval: float
) -> Figure:
    found = estimate.reconstruction
    totals, years = estimate.overall.set_index("year"), found.classes.years
    titles = ["Animals before the hunt", "By last-year assumption"]
    figure, panels = style.panels(titles + (["Monitoring"] if monitoring is not None else []))
    panels[0].plot(totals["abundance"], ".-", color=style.BLACK, label="Reconstructed")
    _band(panels[0], totals, interval)
    for number, (name, column) in enumerate(totals.filter(like="abundance_window").items()):
        panels[1].plot(column, label=f"{name[-1]}-year window", **style.series_style(number))
    if totals["withheld"].all():
        panels[1].text(0.5, 0.5, "No total is given", ha="center", transform=panels[1].transAxes)
    if monitoring is not None:
        panels[2].plot(monitoring, "o-", color=style.GREY)
    first_marked = years[len(found.settled_years)]
    for number, axes in enumerate(panels):
        if number < len(titles):
            label = "Depends on the last year"
            axes.axvspan(first_marked - 0.5, years[-1] + 0.5, color="0.92", zorder=0, label=label)
        axes.set(xlabel="Year", ylabel="Animals" if number < len(titles) else "Count")
        axes.set(xlim=(years[0] - 0.5, years[-1] + 0.5), ylim=(0, axes.get_ylim()[1] * 1.05))
        style.whole_years(axes)
    panels[1].set_ylim(0, max(axes.get_ylim()[1] for axes in panels[:2]))
    style.shared_legend(figure, columns=3)
    return figure


def draw_sensitivity(sensitivity: pd.DataFrame, interval: float) -> Figure:
    chosen = sensitivity[sensitivity["varied"] == "nothing"].set_index("year")
    figure, panels = style.panels(["By plus age", "By natural mortality"])
    figure.set_figheight(1.4 * figure.get_figheight())
    figure.supxlabel("A line is faint where its total is withheld.", fontsize=8)
    for axes, key in zip(panels, ("plus_age", "natural_mortality"), strict=True):
        others = sensitivity[sensitivity["varied"] == key].set_index("year").groupby(key)
        lines = [(f"{chosen[key].iloc[0]:g}, as chosen", chosen, _CHOSEN)]
        lines += [(f"{v:g}", rows, style.series_style(n)) for n, (v, rows) in enumerate(others)]
        for label, rows, look in lines:
            axes.plot(rows["abundance"], label=label, **look)
        _band(axes, chosen, interval)
        for _, rows, look in lines:
            axes.plot(rows["back_calculated"], alpha=0.3, **look)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3, fontsize=8)
        style.whole_years(axes)
    return figure


def draw_rates(rates: pd.DataFrame, span: str, interval: float) -> Figure:
    by_sex = dict(list(rates.groupby("sex")))
    figure, panels = style.panels([f"{SEXES[sex]}, {span}" for sex in by_sex])
    for axes, rows in zip(panels, by_sex.values(), strict=True):
        ages = [age_label(row.age, row.and_older) for row in rows.itertuples()]
        axes.plot(ages, rows["harvest_rate"], "o", color=style.BLUE)
        axes.vlines(ages, rows["lower"], rows["upper"], color=style.BLUE)
        axes.set(xlabel="Age", ylabel=f"Harvest rate, with {interval_heading(interval)}")
        axes.set_ylim(0, 1.1 * rates[["upper", "harvest_rate"]].max(axis=None) or 1)
    return figure
