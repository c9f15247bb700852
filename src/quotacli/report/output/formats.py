"""A result as CSV, JSON, Markdown or LaTeX. Users' text stays text in each."""

import json
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from quotacli.report.output.result import Output, View

_LATEX = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    # A row that starts with [ or * would be read as an argument of the line break before it.
    **{mark: "{" + mark + "}" for mark in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def _spreadsheet_text(value: object) -> object:
    """An apostrophe stops a spreadsheet from running a name as a formula."""
    return (
        f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@")) else value
    )


def frame_as_csv(frame: pd.DataFrame) -> str:
    safe = frame.copy()
    for name, column in frame.items():
        if pd.api.types.is_bool_dtype(column):
            safe[name] = column.map({True: "true", False: "false"})
        elif not pd.api.types.is_numeric_dtype(column):
            safe[name] = column.map(_spreadsheet_text)
    return str(safe.to_csv(index=False, lineterminator="\n", float_format=_shortest))


def _shortest(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def as_csv(result: Output, table: str | None) -> str:
    chosen = result.tables[table or next(iter(result.tables))]
    return frame_as_csv(chosen.with_marks(result.marks))


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """JSON has no NaN or infinity, so both become null."""
    finite = frame.replace([np.inf, -np.inf], np.nan)
    return list(finite.astype(object).where(finite.notna(), None).to_dict("records"))


def as_json(result: Output, table: str | None) -> str:
    document = {
        "command": result.command,
        "title": result.title,
        **result.marks,
        "cautions": [*result.banners, *result.cautions],
        "warnings": result.warnings,
        "notes": result.notes,
        "provenance": result.provenance,
        "tables": {
            name: records(result.tables[name].frame)
            for name in ([table] if table else result.tables)
        },
    }
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _markdown_text(text: str) -> str:
    escaped = re.sub(r"([\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def _tabulated(view: View, style: str, escape: Callable[[str], str]) -> str:
    from tabulate import tabulate

    return tabulate(
        view.cells.map(escape).to_numpy().tolist(),
        headers=[escape(heading) for heading in view.cells.columns],
        tablefmt=style,
        disable_numparse=True,
        colalign=["left" if view.is_text(n) else "right" for n in range(view.cells.shape[1])],
    )


def as_markdown(result: Output, table: str | None) -> str:
    blocks = [f"# {_markdown_text(result.title)}", *(f"**{banner}**" for banner in result.banners)]
    for view in result.views(table):
        blocks += [f"## {_markdown_text(view.title)}", _tabulated(view, "pipe", _markdown_text)]
    blocks += map(_markdown_text, [*result.cautions, *result.notes])
    return "\n\n".join(blocks) + "\n"


def as_latex(result: Output, table: str | None) -> str:
    """A fragment that needs no package."""
    blocks = [rf"\section*{{{_latex_text(result.title)}}}"]
    blocks += [rf"\textbf{{{banner}}}" for banner in result.banners]
    for view in result.views(table):
        blocks.append(rf"\subsection*{{{_latex_text(view.title)}}}")
        blocks.append(_tabulated(view, "latex_raw", _latex_text))
    blocks += map(_latex_text, [*result.cautions, *result.notes])
    return "\n\n".join(blocks) + "\n"


EXPORTS = {"csv": as_csv, "json": as_json, "markdown": as_markdown, "latex": as_latex}
