"""Prints docs/commands.md from the program's own --help. Run by `make docs`."""

import io
import os
from contextlib import redirect_stdout
from unittest import mock

import typer

from quotacli.cli.main import app, run

COMPLETION = """
`quotacli --install-completion` makes Tab complete commands, flags and their values in bash, zsh,
fish or PowerShell, from the next new terminal. It edits the shell's start-up file;
`--show-completion` only prints the script.
"""


def _help(*command):
    with redirect_stdout(io.StringIO()) as text, mock.patch.dict(os.environ, COLUMNS="80"):
        run([*command, "--help"])
    return f"```text\n{text.getvalue()}```\n"


def command_reference():
    names = typer.main.get_command(app).list_commands(None)
    head = "# Commands\n\nMade from `--help` by `make docs`.\n\n" + _help() + COMPLETION
    return "\n".join([head, *(f"## {name}\n\n{_help(name)}" for name in names)])


if __name__ == "__main__":
    print(command_reference(), end="")
