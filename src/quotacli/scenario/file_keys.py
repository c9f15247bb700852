"""How a scenario names a data file and says how to read it."""

import json
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from quotacli.common.text import quoted
from quotacli.scenario.validation import AnyCase, Name, Section, Year, YearRange

# In `missing_codes`, for those that hold in every column.
EVERY_COLUMN = "*"


def as_list(value: Any) -> Any:
    """One value needs no brackets."""
    return value if isinstance(value, list | tuple) else [value]


def yaml_text(name: str) -> str:
    """A name as it must be written in a scenario, inside brackets too."""
    is_plain = re.fullmatch(r"\w[\w .\-/]*", name) and name != "null"
    return name if is_plain else json.dumps(name, ensure_ascii=False)


Names = Annotated[tuple[Name, ...], BeforeValidator(as_list)]


class Confirmation(Section):
    """A row that looks wrong and is right. With a value, only while its cell holds that value."""

    year: Year
    region: Name | None = None
    count: float | None = None
    harvest: float | None = None
    count_se: float | None = None
    next_quota: float | None = None
    value: float | None = None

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


class DataFile(Section):
    """The keys that every data file takes."""

    path: str
    url: str | None = None
    sha256: Annotated[str, AnyCase] | None = None
    sheet: Name | None = None
    encoding: str | None = None
    decimal: Annotated[Literal["point", "comma"], AnyCase] | None = None
    winter_year: Annotated[Literal["first", "second"], AnyCase] | None = None
    years: YearRange | None = None
    where: dict[Name, Annotated[tuple[str, ...], BeforeValidator(_wanted), Field(min_length=1)]] = (
        Field(default_factory=dict)
    )
    ignore_columns: Names = ()
    missing_codes: Annotated[dict[Name, Names], BeforeValidator(_codes_by_column)] = Field(
        default_factory=dict
    )
    confirmed: Annotated[tuple[Confirmation, ...], BeforeValidator(as_list)] = ()

    @field_validator("path")
    @classmethod
    def _usable_path(cls, path: str) -> str:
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
    age_labels: dict[Name, Name] = Field(default_factory=dict)
    date_order: Annotated[Literal["dmy", "mdy", "ymd"], AnyCase] | None = None
    season_starts: Annotated[int, Field(ge=1, le=12)] = 1

    @model_validator(mode="after")
    def _season_has_a_year(self) -> Self:
        if self.season_starts > 1 and not self.winter_year:
            raise ValueError(
                "a season that starts after January spans two years. "
                "Name it with `winter_year: first` or `winter_year: second`."
            )
        return self
