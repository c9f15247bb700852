"""Remarks on the data: English text that a report can also say in another language."""

from collections.abc import Iterable
from typing import Any, Self


class Remark(str):
    """The text of `template.format(**values)`, which remembers how it was made.

    The template must be written out in the call, where a test finds it and demands its
    translations. A value is the user's own text, a number, or another remark.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        remark = super().__new__(cls, template.format(**values))
        remark.template, remark.values = template, values
        return remark

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values


def remark_list(items: Iterable[object], most: int = 12) -> Remark:
    """The items as one remark that reads like `text.listed`."""
    every = list(items)
    joined = Remark("{first}", first=every[0] if every else "")
    for item in every[1:most]:
        joined = Remark("{first}, {last}", first=joined, last=item)
    if len(every) > most:
        return Remark("{first} and {count} more", first=joined, count=len(every) - most)
    return joined
