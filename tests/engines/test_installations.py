"""Which CmdStan is taken, what `setup` installs, and where stanli is asked for."""

import os
import shutil
import tomllib
from pathlib import Path

import cmdstanpy
import pytest
from packaging.requirements import Requirement

from quotacli.engines import toolchain
from quotacli.engines.cmdstan_home import supported_installation
from quotacli.engines.selection import choose_engine
from support.fake_cmdstan import fake_cmdstan
from support.running import quotacli


@pytest.fixture
def home(monkeypatch, tmp_path):
    monkeypatch.delenv("CMDSTAN")
    monkeypatch.setenv("HOME", str(tmp_path))
    return tmp_path / ".cmdstan"


@pytest.fixture
def installer(monkeypatch):
    def install_cmdstan(version, dir, cores):
        os.environ["CMDSTAN"] = str(fake_cmdstan(Path(dir) / f"cmdstan-{version}", version))
        return True

    monkeypatch.setattr(shutil, "which", lambda name, path: name)
    monkeypatch.setattr(cmdstanpy, "install_cmdstan", install_cmdstan)


@pytest.mark.parametrize(
    ("release", "driver", "engine"),
    [
        ("2.4.0", "1.3.2", "embedded"),
        ("2.34.1", "1.3.2", "embedded"),
        ("2.35.0", "1.3.2", "cmdstan"),
        ("2.40.0-rc1", "1.3.2", "cmdstan"),
        ("2.36.0", "2.0.0", "embedded"),
        ("2.37.0", "2.0.0", "cmdstan"),
        ("3.0.0", "2.1.0", "cmdstan"),
    ],
)
def test_auto_takes_a_pair_that_fits(monkeypatch, cmdstanpy_version, release, driver, engine):
    cmdstanpy_version(driver)
    monkeypatch.setenv("CMDSTAN", str(fake_cmdstan("stan", release)))
    assert choose_engine().name == engine


def test_the_newest_that_is_built_is_taken(home):
    for release in ("2.9.0", "2.38.0", "2.100.0", "2.101.0"):
        folder = fake_cmdstan(home / f"cmdstan-{release}", release)
    (folder / "bin" / "stanc").unlink()
    assert supported_installation().version == "2.100.0"


@pytest.mark.parametrize("driver", ["1.3.2", "2.0.0"])
def test_setup_installs_what_cmdstanpy_can_run(home, installer, cmdstanpy_version, driver):
    cmdstanpy_version(driver)
    done = quotacli("setup")
    assert done.code == 0 and "$CMDSTAN" not in done.err and choose_engine().name == "cmdstan"
    assert "already installed" in quotacli("setup").err


def test_setup_replaces_what_cmdstanpy_2_cannot_run(home, installer, cmdstanpy_version):
    cmdstanpy_version("2.0.0")
    fake_cmdstan(home / "cmdstan-2.35.0", "2.35.0")
    assert quotacli("setup").code == 0 and supported_installation().release >= (2, 37)


def test_setup_elsewhere_says_how_it_will_be_found(home, installer):
    assert "Set $CMDSTAN" in quotacli("setup", "--dir", "tools").err


def test_setup_that_cannot_download_says_what_still_works(installer, monkeypatch):
    monkeypatch.setattr(cmdstanpy, "install_cmdstan", lambda **_: False)
    done = quotacli("setup")
    assert done.code == 1 and "embedded engine works" in done.err


def test_setup_names_the_missing_tools(installer, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name, path: None)
    done = quotacli("setup")
    assert done.code == 1 and "`make`" in done.err and "C++ compiler" in done.err


@pytest.mark.parametrize(
    ("stated", "present", "chosen"),
    [
        ("", ["make", "mingw32-make"], "mingw32-make"),
        ("", ["make"], "make"),
        ("", [], "mingw32-make"),
        ("gmake", ["mingw32-make"], "gmake"),
    ],
)
def test_make_on_windows(monkeypatch, stated, present, chosen):
    monkeypatch.setattr(toolchain, "WINDOWS", True)
    monkeypatch.setattr(shutil, "which", lambda name, path: name if name in present else None)
    monkeypatch.setenv("MAKE", stated)
    assert toolchain.environment()["MAKE"] == chosen


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("linux", "x86_64", True),
        ("linux", "aarch64", True),
        ("linux", "armv7l", False),
        ("darwin", "arm64", True),
        ("darwin", "x86_64", True),
        ("win32", "AMD64", True),
        ("win32", "ARM64", False),
        ("freebsd14", "amd64", False),
    ],
)
def test_stanli_is_required_only_where_it_has_a_wheel(system, machine, has_wheel):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    [stanli] = [each for each in map(Requirement, project["dependencies"]) if each.name == "stanli"]
    assert (
        stanli.marker.evaluate({"sys_platform": system, "platform_machine": machine}) == has_wheel
    )
