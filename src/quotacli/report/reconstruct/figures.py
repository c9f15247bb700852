"""The reconstructed population, and its harvest rates by sex and age."""

import pandas as pd
from matplotlib.figure import Figure

from quotacli.bag.reconstruction import LIMIT_COLUMNS, Reconstruction
from quotacli.report.output import plotting as style
from quotacli.report.output.cells import interval_heading
from quotacli.report.reconstruct.views import SEXES, age_label


def draw_abundance(found: Reconstruction, monitoring: pd.Series | None) -> Figure:
    totals, years = found.overall.set_index("year"), found.classes.years
    titles = ["Animals before the hunt", "By last-year assumption"]
    figure, panels = style.panels(titles + ["Monitoring"] * (monitoring is not None))
    panels[0].plot(totals["abundance"], color=style.BLACK, label="Reconstructed")
    if limits := found.settings.mortality_limits:
        label = f"Natural mortality {limits[0]:g}-{limits[1]:g}"
        low, high = (totals[column] for column in LIMIT_COLUMNS)
        panels[0].fill_between(totals.index, low, high, color=style.SKY, alpha=0.5, label=label)
    for number, (name, column) in enumerate(totals.filter(like="abundance_window").items()):
        panels[1].plot(column, label=f"{name[-1]}-year window", **style.series_style(number))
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
    style.shared_legend(figure, columns=3)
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
