"""A result as tables for the terminal, or as plain text for a pipe."""

import textwrap
from typing import TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from quotacli.common.text import printable
from quotacli.report.output.result import Output, View

PROSE_WIDTH, TABLE_WIDTH = 80, 100
MORE = "--verbose gives the rest."
_NEVER_CUT = 10_000
_NARROWEST_WORDS = 20
_GAP = 2
_RULE_UNDER_HEAD = box.Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True)


def _wrapped(text: str, width: int) -> str:
    return "\n".join(textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False))


def _table(view: View, width: int) -> Table:
    """Only a last column of words gives way to the width."""
    table = Table(box=_RULE_UNDER_HEAD, show_edge=False, padding=(0, 0, 0, 1), pad_edge=False)
    rows = [list(map(printable, row)) for row in view.cells.to_numpy()]
    if view.ends_in_words:
        *others, _ = zip(view.cells.columns, *rows, strict=True)
        room = width - sum(max(map(cell_len, column)) + _GAP for column in others)
        rows = [[*row[:-1], _wrapped(row[-1], max(room, _NARROWEST_WORDS))] for row in rows]
    for position, heading in enumerate(view.cells.columns):
        is_text = view.is_text(position)
        table.add_column(Text(heading), justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def print_result(result: Output, table: str | None, stream: TextIO, verbose: bool = False) -> None:
    """A table that is asked for by name comes with all its notes."""
    is_terminal = stream.isatty()
    console = Console(
        file=stream,
        force_terminal=is_terminal,
        force_jupyter=False,
        width=None if is_terminal else _NEVER_CUT,
    )
    views, notes, cautions = result.views(table), result.notes, result.cautions
    if brief := None if verbose or table else result.brief:
        views, notes = brief.views, brief.notes
        cautions = cautions if brief.cautions is None else brief.cautions

    def prose(text: str, style: str = "") -> None:
        lines = _wrapped(printable(text), min(console.width, PROSE_WIDTH))
        console.print(Text(lines, style=style), soft_wrap=True)

    with console.capture() as captured:
        prose(result.title, "bold")
        for banner in result.banners:
            prose(banner, "bold red")
        for view in views:
            console.print()
            prose(view.title, "bold")
            console.print(_table(view, min(console.width, TABLE_WIDTH)))
        # The banners again, since a long table scrolls the first ones away.
        for texts, style in (
            (notes, ""),
            (cautions, "bold"),
            ([MORE] if brief else [], "dim"),
            (result.banners, "bold red"),
        ):
            for text in texts:
                console.print()
                prose(text, style)
    stream.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))
