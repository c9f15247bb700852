"""What the steady rule steers each unit towards."""

from dataclasses import dataclass, replace

from quotacli.advice.outlook import Columns
from quotacli.scenario.amounts import Objective
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

# The default target lies this share above an objective of one number.
MARGIN = 0.15


@dataclass(frozen=True)
class Aim:
    unit: Unit
    columns: Columns
    target: float
    # The low end of the objective, or 0.
    floor: float
    # The regions whose quotas it sets: those that no smaller unit with a target holds.
    steers: Columns


def default_target(objective: Objective) -> float:
    if objective.low < objective.high:
        return (objective.low + objective.high) / 2
    return objective.low * (1 + MARGIN)


def aims_of(scenario: Scenario) -> list[Aim]:
    """The aims of the units that have an objective or a stated target.

    A sum whose risk is only shown has none, unless some region has nothing else to steer by.
    """
    stated = scenario.stated_targets()
    targets = {unit: default_target(unit.objective) for unit in scenario.units if unit.objective}
    targets |= stated
    units = [unit for unit in scenario.units if unit in targets]
    smallest = {
        region: min(len(unit.regions) for unit in units if region in unit.regions)
        for region in {region for unit in units for region in unit.regions}
    }
    aims = []
    for unit in units:
        columns = scenario.columns(unit)
        own = zip(columns, unit.regions, strict=True)
        steers = tuple(column for column, name in own if smallest[name] == len(columns))
        floor = unit.objective.low if unit.objective else 0.0
        if steers or unit in stated or not scenario.only_shows_risk(unit):
            aims.append(Aim(unit, tuple(columns), targets[unit], floor, steers))
    for whole in sorted(aims, key=lambda aim: len(aim.columns)):
        if not whole.steers:
            aims = _fitted_to(whole, aims, set(stated))
    return aims


def _fitted_to(whole: Aim, aims: list[Aim], stated: set[Unit]) -> list[Aim]:
    """The default targets of a sum's parts, scaled to add up to its own.

    They are lowered only for a target that was stated, and never below their objectives.
    """
    parts = {aim.columns: aim for aim in aims if aim.steers and {*aim.columns} <= {*whole.columns}}
    if sorted(column for columns in parts for column in columns) != sorted(whole.columns):
        return aims
    free = {columns: aim.target for columns, aim in parts.items() if aim.unit not in stated}
    fixed = sum(aim.target for aim in parts.values()) - sum(free.values())
    factor = (whole.target - fixed) / (sum(free.values()) or float("inf"))
    if factor < 1 and whole.unit not in stated:
        return aims

    def scaled(aim: Aim) -> Aim:
        goal = aim.unit.objective
        top = goal.high if goal and goal.low < goal.high else float("inf")
        return replace(aim, target=min(max(factor * aim.target, aim.floor), top))

    return [scaled(aim) if aim.columns in free and aim.unit not in stated else aim for aim in aims]
