"""A viability scenario file, with its sweeps written out and its settings resolved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario import settings as changes
from quotacli.scenario.document import Document, Location
from quotacli.scenario.parameters import Complain
from quotacli.scenario.validation import validate
from quotacli.scenario.viability_layers import Schedule, by_population, check_stated_years
from quotacli.scenario.viability_schema import (
    REQUIRED,
    Change,
    Layer,
    Settings,
    ViabilityFile,
)
from quotacli.scenario.viability_sweeps import write_out_sweeps

STATUS_QUO = "status-quo"


@dataclass(frozen=True)
class ProjectedScenario:
    """One scenario of the file: the settings of each population from `from_year` on."""

    name: str
    sweep: str
    from_year: int
    schedule: Schedule

    @property
    def settings(self) -> dict[str, Settings]:
        return self.schedule.usual


@dataclass(frozen=True)
class ViabilityScenario:
    document: Document
    file: ViabilityFile
    # Without any scenario's changes.
    schedule: Schedule
    alternatives: tuple[ProjectedScenario, ...]

    @property
    def baseline(self) -> dict[str, Settings]:
        return self.schedule.usual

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


def load_viability(path: Path, settings: changes.Settings | None = None) -> ViabilityScenario:
    """Read and validate a viability scenario. An `InputError` lists every mistake found."""
    document = changes.read_changed(path, settings, None)
    _refuse_other_models(document)
    document, names = write_out_sweeps(document)
    file = validate(document, ViabilityFile)
    problems: list[str] = []

    def complain(location: Location, message: str) -> None:
        problems.append(document.problem(location, message))

    _check_years(file, complain)
    _check_populations(file, complain)
    baseline = _baseline(file, complain)
    alternatives: dict[str, ProjectedScenario] = {}
    for sweep, steps in (file.scenarios or {STATUS_QUO: (Change(),)}).items():
        for number, change in enumerate(steps):
            name = names.get(sweep, [STATUS_QUO])[number]
            place = ("scenarios", sweep, number)
            if name_key(name) in alternatives:
                complain(place, f"makes a second scenario {quoted(name)}. Rename or remove one.")
            from_year = change.from_year or file.future[0]
            if from_year not in (years := _years(file)):
                span = f"{years.start} to {years.stop - 1}"
                complain((*place, "from_year"), f"{from_year} is not simulated. Write {span}.")
            layers = _layers_of(change, list(baseline.usual), place, complain)
            schedule = _with_layers(baseline, layers, file, from_year, complain)
            alternatives[name_key(name)] = ProjectedScenario(name, sweep, from_year, schedule)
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


def _check_populations(file: ViabilityFile, complain: Complain) -> None:
    years = _years(file)
    for name, entry in file.populations.items():
        place = ("populations", name)
        if entry.abundance and entry.abundance_from:
            complain(place, "has both `abundance` and `abundance_from`. Keep one.")
        elif not entry.abundance and not entry.abundance_from:
            complain((*place, "abundance"), "is missing. Add it, or `abundance_from`.")
        for key, values in entry.observed:
            if extra := sorted(set(values) - set(years)):
                message = f"{listed(extra)}: not simulated. Keep to {years[0]}-{years[-1]}."
                complain((*place, "observed", key), message)


def _baseline(file: ViabilityFile, complain: Complain) -> Schedule:
    names = list(file.populations)
    by_population(file.populations, names, ("populations",), complain)
    layers: dict[str, dict[Location, Layer]] = {
        name: {("shared",): file.shared, ("populations", name): entry}
        for name, entry in file.populations.items()
    }
    nothing = Schedule(dict.fromkeys(names, Settings()), {})
    baseline = _with_layers(nothing, layers, file, _years(file)[0], complain)
    for name, settings in baseline.usual.items():
        for key in REQUIRED:
            if key not in settings.model_fields_set:
                place = ("populations", name, key)
                complain(place, "is missing. Add it here, or under `shared`.")
    return baseline


def _layers_of(
    change: Change, names: list[str], place: Location, complain: Complain
) -> dict[str, dict[Location, Layer]]:
    layers: dict[str, dict[Location, Layer]] = {name: {place: change} for name in names}
    own = by_population(change.populations, names, (*place, "populations"), complain)
    for name, written in own.items():
        layers[name][*place, "populations", written] = change.populations[written]
    return layers


def _with_layers(
    schedule: Schedule,
    layers: dict[str, dict[Location, Layer]],
    file: ViabilityFile,
    from_year: int,
    complain: Complain,
) -> Schedule:
    years = range(from_year, file.future[1] + 1)[: limits.YEARS]
    each_once = {place: layer for own in layers.values() for place, layer in own.items()}
    if years:
        check_stated_years(each_once, years, file.future[0], complain)
    return schedule.changed(layers, years, complain)
