"""`--help`, its examples, and completion."""

import shlex
import shutil
import subprocess

import pytest
import typer

from quotacli.cli.help import EXAMPLES, GROUPS, grouped
from quotacli.cli.main import app
from support.fake_cmdstan import script
from support.running import PROGRAM, quotacli

COMMANDS = typer.main.get_command(app).commands


def test_every_command_is_in_one_group_and_the_yearly_routine_leads():
    assert sorted(name for members in GROUPS.values() for name in members) == sorted(COMMANDS)
    text = quotacli("--help").out
    places = [text.index(f"\n{title}:\n") for title in GROUPS]
    assert places[0] < text.index("\n  advise ") < places[1] and places == sorted(places)


def test_a_command_without_a_group_is_still_listed():
    assert list(grouped(["cull", "fit"]).values()) == [["fit"], ["cull"]]


@pytest.mark.parametrize("columns", ["50", "80"])
def test_summaries_are_whole(monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    shown = quotacli("--help").prose
    for name, command in COMMANDS.items():
        summary = " ".join(command.callback.__doc__.partition("\n\n")[0].split())
        assert f"{name} {summary}" in shown


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_shows_an_example_that_parses(name):
    command, shown = COMMANDS[name], quotacli(name, "--help").out
    lines = shown.partition("\nExample")[2].splitlines()
    examples = [line for line in lines if line.startswith(f"  quotacli {name} ")]
    assert len(examples) == len(EXAMPLES[name]) > 0
    for example in examples:
        parsed = command.make_context(name, shlex.split(example.partition(" > ")[0])[2:]).params
        assert len(example) <= 80
        assert parsed.get("table") is None or parsed["table"] in command.help


@pytest.mark.heavy
@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_completion_in_bash(tmp_path):
    script(tmp_path / "quotacli", f'exec {shlex.join(PROGRAM)} "$@"')
    session = """
        PATH=$PWD:$PATH
        source <(_QUOTACLI_COMPLETE=source_bash quotacli)
        complete_line() {
            COMP_WORDS=(quotacli "$@") COMP_CWORD=$#
            _quotacli_completion quotacli
            echo "${COMPREPLY[@]}"
        }
        complete_line f
        complete_line forecast demo --ho
        complete_line fit --interval 7 --engine ""
    """
    done = subprocess.run(["bash", "-c", session], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["fit forecast", "--horizon", "auto cmdstan embedded"]
    assert not done.stderr and "--install-completion" in quotacli("--help").out
