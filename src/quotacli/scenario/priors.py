"""Prior distributions: as written in a scenario, and resolved against a parameter's range."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema

from quotacli.common import limits
from quotacli.common.text import listed, quoted, suggestion
from quotacli.scenario.validation import number

_ARGUMENTS = {
    "beta": "[shape1, shape2]",
    "gamma": "[shape, rate]",
    "uniform": "[low, high]",
    "normal": "[mean, sd]",
    "lognormal": "[mean of log, sd of log]",
    "dirichlet": "[young, subadult, adult]",
}
UNBOUNDED = limits.LARGEST_NUMBER


@dataclass(frozen=True)
class Prior:
    """A distribution cut to [low, high]. `fixed` holds a known value, `moments` a mean and SD."""

    family: str
    arguments: tuple[float, ...]
    low: float = 0.0
    high: float = UNBOUNDED

    @property
    def is_fixed(self) -> bool:
        return self.family == "fixed"

    def __str__(self) -> str:
        arguments = ", ".join(f"{argument:.4g}" for argument in self.arguments)
        return arguments if self.is_fixed else f"{self.family}({arguments})"


def parse_prior(value: Any) -> Prior:
    if isinstance(value, list):
        return Prior("fixed", tuple(map(number, value)))
    if not isinstance(value, dict):
        return Prior("fixed", (number(value),))
    if set(value) == {"mean", "sd"}:
        if number(value["sd"]) < limits.SMALLEST_SD:
            raise ValueError(
                f"`sd` must be at least {limits.SMALLEST_SD:g}. "
                "For a known value, write the number alone."
            )
        return Prior("moments", (number(value["mean"]), number(value["sd"])))
    if len(value) != 1 or set(value) & {"mean", "sd"}:
        raise ValueError("is not a prior. Write a number, {mean: 0.5, sd: 0.1} or {beta: [2, 3]}.")
    ((family, arguments),) = value.items()
    if family not in _ARGUMENTS:
        remedy = suggestion(family, _ARGUMENTS, f"Use one of {listed(_ARGUMENTS)}.")
        raise ValueError(f"{quoted(family)} is not a known distribution. {remedy}")
    if not isinstance(arguments, list) or len(arguments) != _ARGUMENTS[family].count(",") + 1:
        raise ValueError(f"has the wrong arguments. Write {{{family}: {_ARGUMENTS[family]}}}.")
    numbers = tuple(map(number, arguments))
    if family == "uniform":
        if numbers[0] >= numbers[1]:
            raise ValueError("is impossible: low is not below high. Write {uniform: [low, high]}.")
    elif min(numbers[1:] if family in ("normal", "lognormal") else numbers) <= 0:
        raise ValueError(f"is impossible. Make shapes, rates and SDs of a {family} positive.")
    return Prior(family, numbers)


# A prior's form depends on the model and the parameter, so json_schema/priors.py adds it.
WrittenPrior = Annotated[Prior, PlainValidator(parse_prior), WithJsonSchema({})]


def beta_shapes(mean: float, sd: float) -> tuple[float, float]:
    """The beta distribution with this mean and SD."""
    if not 0 < mean < 1:
        raise ValueError(f"a mean of {mean:g} is impossible here. Write one between 0 and 1.")
    if sd**2 >= mean * (1 - mean):
        raise ValueError(
            f"an SD of {sd:g} is impossible with a mean of {mean:g}. "
            f"Write one below {math.sqrt(mean * (1 - mean)):.3g}."
        )
    size = mean * (1 - mean) / sd**2 - 1
    return mean * size, (1 - mean) * size


def within_range(prior: Prior, high: float, may_be: tuple[float, ...] = ()) -> Prior:
    """The prior of a number between 0 and `high`. A fixed one may lie on the ends in `may_be`."""
    span = "above 0" if high == UNBOUNDED else f"between 0 and {high:g}"
    if prior.family == "dirichlet" or (prior.is_fixed and len(prior.arguments) != 1):
        raise ValueError("is a single number. Write a prior like {mean: 0.5, sd: 0.1}.")
    if prior.is_fixed:
        (value,) = prior.arguments
        if not (0 < value < high or value in may_be):
            raise ValueError(f"{value:g} is impossible. Write a value {span}.")
        return Prior("fixed", (value,), value, value)
    first, second = prior.arguments
    if prior.family == "moments" and high == 1:
        return Prior("beta", beta_shapes(first, second), 0, 1)
    if prior.family == "moments":
        if first <= 0:
            raise ValueError(f"a mean of {first:g} is impossible. Write one above 0.")
        return Prior("gamma", (first**2 / second**2, first / second**2), 0, high)
    if prior.family == "uniform":
        if first < 0 or second > high:
            raise ValueError(f"{prior} covers impossible values. Keep it {span}.")
        return Prior("uniform", prior.arguments, first, second)
    centre = {"normal": first, "lognormal": math.exp(min(first, 50)), "gamma": first / second}
    if not 0 <= centre.get(prior.family, 0) <= high:
        raise ValueError(f"{prior} lies mostly on impossible values. Centre it {span}.")
    return Prior(prior.family, prior.arguments, 0, 1 if prior.family == "beta" else high)


def as_shares(prior: Prior) -> Prior:
    """The prior of three shares that add up to one."""
    if prior.family == "dirichlet":
        return prior
    shares = prior.arguments
    if prior.is_fixed and len(shares) == 3 and min(shares) > 0 and abs(sum(shares) - 1) < 0.011:
        return Prior("fixed", tuple(share / sum(shares) for share in shares))
    raise ValueError(
        "is three shares. Write {dirichlet: [3, 2, 9]}, or positive shares that add up to 1."
    )


def _by_class_apart(priors: Any) -> Any:
    """`survival: {calf: 0.8, adult: 0.9}` becomes `survival[calf]` and `survival[adult]`."""
    survival = priors.get("survival") if isinstance(priors, dict) else None
    if not isinstance(survival, dict) or survival.keys() <= {"mean", "sd", *_ARGUMENTS}:
        return priors
    others = {name: prior for name, prior in priors.items() if name != "survival"}
    return {f"survival[{classes}]": prior for classes, prior in survival.items()} | others


def classes_of_prior(name: str) -> str | None:
    """What stands in the brackets of `survival[calf]`."""
    return name.removeprefix("survival[")[:-1] if name.startswith("survival[") else None


WrittenPriors = Annotated[dict[str, WrittenPrior], BeforeValidator(_by_class_apart)]
