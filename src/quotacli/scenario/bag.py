"""The keys of a `model: bag` scenario. docs/harvest-records.md says what each one means."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, WithJsonSchema

from quotacli.common.errors import InputError
from quotacli.common.text import quoted
from quotacli.scenario import forms
from quotacli.scenario.document import Document
from quotacli.scenario.file_keys import DataFile, RegisterFile
from quotacli.scenario.forms import AnyCase
from quotacli.scenario.settings import Frames, Settings, changed, read_changed
from quotacli.scenario.validation import (
    CommonKeys,
    Name,
    Section,
    validate,
)

OLDEST_AGE = 60
LAST_YEAR_WINDOWS = (1, 3, 7)


def _mortality(mortality: float) -> float:
    if not 0 <= mortality <= 0.9:
        raise ValueError(
            f"{mortality:g} is not from 0 to 0.9. Write the share that dies in a year, like 0.094."
        )
    return mortality


def _window(years: int) -> int:
    if years not in LAST_YEAR_WINDOWS:
        raise ValueError(f"{years} is not one of the three assumptions. Write 1, 3 or 7.")
    return years


Mortality = Annotated[
    float, AfterValidator(_mortality), WithJsonSchema(forms.number(minimum=0, exclusiveMaximum=1))
]
Window = Annotated[
    int,
    AfterValidator(_window),
    WithJsonSchema({"enum": [*LAST_YEAR_WINDOWS, *map(str, LAST_YEAR_WINDOWS)]}),
]
Age = Annotated[int, Field(ge=1, le=OLDEST_AGE)]


class BagColumns(Section):
    year: Name | None = None
    """The column of years."""
    date: Name | None = None
    """The column of dates of death."""
    region: Name | None = None
    """The column of regions."""
    sex: Name | None = None
    """The column of sexes."""
    age: Name | None = None
    """The column of ages, in completed years."""
    harvest: Name | None = None
    """The column that says how many animals a row stands for."""


class BagFile(RegisterFile):
    columns: BagColumns = Field(default_factory=BagColumns)
    """From our names of columns to the file's, where they differ."""


class MonitoringColumns(Section):
    year: Name | None = None
    """The column of years."""
    count: Name | None = None
    """The column of counts."""


class MonitoringFile(DataFile):
    columns: MonitoringColumns = Field(default_factory=MonitoringColumns)
    """From our names of columns to the file's, where they differ."""


class BagData(Section):
    bag: BagFile
    """The animals shot. One row an animal, or a table of counts by age."""
    monitoring: MonitoringFile | None = None
    """Yearly counts to hold the reconstruction against."""


class BagScenarioFile(CommonKeys):
    model: Annotated[Literal["bag"], AnyCase]
    """The kind of scenario. `count` and `age-structured` forecast a population and advise quotas;
    `viability`, `bag` and `predation` are for the commands of those names."""
    data: BagData
    """The data files, and how to read them."""
    older_from_age: Age = 1
    """The age from which a female counts as older."""
    natural_mortality: Mortality | None = None
    """The share that dies in a year of every cause outside the bag, poaching included."""
    mortality_limits: tuple[Mortality, Mortality] | None = None
    """Two more mortalities to reconstruct at, as [low, high]."""
    plus_age: Age = 5
    """Animals of this age and more form one class."""
    last_year_window: Window = 3
    """The last year's harvest rates are the mean of so many years before."""


@dataclass(frozen=True)
class CohortSettings:
    """The settings of a reconstruction."""

    natural_mortality: float
    mortality_limits: tuple[float, float] | None
    plus_age: int
    last_year_window: int


@dataclass(frozen=True)
class BagScenario:
    """`document` is None where `path` is a data file, given in place of a scenario."""

    path: Path
    document: Document | None
    file: BagScenarioFile

    @property
    def title(self) -> str:
        return self.file.title or self.file.name or self.path.name

    def settings(
        self,
        mortality: float | None,
        limits: tuple[float, float] | None,
        plus_age: int | None,
        window: int | None,
    ) -> CohortSettings:
        """The flags come before the scenario, whose limits belong to its own mortality."""
        file, problems = self.file, []
        stated: list[tuple[str, Callable[[Any], object], float | None]] = [
            ("--natural-mortality", _mortality, mortality),
            *(("--mortality-limits", _mortality, end) for end in limits or ()),
            ("--last-year-window", _window, window),
        ]
        for flag, check, value in stated:
            try:
                if value is not None:
                    check(value)
            except ValueError as error:
                problems.append(f"{flag}: {error}")
        mortality = file.natural_mortality if mortality is None else mortality
        own_limits = file.mortality_limits if file.natural_mortality in (None, mortality) else None
        if mortality is None:
            problems.append(
                f"{self.path.name}: a reconstruction needs the natural mortality. "
                "Add --natural-mortality 0.1, or `natural_mortality` in a scenario."
            )
        elif (ends := limits or own_limits) and not ends[0] <= mortality <= ends[1]:
            message = (
                f"{ends[0]:g} to {ends[1]:g} does not hold the natural mortality of "
                f"{mortality:g}. Write a limit below it, then one above."
            )
            problems.append(
                self.document.problem(("mortality_limits",), message)
                if self.document and not limits
                else f"--mortality-limits: {message}"
            )
        if problems or mortality is None:
            raise InputError(problems)
        return CohortSettings(
            mortality, ends, plus_age or file.plus_age, window or file.last_year_window
        )


def load_bag_scenario(
    path: Path, settings: Settings | None = None, data: Frames | None = None
) -> BagScenario:
    document = read_changed(path, settings, data)
    model = document.value.get("model")
    if isinstance(model, str) and model.strip().lower() in ("age-structured", "count"):
        message = (
            f"{quoted(model)} makes this a population scenario. Name a scenario with "
            "`model: bag`, or a data file of the animals shot."
        )
        raise InputError(document.problem(("model",), message))
    return BagScenario(path, document, validate(document, BagScenarioFile))


def scenario_of_data_file(
    path: Path, settings: Settings | None = None, data: Frames | None = None
) -> BagScenario:
    value = {"version": "1", "model": "bag", "data": {"bag": {"path": path.name}}}
    bare = Document(path, b"", value, {(): 1}, ())
    document = changed(bare, settings, data)
    file = validate(document, BagScenarioFile)
    return BagScenario(path, None if document is bare else document, file)
