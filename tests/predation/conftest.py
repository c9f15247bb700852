from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from support.running import quotacli
from support.simulated_herds import simulate_panel

OUR_NAMES = {"pasture_km2": "pasture_area", "north_km": "latitude", "nao": "weather"}


def _write_panel(herds, **changes):
    scenario = {
        "version": 1,
        "model": "predation",
        "data": {"herds": {"path": "herds.csv"}},
        "predators": {"lynx": None, "wolverine": None},
    }
    if isinstance(herds, pd.DataFrame):
        herds = herds.rename(columns=OUR_NAMES).to_csv(index=False)
    Path("herds.csv").write_text(herds, encoding="utf-8")
    text = yaml.safe_dump(scenario | changes, sort_keys=False, allow_unicode=True)
    Path("herds.yaml").write_text(text, encoding="utf-8")
    return Path("herds.yaml")


@pytest.fixture
def write_panel():
    """Writes herds.yaml and herds.csv, and returns the scenario's path."""
    return _write_panel


@pytest.fixture
def small():
    """14 complete units over 4 years, by our column names, with no mark of simulation."""
    panel = simulate_panel(1).rename(columns=OUR_NAMES).drop(columns="simulated")
    panel = panel[(panel["unit"] <= "U14") & panel["year"].between(2000, 2003)]
    return panel.astype(dict.fromkeys(["herd_size", "harvest"], np.float64)).reset_index(drop=True)


@pytest.fixture(scope="session")
def demo_out(tmp_path_factory):
    return tmp_path_factory.mktemp("predation")


@pytest.fixture(scope="session")
def demo(demo_out):
    """The JSON of the bare command, with default settings."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(demo_out)
        done = quotacli("predation", "--format", "json", "--out", demo_out)
    assert done.code == 0, done.err
    return done.json


@pytest.fixture(scope="session")
def demo_tables(demo):
    return {name: pd.DataFrame(rows) for name, rows in demo["tables"].items()}
