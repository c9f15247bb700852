"""Growth drift as the count and lynx programs sample it: stan/blocks/growth_drift.stan.

Counts tell the slow swings of growth well and the quick ones not at all. So the yearly changes are
rotated into waves, which leaves them independent normals, and each wave is placed by itself.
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


@dataclass(frozen=True)
class DriftWaves:
    cells: Cells
    is_on: bool
    # For the guide. By cell: a log count and its precision. By step: the count that was shot.
    log_count: Floats
    precision: Floats
    shot: Floats

    @cached_property
    def data(self) -> dict[str, Any]:
        cells, regions = self.cells, len(self.cells.area_of_region)
        years = len(cells.series.years) - 1 if self.is_on else 1
        lags = np.subtract.outer(np.arange(years), np.arange(years))
        lasting = np.tril(KEPT ** np.abs(lags))
        # The mean over the years is the growth rate's to explain.
        swings, sizes, rotation = np.linalg.svd(lasting - lasting.mean(axis=0))
        slots = cells.region[cells.steps] * years + (cells.year[cells.steps] - 1) % years
        steps = np.bincount(cells.region[cells.steps], minlength=regions)[:, None]
        growth = np.zeros(regions * years)
        growth[slots] = self._unusual_growth()
        counting = np.bincount(cells.region) / (np.bincount(cells.region, self.precision) + 1e-6)
        roughness = np.sum(np.diff(swings, axis=0, prepend=0, append=0) ** 2, axis=0)
        return {
            "has_growth_drift": int(self.is_on),
            "n_waves": years,
            "wave_shape": lasting @ rotation.T,
            "drift_of_step": slots + 1,
            "drift_of_last": years * np.arange(1, regions + 1),
            "guide_wave": (sizes * (growth.reshape(regions, years) @ swings)).ravel(),
            "guide_wave_weight": (sizes**2 * steps / years).ravel(),
            "guide_wave_noise": np.outer(counting, roughness).ravel(),
        }

    def _unusual_growth(self) -> Floats:
        """Each step's log growth, less its region's mean."""
        cells, count = self.cells, np.exp(self.log_count)
        first, last = cells.around_growth(self.shot)
        left, grown = count[cells.previous], count[cells.steps]
        growth = np.log(np.maximum(grown + last, grown / 4) / np.maximum(left - first, left / 4))
        region = cells.region[cells.steps]
        return np.asarray(
            growth - (np.bincount(region, growth) / np.maximum(np.bincount(region), 1))[region]
        )

    @property
    def centre(self) -> Values:
        return {"z_wave": np.zeros(len(self.data["guide_wave"]) * self.is_on)}

    def evaluate(
        self, values: Values, process_variance: Floats, z: Floats
    ) -> tuple[Floats, float, Values]:
        """The twin: each step's change in log growth, the log density, and Stan's outputs."""
        if not self.is_on:
            return np.zeros(len(self.cells.previous)), 0.0, {}
        data, sd = self.data, values[GROWTH_DRIFT.name]
        noise = process_variance + data["guide_wave_noise"]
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
