"""The `alternatives` section of a population scenario. docs/mixtures.md explains it."""

from typing import Any

from pydantic import Field

from quotacli.scenario.validation import Name, Section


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


Alternatives = dict[Name, Alternative]
