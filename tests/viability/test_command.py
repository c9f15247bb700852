"""The command and its scenario files, as a user meets them."""

import re
from pathlib import Path

import pytest

from quotacli.report.viability.tables import TABLES
from quotacli.scenario.viability import load_viability
from quotacli.scenario.viability_schema import FEWEST_TRAJECTORIES, MOST_TRAJECTORIES
from support.running import quotacli, refusal, table_of

FEW = ("--trajectories", FEWEST_TRAJECTORIES)
MAIN = ["scenario", "population", "period", "growth_rate", "lower", "upper", "p_persist"]
MANUAL = Path(__file__).parents[2] / "docs" / "viability.md"


@pytest.mark.heavy
def test_without_a_scenario_it_runs_the_bundled_lynx_and_says_so():
    done = quotacli("viability", *FEW, "--format", "csv")
    assert "this is the bundled viability-lynx" in done.err
    assert "Dispersers escape all mortality" in done.err
    assert list(done.table.columns[:7]) == MAIN
    assert len(done.table) == 41 * 2 * 2
    assert not done.table.isna().any(axis=None)


def test_the_users_own_scenario_comes_first(write):
    write({"NO": {}}, simulated=True).rename("quotacli.yaml")
    done = quotacli("viability")
    assert "bundled" not in done.err
    assert "NO, 2020-2029 (future)" in done.out
    assert "SIMULATED DATA" in done.out


def test_a_population_scenario_is_refused_in_one_line():
    (line,) = refusal("viability", "demo").splitlines()
    assert "demo.yaml is a population scenario" in line


