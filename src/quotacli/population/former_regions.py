"""Regions that were since split are fitted too. The draws that a fit keeps are of today's."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.engines.problem import Values
from quotacli.store.fit import Coordinates, Variable

FORMER_COUNTS = "former_expected_count"
_DIMENSION = "former_region_year"


@dataclass(frozen=True)
class FormerCounts:
    """Their expected counts are set apart, where nothing adds them to today's."""

    fitted: Coordinates
    # `year` and `region` alone.
    today: Coordinates
    # By the fitted year and region.
    covered: Booleans

    def _positions(self, dimension: str) -> list[int]:
        return [*map(self.fitted[dimension].index, self.today[dimension])]

    @cached_property
    def _is_former(self) -> Booleans:
        return np.asarray(self.covered & ~np.isin(self.fitted["region"], self.today["region"]))

    @property
    def coordinates(self) -> Coordinates:
        years, regions = self.fitted["year"], self.fitted["region"]
        labels = [f"{regions[at]} {years[year]}" for year, at in np.argwhere(self._is_former)]
        return self.fitted | self.today | {_DIMENSION: labels}

    def _of_today(self, variable: Variable) -> Variable:
        values = variable.values
        for axis, name in enumerate(variable.dimensions, 2):
            if name in self.today:
                values = values.take(self._positions(name), axis)
        return replace(variable, values=values)

    def set_apart(self, posterior: dict[str, Variable]) -> dict[str, Variable]:
        kept = {name: self._of_today(variable) for name, variable in posterior.items()}
        former = posterior["expected_count"].values[..., self._is_former]
        return kept | ({FORMER_COUNTS: Variable((_DIMENSION,), former)} if former.size else {})

    def rejoined(self, draws: Values) -> Floats:
        """The expected counts by draw, and the fitted year and region."""
        grid = np.full((len(draws["expected_count"]), *self.covered.shape), np.nan)
        years, regions = np.ix_(self._positions("year"), self._positions("region"))
        grid[:, years, regions] = draws["expected_count"]
        grid[:, self._is_former] = draws.get(FORMER_COUNTS, np.nan)
        return grid
