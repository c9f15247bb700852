"""One cell of stan/sex_age.stan in NumPy, for its twin and its guide. It steps as forecasts do."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.cells import SD_OF_OPEN_START, Cells
from quotacli.population.growth_drift import KEPT
from quotacli.population.prior_table import PriorTable
from quotacli.population.removals import OTHER_DEATH, RELEASE, Removals
from quotacli.population.sex_age.life_cycle import (
    MALE_MORTALITY,
    SexAgeLifeCycle,
    growth_and_structure,
    males_with_shared_prior,
    relative_capacity,
    survival_stages,
    vulnerability_name,
    vulnerability_of,
)
from quotacli.population.sex_age.stages import StageLayout
from quotacli.population.surveys.figures import Figures
from quotacli.population.taking import ByClass, excess, in_all_classes
from quotacli.scenario.classes import classes_in, label_of

# The parameters that scale a cell's first three shocks. The others are each stage's own luck.
SHOCK_SDS = ("growth_drift", "process_sd", "recruitment_sd")
# On the log scale. The prior of each class's chance of being met by a hunter; and how far a first
# year's older males, and each stage by itself, may be from the structure of an unhunted herd.
VULNERABILITY_SD, FIRST_MALES_SD, FIRST_STAGE_SD = 2.0, 0.7, 0.3
# Where a view looks, by a survey's timing: the position in `Year`.
_SOURCES = {"before-births": 0, "before-hunt": 0, "after-hunt": 1, "met": 2, "bag": 3}


class Year(NamedTuple):
    """Arrays are (point, cell, stage), but for the change in growth."""

    before_hunt: Floats
    after_hunt: Floats
    as_met: Floats
    in_bag: Floats
    # By how far the hunt passes each stage, and then all together.
    shortage: Floats
    growth_change: Floats


@dataclass(frozen=True)
class RegionRates:
    """What some points of the parameters make of each region."""

    value: Floats
    log_factor: Floats
    life_cycle: SexAgeLifeCycle
    taking: ByClass


@dataclass(frozen=True)
class Years:
    """A point is the table's free parameters, the log vulnerabilities, and the log factors."""

    cells: Cells
    stages: StageLayout
    counted: Floats
    table: PriorTable
    figures: Figures

    @cached_property
    def removals(self) -> Removals:
        return self.cells.series.fitted_removals.changed(self.cells.of)

    @cached_property
    def blocks(self) -> list[str]:
        """The groups of classes whose vulnerability the bag can tell apart."""
        of_bag = [each for each in self.figures.surveys if each.timing in ("met", "bag")]
        groups = [classes_in(label) for each in of_bag for label in each.groups]
        alike: dict[tuple[bool, ...], list[str]] = {}
        for name in self.stages.classes.names if groups else ():
            alike.setdefault(tuple(name in group for group in groups), []).append(name)
        return list(map(label_of, alike.values()))

    @property
    def areas(self) -> int:
        return int(self.cells.area_of_region.max()) + 1

    @property
    def parts(self) -> list[int]:
        """Where a point's second and third parts start, and where it ends."""
        sizes = [self.table.free, self.areas * len(self.blocks), len(self.figures.factors)]
        return list(np.cumsum(sizes))

    @cached_property
    def _relative_capacity(self) -> Floats:
        return relative_capacity(self.cells.series.counts.usual, self.cells.area_of_region)

    def parameters(self, value: Floats, log_vulnerability: Floats) -> Values:
        """Under their names in a fit."""
        parameters = {name: each.values for name, each in self.table.label(value).items()}
        if "capacity" in parameters:
            by_area = parameters["capacity"][..., self.cells.area_of_region]
            parameters["regional_capacity"] = by_area * self._relative_capacity
        logs = log_vulnerability.reshape(*value.shape[:-1], self.areas, len(self.blocks))
        for at, label in enumerate(self.blocks):
            parameters[vulnerability_name(label)] = np.exp(logs[..., at])
        return parameters

    def rates(self, points: Floats) -> RegionRates:
        raw, log_vulnerability, log_factor = np.split(points, self.parts[:2], axis=-1)
        value, area = self.table.values(raw), self.cells.area_of_region
        parameters = self.parameters(value, log_vulnerability)
        return RegionRates(
            value,
            log_factor,
            SexAgeLifeCycle.of(self.stages, self.counted, parameters, area),
            ByClass(cache(self.stages.of_label), vulnerability_of(self.stages, parameters, area)),
        )

    @cached_property
    def count_by_stage(self) -> Floats:
        """Each area's stable structure, scaled so that its count is 1."""
        start = {name: each.values for name, each in self.table.label(self.table.starts).items()}
        structure = growth_and_structure(self.stages, start)[1]
        return np.asarray(structure / (structure @ self.counted)[:, None])

    @cached_property
    def _first_count(self) -> Floats:
        cells, starts = self.cells, self.cells.starts
        count = cells.first_count
        if cells.calendar.counts_after_hunt:
            per_animal = self.table.start("count_per_animal")[cells.area_of_region]
            count = count + per_animal * self.removals.total[starts]
        return count

    @cached_property
    def _first_spread(self) -> Floats:
        stages = self.stages
        older_males = ~stages.is_female * (1 - stages.is_young)
        common = [0 * older_males, 0 * older_males, FIRST_MALES_SD * older_males]
        return np.column_stack([*common, FIRST_STAGE_SD * np.eye(len(stages))])

    def year(
        self, rates: RegionRates, cells: Integers, left: Floats, change: Floats, shocks: Floats
    ) -> Year:
        """From what the hunt before these cells `left`, and the `change` in growth until then."""
        regions = self.cells.region[cells].tolist()
        life_cycle, taking = rates.life_cycle.only(regions), rates.taking.only(regions)
        is_step = cells >= self.cells.steps.start
        drift_sd = rates.value[:, self.table.positions["growth_drift"]]
        change = is_step * (KEPT * change + drift_sd * shocks[..., 0])
        grown = (
            life_cycle.grown(left, life_cycle.drawn(shocks[..., 1:])) * np.exp(change)[..., None]
        )
        of_first = shocks * ~is_step[:, None]
        first = self.count_by_stage[self.cells.area[cells]] * np.exp(
            of_first @ self._first_spread.T
        )
        size = self._first_count[regions] * np.exp(SD_OF_OPEN_START * of_first[..., 1])
        first *= (size / (first @ self.counted))[..., None]
        animals = np.where(is_step[:, None], grown, first / life_cycle.count_per_animal[..., None])
        removals = replace(self.removals, numbers=self.removals.numbers[..., cells])
        bag = taking.bag(animals, removals)
        in_all = excess(*in_all_classes(animals, removals))[..., None]
        shortage = np.log1p(np.concatenate([excess(animals, bag), in_all], axis=-1))
        after = taking.after(animals, removals)
        return Year(animals, after, animals * taking.vulnerability, bag, shortage, change)

    @cached_property
    def _views(self) -> tuple[Floats, Integers]:
        """What each view holds, by (source, view, stage); and each figure's. 0 is the count's."""
        views = [(int(self.cells.calendar.counts_after_hunt), self.counted)]
        firsts = []
        for survey in self.figures.surveys:
            firsts.append(len(views))
            source = _SOURCES[survey.timing]
            views += [(source, self.stages.of_label(at, survey.timing)) for at in survey.groups]
        holds = np.zeros((4, len(views), len(self.stages)))
        for at, (source, stages) in enumerate(views):
            holds[source, at] = stages
        columns = self.figures.columns
        return holds, np.array(firsts, int)[columns["survey"]] + columns["group"]

    def expected(self, rates: RegionRates, year: Year) -> tuple[Floats, Floats]:
        """From a `year` of all cells: the expected counts, and the expected figures."""
        holds, view = self._views
        views = np.sum([year[source] @ holds[source].T for source in range(4)], axis=0)
        in_view = views[:, self.figures.columns["cell"], view]
        counts = views[..., 0] * rates.life_cycle.count_per_animal[:, self.cells.region]
        return counts, self.figures.expected(in_view, rates.value, rates.log_factor)

    @cached_property
    def class_holds(self) -> Floats:
        return np.array([self.stages.holding([name]) for name in self.stages.classes.names])

    def stan_data(self) -> dict[str, Any]:
        cells, stages, (holds, view) = self.cells, self.stages, self._views
        survival = survival_stages(stages, list(self.table.positions)).items()
        rows = sum(np.outer(self.table.positions[name], own) for name, own in survival)
        shares_prior = males_with_shared_prior(stages, list(self.table.positions))
        mortality = np.where(
            shares_prior, self.table.positions[MALE_MORTALITY][:, None], len(self.table.rows)
        )
        block = sum(at * stages.of_label(label) for at, label in enumerate(self.blocks))
        by_area = len(self.blocks) * np.arange(self.areas)[:, None] + np.zeros(len(stages))
        vectors = ("ageing", "is_young", "is_breeding", "is_open", "lived_through")
        return {name: getattr(stages, name) for name in vectors} | {
            "n_stages": len(stages),
            "is_counted": self.counted,
            "came_from": stages.came_from + 1,
            "row_stage_survival": np.ravel(rows).astype(int) + 1,
            "row_stage_mortality": mortality.ravel() + 1,
            "drift_kept": KEPT,
            "has_capacity": int("capacity" in self.table.stated),
            "relative_capacity": self._relative_capacity,
            "cell_region": cells.region + 1,
            "first_size": self._first_count,
            "first_sd": SD_OF_OPEN_START,
            "first_shares": self.count_by_stage.T,
            "first_spread": self._first_spread,
            "n_groups": len(self.removals.classes),
            "group_holds": np.array(list(map(stages.of_label, self.removals.classes))),
            "shot": np.maximum(self.removals.numbers[0], 0),
            "other_deaths": self.removals.number_by(OTHER_DEATH),
            "released": self.removals.number_by(RELEASE),
            "n_vulnerabilities": self.areas * len(self.blocks),
            "stage_vulnerability": (by_area + block).ravel().astype(int) + 1,
            "vulnerability_sd": VULNERABILITY_SD,
            "n_views": holds.shape[1],
            "view_holds": holds,
            "count_view": holds.shape[1] * np.arange(len(cells.year)) + 1,
            "seen_view": holds.shape[1] * self.figures.columns["cell"] + view + 1,
            "n_classes": len(self.class_holds),
            "class_holds": self.class_holds,
        }