def test_the_example_in_the_manual_runs():
    example = re.search(r"```yaml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    Path("example.yaml").write_text(example[1])
    assert "quota-15-above-150" in set(table_of("viability", "example.yaml", *FEW)["scenario"])


@pytest.mark.heavy
@pytest.mark.parametrize("table", TABLES)
def test_every_table_fits_the_terminal(table):
    chosen = ("--only", "proportional-0.20*", "--only", "density-0.001")
    done = quotacli("viability", "viability-lynx", *FEW, *chosen, "--table", table)
    assert "Sweden" in done.out
    assert max(map(len, done.out.splitlines())) <= 80


@pytest.mark.heavy
def test_a_scenario_gives_the_same_figures_whatever_runs_beside_it():
    command = ("viability", "viability-wolverine", *FEW, "--only", "dispersal-to-norway-0.15")
    alone = table_of(*command)
    among = table_of(*command, "--only", "QUOTA-1*")
    assert among["scenario"].nunique() == 7
    assert among.tail(4).to_numpy().tolist() == alone.to_numpy().tolist()
    assert not table_of(*command, "--seed", 1).equals(alone)
    assert (table_of(*command, "--interval", 0.5)["upper"] < alone["upper"]).all()


def test_json_holds_every_table_and_the_provenance(write):
    path = write({"A": {"abundance": 0, "selectivity": {"adult_male": 2}}})
    document = quotacli("viability", path, "--format", "json", "--seed", 5).json
    assert tuple(document["tables"]) == TABLES
    assert (document["provenance"]["seed"], document["provenance"]["trajectories"]) == (5, 2000)
    (row,) = document["tables"]["viability"]
    assert (row["growth_rate"], row["p_persist"], row["p_extinct"]) == (0, 0, 1)
    assert document["cautions"][0].startswith("Males never limit breeding")


@pytest.mark.heavy
def test_plot_draws_every_figure(write):
    own = {"recruitment_adult": {"mean": 0.8, "sd": 0.1}, "past_harvest": {2019: 0.1}}
    path = write({"_$A": own}, {"base": {}, "quota": {"quota": [10, 5000]}}, past=[2019, 2019])
    assert quotacli("viability", path, *FEW, "--plot", "v.svg").code == 0
    assert len(list(Path().glob("v*.svg"))) == 9
    assert "quota-5000" in Path("v-persistence.svg").read_text(encoding="utf-8")


def test_lists_cross_and_settings_are_layered(write):
    change = {
        "poaching": ["0.10", "0.2"],
        "selectivity": {"adult_male": 3},
        "populations": {"a": {"quota": [5, 9], "dispersal": {"C": 0.3}}},
    }
    own = {"harvest_rate": 0.1, "dispersal": {"B": 0.2}, "selectivity": {"adult_female": 2}}
    scenario = load_viability(write({"A": own, "B": {}, "C": {}}, {"p{}-q{}": change}))
    names = [each.name for each in scenario.alternatives]
    assert names == ["p0.10-q5", "p0.10-q9", "p0.2-q5", "p0.2-q9"]
    a, b, _ = scenario.alternatives[1].settings.values()
    assert (a.poaching, a.quota, b.poaching, b.quota) == (0.1, 9, 0.1, None)
    assert {to: route.mean for to, route in a.dispersal.items()} == {"B": 0.2, "C": 0.3}
    assert a.selectivity.weights == (1, 1, 2, 3)


def test_an_empty_map_closes_every_route(write):
    populations = {"A": {"dispersal": {"B": 0.2}}, "B": {}}
    (isolated,) = load_viability(write(populations, {"isolated": {"dispersal": {}}})).alternatives
    assert isolated.settings["A"].dispersal == {}


def test_a_rate_replaces_an_inherited_quota(write):
    path = write({"A": {"quota": 50}}, {"protection": {"harvest_rate": 0}})
    assert list(table_of("viability", path)["mean_harvest"]) == [0]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"harvest_rate": 1.2}, "populations.Sweden.harvest_rate: found"),
        ({"poaching": -0.1}, "greater than or equal to 0"),
        ({"survival_adult_male": 1.1}, "less than or equal to 1"),
        ({"survival_adult_male": {"mean": 0.9, "sd": 0.4}}, "Write one below 0.3"),
        ({"survival_adult_male": {"mean": 0.9, "sd": 1e-200}}, "Write 0 for a known value"),
        ({"recruitment_adult": {"mean": 0, "sd": 0.1}}, "too large for a mean of 0"),
        ({"dispersal": {"Norwy": 0.1}}, 'no population "Norwy". Did you mean "Norway"?'),
        ({"dispersal": {"Sweden": 0.1}}, "cannot disperse to itself"),
        ({"dispersal": {"Norway": 0.6, "Finland": 0.6}}, "add up to over 1"),
        ({"harvest_rate": 0.1, "quota": 5}, "Keep one"),
        ({"poachng": 0.1}, 'Did you mean "poaching"?'),
        ({"past_harvest": {2019: 0.1}}, "2019: not in `past`"),
        ({"recruitment_adult": 0, "survival_adult_male": 0.99}, "Give its `stages`"),
    ],
)
def test_bad_settings_are_refused_with_their_place(write, entry, message):
    said = refusal("viability", write({"Sweden": entry, "Norway": {}, "Finland": {}}))
    assert re.match(r"case\.yaml, line \d+: populations\.Sweden", said)
    assert message in said


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"scenarios": {"a": {"quota": []}}}, "is an empty list"),
        ({"scenarios": {"a{}{}": {"quota": [1]}}}, "one {} for each list"),
        ({"scenarios": {"a": {"quota": [1]}, "A-1": {}}}, 'a second scenario "A-1"'),
        ({"scenarios": {"a": {"quota": list(range(501))}}}, "limit of 500"),
        ({"scenarios": {"a": {"from_year": 2019}}}, "Write 2020 to 2029"),
        ({"scenarios": {"a": {"populations": {"B": {}}}}}, 'no population "B"'),
        ({"scenarios": {"a": [1, 2]}}, "`key: value` entries"),
        ({"past": [2010, 2012]}, "Start it in 2013"),
        ({"past": [2018, 2019]}, "no rate for 2018, 2019"),
        ({"future": [2020, 2300]}, "limit of 200 years"),
        (
            {"trajectories": MOST_TRAJECTORIES, "scenarios": {"a": {"quota": list(range(30))}}},
            "too much memory",
        ),
    ],
)
def test_bad_scenarios_and_sizes_are_refused(write, keys, message):
    assert message in refusal("viability", write({"A": {}}, **keys))


def test_mistakes_in_a_sweep_come_together_each_once_with_its_line(write):
    path = write({"A": {}}, {"a": {"harvest_rate": [0.1, 7], "poaching": [0.1, 0.2, 9]}})
    lines = path.read_text().splitlines()
    first, second = sorted(refusal("viability", path).splitlines())
    assert f"line {lines.index('    harvest_rate:') + 1}: scenarios.a.harvest_rate" in first
    assert f"line {lines.index('    poaching:') + 1}: scenarios.a.poaching" in second


def test_too_many_rows_are_refused(write):
    path = write(
        {name: {} for name in "ABC"}, {"a": {"quota": list(range(400))}}, future=[2001, 2200]
    )
    assert "make 240000 rows" in refusal("viability", path, *FEW)


def test_a_missing_rate_is_named(write):
    path = write({"A": {}})
    path.write_text(path.read_text().replace("  recruitment_adult: 0.8\n", ""))
    assert "populations.A.recruitment_adult: is missing" in refusal("viability", path)


def test_bad_options_are_refused_before_the_run(write):
    assert 'Did you mean "protection"?' in refusal("viability", "--only", "protect")
    assert "life-stage" in refusal("viability", "--table", "lsa")
    path = write({"A": {}}, {f"s{number}": {} for number in range(101)})
    assert "101 panels" in refusal("viability", path, "--plot", "v.png")
