"""The parameters of each population model, and the priors that a scenario gives them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from quotacli.common.text import listed, suggestion
from quotacli.scenario.document import Location
from quotacli.scenario.priors import UNBOUNDED, Prior, as_shares, within_range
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
    may_be: tuple[float, ...] = ()  # ends of the range that a fixed value may take
    optional: bool = False  # giving it a prior switches its part of the model on


AGE_STRUCTURE = "initial_age_structure"
PARAMETERS = {
    "age-structured": (
        Parameter("survival_subadult", False, 1, 0.9, may_be=(1,)),
        Parameter("survival_adult", False, 1, 0.95, may_be=(1,)),
        Parameter("recruitment_young", True, UNBOUNDED, 0.3, may_be=(0,)),
        Parameter("recruitment_adult", True, UNBOUNDED, 0.45),
        Parameter("extra_mortality", True, 1, 0.1, may_be=(0,)),
        Parameter("groups_per_female", True, 1, 0.3),
        Parameter("groups_per_female_sd", True, 1, 0.023, least=1e-4),
        Parameter("process_sd", False, UNBOUNDED, 0.2, least=1e-6),
        Parameter(AGE_STRUCTURE, False, 1, 1 / 3),
    ),
    "count": (
        Parameter("growth_rate", True, UNBOUNDED, 1.1),
        Parameter("count_per_animal", True, UNBOUNDED, 0.3),
        Parameter("process_sd", False, UNBOUNDED, 0.15, least=1e-6),
        Parameter("observation_sd", False, UNBOUNDED, 0.15, least=1e-6),
        Parameter("dispersion", False, UNBOUNDED, 0.5, least=1e-6),
        Parameter("growth_rate_sd", False, UNBOUNDED, 0.05, least=1e-6, optional=True),
        Parameter("year_sd", False, UNBOUNDED, 0.05, least=1e-6, optional=True),
        Parameter("density_dependence", False, 1, 0.2, least=1e-6, optional=True),
        Parameter("dispersal", False, 1, 0.2, least=1e-6, optional=True),
        Parameter("method_effect", False, UNBOUNDED, 1),
    ),
}

# One prior for a shared parameter, one an area for the others.
Priors = dict[str, tuple[Prior, ...]]
Complain = Callable[[Location, str], None]


def _unused(file: ScenarioFile) -> dict[str, str]:
    """The model's parameters that this scenario's settings leave out, with the reason."""
    unused = {}
    for name, observation in (("observation_sd", "lognormal"), ("dispersion", "proportional")):
        if file.observation != observation:
            unused[name] = f"it belongs to `observation: {observation}`"
        elif file.data.counts.columns.count_se:
            unused[name] = "the error is read from the `count_se` column"
    if sum(len(area.regions) or 1 for area in file.areas.values()) == 1:
        unused["dispersal"] = "there is only one region"
    if file.method_change is None:
        unused["method_effect"] = "there is no `method_change` year"
    return unused


def resolve_priors(
    file: ScenarioFile,
    shared: dict[str, Prior],
    by_area: dict[str, dict[str, Prior]],
    locate: Callable[[str | None, str], Location],
    complain: Complain,
) -> Priors:
    """Each parameter's prior, an area's own before the shared one. `locate` finds its line."""
    parameters = {parameter.name: parameter for parameter in PARAMETERS[file.model]}
    unused = _unused(file)
    resolved: dict[tuple[str | None, str], Prior] = {}
    for area, written in ((None, shared), *by_area.items()):
        for name, prior in written.items():
            try:
                parameter = _parameter(name, file.model, parameters, unused)
                if area is not None and not parameter.per_area:
                    raise ValueError("is shared by all areas. Move it out of the area.")
                resolved[area, name] = _possible(prior, parameter)
            except ValueError as error:
                complain(locate(area, name), str(error))
    priors: Priors = {}
    for name, parameter in parameters.items():
        if name in unused or (parameter.optional and name not in shared):
            continue
        areas = list(file.areas) if parameter.per_area else [""]
        if name not in shared and any(name not in by_area.get(area, {}) for area in areas):
            complain(locate(None, name), f"is missing. The {file.model} model needs it: add it.")
        found = [resolved.get((area, name)) or resolved.get((None, name)) for area in areas]
        if all(found):
            priors[name] = tuple(prior for prior in found if prior)
    return _keep_rates_possible(priors, lambda name, text: complain(locate(None, name), text))


def _possible(prior: Prior, parameter: Parameter) -> Prior:
    if parameter.name == AGE_STRUCTURE:
        return as_shares(prior)
    prior = within_range(prior, parameter.high, parameter.may_be)
    if prior.high < 2 * parameter.least:
        raise ValueError(f"is too small to compute with. Allow {2 * parameter.least:g} or more.")
    return replace(prior, low=max(prior.low, parameter.least))


def _parameter(
    name: str, model: str, parameters: dict[str, Parameter], unused: dict[str, str]
) -> Parameter:
    if name in parameters:
        if name in unused:
            raise ValueError(f"would be ignored, as {unused[name]}. Remove it.")
        return parameters[name]
    if any(other.name == name for others in PARAMETERS.values() for other in others):
        raise ValueError(f"would be ignored by the {model} model. Remove it, or change `model`.")
    remedy = suggestion(name, parameters, f"Use one of {listed(parameters)}.")
    raise ValueError(f"is not a parameter. {remedy}")


def _keep_rates_possible(priors: Priors, complain: Callable[[str, str], None]) -> Priors:
    """Cut off the values that would leave no room for another parameter's whole prior."""

    def cut(name: str, low: list[float], high: list[float], other: str) -> None:
        narrowed = []
        for prior, least, most in zip(priors[name], low, high, strict=True):
            if prior.high <= least or prior.low >= most or least >= most:
                complain(name, f"is impossible together with `{other}`. Lower that one.")
            narrowed.append(replace(prior, low=max(prior.low, least), high=min(prior.high, most)))
        priors[name] = tuple(narrowed)

    for name in ("survival_subadult", "survival_adult"):
        if name in priors and "extra_mortality" in priors:
            least = max(prior.low for prior in priors["extra_mortality"]) ** 2
            cut(name, [least], [math.inf], "extra_mortality")
    if "groups_per_female" in priors and "groups_per_female_sd" in priors:
        reach = [math.sqrt(max(0.25 - sd.low**2, 0)) for sd in priors["groups_per_female_sd"]]
        low, high = [0.5 - half for half in reach], [0.5 + half for half in reach]
        cut("groups_per_female", low, high, "groups_per_female_sd")
    return priors
