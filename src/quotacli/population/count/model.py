"""The count model, as the rest of the program sees it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.count.life_cycle import CountLifeCycle
from quotacli.population.dynamics import Landscape, LifeCycle, ProcessDraws
from quotacli.population.growth_drift import GROWTH_DRIFT
from quotacli.population.protocol import Formulation, PopulationModel
from quotacli.population.removals import OLDER_FEMALES
from quotacli.population.surveys.errors import COUNTING_PARAMETERS, SD_LINEAR_FROM
from quotacli.population.taking import Pool
from quotacli.scenario.parameters import Parameter, Priors
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import UNBOUNDED
from quotacli.scenario.schema import ScenarioFile


class CountModel(PopulationModel):
    name = "count"
    program = "count.stan"
    parameters = (
        Parameter(
            "growth_rate",
            True,
            UNBOUNDED,
            1.1,
            description="The yearly growth without hunting. 1.2 is 20% a year. With `capacity`, "
            "it is that at low density.",
        ),
        Parameter(
            "count_per_animal",
            True,
            UNBOUNDED,
            0.3,
            varied="wider",
            description="What one animal adds to the count. 1 if the counts are of all animals. "
            "It decides how much one animal shot matters.",
        ),
        Parameter(
            "process_sd",
            False,
            UNBOUNDED,
            0.15,
            least=1e-6,
            linear_from=SD_LINEAR_FROM,
            description="Yearly chance in the population, on the log scale.",
        ),
        *COUNTING_PARAMETERS,
        GROWTH_DRIFT,
        Parameter(
            "growth_rate_sd",
            False,
            UNBOUNDED,
            0.05,
            least=1e-6,
            optional=True,
            replaced_by="capacity",
            description="Lets each region's log growth rate differ from its area's by this much.",
        ),
        Parameter(
            "year_sd",
            False,
            UNBOUNDED,
            0.05,
            least=1e-6,
            optional=True,
            description="Adds a yearly shock on the log scale that all regions share.",
        ),
        Parameter(
            "density_dependence",
            False,
            1,
            0.2,
            least=1e-6,
            optional=True,
            replaced_by="capacity",
            description="Adds crowding. The share of a small loss that is made up in a year.",
        ),
        Parameter(
            "capacity",
            True,
            UNBOUNDED,
            1,
            least=1e-6,
            optional=True,
            description="Adds crowding around an estimated level. The count at which the area's "
            "median region settles without a hunt.",
        ),
        Parameter(
            "capacity_sd",
            False,
            UNBOUNDED,
            0.5,
            least=1e-6,
            needs="capacity",
            description="How far each region's log capacity differs from its area's.",
        ),
        Parameter(
            "capacity_drift",
            False,
            UNBOUNDED,
            0.1,
            least=1e-6,
            optional=True,
            needs="capacity",
            description="Lets each region's log capacity change by this much a year.",
        ),
        Parameter(
            "capacity_persistence",
            False,
            1,
            0.9,
            least=1e-6,
            may_be=(1,),
            optional=True,
            needs="capacity_drift",
            description="The share of a change of capacity that is kept each year. Without it, "
            "changes last.",
        ),
        Parameter(
            "dispersal",
            False,
            1,
            0.2,
            least=1e-6,
            optional=True,
            description="Adds movement. The share of every region's animals that settles anew "
            "each year.",
        ),
        Parameter(
            "method_effect",
            False,
            UNBOUNDED,
            1,
            description="Multiplies the expected count from `method_change` on.",
        ),
    )

    def formulation(self, scenario: Scenario, cells: Cells) -> Formulation:
        # Imported here: SciPy is slow to load, and a stored fit does not need it.
        from quotacli.population.count.problem import CountProblem

        return CountProblem(scenario, cells)

    def life_cycle(self, file: ScenarioFile, parameters: Values, landscape: Landscape) -> LifeCycle:
        return CountLifeCycle(file, parameters, landscape)

    def observes_first_counts(self, scenario: Scenario) -> bool:
        return "capacity" in scenario.priors

    def pools(self, file: ScenarioFile) -> tuple[Pool, ...]:
        return (Pool(slice(None), OLDER_FEMALES if file.removals == "older-females" else None),)

    def unused_parameters(self, file: ScenarioFile) -> dict[str, str]:
        unused = super().unused_parameters(file)
        if sum(len(area.regions) or 1 for area in file.areas.values()) == 1:
            unused["dispersal"] = "there is only one region"
        if all(len(area.regions) <= 1 for area in file.areas.values()):
            unused["capacity_sd"] = "no area has more than one region"
        if file.method_change is None:
            unused["method_effect"] = "there is no `method_change` year"
        return unused

    def ignored_keys(self, file: ScenarioFile) -> list[str]:
        return []

    def possible_priors(self, priors: Priors, complain: Callable[[str, str], None]) -> Priors:
        """A population that cannot grow has no capacity."""
        if "capacity" not in priors or "growth_rate" not in priors:
            return priors
        if any(prior.high <= 1 for prior in priors["growth_rate"]):
            complain("growth_rate", "is that at low density under a `capacity`. Raise it above 1.")
        cut = tuple(replace(prior, low=max(prior.low, 1)) for prior in priors["growth_rate"])
        return priors | {"growth_rate": cut}

    def derived(self, parameters: Values, landscape: Landscape, rng: np.random.Generator) -> Values:
        name = "capacity" if "capacity" in parameters else "growth_rate"
        if name == "growth_rate" and "growth_rate_sd" not in parameters:
            return {}
        regional = parameters.get(f"regional_{name}")
        if regional is None:
            offsets = parameters.get(f"{name}_sd", 0) * rng.standard_normal(len(landscape.area))
            regional = parameters[name][:, landscape.area] * np.exp(offsets)
        # The drift starts from the region's own level.
        start = {"last_capacity": regional} if "capacity_drift" in parameters else {}
        return {f"regional_{name}": regional} | start

    def drifted(self, noise: ProcessDraws) -> Values:
        return {} if noise.habitat is None else {"last_capacity": np.exp(noise.habitat)}
