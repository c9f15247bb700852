"""The bundled scenarios against Mills et al. (2018)."""

import re
from functools import cache
from pathlib import Path

import pandas as pd
import pytest

from quotacli.common.machine import bundled
from quotacli.scenario.viability import load_viability
from quotacli.viability.life_stage import sensitivity
from quotacli.viability.projection import project

pytestmark = pytest.mark.heavy

MANUAL = Path(__file__).parents[2] / "docs" / "viability.md"
TOLERANCE = {"Sweden": 0.02, "Norway": 0.035}
# docs/viability.md gives this difference.
MISSED = ("wolverine", "quota-48", "Sweden")

species = pytest.mark.parametrize("species", ["lynx", "wolverine"])


@cache
def analysis(species):
    scenario = load_viability(bundled("configs") / f"viability-{species}.yaml")
    projection = project(scenario)
    return projection, sensitivity(scenario, projection)


def published(name, species):
    return pd.read_csv(bundled("data") / "mills2018" / f"{name}.csv").query("species == @species")


def side_by_side(species):
    keys = ["scenario", "population", "period"]
    ours = analysis(species)[0].periods
    return published("growth", species).merge(ours, "left", keys, suffixes=("", "_ours"))


@species
def test_the_bundled_file_holds_exactly_the_scenarios_of_the_report(species):
    ours = analysis(species)[0].periods
    assert set(ours["scenario"]) == set(published("growth", species)["scenario"])
    assert ours["scenario"].nunique() == 41


@species
def test_median_growth_rates_are_those_of_the_tables(species):
    for row in side_by_side(species).itertuples():
        if (species, row.scenario, row.population) != MISSED:
            assert abs(row.growth_rate_ours - row.growth_rate) <= TOLERANCE[row.population], row


@pytest.mark.xfail(
    raises=AssertionError,
    reason="The report does not say enough about quotas in a small population.",
)
def test_the_wolverine_quota_of_48_gives_the_published_growth():
    rows = side_by_side("wolverine").set_index(["species", "scenario", "population"])
    (row,) = rows.loc[[MISSED]].itertuples()
    assert abs(row.growth_rate_ours - row.growth_rate) <= TOLERANCE["Sweden"]


@species
def test_the_spread_of_growth_rates_is_that_of_the_tables(species):
    rows = side_by_side(species)
    # A few growth rates of 0 dominate an SD, and the report's SDs show none.
    rows = rows[(rows["p_extinct"] == 0) & ~rows["scenario"].str.fullmatch(r"quota-\d+")]
    assert len(rows) > 65
    assert (rows["growth_rate_sd"] - rows["sd"]).abs().max() < 0.015


@species
def test_the_same_three_rates_lead_with_the_same_slopes(species):
    theirs = published("life-stage", species).set_index("rate")
    ours = analysis(species)[1].life_stage.query("population == 'Sweden'").set_index("rate")
    leading = pd.to_numeric(theirs["r_squared"], errors="coerce").nlargest(3)
    assert list(ours["r_squared"].nlargest(3).index) == list(leading.index)
    assert set(ours.index) == set(theirs.index)
    assert (ours["slope"] - theirs["slope"]).abs().max() < 0.1


@species
def test_sweden_year_by_year_is_as_in_appendix_7(species):
    years = analysis(species)[0].years.query("scenario == 'status-quo' and population == 'Sweden'")
    ours, theirs = years.set_index("year"), published("sweden-by-year", species).set_index("year")
    assert (ours["growth_rate"] - theirs["growth_rate"]).abs().max() < 0.01
    assert (ours["growth_rate_lower"] - theirs["lower"]).abs().max() < 0.02
    assert (ours["growth_rate_upper"] - theirs["upper"]).abs().max() < 0.02
    if species == "wolverine":
        assert (ours["p_persist"] - theirs["p_persist"]).abs().max() < 0.05


def test_winter_counts_of_lynx_become_the_numbers_of_table_3():
    starts = analysis("lynx")[0].starts
    assert starts["Sweden"].abundance == pytest.approx(1452, rel=0.005)
    # The report's code gives Norway two of Sweden's stage shares.
    assert starts["Norway"].abundance == pytest.approx(353, rel=0.025)


def past_harvests(years, species, population):
    """Ours and the report's, as (year, median and ends)."""
    ours = years.query("scenario == 'status-quo' and population == @population and year < 2018")
    theirs = published("past-harvest", species).query("population == @population")
    return (
        ours[["harvested", "harvested_lower", "harvested_upper"]].to_numpy(),
        theirs[["harvested", "lower", "upper"]].to_numpy(),
    )


@pytest.mark.parametrize(
    ("species", "population", "in_2011"),
    [("lynx", "Sweden", 1462), ("wolverine", "Sweden", 695), ("wolverine", "Norway", 390)],
)
def test_past_harvests_are_those_of_tables_4_and_6(species, population, in_2011):
    """`in_2011` is from the report's results, which start up to 2% above its inputs."""
    years = analysis(species)[0].years
    ours, theirs = past_harvests(years, species, population)
    animals = years.query("population == @population")["abundance"].to_numpy()[:7]
    # The tables' rates have two decimals, and their harvests none.
    assert (abs(ours[:, 0] * in_2011 / animals[0] - theirs[:, 0]) <= 0.005 * animals + 0.5).all()


def test_a_start_with_few_females_gives_the_reports_lynx_in_norway():
    """The manual's account of the difference, with the figures that it gives."""
    manual = MANUAL.read_text(encoding="utf-8")
    stages = re.search(r"`(stages: {.*?})`", manual)[1]
    text = (bundled("configs") / "viability-lynx.yaml").read_text(encoding="utf-8")
    Path("few.yaml").write_text(text.replace("threshold: 310\n", f"threshold: 310\n    {stages}\n"))
    few = project(load_viability(Path("few.yaml")).only(["status-quo"])).years
    for label, years, close in (("ours", analysis("lynx")[0].years, False), ("few", few, True)):
        ours, theirs = past_harvests(years, "lynx", "Norway")
        assert (abs(ours / theirs - 1).max() < 0.05) == close
        rows = years.query("scenario == 'status-quo' and population == 'Norway' and year < 2018")
        for what, values in (("Animals", rows["abundance"]), ("Shot", ours[:, 0])):
            line = re.search(rf"\| {what}, {label}[^|]*\|(.*)", manual)[1]
            written = [int(number) for number in re.findall(r"\| (\d+)", "|" + line)]
            assert written == pytest.approx(list(values), abs=1)


@species
def test_the_manual_gives_the_current_figures(species):
    section = MANUAL.read_text(encoding="utf-8").split(f"### {species.capitalize()}\n")[1]
    for (name, period), rows in side_by_side(species).groupby(["scenario", "period"]):
        label = f"`{name}`" + " (past)" * (period == "past")
        line = next(line for line in section.splitlines() if f"| {label} |" in line)
        written = [float(number) for number in re.findall(r"\d\.\d+", line.split(label)[1])]
        columns = [c + end for end in ("", "_ours") for c in ("growth_rate", "lower", "upper")]
        assert written == pytest.approx(list(rows[columns].to_numpy().ravel()), abs=0.006)
        assert written[3::6] == pytest.approx(list(rows["growth_rate_ours"]), abs=0.0015)
