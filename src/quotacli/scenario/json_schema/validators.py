"""What the models' own validators accept, which pydantic cannot tell from their code."""

from collections.abc import Callable

from quotacli.scenario.bag import LAST_YEAR_WINDOWS
from quotacli.scenario.json_schema.values import (
    DECIMAL,
    NOTHING,
    Schema,
    any_case,
    by_name,
    either,
    list_of,
    matching,
    number,
    one_of_words,
    text,
    whole_number,
)
from quotacli.scenario.validation import FORMAT_VERSION

_AMOUNT = number(minimum=0)
_RISK = number(exclusiveMinimum=0, exclusiveMaximum=1)
_FILLING = number(exclusiveMinimum=0, maximum=1) | {"examples": ["fitted"]}


def _one_or_several(listed: Schema) -> Schema:
    return either(listed["items"], listed)


def _mean_alone(section: Schema) -> Schema:
    return either(section["properties"]["mean"], section)


def _or_nothing(section: Schema) -> Schema:
    return either(section, NOTHING)


def _confirmation(section: Schema) -> Schema:
    keys = section["properties"]
    synonym = keys["region"] | {"description": "The same as `region`."}
    return either(keys["year"], section | {"properties": keys | {"area": synonym, "unit": synonym}})


def _words(words: Schema) -> Schema:
    return one_of_words(words["enum"]) if "enum" in words else words


# By a validator's qualified name: from the form of the type that it returns to what may be written.
FORMS: dict[str, Callable[[Schema], Schema]] = {
    "_lower_case": _words,
    "as_list": _one_or_several,
    "AbundanceFrom.<lambda>": _one_or_several,
    "ScenarioFile.<lambda>": _or_nothing,
    "ViabilityFile.<lambda>": _or_nothing,
    "PredationFile.<lambda>": _or_nothing,
    "Spread._number_is_known": _mean_alone,
    "Confirmation._short_forms": _confirmation,
    "RegionChange._has_sides": lambda section: section,
    "AbundanceFrom._unit_is_stated": lambda section: section,
    "_regions_as_map": lambda regions: either(list_of(text()), regions),
    "_wanted": lambda values: _one_or_several(values | {"items": _or_nothing(text())}),
    "_codes_by_column": lambda codes: either(codes["additionalProperties"], codes, NOTHING),
    "_objective": lambda _: either(_AMOUNT, list_of(_AMOUNT, 2)),
    "parse_amounts": lambda _: either(_AMOUNT, by_name(_AMOUNT)),
    "_risks": lambda _: either(_RISK, by_name(_or_nothing(_RISK))),
    "_weights": lambda _: either(one_of_words(["equal", "earned"]), by_name(_AMOUNT)),
    "parse_filling": lambda _: (
        _FILLING | matching(f"{DECIMAL}|{any_case('fitted')}", "Write a share, or fitted.")
    ),
    "_change": lambda _: (
        whole_number(minimum=0) | matching(rf"{DECIMAL}\s*%?", "Write animals, like 5, or 20%.")
    ),
    # A prior's form depends on the model and the parameter: see priors.py.
    "parse_prior": lambda _: {},
    # These only narrow their type.
    "_version": lambda form: (
        form | {"minimum": 1, "maximum": FORMAT_VERSION, "default": FORMAT_VERSION}
    ),
    "_window": lambda _: {"enum": [*LAST_YEAR_WINDOWS, *map(str, LAST_YEAR_WINDOWS)]},
    "_mortality": lambda form: form | {"minimum": 0, "exclusiveMaximum": 1},
    "_probability": lambda form: form | {"exclusiveMinimum": 0, "exclusiveMaximum": 1},
    "_years_as_written": lambda _: matching(r"\d{4}( *[-–] *\d{4})?", "Write 2020, or 2020-2024."),
}
