"""Stan without a compiler, through stanli."""

import contextlib
import io
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.machine import usable_cores
from quotacli.engines.problem import (
    SAMPLER_STATISTICS,
    Draws,
    EngineError,
    OnIteration,
    Problem,
    SamplerSettings,
    Values,
    report_progress,
    stan_source,
)
from quotacli.engines.twin_check import check_density
from quotacli.engines.warm_up import tune

# Values of the parameters in one block of draws. stanli holds about three times as many numbers.
_BLOCK = 4_000_000
NOT_INSTALLED = (
    "The embedded engine is not installed: stanli is built only for some systems, which "
    "quotacli's README lists."
)


def is_installed() -> bool:
    return find_spec("stanli") is not None


def import_stanli() -> Any:
    if not is_installed():
        raise EngineError(NOT_INSTALLED)
    # In 0.24.0 the loop-partition pass miscompiles some loops over short vectors.
    os.environ["STANLI_NO_PARTITION"] = "1"
    try:
        import stanli
    except (ImportError, OSError) as error:
        raise EngineError(
            f"The embedded engine does not load ({error}). Reinstall stanli."
        ) from None
    return stanli


@cache
def _compiled(source: str) -> str:
    return str(import_stanli().stan_to_mir(source))


def build_model(problem: Problem) -> Any:
    return import_stanli().Model(mir=_compiled(stan_source(problem.program)), data=problem.data)


class _ProgressLines(io.StringIO):
    def __init__(self, on_iteration: OnIteration, before: int) -> None:
        super().__init__()
        self.on_iteration: OnIteration = lambda chain, done: on_iteration(chain, before + done)

    def write(self, text: str) -> int:
        report_progress(text, self.on_iteration)
        return len(text)


class EmbeddedEngine:
    name = "embedded"
    title = "The embedded engine"

    def versions(self) -> dict[str, str]:
        return {"stanli": version("stanli")}

    def prepare(self, program: str) -> None:
        import_stanli()

    def sample(
        self,
        problem: Problem,
        starts: list[Values],
        settings: SamplerSettings,
        seed: int,
        on_iteration: OnIteration,
    ) -> Draws:
        try:
            model = build_model(problem)
            # stanli's graph depends on the data's shape, so no test can clear it in advance.
            check_density(problem, model.log_prob_grad, seed)
            points = np.array([problem.flatten(start) for start in starts])
            return _joined(_blocks(model, points, settings, seed, on_iteration), problem, settings)
        except RuntimeError as error:
            raise EngineError(
                f"The embedded engine failed on {problem.program}: {error}. "
                "Check that the priors suit the data."
            ) from None


def _blocks(
    model: Any, starts: Floats, settings: SamplerSettings, seed: int, on_iteration: OnIteration
) -> Iterator[Any]:
    """The chains in stretches, so that what is not kept never fills the memory."""
    seeds = np.random.default_rng([seed, 2])

    def sample(**arguments: Any) -> Any:
        return model.sample(
            chains=settings.chains,
            parallel_chains=min(settings.chains, usable_cores()),
            seed=int(seeds.integers(2**31)),
            **arguments,
        )

    def on_round(iterations: int) -> None:
        for chain in range(settings.chains):
            on_iteration(chain + 1, iterations)

    tuning = tune(model, starts, settings.warmup, settings.max_depth, sample, on_round)
    fit = sample(
        warmup=tuning.iterations_left,
        samples=1,
        delta=settings.target_acceptance,
        max_depth=settings.max_depth,
        refresh=0,
        **tuning.arguments(),
    )
    # One step for all chains: a chain that finds too long a step by chance is the one to diverge.
    tuning = replace(tuning, step_size=float(np.median(fit.step_size)))
    length = max(_BLOCK // starts.size, 1)
    for done in range(0, settings.draws, length):
        tuning = replace(tuning, points=fit.draws()[:, -1, : starts.shape[1]].copy())
        del fit
        with contextlib.redirect_stdout(_ProgressLines(on_iteration, settings.warmup + done)):
            fit = sample(
                warmup=0,
                adapt_engaged=False,
                samples=min(length, settings.draws - done),
                max_depth=settings.max_depth,
                refresh=50,
                **tuning.arguments(),
            )
        yield fit


def _joined(blocks: Iterator[Any], problem: Problem, settings: SamplerSettings) -> Draws:
    variables: Values = {}
    statistics, done = [], 0
    for fit in blocks:
        draws = fit.draws()
        for name, shape in fit.variables.items():
            if not shape:
                continue
            first = fit.names.index(f"{name}[1]")
            block = draws[..., first : first + shape[0]]
            if name in problem.last_only:
                variables[name] = block[:, -1:].copy()
                continue
            if not done:
                variables[name] = np.empty((settings.chains, settings.draws, *shape))
            variables[name][:, done : done + block.shape[1]] = block
        statistics.append(fit.sampler_stats)
        done += draws.shape[1]
    columns, joined = import_stanli().SAMPLER_COLUMNS, np.concatenate(statistics, axis=1)
    return Draws(
        variables,
        {ours: joined[..., columns.index(theirs)] for theirs, ours in SAMPLER_STATISTICS.items()},
    )
