"""What this machine offers: the bundled files, a cache and its cores."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled(folder: str) -> Path:
    """`stan`, `configs` or `data`: beside the source in a checkout, inside it in a wheel."""
    packed = _PACKAGE / "bundled" / folder
    return packed if packed.is_dir() else _PACKAGE.parent.parent / folder


def cache_folder() -> Path:
    """Holds downloads and compiled programs. `$QUOTACLI_CACHE` moves it."""
    return Path(os.environ.get("QUOTACLI_CACHE") or platformdirs.user_cache_dir("quotacli"))


def usable_cores() -> int:
    """The cores that this process may use. `$QUOTACLI_CORES` lowers the number."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    stated = os.environ.get("QUOTACLI_CORES", "")
    return max(1, min(cores or 1, int(stated))) if stated.isdecimal() else cores or 1
