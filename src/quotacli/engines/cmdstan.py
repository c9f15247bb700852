"""CmdStan, driven by a worker process so that it can be stopped whole."""

import json
import subprocess
import sys
from collections import deque
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from quotacli.common.errors import QuotacliError
from quotacli.common.feedback import Feedback
from quotacli.common.hashing import sha256
from quotacli.common.machine import cache_folder, usable_cores
from quotacli.engines.cmdstan_home import Installation
from quotacli.engines.problem import (
    SAMPLER_STATISTICS,
    Draws,
    OnIteration,
    Problem,
    SamplerSettings,
    Values,
    report_progress,
    stan_source,
)


class CmdStanEngine:
    name = "cmdstan"

    def __init__(self, installation: Installation, feedback: Feedback) -> None:
        self.installation = installation
        self.feedback = feedback

    def versions(self) -> dict[str, str]:
        return {"cmdstan": self.installation.version, "cmdstanpy": version("cmdstanpy")}

    def executable(self, source: str) -> Path:
        """Keyed by content, so that no date decides what is stale."""
        key = sha256(f"{self.installation.path.resolve()}\n{source}".encode())[:16]
        folder = cache_folder() / "cmdstan" / f"{self.installation.version}-{key}"
        return folder / ("model.exe" if sys.platform == "win32" else "model")

    def sample(
        self,
        problem: Problem,
        starts: list[Values],
        settings: SamplerSettings,
        seed: int,
        on_iteration: OnIteration,
    ) -> Draws:
        source = stan_source(problem.program)
        executable = self.executable(source)
        if not executable.exists():
            self.feedback.say(f"Compiling {problem.program}, once. This takes a minute or two.")
        request = {
            "cmdstan": str(self.installation.path),
            "source": source,
            "executable": str(executable),
            "data": problem.data,
            "starts": starts,
            "settings": asdict(settings),
            "seed": seed,
            "cores": usable_cores(),
        }
        with TemporaryDirectory(prefix="quotacli-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            text = json.dumps(request, default=lambda array: array.tolist())
            (folder / "request.json").write_text(text, encoding="utf-8")
            _run_worker(folder, problem.program, on_iteration)
            with np.load(folder / "draws.npz") as stored:
                arrays = dict(stored)
        statistics = {ours: arrays.pop(theirs) for theirs, ours in SAMPLER_STATISTICS.items()}
        return Draws(arrays, statistics)


def _run_worker(folder: Path, program: str, on_iteration: OnIteration) -> None:
    """The worker ends itself and its children when its input closes, however we end."""
    last_lines: deque[str] = deque(maxlen=8)
    with subprocess.Popen(
        [sys.executable, "-u", "-P", str(Path(__file__).with_name("cmdstan_worker.py")), folder],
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
                if not report_progress(line, on_iteration) and line.strip():
                    last_lines.append(line.rstrip())
            worker.wait()
        finally:
            worker.stdin.close()
            worker.wait()
    if worker.returncode:
        raise QuotacliError(
            f"CmdStan failed on {program}. Run `quotacli doctor`, or use `--engine embedded`. "
            "Its last words:\n" + "\n".join(last_lines)
        )
