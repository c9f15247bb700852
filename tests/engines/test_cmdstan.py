"""Finding and installing CmdStan, and, where one is installed, running it."""

import shutil
from pathlib import Path

import cmdstanpy
import numpy as np
import pytest

from quotacli.engines.selection import choose_engine
from support.cases import COMPOSITION, areas_of, ragged_counts, write_case
from support.running import quotacli, table_of


def pretend_cmdstan(folder, version):
    (folder / "bin").mkdir(parents=True)
    (folder / "bin" / "stanc").touch()
    (folder / "makefile").write_text(f"CMDSTAN_VERSION := {version}\n")
    return str(folder)


@pytest.fixture
def with_compiler(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: name)


@pytest.mark.parametrize(("version", "engine"), [("2.35.0", "cmdstan"), ("2.20.0", "embedded")])
def test_auto_takes_only_a_supported_cmdstan(monkeypatch, tmp_path, with_compiler, version, engine):
    monkeypatch.setenv("CMDSTAN", pretend_cmdstan(tmp_path / "stan", version))
    assert choose_engine().name == engine


def test_asking_for_an_absent_cmdstan_names_the_remedy():
    done = quotacli("fit", write_case(), "--engine", "cmdstan")
    assert done.code == 1 and "quotacli setup" in done.err


def test_a_broken_cmdstan_is_a_message(monkeypatch, tmp_path):
    monkeypatch.setenv("CMDSTAN", pretend_cmdstan(tmp_path / "stan", "2.35.0"))
    done = quotacli("fit", write_case(), "--engine", "cmdstan")
    assert done.code == 1 and "--engine embedded" in done.err and "Traceback" not in done.err


def test_setup_installs_the_supported_version(monkeypatch, tmp_path, with_compiler):
    def installer(version, dir, cores):
        return pretend_cmdstan(Path(dir) / f"cmdstan-{version}", version)

    monkeypatch.setattr(cmdstanpy, "install_cmdstan", installer)
    monkeypatch.delenv("CMDSTAN")
    monkeypatch.setenv("HOME", str(tmp_path))
    assert quotacli("setup").code == 0 and choose_engine().name == "cmdstan"
    assert "already installed" in quotacli("setup").err


def test_setup_that_cannot_download_says_what_still_works(monkeypatch, with_compiler):
    monkeypatch.setattr(cmdstanpy, "install_cmdstan", lambda **_: False)
    done = quotacli("setup")
    assert done.code == 1 and "embedded engine works" in done.err


def test_doctor_passes_without_cmdstan_and_fails_without_a_cache(monkeypatch):
    status = table_of("doctor").set_index("item")["status"]
    assert (status["embedded engine"], status["cmdstan engine"]) == ("ok", "absent")
    Path("file").touch()
    monkeypatch.setenv("QUOTACLI_CACHE", "file/cache")
    done = quotacli("doctor")
    assert done.code == 1 and "QUOTACLI_CACHE" in done.err


@pytest.mark.parametrize(
    "settings",
    [
        {"model": "age-structured", "harvest_composition": COMPOSITION},
        {
            "observation": "proportional",
            "priors": {"dispersion": {"mean": 3, "sd": 1}, "year_sd": 0.1, "growth_rate_sd": 0.1},
        },
    ],
    ids=["age-structured", "count"],
)
def test_the_engines_agree_on_ragged_data(cmdstan, settings):
    counts = ragged_counts(1, 4, 8).assign(
        harvest=0, harvest_older_females=0, harvest_young_females=0
    )
    scenario = write_case("Län ø 2025", counts, areas=areas_of(4, 2), **settings)
    runs = [
        quotacli("fit", scenario, "--engine", engine, "--format", "json")
        for engine in ("cmdstan", "embedded")
    ]
    assert [run.json["provenance"]["fits"]["population"]["engine"] for run in runs] == [
        "cmdstan",
        "embedded",
    ]
    for first, second in zip(*(run.json["tables"]["parameters"] for run in runs), strict=True):
        if first["sd"]:
            error = first["sd"] * np.sqrt(1 / first["ess_bulk"] + 1 / second["ess_bulk"])
            assert abs(first["mean"] - second["mean"]) < 4 * error
