"""Several surveys in one fit, against the truth of a case and against published estimates."""

import pandas as pd
import pytest

from quotacli import api


@pytest.fixture(autouse=True)
def _briefly(monkeypatch):
    monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)


def all_animals(scenario, data=None):
    table = api.run_fit(scenario, data_dir=data, out="results").tables["abundance"]
    return table.query("level == 'region' and `class` == 'all'").set_index("year")


@pytest.mark.parametrize("name", ["index", "sex-age"])
def test_the_hunters_sightings_show_a_fall_since_the_last_survey(real_data, name):
    case = real_data.parent / "cases" / "old-survey"
    truth = pd.read_csv(case / "truth.csv").set_index("year").at[2025, "truth"]
    last = all_animals(case / f"{name}.yaml").loc[2025]
    print(name, last[["median", "lower", "upper"]].to_dict())
    assert last["lower"] < truth < last["upper"] < 1500
    assert api.advise(case / f"{name}.yaml", out="results").table["quota"].max() < 85


def test_hardangervidda_beside_ninas_herd_and_its_past_bags(real_data, real_scenarios):
    scenario, data = (
        real_scenarios / "reindeer-hardangervidda-2018.yaml",
        real_data / "wild-reindeer",
    )
    bags = pd.read_csv(data / "hardangervidda.csv").set_index("year").filter(regex="^H")
    published = pd.read_csv(data / "hardangervidda-published.csv").set_index("year")["after_hunt"]
    after_hunt = all_animals(scenario, data)["median"] - bags.sum(axis=1)
    off = (after_hunt / published - 1).loc[1991:2017].abs()
    result = api.advise(scenario, data_dir=data, out="results")
    print(off.mean(), off.max(), result.tables["categories"])
    assert off.mean() < 0.08
    quotas = result.tables["categories"].query("level == 'region'").set_index("category")["quota"]
    recent = bags.loc[2008:2017]
    for name, columns in {"calves": "H0", "females": "H(1|ad)f", "males": "H(1|ad)m"}.items():
        shot = recent.filter(regex=columns).sum(axis=1)
        assert shot.min() < quotas[name] < shot.max()


def test_grey_seals_beside_their_authors_estimate(real_data, real_scenarios):
    data = real_data / "baltic-grey-seal"
    published = pd.read_csv(data / "published.csv").set_index("year").loc[2003:2024]
    ours = all_animals(real_scenarios / "grey-seal-baltic-2024.yaml", data)["median"]
    inside = ours.between(published["lower"], published["upper"]).sum()
    print(inside)
    assert inside >= 19
