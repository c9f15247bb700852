"""Other deaths and releases, in the fit and in what follows from it."""

import numpy as np
import pandas as pd
import pytest

from support.cases import COMPOSITION, fit_of, study_of, write_case
from support.running import table_of

EXACT = {"count_per_animal": 1, "process_sd": 0.002, "observation_sd": 0.002}
ANIMALS, SURPLUS = 1000, 200


def steady_case(folder, timing, **columns):
    """A population of 1,000 that loses its whole surplus each year."""
    rows = pd.DataFrame({"year": range(2010, 2020), "count": ANIMALS} | columns)
    return write_case(
        folder,
        rows,
        version=2,
        observation="lognormal",
        count_timing=timing,
        priors=EXACT | {"growth_rate": {"mean": 1.2, "sd": 0.1}},
        areas={"All": {"objective": 800}},
        advice={"max_risk": 0.2, "target": ANIMALS},
    )


@pytest.mark.parametrize("timing", ["before-hunt", "after-hunt"])
def test_forty_deaths_that_are_no_longer_shot_come_off_the_quota(timing, monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 5)
    shot = table_of("advise", steady_case("a", timing, harvest=SURPLUS)).iloc[0]
    path = steady_case("b", timing, harvest=SURPLUS - 40, other_deaths=40)
    mixed = table_of("advise", path).iloc[0]
    assert shot["quota"] == pytest.approx(SURPLUS, abs=2) and np.isnan(
        shot["expected_other_deaths"]
    )
    assert mixed["quota"] == pytest.approx(SURPLUS - 40, abs=3)
    assert mixed["expected_other_deaths"] == pytest.approx(40, abs=1)
    assert mixed["last_harvest"] == mixed["largest_harvest"] == SURPLUS - 40
    # They are uncertain, and the trial goes on with them.
    assert mixed["upper"] - mixed["lower"] > 1.5 * (shot["upper"] - shot["lower"])
    trial = table_of("advise", path, "--table", "long_run").query("advised").iloc[0]
    assert trial["mean_harvest"] == pytest.approx(SURPLUS - 40, abs=4)


@pytest.mark.parametrize(("timing", "growth"), [("before-hunt", 1.25), ("after-hunt", 1.2)])
def test_releases_are_no_growth_and_end_unless_the_scenario_states_them(timing, growth):
    path = steady_case(".", timing, harvest=SURPLUS + 50, added=50)
    command = ("forecast", "--harvest", SURPLUS + 50, "--decision", "next-hunt")
    fitted = table_of("fit").set_index("parameter")
    assert fitted.at["growth_rate", "mean"] == pytest.approx(growth, abs=0.003)
    lost = 50 * (growth if timing == "before-hunt" else 1)
    assert table_of(*command)["median"].iloc[0] == pytest.approx(ANIMALS - lost, abs=3)
    path.write_text(path.read_text() + "releases: 50\n")
    assert table_of(*command)["median"].iloc[0] == pytest.approx(ANIMALS, abs=3)


def test_the_lynx_model_takes_off_the_females_that_died_of_other_causes():
    rows = pd.DataFrame({"year": range(2010, 2018), "count": 90, "harvest": 30})
    rows = rows.assign(harvest_older_females=12, harvest_young_females=3)
    keys = {"areas": {"All": {}}, "harvest_composition": COMPOSITION}
    moved = rows.assign(harvest=24, harvest_older_females=6, all_deaths_older_females=12)
    shot, died = (study_of(".", each, "age-structured", **keys) for each in (rows, moved))
    data = [each.population.job().problem().data for each in (shot, died)]
    for name in ("older_shot", "young_shot"):
        assert list(data[0][name]) == list(data[1][name])
    fit = fit_of(died, quick=True)
    older = fit.draws("abundance")[:, -5:, 0, 1:].sum(axis=-1).mean()
    young, subadult, adult = fit.draws("other_death_rate")[:, 0].mean(axis=0)
    assert subadult == adult == pytest.approx(6 / older, rel=0.1) and young < adult / 4
