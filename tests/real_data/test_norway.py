"""The bundled mixture for Norway: its response to hunting, and its skill."""

import numpy as np
import pytest
import yaml

from quotacli import api
from quotacli.common.machine import bundled
from support.running import table_of

MODELS = ("lynx-norway", "last-count")


@pytest.fixture(scope="module")
def norway(real_data, tmp_path_factory):
    return ["--data-dir", real_data / "norway2021", "--out", tmp_path_factory.mktemp("norway")]


def groups_lost_per_animal(scenario, norway):
    rows = table_of("forecast", scenario, *norway, "--harvest", "0,10").query("name == 'Norway'")
    return (rows["median"].iloc[1] - rows["median"].iloc[2]) / 70


@pytest.mark.xfail(
    raises=AssertionError, reason="Two thirds as much, by density dependence: see docs/norway.md."
)
def test_hunting_costs_about_what_it_does_in_the_papers_model(norway, real_scenarios):
    papers = groups_lost_per_animal(real_scenarios / "lynx-norway-2021.yaml", norway)
    assert 0.7 < groups_lost_per_animal("lynx-norway", norway) / papers < 1.3


@pytest.mark.parametrize("region", ["2", "6"])
def test_a_hunt_costs_what_the_beverton_holt_curve_says(real_data, norway, tmp_path, region):
    """The main model alone, with its two years to 2023 written out here."""
    document = yaml.safe_load((bundled("configs") / "lynx-norway.yaml").read_text("utf-8"))
    del document["alternatives"]
    (tmp_path / "main.yaml").write_text(yaml.safe_dump(document, sort_keys=False), "utf-8")
    study = api.load(tmp_path / "main.yaml", real_data / "norway2021")
    fit, rng = api.fit(study, tmp_path), np.random.default_rng(1)
    column = study.scenario.regions.index(region)
    area = int(column >= 4)

    def drawn(name, *index):
        return np.tile(fit.draws(name)[:, *index], 50)

    def shock(sd):
        return np.exp(sd * rng.standard_normal(len(sd)))

    growth, per_female = drawn("growth_rate", area), drawn("count_per_animal", area)
    noise_sd = np.hypot(drawn("process_sd"), drawn("year_sd"))

    def grown(groups, capacity):
        groups = np.maximum(groups, 0)
        return growth * groups / (1 + (growth - 1) * groups / capacity)

    rows = study.counts.frame.dropna(subset="harvest_older_females")
    shot = rows.query("year == 2021 and region == @region")["harvest_older_females"].item()
    capacity = drawn("last_capacity", column) * shock(drawn("capacity_drift"))
    groups = grown(drawn("expected_count", -1, column) - per_female * shot, capacity)
    groups, capacity = groups * shock(noise_sd), capacity * shock(drawn("capacity_drift"))
    females = 10 * rows["harvest_older_females"].sum() / rows["harvest"].sum()
    year = shock(noise_sd)
    spared, hunted = (
        np.median(grown(groups - per_female * each, capacity) * year) for each in (0, females)
    )

    ours = api.forecast(study, fit, [0, 10]).query("name == @region and year == 2023")["median"]
    assert ours.iloc[0] - ours.iloc[1] == pytest.approx(spared - hunted, rel=0.1)


def test_it_allows_no_more_hunting_than_the_papers_model(norway, real_scenarios):
    ours, papers = (
        table_of("advise", scenario, *norway).query("level != 'region'")["quota"]
        for scenario in ("lynx-norway", real_scenarios / "lynx-norway-2021.yaml")
    )
    assert (ours <= papers).all()


def test_it_serves_advise(norway):
    advice = table_of("advise", "lynx-norway", *norway, "--for-year", 2022)
    advice = advice.set_index("name")
    halves = ["Southern Norway", "Northern Norway"]
    assert list(advice.index[advice["max_risk"].isna()]) == halves
    assert (advice.drop(halves).query("quota > 0")["p_below"] <= 0.5).all()
    # The south is likely to end under its objective, and region 2 still takes its own surplus.
    assert advice.at[halves[0], "p_below"] > 0.5 and int(advice.at["2", "bound_name"]) == 2
    assert advice.at["2", "quota"] >= advice.at["2", "sustainable_harvest"] > 15
    assert 0.3 < advice.at["Norway", "older_female_quota"] / advice.at["Norway", "quota"] < 0.4


def test_it_can_read_all_known_deaths(norway):
    column = "data.counts.columns.all_deaths_older_females=V.Hunner Avgang"
    flags = ["--set", column, "--set", "data.counts.ignore_columns=null"]
    deaths = table_of("check", "lynx-norway", *norway[:2], *flags, "--table", "other_removals")
    # Of the 12 older females that died there, 5 were shot in the hunt.
    recent = deaths.query("region in ['7', '8'] and year >= 2019")
    assert recent["other_deaths_older_females"].sum() == 7


@pytest.fixture(scope="module")
def hindcast(norway):
    command = ["hindcast", "lynx-norway", *norway, "--from", 2006, "--to", 2021]
    scores = table_of(*command, "--table", "scores").set_index(["model", "name", "horizon"])
    return table_of(*command), scores


@pytest.mark.slow
@pytest.mark.parametrize("horizon", [1, 2])
def test_it_forecasts_better_than_the_last_count_and_knows_its_error(hindcast, horizon):
    ours, naive = (hindcast[1].loc[model, "all regions", horizon] for model in MODELS)
    assert ours["crps"] < naive["crps"]
    assert ours["coverage_95"] == pytest.approx(0.95, abs=0.04)


MISSED = pytest.mark.xfail(raises=AssertionError, reason="0.96 under equal weights.")


@pytest.mark.slow
@pytest.mark.parametrize("horizon", [pytest.param(1, marks=MISSED), 2])
def test_its_risks_score_a_twentieth_better_than_the_last_counts(hindcast, horizon):
    ours, naive = (hindcast[1].loc[model, "all regions", horizon] for model in MODELS)
    assert ours["brier"] <= 0.95 * naive["brier"]
