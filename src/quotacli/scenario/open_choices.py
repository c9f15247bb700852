"""The choices that `init --from` leaves to the user. No key accepts their mark as a value."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from quotacli.common.errors import InputError
from quotacli.scenario.document import Document, Location

OPEN = "CHOOSE"


@dataclass(frozen=True)
class Choice:
    explanation: str


def open_choices(value: Any, location: Location = ()) -> Iterator[Location]:
    """The places of the open choices in a document's value."""
    if value == OPEN:
        yield location
    elif isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from open_choices(each, (*location, key))


def refuse_open_choices(document: Document) -> None:
    message = f"is a choice that is still open. Replace {OPEN} as the comment above it explains."
    if problems := [document.problem(at, message) for at in open_choices(document.value)]:
        raise InputError(problems)
