"""A scenario as changed for one run: keys by `settings`, and files by data frames.

The changes are made to the document, before validation. Its `content` is written anew, so that a
bundle holds a scenario that says what was really used.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import yaml

from quotacli.common import limits
from quotacli.common.errors import InputError, noting
from quotacli.common.hashing import sha256
from quotacli.common.text import name_key, quoted, tidy
from quotacli.scenario.document import NULLS, Document, Location, read_document, read_value
from quotacli.scenario.file_keys import FrameFile, numbered_key
from quotacli.scenario.frames import frame_bytes, has_numbers_as_text

# By dotted keys, such as `advice.max_risk`, or as the command line's `key=value`.
Settings = Mapping[str, Any] | Sequence[str]
# By the file's key under `data`, such as `counts`, `harvests.2` or `surveys.dna`.
Frames = Mapping[str, Any]

# These say how to get at a file's cells, which a frame has already.
_OF_FILES = ("url", "sha256", "sheet", "encoding")
# In these maps, a name with null differs from a name that is absent.
_WITH_NULLS = ("max_risk", "max_decline_risk", "regions")


def read_changed(path: Path, settings: Settings | None, data: Frames | None) -> Document:
    return changed(read_document(path), settings, data)


def settings_of(assignments: Iterable[str]) -> dict[str, Any]:
    """From the command line's `key=value`, where the value is YAML."""
    settings = {}
    for assignment in assignments:
        key, equals, text = (part.strip() for part in assignment.partition("="))
        if not (key and equals and text):
            raise InputError(
                f"--set: {quoted(assignment)} is not key=value. Write it like advice.max_risk=0.3."
            )
        if key in settings:
            raise InputError(f"--set: {quoted(key)} is set twice. Keep one.")
        settings[key] = read_value(text, "--set")
    return settings


def changed(document: Document, settings: Settings | None, data: Frames | None) -> Document:
    """An `InputError` lists every change that cannot be made."""
    problems: list[str] = []
    result = document
    if isinstance(settings, list | tuple) and all(isinstance(each, str) for each in settings):
        settings = settings_of(settings)
    for name, value in _entries(settings, "settings", '{"advice.max_risk": 0.3}'):
        with noting(problems):
            result = _with_setting(result, name, value)
    names: dict[bytes, str] = {}
    frames: dict[str, FrameFile] = {}
    for key, frame in _entries(data, "data", '{"counts": frame}'):
        with noting(problems):
            content = frame_bytes(frame, f"data: {quoted(key)}")
            # One frame under two keys is one file, as it would be on disk.
            stem = re.sub(r"\W", "-", key)
            file = FrameFile(names.setdefault(content, f"{stem}-frame.csv"))
            file.content = content
            frames[key] = file
    for key, file in (_sharing(result, frames) | frames).items():
        with noting(problems):
            result = _with_frame(result, key, file)
    if problems:
        raise InputError(problems)
    return result if result is document else replace(result, content=_written(result))


def _entries(given: object, argument: str, example: str) -> list[tuple[str, Any]]:
    if given is None:
        return []
    if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
        raise InputError(f"{argument}: is not a map from names to values. Write it like {example}.")
    return list(given.items())


def _with_setting(document: Document, name: str, given: Any) -> Document:
    try:
        value = _as_written(given)
        keys = _keys(document.value, name.split("."))
    except ValueError as error:
        raise InputError(f"{document.path.name} with `{name}` set: {error}") from None
    # Under `alternatives`, a null takes back what the main model states.
    keeps_null = len(keys) > 2 and (keys[-2] in _WITH_NULLS or keys[0] == "alternatives")
    line = document.lines[()]
    return replace(
        document,
        value=_set(document.value, keys, value, removes=value is None and not keeps_null),
        lines=dict.fromkeys(_places(keys, value), line) | document.lines,
        settings=document.settings | {keys: name},
    )


def _as_written(value: Any, depth: int = 0) -> Any:
    """As dicts, lists and text, which is all that a document holds."""
    if depth > limits.YAML_DEPTH:
        raise ValueError(f"nesting is deeper than the limit of {limits.YAML_DEPTH}. Flatten it.")
    if hasattr(value, "items") and not hasattr(value, "columns") and _has_names(value):
        entries = {
            tidy(str(_as_written(key, depth + 1))): _as_written(each, depth + 1)
            for key, each in value.items()
        }
        if len(entries) < len(value):
            raise ValueError("has a name twice. Keep one of them.")
        return entries
    # NumPy's numbers and arrays, and pandas' series.
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple | range):
        return [_as_written(each, depth + 1) for each in value]
    if isinstance(value, float) and math.isfinite(value):
        return repr(value).removesuffix(".0")
    if isinstance(value, int):
        return str(value).lower()
    if isinstance(value, str | PathLike):
        return str(fspath(value))
    if value is not None:
        raise ValueError(f"found {quoted(value)}. Give a number, text, a list or a dict.")
    return None


def _has_names(value: Any) -> bool:
    """A series that is only numbered is a list."""
    return list(value.keys()) != list(range(len(value))) or isinstance(value, Mapping)


