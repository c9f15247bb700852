"""Many fits at once. Each is stored as it ends, so an interrupted run resumes."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass, replace
from pathlib import Path

from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.machine import usable_cores
from quotacli.population.model import Population
from quotacli.store.fit import Fit
from quotacli.store.fits import FitStore
from quotacli.store.fitting import FitOptions


@dataclass(frozen=True)
class Refits:
    """Each population is sampled with its own scenario's `sampler` settings."""

    results: Path
    options: FitOptions

    def _options(self, population: Population) -> FitOptions:
        sampler = population.scenario.file.sampler
        if population.is_past and sampler.draws is None:
            sampler = sampler.model_copy(update={"draws": population.model.draws_of_past_years})
        return replace(self.options, sampler=sampler)

    def fit(self, population: Population) -> Fit:
        return FitStore(self.results).refit(population.job(), self._options(population))

    def _store(self, population: Population) -> None:
        self.fit(population)

    def prepare(self, populations: Sequence[Population], feedback: Feedback = SILENT) -> None:
        """Sample those that are not stored yet, one process a core."""
        store = FitStore(self.results)
        missing = [
            each for each in populations if not store.has_refit(each.job(), self._options(each))
        ]
        if not missing:
            return
        self.options.prepare(missing[0].job(), feedback)
        total, stored = len(populations), len(populations) - len(missing)
        task = f"Refitting {len(missing)} times" + (
            f" ({stored} more are stored)" if stored else ""
        )
        feedback.progress(task, stored, total)
        workers = min(usable_cores(), len(missing))
        if workers == 1:
            for done, population in enumerate(missing, stored + 1):
                self._store(population)
                feedback.progress(task, done, total)
            return
        others = set(multiprocessing.active_children())
        context = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(
            workers, context, _start_worker, (usable_cores() // workers,)
        ) as pool:
            try:
                pending = [pool.submit(self._store, population) for population in missing]
                for done, future in enumerate(as_completed(pending), stored + 1):
                    future.result()
                    feedback.progress(task, done, total)
            except BaseException:
                for worker in set(multiprocessing.active_children()) - others:
                    worker.terminate()
                raise


def _start_worker(cores: int) -> None:
    os.environ["QUOTACLI_CORES"] = str(cores)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C, and ends us
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
