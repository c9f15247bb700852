"""Finds and installs CmdStan. Finding it does not import cmdstanpy, which is slow."""

import contextlib
import os
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from quotacli.common.errors import QuotacliError

# Only what the Stan programs have been run on.
SUPPORTED_VERSIONS = ("2.35.0",)


@dataclass(frozen=True)
class Installation:
    path: Path
    version: str


def installations() -> list[Installation]:
    """The one that `$CMDSTAN` names, or else those in cmdstanpy's usual folder."""
    stated = os.environ.get("CMDSTAN")
    folders = [Path(stated)] if stated else sorted(_usual_folder().glob("cmdstan-*"))
    found = []
    for folder in folders:
        with contextlib.suppress(OSError):
            makefile = (folder / "makefile").read_text(encoding="utf-8", errors="replace")
            version = re.search(r"CMDSTAN_VERSION := (\S+)", makefile)
            if version and any((folder / "bin").glob("stanc*")):
                found.append(Installation(folder, version.group(1)))
    return found


def _usual_folder() -> Path:
    # Path.expanduser raises for a user without a home, as some services are.
    return Path(os.path.expanduser("~/.cmdstan"))  # noqa: PTH111


def supported_installation() -> Installation | None:
    return next((each for each in installations() if each.version in SUPPORTED_VERSIONS), None)


def missing_build_tools() -> list[str]:
    choices = {"make": ("make", "mingw32-make"), "a C++ compiler": ("g++", "clang++", "c++")}
    return [tool for tool, names in choices.items() if not any(map(shutil.which, names))]


def why_unavailable() -> str:
    others = ", ".join(f"{each.version} in {each.path}" for each in installations())
    found = f"CmdStan {others} is not supported" if others else "CmdStan is not installed"
    if not others and os.environ.get("CMDSTAN"):
        found = f"$CMDSTAN ({os.environ['CMDSTAN']}) is not a built CmdStan"
    return f"{found}. Run `quotacli setup` to install version {SUPPORTED_VERSIONS[-1]}."


def install(folder: Path | None, cores: int) -> Installation:
    """Download and build CmdStan with cmdstanpy's installer."""
    if missing := missing_build_tools():
        raise QuotacliError(
            f"CmdStan needs {' and '.join(missing)}. Install that and run `quotacli setup` again, "
            "or carry on with the embedded engine, which needs nothing."
        )
    import cmdstanpy

    version, folder = SUPPORTED_VERSIONS[-1], folder or _usual_folder()
    with contextlib.redirect_stdout(sys.stderr):
        installed = cmdstanpy.install_cmdstan(version=version, dir=str(folder), cores=cores)
    if not installed:
        raise QuotacliError(
            f"CmdStan {version} could not be downloaded or built. Check the connection, or install "
            "it by other means and set $CMDSTAN. The embedded engine works without it."
        )
    return Installation(folder / f"cmdstan-{version}", version)
