"""The age-structured model, as the rest of the program sees it."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.engines.problem import Values
from quotacli.population.age_structured.life_cycle import (
    AGE_STRUCTURE,
    CLASSES,
    AgeStructuredLifeCycle,
    growth_rate,
)
from quotacli.population.cells import Cells
from quotacli.population.dynamics import Landscape, LifeCycle
from quotacli.population.growth_drift import GROWTH_DRIFT
from quotacli.population.protocol import Formulation, PopulationModel
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES
from quotacli.population.surveys.errors import COUNTING_PARAMETERS
from quotacli.population.taking import Pool
from quotacli.scenario.parameters import Parameter, Priors
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import UNBOUNDED
from quotacli.scenario.schema import ScenarioFile
from quotacli.store.fit import Fit


class AgeStructuredModel(PopulationModel):
    name = "age-structured"
    program = "age_structured.stan"
    classes = CLASSES
    parameters = (
        Parameter(
            "survival_subadult",
            False,
            1,
            0.9,
            may_be=(1,),
            description="The yearly survival of subadult females, without hunting.",
        ),
        Parameter(
            "survival_adult",
            False,
            1,
            0.95,
            may_be=(1,),
            description="The yearly survival of adult females, without hunting.",
        ),
        Parameter(
            "recruitment_young",
            True,
            UNBOUNDED,
            0.3,
            may_be=(0,),
            description="Female kittens at the census for each 2-year-old female.",
        ),
        Parameter(
            "recruitment_adult",
            True,
            UNBOUNDED,
            0.45,
            description="Female kittens at the census for each older female.",
        ),
        Parameter(
            "extra_mortality",
            True,
            1,
            0.1,
            may_be=(0,),
            description="Poaching and other deaths that the survival studies missed.",
        ),
        Parameter(
            "groups_per_female",
            True,
            1,
            0.3,
            varied="wider",
            description="The family groups counted for each female.",
        ),
        Parameter(
            "groups_per_female_sd",
            True,
            1,
            0.023,
            least=1e-4,
            varied=None,
            description="The standard deviation of `groups_per_female` between years.",
        ),
        Parameter(
            "process_sd",
            False,
            UNBOUNDED,
            0.2,
            least=1e-6,
            description="Yearly chance in the population, on the log scale.",
        ),
        *COUNTING_PARAMETERS,
        GROWTH_DRIFT,
        Parameter(
            AGE_STRUCTURE,
            False,
            1,
            1 / 3,
            is_shares=True,
            varied=None,
            description="The shares of kittens, subadults and adults in a region's first year.",
        ),
    )

    def formulation(self, scenario: Scenario, cells: Cells) -> Formulation:
        # Imported here: SciPy is slow to load, and a stored fit does not need it.
        from quotacli.population.age_structured.problem import AgeStructuredProblem

        return AgeStructuredProblem(scenario, cells)

    def life_cycle(self, file: ScenarioFile, parameters: Values, landscape: Landscape) -> LifeCycle:
        return AgeStructuredLifeCycle(parameters, landscape.area)

    def observes_first_counts(self, scenario: Scenario) -> bool:
        """The paper takes the first count as exact, and only its own model keeps that."""
        return scenario.file.observation != "poisson"

    def pools(self, file: ScenarioFile) -> tuple[Pool, ...]:
        return Pool(slice(1, 3), OLDER_FEMALES), Pool(slice(0, 1), YOUNG_FEMALES)

    def derived(self, parameters: Values, landscape: Landscape, rng: np.random.Generator) -> Values:
        return {"growth_rate": growth_rate(parameters)}

    def survival(self, priors: Priors, fit: Fit, interval: float) -> pd.DataFrame:
        from quotacli.population.age_structured.survival import survival_table

        return survival_table(priors, fit, interval)

    def possible_priors(self, priors: Priors, complain: Callable[[str, str], None]) -> Priors:
        """Cut off the values that would leave no room for another parameter's whole prior."""

        def cut(name: str, low: list[float], high: list[float], other: str) -> None:
            narrowed = []
            for prior, least, most in zip(priors[name], low, high, strict=True):
                if prior.high <= least or prior.low >= most or least >= most:
                    complain(name, f"is impossible together with `{other}`. Lower that one.")
                narrowed.append(
                    replace(prior, low=max(prior.low, least), high=min(prior.high, most))
                )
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
