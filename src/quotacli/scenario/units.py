"""Regions, areas and groups."""

from collections.abc import Iterable
from dataclasses import dataclass

from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.amounts import Objective
from quotacli.scenario.document import Location
from quotacli.scenario.parameters import Complain
from quotacli.scenario.schema import ScenarioFile


@dataclass(frozen=True)
class Unit:
    """A region, or a sum of regions: whatever can have an objective."""

    level: str
    name: str
    regions: tuple[str, ...]
    objective: Objective | None


def match_regions(names: Iterable[str], regions: tuple[str, ...]) -> tuple[str, ...]:
    """The scenario's spelling of each name."""
    known = {name_key(region): region for region in regions}
    matched: list[str] = []
    for name in names:
        if name_key(name) not in known:
            remedy = suggestion(name, regions, f"The regions are {listed(regions)}.")
            raise ValueError(f"region {quoted(name)} is not in any area. {remedy}")
        if known[name_key(name)] in matched:
            raise ValueError(f"region {quoted(name)} is named twice. Remove one.")
        matched.append(known[name_key(name)])
    return tuple(matched)


def units_of(file: ScenarioFile, complain: Complain) -> tuple[Unit, ...]:
    regions: list[Unit] = []
    sums: list[Unit] = []
    area_of: dict[str, str] = {}
    ignored = set(map(name_key, file.data.counts.ignore_regions))
    for area_name, area in file.areas.items():
        # An area without regions is its own single region.
        members = area.regions or {area_name: area.objective}
        for name, objective in members.items():
            location = ("areas", area_name, "regions")
            if name_key(name) in area_of:
                other = quoted(area_of[name_key(name)])
                complain(location, f"region {quoted(name)} is also in area {other}. Keep one.")
                continue
            if name_key(name) in ignored:
                complain(location, f"region {quoted(name)} is also in `ignore_regions`. Keep one.")
            area_of[name_key(name)] = area_name
            regions.append(Unit("region", name, (name,), objective))
        sums.append(Unit("area", area_name, tuple(members), area.objective))
    for name, group in file.groups.items():
        try:
            if not group.regions:
                raise ValueError("is empty. List the regions that the group adds up.")
            members_of_group = match_regions(group.regions, tuple(unit.name for unit in regions))
            sums.append(Unit("group", name, members_of_group, group.objective))
        except ValueError as error:
            complain(("groups", name, "regions"), str(error))
    return (*regions, *sums)


def check_objectives(file: ScenarioFile, complain: Complain) -> None:
    stated: dict[Location, Objective | None] = {}
    for name, area in file.areas.items():
        stated["areas", name, "objective"] = area.objective
        stated |= {("areas", name, "regions", region): own for region, own in area.regions.items()}
    stated |= {("groups", name, "objective"): each.objective for name, each in file.groups.items()}
    for location, objective in stated.items():
        if objective and objective.low > objective.high:
            low, high = objective.low, objective.high
            complain(location, f"[{low:g}, {high:g}] is inverted. Write [{high:g}, {low:g}].")
