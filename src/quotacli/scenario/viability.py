"""A viability scenario file, with its sweeps written out and its settings resolved."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.document import Document, Location, read_document
from quotacli.scenario.parameters import Complain
from quotacli.scenario.validation import validate
from quotacli.scenario.viability_schema import (
    REQUIRED,
    Change,
    Selectivity,
    Settings,
    ViabilityFile,
)
from quotacli.scenario.viability_sweeps import write_out_sweeps

STATUS_QUO = "status-quo"


@dataclass(frozen=True)
class Alternative:
    """One scenario of the file: the settings of each population from `from_year` on."""

    name: str
    sweep: str
    from_year: int
    settings: dict[str, Settings]


@dataclass(frozen=True)
class ViabilityScenario:
    document: Document
    file: ViabilityFile
    baseline: dict[str, Settings]
    alternatives: tuple[Alternative, ...]

    @property
    def title(self) -> str:
        return self.file.title or self.file.name or self.document.path.stem

    @property
    def periods(self) -> dict[str, tuple[int, int]]:
        return ({"past": self.file.past} if self.file.past else {}) | {"future": self.file.future}

    @property
    def years(self) -> range:
        return _years(self.file)

    def only(self, patterns: Sequence[str]) -> "ViabilityScenario":
        """With just the scenarios that match a name, in which `*` stands for any text."""
        names = [each.name for each in self.alternatives]
        matches = {
            pattern: {
                name
                for name in names
                if fnmatchcase(name_key(name), name_key(pattern).replace("[", "[[]"))
            }
            for pattern in patterns
        }
        if unknown := [pattern for pattern, found in matches.items() if not found]:
            raise InputError(
                f"--only: {self.document.path.name} has no scenario {quoted(pattern)}. "
                + suggestion(pattern, names, f"It has {listed(names)}.")
                for pattern in unknown
            )
        chosen = set().union(*matches.values())
        kept = tuple(each for each in self.alternatives if each.name in chosen or not patterns)
        return replace(self, alternatives=kept)


def load_viability(path: Path) -> ViabilityScenario:
    """Read and validate a viability scenario. An `InputError` lists every mistake found."""
    document = read_document(path)
    _refuse_other_models(document)
    document, names = write_out_sweeps(document)
    file = validate(document, ViabilityFile)
    problems: list[str] = []

    def complain(location: Location, message: str) -> None:
        problems.append(document.problem(location, message))

    _check_years(file, complain)
    baseline = _baseline(file, complain)
    alternatives: dict[str, Alternative] = {}
    for sweep, changes in (file.scenarios or {STATUS_QUO: (Change(),)}).items():
        for number, change in enumerate(changes):
            name = names.get(sweep, [STATUS_QUO])[number]
            place = ("scenarios", sweep, number)
            if name_key(name) in alternatives:
                complain(place, f"makes a second scenario {quoted(name)}. Rename or remove one.")
            from_year = change.from_year or file.future[0]
            if from_year not in (years := _years(file)):
                span = f"{years.start} to {years.stop - 1}"
                complain((*place, "from_year"), f"{from_year} is not simulated. Write {span}.")
            settings = _changed(baseline, change, place, complain)
            alternatives[name_key(name)] = Alternative(name, sweep, from_year, settings)
    if problems:
        raise InputError(problems)
    return ViabilityScenario(document, file, baseline, tuple(alternatives.values()))


def _refuse_other_models(document: Document) -> None:
    model = document.value.get("model")
    if isinstance(model, str) and "areas" in document.value and name_key(model) != "viability":
        raise InputError(
            f"{document.path.name} is a population scenario (`model: {name_key(model)}`). "
            "Name one with `model: viability`, such as viability-lynx."
        )


def _years(file: ViabilityFile) -> range:
    return range((file.past or file.future)[0], file.future[1] + 1)


def _check_years(file: ViabilityFile, complain: Complain) -> None:
    if file.past and file.past[1] + 1 != file.future[0]:
        complain(("future",), f"does not follow on from `past`. Start it in {file.past[1] + 1}.")
    if len(_years(file)) > limits.YEARS:
        complain(("future",), f"ends past the limit of {limits.YEARS} years in all. Shorten it.")
    past = set(range(file.past[0], file.past[1] + 1) if file.past else ())
    for name, entry in file.populations.items():
        place = ("populations", name, "past_harvest")
        if missing := sorted(past - set(entry.past_harvest)):
            complain(place, f"has no rate for {listed(missing)}. Add one for each past year.")
        if extra := sorted(set(entry.past_harvest) - past):
            complain(place, f"{listed(extra)}: not in `past`. Remove the rate, or change `past`.")


def _baseline(file: ViabilityFile, complain: Complain) -> dict[str, Settings]:
    names = list(file.populations)
    _by_population(file.populations, names, ("populations",), complain)
    baseline = {}
    for name, entry in file.populations.items():
        place = ("populations", name)
        layers = {("shared",): file.shared, place: entry}
        baseline[name] = _layered(Settings(), layers.items(), name, names, complain)
        for key in REQUIRED:
            if key not in baseline[name].model_fields_set:
                complain((*place, key), "is missing. Add it here, or under `shared`.")
    return baseline


def _changed(
    baseline: dict[str, Settings], change: Change, place: Location, complain: Complain
) -> dict[str, Settings]:
    names = list(baseline)
    own = _by_population(change.populations, names, (*place, "populations"), complain)
    changed = {}
    for name, settings in baseline.items():
        layers: dict[Location, Settings] = {place: change}
        if name in own:
            layers[*place, "populations", own[name]] = change.populations[own[name]]
        changed[name] = _layered(settings, layers.items(), name, names, complain)
    return changed


def _by_population(
    written: Iterable[str], names: list[str], place: Location, complain: Complain
) -> dict[str, str]:
    """From each population that is meant to its name as written."""
    known = {name_key(name): name for name in names}
    meant: dict[str, str] = {}
    for name in written:
        if name_key(name) not in known:
            remedy = suggestion(name, names, f"The populations are {listed(names)}.")
            complain((*place, name), f"there is no population {quoted(name)}. {remedy}")
        elif meant.setdefault(known[name_key(name)], name) != name:
            complain((*place, name), f"population {quoted(name)} is named twice. Keep one.")
    return meant


def _layered(
    settings: Settings,
    layers: Iterable[tuple[Location, Settings]],
    name: str,
    names: list[str],
    complain: Complain,
) -> Settings:
    """Each layer replaces what it states, and keeps the rest."""
    for place, layer in layers:
        stated: dict[str, Any] = {
            key: getattr(layer, key) for key in layer.model_fields_set & set(Settings.model_fields)
        }
        if "harvest_rate" in stated:
            stated["quota"] = None
        for key in stated.keys() & {"selectivity", "environment"}:
            parts = stated[key].model_dump(exclude_unset=True)
            stated[key] = getattr(settings, key).model_copy(update=parts)
        if "selectivity" in stated:
            _check_selectivity(stated["selectivity"], (*place, "selectivity"), complain)
        if "dispersal" in stated:
            where = (*place, "dispersal")
            targets = _by_population(layer.dispersal, names, where, complain)
            # In a layer for all populations, the target itself is simply left out.
            if targets.pop(name, None) and place[-2:-1] == ("populations",):
                complain(where, f"{quoted(name)} cannot disperse to itself. Name another.")
            kept = settings.dispersal if layer.dispersal else {}  # an empty map closes every route
            routes = kept | {to: layer.dispersal[key] for to, key in targets.items()}
            if sum(route.mean for route in routes.values()) > 1 + 1e-9:
                complain(where, f"the rates out of {quoted(name)} add up to over 1. Lower them.")
            stated["dispersal"] = {to: routes[to] for to in names if to in routes}
        settings = settings.model_copy(update=stated)
    return settings


def _check_selectivity(selectivity: Selectivity, place: Location, complain: Complain) -> None:
    if not any(selectivity.weights):
        complain(place, "is 0 for every class. For no harvest, write `harvest_rate: 0`.")
