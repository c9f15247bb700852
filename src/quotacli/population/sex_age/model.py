"""The sex-age model, as the rest of the program sees it."""

from dataclasses import replace
from functools import cache
from typing import Self

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.dynamics import Landscape
from quotacli.population.growth_drift import GROWTH_DRIFT
from quotacli.population.protocol import Formulation, PopulationModel
from quotacli.population.sex_age.life_cycle import (
    MALE_MORTALITY,
    SexAgeLifeCycle,
    growth_and_structure,
    males_with_shared_prior,
    relative_capacity,
    vulnerability_of,
)
from quotacli.population.sex_age.stages import StageLayout
from quotacli.population.surveys.errors import COUNTING_PARAMETERS
from quotacli.population.surveys.survey import SurveyData
from quotacli.population.taking import ByClass
from quotacli.scenario.class_keys import survival_groups
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import UNBOUNDED, Prior
from quotacli.scenario.schema import ScenarioFile

# Among large mammals males die somewhat faster: 95% of this lies between 0.7 and 2.2 times.
USUAL_MALE_MORTALITY = Prior("lognormal", (0.2, 0.3))


class SexAgeModel(PopulationModel):
    name = "sex-age"
    program = "sex_age.stan"
    follows_classes = True
    draws_of_past_years = None  # with fewer than its usual draws, it often fails the checks
    # These two are set by `configured`.
    stages: StageLayout
    counted: Floats
    parameters: tuple[Parameter, ...] = (
        Parameter(
            "survival",
            True,
            1,
            0.9,
            by_class=True,
            linear_from=0.006,
            varied="wider",
            description="Survival from one hunt to the next, without the deaths on record. One "
            "prior, or a map by classes.",
        ),
        Parameter(
            MALE_MORTALITY,
            True,
            UNBOUNDED,
            1,
            least=1e-6,
            optional=True,
            varied="wider",
            description="The older males' rate of natural death over the females', where one prior "
            "of survival is for both. By default {lognormal: [0.2, 0.3]}.",
        ),
        Parameter(
            "recruitment",
            True,
            UNBOUNDED,
            0.7,
            varied="wider",
            description="Young of both sexes at the hunt, for each breeding female. With "
            "`capacity`, it is that at low density.",
        ),
        Parameter(
            "recruitment_sd",
            False,
            UNBOUNDED,
            0.15,
            least=1e-6,
            optional=True,
            varied="wider",
            description="Yearly chance in recruitment, on the log scale.",
        ),
        Parameter(
            "count_per_animal",
            True,
            UNBOUNDED,
            1,
            varied="wider",
            description="What one animal of the classes that are counted adds to the count.",
        ),
        Parameter(
            "process_sd",
            False,
            UNBOUNDED,
            0.05,
            least=1e-6,
            varied="wider",
            description="Yearly chance that all classes share, on the log scale. The luck of "
            "single births and deaths comes on top.",
        ),
        *COUNTING_PARAMETERS,
        GROWTH_DRIFT,
        Parameter(
            "capacity",
            True,
            UNBOUNDED,
            1000,
            least=1e-6,
            optional=True,
            varied="wider",
            description="Lets crowding lower recruitment. The count at which the area's median "
            "region settles without a hunt.",
        ),
    )

    def configured(self, file: ScenarioFile) -> Self:
        model = super().configured(file)
        survival, *others = model.parameters
        by_class = [replace(survival, name=name) for name in survival_groups(file)]
        model.parameters = (*(by_class or [survival]), *others)
        model.stages = StageLayout.of(file)
        model.classes = model.stages.names
        of = model.stages.classes.of(file.data.counts.of)
        model.counted = model.stages.holding(of, file.count_timing)
        return model

    def _shares_survival(self, names: list[str]) -> bool:
        return bool(males_with_shared_prior(self.stages, names).any())

    def default_priors(self, file: ScenarioFile) -> dict[str, Prior]:
        """If the sexes had to die alike, every other rate would bend to explain a skewed herd."""
        stated = [
            *file.priors.items(),
            *(each for area in file.areas.values() for each in area.priors.items()),
        ]
        uncertain = [name for name, prior in stated if not prior.is_fixed]
        own = {MALE_MORTALITY: USUAL_MALE_MORTALITY} if self._shares_survival(uncertain) else {}
        return super().default_priors(file) | own

    def unused_parameters(self, file: ScenarioFile) -> dict[str, str]:
        unused = super().unused_parameters(file)
        if not self._shares_survival([each.name for each in self.parameters]):
            unused[MALE_MORTALITY] = "the older males have their own prior of survival"
        return unused

    def formulation(self, scenario: Scenario, cells: Cells) -> Formulation:
        # Imported here: SciPy is slow to load, and a stored fit does not need it.
        from quotacli.population.sex_age.problem import SexAgeProblem

        return SexAgeProblem(scenario, cells, self.stages, self.counted)

    def life_cycle(
        self, file: ScenarioFile, parameters: Values, landscape: Landscape
    ) -> SexAgeLifeCycle:
        return SexAgeLifeCycle.of(self.stages, self.counted, parameters, landscape.area)

    def taking(self, file: ScenarioFile, parameters: Values, landscape: Landscape) -> ByClass:
        vulnerability = vulnerability_of(self.stages, parameters, landscape.area)
        return ByClass(cache(self.stages.of_label), vulnerability)

    def holding(self, label: str) -> Floats:
        return self.stages.of_label(label)

    def seen_by(self, scenario: Scenario, survey: SurveyData) -> Floats:
        return np.array([self.stages.of_label(each, survey.timing) for each in survey.groups])

    def observes_bag(self, file: ScenarioFile) -> bool:
        return bool(file.data.harvests) and not file.is_by_quota

    def observes_first_counts(self, scenario: Scenario) -> bool:
        return True

    def derived(self, parameters: Values, landscape: Landscape, rng: np.random.Generator) -> Values:
        derived = {"growth_rate": growth_and_structure(self.stages, parameters)[0]}
        if "capacity" in parameters and "regional_capacity" not in parameters:
            relative = relative_capacity(landscape.usual_count, landscape.area)
            derived["regional_capacity"] = parameters["capacity"][:, landscape.area] * relative
        return derived
