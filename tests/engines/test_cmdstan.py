"""A real CmdStan, where one is installed."""

import numpy as np
import pytest

from support.cases import COMPOSITION, areas_of, ragged_counts, write_case
from support.running import quotacli, table_of


def test_doctor_passes_it(cmdstan):
    assert table_of("doctor").set_index("item").loc["default engine", "detail"] == "cmdstan"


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
