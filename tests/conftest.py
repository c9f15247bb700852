import gc
import os
import socket
from functools import cache
from pathlib import Path

import pytest
import typer.main
from hypothesis import settings

from quotacli.engines.cmdstan_home import supported_installation, why_unavailable
from support.running import quotacli

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
# Looked for before the fixture below hides it from the tests that should not depend on it.
CMDSTAN, NO_CMDSTAN = supported_installation(), why_unavailable()
COMPILED = os.environ.get("QUOTACLI_CACHE")


def _missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out what samples or is heavy")


def pytest_configure(config):
    # As in the program itself. It reaches xdist's workers, which would else fight for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if config.option.quick:
        config.pluginmanager.import_plugin("support.quick_tier")


def pytest_collection_finish():
    """Spares the collector a walk through every imported module, time and again."""
    gc.freeze()


@pytest.fixture(autouse=True, scope="session")
def _own_state(tmp_path_factory):
    """No test sees the user's cache, scenario or CmdStan, or reaches another host."""
    connect = socket.getaddrinfo

    def loopback_only(host, *arguments, **keywords):
        assert host in ("127.0.0.1", "localhost"), f"a test tried to reach {host}"
        return connect(host, *arguments, **keywords)

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QUOTACLI_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("CMDSTAN", str(tmp_path_factory.mktemp("no-cmdstan")))
        patch.setenv("QUOTACLI_DEBUG", "1")
        patch.setenv("no_proxy", "127.0.0.1")
        patch.delenv("QUOTACLI_SCENARIO", raising=False)
        patch.delenv("QUOTACLI_ENGINE", raising=False)
        # Typer would build every command anew for each run.
        patch.setattr(typer.main, "get_command", cache(typer.main.get_command))
        patch.setattr(socket, "getaddrinfo", loopback_only)
        yield


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cmdstan(monkeypatch):
    """Programs compile into the session's cache, or into $QUOTACLI_CACHE to keep them."""
    if CMDSTAN is None:
        _missing(NO_CMDSTAN)
    monkeypatch.setenv("CMDSTAN", str(CMDSTAN.path))
    if COMPILED:
        monkeypatch.setenv("QUOTACLI_CACHE", COMPILED)


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT / os.environ.get("QUOTACLI_TEST_DATA", "../shared/data")
    if not folder.is_dir():
        _missing(f"the real data are not in {folder}; set $QUOTACLI_TEST_DATA")
    return folder.resolve()


@pytest.fixture(scope="session")
def real_scenarios(real_data):
    folder = real_data.parent / "scenarios"
    if not folder.is_dir():
        _missing(f"the scenarios of the real data are not in {folder}")
    return folder


@pytest.fixture(scope="session")
def demo_results(tmp_path_factory):
    """A folder of results that holds the demonstration's fits."""
    folder = tmp_path_factory.mktemp("demo")
    assert quotacli("fit", "demo", "--out", folder).code == 0
    return folder
