"""pydantic's JSON Schema of the sections, in draft 7, which editors know best."""

import ast
import inspect
from itertools import pairwise
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from quotacli.scenario import forms
from quotacli.scenario.forms import Schema
from quotacli.scenario.validation import Section


def descriptions(section: type[Section]) -> dict[str, str]:
    """The docstring under each of a section's keys, and under those that it inherits.

    pydantic can read these itself, but only as a class is made, which would slow every command.
    """
    found = {}
    for each in reversed([cls for cls in section.__mro__ if issubclass(cls, Section)]):
        for key, text in pairwise(ast.parse(inspect.getsource(each)).body[0].body):  # type: ignore[attr-defined]
            if isinstance(key, ast.AnnAssign) and isinstance(text, ast.Expr):
                name = ast.unparse(key.target)
                written = section.model_fields[name].alias or name
                found[written] = " ".join(ast.literal_eval(text.value).split())
    return found


def described(keys: dict[str, Schema], texts: dict[str, str]) -> dict[str, Schema]:
    return {
        key: form | {"description": texts[key]} if texts.get(key) else form
        for key, form in keys.items()
    }


def _bounds(form: Schema) -> dict[str, float]:
    return {key: bound for key, bound in form.items() if key != "type"}


class Sections(GenerateJsonSchema):
    """Each method takes one kind of pydantic's core schemas."""

    def __init__(self) -> None:
        super().__init__(ref_template="#/definitions/{model}")

    def generate_inner(self, schema: Any) -> Schema:
        form = super().generate_inner(schema)
        # Behind a validator, pydantic takes the length of a list for that of a text.
        if "minLength" in form and "items" in form:
            form["minItems"] = form.pop("minLength")
        return form

    def str_schema(self, schema: Any) -> Schema:
        return forms.text()

    def float_schema(self, schema: Any) -> Schema:
        return forms.number(**_bounds(super().float_schema(schema)))

    def int_schema(self, schema: Any) -> Schema:
        return forms.whole_number(**_bounds(super().int_schema(schema)))

    def bool_schema(self, schema: Any) -> Schema:
        return forms.switch()

    def literal_schema(self, schema: Any) -> Schema:
        return {"enum": list(schema["expected"])}

    def nullable_schema(self, schema: Any) -> Schema:
        return forms.either(self.generate_inner(schema["schema"]), forms.NOTHING)

    def tuple_schema(self, schema: Any) -> Schema:
        form = super().tuple_schema(schema)
        return {"items" if key == "prefixItems" else key: each for key, each in form.items()}

    def dict_schema(self, schema: Any) -> Schema:
        form = forms.by_name(value := self.generate_inner(schema["values_schema"]))
        self.update_with_validations(form, schema, self.ValidationsMapping.object)
        key = self.generate_inner(schema["keys_schema"])
        if "enum" in key:
            return forms.with_keys(dict.fromkeys(key["enum"], value))
        if key != forms.text():
            form["propertyNames"] = {name: each for name, each in key.items() if name != "type"}
        return form

    def default_schema(self, schema: Any) -> Schema:
        default = schema.get("default")
        shown = {"default": default} if isinstance(default, str | int | float) else {}
        return self.generate_inner(schema["schema"]) | shown

    def model_schema(self, schema: Any) -> Schema:
        form = self.generate_inner(schema["schema"])
        form["additionalProperties"] = False
        form["properties"] = described(form["properties"], descriptions(schema["cls"]))
        return form

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: Schema, parent_key: str | None = None) -> Schema:
        return value
