"""What is installed, and whether it works."""

import os
import platform
from importlib.metadata import PackageNotFoundError, version
from typing import NamedTuple

import numpy as np

from quotacli import __version__
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.machine import cache_folder, usable_cores
from quotacli.engines import embedded, toolchain
from quotacli.engines.cmdstan import CmdStanEngine
from quotacli.engines.cmdstan_failures import compile_failure
from quotacli.engines.cmdstan_home import (
    OLDEST,
    Installation,
    installations,
    supported_installation,
    why_unavailable,
)
from quotacli.engines.cmdstan_programs import CachedProgram
from quotacli.engines.problem import EngineError, programs, stan_source
from quotacli.engines.selection import engine_asked

_LIBRARIES = ("numpy", "scipy", "pandas", "h5netcdf", "cmdstanpy", "stanli")
_TINY_MEAN = 3
_TINY_PROGRAM = f"parameters {{ vector[1] x; }} model {{ x ~ normal({_TINY_MEAN}, 1); }}"


class HealthFinding(NamedTuple):
    item: str
    status: str  # `ok`, `broken`, or `absent` for what is optional
    detail: str


def examine(feedback: Feedback = SILENT) -> list[HealthFinding]:
    system = f"{platform.python_version()} on {platform.system()}, {usable_cores()} cores"
    engines = {"embedded": _embedded(), "cmdstan": _cmdstan(feedback)}
    return [
        HealthFinding("quotacli", "ok", __version__),
        HealthFinding("python", "ok", system),
        *map(_library, _LIBRARIES),
        *(HealthFinding(f"{name} engine", *outcome) for name, outcome in engines.items()),
        HealthFinding(
            "default engine", *_default([name for name in engines if engines[name][0] == "ok"])
        ),
        HealthFinding("cache", *_cache()),
    ]


def _library(name: str) -> HealthFinding:
    try:
        return HealthFinding(name, "ok", version(name))
    except PackageNotFoundError:
        if name == "stanli":
            return HealthFinding(name, "absent", "Not installed.")
        return HealthFinding(name, "broken", "Not installed. Reinstall quotacli.")


def _require_tiny_mean(mean: float, what: str) -> None:
    if not abs(mean - _TINY_MEAN) < 0.5:
        raise EngineError(f"Sampled a mean of {mean:.2f} for {_TINY_MEAN}. Reinstall {what}.")


def _broken(error: Exception) -> tuple[str, str]:
    return "broken", " ".join(str(error).split())


def _embedded() -> tuple[str, str]:
    if not embedded.is_installed():
        return "absent", embedded.NOT_INSTALLED
    try:
        stanli = embedded.import_stanli()
        for program in programs():
            stanli.stan_to_mir(stan_source(program))
        draws = stanli.Model(stan_code=_TINY_PROGRAM).sample(chains=1, refresh=0)
        _require_tiny_mean(draws["x"].mean(), "stanli")
    except (EngineError, RuntimeError, OSError) as error:
        return _broken(error)
    return "ok", f"Reads all {len(programs())} Stan programs, and samples."


def _cmdstan(feedback: Feedback) -> tuple[str, str]:
    if (installation := supported_installation()) is None:
        is_ours = any(each.release >= OLDEST for each in installations())
        return "broken" if is_ours else "absent", why_unavailable()
    engine = CmdStanEngine(installation, feedback)
    feedback.say("Trying CmdStan on a tiny program. This takes up to a minute.")
    try:
        draws = engine.try_out(_TINY_PROGRAM, {"x": np.zeros(1)})
        _require_tiny_mean(draws.variables["x"].mean(), "CmdStan")
        _translate_all(installation)
        cached = [CachedProgram(installation, program) for program in programs()]
        damaged = [each.name for each in cached if each.executable.exists() and not each.is_sound()]
        for program in damaged:
            engine.prepare(program)
    except (EngineError, OSError) as error:
        return _broken(error)
    return "ok", (
        f"{installation} reads all {len(programs())} Stan programs, compiles and samples."
        + "".join(f" The compiled {program} was damaged, and is rebuilt." for program in damaged)
    )


def _translate_all(installation: Installation) -> None:
    """A Stan that is newer than this release may reject what ours accepts."""
    with toolchain.work_folder() as folder:
        for program in programs():
            (folder / program).write_text(stan_source(program), encoding="utf-8")
            done = toolchain.run([installation.stanc, folder / program], installation.path)
            if done.returncode:
                raise compile_failure(installation, program, done.stdout.splitlines(), folder)


def _default(working: list[str]) -> tuple[str, str]:
    try:
        asked = engine_asked(None)
    except InputError as error:
        return _broken(error)
    if asked == "auto" and working:
        return "ok", "cmdstan" if "cmdstan" in working else "embedded"
    if asked in working:
        return "ok", asked
    if asked == "auto":
        return "broken", "No engine works, so nothing can be fitted. Mend or install one."
    return "broken", f"$QUOTACLI_ENGINE asks for {asked}, which does not work. Mend or unset it."


def _cache() -> tuple[str, str]:
    folder = cache_folder().absolute()
    existing = next(each for each in (folder, *folder.parents) if each.exists())
    if existing.is_dir() and os.access(existing, os.W_OK):
        return "ok", str(folder)
    return "broken", f"{folder} cannot be written. Set $QUOTACLI_CACHE to a folder that can."
