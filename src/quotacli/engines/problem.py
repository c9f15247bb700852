"""What an engine is given, and what it returns."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.errors import QuotacliError
from quotacli.common.machine import bundled

Values = dict[str, Floats]
OnIteration = Callable[[int, int], None]  # chain, iterations done

# Stan's names for the sampler's columns, and ArviZ's.
SAMPLER_STATISTICS = {
    "lp__": "lp",
    "accept_stat__": "acceptance_rate",
    "stepsize__": "step_size",
    "treedepth__": "tree_depth",
    "n_leapfrog__": "n_steps",
    "divergent__": "diverging",
    "energy__": "energy",
}
_CANDIDATES = 6  # starting points drawn for each chain
_PROGRESS = re.compile(r"Chain \[(\d+)\] Iteration:\s*(\d+)")


class EngineError(QuotacliError):
    """An engine failed, where the other may not."""

    def __init__(self, cause: str, last_words: str = "") -> None:
        super().__init__(cause, last_words)
        self.cause, self.last_words = cause, last_words

    def __str__(self) -> str:
        return self.followed_by("")

    def followed_by(self, advice: str) -> str:
        said = f"\nIt said:\n{self.last_words}" if self.last_words else ""
        return f"{self.cause} {advice}".rstrip() + said


def programs() -> list[str]:
    return sorted(path.name for path in bundled("stan").glob("*.stan"))


@cache
def stan_source(program: str) -> str:
    """The text with its includes in place: one thing to hash, and no paths to trip CmdStan."""
    text = (bundled("stan") / program).read_text(encoding="utf-8")
    return re.sub(r"(?m)^#include (\S+)$", lambda found: stan_source(found.group(1)), text)


@dataclass(frozen=True)
class Problem:
    """A Stan program whose parameters are all unconstrained vectors, with its data."""

    program: str
    data: dict[str, Any]
    # The parameters in their declared order, at a plausible point.
    centre: Values
    # Without Stan: the log density up to a constant, and the outputs that are kept.
    reference: Callable[[Values], tuple[float, Values]]
    # What the sampler needs, unless the scenario says otherwise.
    target_acceptance: float = 0.9
    draws: int = 1000
    # Outputs that a fit does not keep, beside the sampler's own coordinates.
    unkept: tuple[str, ...] = ()

    @property
    def last_only(self) -> set[str]:
        """The variables of which only the last draw is needed, to check the engine."""
        return {*self.unkept, *(name for name in self.centre if name.startswith("z_"))}

    def start(self, rng: np.random.Generator) -> Values:
        return {name: at + rng.uniform(-0.7, 0.7, at.shape) for name, at in self.centre.items()}

    def starts(self, rng: np.random.Generator, chains: int) -> list[Values]:
        """The likeliest of several: from a point where the hunts empty a region, chains stick."""
        points = [self.start(rng) for _ in range(_CANDIDATES * chains)]
        with np.errstate(all="ignore"):
            densities = np.array([self.reference(point)[0] for point in points])
        return [points[index] for index in np.argsort(-densities)[:chains]]

    def flatten(self, point: Values) -> Floats:
        return np.concatenate([point[name] for name in self.centre])

    def unflatten(self, vector: Floats) -> Values:
        ends = np.cumsum([at.size for at in self.centre.values()])
        return dict(zip(self.centre, np.split(vector, ends[:-1]), strict=True))


@dataclass(frozen=True)
class SamplerSettings:
    chains: int = 4
    warmup: int = 300
    draws: int = 1000
    target_acceptance: float = 0.9
    max_depth: int = 10


@dataclass(frozen=True)
class Draws:
    """Every array starts with the axes (chain, draw)."""

    variables: Values
    statistics: Values

    def last_point(self, problem: Problem, chain: int) -> Values:
        return {
            name: self.variables[name][chain, -1].copy() if at.size else at
            for name, at in problem.centre.items()
        }


class Engine(Protocol):
    name: str
    title: str  # to start a sentence with

    def versions(self) -> dict[str, str]: ...

    def prepare(self, program: str) -> None:
        """What `sample` would do only the first time. Call it before processes share the work."""

    def sample(
        self,
        problem: Problem,
        starts: list[Values],
        settings: SamplerSettings,
        seed: int,
        on_iteration: OnIteration,
    ) -> Draws: ...


def report_progress(line: str, on_iteration: OnIteration) -> bool:
    """Both engines print CmdStan's progress lines. False for any other line."""
    if found := _PROGRESS.search(line):
        on_iteration(int(found.group(1)), int(found.group(2)))
    return bool(found)
