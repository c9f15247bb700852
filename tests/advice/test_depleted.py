"""A forecast that counts on a depleted region's recovery must say so."""

from pathlib import Path

import pytest

from support.cases import COUNTS, advice_case, study_of
from support.running import quotacli

pytestmark = pytest.mark.usefixtures("without_figures")
FALLEN = COUNTS.replace("2019,2,12,", "2019,2,3,").replace("2020,2,11,", "2020,2,,")


@pytest.mark.parametrize(
    ("counts", "priors", "named"),
    [
        (FALLEN, {"dispersal": 0.2}, ["2"]),
        (FALLEN, {"density_dependence": 0.2}, ["2"]),
        (FALLEN, {}, []),
        (COUNTS, {"dispersal": 0.2}, []),
    ],
)
def test_which_regions_are_presumed_to_recover(counts, priors, named):
    assert study_of(counts=counts, priors=priors).population.presumed_to_recover == named


def test_a_presumed_recovery_is_said_wherever_the_forecast_is():
    advice_case(counts=FALLEN, priors={"dispersal": 0.2})
    said = "The latest count for Region 2 is below half of the mean there"
    for command in ("forecast", "advise", "diagnose"):
        assert said in quotacli(command).prose
    page = Path("results/advice/2021/report.html").read_text(encoding="utf-8")
    assert page.index(said) < page.index("<table")
