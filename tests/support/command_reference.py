"""Prints docs/commands.md from the program's own --help. Run by `make docs`."""

import io
import os
from contextlib import redirect_stdout
from unittest import mock

from quotacli.cli.main import app, run


def _help(*command):
    with redirect_stdout(io.StringIO()) as text, mock.patch.dict(os.environ, COLUMNS="80"):
        run([*command, "--help"])
    return f"```text\n{text.getvalue()}```\n"


def command_reference():
    names = [command.callback.__name__ for command in app.registered_commands]
    head = "# Commands\n\nMade from `--help` by `make docs`.\n\n" + _help()
    return "\n".join([head, *(f"## {name}\n\n{_help(name)}" for name in names)])


if __name__ == "__main__":
    print(command_reference(), end="")
