"""Growth drift as the count and lynx programs sample it: stan/blocks/growth_drift.stan.

Counts tell the slow swings of growth well and the quick ones not at all. So the yearly changes are
rotated into waves, which leaves them independent normals, and each wave is placed by itself. The
last wave is level: it adds the same to every year's growth.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.growth_drift import GROWTH_DRIFT, KEPT, LAST_FACTOR
from quotacli.store.fit import Variable

# The guide is exact at these two process SDs. The waves are those that the counts tell apart at the
# first, where the counts tell most.
SMALL_SD, USUAL_SD = 0.003, 0.08


@dataclass(frozen=True)
class DriftWaves:
    cells: Cells
    is_on: bool
    # For the guide. By cell: a log count and its precision. By step: the count that was shot.
    log_count: Floats
    precision: Floats
    shot: Floats
    # Whether the model places the level wave itself, with the growth rate that it adds to.
    is_level_apart: bool = False

    @cached_property
    def data(self) -> dict[str, Any]:
        cells, regions = self.cells, len(self.cells.area_of_region)
        years = len(cells.series.years) - 1 if self.is_on else 1
        slots = cells.region[cells.steps] * years + (cells.year[cells.steps] - 1) % years
        shape = self._shape(years) if self.is_on else np.ones((1, 1))
        guide = np.zeros((3, regions, years))
        if self.is_on:
            guide[..., :-1] = np.stack([self._guide(n, shape[:, :-1]) for n in range(regions)], 1)
        level_size = shape[0, -1] * self.is_on * self.is_level_apart
        shape[:, -1] -= level_size
        return {
            "has_growth_drift": int(self.is_on),
            "n_waves": years,
            "wave_shape": shape,
            "level_size": level_size,
            "drift_of_step": slots + 1,
            "drift_of_last": years * np.arange(1, regions + 1),
            "guide_wave": guide[0].ravel(),
            "guide_wave_weight": guide[1].ravel(),
            "guide_wave_noise": guide[2].ravel(),
        }

    def _shape(self, years: int) -> Floats:
        """What each wave of height 1 adds to each year's log growth: (year, wave)."""
        lags = np.subtract.outer(np.arange(years), np.arange(years))
        lasting = np.tril(KEPT ** np.abs(lags))
        level = np.linalg.solve(lasting, np.ones(years))
        swings = lasting @ np.linalg.svd(level[None])[2][1:].T
        regions = range(len(self.cells.area_of_region))
        precision = sum(self._evidence(region, swings, SMALL_SD)[0] for region in regions)
        swings = swings @ np.linalg.eigh(precision)[1]
        return np.column_stack([swings, np.full(years, 1 / np.linalg.norm(level))])

    def _guide(self, region: int, swings: Floats) -> Floats:
        """The region's `guide_wave`, `guide_wave_weight` and `guide_wave_noise`."""
        (best, information), (usual, _) = (
            self._evidence(region, swings, sd) for sd in (SMALL_SD, USUAL_SD)
        )
        least, more = (1 / (np.diag(each) + 1e-6) for each in (best, usual))
        weight = (USUAL_SD**2 - SMALL_SD**2) / np.maximum(more - least, 1e-9)
        # The waves are shared, so in one region they are not quite independent.
        of_prior = np.eye(len(best)) / GROWTH_DRIFT.typical**2
        height = np.linalg.solve(best + of_prior, information) * (1 + least * np.diag(of_prior))
        return np.array([weight * height, weight, weight * least])

    def _evidence(self, region: int, swings: Floats, process_sd: float) -> tuple[Floats, Floats]:
        """What a region's counts say of the waves' heights, whatever its mean growth.

        That is their precision, and the precision times their estimate.
        """
        cells, count = self.cells, np.exp(self.log_count)
        own = np.flatnonzero(cells.region == region)
        steps = own[1:] - cells.steps.start
        first, last = (each[steps] for each in cells.around_growth(self.shot))
        before, after = count[own[:-1]], count[own[1:]]
        left, grown = np.maximum(before - first, before / 4), np.maximum(after + last, after / 4)
        # Each step's log growth errs by the errors of its two counts, as the hunt magnifies them.
        errors = np.eye(len(own))
        errors = errors[1:] * (after / grown)[:, None] - errors[:-1] * (before / left)[:, None]
        variance = 1 / (self.precision[own] + 0.1)
        if region not in cells.open_starts:
            variance[0] = process_sd**2
        covariance = errors * variance @ errors.T + process_sd**2 * np.eye(len(steps))
        # A variance of 1 that all steps share leaves the mean growth free.
        shapes = swings[cells.year[own[1:]] - 1]
        weighted = np.linalg.solve(covariance + 1, shapes).T
        return weighted @ shapes, weighted @ np.log(grown / left)

    @property
    def centre(self) -> Values:
        return {"z_wave": np.zeros(len(self.data["guide_wave"]) * self.is_on)}

    def evaluate(
        self, values: Values, process_variance: Floats, z: Floats, counting: float = 1
    ) -> tuple[Floats, float, Values]:
        """The twin: each step's change in log growth, the log density, and Stan's outputs.

        `counting` is the variance of the counts over the guide's.
        """
        if not self.is_on:
            return np.zeros(len(self.cells.previous)), 0.0, {}
        data, sd = self.data, values[GROWTH_DRIFT.name]
        noise = process_variance + counting * data["guide_wave_noise"]
        unknown = 1 / (sd**-2 + data["guide_wave_weight"] / noise)
        wave = unknown * data["guide_wave"] / noise + np.sqrt(unknown) * z
        density = np.sum(np.log(np.sqrt(unknown) / sd) - 0.5 * (wave / sd) ** 2)
        last = self._changes(wave)[data["drift_of_last"] - 1]
        return self.of_steps(wave), float(density), {"wave": wave, "last_growth_change": last}

    def _changes(self, wave: Floats) -> Floats:
        by_region = wave.reshape(*wave.shape[:-1], -1, self.data["n_waves"])
        return np.asarray((by_region @ self.data["wave_shape"].T).reshape(wave.shape))

    def of_steps(self, wave: Floats) -> Floats:
        return np.asarray(self._changes(wave)[..., self.data["drift_of_step"] - 1])

    def label(self, draws: Values) -> dict[str, Variable]:
        if not self.is_on:
            return {}
        return {LAST_FACTOR: Variable(("region",), np.exp(draws["last_growth_change"]))}
