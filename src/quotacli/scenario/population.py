"""A population scenario, with its parts checked against each other."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from pathlib import Path

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.document import Document, Location, read_document
from quotacli.scenario.parameters import Complain, ModelKeys, Priors, resolve_priors
from quotacli.scenario.schema import Objective, ScenarioFile
from quotacli.scenario.validation import validate

# Scenarios of these models have schemas and commands of their own.
OTHER_KINDS = {"viability": "viability", "bag": "bag", "predation": "predation --check"}


@dataclass(frozen=True)
class Unit:
    """A region, or a sum of regions: whatever can have an objective."""

    level: str
    name: str
    regions: tuple[str, ...]
    objective: Objective | None


@dataclass(frozen=True)
class Scenario:
    document: Document
    file: ScenarioFile
    units: tuple[Unit, ...]
    priors: Priors
    model: ModelKeys

    @property
    def name(self) -> str:
        return self.file.name or self.document.path.stem

    @property
    def title(self) -> str:
        return self.file.title or self.name

    @cached_property
    def regions(self) -> tuple[str, ...]:
        return tuple(unit.name for unit in self.units if unit.level == "region")

    @cached_property
    def areas(self) -> tuple[Unit, ...]:
        return tuple(unit for unit in self.units if unit.level == "area")

    @property
    def female_columns(self) -> tuple[str, ...]:
        """The parts of the harvest that the model takes off, where that is not all of it."""
        return self.model.female_columns(self.file)

    def by_region(self, amounts: float | dict[str, float]) -> dict[str, float]:
        """One number for every region, or those of a map, in which `*` stands for the rest."""
        if not isinstance(amounts, dict):
            return dict.fromkeys(self.regions, amounts)
        rest = dict.fromkeys(self.regions, amounts["*"]) if "*" in amounts else {}
        names = [name for name in amounts if name != "*"]
        regions = match_regions(names, self.regions)
        return rest | {region: amounts[name] for region, name in zip(regions, names, strict=True)}

    @property
    def reindeer_areas(self) -> list[Unit]:
        names = self.file.reindeer.areas if self.file.reindeer else ()
        return [area for area in self.areas if name_key(area.name) in map(name_key, names)]

    def max_risk(self, unit: Unit) -> float | None:
        """Its own, else its area's if it is a region, else that for all."""
        stated = {name_key(name): risk for name, risk in (self.file.advice.max_risk or {}).items()}
        areas = [
            area.name for area in self.areas if unit.level == "region" and unit.name in area.regions
        ]
        return next(
            (stated[key] for key in map(name_key, [unit.name, *areas, "*"]) if key in stated), None
        )

    def only(self, regions: tuple[str, ...]) -> "Scenario":
        """Without the other regions. A sum keeps what is left of it."""
        units = [
            replace(unit, regions=tuple(name for name in unit.regions if name in regions))
            for unit in self.units
        ]
        is_kept = [bool(unit.regions) for unit in units if unit.level == "area"]
        by_area = {each.name for each in self.model.parameters if each.per_area}
        priors = {
            name: tuple(compress(each, is_kept)) if name in by_area else each
            for name, each in self.priors.items()
        }
        return replace(self, units=tuple(unit for unit in units if unit.regions), priors=priors)

    def columns(self, unit: Unit) -> list[int]:
        """Where the unit's regions are on the region axis."""
        return [self.regions.index(region) for region in unit.regions]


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


def examine_scenario(path: Path, models: Mapping[str, ModelKeys]) -> tuple[Scenario, list[str]]:
    """A well-formed scenario with its remaining mistakes, so that the data's can join them."""
    document = read_document(path)
    if command := OTHER_KINDS.get(model := name_key(str(document.value.get("model")))):
        message = f"this is a {model} scenario, not one of a population. Run `quotacli {command}`."
        raise InputError(document.problem(("model",), message))
    file = validate(document, ScenarioFile, {"models": list(models)})
    problems: list[str] = []

    def complain(location: Location, message: str) -> None:
        problems.append(document.problem(location, message))

    units = _units(file, complain)
    if (count := sum(unit.level == "region" for unit in units)) > limits.REGIONS:
        message = f"{count} regions are more than the limit of {limits.REGIONS}. Merge some."
        raise InputError(document.problem(("areas",), message))
    priors = resolve_priors(
        models[file.model],
        file,
        file.priors,
        {name: area.priors for name, area in file.areas.items()},
        lambda area, name: ("priors", name) if area is None else ("areas", area, "priors", name),
        complain,
        {parameter.name for model in models.values() for parameter in model.parameters},
    )
    scenario = Scenario(document, file, units, priors, models[file.model])
    _check_objectives(file, complain)
    _check_ignored_keys(scenario, complain)
    _check_amounts(scenario, complain)
    _check_advice(scenario, complain)
    return scenario, problems


