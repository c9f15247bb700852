"""A population scenario, with its parts checked against each other."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from pathlib import Path

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.calendar import Calendar
from quotacli.scenario.class_keys import check_classes, refuse_classes
from quotacli.scenario.classes import AnimalClasses
from quotacli.scenario.data_files import HarvestColumns
from quotacli.scenario.decided_keys import WHOLE_QUOTA
from quotacli.scenario.document import Document, Location, read_document
from quotacli.scenario.parameters import Complain, ModelKeys, Priors, resolve_priors
from quotacli.scenario.schema import ScenarioFile
from quotacli.scenario.survey_priors import place_of_prior, require_shares_seen
from quotacli.scenario.units import Unit, check_objectives, match_regions, units_of
from quotacli.scenario.validation import validate

MAIN = "main"
# Scenarios of these models have schemas and commands of their own.
OTHER_KINDS = {"viability": "viability", "bag": "bag", "predation": "predation --check"}
_NO_CATEGORIES = "A harvest by sex or age needs `categories`, and `model: sex-age`."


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
    def member(self) -> str:
        """Its name among the models of a mixture."""
        return str(self.document.within[-1]) if self.document.within else MAIN

    @property
    def fit_name(self) -> str:
        """Safe in a file's name."""
        plain = re.sub("[^a-z0-9]+", "-", self.member.lower())[:30].strip("-")
        return f"population-{plain or 'alternative'}" if self.document.within else "population"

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

    @cached_property
    def classes(self) -> AnimalClasses:
        """The user's own classes of animals. Only a model that `follows_classes` has any."""
        return AnimalClasses(self.file.ages)

    @cached_property
    def categories(self) -> dict[str, tuple[str, ...]]:
        """The classes of each category that quotas are set in."""
        return self.classes.groups(self.file.categories)

    def timing_of(self, survey: str) -> str:
        return self.file.data.surveys[survey].when or self.file.count_timing

    def by_region(self, amounts: float | dict[str, float]) -> dict[str, float]:
        """One number for every region, or those of a map, in which `*` stands for the rest."""
        if not isinstance(amounts, dict):
            return dict.fromkeys(self.regions, amounts)
        rest = dict.fromkeys(self.regions, amounts["*"]) if "*" in amounts else {}
        names = [name for name in amounts if name != "*"]
        regions = match_regions(names, self.regions)
        return rest | {region: amounts[name] for region, name in zip(regions, names, strict=True)}

    def by_category(
        self, candidate: float | dict[str, float]
    ) -> tuple[dict[str, float], dict[str, dict[str, float]]]:
        """A candidate as the totals of some regions, and the categories of the others.

        `cows` holds for each region that has no total, and `North:cows` for that one.
        """
        if not isinstance(candidate, dict):
            return self.by_region(candidate), {}
        known, regions = (
            {name_key(name): name for name in self.categories},
            set(map(name_key, self.regions)),
        )
        totals, general, own = {}, {}, dict[str, dict[str, float]]()
        for name, amount in candidate.items():
            region, _, category = name.rpartition(":")
            if name_key(name) in regions or name_key(category) not in known:
                totals[name] = amount
            elif region:
                (region,) = match_regions([region], self.regions)
                own.setdefault(region, {})[known[name_key(category)]] = amount
            else:
                general[known[name_key(category)]] = amount
        try:
            named = self.by_region({name: each for name, each in totals.items() if name != "*"})
        except ValueError as error:
            hint = f"The categories are {listed(self.categories)}." if known else _NO_CATEGORIES
            raise ValueError(f"{error} {hint}") from None
        if own.keys() & named.keys() or (general and "*" in totals):
            raise ValueError("gives a region both a total and categories. Give one or the other.")
        split = {name: general | own.get(name, {}) for name in self.regions if name not in named}
        split = {name: each for name, each in split.items() if each}
        return {n: at for n, at in self.by_region(totals).items() if n not in split}, split

    @property
    def reindeer_areas(self) -> list[Unit]:
        names = self.file.reindeer.areas if self.file.reindeer else ()
        return [area for area in self.areas if name_key(area.name) in map(name_key, names)]

    @property
    def rule(self) -> str:
        return self.file.advice.rule or ("largest" if self.file.version == 1 else "steady")

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.file.count_timing)

    @property
    def decision(self) -> str:
        usual = "next-hunt" if self.calendar.counts_after_hunt else "hunt-after-next"
        return self.file.decision or usual

    def deciding(self, decision: str) -> "Scenario":
        return replace(self, file=self.file.model_copy(update={"decision": decision}))

    def max_risk(self, unit: Unit) -> float | None:
        return self._accepted(self.file.advice.max_risk, unit)

    def max_decline_risk(self, unit: Unit) -> float | None:
        return self._accepted(self.file.advice.max_decline_risk, unit)

    def only_shows_risk(self, unit: Unit) -> bool:
        """Whether `max_risk` is null for the unit, so that its objective binds nothing."""
        return self._stated_risks(self.file.advice.max_risk, unit)[:1] == [None]

    def _accepted(self, risks: dict[str, float | None] | None, unit: Unit) -> float | None:
        return next(iter(self._stated_risks(risks, unit)), None)

    def _stated_risks(
        self, risks: dict[str, float | None] | None, unit: Unit
    ) -> list[float | None]:
        """The unit's own, then its area's if it is a region, then that for all.

        An area's null frees the sum alone, and leaves its regions their limits.
        """
        stated = {name_key(name): risk for name, risk in (risks or {}).items()}
        areas = [
            area.name
            for area in self.areas
            if unit.level == "region"
            and unit.name in area.regions
            and stated.get(name_key(area.name)) is not None
        ]
        return [stated[key] for key in map(name_key, [unit.name, *areas, "*"]) if key in stated]

    def stated_targets(self) -> dict[Unit, float]:
        """One number is for the units with an objective if they share it, else for the whole."""
        stated = self.file.advice.target
        if isinstance(stated, dict):
            targets = {name_key(name): target for name, target in stated.items()}
            return {
                unit: targets[name_key(unit.name)]
                for unit in self.units
                if name_key(unit.name) in targets
            }
        if stated is None:
            return {}
        units = [unit for unit in self.units if unit.objective]
        if len({unit.objective for unit in units}) != 1:
            units = [unit for unit in self.units if len(unit.regions) == len(self.regions)]
        return dict.fromkeys(units, stated)

    def only(self, regions: tuple[str, ...]) -> "Scenario":
        """The scenario without the other regions. A sum keeps what is left of it."""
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

    def with_regions(self, area_of: Mapping[str, str]) -> "Scenario":
        """The scenario with further regions, each in the area named. Groups are left out."""
        areas = [
            replace(area, regions=(*area.regions, *(n for n in area_of if area_of[n] == area.name)))
            for area in self.areas
        ]
        regions = [Unit("region", name, (name,), None) for area in areas for name in area.regions]
        return replace(self, units=(*regions, *areas))

    def columns(self, unit: Unit) -> list[int]:
        """Where the unit's regions are on the region axis."""
        return [self.regions.index(region) for region in unit.regions]


