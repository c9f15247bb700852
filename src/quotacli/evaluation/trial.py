"""The closed loop: count, set a quota, hunt, grow."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.evaluation.management import Management, Records
from quotacli.evaluation.settings import Conditions, Rule
from quotacli.evaluation.world import COUNTING, FILLING
from quotacli.population.dynamics import expected_count


@dataclass(frozen=True)
class History:
    """Each hunt, and the true expected count a year after it: (year, path, region)."""

    quota: Floats
    harvest: Floats
    count: Floats

    def total(self, columns: list[int] | slice = slice(None)) -> "History":
        """Summed over these regions: (year, path)."""
        parts = (self.quota, self.harvest, self.count)
        return History(*(_summed(part[..., columns]) for part in parts))


def _summed(values: Floats) -> Floats:
    """Over the last axis, which is short: several times faster than `sum`."""
    return np.asarray(np.einsum("...c->...", values))


def _shares(counts: Floats) -> Floats:
    """Equal where nothing was counted."""
    total = _summed(counts)[:, None]
    return np.where(total > 0, counts / np.maximum(total, 1e-300), 1 / counts.shape[1])


def run_trial(management: Management, rule: Rule, conditions: Conditions) -> History:
    """Every rule and case meets the same years, so their differences are not luck."""
    world, filling = management.world, management.hunters.filling
    dynamics, decide = world.dynamics, management.decider(rule)
    rng = world.generator(FILLING)
    curves = filling.coefficients(rng, world.paths)
    deviations = rng.standard_normal((world.years, world.paths))

    shape = world.state.shape[:2]
    counts = [np.broadcast_to(world.last_count, shape)]
    harvests = [np.full(world.paths, world.modelled(world.last_harvest).sum())]
    state = dynamics.step(world.state, world.last_harvest, world.chances[0].noise)
    expected = expected_count(state, world.chances[0].noise)
    animals = _summed(state)
    alive = np.ones((world.paths, 1), bool)
    history = History(*np.empty((3, world.years, *shape)))
    for year, chance in enumerate(world.chances[1:], 1):
        counting = world.generator(COUNTING, year)
        counts.append(world.counting.draw(expected * conditions.count_bias, counting))
        # The data's own counts are known from the start, whatever the lag.
        known = counts[: max(year - conditions.lag, 0) + 1]
        quota = decide(Records(known, harvests))
        filled = filling.share(quota, curves, deviations[year - 1])
        regional = quota[:, None] * _shares(known[-1])
        shot = np.minimum(regional * filled[:, None], animals * alive / world.modelled_share)
        harvest = chance.hunts.of(shot)
        harvests.append(_summed(world.modelled(harvest)))

        state = dynamics.step(state, harvest, chance.noise) * (1 - conditions.poaching)
        animals = _summed(state)
        # The models' smooth floor would otherwise breed a population from nothing.
        alive &= (animals >= 1).any(axis=1, keepdims=True)
        expected = animals * chance.noise.seen * alive
        history.quota[year - 1], history.harvest[year - 1] = regional, shot
        history.count[year - 1] = expected
    return history
