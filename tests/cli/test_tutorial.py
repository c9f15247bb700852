"""docs/tutorial.md, followed from top to bottom."""

import datetime
import re
import shlex
from pathlib import Path
from types import SimpleNamespace

import pandas as pd

from support.editor import marked
from support.running import quotacli

PAGE = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
STEP = re.compile(r"(?ms)^```(\w+)\n(.*?)^```|^\| `(\w+)` \| `([^`]+)` \|")


def run(line):
    program, *arguments = shlex.split(line)
    done = quotacli(*arguments)
    assert Path(program).name == "quotacli" and done.code == 0, done.err
    assert "Warning" not in done.err
    return done


def edit(key, value):
    path = Path("quotacli.yaml")
    text, times = re.subn(rf"(?m)^( *{key}): [^#\n]*", rf"\1: {value} ", path.read_text("utf-8"))
    assert times == 1, key
    path.write_text(text, "utf-8")


def as_cron(line, year, monkeypatch):
    _, _, day, month, _, command = line.split(maxsplit=5)
    clock = SimpleNamespace(today=lambda: datetime.date(year, int(month), int(day)))
    folder = Path.cwd()
    with monkeypatch.context() as patch:
        patch.setattr("quotacli.api.workflows.advise.datetime", SimpleNamespace(date=clock))
        patch.chdir(folder.parent)
        return quotacli(*shlex.split(command.replace("/srv/lynx", shlex.quote(str(folder))))[1:])


def test_the_tutorial_runs_as_it_stands(monkeypatch):
    said = {}
    for kind, block, key, value in STEP.findall(PAGE):
        if key:
            edit(key, value)
        elif kind == "csv":
            with Path("lynx.csv").open("a") as file:
                file.write(block)
        elif kind == "sh":
            for line in block.splitlines():
                said.setdefault(line.split()[1], run(line).prose)
        else:
            done = as_cron(block, 2027, monkeypatch)
            assert (kind, done.code, done.out) == ("cron", 0, "")
            cautions = pd.read_csv("results/advice/2027/tables/cautions.csv")["caution"]
            assert re.findall("Warning: (.*)", done.err) == list(cautions)
            assert "needs the counts of 2027" in as_cron(block, 2028, monkeypatch).err
            said[kind] = done.prose
    assert list(said) == ["init", "check", "forecast", "advise", "verify", "cron"]
    assert marked(Path("quotacli.yaml").read_text("utf-8")) == []

    shot = re.search(r"all (\d+) animals were used", PAGE)[1]
    assert re.search(rf"Reconciliation .* Used \d+ {shot} ", said["check"])
    assert "2026 that is to be decided, and the count of 2027 judges it" in said["forecast"]
    reports = re.findall(r"`(results/\S+\.html)`", PAGE)
    assert len(reports) == 2
    for report in map(Path, reports):
        assert "Lynx in North and South" in report.read_text("utf-8")
        advice = pd.read_csv(report.parent / "tables" / "advice.csv")
        assert advice["simulated"].all() and advice["quota"].any()
    assert (report.parent / "tables" / "quota_changes.csv").is_file()
