"""Other real series, with their scenarios as they were written."""

import pytest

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
    for command in ("forecast", "check"):
        assert max(map(len, quotacli(command, *arguments(name)).out.splitlines())) <= 80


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