def _keys(section: Any, parts: list[str]) -> tuple[str, ...]:
    """The keys as the scenario spells them. One that it has may hold a dot."""
    if len(parts) > limits.YAML_DEPTH or not all(map(tidy, parts[:1] + parts[-1:])):
        raise ValueError("is not a key. Write it like advice.max_risk.")
    known = {name_key(key): key for key in section or {}}
    sizes = (n for n in range(len(parts), 0, -1) if name_key(".".join(parts[:n])) in known)
    size = next(sizes, 1)
    written = ".".join(parts[:size])
    key = known.get(name_key(written), tidy(written))
    if size == len(parts):
        return (key,)
    inner = (section or {}).get(key)
    if not isinstance(inner, dict | None):
        # A map in its place would drop the value for all that the map does not name.
        found = "a list" if isinstance(inner, list) else f"the one value {quoted(inner)}"
        raise ValueError(f"`{key}` is {found}, with no keys of its own. Set all of `{key}`.")
    return key, *_keys(inner, parts[size:])


def _set(section: Any, keys: tuple[str, ...], value: Any, removes: bool = False) -> dict[str, Any]:
    """A copy, since aliases share their values."""
    copy, key = dict(section or {}), keys[0]
    if len(keys) > 1:
        copy[key] = _set(copy.get(key), keys[1:], value, removes)
    elif removes and key in copy:
        del copy[key]
    else:
        copy[key] = value
    return copy


def _places(location: Location, value: Any) -> list[Location]:
    inner = value.items() if isinstance(value, dict) else ()
    below = [at for key, each in inner for at in _places((*location, key), each)]
    return [*(location[:size] for size in range(1, len(location) + 1)), *below]


def _sharing(document: Document, frames: Mapping[str, FrameFile]) -> dict[str, FrameFile]:
    """A frame stands in for its file under every key that reads it, lest old and new be mixed."""
    data, sections = document.value.get("data"), dict[str, Any]()
    for kind, section in data.items() if isinstance(data, dict) else ():
        if kind == "surveys" and isinstance(section, dict):
            sections |= {f"{kind}.{name}": each for name, each in section.items()}
        elif isinstance(section, list):
            sections |= {numbered_key(kind, n): each for n, each in enumerate(section)}
        else:
            sections[kind] = section
    files = {
        name_key(key): (key, (each.get("path"), each.get("sheet")))
        for key, each in sections.items()
        if isinstance(each, dict)
    }
    given = {name_key(key.removesuffix(".1")): frame for key, frame in frames.items()}
    return {
        other: given[key]
        for key in given
        if key in files
        for name, (other, file) in files.items()
        if file == files[key][1] and name not in given
    }


def _with_frame(document: Document, key: str, file: FrameFile) -> Document:
    kind, _, name = key.partition(".")
    try:
        is_listed = kind in ("harvests", "decided")
        keys = _keys(document.value, ["data", *([kind] if is_listed else key.split("."))])
        section: Any = document.value
        for each in keys:
            section = (section or {}).get(each)
        if is_listed:
            section = _with_listed_frame(section, name or "1", file)
        elif len(keys) != 2 + (kind == "surveys"):
            raise ValueError("names no file. Use a key like counts or surveys.NAME.")
        else:
            section = _reading(section, file)
    except ValueError as error:
        raise InputError(f"data: {quoted(key)}: {error}") from None
    return replace(
        document,
        value=_set(document.value, keys, section),
        # The keys that the scenario has for that file keep their lines.
        settings=document.settings | ({} if keys in document.lines else {keys: f"data.{key}"}),
    )


def _with_listed_frame(section: Any, number: str, file: FrameFile) -> Any:
    files = section if isinstance(section, list) and section else [section or None]
    if number not in map(str, range(1, len(files) + 1)):
        raise ValueError(f"the scenario lists no such file. The last is number {len(files)}.")
    files = [_reading(at, file) if str(n) == number else at for n, at in enumerate(files, 1)]
    return files if isinstance(section, list) else files[0]


def _reading(section: Any, file: FrameFile) -> dict[str, Any]:
    section = None if isinstance(section, str) else section  # a bare path
    if not isinstance(section, dict | None):
        raise ValueError("the scenario has no `key: value` entries for that file. Correct it.")
    dropped = (*_OF_FILES, *([] if has_numbers_as_text(file.content) else ["decimal"]))
    return {key: at for key, at in (section or {}).items() if key not in dropped} | {"path": file}


class _Dumper(yaml.SafeDumper):
    """To the loader every scalar but a null is text, so only those need quotes."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        if kind is not yaml.ScalarNode:
            return str(super().resolve(kind, value, implicit))  # type: ignore[no-untyped-call]
        is_special = implicit[0] and value in (*NULLS, "<<")
        return "tag:yaml.org,2002:null" if is_special else self.DEFAULT_SCALAR_TAG

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(FrameFile, lambda dumper, name: dumper.represent_str(str(name)))


def _written(document: Document) -> bytes:
    heading = f"# Changed for one run, from the file with SHA-256 {sha256(document.content)}.\n"
    text = yaml.dump(document.value, Dumper=_Dumper, sort_keys=False, allow_unicode=True)
    return (heading + text).encode(errors="replace")
