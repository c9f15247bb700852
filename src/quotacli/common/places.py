"""Where the bundled files and the user's cache are."""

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
