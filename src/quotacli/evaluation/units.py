"""The managed units: sums of regions that each get one quota a year."""

from collections.abc import Sequence

from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.population.model import Population
from quotacli.population.study import Study
from quotacli.scenario.amounts import Objective
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit


def columns_of(scenario: Scenario, unit: Unit) -> list[int]:
    return sorted(scenario.regions.index(region) for region in unit.regions)


def whole_of(scenario: Scenario) -> Unit:
    return Unit("group", "all regions", scenario.regions, None)


def _by_name(scenario: Scenario) -> dict[str, Unit]:
    """Where names clash, a sum stands before a region, as in the quota data."""
    return {name_key(unit.name): unit for unit in scenario.units}


def units_with_quotas(study: Study) -> list[Unit]:
    """The scenario's units that the quota data name."""
    names = set(study.quotas.frame["area"]) if study.quotas else set()
    return [unit for unit in _by_name(study.scenario).values() if unit.name in names]


def separate_units_with_quotas(study: Study) -> list[Unit]:
    """Where they overlap, the largest."""
    kept: list[Unit] = []
    for unit in sorted(units_with_quotas(study), key=lambda unit: -len(unit.regions)):
        if all(set(unit.regions).isdisjoint(other.regions) for other in kept):
            kept.append(unit)
    return kept


def managed_units(study: Study, names: Sequence[str] = ()) -> list[Unit]:
    """The units named; else the quota data's, if they divide up the regions; else the areas."""
    if names:
        return _named(study, names)
    units = units_with_quotas(study)
    if sorted(region for unit in units for region in unit.regions) != sorted(
        study.scenario.regions
    ):
        units = list(study.scenario.areas)
    current = [unit for unit in units if not set(unit.regions) & set(study.ended_regions)]
    if not current:
        raise InputError(f"{study.why_no_forecast()} Or name the other regions with --manage.")
    return current


def _named(study: Study, names: Sequence[str]) -> list[Unit]:
    known = _by_name(study.scenario)
    units: list[Unit] = []
    problems = []
    for name in names:
        if (unit := known.get(name_key(name))) is None:
            spelled = [each.name for each in known.values()]
            remedy = suggestion(name, spelled, f"Use one of {listed(spelled)}.")
            problems.append(f"--manage: {quoted(name)} is no region, area or group. {remedy}")
            continue
        problems += [
            f"--manage: {quoted(other.name)} and {quoted(unit.name)} share a region, which would "
            "get two quotas. Keep one."
            for other in units
            if set(other.regions) & set(unit.regions)
        ]
        if set(unit.regions) & set(study.ended_regions):
            problems.append(f"--manage {quoted(name)}: {study.why_no_forecast()}")
        units.append(unit)
    if problems:
        raise InputError(problems)
    return units


def usual_count(population: Population, unit: Unit) -> float:
    return float(population.series.counts.usual[columns_of(population.scenario, unit)].sum())


def working_objective(population: Population, unit: Unit) -> tuple[Objective, str]:
    """What the rules steer by, and where it comes from if the unit has no objective of its own."""
    if unit.objective:
        return unit.objective, ""
    stated = [(each, each.objective) for each in population.scenario.units if each.objective]
    parts = [goal for each, goal in stated if each.level == "region" and each.name in unit.regions]
    if len(parts) == len(unit.regions):
        summed = Objective(sum(part.low for part in parts), sum(part.high for part in parts))
        return summed, "the sum of its regions' objectives"
    usual = usual_count(population, unit)
    if wholes := [pair for pair in stated if set(unit.regions) <= set(pair[0].regions)]:
        whole, goal = min(wholes, key=lambda pair: len(pair[0].regions))
        share = usual / usual_count(population, whole)
        source = f"its share, by mean count, of the objective of {whole.name}"
        return Objective(share * goal.low, share * goal.high), source
    return Objective(usual, usual), "its mean count"
