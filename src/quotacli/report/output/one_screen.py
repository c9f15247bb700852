"""The fullest of several briefs that still fits one screen."""

import textwrap
from collections.abc import Iterable
from dataclasses import replace

from quotacli.report.output.result import Brief, Output

SCREEN_LINES = 45
_PROSE_WIDTH = 80
# A blank line, a title, the headings and their rule.
_LINES_OVER_TABLE = 4


def on_one_screen(output: Output, briefs: Iterable[Brief]) -> Output:
    """`briefs` run from the fullest. The last is taken whether it fits or not."""
    for brief in briefs:
        cautions = output.cautions if brief.cautions is None else brief.cautions
        prose = [output.title, *brief.notes, *cautions, *output.banners]
        lines = sum(len(textwrap.wrap(text, _PROSE_WIDTH)) + 1 for text in prose)
        lines += sum(len(view.cells) + _LINES_OVER_TABLE for view in brief.views)
        if lines + len(output.banners) < SCREEN_LINES:
            break
    return replace(output, brief=brief)
