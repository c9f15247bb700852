"""Every format keeps numbers whole and users' text as text."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from quotacli.report.output import cells
from quotacli.report.output.formats import as_csv, as_json, as_latex, as_markdown
from quotacli.report.output.result import Output, Table
from quotacli.report.output.terminal import print_result

NAMES = [
    "<b>",
    "[red]",
    "=1+1",
    "a_b&c",
    "../x",
    "a|b",
    "*x*",
    "_y_",
    "50% $",
    "\\input{x}",
    ":smile:",
]


def result_of(**columns):
    return Output("test", "[bold] <i>", {"main": Table("T", pd.DataFrame(columns))})


HOSTILE = result_of(name=NAMES, value=-1.5)


def test_terminal():
    stream = io.StringIO()
    print_result(HOSTILE, None, stream)
    assert all(text in stream.getvalue() for text in [*NAMES, "[bold] <i>"])


def test_markdown_renders_back_to_the_names():
    tokens = MarkdownIt("commonmark").enable("table").parse(as_markdown(HOSTILE, None))
    inline = [token.children for token in tokens if token.type == "inline"]
    assert {child.type for children in inline for child in children} == {"text"}
    assert {*NAMES, "[bold] <i>"} <= {children[0].content for children in inline}


def test_latex():
    text = as_latex(HOSTILE, None)
    for escaped in (
        r"\textless{}b\textgreater{}",
        "{[}red{]}",
        r"a\_b\&c",
        r"50\% \$",
        r"\textbackslash{}input\{x\}",
    ):
        assert escaped in text


def test_csv_defuses_formulas_and_leaves_negative_numbers():
    rows = list(csv.reader(io.StringIO(as_csv(HOSTILE, None))))[1:]
    assert rows == [["'=1+1" if name == "=1+1" else name, "-1.5"] for name in NAMES]


def test_json_is_strict():
    text = as_json(result_of(value=[1.5, np.nan, np.inf]), None)
    assert [row["value"] for row in json.loads(text)["tables"]["main"]] == [1.5, None, None]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_csv_has_full_precision(value):
    assert float(as_csv(result_of(value=[value]), None).splitlines()[1]) == value


@pytest.mark.parametrize(
    ("p", "text"), [(0, "<0.01"), (0.006, "0.01"), (0.5, "0.50"), (0.996, ">0.99")]
)
def test_a_probability_is_never_shown_as_certain(p, text):
    assert cells.probability(p) == text
