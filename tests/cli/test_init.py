"""`init`: its examples, what it tells the user to run, and the schema beside the scenario."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from quotacli.cli.commands.init import Example
from quotacli.common.machine import bundled
from support.editor import marked
from support.running import quotacli, refusal

SCHEMA = Path("quotacli.schema.json")
COUNTS = "year,count,harvest\n2018,20,2\n2019,22,3\n2020,21,2\n"
REAL = {"lynx-scandinavia-2017": "andren2020", "lynx-norway": "norway2021"}
SIMULATED = [each for each in Example if each not in REAL]


def named_commands(done):
    assert done.code == 0, done.err
    return [shlex.split(each) for each in re.findall(r"`quotacli ([^`]+)`", done.err)]


def marked_by_its_own_schema(path):
    text = path.read_text("utf-8")
    named = re.match(r"# yaml-language-server: \$schema=(\S+)\n", text)[1]
    assert not Path(named).is_absolute() and ":" not in named
    return marked(text, json.loads((path.parent / named).read_bytes()))


def test_every_bundled_example_is_offered():
    assert {path.stem for path in (bundled("configs") / "examples").iterdir()} == set(SIMULATED)
    assert set(Example) == {*SIMULATED, *(path.stem for path in bundled("configs").glob("lynx-*"))}


@pytest.mark.parametrize(("example", "data"), REAL.items())
def test_a_real_scenario_is_copied_without_its_data(example, data, real_data):
    (check,) = named_commands(quotacli("init", "mine", "--example", example))
    assert {path.name for path in Path("mine").iterdir()} == {"quotacli.yaml", SCHEMA.name}
    assert marked_by_its_own_schema(Path("mine/quotacli.yaml")) == []
    for file in (real_data / data).glob("*.csv"):
        shutil.copy(file, "mine")
    said = quotacli(*check, "--format", "json").json
    assert not said["simulated"] and not said["warnings"]


@pytest.mark.heavy
@pytest.mark.parametrize("example", ["wolverine", "wolf", "wolf-decline", "ungulate"])
def test_an_example_of_a_population_gives_advice_as_it_is(example):
    quotacli("init", "--example", example)
    assert "even effort" in Path("quotacli.yaml").read_text("utf-8")
    done = quotacli("advise", "--format", "csv")
    assert done.code == 0 and "Trying again" not in done.err and done.table["simulated"].all()


@pytest.mark.heavy
@pytest.mark.parametrize("example", SIMULATED)
def test_an_example_passes_check_and_its_schema(example):
    *_, check = named_commands(quotacli("init", "my folder", "--example", example))
    assert check == ["check", "my folder"]
    said = quotacli(*check, "--format", "json").json
    assert said["simulated"] and not said["warnings"]
    assert marked_by_its_own_schema(Path("my folder/quotacli.yaml")) == []


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("example", "expected"),
    [("viability", ["viability"]), ("bag", ["bag", "reconstruct"]), ("predation", ["predation"])],
)
def test_the_commands_that_it_names_run_on_the_example(example, expected):
    *commands, _ = named_commands(quotacli("init", "mine", "--example", example))
    assert [command[0] for command in commands] == expected
    for command in commands:
        done = quotacli(*command, "--format", "json")
        assert done.code == 0 and "Trying again" not in done.err
        assert done.json["simulated"] and not done.json["warnings"]
        assert f"title: {done.json['title']}\n" in Path("mine/quotacli.yaml").read_text("utf-8")


def test_a_named_command_takes_the_new_scenario_and_no_other(monkeypatch):
    assert named_commands(quotacli("init")) == [["forecast"], ["check"]]
    assert named_commands(quotacli("init", "./-a"))[-1] == ["check", "./-a"]
    monkeypatch.setenv("QUOTACLI_SCENARIO", "demo")
    assert named_commands(quotacli("init"))[-1] == ["check", "."]


def test_an_editor_marks_exactly_the_open_choices():
    Path("a.csv").write_text(COUNTS)
    assert named_commands(quotacli("init", "new", "--from", "a.csv")) == [["check", "new"]]
    refused = re.findall(r"line \d+: (\S+): is a choice", refusal("check", "new"))
    assert marked_by_its_own_schema(Path("new/quotacli.yaml")) == sorted(refused) != []


def test_the_schema_of_another_release_is_replaced_and_the_scenario_is_kept():
    quotacli("init")
    current, old = SCHEMA.read_bytes(), json.dumps(json.loads(SCHEMA.read_bytes()) | {"allOf": []})
    SCHEMA.write_text(old)
    assert quotacli("init").code == 0 and SCHEMA.read_bytes() == current
    SCHEMA.write_text(old)
    Path("quotacli.yaml").write_text("mine")
    assert "quotacli.yaml: already exists" in refusal("init") and SCHEMA.read_text() == old
    done = quotacli("init", "--schema", "--force")
    assert f"\n# yaml-language-server: $schema=./{SCHEMA}\n" in done.err
    assert SCHEMA.read_bytes() == current and Path("quotacli.yaml").read_text() == "mine"


@pytest.mark.parametrize("content", ["notes", "[1]", '{"title": "Mine"}'])
def test_another_file_of_that_name_is_replaced_only_by_force(content):
    SCHEMA.write_text(content)
    assert "--force" in refusal("init") and list(Path().iterdir()) == [SCHEMA]
    assert quotacli("init", "--force").code == 0 and SCHEMA.read_text() != content


def test_a_folder_in_the_way_is_named():
    Path("counts.csv").mkdir()
    assert "counts.csv: is a folder" in refusal("init", "--force")


def test_an_example_is_not_silently_dropped():
    Path("a.csv").write_text(COUNTS)
    assert "Keep one" in refusal("init", "--example", "bag", "--from", "a.csv")
    assert "Keep one" in refusal("init", "--example", "lynx", "--schema")
