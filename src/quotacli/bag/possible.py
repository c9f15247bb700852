"""Populations that could have left this bag: the back-calculation, with chance put back.

Arrays are (draw, year, age) for one sex. The last year's harvest rate, which no bag reveals, is
tied to that of many years before. The short windows of the estimate are too noisy to bound it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from quotacli.bag.age_classes import AgeClasses
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.scenario.bag import CohortSettings

# How far the assumptions may be off, as SDs on the log scale.
RATE_DRIFT = 0.10  # of the harvest rate, from one year to the next
AGE_SCATTER = 0.15  # of each age's harvest rate in the last year
PLUS_GROUP_RATIO = 0.10  # of the plus group's harvest rate over that of the age below
REFERENCE_YEARS = 15
# Beyond this factor, a change in the bag is one in the hunt and not in the animals.
MOST_CHANGE = 3
_TINY = 1e-12


@dataclass(frozen=True)
class _Doubts:
    """What the sexes share, by draw."""

    survival: Floats
    plus_group_ratio: Floats
    drift: Floats
    # The part of a change in the bag's size that is a change in the harvest rate.
    effort_part: Floats


def possible_abundance(
    classes: AgeClasses, settings: CohortSettings, draws: int, rng: np.random.Generator
) -> Iterator[Floats]:
    """NaN in a draw whose assumptions no finite population meets."""
    doubts = _Doubts(
        survival=1 - _mortalities(settings, rng.standard_normal(draws)),
        plus_group_ratio=rng.lognormal(0, PLUS_GROUP_RATIO, draws),
        drift=rng.normal(0, RATE_DRIFT, draws),
        effort_part=rng.beta(0.5, 0.5, draws),
    )
    for harvest, shared_out in zip(classes.harvest, classes.shared_out, strict=True):
        expected, shot = _bags(harvest, shared_out, draws, rng)
        weights = expected[..., -2:].copy()
        weights[..., 1] /= doubts.plus_group_ratio[:, None]
        unshot, solved = _last_survivors(harvest, expected, weights, doubts, rng)
        abundance = _back_calculate(shot, unshot, weights, doubts.survival, rng)
        abundance[~solved] = np.nan
        yield abundance


def _mortalities(settings: CohortSettings, normal: Floats) -> Floats:
    """The limits are read as those of a 95% interval."""
    middle = settings.natural_mortality
    low, high = settings.mortality_limits or (middle, middle)
    reach = np.where(normal < 0, middle - low, high - middle) / special.ndtri(0.975)
    return np.asarray(np.clip(middle + reach * normal, 0, 0.95))


def _shares(weights: Floats) -> Floats:
    return np.asarray(weights / np.maximum(weights.sum(axis=-1, keepdims=True), _TINY))


def _bags(
    harvest: Floats, shared_out: Floats, draws: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The bag without the hunt's chance, and the real one with its unknown animals placed anew.

    A cell is Poisson, with an exponential prior around the ages of all years: an empty one does
    not prove an empty cohort.
    """
    known, yearly = np.maximum(harvest - shared_out, 0), harvest.sum(axis=1, keepdims=True)
    overall = known.sum(axis=1, keepdims=True) / np.maximum(yearly, _TINY)
    seen = np.where(harvest > 0, known / np.maximum(harvest, _TINY), overall)
    evidence = known.sum(axis=0) + 0.5
    usual = rng.gamma(evidence, (harvest.sum(axis=0) + 0.5) / evidence, (draws, 1, len(evidence)))
    prior = _shares(usual) * (yearly + 0.5)
    ages = _shares(rng.gamma(known + 1, prior / (seen * prior + 1)))
    expected = ages * rng.gamma(yearly + 0.5, size=(draws, *yearly.shape))
    unknown = yearly - known.sum(axis=1, keepdims=True)
    unseen = expected * np.maximum(1 - seen, 0)
    placed = rng.gamma(unseen)
    placed = _shares(np.where(placed.sum(axis=2, keepdims=True) > _TINY, placed, unseen))
    return expected, known + unknown * placed


