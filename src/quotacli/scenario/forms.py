"""How values may be written, as JSON Schema for editors. Each type of a scenario carries its form.

An editor gives each YAML scalar a type, where the loader takes it as text: to the one `2` is a
number and `"0.3"` is text, and the other accepts either in any place.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import BeforeValidator, GetCoreSchemaHandler, GetJsonSchemaHandler

from quotacli.scenario.open_choices import OPEN

Schema = dict[str, Any]

NOTHING: Schema = {"type": "null"}
DECIMAL = r"[-+]?(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)([eE][-+]?\d+)?"


def matching(pattern: str, remedy: str) -> Schema:
    """It bears on text alone. Editors show the remedy in place of the pattern."""
    return {"pattern": rf"^\s*({pattern})\s*$", "patternErrorMessage": remedy}


def any_case(*words: str) -> str:
    """JSON Schema's patterns have no flag for it."""
    return "|".join(
        re.sub("[a-z]", lambda letter: f"[{letter[0]}{letter[0].upper()}]", word) for word in words
    )


def number(**bounds: float) -> Schema:
    return {"type": ["number", "string"], **bounds, **matching(DECIMAL, "Write a number.")}


def whole_number(**bounds: float) -> Schema:
    digits = matching(r"[-+]?\d[\d_]*(\.0+)?", "Write a whole number.")
    return {"type": ["integer", "string"], **bounds, **digits}


def text() -> Schema:
    return {
        "type": ["string", "number", "boolean"],
        "pattern": f"^(?!{OPEN}$)",
        "patternErrorMessage": f"Replace {OPEN} as the comment above it explains.",
    }


def switch() -> Schema:
    words = any_case("true", "false", "yes", "no", "on", "off", "t", "f", "y", "n", "0", "1")
    spelt = matching(words, "Write true or false.")
    return {"type": ["boolean", "string", "integer"], "minimum": 0, "maximum": 1, **spelt}


def one_of_words(words: Sequence[str]) -> Schema:
    """The form of one of these words, in any case. The list is what an editor offers."""
    spelt = matching(any_case(*words), f"Write {' or '.join(words)}.")
    return {"anyOf": [{"enum": list(words)}, {"type": "string", **spelt}]}


def list_of(item: Schema, size: int | None = None) -> Schema:
    sizes = {"minItems": size, "maxItems": size} if size else {}
    return {"type": "array", "items": item, **sizes}


def by_name(value: Schema) -> Schema:
    return {"type": "object", "additionalProperties": value}


def with_keys(keys: dict[str, Schema]) -> Schema:
    return {"type": "object", "properties": keys, "additionalProperties": False}


def reference(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _types(form: Schema) -> list[str]:
    stated = form.get("type", [])
    return [stated] if isinstance(stated, str) else list(stated)


def either(*forms: Schema) -> Schema:
    """Forms of different types become one, for which editors have clearer messages."""
    types = [each for form in forms for each in _types(form)]
    if len(set(types)) == len(types) and all(_types(form) and "enum" not in form for form in forms):
        return {key: value for form in forms for key, value in form.items()} | {"type": types}
    return {"anyOf": [each for f in forms for each in (f["anyOf"] if set(f) == {"anyOf"} else [f])]}


def or_only(key: str, section: Schema) -> Schema:
    """The section, or the value of this one key in its place."""
    alone = {
        name: part for name, part in section["properties"][key].items() if name != "description"
    }
    return either(alone, section)


def or_nothing(form: Schema) -> Schema:
    return either(form, NOTHING)


@dataclass(frozen=True)
class AlsoWritten:
    """An annotation for a type that may be written in further ways.

    `read` turns those into the type's own, and `form` adds them to the type's form.
    """

    read: Callable[[Any], Any]
    form: Callable[[Schema], Schema]

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return BeforeValidator(self.read).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Schema:
        return self.form(handler(schema))


def as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _lower_case(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


AnyCase = AlsoWritten(
    _lower_case, lambda form: one_of_words(form["enum"]) if "enum" in form else form
)
# One value needs no brackets.
OneOrSeveral = AlsoWritten(as_list, lambda form: either(form["items"], form))
NoneOneOrSeveral = AlsoWritten(
    lambda value: [] if value is None else as_list(value),
    lambda form: {"anyOf": [form["items"], form, NOTHING]},
)
# A section that is left empty has its defaults.
MayBeEmpty = AlsoWritten(lambda section: section or {}, or_nothing)
