"""Every `quotacli` command of the README runs as it stands. CI runs those of make and pip."""

import re
import shlex
from pathlib import Path

import pytest

from support.running import quotacli

ROOT = Path(__file__).parents[2]
BLOCKS = re.findall(r"(?ms)^```sh\n(.*?)^```", (ROOT / "README.md").read_text(encoding="utf-8"))


def commands_of(block):
    for words in (shlex.split(line, comments=True) for line in block.splitlines()):
        if words == ["make", "demo"]:
            recipe = re.search(r"(?m)^demo:.*\n\t\S+ (.*)", (ROOT / "Makefile").read_text("utf-8"))
            yield shlex.split(recipe[1])
        elif words[0] == "quotacli":
            yield words[1:]
        else:
            assert words in (["make", "test"], ["pip", "install", "."])


@pytest.mark.heavy
@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: block.split("\n")[0][:30])
def test_each_block_runs(block, request):
    commands = list(commands_of(block))
    assert commands
    for words in commands:
        if "lynx-scandinavia-2017" in words:  # as the README says to do offline
            words += ["--data-dir", request.getfixturevalue("real_data") / "andren2020"]
        done = quotacli(*words)
        assert done.code == 0 and "Warning" not in done.err, done.err