def examine_scenario(path: Path, models: Mapping[str, ModelKeys]) -> tuple[Scenario, list[str]]:
    """A well-formed scenario with its remaining mistakes, so that the data's can join them."""
    document = read_document(path)
    if command := OTHER_KINDS.get(model := name_key(str(document.value.get("model")))):
        message = f"this is a {model} scenario, not one of a population. Run `quotacli {command}`."
        raise InputError(document.problem(("model",), message))
    return scenario_of(document, models)


def scenario_of(document: Document, models: Mapping[str, ModelKeys]) -> tuple[Scenario, list[str]]:
    file = validate(document, ScenarioFile, {"models": list(models)})
    problems: list[str] = []

    def complain(location: Location, message: str) -> None:
        problems.append(document.problem(location, message))

    units = units_of(file, complain)
    if (count := sum(unit.level == "region" for unit in units)) > limits.REGIONS:
        message = f"{count} regions are more than the limit of {limits.REGIONS}. Merge some."
        raise InputError(document.problem(("areas",), message))
    before = len(problems)
    (check_classes if models[file.model].follows_classes else refuse_classes)(file, complain)
    if problems[before:]:
        raise InputError(problems)
    model = models[file.model].configured(file)
    priors = resolve_priors(
        model,
        file,
        model.default_priors(file) | file.priors,
        {name: area.priors for name, area in file.areas.items()},
        lambda area, name: (
            place_of_prior(name) if area is None else ("areas", area, "priors", name)
        ),
        complain,
        {parameter.name for each in models.values() for parameter in each.parameters},
    )
    scenario = Scenario(document, file, units, priors, model)
    if scenario.female_columns:
        require_shares_seen(file, complain)
    check_objectives(file, complain)
    _check_ignored_keys(scenario, complain)
    _check_amounts(scenario, complain)
    _check_advice(scenario, complain)
    if not document.within:  # an alternative may lack the categories, and has no use for these
        _check_decided(scenario, complain)
    return scenario, problems


def _check_ignored_keys(scenario: Scenario, complain: Complain) -> None:
    file = scenario.file
    ignored: list[tuple[Location, str]] = []
    ignored += [((key,), f"by the {file.model} model") for key in scenario.model.ignored_keys(file)]
    if file.observation == "poisson" and file.data.counts.columns.count_se:
        ignored.append((("data", "counts", "columns", "count_se"), "with Poisson observation"))
    if file.observation != "lognormal" and file.data.counts.columns.effort:
        message = "gives counts for each unit of effort. Write `observation: lognormal` for those."
        complain(("data", "counts", "columns", "effort"), message)
    for share, spread in file.harvest_composition:
        if spread and f"harvest_{share}" not in scenario.female_columns:
            reason = f"by the {file.model} model with `removals: {file.removals}`"
            ignored.append((("harvest_composition", share), reason))
    if file.data.harvests:
        ignored += [
            (("data", "counts", "columns", column), "as harvests come from `data.harvests`")
            for column, header in file.data.counts.columns
            if header and column not in ("year", "region") and column in HarvestColumns.model_fields
        ]
    stated = scenario.document.lines
    for location, reason in ignored:
        # An alternative may inherit what only the main model has use for.
        if (*scenario.document.within, *location) not in stated and scenario.document.within:
            continue
        complain(location, f"would be ignored {reason}. Remove it.")


