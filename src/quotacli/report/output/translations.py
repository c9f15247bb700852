"""The report's languages, and their gettext catalogues in languages/."""

from functools import cache
from pathlib import Path

import yaml
from babel.messages.pofile import read_po

FOLDER = Path(__file__).with_name("languages")
# Each language's locale, which says how its numbers and lists are written.
LOCALES = {"en": "en_GB", "no": "nb", "sv": "sv"}


@cache
def english_phrases() -> dict[str, str]:
    """The phrases that the report asks for by key."""
    return dict(yaml.load((FOLDER / "en.yaml").read_bytes(), Loader=yaml.BaseLoader))


@cache
def _catalogue(language: str) -> dict[tuple[object, object], str]:
    if language == "en":
        return {}
    with (FOLDER / f"{language}.po").open("rb") as file:
        return {(each.context, each.id): str(each.string) for each in read_po(file) if each.string}


def translated(english: str, language: str, key: str | None = None) -> str:
    """A phrase has its key as its context. A remark on the data has none."""
    return _catalogue(language).get((key, english), english)


def phrase(key: str, language: str) -> str:
    return translated(english_phrases()[key], language, key)
