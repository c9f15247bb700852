"""The figure that an objective is held against: see `judged_on` in docs/scenarios.md."""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.model import Population
from quotacli.population.surveys.errors import Counting


def counted(counting: Counting, expected: Floats, error: Floats) -> Floats:
    """The count at a standard normal `error`: never smaller where more are expected."""
    if counting.observation == "poisson":
        return _poisson_quantile(expected, error)
    if counting.observation == "lognormal":
        return np.asarray(expected * np.exp(np.sqrt(counting.variance) * error))
    return np.maximum(expected + np.sqrt(counting.variance * expected) * error, 0)


def _poisson_quantile(mean: Floats, z: Floats) -> Floats:
    """From a Cornish-Fisher guess, which is many times faster than SciPy's search."""
    from scipy import special

    count = np.maximum(np.round(mean + np.sqrt(mean) * z + (z**2 - 1) / 6), 0)
    flat, means, chance = count.ravel(), mean.ravel(), special.ndtr(z).ravel()
    for step in (1, -1):
        at = np.flatnonzero(means < 1e6)  # beyond, the guess is exact to a millionth
        while at.size:
            edge = flat[at] - (step < 0)
            is_enough = (edge >= 0) & (special.pdtr(np.maximum(edge, 0), means[at]) >= chance[at])
            at = at[is_enough == (step < 0)]
            flat[at] += step
    return flat.reshape(mean.shape)


def past_figures(population: Population, expected: Floats) -> list[Floats]:
    """The data's years that a mean still reaches, oldest first, each by (path, region).

    `expected` is (path, year, region) and ends in the last year. It stands in for missing counts.
    """
    judged_on, series = population.scenario.file.judged_on, population.series
    figures = []
    for back in range(min(judged_on.years - 1, len(series.years)), 0, -1):
        counts = series.counts.values[-back] if judged_on.counted else np.array(np.nan)
        figures.append(np.where(np.isnan(counts), expected[:, -back], counts))
    # A region that began later counts as it was in its first year.
    for position in range(len(figures) - 2, -1, -1):
        missing = np.isnan(figures[position])
        figures[position] = np.where(missing, figures[position + 1], figures[position])
    return figures


def mean_with(earlier: list[Floats], figure: Floats, years: int) -> Floats:
    """The mean of this year's figure and those before it."""
    if years == 1:
        return figure
    recent = earlier[1 - years :]
    return np.asarray((sum(recent) + figure) / (len(recent) + 1))
