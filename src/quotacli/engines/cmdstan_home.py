"""Finds and installs CmdStan. Finding it does not import cmdstanpy, which is slow."""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from quotacli.common.errors import QuotacliError
from quotacli.engines import toolchain

OLDEST = (2, 35)
OLDEST_FOR_CMDSTANPY_2 = (2, 37)
# Suits cmdstanpy 1 and 2 alike, so that upgrading the one does not strand the other.
VERSION_TO_INSTALL = "2.37.0"


@dataclass(frozen=True)
class Installation:
    path: Path
    version: str

    def __str__(self) -> str:
        return f"CmdStan {self.version} in {self.path}"

    @property
    def release(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", self.version.partition("-")[0])))

    @property
    def stanc(self) -> Path:
        return self.path / "bin" / f"stanc{toolchain.EXECUTABLE_SUFFIX}"

    def obstacle(self) -> str | None:
        """What rules it out, with the remedy, as far as can be seen without running it."""
        newer = f"`quotacli setup` to install version {VERSION_TO_INSTALL}"
        if os.environ.get("CMDSTAN"):
            newer += " and point $CMDSTAN at that"
        if self.release < OLDEST:
            return f"{self} is too old: quotacli needs {_dotted(OLDEST)} or later. Run {newer}."
        try:
            driver = version("cmdstanpy")
        except PackageNotFoundError:
            return f"{self} is run by cmdstanpy, which is not installed. Reinstall quotacli."
        if not driver.startswith("1.") and self.release < OLDEST_FOR_CMDSTANPY_2:
            return (
                f"{self} is too old for cmdstanpy {driver}, which needs "
                f"{_dotted(OLDEST_FOR_CMDSTANPY_2)} or later. Run {newer}, "
                'or keep it with `pip install "cmdstanpy<2"`.'
            )
        if not self.stanc.is_file():
            return (
                f"{self} is not built: it has no bin/{self.stanc.name}. "
                f"Run `{toolchain.make()} build` in that folder, or {newer}."
            )
        return None


def _dotted(release: tuple[int, ...]) -> str:
    return ".".join(map(str, release))


def installations() -> list[Installation]:
    """The one that `$CMDSTAN` names, or else those in cmdstanpy's usual folder, newest first."""
    stated = os.environ.get("CMDSTAN")
    found = []
    for folder in [_expanded(stated)] if stated else sorted(_usual_folder().glob("cmdstan-*")):
        with contextlib.suppress(OSError):
            makefile = (folder / "makefile").read_text(encoding="utf-8", errors="replace")
            if release := re.search(r"CMDSTAN_VERSION := (\d+\.\d+[\w.-]*)", makefile):
                found.append(Installation(folder, release.group(1)))
    return sorted(found, key=lambda each: each.release, reverse=True)


def _expanded(folder: str | Path) -> Path:
    # Path.expanduser raises for a user without a home, as some services are.
    return Path(os.path.expanduser(folder)).absolute()  # noqa: PTH111


def _usual_folder() -> Path:
    return _expanded("~/.cmdstan")


def supported_installation() -> Installation | None:
    return next((each for each in installations() if not each.obstacle()), None)


def why_unavailable() -> str:
    for each in installations():
        if obstacle := each.obstacle():
            return obstacle
    install = f"`quotacli setup` to install version {VERSION_TO_INSTALL}."
    if stated := os.environ.get("CMDSTAN"):
        return f"$CMDSTAN ({stated}) holds no CmdStan. Correct it, or unset it and run {install}"
    return f"CmdStan is not installed. Run {install}"


def install(folder: Path | None, cores: int) -> Installation:
    """Download and build CmdStan with cmdstanpy's installer."""
    if missing := toolchain.missing_tools():
        raise QuotacliError(
            f"CmdStan needs {' and '.join(missing)}. {toolchain.how_to_install()} "
            "Then run `quotacli setup` again."
        )
    import cmdstanpy

    folder = _expanded(folder) if folder else _usual_folder()
    with contextlib.redirect_stdout(sys.stderr), _build_environment():
        installed = cmdstanpy.install_cmdstan(
            version=VERSION_TO_INSTALL, dir=str(folder), cores=cores
        )
    if not installed:
        raise QuotacliError(
            f"CmdStan {VERSION_TO_INSTALL} could not be downloaded or built. Check the connection, "
            "or install it by other means and set $CMDSTAN."
        )
    return Installation(folder / f"cmdstan-{VERSION_TO_INSTALL}", VERSION_TO_INSTALL)


@contextlib.contextmanager
def _build_environment() -> Iterator[None]:
    """Restored afterwards: the installer sets $CMDSTAN, which the user's next run will lack."""
    before = dict(os.environ)
    os.environ.update(toolchain.environment())
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
