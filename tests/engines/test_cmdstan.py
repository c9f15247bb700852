"""A real CmdStan, where one is installed."""

import pytest

from quotacli.common.machine import bundled
from support.both_engines import assert_engines_agree
from support.cases import COMPOSITION, areas_of, ragged_counts, write_case
from support.running import quotacli, table_of

COMPARED = {
    "age_structured.stan",
    "count.stan",
    "quota.stan",
    "sex_age.stan",
    # In tests/predation/test_recovery.py.
    "predation_harvest.stan",
    "predation_growth.stan",
}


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
    assert_engines_agree("fit", write_case("Län ø 2025", counts, areas=areas_of(4, 2), **settings))


def test_the_engines_agree_on_surveys_and_classes(cmdstan):
    quotacli("init", "--example", "moose")
    assert_engines_agree("fit", "quotacli.yaml")


def test_the_engines_agree_on_the_quota_models(cmdstan):
    assert "quota-threshold" in assert_engines_agree("fit", "demo")


def test_no_program_lacks_such_a_test():
    assert {path.name for path in bundled("stan").glob("*.stan")} == COMPARED
