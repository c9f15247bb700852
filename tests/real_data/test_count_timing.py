"""Yellowstone's bison are counted after the winter's removals, and lynx before the hunt."""

import pytest

from quotacli import api
from quotacli.common.machine import bundled
from quotacli.diagnostics.timing import other_timing_favoured
from support.cases import fit_of, study_of

COLUMNS = {"count": "count.mean", "count_se": "count.sd", "harvest": "wint.removal"}


def bison(real_data, timing):
    return study_of(
        counts=(real_data / "yellowstone-bison" / "YNP_bison_population_size.csv").read_bytes(),
        data={"counts": {"columns": COLUMNS, "missing_harvest": "zero"}},
        observation="lognormal",
        count_timing=timing,
        priors={"count_per_animal": 1, "observation_sd": {"mean": 0.1, "sd": 0.05}},
        areas={"Yellowstone": {}},
    )


def test_the_bison_tell_their_timing_and_converge_under_it(real_data):
    assert other_timing_favoured(bison(real_data, "before-hunt").population)
    study = bison(real_data, "after-hunt")
    assert not other_timing_favoured(study.population)
    fit = fit_of(study)
    assert fit.convergence.passed and fit.draws("process_sd").mean() < 0.12


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("lynx-scandinavia-2017", "andren2020"),
        ("lynx-jamtland-2016", "andren2020"),
        ("lynx-norway-2021", "norway2021"),
        ("lynx-norway", "norway2021"),
    ],
)
def test_the_lynx_never_favour_a_count_after_the_hunt(real_data, real_scenarios, name, folder):
    place = bundled("configs") if name == "lynx-norway" else real_scenarios
    population = api.load(place / f"{name}.yaml", real_data / folder).population
    assert not any(other_timing_favoured(population.until(y)) for y in population.series.years[4:])
