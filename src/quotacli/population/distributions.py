"""Quantiles and probabilities of a prior, within its bounds."""

from collections.abc import Callable

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.scenario.priors import Prior

Curve = Callable[[Floats], Floats]
_GRID = (np.arange(20_000) + 0.5) / 20_000


def _uncut(prior: Prior) -> tuple[Curve, Curve]:
    """The distribution function and its inverse."""
    a, b = prior.arguments
    curves: dict[str, tuple[Curve, Curve]] = {
        "uniform": (lambda x: (x - a) / (b - a), lambda p: a + p * (b - a)),
        "beta": (lambda x: special.betainc(a, b, x), lambda p: special.betaincinv(a, b, p)),
        "gamma": (lambda x: special.gammainc(a, b * x), lambda p: special.gammaincinv(a, p) / b),
        "normal": (lambda x: special.ndtr((x - a) / b), lambda p: a + b * special.ndtri(p)),
        "lognormal": (
            lambda x: special.ndtr((np.log(np.maximum(x, 1e-300)) - a) / b),
            lambda p: np.exp(a + b * special.ndtri(p)),
        ),
    }
    return curves[prior.family]


def quantile(prior: Prior, probability: Floats) -> Floats:
    if prior.is_fixed:
        return np.full(np.shape(probability), prior.arguments[0])
    below, inverse = _uncut(prior)
    low, high = below(np.array([prior.low, prior.high], dtype=float))
    return np.clip(inverse(low + probability * (high - low)), prior.low, prior.high)


def probability_below(prior: Prior, values: Floats) -> Floats:
    if prior.is_fixed:
        return (prior.arguments[0] <= values).astype(float)
    below, _ = _uncut(prior)
    low, high = below(np.array([prior.low, prior.high], dtype=float))
    return np.asarray((below(np.clip(values, prior.low, prior.high)) - low) / (high - low))


def mean_and_sd(prior: Prior) -> tuple[float, float]:
    values = quantile(prior, _GRID)
    return float(values.mean()), float(values.std())
