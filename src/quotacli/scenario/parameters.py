"""The parameters of a population model, and the priors that a scenario gives them."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from typing import Literal, Protocol, Self

from quotacli.common.text import listed, suggestion
from quotacli.scenario.document import Location
from quotacli.scenario.priors import Prior, as_shares, within_range
from quotacli.scenario.schema import ScenarioFile


@dataclass(frozen=True)
class Parameter:
    name: str
    per_area: bool
    high: float
    typical: float  # where the sampler starts, if the prior allows
    # Above 0 for an SD or the like. It is sampled on a log-like scale and kept above this, where
    # rounding would give the density false peaks.
    least: float = 0
    # How far from its bounds the sampler's scale turns linear, where the usual does not serve.
    linear_from: float | None = None
    may_be: tuple[float, ...] = ()  # ends of the range that a fixed value may take
    optional: bool = False  # giving it a prior switches its part of the model on
    needs: str | None = None  # the optional parameter without which it means nothing
    replaced_by: str | None = None  # the optional parameter that takes its place
    # Shares of the classes that add up to one, where the others are single numbers.
    is_shares: bool = False
    # Whether its prior may be a map by classes of animals.
    by_class: bool = False
    # What `sensitivity` does to its prior. The counts cannot tell a factor that turns counts into
    # animals, so a vague prior would mean nothing there.
    varied: Literal["vague", "wider"] | None = "vague"
    # What an editor shows for its prior.
    description: str = ""


# One prior for a shared parameter, one an area for the others.
Priors = dict[str, tuple[Prior, ...]]
Complain = Callable[[Location, str], None]


class ModelKeys(Protocol):
    """What reading a scenario needs of a population model. See `population/protocol.py`."""

    name: str
    parameters: tuple[Parameter, ...]
    follows_classes: bool

    def configured(self, file: ScenarioFile) -> Self: ...

    def observes_bag(self, file: ScenarioFile) -> bool: ...

    def default_priors(self, file: ScenarioFile) -> dict[str, Prior]: ...

    def female_columns(self, file: ScenarioFile) -> tuple[str, ...]: ...

    def unused_parameters(self, file: ScenarioFile) -> dict[str, str]: ...

    def ignored_keys(self, file: ScenarioFile) -> list[str]: ...

    def possible_priors(self, priors: Priors, complain: Callable[[str, str], None]) -> Priors: ...


def resolve_priors(
    model: ModelKeys,
    file: ScenarioFile,
    shared: dict[str, Prior],
    by_area: dict[str, dict[str, Prior]],
    locate: Callable[[str | None, str], Location],
    complain: Complain,
    elsewhere: Container[str] = (),
) -> Priors:
    """Each parameter's prior, an area's own before the shared one.

    `locate` finds its line, and `elsewhere` names the parameters of other models.
    """
    parameters = {parameter.name: parameter for parameter in model.parameters}
    stated = set(shared).union(*by_area.values())
    unused = _switched_off(model.parameters, stated) | model.unused_parameters(file)
    resolved: dict[tuple[str | None, str], Prior] = {}
    for area, written in ((None, shared), *by_area.items()):
        for name, prior in written.items():
            try:
                parameter = _parameter(name, file.model, parameters, unused, elsewhere)
                if area is not None and not parameter.per_area:
                    raise ValueError("is shared by all areas. Move it out of the area.")
                resolved[area, name] = _possible(prior, parameter)
            except ValueError as error:
                complain(locate(area, name), str(error))
    priors: Priors = {}
    for name, parameter in parameters.items():
        if name in unused or (parameter.optional and name not in stated):
            continue
        areas = list(file.areas) if parameter.per_area else [""]
        if name not in shared and any(name not in by_area.get(area, {}) for area in areas):
            complain(locate(None, name), f"is missing. The {file.model} model needs it: add it.")
        found = [resolved.get((area, name)) or resolved.get((None, name)) for area in areas]
        if all(found):
            priors[name] = tuple(prior for prior in found if prior)
    return model.possible_priors(priors, lambda name, text: complain(locate(None, name), text))


def _switched_off(parameters: tuple[Parameter, ...], stated: set[str]) -> dict[str, str]:
    unused = {}
    for each in parameters:
        if each.needs and each.needs not in stated:
            unused[each.name] = f"there is no `{each.needs}`"
        if each.replaced_by in stated:
            unused[each.name] = f"`{each.replaced_by}` takes its place"
    return unused


def _possible(prior: Prior, parameter: Parameter) -> Prior:
    if parameter.is_shares:
        return as_shares(prior)
    prior = within_range(prior, parameter.high, parameter.may_be)
    if prior.high < 2 * parameter.least:
        raise ValueError(f"is too small to compute with. Allow {2 * parameter.least:g} or more.")
    return replace(prior, low=max(prior.low, parameter.least))


def _parameter(
    name: str,
    model: str,
    parameters: dict[str, Parameter],
    unused: dict[str, str],
    elsewhere: Container[str],
) -> Parameter:
    if name in parameters:
        if name in unused:
            raise ValueError(f"would be ignored, as {unused[name]}. Remove it.")
        return parameters[name]
    if name in elsewhere:
        raise ValueError(f"would be ignored by the {model} model. Remove it, or change `model`.")
    remedy = suggestion(name, parameters, f"Use one of {listed(parameters)}.")
    raise ValueError(f"is not a parameter. {remedy}")
