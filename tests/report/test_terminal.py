"""By default a terminal shows the answer and what should stop the reader, on one screen."""

import json
import re

import pandas as pd
import pytest

from quotacli import api
from quotacli.report.advise.brief import SHORT_REASONS
from quotacli.report.output.result import Brief, Output, Table, View
from quotacli.report.output.terminal import MORE
from quotacli.report.output.translations import english_phrases
from support.running import quotacli


def result_with(view, brief):
    table = Table("All", pd.DataFrame({"n": [1]}), [view])
    content = Output(
        "x", "Title", {"t": table}, {"draft": True}, ["A note."], ["Stop."], brief=brief
    )
    return api.Result(content)


def test_only_the_terminal_is_shortened_and_it_keeps_marks_and_cautions():
    result = result_with(View("Detail", pd.DataFrame({"a": ["b"]})), Brief([]))
    brief = result.text()
    assert "Stop." in brief and "DRAFT" in brief and MORE in brief
    assert "Detail" not in brief and "A note." not in brief
    whole = [result.text(verbose=True), result.text(table="t"), result.text("markdown")]
    assert all("Detail" in text and "A note." in text and MORE not in text for text in whole)
    assert json.loads(result.text("json"))["notes"] == ["A note."]


def test_a_column_of_words_wraps_and_no_name_is_cut():
    name, words = "N" * 40, "word " * 60
    view = View("Reasons", pd.DataFrame({"Name": [name], "Why": [words]}), ends_in_words=True)
    text = result_with(view, None).text()
    assert 95 <= max(map(len, text.splitlines())) <= 100
    assert name in text and text.count("word") == 60


def test_every_reason_has_a_short_form():
    keys = {key.removeprefix("reason.") for key in english_phrases() if key.startswith("reason.")}
    assert keys - {"cut", "fall"} == set(SHORT_REASONS)


def test_the_papers_advice_fits_one_screen(real_data, monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    monkeypatch.setattr("quotacli.report.advise.bundle_files.render", lambda *_: b"<svg/>")
    arguments = "advise", "lynx-scandinavia-2017", "--data-dir", real_data / "andren2020"
    done, whole = quotacli(*arguments), quotacli(*arguments, "--verbose")
    lines = (done.out + done.err).splitlines()
    assert len(lines) <= 45 and max(map(len, done.out.splitlines())) <= 100
    assert lines[-1].endswith("report.html.")
    tables = quotacli(*arguments, "--format", "json").json["tables"]
    assert all(row["caution"] in done.prose for row in tables["cautions"])
    for row in tables["advice"]:
        assert re.search(rf"(?m)^(Region )?{row['name']} .* {row['quota']} .*[a-z]$", done.out)
    assert not re.search(r"\(\d+-\d+\)", done.out + whole.out)
    assert "Noise" in whole.out and "The next 2 years" in whole.out
    assert max(map(len, whole.out.splitlines())) <= 100
    assert all(row["reason"] in whole.prose for row in tables["advice"])


@pytest.mark.parametrize(
    ("command", "answer", "detail"),
    [
        ("fit", "population model converged", "Comparisons"),
        ("policy", "Mean filling", "Harvest against quota"),
    ],
)
def test_the_other_commands_read_the_same_way(demo_results, command, answer, detail):
    brief, whole = (
        quotacli(command, "demo", "--out", demo_results, *flag).out for flag in ([], ["--verbose"])
    )
    assert answer in brief and detail not in brief and len(brief.splitlines()) <= 45
    assert answer in whole and detail in whole
