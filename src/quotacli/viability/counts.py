"""Binomial and Poisson counts as quantiles of given random numbers.

Unlike a generator's own methods, quantiles keep scenarios on the same random numbers, and they are
several times faster. Counts with a small variance, which decide extinction, come from summing the
exact probabilities. The others come from a Cornish-Fisher expansion.
"""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.viability.draws import REAL, Deviates

EXACT_BELOW_VARIANCE = 5
# No count with so small a variance gets this far within the tails that `Deviates` holds.
_MOST_TERMS = 40


def binomial(trials: Floats, probability: Floats | float, deviates: Deviates) -> Floats:
    p = np.asarray(probability, REAL)
    mean = trials * p
    variance = mean * (1 - p)
    counts = _expansion(mean, variance, p, deviates.normal)
    if (small := np.flatnonzero(variance < EXACT_BELOW_VARIANCE)).size:
        p = np.broadcast_to(p, trials.shape).ravel()
        exact = _exact_binomial(trials.take(small), p.take(small), deviates.below.take(small))
        counts.ravel()[small] = exact
    return np.minimum(counts, trials, out=counts)


def _exact_binomial(trials: Floats, p: Floats, level: Floats) -> Floats:
    """Counts whichever of successes and failures is rarer."""
    if flipped := (failures := p > 0.5).any():
        p, level = np.minimum(p, 1 - p), np.abs(failures - level)
    odds = p / (1 - p)
    found = _search(level, np.exp(trials * np.log1p(-p)), trials * odds, odds)
    return np.abs(failures * trials - found) if flipped else found


def poisson(mean: Floats, deviates: Deviates) -> Floats:
    counts = _expansion(mean, mean, np.zeros((), REAL), deviates.normal)
    if (small := np.flatnonzero(mean < EXACT_BELOW_VARIANCE)).size:
        mean = mean.take(small)
        level = deviates.below.take(small)
        counts.ravel()[small] = _search(level, np.exp(-mean), mean, np.zeros_like(mean))
    return counts


def _expansion(mean: Floats, variance: Floats, p: Floats, z: Floats) -> Floats:
    """The expansion to the term in 1 / SD, with the correction for whole numbers.

    Poisson is the case p = 0.
    """
    sd = np.sqrt(np.maximum(variance, EXACT_BELOW_VARIANCE))
    square, pq = z * z, p * (1 - p)
    counts: Floats = (pq * (14 / 72) - 2 / 72) - (pq * (2 / 72) + 1 / 72) * square
    counts /= sd
    counts += sd
    counts *= z
    counts += (1 / 6 - p / 3) * square
    counts += (1 + p) / 3
    counts += mean
    return np.maximum(np.floor(counts, out=counts), 0, out=counts)


def _search(level: Floats, term: Floats, ratio: Floats, step: Floats, start: int = 0) -> Floats:
    """How many terms it takes to pass `level`, where P(k + 1) = P(k) (ratio - k step) / (k + 1).

    Overwrites `level`, `term` and `ratio`.
    """
    found = np.zeros(level.shape, np.uint8)
    for k in range(start, _MOST_TERMS):
        level -= term
        going = level > 0
        if not (left := np.count_nonzero(going)):
            break
        found += going.view(np.uint8)
        term *= ratio
        ratio -= step
        term *= 1 / (k + 1)
        if left * 5 < len(level) and len(level) > 1000:
            rest = np.flatnonzero(going)
            further = _search(level[rest], term[rest], ratio[rest], step[rest], k + 1)
            found[rest] += further.astype(np.uint8)
            break
    return found.astype(REAL)
