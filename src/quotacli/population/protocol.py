"""A population model, as everything else sees it. docs/architecture.md says how to add one."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Protocol, Self, cast

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Problem, Values
from quotacli.population.cells import Cells
from quotacli.population.dynamics import Dynamics, Landscape, LifeCycle, ProcessDraws
from quotacli.population.growth_drift import GrowthDrift
from quotacli.population.other_removals import OtherRemovals
from quotacli.population.removals import Removals
from quotacli.population.surveys.errors import unused_counting_parameters
from quotacli.population.surveys.survey import SurveyData
from quotacli.population.taking import FromPools, Pool, Taking
from quotacli.scenario.parameters import Parameter, Priors
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import Prior
from quotacli.scenario.schema import ScenarioFile
from quotacli.scenario.survey_priors import survey_parameters, survey_priors
from quotacli.store.fit import Fit, Variable


class Formulation(Protocol):
    """The model with one set of data."""

    @property
    def problem(self) -> Problem: ...

    def label(self, draws: Values) -> dict[str, Variable]:
        """The parameters, `growth_rate` by area, `expected_count` and the last year's `state`."""


class PopulationModel(ABC):
    """The defaults suit a model of all animals in one class."""

    # The scenario's `model`.
    name: str
    # A file in stan/, or a whole path.
    program: str
    parameters: tuple[Parameter, ...]
    classes: tuple[str, ...] = ("all",)
    # Whether it has the sexes and the scenario's own `ages`.
    follows_classes = False
    # For each chain of a hindcast's fits, whose scores need less precision than a quota does.
    draws_of_past_years: int | None = 500

    @abstractmethod
    def formulation(self, scenario: Scenario, cells: Cells) -> Formulation: ...

    @abstractmethod
    def life_cycle(self, file: ScenarioFile, parameters: Values, landscape: Landscape) -> LifeCycle:
        """`parameters` hold one value a path."""

    def pools(self, file: ScenarioFile) -> tuple[Pool, ...]:
        """Which removals come off which of the model's classes."""
        return (Pool(slice(None)),)

    def taking(self, file: ScenarioFile, parameters: Values, landscape: Landscape) -> Taking:
        return FromPools(self.pools(file))

    def holding(self, label: str) -> Floats:
        """1 for each class of a state that is among these of the scenario's."""
        return np.ones(len(self.classes))

    def seen_by(self, scenario: Scenario, survey: SurveyData) -> Floats:
        """1 for each class of a state that each group of the survey holds: (group, class)."""
        return np.ones((1, len(self.classes)))

    def observes_bag(self, file: ScenarioFile) -> bool:
        """Whether the classes of the animals shot are a sample of the population."""
        return False

    def configured(self, file: ScenarioFile) -> Self:
        """The model with the parameters that this scenario adds."""
        model = copy.copy(self)
        model.parameters += survey_parameters(survey_priors(file, self.observes_bag(file)))
        return model

    def default_priors(self, file: ScenarioFile) -> dict[str, Prior]:
        """The priors that need not be stated under `priors`."""
        return survey_priors(file, self.observes_bag(file))

    def observes_first_counts(self, scenario: Scenario) -> bool:
        """Whether a first count has an error like any other, even without a standard error."""
        return False

    def unused_parameters(self, file: ScenarioFile) -> dict[str, str]:
        """The parameters that this scenario's settings leave out, with the reason."""
        return unused_counting_parameters(file)

    def ignored_keys(self, file: ScenarioFile) -> list[str]:
        """The keys that the scenario states, and that this model has no use for."""
        given = {
            "removals": "removals" in file.model_fields_set,
            "method_change": file.method_change is not None,
        }
        return [key for key in given if given[key]]

    def possible_priors(self, priors: Priors, complain: Callable[[str, str], None]) -> Priors:
        """Cut to the values that can occur together."""
        return priors

    def derived(self, parameters: Values, landscape: Landscape, rng: np.random.Generator) -> Values:
        """What a fit would hold besides these stated parameters, for a simulation."""
        return {}

    def drifted(self, noise: ProcessDraws) -> Values:
        """What a fit would hold of the habitat of its last year, for a simulation."""
        return {}

    def survival(self, priors: Priors, fit: Fit, interval: float) -> pd.DataFrame | None:
        """The table `survival` of `fit`, if the model has survival rates."""
        return None

    # A model has no need to change what follows.

    def dynamics(self, scenario: Scenario, parameters: Values, landscape: Landscape) -> Dynamics:
        life_cycle = self.life_cycle(scenario.file, parameters, landscape)
        taking = self.taking(scenario.file, parameters, landscape)
        drift = GrowthDrift.of(parameters, len(landscape.area))
        releases = (
            np.zeros(len(landscape.area)) if landscape.releases is None else landscape.releases
        )
        others = OtherRemovals.of(parameters, releases)
        return Dynamics(life_cycle, taking, scenario.calendar, drift, others)

    def female_columns(self, file: ScenarioFile) -> tuple[str, ...]:
        """The columns of the harvest that the model takes off, where that is not all of it."""
        kinds = [pool.removal_class for pool in self.pools(file)]
        return tuple(f"harvest_{kind}" for kind in kinds if kind)

    def removed(self, file: ScenarioFile, removals: Removals) -> list[Floats]:
        """What the model takes off each of its pools."""
        return [pool.removed(removals) for pool in self.pools(file)]


def model_of(scenario: Scenario) -> PopulationModel:
    return cast(PopulationModel, scenario.model)
