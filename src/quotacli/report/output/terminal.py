"""A result as tables for the terminal, or as plain text for a pipe."""

import textwrap
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from quotacli.common.text import printable
from quotacli.report.output.result import Output, View

PROSE_WIDTH = 80
_NEVER_CUT = 10_000
_RULE_UNDER_HEAD = box.Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True)


def _table(view: View) -> Table:
    table = Table(box=_RULE_UNDER_HEAD, show_edge=False, padding=(0, 0, 0, 1), pad_edge=False)
    for position, heading in enumerate(view.cells.columns):
        is_label = position < view.labels
        table.add_column(Text(heading), justify="left" if is_label else "right", overflow="fold")
    for row in view.cells.to_numpy():
        table.add_row(*(Text(printable(cell)) for cell in row))
    return table


def print_result(result: Output, table: str | None, stream: TextIO) -> None:
    is_terminal = stream.isatty()
    console = Console(
        file=stream,
        force_terminal=is_terminal,
        force_jupyter=False,
        width=None if is_terminal else _NEVER_CUT,
    )

    def prose(text: str, style: str = "") -> None:
        width = min(console.width, PROSE_WIDTH)
        lines = textwrap.wrap(
            printable(text), width, break_long_words=False, break_on_hyphens=False
        )
        console.print(Text("\n".join(lines), style=style), soft_wrap=True)

    with console.capture() as captured:
        prose(result.title, "bold")
        for banner in result.banners:
            prose(banner, "bold red")
        for view in result.views(table):
            console.print()
            prose(view.title, "bold")
            console.print(_table(view))
        # The banners again, since a long table scrolls the first ones away.
        for texts, style in (
            (result.notes, ""),
            (result.cautions, "bold"),
            (result.banners, "bold red"),
        ):
            for text in texts:
                console.print()
                prose(text, style)
    stream.write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))
