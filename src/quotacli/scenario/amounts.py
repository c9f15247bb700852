"""Objectives and numbers of animals, as a scenario writes them."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import (
    PlainValidator,
    WithJsonSchema,
)

from quotacli.common.text import plain_number
from quotacli.scenario import forms
from quotacli.scenario.validation import (
    number,
)


@dataclass(frozen=True)
class Objective:
    """A range, or one number: then `low` equals `high`."""

    low: float
    high: float

    def __str__(self) -> str:
        return "-".join(dict.fromkeys(map(plain_number, (self.low, self.high))))


def amount(value: Any) -> float:
    if (result := number(value)) < 0:
        raise ValueError(f"{result:g} is negative. Write 0 or more.")
    return result


def _objective(value: Any) -> Objective:
    ends = value if isinstance(value, list) else [value, value]
    if len(ends) != 2:
        raise ValueError("is not an objective. Write one number, or [low, high].")
    return Objective(*map(amount, ends))


def parse_amounts(value: Any) -> float | dict[str, float]:
    if isinstance(value, dict):
        return {name: amount(each) for name, each in value.items()}
    return amount(value)


AMOUNT = forms.number(minimum=0)
WrittenObjective = Annotated[
    Objective,
    PlainValidator(_objective),
    WithJsonSchema(forms.either(AMOUNT, forms.list_of(AMOUNT, 2))),
]
# One number for every region, or a map from region to number.
ByRegion = Annotated[
    float | dict[str, float],
    PlainValidator(parse_amounts),
    WithJsonSchema(forms.either(AMOUNT, forms.by_name(AMOUNT))),
]