def _check_advice(scenario: Scenario, complain: Complain) -> None:
    advice, names = scenario.file.advice, [unit.name for unit in scenario.units]
    for key in ("max_risk", "max_decline_risk", "target"):
        stated = getattr(advice, key)
        known = {*map(name_key, names), *(["*"] if key != "target" else [])}
        for name in stated if isinstance(stated, dict) else ():
            if name_key(name) not in known:
                remedy = suggestion(name, names, "Correct the name.")
                complain(("advice", key), f"{quoted(name)} is no region, area or group. {remedy}")
    _check_targets(scenario, complain)
    for name in scenario.file.reindeer.areas if scenario.file.reindeer else ():
        if name_key(name) not in map(name_key, scenario.file.areas):
            remedy = suggestion(name, scenario.file.areas, "Correct the name.")
            complain(("reindeer", "areas"), f"{quoted(name)} is not an area. {remedy}")
    subquota = ("advice", "older_female_subquota")
    if advice.older_female_subquota and scenario.categories:
        complain(subquota, "cannot stand beside `categories`. Make the older females one of those.")
    elif advice.older_female_subquota and not (
        scenario.female_columns or scenario.model.follows_classes
    ):
        remedy = "Set `removals: older-females` or `model: sex-age`, or remove it."
        complain(subquota, f"needs a model that follows them. {remedy}")
    data = scenario.file.data
    has_quotas = data.quotas or data.decided or data.counts.columns.quota or advice.past_quotas
    if advice.filling == "fitted" and not has_quotas:
        remedy = "Add `data.quotas`, or the quotas that were decided."
        complain(("advice", "filling"), f"cannot be fitted without past quotas. {remedy}")


def _check_decided(scenario: Scenario, complain: Complain) -> None:
    data = scenario.file.data
    for year, amounts in scenario.file.advice.past_quotas.items():
        try:
            scenario.by_category(amounts)
        except ValueError as error:
            complain(("advice", "past_quotas", str(year)), str(error))
    mapped: dict[Location, dict[str, str]] = {("counts",): data.counts.columns.quota}
    mapped |= {("decided", n): file.columns.quota for n, file in enumerate(data.decided)}
    for place, columns in mapped.items():
        known = set(map(name_key, scenario.categories))
        for name in columns if set(columns) != {WHOLE_QUOTA} else ():
            if name_key(name) not in known:
                hint = f"They are {listed(scenario.categories)}." if known else _NO_CATEGORIES
                complain(
                    ("data", *place, "columns", "quota"), f"{quoted(name)} is no category. {hint}"
                )


def _check_amounts(scenario: Scenario, complain: Complain) -> None:
    file = scenario.file
    lists: dict[Location, tuple[float | dict[str, float], ...]] = {("harvest",): file.harvest}
    lists |= {("plans", index): plan for index, plan in enumerate(file.plans)}
    for location, harvests in lists.items():
        if len(harvests) > limits.CANDIDATES:
            complain(location, f"has more than the limit of {limits.CANDIDATES}. List fewer.")
            return
        for index, harvest in enumerate(harvests):
            try:
                scenario.by_category(harvest)
            except ValueError as error:
                complain((*location, index), str(error))
    places: dict[Location, float | dict[str, float]] = {("releases",): file.releases}
    places["assumed_harvest",] = file.assumed_harvest or 0.0
    places["coordinates",] = dict.fromkeys(file.coordinates, 0.0)
    places["advice", "minimum_quota"] = file.advice.minimum_quota
    for location, amounts in places.items():
        try:
            scenario.by_region(amounts)
        except ValueError as error:
            complain(location, str(error))


def _check_targets(scenario: Scenario, complain: Complain) -> None:
    targets = scenario.stated_targets()
    if isinstance(scenario.file.advice.target, float) and not targets:
        example = f"{{{scenario.areas[0].name}: {scenario.file.advice.target:g}}}"
        complain(("advice", "target"), f"does not say whose it is. Name each, as in {example}.")
    for unit, target in targets.items():
        if (goal := unit.objective) and (target < goal.low or goal.low < goal.high < target):
            complain(
                ("advice", "target"),
                f"{target:g} for {quoted(unit.name)} misses its objective of {goal}. "
                "State a target that meets it, in the unit of the counts.",
            )
