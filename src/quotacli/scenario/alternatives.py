"""Further models of the same data, each written as its differences from the main one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from quotacli.common import limits
from quotacli.common.errors import InputError, noting
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.alternative_keys import own_alternatives
from quotacli.scenario.parameters import ModelKeys
from quotacli.scenario.population import MAIN, Scenario, scenario_of
from quotacli.scenario.standard_models import standard_alternatives

_OF_THE_MODEL = ("priors", "observation", "removals", "method_change")
_OF_CLASSES = ("ages", "breeding_from", "vulnerability", "categories")
NO_EFFECT = (
    "hunting has no effect in this model, so it would find any quota safe. It may be a baseline "
    "in `hindcast`, never a member. Remove it."
)


def alternatives_of(main: Scenario, models: Mapping[str, ModelKeys]) -> list[Scenario]:
    document, problems = main.document, _weight_problems(main)
    found = []
    for name, changes in _written(main).items():
        place = ("alternatives", name)
        if name_key(str(changes.get("model"))) == "last-count":
            problems.append(document.problem(place, NO_EFFECT))
            continue
        with noting(problems):
            value = _merged(main, name, dict(changes))
            model = models.get(name_key(str(value.get("model"))), main.model)
            if main.model.follows_classes and not model.follows_classes:
                value = _without_classes(value)
            merged = replace(document, value=value, within=place)
            scenario, own = scenario_of(merged, models)
            problems += own
            found.append(scenario)
    if problems:
        raise InputError(problems)
    return found


def _written(main: Scenario) -> dict[str, dict[str, Any]]:
    """Each alternative's differences from the main model, the standard ones first."""
    own, has_standard = own_alternatives(main.document.value.get("alternatives"))
    if not has_standard:
        return dict(own)

    def refusal(message: str) -> InputError:
        return InputError(main.document.problem(("alternatives",), message))

    if main.file.model != "count":
        raise refusal(
            f"the standard models are count models, and this is {quoted(main.file.model)}. "
            "Write `model: count`, or list your own alternatives."
        )
    if "capacity" in main.priors:
        raise refusal(
            "the standard models need the usual growth, and under a `capacity` the `growth_rate` "
            "is that at low density. Make the model with a capacity an alternative beside "
            "`standard: true`."
        )
    standard = standard_alternatives(main.priors)
    for name in own:
        if name_key(name) in standard:
            raise refusal(f"{quoted(name)} is the name of a standard model. Rename yours.")
    return standard | dict(own)


def _updated(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """A null removes a key."""
    return {key: value for key, value in (base | changes).items() if value is not None}


def _merged(main: Scenario, name: str, changes: dict[str, Any]) -> dict[str, Any]:
    document = main.document
    left_out = {"alternatives", "weights", "weights_from", "simulation", "plans"}
    is_other = name_key(str(changes.get("model") or main.file.model)) != main.file.model
    left_out |= set(_OF_THE_MODEL if is_other else ())
    value = {key: each for key, each in document.value.items() if key not in left_out}
    priors, by_area = changes.pop("priors", {}), changes.pop("areas", {})
    inherited = dict(value.get("priors", {}))
    if name_key(str(changes.get("observation", main.file.observation))) != main.file.observation:
        inherited = _updated(inherited, {"observation_sd": None, "dispersion": None})
    if "method_change" in changes and changes["method_change"] is None:
        inherited.pop("method_effect", None)
    for area in by_area.keys() - value["areas"].keys():
        remedy = suggestion(area, value["areas"], "Correct the name.")
        place = ("alternatives", name, "areas", area)
        raise InputError(document.problem(place, f"is not among the scenario's areas. {remedy}"))
    areas = {}
    for area, keys in value["areas"].items():
        own = {} if is_other else (keys or {}).get("priors", {})
        own = _updated(own, by_area.get(area, {}).get("priors", {}))
        areas[area] = (keys or {}) | {"priors": own}
    return _updated(value, changes) | {"priors": _updated(inherited, priors), "areas": areas}


def _without_classes(value: dict[str, Any]) -> dict[str, Any]:
    """What a model without classes can use of a scenario that has them.

    The harvest keeps its `classes`, whose columns it adds up.
    """

    def without(section: dict[str, Any], *keys: str) -> dict[str, Any]:
        return {key: each for key, each in section.items() if key not in keys}

    data = value["data"]
    surveys = {
        name: survey
        for name, survey in data.get("surveys", {}).items()
        if "classes" not in survey and "of" not in survey
    }
    return without(value, *_OF_CLASSES, "harvest") | {
        "data": data | {"counts": without(data["counts"], "of"), "surveys": surveys},
        "advice": without(value.get("advice", {}), "split", "sex_ratio"),
    }


def _weight_problems(main: Scenario) -> list[str]:
    file, problems = main.file, []

    def complain(key: str, message: str) -> None:
        problems.append(main.document.problem((key,), message))

    names = [MAIN, *_written(main)]
    if len(names) - 1 > limits.ALTERNATIVES:
        complain("alternatives", f"has more than the limit of {limits.ALTERNATIVES}. List fewer.")
    if len(set(map(name_key, names))) < len(names):
        complain(
            "alternatives", f"has a name twice, or the main model's, {quoted(MAIN)}. Rename it."
        )
    if isinstance(file.weights, dict):
        if sorted(map(name_key, file.weights)) != sorted(map(name_key, names)):
            complain("weights", f"must name exactly {listed(names)}. Correct the names.")
        elif abs((total := sum(file.weights.values())) - 1) > 0.011:
            complain("weights", f"add up to {total:g}. Write shares that add up to 1.")
    return problems


def stated_weights(main: Scenario) -> list[float]:
    """The weight of the main model, then of each alternative.

    Equal unless the scenario states them.
    """
    names, stated = [MAIN, *_written(main)], main.file.weights
    if not isinstance(stated, dict):
        return [1 / len(names)] * len(names)
    by_key = {name_key(name): weight for name, weight in stated.items()}
    return [by_key[name_key(name)] / sum(by_key.values()) for name in names]
