"""The quick tier leaves out what it says, and nothing else."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).parent
TRIAL = """
import time

import pytest
from hypothesis import given, strategies

from support.cases import write_case
from support.running import as_program, quotacli

def test_plain(): assert quotacli("check", write_case()).code == 0
def test_broken(): assert False
def test_fit(): quotacli("fit", write_case())
def test_refits(): quotacli("hindcast", write_case(), "--from", 2019)
def test_fixture(demo_results): pass
def test_program(): as_program("--version")
def test_real(real_data): pass

@pytest.mark.heavy
def test_marked(): pass

@given(strategies.booleans())
def test_property(_): pass

def test_unmarked():
    end = time.process_time() + 1.6
    while time.process_time() < end: pass
"""


def test_each_kind_of_test_meets_its_fate():
    shutil.copy(TESTS / "conftest.py", ".")
    Path("test_trial.py").write_text(TRIAL)
    settings = ["-c", TESTS.parent / "pyproject.toml", "--rootdir", ".", "--confcutdir", "."]
    command = [sys.executable, "-m", "pytest", *settings, "--quick", "-v", "test_trial.py"]
    said = subprocess.run(command, capture_output=True, text=True).stdout
    assert dict(re.findall(r"(?m)^\S*::test_(\w+) ([A-Z]+)", said)) == {
        **dict.fromkeys(["plain", "unmarked"], "PASSED"),
        **dict.fromkeys(["fit", "refits", "fixture", "program"], "SKIPPED"),
        "broken": "FAILED",
    }, said
    assert re.search(r"s of CPU  \S*::test_unmarked", said)