def _last_survivors(
    harvest: Floats, expected: Floats, weights: Floats, doubts: _Doubts, rng: np.random.Generator
) -> tuple[Floats, Booleans]:
    """By draw and age, the animals expected to outlive the last hunt, and which draws are solved.

    Each age's last rate is its pooled rate in the reference years, times a common `change`.
    """
    hunted = np.flatnonzero(harvest[:-1].any(axis=1))[-REFERENCE_YEARS:]
    reference = hunted if len(hunted) else np.arange(len(harvest) - 1)
    change = _change_of_rate(expected.sum(axis=2), reference, doubts)
    survival, split = doubts.survival[:, None], _shares(weights)

    # The two oldest classes are `proven + reach * unshot`, so their fixed point has a closed form.
    oldest = expected[..., -2:]
    proven, reach = oldest.copy(), split.copy()
    for year in reversed(range(len(harvest) - 1)):
        proven[:, year] += split[:, year] * proven[:, year + 1, 1:] / survival
        reach[:, year] *= reach[:, year + 1, 1:] / survival
    shot, proved, reached = (a[:, reference].sum(axis=(1, 2)) for a in (oldest, proven, reach))
    last = oldest[:, -1].sum(axis=1)
    room = change * shot - reached * last
    left = last * np.maximum(proved - change * shot, 0) / np.where(room > 0, room, np.inf)

    unshot = np.empty_like(expected[:, -1])
    unshot[:, -2:] = left[:, None] * split[:, -1]
    alive = proven[..., 0] + reach[..., 0] * left[:, None]
    for age in reversed(range(harvest.shape[1] - 2)):
        bag = expected[..., age]
        alive[:, :-1] = alive[:, 1:] / survival + bag[:, :-1]
        pooled = bag[:, reference].sum(axis=1) / alive[:, reference].sum(axis=1)
        rate = pooled * change * rng.lognormal(0, AGE_SCATTER, len(change))
        alive[:, -1] = bag[:, -1] / rate.clip(_TINY, 1)
        unshot[:, age] = alive[:, -1] - bag[:, -1]
    return unshot, room > 0


def _change_of_rate(bags: Floats, reference: Integers, doubts: _Doubts) -> Floats:
    """A bag that has doubled may mean twice the animals, twice the rate, or anything between."""
    in_bag = np.log(bags[:, -1] / bags[:, reference].mean(axis=1))
    in_animals = (1 - doubts.effort_part) * in_bag.clip(-np.log(MOST_CHANGE), np.log(MOST_CHANGE))
    # The variance of a random walk's end about the mean of those years, in yearly variances.
    ago = bags.shape[1] - 1 - reference
    steps = np.minimum.outer(ago, ago).mean()
    return np.asarray(np.exp(in_bag - in_animals + doubts.drift * np.sqrt(steps)))


def _back_calculate(
    shot: Floats, unshot: Floats, weights: Floats, survival: Floats, rng: np.random.Generator
) -> Floats:
    def about(mean: Floats) -> Floats:
        """Poisson, which has no chance to speak of in the largest means."""
        return np.where(mean < 1e12, rng.poisson(np.minimum(mean, 1e12)), mean)

    abundance, odds = shot.copy(), (1 / survival - 1)[:, None]
    abundance[:, -1] += about(unshot)
    for year in reversed(range(shot.shape[1] - 1)):
        survivors = abundance[:, year + 1, 1:]
        # The natural deaths behind so many survivors are negative binomial.
        spared = survivors + about(rng.gamma(survivors + 0.5) * odds)
        abundance[:, year, :-2] += spared[:, :-1]
        # A beta with the binomial's variance, since shared-out animals are not whole.
        size = np.maximum(spared[:, -1] - 1, 0.01)
        younger = rng.beta(*(_shares(weights[:, year]).T * size + _TINY))
        abundance[:, year, -2] += spared[:, -1] * younger
        abundance[:, year, -1] += spared[:, -1] * (1 - younger)
    return abundance
