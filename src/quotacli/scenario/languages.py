"""A scenario's own words, which it may give in each language of the report."""

from typing import Annotated, Any

from pydantic import PlainValidator, TypeAdapter, ValidationError, WithJsonSchema

from quotacli.common.text import quoted
from quotacli.scenario import forms
from quotacli.scenario.validation import Name

LANGUAGES = {"en": "English", "no": "Norwegian", "sv": "Swedish"}


class Translated(str):
    """The English text, or else the first, with the others beside it."""

    by_language: dict[str, str]


def in_language(text: str, language: str) -> str:
    return text.by_language.get(language, text) if isinstance(text, Translated) else text


def _translated(value: Any) -> str:
    texts = value if isinstance(value, dict) and value else {"en": value}
    if unknown := [language for language in texts if language not in LANGUAGES]:
        raise ValueError(f"there is no report in {quoted(unknown[0])}. Use en, no or sv.")
    try:
        texts = TypeAdapter(dict[str, Name]).validate_python(texts)
    except ValidationError as error:
        usage = "is not text. Write it like Lynx, or {en: Lynx, no: Gaupe, sv: Lodjur}."
        raise ValueError(error.errors()[0].get("ctx", {}).get("error", usage)) from None
    text = Translated(texts.get("en") or next(iter(texts.values())))
    text.by_language = texts
    return text


_BY_LANGUAGE = forms.with_keys(
    {code: forms.text() | {"description": f"In {name}."} for code, name in LANGUAGES.items()}
)
Text = Annotated[
    str,
    PlainValidator(_translated),
    WithJsonSchema(forms.either(forms.text(), _BY_LANGUAGE | {"minProperties": 1})),
]
