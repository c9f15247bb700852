"""The `alternatives` section of a population scenario. docs/mixtures.md explains it."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from quotacli.scenario.validation import Name, Section

STANDARD = "standard"


class AreaPriors(Section):
    priors: dict[str, Any] = Field(default_factory=dict)
    """This area's priors that differ. A null removes one."""


class Alternative(Section):
    """The keys in which it may differ. Their values are checked once merged with the main model."""

    model: Any = None
    """Another model. Its priors and settings then start afresh."""
    observation: Any = None
    """Another kind of counting error."""
    removals: Any = None
    """What the count model takes off, if that differs."""
    method_change: Any = None
    """Another first year of a new counting method, or null for none."""
    ages: Any = None
    """The age classes, if this is a sex-age model and the main one is not."""
    breeding_from: Any = None
    """Another age at which females first have young."""
    vulnerability: Any = None
    """Another view of what the bag tells."""
    priors: dict[str, Any] = Field(default_factory=dict)
    """The priors that differ. A null removes one."""
    areas: dict[Name, AreaPriors] = Field(default_factory=dict)
    """By name, the areas whose own priors differ."""
    harvest_composition: Any = None
    """Other shares of females among the animals shot."""
    sampler: Any = None
    """Other settings of the sampler."""


def own_alternatives(written: Any) -> tuple[Any, bool]:
    """The user's own alternatives as they are written, and whether the standard ones are wanted."""
    if not isinstance(written, dict):
        if written and str(written).strip().lower() != STANDARD:
            raise ValueError(f"is `{STANDARD}`, or a map from a name to a model. Write either.")
        return {}, bool(written)
    # A map under that name is an alternative like any other.
    switch = str(written.get(STANDARD)).lower()
    if switch not in ("true", "false"):
        return written, False
    return {name: each for name, each in written.items() if name != STANDARD}, switch == "true"


def _with_standard_as_one(written: Any) -> Any:
    """The standard models need the priors, which are not resolved yet."""
    own, has_standard = own_alternatives(written)
    return own | {STANDARD: {}} if has_standard else own


Alternatives = Annotated[
    dict[Name, Alternative],
    BeforeValidator(
        _with_standard_as_one,
        json_schema_input_type=Literal["standard"] | dict[Name, Alternative | bool],
    ),
]
