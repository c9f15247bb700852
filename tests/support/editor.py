"""A scenario as an editor sees it: typed by YAML 1.2's core schema, and held to the JSON Schema."""

import json
import re
from functools import cache

import yaml
from jsonschema import Draft7Validator

from quotacli.population.registry import MODELS
from quotacli.scenario.json_schema.whole import scenario_schema


def _typed(node):
    if isinstance(node, yaml.SequenceNode):
        return [_typed(each) for each in node.value]
    if isinstance(node, yaml.MappingNode):
        entries = {key.value: _typed(value) for key, value in node.value}
        return entries.pop("<<", {}) | entries
    text = node.value
    if node.style:
        return text
    if re.fullmatch(r"|~|null|Null|NULL", text):
        return None
    if re.fullmatch(r"true|True|TRUE|false|False|FALSE", text):
        return text.lower() == "true"
    if re.fullmatch(r"[-+]?\d+", text):
        return int(text)
    return float(text) if re.fullmatch(r"[-+]?(\.\d+|\d+\.?\d*)([eE][-+]?\d+)?", text) else text


@cache
def schema():
    return json.loads(json.dumps(scenario_schema(MODELS)))


def _deepest(error):
    """Where several forms may stand, an editor marks the mistake in the one that fits best."""
    return max(map(_deepest, error.context), key=len, default=error.absolute_path)


def marked(text, against=None):
    """The place of each mistake, as keys with points between them."""
    errors = Draft7Validator(against or schema()).iter_errors(_typed(yaml.compose(text)))
    return sorted({".".join(map(str, _deepest(error))) for error in errors})
