"""The manager's own model: an extended Kalman filter on a unit's log count and log growth rate.

It stands in for a yearly refit. It knows the posterior as a whole, never a path's own draw.
"""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.evaluation.world import World
from quotacli.population.count.dynamics import before_growth
from quotacli.population.series import area_of_regions

# A hunt that seems to have taken everything is held to have left this share.
_LEAST_LEFT = 0.05
# Bounds that keep the linearisation in hand near extinction.
_LEAST_COUNT = 0.1
_LARGEST_VARIANCE = 4.0


@dataclass(frozen=True)
class Belief:
    """By path: a normal distribution of the logs of the expected count and of the growth rate."""

    level: Floats
    growth: Floats
    level_variance: Floats
    covariance: Floats
    growth_variance: Floats
    # The sum of the regions' squared shares of the count. Chance averages out where it is low.
    concentration: Floats


def _concentration(amounts: Floats) -> Floats:
    total = amounts.sum(axis=-1)
    return np.where(total > 0, (amounts**2).sum(axis=-1) / np.maximum(total, 1e-100) ** 2, 1)


class Tracker:
    """Harvests are in modelled animals: females, where the model is of females."""

    def __init__(self, world: World) -> None:
        parameters, scenario = world.parameters, world.population.scenario

        def mean(name: str, power: int = 1, otherwise: float = 0) -> float:
            return float(np.mean(parameters[name] ** power)) if name in parameters else otherwise

        counts = world.state.sum(axis=-1) * world.seen
        weights = counts.mean(axis=0) / counts.mean(axis=0).sum()
        by_area = parameters["growth_rate"][:, area_of_regions(scenario)[world.columns]]
        growth = np.log(parameters.get("regional_growth_rate", by_area) @ weights)
        level = np.log(counts.sum(axis=1))
        (level_variance, covariance), (_, growth_variance) = np.cov(level, growth)
        moments = (level.mean(), growth.mean(), level_variance, covariance, growth_variance)
        self.prior = Belief(
            *(np.full(world.paths, each) for each in (*moments, _concentration(weights)))
        )

        self.own_variance, self.shared_variance = mean("process_sd", 2), mean("year_sd", 2)
        self.class_concentration = float(_concentration(world.state.sum(axis=1)).mean())
        self.strength = np.array(mean("density_dependence"))
        self.crowding = np.array(1 / world.usual_count)

        seen = world.seen @ weights
        self.count_per_animal = float(seen.mean())
        yearly = np.log([chance.noise.seen @ weights for chance in world.chances])
        self.seen_variance = float(yearly.var(axis=0, ddof=1).mean())
        shares = world.population.composition
        # The older females' share alone: the young are few, and make up for it in part.
        scale = bool(scenario.female_columns) / world.modelled_share**2
        self.share_variance = scale * shares.older_females.sd**2
        # What the luck of single animals adds to the variance, for each modelled one that is shot.
        luck = float(shares.older_females.variance(1.0)) - shares.older_females.sd**2
        self.luck = scale * luck * world.modelled_share
        self.removal_variance = float(np.log(seen).var())

        # A count's variance is `dispersion` times its mean, or `log_variance` on the log scale.
        variance = float(world.counting.variance.mean(axis=0) @ weights)
        is_lognormal = scenario.file.observation == "lognormal"
        self.dispersion = variance * (not is_lognormal)
        self.log_variance = variance * is_lognormal

    def _yearly_chance(self, belief: Belief) -> tuple[Floats, Floats]:
        """The mean and variance on the log scale. A sum of lognormals outgrows their medians."""
        spread = belief.concentration * self.class_concentration
        variance = np.log1p(np.expm1(self.own_variance) * spread)
        return (self.own_variance - variance) / 2, variance + self.shared_variance

    def advanced(self, belief: Belief, harvest: Floats) -> Belief:
        """A year on, after a known harvest."""
        count = np.exp(belief.level)
        left = np.maximum(count - self.count_per_animal * harvest, _LEAST_LEFT * count)
        crowded = before_growth(left, self.crowding, self.strength)
        slope = count / left * (1 - self.strength) * crowded / left
        drift, chance = self._yearly_chance(belief)
        covariance = slope * belief.covariance + belief.growth_variance
        variance = slope * (slope * belief.level_variance + belief.covariance) + covariance + chance
        excess = np.maximum(variance / _LARGEST_VARIANCE, 1)
        return Belief(
            np.maximum(np.log(crowded) + belief.growth + drift, np.log(_LEAST_COUNT)),
            belief.growth,
            variance / excess,
            covariance / np.sqrt(excess),
            belief.growth_variance,
            belief.concentration,
        )

    def updated(self, belief: Belief, counts: Floats) -> Belief:
        """After that year's counts: (path, region)."""
        concentration = _concentration(counts)
        # With the half, the log of a Poisson count is nearly unbiased.
        counted = np.log(np.maximum(counts.sum(axis=1) + self.dispersion / 2, _LEAST_COUNT))
        surprise = counted - self.log_variance * (1 - concentration) / 2 - belief.level
        error = self.dispersion * np.exp(-belief.level) + self.log_variance * concentration
        total = np.maximum(belief.level_variance + error + self.seen_variance, 1e-300)
        gain, growth_gain = belief.level_variance / total, belief.covariance / total
        return Belief(
            belief.level + gain * surprise,
            belief.growth + growth_gain * surprise,
            (1 - gain) * belief.level_variance,
            (1 - gain) * belief.covariance,
            belief.growth_variance - growth_gain * belief.covariance,
            concentration,
        )

    def _needed(self, belief: Belief, count: float) -> tuple[Floats, Floats]:
        """What a hunt must leave for a median of `count` a year on, and its elasticity."""
        crowded = count * np.exp(-belief.growth - self._yearly_chance(belief)[0])
        # Where crowding puts the count out of reach, the need is vast and nothing is shot.
        room = np.maximum(1 - self.strength * crowded * self.crowding, 1e-9)
        return crowded * (1 - self.strength) / room, np.minimum(1 / room, 10)

    def surplus(self, count: float) -> float:
        """The yearly harvest that leaves the median at `count`."""
        needed = float(self._needed(self.prior, count)[0][0])
        return max(count - needed, 0) / self.count_per_animal

    def allowed(self, belief: Belief, floor: float, risk: float) -> Floats:
        """The harvest after which next year's count is below `floor` with probability `risk`.

        The count now must cover the harvest and what has to be left. Both sides are taken as
        lognormal; their variance depends on the harvest's share of the sum, hence the iteration.
        """
        if risk == 0:
            return np.zeros_like(belief.level)
        needed, elasticity = self._needed(belief, max(floor, _LEAST_COUNT))
        ahead = belief.growth_variance + self._yearly_chance(belief)[1] + self.seen_variance
        of_harvest = self.removal_variance + self.share_variance * belief.concentration
        taken = np.zeros_like(needed)
        for _ in range(4):
            share = taken / (taken + needed)
            weight = (1 - share) * elasticity
            variance = belief.level_variance + 2 * weight * belief.covariance
            variance = variance + weight**2 * ahead + share**2 * of_harvest
            variance += self.luck * self.count_per_animal * taken / (taken + needed) ** 2
            margin = NormalDist().inv_cdf(risk) * np.sqrt(np.maximum(variance, 0))
            taken = np.maximum(np.exp(belief.level + margin) - needed, 0)
        return taken / self.count_per_animal
