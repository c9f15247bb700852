"""Sweeps: a list anywhere in an entry of `scenarios` stands for one scenario a value."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from quotacli.common.errors import InputError
from quotacli.scenario.document import Document, Location
from quotacli.scenario.viability_schema import MOST_SCENARIOS

SLOT = "{}"


def write_out_sweeps(document: Document) -> tuple[Document, dict[str, list[str]]]:
    """The document with each entry as a list of its variants, and the names of those."""
    entries = document.value.get("scenarios")
    if not isinstance(entries, dict):
        return document, {}
    variants: dict[str, list[Any]] = {}
    names: dict[str, list[str]] = {}
    problems = list(document.problems)
    room = MOST_SCENARIOS
    for name, entry in entries.items():
        lists = dict(_lists_in(entry, ())) if isinstance(entry, dict) else {}
        room -= math.prod(map(len, lists.values()))
        if room < 0:
            message = f"brings the scenarios past the limit of {MOST_SCENARIOS}. List fewer."
            raise InputError(document.problem(("scenarios", name), message))
        problems += [
            document.problem(("scenarios", name, *place), "is an empty list. Give it values.")
            for place, values in lists.items()
            if not values
        ]
        if name.count(SLOT) not in (0, len(lists)):
            message = (
                f"has {name.count(SLOT)} {SLOT} in its name and {len(lists)} list(s) of values. "
                f"Write one {SLOT} for each list, or none."
            )
            problems.append(document.problem(("scenarios", name), message))
        choices = list(itertools.product(*(enumerate(values, 1) for values in lists.values())))
        variants[name] = [
            _variant(entry or {}, dict(zip(lists, (value for _, value in choice), strict=True)))
            for choice in choices
        ]
        names[name] = [_named(name, [_label(*item) for item in choice]) for choice in choices]
    lines = document.lines | {
        (*place[:2], number, *place[2:]): line
        for place, line in document.lines.items()
        if len(place) > 1 and place[0] == "scenarios"
        for number in range(len(variants.get(str(place[1]), ())))
    }
    value = document.value | {"scenarios": variants}
    return replace(document, value=value, lines=lines, problems=tuple(problems)), names


def _lists_in(value: Any, place: Location) -> Iterator[tuple[Location, list[Any]]]:
    if isinstance(value, list):
        yield place, value
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _lists_in(inner, (*place, key))


def _variant(entry: Any, chosen: dict[Location, Any]) -> Any:
    for place, value in chosen.items():
        entry = _with(entry, place, value)
    return entry


def _with(entry: Any, place: Location, value: Any) -> Any:
    """A copy, since an alias may share any part of the entry."""
    return entry | {place[0]: _with(entry[place[0]], place[1:], value)} if place else value


def _label(position: int, value: Any) -> str:
    """The value as written, so that 0.20 keeps its zero."""
    label = value.get("mean") if isinstance(value, dict) else value
    return label.strip() if isinstance(label, str) else str(position)


def _named(name: str, labels: list[str]) -> str:
    if SLOT not in name:
        return "-".join([name, *labels])
    for label in labels:
        name = name.replace(SLOT, label, 1)
    return name
