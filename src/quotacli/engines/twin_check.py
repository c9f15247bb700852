"""Holds an engine to the NumPy statement of the same model."""

from collections.abc import Callable

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Draws, EngineError, Problem

POINTS = 4
# The second is for a density whose many gamma functions leave too much rounding in the first.
DIFFERENCE_STEPS = (1e-5, 1e-3)
# Stan's own normal_lcdf has an approximate derivative, good to about 1e-4 of its size.
SLOPE_TOLERANCE = 1e-4
DENSITY_TOLERANCE = 1e-8


class EngineMismatchError(EngineError):
    """The engine and the twin disagree."""


def _mismatch(problem: Problem, what: str, engine: str = "The engine") -> EngineMismatchError:
    return EngineMismatchError(
        f"{engine} and an independent evaluation of {problem.program} differ in {what}, so "
        "its draws cannot be trusted and none are kept. Report this with the scenario and data."
    )


def check_density(
    problem: Problem, density_and_gradient: Callable[[Floats], tuple[float, Floats]], seed: int
) -> None:
    """The log density up to a constant, and its slope in a random direction, at a few points."""

    def reference(vector: Floats) -> float:
        return problem.reference(problem.unflatten(vector))[0]

    rng = np.random.default_rng([seed, 1])
    pairs = []
    for _ in range(POINTS):
        point = problem.flatten(problem.start(rng))
        density, gradient = density_and_gradient(point)
        pairs.append((density, reference(point)))
        direction = rng.standard_normal(point.size)
        direction /= np.linalg.norm(direction)
        typical = np.linalg.norm(gradient) / np.sqrt(point.size)
        for step in DIFFERENCE_STEPS:
            rise = reference(point + step * direction) - reference(point - step * direction)
            allowed = SLOPE_TOLERANCE * (1 + typical) + 1e-14 * abs(pairs[-1][1]) / step
            if abs(gradient @ direction - rise / (2 * step)) <= allowed:
                break
        else:
            raise _mismatch(problem, "the gradient")
    _check_constant_difference(problem, pairs)


def check_draws(problem: Problem, draws: Draws, engine: str = "The engine") -> None:
    """Each chain's last draw: its log density, and every output that is kept."""
    pairs = []
    for chain, densities in enumerate(draws.statistics["lp"]):
        last = {name: values[chain, -1] for name, values in draws.variables.items()}
        density, outputs = problem.reference(draws.last_point(problem, chain))
        pairs.append((densities[-1], density))
        for name, expected in outputs.items():
            if not np.allclose(last[name], expected, rtol=1e-6, atol=1e-10):
                raise _mismatch(problem, f"`{name}`", engine)
    _check_constant_difference(problem, pairs, engine)


def _check_constant_difference(
    problem: Problem, pairs: list[tuple[float, float]], engine: str = "The engine"
) -> None:
    sampled, reference = np.array(pairs).T
    allowed = 1e-5 + DENSITY_TOLERANCE * np.abs(pairs).max()
    if not (np.isfinite(allowed) and np.ptp(sampled - reference) <= allowed):
        raise _mismatch(problem, "the log density", engine)
