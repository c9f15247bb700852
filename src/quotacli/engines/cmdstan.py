"""CmdStan, driven by a worker process so that it can be stopped whole."""

import json
import re
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock

from quotacli.common.feedback import Feedback
from quotacli.common.machine import cache_folder, usable_cores
from quotacli.engines import embedded, toolchain
from quotacli.engines.cmdstan_failures import compile_failure, how_to_rebuild, with_last_words
from quotacli.engines.cmdstan_home import Installation
from quotacli.engines.cmdstan_programs import CachedProgram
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

_LINES_KEPT = 400
_SAYS_NOTHING = re.compile(r"(Chain \[\d+\])?\s*")


class CmdStanEngine:
    name = "cmdstan"

    def __init__(self, installation: Installation, feedback: Feedback) -> None:
        self.installation = installation
        self.title = str(installation)
        self.feedback = feedback

    def versions(self) -> dict[str, str]:
        return {"cmdstan": self.installation.version, "cmdstanpy": version("cmdstanpy")}

    def prepare(self, program: str) -> None:
        """Compile it, unless the cache has it whole."""
        cached = CachedProgram(self.installation, program)
        if cached.is_sound():
            return
        self.feedback.say(
            (f"The compiled {program} is damaged. " if cached.executable.is_file() else "")
            + f"Compiling {program} with CmdStan, once. This takes a minute or two."
            + (" `--engine embedded` needs no compiling." if embedded.is_installed() else "")
        )
        with self._compiling() as folder:
            if not cached.is_sound():  # another run may have done it while we waited
                cached.keep(self._compile(program, stan_source(program), folder))

    def sample(
        self,
        problem: Problem,
        starts: list[Values],
        settings: SamplerSettings,
        seed: int,
        on_iteration: OnIteration,
    ) -> Draws:
        self.prepare(problem.program)
        executable = CachedProgram(self.installation, problem.program).executable
        job = _sampling(executable, problem.data, starts, settings, seed)
        remedy = "If `quotacli doctor` finds nothing wrong, check that the priors suit the data."
        return self._draws(problem.program, job, on_iteration, remedy)

    def try_out(self, source: str, start: Values) -> Draws:
        """Compile and sample a program without data, past the cache."""
        name = "a tiny program"
        with self._compiling() as folder:
            executable = self._compile(name, source, folder)
            job = _sampling(executable, {}, [start, start], SamplerSettings(chains=2), 1)
            return self._draws(name, job, lambda *_: None, how_to_rebuild())

    @contextmanager
    def _compiling(self) -> Iterator[Path]:
        """One lock for all programs: a first compilation also writes inside CmdStan's folder."""
        cache = cache_folder() / "cmdstan"
        try:
            cache.mkdir(parents=True, exist_ok=True)
            with FileLock(cache / "compile.lock"), toolchain.work_folder() as folder:
                yield folder
        except OSError as error:
            raise EngineError(
                f"CmdStan's programs cannot be written ({error}). Free some space, or set "
                "$QUOTACLI_CACHE to a folder that can be written."
            ) from None

    def _compile(self, name: str, source: str, folder: Path) -> Path:
        stan_file = folder / "model.stan"
        stan_file.write_text(source, encoding="utf-8")
        failure = self._work({"stan_file": str(stan_file)}, folder, lambda *_: None)
        executable = stan_file.with_suffix(toolchain.EXECUTABLE_SUFFIX)
        if failure or not executable.is_file():
            raise compile_failure(self.installation, name, failure, folder)
        started = toolchain.run([executable, "info"], self.installation.path)
        if started.returncode:
            raise with_last_words(
                f"{self.title} compiled {name}, but it does not start. If programs may not run "
                f"from {folder.parent}, name another folder in $TMPDIR. Otherwise a library is "
                f"missing. {how_to_rebuild()}",
                started.stdout.splitlines(),
            )
        return executable

    def _draws(
        self, name: str, job: dict[str, Any], on_iteration: OnIteration, remedy: str
    ) -> Draws:
        with toolchain.work_folder() as folder:
            if failure := self._work(job, folder, on_iteration):
                raise with_last_words(f"{self.title} failed to sample {name}. {remedy}", failure)
            with np.load(folder / "draws.npz") as stored:
                arrays = dict(stored)
        statistics = {ours: arrays.pop(theirs) for theirs, ours in SAMPLER_STATISTICS.items()}
        return Draws(arrays, statistics)

    def _work(self, job: dict[str, Any], folder: Path, on_iteration: OnIteration) -> Sequence[str]:
        """The worker's last lines if it fails, or else none.

        It ends itself and its children when its input closes, however we end.
        """
        request = {"cmdstan": str(self.installation.path), **job}
        text = json.dumps(request, default=lambda array: array.tolist())
        (folder / "request.json").write_text(text, encoding="utf-8")
        lines: deque[str] = deque(maxlen=_LINES_KEPT)
        with subprocess.Popen(
            [sys.executable, "-u", "-P", Path(__file__).with_name("cmdstan_worker.py"), folder],
            env=toolchain.environment(self.installation.path),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        ) as worker:
            assert worker.stdin and worker.stdout
            try:
                for line in worker.stdout:
                    if not report_progress(line, on_iteration) and not _SAYS_NOTHING.fullmatch(
                        line
                    ):
                        lines.append(line)
                worker.wait()
            finally:
                worker.stdin.close()
                worker.wait()
        return [*lines, f"(exit code {worker.returncode})"] if worker.returncode else []


def _sampling(
    executable: Path,
    data: dict[str, Any],
    starts: list[Values],
    settings: SamplerSettings,
    seed: int,
) -> dict[str, Any]:
    return {
        "executable": str(executable),
        "data": data,
        "starts": starts,
        "settings": asdict(settings),
        "seed": seed,
        "cores": usable_cores(),
    }
