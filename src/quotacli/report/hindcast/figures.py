"""Past forecasts against the counts that came."""

import pandas as pd
from matplotlib.figure import Figure

from quotacli.diagnostics.scores import BASELINE
from quotacli.report.output.cells import unit_label
from quotacli.report.output.plotting import BLACK, panels, series_style, shared_legend, whole_years


def hindcast_figure(forecasts: pd.DataFrame) -> Figure:
    units = list(forecasts[forecasts["horizon"] == 1].groupby(["level", "name"], sort=False))
    models = [model for model in forecasts["model"].unique() if model != BASELINE]
    figure, all_axes = panels([unit_label(*key) for key, _ in units])
    for axes, (_, rows) in zip(all_axes, units, strict=True):
        for number, model in enumerate(models):
            own, style = rows[rows["model"] == model], series_style(number, markers=True)
            years = own["year"] + 0.15 * (number + 1 - len(models) / 2)
            axes.vlines(years, own["lower"], own["upper"], style["color"], alpha=0.5)
            axes.plot(years, own["median"], **style, label=f"{model}, one year ahead")
        counts = rows.drop_duplicates("year").sort_values("year")
        axes.plot(counts["year"], counts["observed"], "x", color=BLACK, label="Count")
        axes.set_ylim(bottom=0)
        whole_years(axes)
    shared_legend(figure, min(len(units), 3))
    return figure
