"""The order in which people read regions, areas and groups."""

import pandas as pd

from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit


def distinct_rows(scenario: Scenario, table: pd.DataFrame) -> pd.DataFrame:
    """The table without the regions that only repeat an area of the same name."""
    objectives = {unit.name: unit.objective for unit in scenario.units if unit.level == "region"}
    doubles = [
        area.name
        for area in scenario.areas
        if area.regions == (area.name,) and objectives[area.name] in (None, area.objective)
    ]
    return table[~((table["level"] == "region") & table["name"].isin(doubles))]


def one_row_a_region(scenario: Scenario, table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the regions, with an area's in place of a region that only repeats it."""
    rows = distinct_rows(scenario, table)
    is_region = rows["level"] == "region"
    stood_for = {*scenario.regions} - {*rows.loc[is_region, "name"]}
    return rows[is_region | ((rows["level"] == "area") & rows["name"].isin(stood_for))]


def in_reading_order(scenario: Scenario, table: pd.DataFrame) -> pd.DataFrame:
    """Areas and groups before regions."""
    rows = distinct_rows(scenario, table)
    return rows.sort_values("level", key=lambda levels: levels == "region", kind="stable")


def headline_units(scenario: Scenario, table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the broadest units with an objective, or else of the areas."""
    judged = [unit for unit in scenario.units if unit.objective] or list(scenario.areas)
    kept: list[Unit] = []
    for unit in sorted(judged, key=lambda unit: (-len(unit.regions), unit.level == "region")):
        if not any(set(unit.regions) <= set(other.regions) for other in kept):
            kept.append(unit)
    keys = {(unit.level, unit.name) for unit in kept}
    return table.loc[[key in keys for key in zip(table["level"], table["name"], strict=True)]]
