"""The true world of a trial: one posterior draw a path, and all of its chance, drawn once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.evaluation.designs import AS_NOW, Design
from quotacli.evaluation.kalman_filter import KalmanFilter
from quotacli.evaluation.mean_model import MeanModel
from quotacli.evaluation.settings import MOST_PATH_REGION_YEARS
from quotacli.evaluation.units import columns_of, usual_count, working_objective
from quotacli.population.assessment import Assessment, Member
from quotacli.population.dynamics import Dynamics
from quotacli.population.model import Population
from quotacli.population.paths import YearDraws
from quotacli.population.removals import Removals
from quotacli.population.surveys.errors import Counting
from quotacli.population.surveys.schedule import (
    FutureSurvey,
    SurveySchedule,
    future_surveys,
)
from quotacli.scenario.amounts import Objective
from quotacli.scenario.units import Unit

# Separate streams of random numbers, so that one rule's needs never shift another's chance.
NATURE, COUNTING, FILLING, DECIDING, CRASHING = range(5)


@dataclass(frozen=True)
class Truth:
    """The paths on which one model is the true one."""

    population: Population
    dynamics: Dynamics
    counting: Counting
    # In year 0: (path, region, class).
    state: Floats
    # Of the step from each year to the next.
    yearly_draws: list[YearDraws]
    surveys: Sequence[FutureSurvey] = ()


@dataclass(frozen=True)
class World:
    """The regions of one unit. Years are numbered from the data's last, which is 0."""

    # What the manager believes.
    assessment: Assessment
    unit: Unit
    columns: list[int]
    truths: list[Truth]
    # The main fit's median of the expected count: (year of the data, every region).
    all_fitted: Floats
    seed: int
    design: Design = AS_NOW
    # Measured when first needed, and shared with the world's copies.
    _mean_models: list[MeanModel] = field(default_factory=list)

    @property
    def population(self) -> Population:
        return self.assessment.population

    @property
    def paths(self) -> int:
        return sum(len(truth.state) for truth in self.truths)

    @property
    def lead(self) -> int:
        """The year of the first hunt with a quota."""
        return self.assessment.decision.lead

    @property
    def years(self) -> int:
        return len(self.truths[0].yearly_draws) - self.lead

    @property
    def fitted(self) -> Floats:
        return self.all_fitted[:, self.columns]

    def repeated(self, times: int) -> "World":
        return replace(self, truths=self.truths * times)

    def monitored(self, design: Design) -> "World":
        """The same futures, counted by another design."""
        return replace(self, design=design)

    def generator(self, stream: int, year: int = 0) -> np.random.Generator:
        return np.random.default_rng([self.seed, stream, self.columns[0], year])

    def crash_lots(self, turn: int) -> Floats:
        """Uniform draws by path and region. The regions of an area share theirs, in any world."""
        rng, area = (
            np.random.default_rng([self.seed, CRASHING, turn]),
            self.population.landscape.area,
        )
        return rng.random((self.paths, area.max() + 1))[:, area[self.columns]]

    @cached_property
    def filters(self) -> list[KalmanFilter]:
        """One for each of the manager's models."""
        if not self._mean_models:
            members = self.assessment.members
            self._mean_models.extend(MeanModel(each, self.columns, self.seed) for each in members)
        return [KalmanFilter(each.monitored(self.design), self.paths) for each in self._mean_models]

    @cached_property
    def last_count(self) -> Floats:
        """Each region's count in the data's last year.

        The fit stands in for a count that is missing.
        """
        counted = self.population.series.counts.values[-1, self.columns]
        return np.where(np.isnan(counted), self.fitted[-1], counted)

    @cached_property
    def schedules(self) -> dict[str, SurveySchedule]:
        found = self.design.schedules(self.population)
        return {name: each.only(self.columns) for name, each in found.items()}

    @cached_property
    def last_harvest(self) -> Removals:
        return self.assessment.decision.last_harvest(self.population)[self.columns]

    @cached_property
    def usual_count(self) -> float:
        return usual_count(self.population, self.unit)

    @cached_property
    def animals_per_count(self) -> float:
        """The harvest that would empty the unit, for each one counted."""
        mean_model, usual = (
            self.filters[0].mean_model,
            self.population.series.counts.usual[self.columns],
        )
        return float(
            np.average(1 / mean_model.noise.detection_rate[0], weights=usual)
            / mean_model.removed_share
        )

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
    assessment: Assessment,
    units: Sequence[Unit],
    paths: int,
    years: int,
    seed: int,
    truth: Assessment | None = None,
) -> list[World]:
    """Each model of `truth`, by default the manager's own, is true on its share of the paths."""
    require_feasible(assessment.population, paths, years)
    columns = [columns_of(assessment.population.scenario, unit) for unit in units]
    steps = years + assessment.decision.lead
    by_member = [
        _truths(member, own, steps, columns, [seed, NATURE, *([position] if position else [])])
        for position, (member, own) in enumerate((truth or assessment).shared_out(paths))
    ]
    fitted = np.median(assessment.fits[0].draws("expected_count"), axis=0)
    return [
        World(assessment, unit, own, list(truths), fitted, seed)
        for unit, own, *truths in zip(units, columns, *by_member, strict=True)
    ]


def _truths(
    member: Member, paths: int, steps: int, columns: list[list[int]], seed: list[int]
) -> list[Truth]:
    """Chance is drawn for all regions at once, since they share good and bad years."""
    population = member.population
    parameters, state = member.start(paths)
    dynamics, counting = population.dynamics(parameters), population.counting(parameters)
    yearly_draws: list[list[YearDraws]] = [[] for _ in columns]
    noise = None
    for year in range(steps):
        rng = np.random.default_rng([*seed, year])
        noise = dynamics.noise(rng, population.last_year + year + 1, noise)
        year_draws = YearDraws(noise, population.composition.draw(rng, state.shape[:2]))
        for of_unit, own in zip(yearly_draws, columns, strict=True):
            of_unit.append(year_draws.only(own))
    truths = []
    for own, of_unit in zip(columns, yearly_draws, strict=True):
        parameters, state = member.start(paths, own)
        landscape = population.landscape.only(own)
        local = population.model.dynamics(population.scenario, parameters, landscape)
        surveys = future_surveys(population, parameters, own)
        truths.append(Truth(population, local, counting.only(own), state, of_unit, surveys))
    return truths
