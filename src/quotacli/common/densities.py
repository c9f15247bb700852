"""Log densities with their constants. scipy.stats has them too, but is slow to load."""

import math

import numpy as np

from quotacli.common.arrays import Floats


def log_normal_density(value: Floats, mean: Floats, sd: Floats) -> Floats:
    return np.asarray(-0.5 * ((value - mean) / sd) ** 2 - np.log(sd * math.sqrt(2 * math.pi)))


def log_lognormal_density(value: Floats, median: Floats, sd: Floats) -> Floats:
    return np.asarray(log_normal_density(np.log(value), np.log(median), sd) - np.log(value))


def log_factorial(counts: Floats) -> Floats:
    """The log factorial of each count, which may be a fraction."""
    return np.array([math.lgamma(count + 1) for count in counts])


def log_poisson_mass(counts: Floats, mean: Floats) -> Floats:
    return np.asarray(counts * np.log(mean) - mean - log_factorial(counts))
