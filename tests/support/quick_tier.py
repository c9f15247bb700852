"""`pytest --quick`: the tests that neither sample nor simulate at length.

No list says which tests sample: one is skipped at the moment when it starts to. So is one that
starts another Python, which could sample unseen. Property-based tests, those on real data and those
marked `heavy` are not started, and the summary names any other that took long.
"""

import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import pytest

from quotacli.engines.cmdstan import CmdStanEngine
from quotacli.engines.embedded import EmbeddedEngine

HEAVY_CPU_SECONDS = 1.5
_patch = pytest.MonkeyPatch()


def _leave_out(*_, **__):
    pytest.skip("samples or starts a program: left to `make test`")


def _is_long(item):
    is_marked = item.get_closest_marker("heavy") or item.get_closest_marker("hypothesis")
    return bool(is_marked) or "real_data" in item.fixturenames


@pytest.hookimpl(trylast=True)  # after Hypothesis has marked its tests
def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=list(filter(_is_long, items)))
    items[:] = [item for item in items if not _is_long(item)]


def pytest_collection_finish():
    start = subprocess.Popen.__init__

    def start_unless_python(process, args, *more, **keywords):
        if isinstance(args, list | tuple) and args[0] == sys.executable:
            _leave_out()
        start(process, args, *more, **keywords)

    _patch.setattr(subprocess.Popen, "__init__", start_unless_python)
    _patch.setattr(ProcessPoolExecutor, "__init__", _leave_out)
    _patch.setattr(EmbeddedEngine, "sample", _leave_out)
    _patch.setattr(CmdStanEngine, "sample", _leave_out)


def pytest_unconfigure():
    _patch.undo()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    item.cpu_at_start = time.process_time()
    return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    report.cpu_seconds = time.process_time() - item.cpu_at_start
    return report


def pytest_terminal_summary(terminalreporter):
    """Named and not failed, since the time depends on the machine."""
    reports = terminalreporter.getreports("passed") + terminalreporter.getreports("skipped")
    heavy = [at for at in reports if getattr(at, "cpu_seconds", 0) > HEAVY_CPU_SECONDS]
    if heavy:
        terminalreporter.section("mark these with @pytest.mark.heavy, or make them quicker")
    for report in heavy:
        terminalreporter.line(f"{report.cpu_seconds:5.1f} s of CPU  {report.nodeid}")
