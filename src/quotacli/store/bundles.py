"""A year's advice as a folder with a manifest. docs/yearly-routine.md describes the format."""

import itertools
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.hashing import hash_of, sha256
from quotacli.store.atomic import staged_folder

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
ALL_TABLES = "advice.json"
POPULATION = "population.nc"
SCENARIO = "inputs/scenario.yaml"
DATA_FOLDER = "inputs/data"
PAGE = "report.html"
FIGURE_FOLDER = "figures"
GROUNDWORK = "report.json"


class DamagedBundleError(QuotacliError):
    pass


@dataclass(frozen=True)
class Bundle:
    folder: Path
    manifest: dict[str, Any]

    @classmethod
    def open(cls, folder: Path) -> "Bundle":
        path = folder / MANIFEST
        if not path.is_file():
            raise InputError(
                f"{folder}: has no {MANIFEST}. Name a folder that `advise` wrote, "
                "like results/advice/2026."
            )
        try:
            manifest = json.loads(path.read_bytes())
            version, stated = int(manifest["format_version"]), manifest.pop("sha256")
        except (ValueError, KeyError, TypeError):
            raise DamagedBundleError(f"{path}: is damaged.") from None
        if version > FORMAT_VERSION:
            raise QuotacliError(
                f"{path}: has format {version}, from a later quotacli. Upgrade quotacli."
            )
        if hash_of(manifest) != stated:
            raise DamagedBundleError(f"{path}: was altered after it was written.")
        return cls(folder, manifest)

    def states(self) -> dict[str, str]:
        """Each file as `ok`, `altered`, `missing` or `added`. Only files inside are ever read."""
        present = {
            path.relative_to(self.folder).as_posix(): path
            for path in sorted(self.folder.rglob("*"))
            if path.is_file()
        }
        del present[MANIFEST]
        states = dict.fromkeys(present, "added")
        for name, stated in self.manifest["files"].items():
            if name not in present:
                states[name] = "missing"
            else:
                states[name] = "ok" if sha256(present[name].read_bytes()) == stated else "altered"
        return states

    def require_whole(self) -> "Bundle":
        """Files that someone has put beside ours do no harm."""
        faults = {
            name: state for name, state in self.states().items() if state in ("altered", "missing")
        }
        if faults:
            raise DamagedBundleError(
                "\n".join(f"{self.folder / name}: is {state}." for name, state in faults.items())
            )
        return self

    @cached_property
    def document(self) -> dict[str, Any]:
        """What `advise --format json` printed."""
        return dict(json.loads((self.folder / ALL_TABLES).read_bytes()))

    def __contains__(self, table: str) -> bool:
        return table in self.manifest["columns"]

    def table(self, name: str) -> pd.DataFrame:
        types = self.manifest["columns"][name]
        return pd.DataFrame(self.document["tables"][name], columns=list(types)).astype(types)


def column_types(frame: pd.DataFrame) -> dict[str, str]:
    """JSON keeps neither an empty table's columns nor the type of a column of nulls."""
    plain = ("float64", "int64", "Int64", "bool")
    return {
        name: str(kind) if str(kind) in plain else "object" for name, kind in frame.dtypes.items()
    }


def publish(folder: Path, files: dict[str, bytes], manifest: dict[str, Any]) -> Path | None:
    """Put a bundle in place, and return where the one that it supersedes has gone.

    Nothing is ever deleted or half-written: the only changes that can be seen are two renames.
    """
    manifest = {"format_version": FORMAT_VERSION, **manifest}
    manifest["files"] = {name: sha256(content) for name, content in sorted(files.items())}
    text = json.dumps(manifest | {"sha256": hash_of(manifest)}, indent=1, ensure_ascii=False)
    with staged_folder(folder, files | {MANIFEST: text.encode() + b"\n"}) as staged:
        kept = _next_archive(folder) if folder.exists() else None
        try:
            if kept:
                kept.parent.mkdir(exist_ok=True)
                folder.rename(kept)
            staged.rename(folder)
        except BaseException:
            if kept and kept.exists() and not folder.exists():
                kept.rename(folder)
            raise
    return kept


def _next_archive(folder: Path) -> Path:
    places = (folder.parent / "superseded" / f"{folder.name}-{n}" for n in itertools.count(1))
    return next(place for place in places if not place.exists())
