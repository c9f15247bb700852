"""The figures of `diagnose`."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from quotacli.diagnostics.diagnosis import P_VALUE_TAIL
from quotacli.diagnostics.priors import estimated
from quotacli.population.distributions import probability_below, quantile
from quotacli.report.output.plotting import (
    BLACK,
    BLUE,
    GREY,
    ORANGE,
    panels,
    series_style,
    shared_legend,
)
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Fit

# With many areas, the first of them show the pattern. The tables hold all.
MOST_PANELS = 36


def _against_replicates(axes: Axes, x: pd.Series, rows: pd.DataFrame) -> None:
    ends = rows["replicate_lower"], rows["replicate_upper"]
    axes.vlines(x, *ends, color=BLUE, alpha=0.35, lw=6, label="95% of replicates")
    axes.plot(x, rows["observed"], "o", color=BLACK, label="Observed")


def residuals_figure(tables: dict[str, pd.DataFrame]) -> Figure:
    titles = {
        "p_values": "Bayesian p-values",
        "autocorrelation": "Autocorrelation, all regions",
        "correlation": "Correlation of pairs of regions",
        "semivariogram": "Semivariogram",
    }
    shown = [name for name in titles if len(tables[name])]
    figure, all_axes = panels([titles[name] for name in shown], columns=2)
    for name, axes in zip(shown, all_axes, strict=True):
        rows = tables[name]
        if name == "p_values":
            rows = rows[rows["model"] == "population"]
            axes.plot(rows["p_value"], range(len(rows)), "o", color=BLACK)
            axes.vlines(
                [P_VALUE_TAIL, 1 - P_VALUE_TAIL], -0.5, len(rows) - 0.5, GREY, "dashed", lw=1
            )
            axes.set_yticks(range(len(rows)), rows["name"])
            axes.tick_params(labelleft=len(rows) <= 16)
            axes.set(xlim=(0, 1), xlabel="Counts noisier (0) or steadier (1) than the model")
            axes.invert_yaxis()
        elif name == "autocorrelation":
            rows = rows[rows["region"].isna()]
            _against_replicates(axes, rows["lag"], rows)
            axes.set_xlabel("Lag in years")
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        elif name == "correlation":
            rows = rows.dropna(subset="region").sort_values("observed")
            _against_replicates(axes, pd.Series(range(len(rows))), rows)
            axes.set(xticks=[], xlabel="Pairs, in order")
        else:
            _against_replicates(axes, rows["distance_km"], rows)
            axes.set(xlabel="Distance in km", ylim=(0, None))
    shared_legend(figure)
    return figure


def surveys_figure(surveys: pd.DataFrame) -> Figure:
    series = list(surveys.groupby(["region", "survey", "classes"], sort=False))[:MOST_PANELS]
    titles = [f"{survey}, {region}\n{classes}" for (region, survey, classes), _ in series]
    figure, all_axes = panels(titles, columns=3)
    for (_, rows), axes in zip(series, all_axes, strict=True):
        ends = rows.rename(columns={"lower": "replicate_lower", "upper": "replicate_upper"})
        _against_replicates(axes, rows["year"], ends)
        axes.plot(rows["year"], rows["expected"], "_", color=BLUE, label="Fit")
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    shared_legend(figure)
    return figure


def _title(name: str, area: str | None) -> str:
    return f"{name}\n{area}" if area else name


def priors_figure(scenario: Scenario, fit: Fit) -> Figure:
    scalars = list(estimated(scenario, fit))[:MOST_PANELS]
    figure, all_axes = panels([_title(name, area) for name, area, _, _ in scalars], columns=4)
    for (_, _, prior, draws), axes in zip(scalars, all_axes, strict=True):
        low, high = np.quantile(draws, [0.001, 0.999])
        # As much of the prior as leaves the posterior a third of the width.
        wide = np.clip(quantile(prior, np.array([0.001, 0.999])), 2 * low - high, 2 * high - low)
        edges = np.linspace(min(low, wide[0]), max(high, wide[1]), 50)
        axes.hist(
            draws.ravel(), list(edges), density=True, color=BLUE, alpha=0.4, label="Posterior"
        )
        density = np.diff(probability_below(prior, edges)) / np.diff(edges)
        axes.plot((edges[1:] + edges[:-1]) / 2, density, "--", color=ORANGE, label="Prior")
        axes.set_yticks([])
    shared_legend(figure)
    return figure


def traces_figure(scenario: Scenario, fit: Fit) -> Figure:
    scalars = list(estimated(scenario, fit))[:MOST_PANELS]
    figure, all_axes = panels([_title(name, area) for name, area, _, _ in scalars], columns=4)
    for (*_, draws), axes in zip(scalars, all_axes, strict=True):
        for number, chain in enumerate(draws):
            axes.plot(
                chain,
                **series_style(number),
                lw=0.4,
                alpha=0.7,
                rasterized=True,
                label=f"Chain {number + 1}",
            )
    shared_legend(figure)
    return figure
