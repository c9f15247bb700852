import numpy as np
import pytest

from quotacli.advice.hunters import Hunters, constant_filling
from quotacli.evaluation.management import Management
from quotacli.evaluation.units import managed_units
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.store.fit import Fit, Variable
from support.cases import study_of

EXACT = {"growth_rate": 1.2, "count_per_animal": 1.0, "process_sd": 1e-9, "observation_sd": 1e-9}
PER_AREA = ("growth_rate", "count_per_animal", "intercept", "slope", "residual_sd")


def _fit(values):
    """Each value is one number, or one a draw."""
    posterior = {}
    for name, value in values.items():
        dimensions = ("area",) if name in PER_AREA else ()
        dimensions = {"state": ("region", "class"), "expected_count": ("year", "region")}.get(
            name, dimensions
        )
        shape = (1, -1, *(1 for _ in dimensions))
        posterior[name] = Variable(dimensions, np.reshape(value, shape).astype(float))
    return Fit(posterior, {"area": ["All"]}, {}, {}, None, {})


@pytest.fixture(scope="session")
def invented(tmp_path_factory):
    """Makes one region under the count model, with its posterior written by hand.

    Unless told otherwise it has no chance, exact counts, full quotas and no hunt in year 0.
    """

    def make(animals=1e6, objective=None, years=20, paths=100, seed=1, **changes):
        filling, past = changes.pop("filling", constant_filling(1)), changes.pop("past", {})
        scenario = {"observation": "lognormal"} | changes.pop("scenario", {})
        last_harvest = changes.pop("last_harvest", 0)
        values = {name: each for name, each in (EXACT | changes).items() if each is not None}
        count = float(np.mean(animals) * np.mean(values["count_per_animal"]))
        rows = f"2018,{count},0\n2019,{count},0\n2020,{count},{last_harvest}\n"
        study = study_of(
            tmp_path_factory.mktemp("invented"),
            f"year,count,harvest\n{rows}",
            priors={name: {"uniform": [0.01, 0.9]} for name in values},
            areas={"All": {} if objective is None else {"objective": objective}},
            **scenario,
        )
        fit = _fit(values | {"state": animals, "expected_count": count})
        (world,) = build_worlds(
            Assessment.of(study.population, fit), managed_units(study), paths, years, seed
        )
        fits = {model: _fit(each) for model, each in past.items()}
        return Management(world, Hunters(filling), fits)

    return make
