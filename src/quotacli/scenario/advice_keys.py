"""The `advice` section of a population scenario. docs/advice.md says what each key means."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import (
    Field,
    PlainValidator,
)

from quotacli.scenario.amounts import ByRegion, amount
from quotacli.scenario.validation import (
    AnyCase,
    Section,
    Year,
    number,
)


def _risks(value: Any) -> dict[str, float | None]:
    """By name of a region, area or group, with `*` for the rest. None binds nothing."""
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


Risks = Annotated[dict[str, float | None], PlainValidator(_risks)]


class Advice(Section):
    rule: Annotated[Literal["steady", "largest"], AnyCase] | None = None
    target: ByRegion | None = None
    pace: Annotated[float, Field(gt=0, le=1)] | None = None
    guards: bool = True
    max_risk: Risks | None = None
    max_decline_risk: Risks | None = None
    filling: Annotated[float | Literal["fitted"], PlainValidator(parse_filling)] = 1.0
    older_female_subquota: bool = False
    max_change: Annotated[ChangeCap, PlainValidator(_change)] | None = None
    past_quotas: dict[Year, ByRegion] = Field(default_factory=dict)
    minimum_quota: ByRegion = 0.0
