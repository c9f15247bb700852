import sys
from importlib.metadata import PackageNotFoundError, version

import pytest

from quotacli.engines import cmdstan_home, health
from support.fake_cmdstan import fake_cmdstan


@pytest.fixture
def fake(monkeypatch, tmp_path):
    """A stand-in for CmdStan that works, named by $CMDSTAN, and an empty cache."""
    folder = fake_cmdstan(tmp_path / "cmdstan")
    monkeypatch.setenv("CMDSTAN", str(folder))
    monkeypatch.setenv("QUOTACLI_CACHE", str(tmp_path / "cache"))
    return folder


@pytest.fixture
def cmdstanpy_version(monkeypatch):
    def pretend(number):
        monkeypatch.setattr(cmdstan_home, "version", lambda _: number)

    return pretend


@pytest.fixture
def without_stanli(monkeypatch):
    def version_of(name):
        if name == "stanli":
            raise PackageNotFoundError(name)
        return version(name)

    monkeypatch.setitem(sys.modules, "stanli", None)
    monkeypatch.setattr(health, "version", version_of)
