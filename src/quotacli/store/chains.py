"""The chains of one attempt at a fit, which can go on from where they stopped."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quotacli.common.feedback import Feedback
from quotacli.engines.problem import Engine, Problem, SamplerSettings, Values
from quotacli.engines.twin_check import check_draws
from quotacli.store.fit import Variable


class Chains:
    def __init__(
        self,
        problem: Problem,
        label: Callable[[Values], dict[str, Variable]],
        engine: Engine,
        settings: SamplerSettings,
        rng: np.random.Generator,
    ) -> None:
        self.engine, self.settings = engine, settings
        self._problem, self._label, self._rng = problem, label, rng
        self._points = problem.starts(rng, settings.chains)
        self.posterior: dict[str, Variable] = {}
        self.statistics: Values = {}

    def run(self, task: str, feedback: Feedback) -> None:
        """Warm up, and add `settings.draws` to each chain."""
        problem, settings = self._problem, self.settings
        total = settings.chains * (settings.warmup + settings.draws)
        done: dict[int, int] = {}

        def on_iteration(chain: int, iteration: int) -> None:
            done[chain] = iteration
            feedback.progress(task, sum(done.values()), total)

        seed = int(self._rng.integers(2**31))
        draws = self.engine.sample(problem, self._points, settings, seed, on_iteration)
        check_draws(problem, draws, self.engine.title)
        self._points = [draws.last_point(problem, chain) for chain in range(settings.chains)]
        posterior, statistics = self._label(draws.variables), dict(draws.statistics)
        del draws
        for name, before in self.posterior.items():
            joined = np.concatenate([before.values, posterior[name].values], axis=1)
            posterior[name] = replace(before, values=joined)
        for name, earlier in self.statistics.items():
            statistics[name] = np.concatenate([earlier, statistics[name]], axis=1)
        self.posterior, self.statistics = posterior, statistics
