"""Other deaths and releases in the years for which they are not on record."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats, summed
from quotacli.engines.problem import Values
from quotacli.population.removals import OTHER_DEATH, RELEASE, Removals

# In a fit: by region, and by class in a model of several pools.
DEATH_RATE = "other_death_rate"
RECENT_YEARS = 5
_NEARLY_ALL = 0.95


def death_rates(deaths: Floats, animals: Floats, rng: np.random.Generator) -> Floats:
    """Draws of the recent deaths for each animal: (..., region).

    `deaths` is (year, region), and NaN outside the record. `animals` has the draws before those.
    The rate is gamma, as after Poisson deaths, and wider where the years differ more than those do.
    """
    is_known = ~np.isnan(deaths)
    is_recent = is_known & (is_known[::-1].cumsum(axis=0)[::-1] <= RECENT_YEARS)
    deaths, animals = np.where(is_recent, deaths, 0), np.where(is_recent, animals, 0)
    total, usual = deaths.sum(axis=0), animals.reshape(-1, *deaths.shape).mean(axis=0)
    expected = usual * total / np.maximum(usual.sum(axis=0), 1e-9)
    pearson = np.sum((deaths - expected) ** 2 / np.maximum(expected, 1e-9), axis=0)
    dispersion = np.maximum(pearson / np.maximum(is_recent.sum(axis=0) - 1, 1), 1)
    lived = animals.sum(axis=-2)
    drawn = rng.gamma((total + 0.5) / dispersion, dispersion, lived.shape)
    return np.asarray(np.minimum(drawn / np.maximum(lived, 1e-9) * (lived > 0), _NEARLY_ALL))


@dataclass(frozen=True)
class OtherRemovals:
    """They fall at the time of the hunt, as those on record do."""

    rate: Floats | None  # (path, region, class or 1)
    # By region, in the animals that the model follows.
    releases: Floats

    @classmethod
    def of(cls, parameters: Values, releases: Floats) -> "OtherRemovals | None":
        rate = parameters.get(DEATH_RATE)
        if rate is None and not releases.any():
            return None
        return cls(rate if rate is None or rate.ndim == 3 else rate[..., None], releases)

    def only(self, columns: list[int]) -> "OtherRemovals":
        rate = None if self.rate is None else self.rate[:, columns]
        return OtherRemovals(rate, self.releases[columns])

    def deaths(self, state: Floats, luck: Floats | None) -> Floats:
        """By class. `luck` is a standard normal, which makes their sum about Poisson."""
        if self.rate is None:
            return 0 * state
        usual = self.rate * state
        if luck is None:
            return usual
        variance = np.log1p(1 / (summed(usual) + 1))
        factor = np.exp(np.sqrt(variance) * luck - variance / 2)[..., None]
        return np.asarray(np.minimum(usual * factor, _NEARLY_ALL * state))

    def after(self, state: Floats, known: Removals, luck: Floats | None) -> Floats:
        """The animals after the causes that `known` has no record of."""
        if OTHER_DEATH not in known.causes:
            state = state - self.deaths(state, luck)
        if RELEASE not in known.causes and self.releases.any():
            state = state * (1 + self.releases / summed(state))[..., None]
        return state
