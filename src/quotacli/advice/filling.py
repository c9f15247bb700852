"""How much of a quota is taken to be shot."""

from typing import Literal

from quotacli.population.paths import FillingRule
from quotacli.population.study import Study


def filling_rule(study: Study, stated: float | Literal["fitted"], seed: int) -> FillingRule:
    assert stated != "fitted"
    return stated
