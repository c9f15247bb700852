"""The population models that a scenario can name."""

from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.population.age_structured.model import AgeStructuredModel
from quotacli.population.count.model import CountModel
from quotacli.population.protocol import PopulationModel
from quotacli.population.sex_age.model import SexAgeModel
from quotacli.scenario.population import Scenario, examine_scenario

MODELS: dict[str, PopulationModel] = {
    "age-structured": AgeStructuredModel(),
    "count": CountModel(),
    "sex-age": SexAgeModel(),
}


def load_scenario(path: Path) -> Scenario:
    """Read and validate a scenario file. An `InputError` lists every mistake found."""
    scenario, problems = examine_scenario(path, MODELS)
    if problems:
        raise InputError(problems)
    return scenario