def _units(file: ScenarioFile, complain: Complain) -> tuple[Unit, ...]:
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


def _check_objectives(file: ScenarioFile, complain: Complain) -> None:
    stated: dict[Location, Objective | None] = {}
    for name, area in file.areas.items():
        stated["areas", name, "objective"] = area.objective
        stated |= {("areas", name, "regions", region): own for region, own in area.regions.items()}
    stated |= {("groups", name, "objective"): each.objective for name, each in file.groups.items()}
    for location, objective in stated.items():
        if objective and objective.low > objective.high:
            low, high = objective.low, objective.high
            complain(location, f"[{low:g}, {high:g}] is inverted. Write [{high:g}, {low:g}].")


def _check_ignored_keys(scenario: Scenario, complain: Complain) -> None:
    file = scenario.file
    ignored: list[tuple[Location, str]] = []
    ignored += [((key,), f"by the {file.model} model") for key in scenario.model.ignored_keys(file)]
    if file.observation == "poisson" and file.data.counts.columns.count_se:
        ignored.append((("data", "counts", "columns", "count_se"), "with Poisson observation"))
    for share, spread in file.harvest_composition:
        if spread and f"harvest_{share}" not in scenario.female_columns:
            reason = f"by the {file.model} model with `removals: {file.removals}`"
            ignored.append((("harvest_composition", share), reason))
    if file.data.harvests:
        ignored += [
            (("data", "counts", "columns", column), "as harvests come from `data.harvests`")
            for column, header in file.data.counts.columns
            if header and column.startswith("harvest")
        ]
    for location, reason in ignored:
        complain(location, f"would be ignored {reason}. Remove it.")


def _check_advice(scenario: Scenario, complain: Complain) -> None:
    advice, names = scenario.file.advice, [unit.name for unit in scenario.units]
    for name in advice.max_risk or {}:
        if name != "*" and name_key(name) not in map(name_key, names):
            remedy = suggestion(name, names, "Correct the name.")
            complain(
                ("advice", "max_risk"), f"{quoted(name)} is no region, area or group. {remedy}"
            )
    for name in scenario.file.reindeer.areas if scenario.file.reindeer else ():
        if name_key(name) not in map(name_key, scenario.file.areas):
            remedy = suggestion(name, scenario.file.areas, "Correct the name.")
            complain(("reindeer", "areas"), f"{quoted(name)} is not an area. {remedy}")
    if advice.older_female_subquota and not scenario.female_columns:
        remedy = "Set `removals: older-females`, or remove it."
        complain(("advice", "older_female_subquota"), f"needs a model that follows them. {remedy}")
    if advice.filling == "fitted" and not scenario.file.data.quotas:
        complain(("advice", "filling"), "cannot be fitted without past quotas. Add `data.quotas`.")


def _check_amounts(scenario: Scenario, complain: Complain) -> None:
    file = scenario.file
    if len(file.harvest) > limits.CANDIDATES:
        complain(("harvest",), f"has more than the limit of {limits.CANDIDATES}. List fewer.")
        return
    places: dict[Location, float | dict[str, float]] = {
        ("harvest", index): candidate for index, candidate in enumerate(file.harvest)
    }
    places["assumed_harvest",] = file.assumed_harvest or 0.0
    places["coordinates",] = dict.fromkeys(file.coordinates, 0.0)
    places["advice", "minimum_quota"] = file.advice.minimum_quota
    places |= {
        ("advice", "past_quotas", str(year)): each for year, each in file.advice.past_quotas.items()
    }
    for location, amounts in places.items():
        try:
            scenario.by_region(amounts)
        except ValueError as error:
            complain(location, str(error))
