"""The tables of `viability`, for people."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.scenario.viability import ViabilityScenario
from quotacli.scenario.viability_schema import Stages

_two, _three = partial(cells.fixed, decimals=2), partial(cells.fixed, decimals=3)


def rate_name(key: str) -> str:
    kind, _, whose = key.replace("two_year_old", "two-year-old").partition("_")
    return kind.capitalize() + (f", {whose.replace('_', ' ')}" if whose else "")


def _spans(lower: pd.Series, upper: pd.Series, shown: Callable[[float], str]) -> list[str]:
    return [cells.span(shown(low), shown(high)) for low, high in zip(lower, upper, strict=True)]


def period_views(scenario: ViabilityScenario, periods: pd.DataFrame, interval: float) -> list[View]:
    views = []
    shared = [e.name for e in scenario.alternatives if e.from_year >= scenario.file.future[0]]
    for (period, name), rows in periods.groupby(["period", "population"], sort=False):
        if period == "past" and len(shared) > 1:
            # These have one past between them.
            label = "All" if len(shared) == len(rows) else "All but those below"
            common = rows[rows["scenario"] == shared[0]].assign(scenario=label)
            rows = pd.concat([common, rows[~rows["scenario"].isin(shared)]])
        first, last = scenario.periods[period]
        threshold = cells.readable(scenario.file.populations[name].threshold)
        table = {
            "Scenario": rows["scenario"],
            "Growth": rows["growth_rate"].map(_three),
            cells.interval_heading(interval): _spans(rows["lower"], rows["upper"], _two),
            f"In {last}": rows["abundance"].map(cells.abundance),
            "Above": rows["p_persist"].map(cells.probability),
            "Always": rows["p_persist_throughout"].map(cells.probability),
            "Gone": rows["p_extinct"].map(cells.probability),
        }
        title = f"{name}, {first}-{last} ({period}), with a threshold of {threshold} animals"
        views.append((period != "past", View(title, pd.DataFrame(table))))
    return [view for _, view in sorted(views, key=lambda pair: pair[0])]


def year_views(years: pd.DataFrame, interval: float) -> list[View]:
    views = []
    for (scenario, population), rows in years.groupby(["scenario", "population"], sort=False):
        table = {
            "Year": rows["year"].map(str),
            "Animals": rows["abundance"].map(cells.abundance),
            cells.interval_heading(interval): _spans(
                rows["abundance_lower"], rows["abundance_upper"], cells.abundance
            ),
            "Growth": rows["growth_rate"].map(_three),
            "Above": rows["p_persist"].map(cells.probability),
            "Shot": rows["mean_harvest"].map(cells.abundance),
            "Poached": rows["poached"].map(cells.abundance),
            "Left": rows["emigrants"].map(cells.abundance),
            "Came": rows["immigrants"].map(cells.abundance),
        }
        views.append(View(f"{scenario}: {population}", pd.DataFrame(table)))
    return views


def _by_rate(rows: pd.DataFrame, columns: dict[str, str]) -> pd.DataFrame:
    numbers = {heading: rows[column].map(_three) for heading, column in columns.items()}
    return pd.DataFrame({"Rate": rows["rate"].map(rate_name)} | numbers)


def life_stage_views(life_stage: pd.DataFrame) -> list[View]:
    if life_stage.empty:
        advice = pd.DataFrame({"Rate": ["None has an `sd`, so there is nothing to regress on."]})
        return [View("Asymptotic growth regressed on each rate", advice)]
    columns = {
        "Mean": "mean",
        "SD": "sd",
        "Intercept": "intercept",
        "Slope": "slope",
        "R²": "r_squared",
    }
    return [
        View(
            f"{name}: asymptotic growth regressed on each rate",
            _by_rate(rows.sort_values("r_squared", ascending=False, kind="stable"), columns),
        )
        for name, rows in life_stage.groupby("population", sort=False)
    ]


def elasticity_views(elasticities: pd.DataFrame) -> list[View]:
    columns = {"Mean": "mean", "Sensitivity": "sensitivity", "Elasticity": "elasticity"}
    return [
        View(
            f"{name} without immigrants: asymptotic growth of {rows['growth_rate'].iloc[0]:.3f}",
            _by_rate(rows, columns),
        )
        for name, rows in elasticities.groupby("population", sort=False)
    ]


def start_views(start: pd.DataFrame) -> list[View]:
    headings = ("Subadult", "2-yr F", "2-yr M", "Adult F", "Adult M")
    table = {
        "Population": start["population"],
        "Count": start["count"].map(cells.abundance),
        "At births": start["abundance"].map(cells.abundance),
        **{h: start[key].map(_two) for h, key in zip(headings, Stages.model_fields, strict=True)},
    }
    title = f"Animals in {start['year'].iloc[0]}, and the share in each stage"
    return [View(title, pd.DataFrame(table))]


def observed_views(observed: pd.DataFrame, interval: float) -> list[View]:
    if observed.empty:
        advice = pd.DataFrame({"Year": ["No population has `observed` counts or harvests."]})
        return [View("Observed beside projected", advice)]
    views = []
    for name, population in observed.groupby("population", sort=False):
        for what, seen, projected in (
            ("counts", "count", "abundance"),
            ("harvests", "harvest", "harvested"),
        ):
            rows = population.dropna(subset=seen)
            table = {"Year": rows["year"].map(str), "Observed": rows[seen].map(cells.abundance)}
            if seen == "count" and not rows["count"].equals(rows["count_at_births"]):
                table["At births"] = rows["count_at_births"].map(cells.abundance)
            table |= {
                "Projected": rows[projected].map(cells.abundance),
                cells.interval_heading(interval): _spans(
                    rows[f"{projected}_lower"], rows[f"{projected}_upper"], cells.abundance
                ),
                "Observed is": rows[f"{seen}_is"],
            }
            if len(rows):
                views.append(View(f"{name}: {what} beside the projection", pd.DataFrame(table)))
    return views
