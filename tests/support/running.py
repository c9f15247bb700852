"""Runs the command line, in this process or as a program."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

import pandas as pd

from quotacli.cli.main import run

PROGRAM = [sys.executable, "-m", "quotacli"]


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def table(self):
        assert self.out, self.err
        text = dict.fromkeys(("name", "region", "area"), str)
        return pd.read_csv(io.StringIO(self.out), dtype=text)

    @property
    def json(self):
        assert self.out, self.err
        return json.loads(self.out)

    @property
    def prose(self):
        """Both streams, without the line breaks of wrapping."""
        return " ".join((self.out + " " + self.err).split())


def quotacli(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = run(list(map(str, arguments)))
    return Run(code, out.getvalue(), err.getvalue())


def table_of(*arguments):
    done = quotacli(*arguments, "--format", "csv")
    assert done.code == 0, done.err
    return done.table


def refusal(*arguments):
    """The message of a command that must exit 2."""
    done = quotacli(*arguments)
    assert (done.code, done.out) == (2, ""), done.err
    return done.err


def as_program(*arguments, **keywords):
    done = subprocess.run(
        [*PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8", **keywords
    )
    return Run(done.returncode, done.stdout, done.stderr)
