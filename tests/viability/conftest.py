from pathlib import Path

import pytest
import yaml

from quotacli.scenario.viability import load_viability
from quotacli.viability.projection import project

RATES = {
    "survival_subadult_female": 0.9,
    "survival_subadult_male": 0.7,
    "survival_adult_female": 0.92,
    "survival_adult_male": 0.85,
    "recruitment_two_year_old": 0.3,
    "recruitment_adult": 0.8,
}


@pytest.fixture(scope="session")
def write():
    """Writes a file of populations that have RATES, 1,000 animals and a threshold of 500."""

    def write(populations, scenarios=None, shared=None, **keys):
        content = {
            "version": 1,
            "model": "viability",
            "future": [2020, 2029],
            "trajectories": 2000,
            "shared": RATES | (shared or {}),
            "populations": {
                name: {"threshold": 500}
                | ({} if "abundance_from" in entry else {"abundance": 1000})
                | entry
                for name, entry in populations.items()
            },
            "scenarios": scenarios or {},
            **keys,
        }
        path = Path("case.yaml")
        path.write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def simulate(write):
    return lambda *arguments, **keys: project(load_viability(write(*arguments, **keys)))
