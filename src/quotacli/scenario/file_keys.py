"""How a scenario names a data file and says how to read it."""

import json
import re
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, GetJsonSchemaHandler, field_validator, model_validator

from quotacli.common.text import quoted
from quotacli.scenario import forms
from quotacli.scenario.document import NULLS
from quotacli.scenario.forms import AlsoWritten, AnyCase, OneOrSeveral, Schema, as_list
from quotacli.scenario.validation import Name, Section, Year, YearRange

# In `missing_codes`, for those that hold in every column.
EVERY_COLUMN = "*"


def yaml_text(name: str) -> str:
    """A name as it must be written in a scenario, inside brackets too."""
    is_plain = re.fullmatch(r"\w[\w .\-/]*", name) and name not in NULLS
    return name if is_plain else json.dumps(name, ensure_ascii=False)


def numbered_key(kind: str, number: int) -> str:
    """The key under `data` of one in a list of files."""
    return f"{kind}.{number + 1}" if number else kind


Names = Annotated[tuple[Name, ...], OneOrSeveral]


class FrameFile(str):
    """A `path` that stands for a data frame: the name and the bytes of the file that it makes."""

    content: bytes


class Confirmation(Section):
    """A row that looks wrong and is right. With a value, only while its cell holds that value."""

    year: Year
    """The row's year."""
    region: Name | None = None
    """The row's region. Without it, every region's row of that year."""
    count: float | None = None
    """Holds only while the row has this count."""
    harvest: float | None = None
    """Holds only while the row has this harvest."""
    count_se: float | None = None
    """Holds only while the row has this standard error."""
    next_quota: float | None = None
    """Holds only while the row has this quota."""
    value: float | None = None
    """Holds only while the doubted cell has this value."""

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, entry: Any) -> Any:
        if isinstance(entry, dict):
            return {"region" if key in ("area", "unit") else key: at for key, at in entry.items()}
        if not re.fullmatch(r"\d{4}", str(entry)):
            raise ValueError(
                f"{quoted(entry)} is not a year. Write 2020, or an entry like "
                "{region: North, year: 2020, count: 999}."
            )
        return {"year": entry}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> Schema:
        form = handler(schema)
        keys = form["properties"]
        synonym = keys["region"] | {"description": "The same as `region`."}
        keys |= {"area": synonym, "unit": synonym}
        return forms.or_only("year", form)

    @property
    def values(self) -> dict[str, float]:
        return self.model_dump(exclude={"year", "region"}, exclude_none=True)

    def __str__(self) -> str:
        stated = {"region": self.region, "year": self.year}
        stated |= {column: f"{value:.10g}" for column, value in self.values.items()}
        return "{" + ", ".join(f"{key}: {at}" for key, at in stated.items() if at) + "}"


def _wanted(values: Any) -> Any:
    return ["" if value is None else value for value in as_list(values)]


def _codes_by_column(codes: Any) -> Any:
    return codes if isinstance(codes, dict) else {EVERY_COLUMN: codes} if codes else {}


_WANTED = AlsoWritten(
    _wanted, lambda form: OneOrSeveral.form(form | {"items": forms.or_nothing(forms.text())})
)
_CODES = AlsoWritten(
    _codes_by_column, lambda form: forms.either(form["additionalProperties"], form, forms.NOTHING)
)


class DataFile(Section):
    """The keys that every data file takes."""

    path: str
    """A CSV, TSV, xlsx, xls or ods file, by its path from this scenario."""
    url: str | None = None
    """Where to download the file if `path` is not there. It needs `sha256`."""
    sha256: Annotated[str, AnyCase] | None = None
    """The checksum of the download."""
    sheet: Name | None = None
    """The sheet of a workbook, if several have the required columns."""
    encoding: str | None = None
    """A code page other than UTF-8 or Windows-1252, such as cp1250."""
    decimal: Annotated[Literal["point", "comma"], AnyCase] | None = None
    """The decimal mark, where the file's numbers leave it open."""
    winter_year: Annotated[Literal["first", "second"], AnyCase] | None = None
    """Which year a winter like 2016/17 means."""
    years: YearRange | None = None
    """The years to use, as [first, last]."""
    where: dict[Name, Annotated[tuple[str, ...], _WANTED, Field(min_length=1)]] = Field(
        default_factory=dict
    )
    """Keep only these rows. A map from a column to a value or a list of values."""
    ignore_columns: Names = ()
    """Columns that hold nothing to read."""
    missing_codes: Annotated[dict[Name, Names], _CODES] = Field(default_factory=dict)
    """Values that mean "not known", such as 999. A list, or a map by column."""
    confirmed: Annotated[tuple[Confirmation, ...], OneOrSeveral] = ()
    """Rows that look wrong and are right. Copy the entry that the warning gives."""

    @field_validator("path", mode="wrap")
    @classmethod
    def _usable_path(cls, given: Any, as_text: Callable[[Any], str]) -> str:
        path = given if isinstance(given, FrameFile) else as_text(given)
        if not path.strip() or "\0" in path:
            raise ValueError("is not a path. Write the name of the data file.")
        return path

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(
                f"{quoted(encoding)} is not a known encoding. Write one like cp1250 or mac-roman."
            ) from None
        return encoding

    @model_validator(mode="after")
    def _download_is_complete(self) -> Self:
        if self.url and not self.url.startswith(("https://", "http://")):
            raise ValueError("`url` is not a web address. Start it with https://.")
        if self.url and not re.fullmatch("[0-9a-f]{64}", self.sha256 or ""):
            raise ValueError("a `url` needs the file's `sha256`. Add its 64 hexadecimal digits.")
        if self.sha256 and not self.url:
            raise ValueError("`sha256` applies to downloads only. Add `url`, or remove it.")
        return self


class RegisterFile(DataFile):
    """The keys of a file that may list animals by date, sex and age."""

    sex_labels: dict[Name, Annotated[Literal["female", "male", "unknown"], AnyCase]] = Field(
        default_factory=dict
    )
    """From the file's codes to female, male or unknown."""
    age_labels: dict[Name, Name] = Field(default_factory=dict)
    """From the file's words to ages, like 0 or 2+."""
    date_order: Annotated[Literal["dmy", "mdy", "ymd"], AnyCase] | None = None
    """The order of day, month and year, where the dates leave it open."""
    season_starts: Annotated[int, Field(ge=1, le=12)] = 1
    """The month that opens a hunting year. After January it needs `winter_year`."""

    @model_validator(mode="after")
    def _season_has_a_year(self) -> Self:
        if self.season_starts > 1 and not self.winter_year:
            raise ValueError(
                "a season that starts after January spans two years. "
                "Name it with `winter_year: first` or `winter_year: second`."
            )
        return self
