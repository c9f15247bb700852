"""The counts that a fit observes, one by one, for ArviZ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats, Integers
from quotacli.common.densities import log_lognormal_density, log_normal_density, log_poisson_mass
from quotacli.engines.problem import Values
from quotacli.population.former_regions import FormerCounts
from quotacli.population.surveys.errors import ERROR_PARAMETER, Counting
from quotacli.population.surveys.likelihood import Likelihood
from quotacli.store.observations import Observations


@dataclass(frozen=True)
class ObservedCounts:
    """Region by region, and within each year by year."""

    likelihood: Likelihood
    regions: tuple[str, ...]
    former: FormerCounts | None = None

    @cached_property
    def _cells(self) -> Integers:
        cells = self.likelihood.cells
        order = np.lexsort((cells.year, cells.region))
        return order[cells.observed[order] > 0]

    @property
    def _places(self) -> tuple[Integers, Integers]:
        cells = self.likelihood.cells
        return cells.year[self._cells], cells.region[self._cells]

    def _expected(self, draws: Values) -> Floats:
        grid = self.former.rejoined(draws) if self.former else draws["expected_count"]
        return grid[:, *self._places]

    def _counting(self, draws: Values) -> Counting:
        errors = {name: draws[name][:, None] for name in ERROR_PARAMETER.values() if name in draws}
        variance = self.likelihood.variance(errors)[..., self._cells]
        limit = self.likelihood.cells.series.counts.detection_limit
        return Counting(self.likelihood.observation, variance, limit)

    def _log_likelihood(self, draws: Values) -> Floats:
        count, expected = self.likelihood.cells.count[self._cells], self._expected(draws)
        counting = self._counting(draws)
        if counting.observation == "poisson":
            return log_poisson_mass(count, expected)
        if counting.observation == "lognormal":
            sd, limit = np.sqrt(counting.variance), counting.detection_limit
            density = log_lognormal_density(np.maximum(count, limit), expected, sd)
            below = np.log(limit / expected) / sd
        else:
            sd = np.sqrt(counting.variance * expected)
            density, below = log_normal_density(count, expected, sd), -expected / sd
        density[:, count == 0] = special.log_ndtr(below[:, count == 0])
        return density

    def observations(self) -> Observations:
        cells, (year, region) = self.likelihood.cells, self._places
        return Observations(
            "count",
            cells.count[self._cells],
            {
                "year": cells.series.years[year].tolist(),
                "region": [self.regions[column] for column in region],
            },
            self._log_likelihood,
            lambda draws, rng: self._counting(draws).draw(self._expected(draws), rng),
        )
