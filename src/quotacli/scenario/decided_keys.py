"""How a scenario says where the quotas that were really decided are."""

from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from quotacli.scenario import forms
from quotacli.scenario.amounts import AMOUNT, amount, parse_amounts
from quotacli.scenario.forms import AlsoWritten
from quotacli.scenario.validation import Name

# In a map from category to column, the column of a quota that is not split.
WHOLE_QUOTA = "*"


def quota_column(category: str = WHOLE_QUOTA) -> str:
    """Our name for the column of decided quotas, or of one category's."""
    return "quota" if category == WHOLE_QUOTA else f"quota: {category}"


def _decided(value: Any) -> float | dict[str, float]:
    """A region's own categories become `North:cows`, as in a candidate harvest."""
    if not isinstance(value, dict):
        return parse_amounts(value)
    flat: dict[str, float] = {}
    for name, each in value.items():
        if isinstance(each, dict):
            region = "" if name == "*" else f"{name}:"
            flat |= {f"{region}{category}": amount(own) for category, own in each.items()}
        else:
            flat[name] = amount(each)
    return flat


# One year's quotas.
DecidedAmounts = Annotated[
    float | dict[str, float],
    PlainValidator(_decided),
    WithJsonSchema(
        forms.either(AMOUNT, forms.by_name(forms.either(AMOUNT, forms.by_name(AMOUNT))))
    ),
]
# One column, or a map from category to column.
DecidedColumns = Annotated[
    dict[Name, Name],
    AlsoWritten(
        lambda value: {WHOLE_QUOTA: value} if isinstance(value, str) else value or {},
        lambda form: forms.either(forms.text(), form, forms.NOTHING),
    ),
]
# A file's path alone stands for its section.
OrPath = AlsoWritten(
    lambda value: {"path": value} if isinstance(value, str) else value,
    lambda form: {"anyOf": [{"type": "string"}, form]},
)
