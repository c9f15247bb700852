"""The priors of a population scenario, whose names and forms depend on its `model`."""

from collections.abc import Callable, Iterable, Mapping

from quotacli.scenario.forms import (
    NOTHING,
    Schema,
    any_case,
    by_name,
    either,
    list_of,
    matching,
    number,
    reference,
    with_keys,
)
from quotacli.scenario.json_schema.sections import described
from quotacli.scenario.parameters import ModelKeys, Parameter

_POSITIVE = number(exclusiveMinimum=0)
_SHARES = list_of(_POSITIVE, 3)
_FAMILIES = {
    "mean": "With `sd`. A beta for a parameter between 0 and 1, otherwise a gamma.",
    "sd": "The standard deviation around `mean`.",
    "beta": "[shape1, shape2]",
    "gamma": "[shape, rate]",
    "uniform": "[low, high]",
    "normal": "[mean, sd], cut to the parameter's range.",
    "lognormal": "[mean of log, sd of log], cut to the parameter's range.",
    "dirichlet": "[kittens, subadults, adults]. Larger numbers hold the shares more firmly.",
}


def prior_definitions() -> dict[str, Schema]:
    families = {
        "mean": _POSITIVE,
        "sd": _POSITIVE,
        **dict.fromkeys(("beta", "gamma"), list_of(_POSITIVE, 2)),
        **dict.fromkeys(("uniform", "normal", "lognormal"), list_of(number(), 2)),
    }
    distribution = with_keys(described(families, _FAMILIES)) | {
        "minProperties": 1,
        "dependencies": {"mean": ["sd"], "sd": ["mean"]},
        "if": {"required": ["mean"]},
        "then": {"maxProperties": 2},
        "else": {"maxProperties": 1},
    }
    dirichlet = with_keys(described({"dirichlet": _SHARES}, _FAMILIES)) | {"minProperties": 1}
    return {
        "Prior": either(number(minimum=0), distribution),
        "PriorOfShares": either(dirichlet, _SHARES),
    }


def _prior(parameter: Parameter) -> Schema:
    prior = reference("PriorOfShares" if parameter.is_shares else "Prior")
    return {"anyOf": [prior, by_name(prior)]} if parameter.by_class else prior


def _removable_prior(parameter: Parameter) -> Schema:
    return either(_prior(parameter), NOTHING)


def _true_value(parameter: Parameter) -> Schema:
    value = _SHARES if parameter.is_shares else number(minimum=0)
    return either(value, by_name(value)) if parameter.by_class else value


def _parameters(parameters: Iterable[Parameter], form: Callable[[Parameter], Schema]) -> Schema:
    return with_keys(
        {each.name: form(each) | {"description": each.description} for each in parameters}
    )


def _shared_and_by_area(model: ModelKeys, key: str, form: Callable[[Parameter], Schema]) -> Schema:
    own = _parameters((each for each in model.parameters if each.per_area), form)
    areas = by_name({"properties": {key: own}})
    return {"properties": {key: _parameters(model.parameters, form), "areas": areas}}


def has_model(*names: str) -> Schema:
    is_named = {"type": "string", "pattern": matching(any_case(*names), "")["pattern"]}
    return {"properties": {"model": is_named}, "required": ["model"]}


def priors_of(name: str, models: Mapping[str, ModelKeys]) -> Schema:
    """What a scenario of this model must meet, besides the sections."""
    alternative = _shared_and_by_area(models[name], "priors", _removable_prior)
    for other in sorted(models.keys() - {name}):
        own = _shared_and_by_area(models[other], "priors", _removable_prior)
        alternative = {"if": has_model(other), "then": own, "else": alternative}
    form = _shared_and_by_area(models[name], "priors", _prior)
    truth = _shared_and_by_area(models[name], "parameters", _true_value)
    form["properties"] |= {
        "simulation": either(truth, NOTHING),
        "alternatives": {"additionalProperties": {"if": {"type": "object"}, "then": alternative}},
    }
    return form
