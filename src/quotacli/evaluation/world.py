"""The true world of a trial: one posterior draw a path, and all of its chance, drawn once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.engines.problem import Values
from quotacli.evaluation.settings import MOST_PATH_REGION_YEARS
from quotacli.evaluation.units import columns_of, usual_count, working_objective
from quotacli.population.counting import Counting
from quotacli.population.dynamics import Dynamics
from quotacli.population.harvest import Harvest
from quotacli.population.model import Population
from quotacli.population.paths import Chance
from quotacli.scenario.population import Unit
from quotacli.scenario.schema import Objective
from quotacli.store.fit import Fit

# Separate streams of random numbers, so that one rule's needs never shift another's chance.
NATURE, COUNTING, FILLING, DECIDING = range(4)


@dataclass(frozen=True)
class World:
    """One managed unit. Years are numbered from the data's last, which is 0."""

    population: Population
    unit: Unit
    columns: list[int]
    parameters: Values
    # In year 0, before its hunt: (path, region, class).
    state: Floats
    # Of year 0 and of each year with a quota.
    chances: list[Chance]
    # The fit's median of the expected count: (year of the data, region).
    fitted: Floats
    seed: int

    @property
    def paths(self) -> int:
        return len(self.state)

    @property
    def years(self) -> int:
        return len(self.chances) - 1

    def generator(self, stream: int, year: int = 0) -> np.random.Generator:
        return np.random.default_rng([self.seed, stream, self.columns[0], year])

    @cached_property
    def dynamics(self) -> Dynamics:
        """Of this unit's regions alone."""
        population = self.population
        landscape = population.landscape.only(self.columns)
        return population.model.dynamics(population.scenario.file, self.parameters, landscape)

    @cached_property
    def counting(self) -> Counting:
        return self.population.counting(self.parameters).only(self.columns)

    @cached_property
    def last_count(self) -> Floats:
        """By region. The fit stands in for a count that is missing."""
        counted = self.population.series.count[-1, self.columns]
        return np.where(np.isnan(counted), self.fitted[-1], counted)

    @cached_property
    def last_harvest(self) -> Harvest:
        known = self.population.series.harvest[-1]
        parts = (known.animals, known.older_females, known.young_females)
        return Harvest(*(np.nan_to_num(part[self.columns]) for part in parts))

    def modelled(self, harvest: Harvest) -> Floats:
        """The part of a harvest that the model takes off."""
        return np.asarray(
            sum(self.population.model.removed(self.population.scenario.file, harvest))
        )

    @cached_property
    def modelled_share(self) -> float:
        shares = self.population.composition
        usual = (1.0, shares.older_females.mean, shares.young_females.mean)
        return float(self.modelled(Harvest(*map(np.array, usual))))

    @cached_property
    def seen(self) -> Floats:
        """The count per modelled animal in an average year: (path, region)."""
        return np.asarray(np.mean([chance.noise.seen for chance in self.chances], axis=0))

    @cached_property
    def usual_count(self) -> float:
        return usual_count(self.population, self.unit)

    @cached_property
    def animals_per_count(self) -> float:
        """The harvest that would empty the unit, for each one counted."""
        usual = self.population.series.usual_count[self.columns]
        return float(np.average(1 / self.seen.mean(axis=0), weights=usual) / self.modelled_share)

    @property
    def size(self) -> float:
        """In animals, at the mean count, or at the latest where the population has grown."""
        return self.animals_per_count * max(self.usual_count, float(self.fitted[-1].sum()))

    @cached_property
    def objective(self) -> Objective:
        return working_objective(self.population, self.unit)[0]

    @property
    def target(self) -> float:
        """The count that default settings aim at. An objective of 0 gives them no scale."""
        middle = (self.objective.low + self.objective.high) / 2
        return middle or self.usual_count

    @cached_property
    def ceiling(self) -> float:
        """Neither the objective nor the data speak for a count above this."""
        return max(self.objective.high, float(np.nansum(self.fitted, axis=1).max()))


def spread_over(draws: Floats, paths: int) -> Floats:
    """Evenly along the chains, in their order."""
    return draws[np.arange(paths) * len(draws) // paths]


def require_feasible(population: Population, paths: int, years: int) -> None:
    regions = len(population.scenario.regions)
    shares = population.composition
    problems = []
    if paths * years * regions > MOST_PATH_REGION_YEARS:
        problems.append(
            f"--paths: {paths} paths of {years} years in {regions} regions are more than the limit "
            f"of {MOST_PATH_REGION_YEARS:,} in all. Lower --paths or --years."
        )
    if population.scenario.female_columns and not shares.older_females.mean:
        problems.append(
            f"{population.scenario.document.path.name}: the harvest holds no older females, so no "
            "rule would bear on them. State their share under `harvest_composition`."
        )
    if problems:
        raise InputError(problems)


def build_worlds(
    population: Population, fit: Fit, units: Sequence[Unit], paths: int, years: int, seed: int
) -> list[World]:
    """Chance is drawn for all regions at once, since they share good and bad years."""
    require_feasible(population, paths, years)
    parameters = {
        name: spread_over(fit.draws(name), paths)
        for name in fit.posterior
        if name != "expected_count"
    }
    state = parameters.pop("state")
    dynamics = population.dynamics(parameters)
    columns = [columns_of(population.scenario, unit) for unit in units]
    chances: list[list[Chance]] = [[] for _ in units]
    noise = None
    for year in range(years + 1):
        rng = np.random.default_rng([seed, NATURE, year])
        noise = dynamics.noise(rng, population.last_year + year + 1, noise)
        chance = Chance(noise, population.composition.draw(rng, state.shape[:2]))
        for of_unit, own in zip(chances, columns, strict=True):
            of_unit.append(chance.only(own))
    fitted = np.median(fit.draws("expected_count"), axis=0)
    worlds = []
    for unit, own, of_unit in zip(units, columns, chances, strict=True):
        regional = {
            name: values[:, own] if fit.posterior[name].dimensions == ("region",) else values
            for name, values in parameters.items()
        }
        worlds.append(
            World(population, unit, own, regional, state[:, own], of_unit, fitted[:, own], seed)
        )
    return worlds
