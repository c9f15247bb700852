"""The keys of a predation scenario. docs/predation.md says what each one means."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, field_validator, model_validator

from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.document import Document
from quotacli.scenario.file_keys import DataFile
from quotacli.scenario.forms import AnyCase, MayBeEmpty
from quotacli.scenario.schema import EngineName, Sampler
from quotacli.scenario.settings import Frames, Settings, read_changed
from quotacli.scenario.validation import (
    Amount,
    CommonKeys,
    Name,
    Section,
    Spread,
    validate,
)

PAPER_CVS = tuple(tenths / 10 for tenths in range(1, 11))
MOST_CVS = 20


class HerdColumns(Section):
    unit: Name | None = None
    """The column of herding units."""
    year: Name | None = None
    """The column of years."""
    herd_size: Name | None = None
    """The column of animals after that year's harvest."""
    harvest: Name | None = None
    """The column of animals harvested."""
    pasture_area: Name | None = None
    """The column of pasture areas, in km²."""
    latitude: Name | None = None
    """The column of latitudes, in any unit."""
    weather: Name | None = None
    """The column of a weather index."""


# A predator's name stands beside these, as a column of the data and as a parameter.
_RESERVED = {*HerdColumns.model_fields, "intercept", "herd_density", "residual_sd", "simulated"}


class HerdsFile(DataFile):
    columns: HerdColumns = Field(default_factory=HerdColumns)
    """From our names of columns to the file's, where they differ."""


class PredationData(Section):
    herds: HerdsFile
    """One row a herding unit and year."""


class Individuals(Spread):
    mean: Annotated[Amount, Field(gt=0)]
    """Predators for each unit of the index."""
    sd: Amount = 0
    """The standard deviation of that figure."""

    @model_validator(mode="after")
    def _can_divide(self) -> "Individuals":
        if self.sd > self.mean / 2:
            raise ValueError("the SD is over half the mean: too vague to divide by. Remove both.")
        return self


class Predator(Section):
    column: Name | None = None
    """The column of its index. By default its name."""
    unit: Name = "index point"
    """What the index counts, such as family group."""
    individuals: Individuals | None = None
    """Predators for each unit of the index. A number, or {mean, sd}."""
    payment: Amount | None = None
    """The flat yearly payment for each unit of the index, in the currency of the price."""
    in_growth_model: bool = True
    """With false it is left out of the model of herd growth."""


class Compensation(Section):
    price: Annotated[Amount, Field(gt=0)]
    """The price of one harvested animal."""
    currency: Name
    """The currency of the price and the payments."""


class ErrorTest(Section):
    cv: Annotated[
        tuple[Annotated[float, Field(ge=0.01, le=1)], ...], Field(min_length=1, max_length=MOST_CVS)
    ] = PAPER_CVS
    """The errors to suppose in the predator indices, as coefficients of variation."""


class PredationFile(CommonKeys):
    model: Annotated[Literal["predation"], AnyCase]
    """The kind of scenario. `count` and `age-structured` forecast a population and advise quotas;
    `viability`, `bag` and `predation` are for the commands of those names."""
    data: PredationData
    """The data file, and how to read it."""
    predators: Annotated[
        dict[Name, Annotated[Predator, MayBeEmpty]],
        Field(min_length=1),
    ]
    """By name. Each has a column of its index in the file of herds."""
    compensation: Compensation | None = None
    """What a harvested animal is worth. Without it, losses are not valued."""
    error_test: ErrorTest = Field(default_factory=ErrorTest)
    """What `--error-test` tries."""
    engine: EngineName | None = None
    """What runs Stan. `auto` takes CmdStan where it is installed."""
    sampler: Sampler = Field(default_factory=Sampler)
    """How long and how carefully to sample."""

    @field_validator("predators")
    @classmethod
    def _distinct_names(cls, predators: dict[str, Predator]) -> dict[str, Predator]:
        taken = set(_RESERVED)
        for name in predators:
            if (key := name_key(name).replace(" ", "_")) in taken:
                raise ValueError(f"the name {quoted(name)} is taken. Choose another.")
            taken.add(key)
        return predators


@dataclass(frozen=True)
class PredationScenario:
    document: Document
    file: PredationFile

    @property
    def title(self) -> str:
        return self.file.title or self.file.name or self.document.path.stem

    def predator_named(self, name: str) -> str:
        """The scenario's own spelling."""
        known = self.file.predators
        for each in known:
            if name_key(each) == name_key(name):
                return each
        remedy = suggestion(name, known, f"Use one of {listed(known)}.")
        raise InputError(
            self.document.problem(("predators",), f"there is no {quoted(name)}. {remedy}")
        )


def load_predation_scenario(
    path: Path, settings: Settings | None = None, data: Frames | None = None
) -> PredationScenario:
    document = read_changed(path, settings, data)
    if name_key(str(document.value.get("model"))) in ("age-structured", "count"):
        message = (
            "this is a population scenario. Name one with `model: predation`, "
            "such as the bundled predation-demo."
        )
        raise InputError(document.problem(("model",), message))
    return PredationScenario(document, validate(document, PredationFile))
