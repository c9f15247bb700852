"""Further surveys: their likelihood, their time of year, and what is made of their fit."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quotacli import api
from quotacli.diagnostics.surveys import compared_surveys, conflict_table
from quotacli.population.surveys.schedule import SurveySchedule
from support.cases import COMPOSITION, fit_of, study_of, write_case
from support.running import quotacli, table_of

PRIORS = {
    "growth_rate": {"mean": 1.2, "sd": 0.1},
    "count_per_animal": 1,
    "process_sd": 0.05,
    "observation_sd": 0.05,
}
PLAIN = {
    "version": 2,
    "observation": "lognormal",
    "areas": {"All": {"objective": 700}},
    "priors": PRIORS,
}


def surveys(**by_name):
    files = {
        name: {"path": "counts.csv", "columns": {"count": name}} | keys
        for name, keys in by_name.items()
    }
    return {"surveys": files}


def test_each_kind_of_figure_has_the_density_that_scipy_gives_it():
    rows = pd.DataFrame({"year": [2001, 2002, 2003], "count": 500, "harvest": 10})
    rows = rows.assign(
        dna=[400.5, 0, 380], se=[20, None, 30], seen=[0, 7, 12], f=[9, 0, 30], m=[4, 6, 11]
    )
    data = surveys(
        dna={"kind": "abundance", "columns": {"count": "dna", "count_se": "se"}, "confirmed": 2002},
        seen={"kind": "index"},
        herd={"kind": "composition", "columns": {}, "classes": {"f": "female", "m": "male"}},
    )
    priors = PRIORS | {"growth_rate": None, "survival": 0.9, "recruitment": 0.5}
    keys = PLAIN | {"priors": {k: v for k, v in priors.items() if v}, "ages": {"a": 0, "b": 1}}
    population = study_of(".", rows, "sex-age", data=data, breeding_from=1, **keys).population
    figures = population.model.formulation(population.scenario, population.cells()).years.figures

    def both(sd, scale):
        expected = scale * np.array([410, 3, 350, 2, 6, 15, 5, 2, 1, 4, 9, 3.0])
        ours = figures.log_density(
            np.full(len(figures.table.rows), sd), expected / [*[0.5] * 3, *[1] * 9]
        )
        spread, shape = (
            np.sqrt(sd**2 + np.log1p((np.array([20, 30]) / [400.5, 380]) ** 2)),
            1 / (sd**2 + 1e-5),
        )
        theirs = stats.lognorm.logpdf([400.5, 380], spread, scale=expected[[0, 2]]).sum()
        theirs += stats.lognorm.logcdf(0.5, sd, scale=expected[1])
        theirs += stats.nbinom.logpmf([0, 7, 12], shape, shape / (shape + expected[3:6])).sum()
        for seen, parts in zip(
            rows[["f", "m"]].to_numpy(), expected[6:].reshape(3, 2), strict=True
        ):
            theirs += stats.dirichlet_multinomial.logpmf(
                seen, 2 * shape * parts / parts.sum(), seen.sum()
            )
        return ours - theirs

    assert both(0.3, 1) == pytest.approx(both(0.7, 1.4), abs=1e-8)


@pytest.mark.parametrize("timing", ["before-hunt", "after-hunt"])
def test_each_survey_sees_its_own_time_of_year(timing):
    """Rough counts, and three exact surveys that agree only if each is put in its place."""
    left, rows = 1000.0, []
    for year, shot in enumerate([100, 400, 50, 350, 300, 80, 420, 200], 2010):
        spring, before = left, 1.25 * left
        left = before - shot
        count = {"before-hunt": before, "after-hunt": left}[timing] * (1.2 if year % 2 else 0.9)
        rows.append((year, count, shot, spring / 70, before + 0.01, left / 2))
    rows = pd.DataFrame(rows, columns=["year", "count", "harvest", "spring", "summer", "winter"])
    exact = {"observation_sd": 0.002}
    data = surveys(
        spring={"kind": "index", "when": "before-births", "priors": exact},
        summer={"kind": "abundance", "when": "before-hunt", "priors": exact},
        winter={"kind": "abundance", "when": "after-hunt", "priors": exact | {"share_seen": 0.5}},
    )
    keys = PLAIN | {"priors": PRIORS | {"observation_sd": 0.2}, "count_timing": timing}
    write_case(".", rows, data=data, **keys)
    abundance = table_of("fit", "--table", "abundance").query("level == 'region'")
    assert list(abundance["median"]) == pytest.approx(list(rows["summer"]), rel=0.001)
    fitted = table_of("diagnose", "--table", "surveys").query("survey != 'counts'")
    assert len(fitted) == 23 and list(fitted["expected"]) == pytest.approx(
        list(fitted["observed"]), rel=0.001
    )
    assert 'The survey "spring" of 2010 is not fitted' in quotacli("check").prose


def test_the_lynx_model_follows_an_index_and_its_abundance_is_its_state():
    rows = pd.DataFrame(
        {"year": range(2008, 2020), "count": [None, *[30] * 7, *[None] * 4], "harvest": 0}
    )
    rows["tracks"] = [92, 108, 97, 113, 88, 104, 110, 93, 84, 61, 54, 41]
    keys = {
        "areas": {"All": {}},
        "harvest_composition": COMPOSITION,
        "priors": {"growth_drift": 0.05},
    }
    study = study_of(".", rows, "age-structured", data=surveys(tracks={"kind": "index"}), **keys)
    fit = fit_of(study)
    assert fit.coordinates["year"][0] == 2008 and fit.convergence.passed
    assert np.median(fit.draws("expected_count")[:, -1]) == pytest.approx(30 * 0.41, rel=0.2)
    assert np.median(fit.draws("last_growth_factor")) < 0.9
    assert fit.draws("abundance")[:, -1] == pytest.approx(fit.draws("state"), rel=1e-4)


def drifting_index(slope, seed=1):
    """Steady counts up to four years ago, and an index that changes by `slope` a year."""
    rng, years = np.random.default_rng(seed), np.arange(2000, 2020)
    count = np.where(years < 2016, 1000 * rng.lognormal(0, 0.05, 20), np.nan)
    seen = 50 * rng.lognormal(slope * (years - 2010), 0.08)
    rows = pd.DataFrame({"year": years, "count": count, "harvest": 165, "seen": seen}).round(1)
    return write_case(
        ".", rows, data=surveys(seen={"kind": "index"}), advice={"max_risk": 0.3}, **PLAIN
    )


def test_surveys_that_agree_are_seldom_said_to_conflict():
    alarms = 0
    for seed in range(8):
        study = api.load(drifting_index(0, seed))
        compared = compared_surveys(study.population, fit_of(study, quick=True), 1)
        alarms += conflict_table(study.population, compared)["conflict"].any()
    assert alarms <= 1


def test_a_conflict_that_moves_the_quota_is_on_the_first_screen(monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)
    result = api.advise(drifting_index(0.06))
    (row,) = result.tables["without_surveys"].itertuples()
    assert row.moves and row.quota_without <= 165 < row.quota
    said = f"Without it, the quota for All would be {row.quota_without}, not {row.quota}."
    first_screen = (result.folder / "report.html").read_text("utf-8").partition("</section>")[0]
    assert said in first_screen and "the count every 5 years and seen every year" in " ".join(
        result.text(verbose=True).split()
    )
    assert quotacli("verify", result.folder, "--rerun").code == 0
    varied = table_of("sensitivity").set_index("variant")
    assert varied.at["without seen", "quota"] == row.quota_without


@pytest.mark.parametrize(("sd", "rests"), [(0.004, True), (0.0005, False)])
def test_an_index_alone_cannot_tell_the_size(sd, rests):
    rows = pd.DataFrame(
        {
            "year": range(2010, 2020),
            "count": [2000, 1100] * 5,
            "days": [200, 100] * 5,
            "harvest": 30,
        }
    )
    priors = PRIORS | {"count_per_animal": {"mean": 0.01, "sd": sd}}
    write_case(
        ".", rows, data={"counts": {"columns": {"effort": "days"}}}, **PLAIN | {"priors": priors}
    )
    assert list(table_of("check")["count"][:2]) == [10, 11]
    assert ("rests on the prior" in quotacli("diagnose").prose) == rests


def test_a_hindcast_sees_no_survey_after_its_decision():
    quotacli("init", "--example", "moose")
    path = Path("quotacli.yaml")
    path.write_text(
        path.read_text().replace("timing: after-hunt", "timing: before-births\ndecision: next-hunt")
    )
    before = api.load(path).population.until(2020).job().hashes
    rows = pd.read_csv("counts.csv")
    rows.loc[rows["year"] >= 2020, "bulls"] += 9
    rows.loc[rows["year"] > 2020, ["moose_seen", "cows_seen"]] += 50
    rows.to_csv("counts.csv", index=False)
    later = api.load(path).population
    assert later.until(2020).job().hashes == before != later.until(2021).job().hashes


@pytest.mark.parametrize(
    ("made", "due"),
    [("1111", "111111"), ("1000010000100", "001000"), ("0110000", "000000"), ("10101", "010101")],
)
def test_a_survey_keeps_its_recent_interval_unless_it_has_ended(made, due):
    schedule = SurveySchedule.of(np.array([[each == "1"] for each in made]))
    assert "".join(str(int(schedule.is_due(year)[0])) for year in range(1, 7)) == due
