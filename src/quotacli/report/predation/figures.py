"""The figures of `predation`, each drawn from one of its tables."""

import pandas as pd
from matplotlib.figure import Figure

from quotacli.predation.designs import HARVEST, STANDARDISED
from quotacli.report.output.cells import interval_heading
from quotacli.report.output.plotting import BLUE, GREY, panels, series_style, shared_legend
from quotacli.report.predation.views import LEVELS, MODELS, money_unit
from quotacli.scenario.predation import Compensation


def effects(coefficients: pd.DataFrame, interval: float) -> Figure:
    is_effect = ~coefficients["parameter"].isin(["intercept", "residual_sd"])
    chosen = coefficients[is_effect & (coefficients["form"] == STANDARDISED)]
    models = dict(list(chosen.groupby("model", sort=False)))
    figure, axes = panels([MODELS[model] for model in models])
    for each, (model, rows) in zip(axes, models.items(), strict=True):
        places = range(len(rows))
        each.axvline(0, color=GREY, linewidth=0.8)
        each.hlines(places, rows["lower"], rows["upper"], BLUE, label=interval_heading(interval))
        each.plot(rows["mean"], places, "o", color=BLUE, label="Mean")
        each.set_yticks(places, rows["parameter"])
        each.invert_yaxis()
        each.locator_params(axis="x", nbins=5)
        each.set_xlabel(f"{'Animals a year' if model == HARVEST else 'Log growth rate'}, per SD")
    shared_legend(figure)
    return figure


def share_lost(shares: pd.DataFrame, mean_herd: float, interval: float) -> Figure:
    predators = dict(list(shares.groupby("predator", sort=False)))
    figure, axes = panels(list(predators))
    for each, rows in zip(axes, predators.values(), strict=True):
        for number, (level, line) in enumerate(rows.groupby("level", sort=False)):
            style, sizes = series_style(number), line["herd_size"]
            label = f"Predators at their {LEVELS[level]}, with {interval_heading(interval)}"
            each.plot(sizes, 100 * line["median"], label=label, **style)
            each.fill_between(
                sizes, 100 * line["lower"], 100 * line["upper"], color=style["color"], alpha=0.15
            )
        each.axhline(0, color=GREY, linewidth=0.8)
        each.axvline(mean_herd, color=GREY, linestyle=":", label="Mean herd")
        each.set(xlabel="Herd size", ylabel="Harvest lost (%)")
        if each is not axes[0]:
            each.sharey(axes[0])
    axes[0].autoscale(axis="y")
    shared_legend(figure, len(axes))
    return figure


def compensation(by_unit: pd.DataFrame, stated: Compensation, interval: float) -> Figure:
    paid = by_unit.dropna(subset=["predator", "payment"])
    divisor, money = money_unit(by_unit, stated)
    predators = dict(list(paid.sort_values("index").groupby("predator")))
    figure, axes = panels(list(predators))
    for each, rows in zip(axes, predators.values(), strict=True):
        index, sums = (
            rows["index"],
            rows[["value", "value_lower", "value_upper", "payment"]] / divisor,
        )
        each.vlines(index, sums["value_lower"], sums["value_upper"], BLUE, linewidth=0.8)
        label = f"A unit's loss, with {interval_heading(interval)}"
        each.plot(index, sums["value"], "o", color=BLUE, label=label)
        each.plot(index, sums["payment"], label="Payment", **series_style(1))
        each.set(xlabel="Mean index of the unit", ylabel=f"{money} a year")
    shared_legend(figure, len(axes))
    return figure


def error_test(errors: pd.DataFrame) -> Figure:
    models = dict(list(errors.groupby("model", sort=False)))
    predators = list(dict.fromkeys(errors["predator"]))
    figure, axes = panels([MODELS[model] for model in models])
    for each, rows in zip(axes, models.values(), strict=True):
        for predator, line in rows.groupby("predator", sort=False):
            style = series_style(predators.index(predator), markers=True)
            each.plot(line["cv"], line["p_negative"], label=predator, **style)
        each.set(xlabel="Error in the predator counts (CV)", ylabel="P(negative effect)")
        each.set_ylim(-0.03, 1.03)
    shared_legend(figure)
    return figure
