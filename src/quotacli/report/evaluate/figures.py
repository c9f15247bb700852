"""Figures of the trials of harvest rules."""

import pandas as pd
from matplotlib.figure import Figure

from quotacli.report.output import plotting as style
from quotacli.report.output.cells import abundance, capitalised, interval_heading, probability

MOST_UNITS = 12


def tradeoff(base: pd.DataFrame, curves: pd.DataFrame, tune_risk: float | None) -> Figure:
    """A line for each rule as its setting rises, and a marker at the setting that was tried."""
    names = list(dict.fromkeys(base["name"]))[:MOST_UNITS]
    figure, panels = style.panels(names)
    for name, axes in zip(names, panels, strict=True):
        tried, lines = base[base["name"] == name], curves[curves["name"] == name]
        hunting = tried[tried["rule"] != "none"]
        for number, row in enumerate(hunting.itertuples()):
            line, look = lines[lines["rule"] == row.rule], style.series_style(number)
            axes.plot(line["p_minimum"], line["mean_harvest"], **look, linewidth=0.7, alpha=0.35)
            axes.plot(line["p_minimum"], line["mean_harvest"].mask(line["above_ceiling"]), **look)
            marked = style.series_style(number, markers=True)
            axes.plot(row.p_minimum, row.mean_harvest, **marked, markersize=7, label=row.rule)
        unhunted = tried[tried["rule"] == "none"]
        if len(unhunted):
            axes.plot(unhunted["p_minimum"], 0, "x", color=style.GREY, clip_on=False, label="none")
        if tune_risk is not None:
            axes.axvline(tune_risk, color=style.GREY, linewidth=0.8, label="stated risk")
        # Harvests from unchecked growth would flatten all the others.
        shown = [*lines.loc[~lines["above_ceiling"].astype(bool), "mean_harvest"], 1]
        axes.set(
            xlim=(-0.03, 1.03),
            ylim=(0, 1.15 * max(*shown, *tried["mean_harvest"])),
            xlabel=f"Risk of ever falling below {tried['minimum'].iloc[0]:.4g}",
            ylabel="Animals shot a year",
        )
    if curves["above_ceiling"].any():
        label = "faint: outgrows the data"
        panels[0].plot([], [], color=style.GREY, linewidth=0.7, alpha=0.35, label=label)
    style.shared_legend(figure, columns=min(2 * len(names), 4))
    return figure


def trajectories(years: pd.DataFrame, units: pd.DataFrame, counted: str, interval: float) -> Figure:
    """A row of panels for each unit, with one for each rule."""
    units = units[:MOST_UNITS]
    rules = list(dict.fromkeys(years["rule"]))
    pairs = [(unit, rule) for unit in units.itertuples() for rule in rules]
    figure, panels = style.panels([f"{unit.name}\n{rule}" for unit, rule in pairs])
    for (unit, rule), axes in zip(pairs, panels, strict=True):
        rows = years[(years["name"] == unit.name) & (years["rule"] == rule)]
        band = axes.fill_between(rows["year"], rows["lower"], rows["upper"], color=style.SKY)
        band.set(alpha=0.35, linewidth=0, label=interval_heading(interval))
        axes.plot(rows["year"], rows["median"], color=style.BLUE, label="median")
        for level in (unit.objective_low, unit.objective_high):
            axes.axhline(level, color=style.BLACK, linestyle="--", linewidth=0.8, label="objective")
        axes.axhline(unit.minimum, color=style.ORANGE, linestyle=":", label="minimum")
        axes.set(ylim=(0, 2 * unit.ceiling), ylabel=capitalised(counted))
        style.whole_years(axes)
    style.shared_legend(figure, columns=2 if len(pairs) == 1 else 4)
    return figure


def designs(rows: pd.DataFrame, counted: str) -> Figure:
    """A row of panels for each unit, with a bar for each design. `rows` are of one rule."""
    units = list(rows.groupby("name", sort=False))[:MOST_UNITS]
    bars = [(own, *each) for _, own in units for each in _measures(own, counted).items()]
    columns = len(bars) // len(units)
    titles = [title for name, _ in units for title in (name, *[""] * (columns - 1))]
    figure, panels = style.panels(titles, columns)
    figure.set_size_inches(1.3 + 2.5 * columns, (1.1 + 0.22 * len(units[0][1])) * len(units) + 0.3)
    for (own, column, label), axes in zip(bars, panels, strict=True):
        colours = [style.GREY, *[style.BLUE] * (len(own) - 2), style.SKY]
        as_text = probability if column.startswith("p_") else abundance
        drawn = axes.barh(range(len(own)), own[column], color=colours)
        axes.bar_label(drawn, list(map(as_text, own[column])), padding=2, fontsize=8)
        names = own["design"] if column == "p_minimum" else [""] * len(own)
        axes.set_yticks(range(len(own)), names)
        axes.set_xlabel(label, fontsize=8)
        axes.set(xlim=(0, 1.25 * max(0.05, own[column].max())), ylim=(len(own) - 0.4, -0.6))
    return figure


def _measures(rows: pd.DataFrame, counted: str) -> dict[str, str]:
    """The columns that are drawn for one unit, with their labels."""
    if rows["p_within"].notna().any():
        years = {"p_within": "Share of years within the objective"}
    elif rows["p_below"].notna().any():
        years = {"p_below": "Share of years below the objective"}
    else:
        years = {"p_no_hunt": "Share of years with no hunt"}
    return {
        "p_minimum": "Risk of ever falling below the minimum",
        **years,
        "final_median": f"{capitalised(counted)} at the end",
        "equal_risk_count": "At equal risk: the number to keep",
        "equal_risk_harvest": "At equal risk: harvest from those kept now",
    }
