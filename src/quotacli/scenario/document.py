"""A YAML file as dicts, lists and text, with the line of every value.

No scalar is given a type here. That is left to the schema, so `NO` stays a name, `010` is not
octal and `1e-3` can be a number.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark
from quotacli.common.text import decode, quoted, read_bytes, tidy

Location = tuple[str | int, ...]
NULLS = ("", "~", "null", "Null", "NULL")
_MERGE = "<<"


@dataclass(frozen=True)
class Document:
    path: Path
    content: bytes
    value: dict[str, Any]
    lines: dict[Location, int]
    problems: tuple[str, ...]
    # For a scenario that is written as its differences from another: where those stand.
    within: Location = ()
    # The settings that have changed it since it was read, by where they stand.
    settings: dict[Location, str] = field(default_factory=dict)

    def problem(self, location: Location, message: str) -> str:
        """`message`, behind the file, line and keys that it is about."""
        return f"{self._place(location)}{message}"

    def remark(self, location: Location, message: Remark) -> Remark:
        """The same, for a message that a report may translate."""
        return Remark("{place}{message}", place=self._place(location), message=message)

    def _place(self, location: Location) -> Remark:
        location, known = (*self.within, *location), tuple[str | int, ...]()
        for key in location:
            # A list of one may be written without its brackets.
            known += (key,) if key != 0 or (*known, key) in self.lines else ()
        while known not in self.lines:
            known = known[:-1]
        keys = ".".join(key for key in location if isinstance(key, str))
        file, keys = self.path.name, keys and f"{keys}: "
        if names := self._settings_at(location):
            return Remark("{file} with {names} set: {keys}", file=file, names=names, keys=keys)
        return Remark("{file}, line {line}: {keys}", file=file, line=self.lines[known], keys=keys)

    def _settings_at(self, location: Location) -> str:
        """Those that gave the value there, or a part of it."""
        keys = tuple(key for key in location if key != 0)
        return ", ".join(
            f"`{name}`"
            for place, name in self.settings.items()
            if keys and keys[: len(place)] == place[: len(keys)]
        )


def read_document(path: Path) -> Document:
    content = read_bytes(path, limits.SCENARIO_BYTES)
    text = decode(content, path).replace("\u00a0", " ")
    builder = _Builder(path, yaml.parse(text, Loader=yaml.BaseLoader))
    try:
        value = builder.build()
    except yaml.YAMLError as error:
        raise InputError(_syntax_problem(path, text, error)) from None
    if not isinstance(value, dict):
        raise InputError(
            f"{path.name}, line 1: is not a scenario, which is made of `key: value` lines. "
            "Run `quotacli init` for one to start from."
        )
    return Document(path, content, value, builder.lines, tuple(builder.duplicates))


def read_value(text: str, name: str) -> Any:
    """One value as a scenario would have it. `name` is what a message calls it."""
    try:
        return _Builder(Path(name), yaml.parse(text, Loader=yaml.BaseLoader)).build()
    except yaml.YAMLError:
        raise InputError(
            f"{name}: {quoted(text)} is not valid YAML. Close every bracket, and put text that "
            "holds : # * [ or { in quotes."
        ) from None


def _syntax_problem(path: Path, text: str, error: yaml.YAMLError) -> str:
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        line, cause = error.problem_mark.line + 1, error.problem
    else:
        line, cause = text.count("\n", 0, getattr(error, "position", 0)) + 1, "a control character"
    return (
        f"{path.name}, line {line}: is not valid YAML ({cause}). Indent with spaces, not tabs, "
        "close every bracket, and put text that holds : # [ or { in quotes."
    )


class _Builder:
    """Works on the parser's events, so that a limit is met before the memory is spent."""

    def __init__(self, path: Path, events: Iterator[Any]) -> None:
        self.path = path
        self.events = events
        self.lines: dict[Location, int] = {(): 1}
        self.duplicates: list[str] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0
        self.aliases = 0

    def build(self) -> Any:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (value := self._node(event, ())) is not None:
                documents.append(value)
                if len(documents) > 1:
                    raise self._refusal(event, "a second document starts. Keep one to a file.")
        return documents[0] if documents else None

    def _refusal(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.path.name}, line {event.start_mark.line + 1}: {message}")

    def _count(self, event: Any, values: int) -> None:
        self.values += values
        if self.values > limits.YAML_VALUES:
            raise self._refusal(
                event,
                f"more than the limit of {limits.YAML_VALUES} values, with aliases written out. "
                "Remove what is not needed.",
            )

    def _node(self, event: Any, location: Location) -> Any:
        if len(location) > limits.YAML_DEPTH:
            raise self._refusal(
                event, f"nesting is deeper than the limit of {limits.YAML_DEPTH}. Flatten it."
            )
        self.lines.setdefault(location, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self.values
        self._count(event, 1)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            is_plain = event.style is None and not (event.tag or "").endswith(":str")
            value = None if is_plain and event.value in NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._node(item, (*location, n)) for n, item in enumerate(self._children())]
        else:
            value = self._mapping(location)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.values - before)
        return value

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def _alias(self, event: Any) -> Any:
        self.aliases += 1
        if self.aliases > limits.YAML_ALIASES:
            raise self._refusal(
                event, f"more than the limit of {limits.YAML_ALIASES} aliases. Write values out."
            )
        if event.anchor not in self.anchors:
            raise self._refusal(
                event, f"the alias *{event.anchor} is not defined above. Define it, or quote it."
            )
        value, size = self.anchors[event.anchor]
        self._count(event, size)
        return value

    def _merged(self, event: Any, value: Any) -> dict[str, Any]:
        """Of a list of maps, the earlier win."""
        maps = value if isinstance(value, list) else [value]
        if not all(isinstance(each, dict) for each in maps):
            raise self._refusal(
                event, "`<<` merges `key: value` entries only. Write it like *a or [*a, *b]."
            )
        return {key: at for each in reversed(maps) for key, at in each.items()}

    def _mapping(self, location: Location) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for event in self._children():
            if not isinstance(event, yaml.ScalarEvent):
                raise self._refusal(event, "a key must be plain text. Put it in quotes.")
            key, line = tidy(event.value), event.start_mark.line + 1  # type: ignore[union-attr]
            first_line = self.lines.setdefault((*location, key), line)
            value = self._node(next(self.events), (*location, key))
            if key == _MERGE and event.style is None:
                merged |= self._merged(event, value)
            elif key in own:
                self.duplicates.append(
                    f"{self.path.name}, line {line}: the key {quoted(key)} is a duplicate of "
                    f"line {first_line}. Keep one of them."
                )
            else:
                own[key] = value
        return merged | own
