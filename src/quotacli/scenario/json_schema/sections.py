"""pydantic's JSON Schema of the sections, in draft 7, which editors know best."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml
from pydantic.json_schema import GenerateJsonSchema

from quotacli.scenario.json_schema import values
from quotacli.scenario.json_schema.validators import FORMS
from quotacli.scenario.json_schema.values import Schema


@cache
def descriptions() -> dict[str, dict[str, str]]:
    """By the name of a section's class and its key."""
    path = Path(__file__).with_name("descriptions.yaml")
    return dict(yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader))


def described(keys: dict[str, Schema], section: str) -> dict[str, Schema]:
    said = descriptions().get(section, {})
    return {
        key: form | ({"description": said[key]} if key in said else {})
        for key, form in keys.items()
    }


def _validator_name(schema: Any) -> str:
    return str(getattr(schema["function"]["function"], "__qualname__", ""))


def _bounds(form: Schema) -> dict[str, float]:
    return {key: bound for key, bound in form.items() if key != "type"}


class Sections(GenerateJsonSchema):
    """Each method takes one kind of pydantic's core schemas."""

    def __init__(self) -> None:
        super().__init__(ref_template="#/definitions/{model}")
        # Those met that may take more than their type. A test holds that FORMS has them all.
        self.widening_validators: set[str] = set()

    def generate_inner(self, schema: Any) -> Schema:
        form = super().generate_inner(schema)
        # Behind a validator, pydantic takes the length of a list for that of a text.
        if "minLength" in form and "items" in form:
            form["minItems"] = form.pop("minLength")
        return form

    def str_schema(self, schema: Any) -> Schema:
        return values.text()

    def float_schema(self, schema: Any) -> Schema:
        return values.number(**_bounds(super().float_schema(schema)))

    def int_schema(self, schema: Any) -> Schema:
        return values.whole_number(**_bounds(super().int_schema(schema)))

    def bool_schema(self, schema: Any) -> Schema:
        return values.switch()

    def literal_schema(self, schema: Any) -> Schema:
        return {"enum": list(schema["expected"])}

    def nullable_schema(self, schema: Any) -> Schema:
        return values.either(self.generate_inner(schema["schema"]), values.NOTHING)

    def tuple_schema(self, schema: Any) -> Schema:
        form = super().tuple_schema(schema)
        return {"items" if key == "prefixItems" else key: each for key, each in form.items()}

    def dict_schema(self, schema: Any) -> Schema:
        form = values.by_name(value := self.generate_inner(schema["values_schema"]))
        self.update_with_validations(form, schema, self.ValidationsMapping.object)
        key = self.generate_inner(schema["keys_schema"])
        if "enum" in key:
            return values.with_keys(dict.fromkeys(key["enum"], value))
        if key != values.text():
            form["propertyNames"] = {name: each for name, each in key.items() if name != "type"}
        return form

    def default_schema(self, schema: Any) -> Schema:
        default = schema.get("default")
        shown = {"default": default} if isinstance(default, str | int | float) else {}
        return self.generate_inner(schema["schema"]) | shown

    def function_plain_schema(self, schema: Any) -> Schema:
        self.widening_validators.add(name := _validator_name(schema))
        return FORMS[name]({}) if name in FORMS else {}

    def function_before_schema(self, schema: Any) -> Schema:
        self.widening_validators.add(_validator_name(schema))
        return self.function_after_schema(schema)

    def function_after_schema(self, schema: Any) -> Schema:
        form = self.generate_inner(schema["schema"])
        name = _validator_name(schema)
        return FORMS[name](form) if name in FORMS else form

    def model_schema(self, schema: Any) -> Schema:
        form = self.generate_inner(schema["schema"])
        form["additionalProperties"] = False
        for section in reversed(schema["cls"].__mro__):
            form["properties"] = described(form["properties"], section.__name__)
        return form

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: Schema, parent_key: str | None = None) -> Schema:
        return value
