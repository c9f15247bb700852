"""The count model, as the rest of the program sees it."""

import numpy as np

from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.count.dynamics import CountDynamics
from quotacli.population.counting import COUNTING_PARAMETERS
from quotacli.population.dynamics import Dynamics, Landscape
from quotacli.population.protocol import Formulation, PopulationModel
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import UNBOUNDED
from quotacli.scenario.schema import ScenarioFile


class CountModel(PopulationModel):
    name = "count"
    program = "count.stan"
    parameters = (
        Parameter("growth_rate", True, UNBOUNDED, 1.1),
        Parameter("count_per_animal", True, UNBOUNDED, 0.3, varied="wider"),
        Parameter("process_sd", False, UNBOUNDED, 0.15, least=1e-6),
        *COUNTING_PARAMETERS,
        Parameter("growth_rate_sd", False, UNBOUNDED, 0.05, least=1e-6, optional=True),
        Parameter("year_sd", False, UNBOUNDED, 0.05, least=1e-6, optional=True),
        Parameter("density_dependence", False, 1, 0.2, least=1e-6, optional=True),
        Parameter("dispersal", False, 1, 0.2, least=1e-6, optional=True),
        Parameter("method_effect", False, UNBOUNDED, 1),
    )

    def formulation(self, scenario: Scenario, cells: Cells) -> Formulation:
        # Imported here: SciPy is slow to load, and a stored fit does not need it.
        from quotacli.population.count.problem import CountProblem

        return CountProblem(scenario, cells)

    def dynamics(self, file: ScenarioFile, parameters: Values, landscape: Landscape) -> Dynamics:
        return CountDynamics(file, parameters, landscape)

    def female_columns(self, file: ScenarioFile) -> tuple[str, ...]:
        return ("harvest_older_females",) if file.removals == "older-females" else ()

    def unused_parameters(self, file: ScenarioFile) -> dict[str, str]:
        unused = super().unused_parameters(file)
        if sum(len(area.regions) or 1 for area in file.areas.values()) == 1:
            unused["dispersal"] = "there is only one region"
        if file.method_change is None:
            unused["method_effect"] = "there is no `method_change` year"
        return unused

    def ignored_keys(self, file: ScenarioFile) -> list[str]:
        return []

    def derived(self, parameters: Values, landscape: Landscape, rng: np.random.Generator) -> Values:
        if "growth_rate_sd" not in parameters or "regional_growth_rate" in parameters:
            return {}
        offsets = parameters["growth_rate_sd"] * rng.standard_normal(len(landscape.area))
        by_area = parameters["growth_rate"][:, landscape.area]
        return {"regional_growth_rate": by_area * np.exp(offsets)}
