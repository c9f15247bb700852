"""The bundled model for Norway: its response to hunting, and its skill."""

import pytest

from support.running import table_of


@pytest.fixture(scope="module")
def norway(real_data, tmp_path_factory):
    return ["--data-dir", real_data / "norway2021", "--out", tmp_path_factory.mktemp("norway")]


def groups_lost_per_animal(scenario, norway):
    rows = table_of("forecast", scenario, *norway, "--harvest", "0,10").query("name == 'Norway'")
    return (rows["median"].iloc[1] - rows["median"].iloc[2]) / 70


@pytest.mark.xfail(reason="0.68 times as much, because of density dependence: see docs/norway.md.")
def test_hunting_costs_about_what_it_does_in_the_papers_model(norway, real_scenarios):
    papers = groups_lost_per_animal(real_scenarios / "lynx-norway-2021.yaml", norway)
    assert 0.7 < groups_lost_per_animal("lynx-norway", norway) / papers < 1.3


def test_hunting_costs_what_is_not_made_up_of_the_females_shot(norway):
    """To first order: the females' share, grown for a year, less what crowding gives back."""
    means = table_of("fit", "lynx-norway", *norway).groupby("parameter")["mean"].mean()
    uncompensated = 0.34 * means["count_per_animal"] * means["growth_rate"]
    lost = groups_lost_per_animal("lynx-norway", norway)
    assert lost == pytest.approx(uncompensated * (1 - means["density_dependence"]), rel=0.15)
    assert lost > uncompensated / 2


def test_it_allows_no_more_hunting_than_the_papers_model(norway, real_scenarios):
    ours, papers = (
        table_of("advise", scenario, *norway).query("level != 'region'")["quota"]
        for scenario in ("lynx-norway", real_scenarios / "lynx-norway-2021.yaml")
    )
    assert (ours <= papers).all()


def test_it_serves_advise(norway):
    advice = table_of("advise", "lynx-norway", *norway, "--for-year", 2022)
    assert len(advice) == 10 and advice["quota"].max() > 0
    assert (advice.query("quota > 0")["p_below"] <= 0.5).all()


@pytest.mark.slow
def test_it_forecasts_better_than_the_papers_model_and_the_last_count(norway, real_scenarios):
    scenarios = ["lynx-norway", real_scenarios / "lynx-norway-2021.yaml"]
    scores = table_of(
        "hindcast", *scenarios, *norway, "--from", 2006, "--to", 2018, "--table", "scores"
    )
    ours, paper, naive = (
        scores.query("model == @model").set_index(["name", "horizon"])
        for model in ("lynx-norway", "lynx-norway-2021", "last-count")
    )
    regional = ("all regions", 1)
    assert ours.at[("Norway", 1), "mae"] <= 6.5
    assert ours.at[regional, "mae"] <= 0.9 * naive.at[regional, "mae"]
    assert ours.at[regional, "crps"] <= 0.9 * paper.at[regional, "crps"]
    assert 0.90 <= ours.at[regional, "coverage_95"] <= 0.99
    assert 0.68 <= ours.at[regional, "coverage_75"] <= 0.82
    for name in ("Norway", "all regions"):
        assert (ours.loc[(name, 2), ["mae", "crps"]] <= paper.loc[(name, 2), ["mae", "crps"]]).all()
