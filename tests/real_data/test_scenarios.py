"""Other real series, with their scenarios as they were written."""

from pathlib import Path

import pytest

from support.cases import write_case
from support.running import quotacli, table_of

DATA_OF = {
    "lynx-jamtland-2016": "andren2020",
    "lynx-norway-2021": "norway2021",
    "lynx-scandinavia-2017": "andren2020",
    "wolf-france-2024": "france-wolf",
}


@pytest.fixture
def arguments(real_data, real_scenarios):
    return lambda name: [
        real_scenarios / f"{name}.yaml",
        "--data-dir",
        real_data / DATA_OF[name],
        "--out",
        "out",
    ]


@pytest.mark.parametrize("name", DATA_OF)
def test_it_converges_and_forecasts(arguments, name):
    table = table_of("forecast", *arguments(name))
    assert not table["draft"].any() and not table["simulated"].any()
    assert set(table["year"]) == {int(name[-4:]) + 1, int(name[-4:]) + 2}
    assert (table["lower"] > 0).all() and table["mc_error"].max() <= 0.01
    # A forecast has a column of decline, and may use the 100 columns that a table is allowed.
    for command, width in (("forecast", 100), ("check", 80)):
        assert max(map(len, quotacli(command, *arguments(name)).out.splitlines())) <= width


def test_jamtland_matches_a_public_jags_fit(arguments):
    fit = table_of("fit", *arguments("lynx-jamtland-2016")).set_index("parameter")
    assert list(fit.loc["growth_rate", ["mean", "sd"]]) == pytest.approx([1.06, 0.048], abs=0.008)
    assert list(fit.loc["process_sd", ["mean", "sd"]]) == pytest.approx([0.17, 0.061], abs=0.008)


def test_norways_csv_and_workbook_give_identical_tables(arguments, tmp_path):
    scenario, *flags = arguments("lynx-norway-2021")
    text = scenario.read_text(encoding="utf-8")
    assert ".Til EBN .csv" in text
    (tmp_path / "book.yaml").write_text(text.replace(".Til EBN .csv", ".xlsx"), encoding="utf-8")
    runs = [quotacli("check", each, *flags, "--format", "csv") for each in (scenario, "book.yaml")]
    assert runs[0].out == runs[1].out and len(runs[0].table) == 7 * 26


def test_the_wolves_risk_of_decline_is_that_of_frances_own_analysis(arguments, real_data):
    scenario, *flags = arguments("wolf-france-2024")
    asked = ("--decision", "next-hunt", "--harvest", "55,195", "--plot", "wolves.svg")
    table = table_of("forecast", scenario, *flags, *asked).query("level == 'area'")
    assert table["p_decline"].to_list() == pytest.approx([0.24, 0.57], abs=0.04)
    assert "Risk of decline" in Path("wolves-risk.svg").read_text(encoding="utf-8")

    text = scenario.read_text(encoding="utf-8") + "advice: {rule: steady, max_risk: 0.2}\n"
    Path("steady.yaml").write_text(text, encoding="utf-8")
    row = table_of("advise", "steady.yaml", *flags).iloc[-1]
    assert row["sustainable_harvest"] < row["quota"] < 1.3 * row["largest_harvest"]


def test_the_bison_get_a_removal_like_those_on_record(real_data):
    columns = {"count": "count.mean", "count_se": "count.sd", "harvest": "wint.removal"}
    file = {"path": "YNP_bison_population_size.csv", "columns": columns, "missing_harvest": "zero"}
    path = write_case(
        version=2,
        observation="lognormal",
        count_timing="after-hunt",
        data={"counts": file},
        priors={"count_per_animal": 1, "observation_sd": {"mean": 0.1, "sd": 0.05}},
        areas={"Yellowstone": {"objective": [3500, 6000]}},
        advice={"max_risk": 0.1},
    )
    row = table_of("advise", path, "--data-dir", real_data / "yellowstone-bison").iloc[-1]
    # Removals of 250 to 740 a year held the herd near 4,750 in 2013-2016.
    assert row["year"] == 2018 and 250 < row["quota"] < 740
    assert row["reason"].startswith("At about 4") and "its target of 4750" in row["reason"]
