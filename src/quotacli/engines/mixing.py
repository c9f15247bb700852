"""R-hat and bulk and tail ESS (Vehtari et al. 2021), for many quantities at once.

A test holds them to ArviZ's, which would take a third of a fit's time to load and run.
Inside this module arrays run (quantity, half-chain, draw).
"""

from functools import lru_cache

import numpy as np

from quotacli.common.arrays import Floats

_TAILS = (0.05, 0.95)
_FEWEST_DRAWS = 4
# Few enough to stay in the processor's cache.
_DRAWS_AT_ONCE = 100_000


def mixing(draws: Floats) -> dict[str, Floats]:
    """R-hat and the effective sample sizes of an array (chain, draw, ...).

    NaN where there is nothing to judge: a fixed parameter, or a year outside a region's series. A
    quantity that is not finite in some draws gets the worst values.
    """
    columns = draws.reshape(*draws.shape[:2], -1)
    finite = np.isfinite(columns).all(axis=(0, 1))
    broken = ~finite & ~np.isnan(columns).all(axis=(0, 1))
    varying = np.flatnonzero(finite & (columns != columns[:1, :1]).any(axis=(0, 1)))
    worst = np.array([[np.inf], [0], [0]])
    values = np.where(broken, worst, np.nan)
    at_once = max(_DRAWS_AT_ONCE // (len(draws) * draws.shape[1]), 1)
    for first in range(0, len(varying), at_once):
        some = varying[first : first + at_once]
        with np.errstate(all="ignore"):
            found = _statistics(np.ascontiguousarray(np.moveaxis(columns[:, :, some], 2, 0)))
        values[:, some] = np.where(np.isnan(found), worst, found)
    names = ("r_hat", "ess_bulk", "ess_tail")
    return {name: row.reshape(draws.shape[2:]) for name, row in zip(names, values, strict=True)}


def _statistics(chains: Floats) -> Floats:
    quantities, number, length = chains.shape
    if length < _FEWEST_DRAWS:
        return np.full((3, quantities), np.nan)
    halves = np.concatenate([chains[..., : length // 2], chains[..., -(length // 2) :]], axis=1)
    scores = _normal_scores(halves)
    folded = _normal_scores(np.abs(halves - np.median(halves, axis=(1, 2), keepdims=True)))
    r_hat = np.fmax(_r_hat(scores), _r_hat(folded))
    limits = np.quantile(chains, _TAILS, axis=(1, 2), keepdims=True)
    tail = np.minimum(*(_ess((halves <= limit).astype(float)) for limit in limits))
    return np.array([r_hat if number > 1 else r_hat * np.nan, _ess(scores), tail])


@lru_cache(maxsize=4)
def _scores_of_half_ranks(size: int) -> Floats:
    from scipy.special import ndtri

    return np.asarray(ndtri((np.arange(2 * size - 1) / 2 + 1 - 3 / 8) / (size + 1 / 4)))


def _normal_scores(halves: Floats) -> Floats:
    """Equal draws share their mean rank."""
    values = halves.reshape(len(halves), -1)
    order = values.argsort(axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    places = np.arange(values.shape[1])
    rises = ordered[:, 1:] != ordered[:, :-1]
    first = np.where(np.insert(rises, 0, True, axis=1), places, 0)
    last = np.where(np.insert(rises[:, ::-1], 0, True, axis=1), places[::-1], places[-1])
    twice = np.maximum.accumulate(first, axis=1) + np.minimum.accumulate(last, axis=1)[:, ::-1]
    scores = np.empty_like(values, dtype=float)
    np.put_along_axis(scores, order, _scores_of_half_ranks(len(places))[twice], axis=1)
    return scores.reshape(halves.shape)


def _r_hat(halves: Floats) -> Floats:
    between = halves.mean(axis=2).var(axis=1, ddof=1)
    within = halves.var(axis=2, ddof=1).mean(axis=1)
    return np.asarray(np.sqrt(between / within + 1 - 1 / halves.shape[2]))


def _ess(halves: Floats) -> Floats:
    """The effective sample size, by Geyer's initial monotone sequence."""
    length, total = halves.shape[2], halves[0].size
    means = halves.mean(axis=2, keepdims=True)
    padded = 1 << (2 * length - 1).bit_length()
    spectrum = np.fft.rfft(halves - means, padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=1)
    covariance = np.fft.irfft(power, padded)[:, :length] / length
    within = covariance[:, :1] * length / (length - 1)
    correlation = 1 - (within - covariance) / (covariance[:, :1] + means.var(axis=1, ddof=1))
    correlation[:, 0] = 1

    count = max((length - 1) // 2, 1)
    even = correlation[:, : 2 * count : 2]
    pairs = even + correlation[:, 1 : 2 * count : 2]
    ended = ~(pairs > 0)
    ended[:, -1] = True
    end = ended.argmax(axis=1)[:, None]
    summed = np.where(np.arange(count) < end, np.minimum.accumulate(pairs, axis=1), 0).sum(axis=1)
    last, last_pair = (np.take_along_axis(each, end, axis=1)[:, 0] for each in (even, pairs))
    time = 2 * summed - 1 + np.where((last > 0) | (last_pair >= 0), last, 0)
    ess = total / np.maximum(time, 1 / np.log10(total))
    return np.asarray(np.where(np.ptp(halves, axis=(1, 2)) > 0, ess, total))
