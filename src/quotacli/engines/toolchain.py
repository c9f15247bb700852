"""make and the C++ compiler: which they are, and the surroundings that they need."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from quotacli.common.machine import cache_folder

WINDOWS = sys.platform == "win32"
EXECUTABLE_SUFFIX = ".exe" if WINDOWS else ""
# make splits a path at a space and reads much punctuation as syntax; CmdStan splits at a comma.
_PLAIN_PATH = re.compile(r"([A-Za-z]:)?[\w/\\.+-]+")
_PROBE_SECONDS = 120


def _search_path() -> str:
    """Python finds programs without a $PATH, but the compiler does not find its own parts."""
    return os.environ.get("PATH") or os.defpath


def is_installed(program: str) -> bool:
    return shutil.which(program, path=_search_path()) is not None


def make() -> str:
    """RTools 4.0 has `mingw32-make`, and later ones `make`."""
    names = ("mingw32-make", "make") if WINDOWS else ("make",)
    return os.environ.get("MAKE") or next(filter(is_installed, names), names[0])


def compiler(cmdstan: Path | None = None) -> list[str]:
    """The command, as CmdStan's makefile has it if that can be asked: `make/local` may set it."""
    asked = run([make(), "-s", "print-CXX"], cmdstan).stdout if cmdstan else ""
    if stated := re.search(r"(?m)^CXX = (\S.*)", asked):
        return stated.group(1).split()
    return os.environ.get("CXX", "").split() or ["clang++" if sys.platform == "darwin" else "g++"]


def missing_tools(cmdstan: Path | None = None) -> list[str]:
    cxx = compiler(cmdstan)[0]
    tools = {make(): f"`{make()}`", cxx: f"the C++ compiler `{cxx}`"}
    return [tool for program, tool in tools.items() if not is_installed(program)]


def how_to_install() -> str:
    package = {"win32": "RTools", "darwin": "Xcode's command line tools"}.get(
        sys.platform, "make and g++"
    )
    return f"Install {package}, or correct $PATH, $MAKE or $CXX."


def environment(cmdstan: Path | None = None) -> dict[str, str]:
    path = _search_path()
    if WINDOWS and cmdstan:  # where a compiled program finds tbb.dll
        path = f"{cmdstan / 'stan/lib/stan_math/lib/tbb'}{os.pathsep}{path}"
    return {**os.environ, "PATH": path, "MAKE": make()}


def run(
    command: Sequence[str | Path], cmdstan: Path | None = None
) -> subprocess.CompletedProcess[str]:
    """A short command, in CmdStan's folder. One that cannot start or end counts as failed."""
    try:
        return subprocess.run(
            command,
            cwd=cmdstan,
            env=environment(cmdstan),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=_PROBE_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return subprocess.CompletedProcess(command, 1, str(error))


@contextlib.contextmanager
def work_folder() -> Iterator[Path]:
    """A temporary folder, if possible one whose path make and CmdStan can read."""
    system = [] if WINDOWS else [Path("/tmp"), Path("/var/tmp")]
    candidates = (each.resolve() for each in (Path(tempfile.gettempdir()), cache_folder(), *system))
    plain = (each for each in candidates if _PLAIN_PATH.fullmatch(str(each)))
    # Failing all, cmdstanpy tries Windows' short names.
    parent = next((each for each in plain if os.access(each, os.W_OK) and each.is_dir()), None)
    with tempfile.TemporaryDirectory("", "quotacli-", parent, ignore_cleanup_errors=True) as name:
        yield Path(name)
