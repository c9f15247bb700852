"""The tables of `predation` as people read them."""

from typing import Any

import pandas as pd

from quotacli.predation.designs import ABUNDANCE, DENSITY, GROWTH, HARVEST, STANDARDISED
from quotacli.report.output import cells
from quotacli.report.output.fits import estimate_cells
from quotacli.report.output.result import View
from quotacli.scenario.predation import Compensation

MODELS = {HARVEST: "Long-run harvest", GROWTH: "Herd growth"}
LEVELS = {"mean": "mean", "upper-quartile": "upper quartile"}
ALL_PAID = "all paid predators"
_FORMS = {
    ABUNDANCE: "predators as counted",
    DENSITY: "predators per 100 km2 of pasture",
    STANDARDISED: "per SD of each term",
}


def _views(title: str, lines: list[dict[str, str]], labels: int = 1) -> list[View]:
    return [View(title, pd.DataFrame(lines).fillna(""), labels)] if lines else []


def _with_interval(middle: float, lower: float, upper: float, divisor: float = 1) -> str:
    if pd.isna(middle):
        return ""
    width = (upper - lower) / divisor
    decimals = cells.decimals_for(width) if width else 0
    texts = [cells.fixed(each / divisor, decimals) for each in (middle, lower, upper)]
    return f"{texts[0]} ({cells.span(*texts[1:])})"


def _estimate(row: Any, name: str, divisor: float = 1) -> str:
    middle, lower, upper = (getattr(row, name + end) for end in ("", "_lower", "_upper"))
    return _with_interval(middle, lower, upper, divisor)


def money_unit(frame: pd.DataFrame, stated: Compensation) -> tuple[float, str]:
    """What to divide sums by, and its name."""
    if frame["value"].abs().max() >= 1e4:
        return 1000, f"thousand {stated.currency}"
    return 1, stated.currency


def _money(row: Any, divisor: float) -> dict[str, str]:
    return {
        "Value": _estimate(row, "value", divisor),
        "Payment": cells.abundance(row.payment / divisor),
        "P(above)": cells.probability(row.p_value_above_payment),
    }


def coefficient_views(frame: pd.DataFrame, interval: float) -> list[View]:
    views = []
    for (model, form), rows in frame.groupby(["model", "form"], sort=False):
        lines = [
            {"Parameter": row.parameter}
            | estimate_cells(row, interval)
            | {"P(negative)": cells.probability(row.p_negative)}
            for row in rows.itertuples()
        ]
        views += _views(f"{MODELS[model]}, {form} form: {_FORMS[form]}", lines)
    return views


def loss_views(frame: pd.DataFrame, stated: Compensation | None, interval: float) -> list[View]:
    heading, rows = cells.interval_heading(interval), list(frame.itertuples())
    lines = [
        {"Predator": row.predator, "Per": row.per, "Loss": _estimate(row, "loss")}
        | {"Per individual": _estimate(row, "loss_per_individual")}
        for row in rows
    ]
    views = _views(f"Animals lost from the harvest each year ({heading})", lines, 2)
    if stated:
        divisor, money = money_unit(frame, stated)
        lines = [{"Predator": row.predator, "Per": row.per} | _money(row, divisor) for row in rows]
        views += _views(f"The yearly loss and the payment, in {money} ({heading})", lines, 2)
    return views


def compensation_views(
    frame: pd.DataFrame, stated: Compensation | None, interval: float
) -> list[View]:
    divisor, money = money_unit(frame, stated) if stated else (1, "")
    views = []
    for predator, rows in frame.fillna({"predator": ""}).groupby("predator", sort=False):
        lines = [
            {"Unit": row.unit}
            | ({"Index": cells.fixed(row.index, 2)} if predator else {})
            | {"Loss": _estimate(row, "loss")}
            | (_money(row, divisor) if stated else {})
            for row in rows.itertuples(index=False)
        ]
        title = f"Yearly loss to {predator or ALL_PAID}, in animals"
        title += (f" and {money}" if stated else "") + f" ({cells.interval_heading(interval)})"
        views += _views(title, lines)
    return views


def share_lost_views(frame: pd.DataFrame, interval: float) -> list[View]:
    views = []
    for predator, rows in frame.groupby("predator", sort=False):
        lines: dict[float, dict[str, str]] = {}
        for row in rows.itertuples(index=False):
            line = lines.setdefault(row.herd_size, {"Herd size": cells.abundance(row.herd_size)})
            heading = f"At the {LEVELS[row.level]}, {row.index:.3g}"
            line[heading] = _with_interval(row.median, row.lower, row.upper, 0.01)
        title = f"Percent of the harvest lost to {predator} ({cells.interval_heading(interval)})"
        views += _views(title, list(lines.values()), 0)
    return views


def check_views(frame: pd.DataFrame) -> list[View]:
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for row in frame.itertuples():
        labels = {"Model": MODELS[row.model], "Statistic": row.statistic}
        line = lines.setdefault((row.model, row.statistic), labels)
        line[row.form.capitalize()] = cells.probability(row.p_value)
    return _views("Bayesian p-values: near 0 or 1 is a lack of fit", list(lines.values()), 2)


def error_test_views(frame: pd.DataFrame) -> list[View]:
    views = []
    for model, rows in frame.groupby("model", sort=False):
        lines: dict[float, dict[str, str]] = {}
        for row in rows.itertuples():
            line = lines.setdefault(row.cv, {"Error (CV)": f"{row.cv:g}"})
            line[row.predator] = cells.probability(row.p_negative) + (
                " draft" if not row.converged else ""
            )
        title = f"{MODELS[model]}: P(negative) with error in the predator counts"
        views += _views(title, list(lines.values()))
    return views


def unit_views(frame: pd.DataFrame) -> list[View]:
    lines = [
        {
            "Unit": row.unit,
            "Harvest model": cells.readable(bool(row.in_harvest_model)),
            "Growth model": cells.readable(bool(row.in_growth_model)),
            "Missing": cells.readable(row.missing),
        }
        for row in frame.itertuples()
    ]
    return _views("Units", lines, 4)
