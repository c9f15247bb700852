"""In an entry of a viability scenario's `scenarios`, a list may stand in place of any value."""

from quotacli.scenario.forms import Schema, either, list_of, reference

_FOR_THE_READER = ("description", "default")


def with_sweeps(form: Schema, definitions: dict[str, Schema]) -> Schema:
    """The form with lists allowed for what it holds. Sections gain a second definition for that."""
    if "$ref" in form:
        name = form["$ref"].rpartition("/")[2]
        if f"Swept{name}" not in definitions:
            definitions[f"Swept{name}"] = with_sweeps(definitions[name], definitions)
        return reference(f"Swept{name}")
    swept = dict(form)
    if "anyOf" in form:
        swept["anyOf"] = [with_sweeps(each, definitions) for each in form["anyOf"]]
    if "properties" in form:
        keys = form["properties"]
        swept["properties"] = {key: _or_list(each, definitions) for key, each in keys.items()}
    if form.get("additionalProperties"):
        swept["additionalProperties"] = _or_list(form["additionalProperties"], definitions)
    return swept


def _or_list(form: Schema, definitions: dict[str, Schema]) -> Schema:
    value = {key: each for key, each in form.items() if key not in _FOR_THE_READER}
    notes = {key: each for key, each in form.items() if key in _FOR_THE_READER}
    return either(with_sweeps(value, definitions), list_of(value) | {"minItems": 1}) | notes
