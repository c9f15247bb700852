"""`bag`, `reconstruct` and `policy` as a user runs them."""

from pathlib import Path

import pandas as pd
import pytest

from quotacli.common.machine import bundled
from support.bag_example import example_files
from support.running import quotacli, refusal, table_of

EXAMPLE = bundled("data") / "bag-demo"
QUICK_LOOK = ["reconstruct", EXAMPLE / "animals.csv", "--natural-mortality", "0.094"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return tmp_path_factory.mktemp("policy")


def test_the_example_is_what_its_script_makes():
    assert example_files() == {path.name: path.read_text() for path in EXAMPLE.iterdir()}


@pytest.mark.heavy
@pytest.mark.parametrize(("command", "figures"), [("bag", 1), ("reconstruct", 3), ("policy", 4)])
def test_bare_commands_are_marked_in_every_output(command, figures, results):
    arguments = [command, *["--out", results] * (command == "policy")]
    done = quotacli(*arguments, "--plot", "figure.svg")
    assert done.code == 0 and "SIMULATED" in done.out
    assert max(map(len, done.out.splitlines())) <= 80
    assert ["SIMULATED" in path.read_text() for path in Path().glob("*.svg")] == [True] * figures
    assert table_of(*arguments)["simulated"].all()
    document = quotacli(*arguments, "--format", "json").json
    assert document["simulated"] and all(document["tables"].values())
    for format in ("markdown", "latex"):
        assert "SIMULATED" in quotacli(*arguments, "--format", format).out


@pytest.mark.heavy
def test_the_examples_unmarked_years_are_near_its_truth():
    totals = table_of("reconstruct", "--table", "totals").query("sex == 'all'").set_index("year")
    truth = pd.read_csv(EXAMPLE / "monitoring.csv", index_col="year")
    settled = ~totals["depends_on_last_year"]
    assert (
        settled.any()
        and (totals["abundance"] / truth["true_abundance"])[settled].between(0.85, 1.15).all()
    )
    agreement = table_of("reconstruct", "--table", "monitoring").set_index("period")["correlation"]
    assert agreement["all"] == pytest.approx(totals["abundance"].corr(truth["count"]))


@pytest.mark.heavy
def test_a_data_file_stands_in_for_a_scenario():
    table = table_of(*QUICK_LOOK, "--mortality-limits", "0.059,0.129")
    pd.testing.assert_frame_equal(table, table_of("reconstruct"))
    assert list(table)[:6] == ["sex", "year", "age", "harvest", "abundance", "harvest_rate"]
    assert table["harvest"].sum() == pytest.approx(len(pd.read_csv(EXAMPLE / "animals.csv")))


@pytest.mark.heavy
def test_flags_come_before_the_scenario():
    flags = ["--natural-mortality", "0.15", "--plus-age", "3", "--last-year-window", "7"]
    used = quotacli("reconstruct", *flags, "--format", "json").json["provenance"]
    keys = ("natural_mortality", "mortality_limits", "plus_age", "last_year_window")
    assert [used[key] for key in keys] == [0.15, None, 3, 7]


@pytest.mark.heavy
def test_unknown_animals_are_reported_even_beside_a_csv():
    animals = pd.read_csv(EXAMPLE / "animals.csv")
    unsexed, unaged = animals[["sex", "age"]].isna().sum()
    assert f"{unsexed} are of unknown sex and {unaged} of" in quotacli("bag", "--format", "csv").err
    said = quotacli("reconstruct", "--format", "csv").err
    assert f"{unaged} of {len(animals)} animals are unaged. They are shared out" in said


@pytest.mark.parametrize("command", ["bag", "reconstruct"])
def test_a_population_scenario_is_refused_in_one_line(command):
    (line,) = refusal(command, "demo").splitlines()
    assert "population scenario" in line and "`model: bag`" in line


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (QUICK_LOOK[:2], "needs the natural mortality"),
        ([*QUICK_LOOK[:3], "9.4"], "--natural-mortality: 9.4 is not from 0 to 0.9"),
        ([*QUICK_LOOK[:3], "nan"], "--natural-mortality: cannot use nan"),
        ([*QUICK_LOOK[:3], "0.6"], "no solution"),
        ([*QUICK_LOOK, "--mortality-limits", "0.1"], "is not two numbers"),
        ([*QUICK_LOOK, "--mortality-limits", "0.1,0.2"], "does not hold"),
        ([*QUICK_LOOK, "--last-year-window", "2"], "Write 1, 3 or 7"),
        ([*QUICK_LOOK, "--plus-age", "50"], "the ages run from 0 to"),
        ([*QUICK_LOOK, "--monitoring", "none.csv"], "none.csv: cannot be read"),
        (["bag", "none.csv"], "none.csv: cannot be read"),
        (["bag", "--table", "rates"], "no table"),
    ],
)
def test_mistakes_are_named(arguments, message):
    assert message in refusal(*arguments)


@pytest.mark.heavy
def test_a_short_sparse_series_is_reconstructed_with_cautions():
    Path("bag.csv").write_text("year,0,1,2,unaged\n2001,4,1,,\n2002,,,,2\n2004,3,,1,\n2005,1,2,,\n")
    arguments = ["reconstruct", "bag.csv", "--natural-mortality", "0.1", "--plus-age", "2"]
    assert table_of(*arguments)["back_calculated"].notna().all()
    Path("counts.csv").write_text("year,count\n2001,3\n2002,\n")
    said = quotacli(*arguments, "--plot", "figure.png", "--monitoring", "counts.csv").prose
    assert "there is no correlation" in said
    assert "no row for 2003" in said and "No animal of 2002 has an age" in said
    assert "rates are not compared" in said
    assert "needs 8 years" in refusal(*arguments, "--last-year-window", "7")


@pytest.mark.heavy
@pytest.mark.parametrize(
    "text", ["year,sex\n2001,F\n2002,M", "year,age\n2001,0", "year,age\n2001,"]
)
def test_bag_reports_what_little_there_is(text):
    Path("bag.csv").write_text(text)
    assert quotacli("bag", "bag.csv", "--plot", "figure.png").code == 0
    assert table_of("bag", "bag.csv")["harvest"].sum() == text.count("\n")


def test_policy_needs_quotas():
    assert quotacli("init").code == 0
    assert "has no past quotas" in refusal("policy")
