"""What is installed, and whether it works."""

import os
import platform
from importlib.metadata import PackageNotFoundError, version

from quotacli import __version__
from quotacli.common.errors import QuotacliError
from quotacli.common.machine import cache_folder, usable_cores
from quotacli.engines.cmdstan_home import (
    missing_build_tools,
    supported_installation,
    why_unavailable,
)
from quotacli.engines.embedded import import_stanli
from quotacli.engines.problem import programs, stan_source
from quotacli.engines.selection import choose_engine

# An item, its status (`ok`, `absent` or `broken`) and the details. Absent things are optional.
Finding = tuple[str, str, str]
_LIBRARIES = ("numpy", "scipy", "pandas", "arviz-stats", "h5netcdf", "cmdstanpy", "stanli")


def examine() -> list[Finding]:
    return [
        ("quotacli", "ok", __version__),
        (
            "python",
            "ok",
            f"{platform.python_version()} on {platform.system()}, {usable_cores()} cores",
        ),
        *map(_library, _LIBRARIES),
        _embedded(),
        _cmdstan(),
        ("default engine", "ok", choose_engine().name),
        _cache(),
    ]


def _library(name: str) -> Finding:
    try:
        return name, "ok", version(name)
    except PackageNotFoundError:
        return name, "broken", "Not installed. Reinstall quotacli."


def _embedded() -> Finding:
    try:
        stanli = import_stanli()
        for program in programs():
            stanli.stan_to_mir(stan_source(program))
        model = stanli.Model(stan_code="parameters { real x; } model { x ~ normal(3, 1); }")
        mean = model.sample(chains=1, refresh=0)["x"].mean()
    except (QuotacliError, RuntimeError, OSError) as error:
        return "embedded engine", "broken", " ".join(str(error).split())
    if abs(mean - 3) > 0.5:
        return "embedded engine", "broken", f"Sampled a mean of {mean:.2f} for 3. Reinstall stanli."
    return "embedded engine", "ok", f"Reads all {len(programs())} Stan programs, and samples."


def _cmdstan() -> Finding:
    if (installation := supported_installation()) is None:
        return "cmdstan engine", "absent", why_unavailable()
    if missing := missing_build_tools():
        return (
            "cmdstan engine",
            "broken",
            f"Cannot compile without {' and '.join(missing)}. Install that.",
        )
    return "cmdstan engine", "ok", f"CmdStan {installation.version} in {installation.path}"


def _cache() -> Finding:
    folder = cache_folder().absolute()
    existing = next(each for each in (folder, *folder.parents) if each.exists())
    if existing.is_dir() and os.access(existing, os.W_OK):
        return "cache", "ok", str(folder)
    return (
        "cache",
        "broken",
        f"{folder} cannot be written. Set $QUOTACLI_CACHE to a folder that can.",
    )
