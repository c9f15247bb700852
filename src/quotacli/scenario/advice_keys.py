"""The `advice` section of a population scenario. docs/advice.md says what each key means."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import (
    Field,
    PlainValidator,
    WithJsonSchema,
)

from quotacli.scenario import forms
from quotacli.scenario.amounts import ByRegion, amount
from quotacli.scenario.decided_keys import DecidedAmounts
from quotacli.scenario.forms import AnyCase
from quotacli.scenario.validation import (
    Name,
    Section,
    Share,
    Year,
    number,
)


def _risks(value: Any) -> dict[str, float | None]:
    """The risks by name of a region, area or group, with `*` for the rest. None binds nothing."""
    risks = {
        name: None if each is None else number(each)
        for name, each in (value if isinstance(value, dict) else {"*": value}).items()
    }
    if not all(risk is None or 0 < risk < 1 for risk in risks.values()):
        raise ValueError("is a probability between 0 and 1. Write 0.1 for 10%.")
    return risks


def parse_filling(value: Any) -> float | Literal["fitted"]:
    if str(value).strip().lower() == "fitted":
        return "fitted"
    if not 0 < (share := number(value)) <= 1:
        raise ValueError(f"{share:g} is not a share above 0. Write 0.77 for 77%, or `fitted`.")
    return share


@dataclass(frozen=True)
class ChangeCap:
    """A number of animals, or a share of last year's quota."""

    size: float
    is_share: bool


def _change(value: Any) -> ChangeCap:
    if str(value).endswith("%"):
        return ChangeCap(amount(str(value)[:-1]) / 100, is_share=True)
    if not amount(value).is_integer():
        raise ValueError("is ambiguous. Write whole animals, like 5, or a share, like 20%.")
    return ChangeCap(amount(value), is_share=False)


_RISK = forms.number(exclusiveMinimum=0, exclusiveMaximum=1)
_RISKS = forms.either(_RISK, forms.by_name(forms.or_nothing(_RISK)))
_FILLING = forms.number(exclusiveMinimum=0, maximum=1) | {"examples": ["fitted"]}
_FILLING |= forms.matching(
    f"{forms.DECIMAL}|{forms.any_case('fitted')}", "Write a share, or fitted."
)
_CAP = forms.whole_number(minimum=0)
_CAP |= forms.matching(rf"{forms.DECIMAL}\s*%?", "Write animals, like 5, or 20%.")

Risks = Annotated[dict[str, float | None], PlainValidator(_risks), WithJsonSchema(_RISKS)]


class Advice(Section):
    rule: Annotated[Literal["steady", "largest"], AnyCase] | None = None
    """`steady` steers towards a target, and is the default of version 2. `largest` takes the
    largest quota within the accepted risk."""
    target: ByRegion | None = None
    """What `steady` steers towards, in the unit of the counts. One number, or a map by name."""
    pace: Annotated[float, Field(gt=0, le=1)] | None = None
    """The share of the gap to the target that a year closes."""
    guards: bool = True
    """Whether `steady` holds back after a surprising fall, on an old count, and beyond the record
    harvest."""
    max_risk: Risks | None = None
    """The accepted probability of ending below an objective, which is a political choice. One
    number, or a map by region, area or group with "*" for the rest. A name with null has its risk
    shown, and binds nothing."""
    max_decline_risk: Risks | None = None
    """The accepted probability that the population falls. One number, or a map as for
    `max_risk`."""
    filling: Annotated[
        float | Literal["fitted"], PlainValidator(parse_filling), WithJsonSchema(_FILLING)
    ] = 1.0
    """The share of a quota that is shot, or `fitted` to take it from past quotas."""
    older_female_subquota: bool = False
    """Also advise the most older females that may be shot."""
    split: dict[Name, Share] = Field(default_factory=dict)
    """Each category's share of a quota. By default that of the last five hunts."""
    sex_ratio: Annotated[float, Field(gt=0, le=10)] | None = None
    """Males per female, young excluded, that the split steers towards."""
    max_change: Annotated[ChangeCap, PlainValidator(_change), WithJsonSchema(_CAP)] | None = None
    """A cap on each region's change from last year's quota. Animals, like 5, or a share, like
    20%."""
    past_quotas: dict[Year, DecidedAmounts] = Field(default_factory=dict)
    """By year, the quotas that were really set. A number for every region, or a map by region or
    category."""
    minimum_quota: ByRegion = 0.0
    """A legal minimum, for every region or by region. A smaller quota becomes zero."""
