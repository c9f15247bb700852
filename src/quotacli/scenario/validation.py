"""Building blocks of every schema, and pydantic's errors in the user's terms."""

from collections.abc import Iterator
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    ValidationError,
    WithJsonSchema,
    model_validator,
)

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, printable, quoted, suggestion, tidy
from quotacli.scenario import forms
from quotacli.scenario.document import Document, Location
from quotacli.scenario.forms import Schema
from quotacli.scenario.open_choices import refuse_open_choices

# The versions differ in one default of population scenarios: `advice.rule`.
FORMAT_VERSION = 2


class Section(BaseModel):
    """A part of a scenario: frozen, with unknown keys forbidden."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True, validate_default=False
    )


def _name(text: str) -> str:
    name = tidy(text)
    if not name or len(name) > limits.NAME_LENGTH or printable(name) != name:
        raise ValueError(
            f"{quoted(text)} cannot be a name. Use 1 to {limits.NAME_LENGTH} printable characters."
        )
    return name


def _version(version: int) -> int:
    if not 1 <= version <= FORMAT_VERSION:
        raise ValueError(
            f"this quotacli reads versions 1 to {FORMAT_VERSION}, not {version}. "
            f"Write `version: {FORMAT_VERSION}`, or upgrade quotacli."
        )
    return version


def _rising(years: tuple[int, int]) -> tuple[int, int]:
    if years[0] > years[1]:
        raise ValueError(f"runs backwards. Write [{years[1]}, {years[0]}].")
    return years


def number(value: Any) -> float:
    """The value as a number, for validators that take a value apart themselves."""
    try:
        result = float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{quoted(value)} is not a number. Write it like 12 or 0.5.") from None
    if not abs(result) <= limits.LARGEST_NUMBER:
        raise ValueError(f"{quoted(value)} is too large. The limit is {limits.LARGEST_NUMBER:g}.")
    return result


def usable_sd(sd: float) -> float:
    if 0 < sd < limits.SMALLEST_SD:
        raise ValueError(f"{sd:g} is too small to draw from. Write 0 for a known value.")
    return sd


Name = Annotated[str, AfterValidator(_name)]
Version = Annotated[
    int,
    AfterValidator(_version),
    WithJsonSchema(
        forms.whole_number(minimum=1, maximum=FORMAT_VERSION) | {"default": FORMAT_VERSION}
    ),
]
Year = Annotated[int, Field(ge=1000, le=9999)]
YearRange = Annotated[tuple[Year, Year], AfterValidator(_rising)]
Amount = Annotated[float, Field(ge=0, le=limits.LARGEST_NUMBER)]
Share = Annotated[float, Field(ge=0, le=1)]


class CommonKeys(Section):
    """The keys that a scenario of any kind has."""

    version: Version
    """The format of this file. Write 2. Version 1 differs only in the default of `advice.rule`."""
    name: Name | None = None
    """A short name. By default the file's."""
    title: Name | None = None
    """The heading of every output."""
    simulated: bool = False
    """Marks every output as made from invented numbers."""


class Spread(Section):
    """A `mean` and an `sd`. A number alone is a known value."""

    @model_validator(mode="before")
    @classmethod
    def _number_is_known(cls, value: Any) -> Any:
        return {"mean": value} if isinstance(value, str | int | float) else value

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> Schema:
        return forms.or_only("mean", handler(schema))


S = TypeVar("S", bound=Section)


def validate(document: Document, schema: type[S], context: dict[str, Any] | None = None) -> S:
    """The document as `schema`, or an `InputError` with every mistake in its form."""
    refuse_open_choices(document)
    problems = list(document.problems)
    try:
        section = schema.model_validate(document.value, context=context)
    except ValidationError as error:
        for item in error.errors():
            location = tuple(key for key in item["loc"] if key != "[key]")
            problems.append(document.problem(location, _explain(item, schema)))
    if problems:
        raise InputError(problems)
    return section


def _explain(item: Any, schema: type[Section]) -> str:
    kind = item["type"]
    if kind == "value_error":
        return str(item["ctx"]["error"])
    if kind == "missing":
        return "is missing. Add it." if isinstance(item["loc"][-1], str) else "needs two values."
    if kind == "extra_forbidden":
        known = _keys_beside(item["loc"], schema)
        remedy = suggestion(item["loc"][-1], known, f"Remove it. Known here: {listed(known, 30)}.")
        return f"is not a known key. {remedy}"
    if kind in ("model_type", "dict_type"):
        wanted = "`key: value` entries"
    elif kind in ("tuple_type", "list_type"):
        wanted = "a list in [brackets]"
    elif kind.startswith("float_") or kind == "finite_number":
        wanted = "a number like 12 or 0.5"
    elif kind.startswith("int_"):
        wanted = "a whole number"
    elif kind == "string_type":
        wanted = "text, in quotes if it holds brackets or a colon"
    elif item["msg"].startswith("Input should be "):
        wanted = "a value that is " + item["msg"].removeprefix("Input should be ")
    else:
        return f"{item['msg']}. Correct it."
    found = "nothing" if item["input"] is None else quoted(item["input"])
    return f"found {found}. Write {wanted}."


def _keys_beside(location: Location, schema: type[Section]) -> list[str]:
    for key in location[:-1]:
        if isinstance(key, str) and key in schema.model_fields:
            schema = next(_sections_in(schema.model_fields[key].annotation), schema)
    return list(schema.model_fields)


def _sections_in(annotation: Any) -> Iterator[type[Section]]:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for argument in get_args(annotation):
        yield from _sections_in(argument)
