"""How a scenario names a data file and says how to read it."""

import re
from typing import Annotated, Literal, Self

from pydantic import field_validator, model_validator

from quotacli.common.text import quoted
from quotacli.scenario.validation import AnyCase, Name, Section, YearRange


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
