"""A change of fortune that lasts, in any model."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.priors import UNBOUNDED

# The share of a change that is kept each year. If all were, growth would leave the range that the
# species can have within the 25 years of a trial.
KEPT = 0.9
# In a fit: by region, the factor on the last year's growth.
LAST_FACTOR = "last_growth_factor"
GROWTH_DRIFT = Parameter(
    "growth_drift",
    False,
    UNBOUNDED,
    0.03,
    least=1e-6,
    optional=True,
    varied="wider",
    description="Lets each region's log growth change by this much a year, and the change last.",
)


@dataclass(frozen=True)
class GrowthDrift:
    sd: Floats  # (path, 1)
    last_change: Floats  # (path, region)

    @classmethod
    def of(cls, parameters: Values, regions: int) -> "GrowthDrift | None":
        """A simulation, which has no last year, starts without a change."""
        if GROWTH_DRIFT.name not in parameters:
            return None
        sd = parameters[GROWTH_DRIFT.name][:, None]
        return cls(sd, np.log(parameters.get(LAST_FACTOR, np.ones((len(sd), regions)))))

    def only(self, columns: list[int]) -> "GrowthDrift":
        return GrowthDrift(self.sd, self.last_change[:, columns])

    def after(self, change: Floats | None, rng: np.random.Generator) -> Floats:
        """The change in the year after one with `change`, or else after the fit's last."""
        before = self.last_change if change is None else change
        return KEPT * before + self.sd * rng.standard_normal(before.shape)
