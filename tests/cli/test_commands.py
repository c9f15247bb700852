"""The contract that scripts rely on."""

import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest

from quotacli.common.machine import bundled
from support.cases import COUNTS, write_case
from support.command_reference import command_reference
from support.running import PROGRAM, as_program, quotacli, refusal, table_of

ROOT = Path(__file__).parents[2]


def test_bare_commands_run_on_the_marked_demonstration(demo_results):
    for command in (["check"], ["fit"], ["forecast", "--harvest", "0,5,10,20"]):
        arguments = [*command, "--out", demo_results]
        for name in ("table", "markdown", "latex"):
            assert "SIMULATED" in quotacli(*arguments, "--format", name).out
        assert table_of(*arguments)["simulated"].all()
        assert quotacli(*arguments, "--format", "json").json["simulated"] is True
        text = quotacli(*arguments).out
        assert max(map(len, text.splitlines())) <= 80 and "\x1b" not in text


def test_main_tables_have_the_promised_columns(demo_results):
    promised = {
        "check": "region year count harvest harvest_older_females harvest_young_females",
        "fit": "model parameter area mean sd lower median upper ess_bulk r_hat",
        "forecast": "level name year harvest median lower upper objective_low objective_high "
        "p_below p_within p_above mc_error",
    }
    tables = {command: table_of(command, "--out", demo_results) for command in promised}
    for command, columns in promised.items():
        assert list(tables[command].columns[: len(columns.split())]) == columns.split()
    fit, forecast = tables["fit"], tables["forecast"]
    assert set(fit["model"]) == {"population", "quota-proportional", "quota-threshold"}
    assert fit.query("parameter == 'survival_adult'")["area"].isna().all()
    assert (forecast["harvest"].isna() == (forecast["year"] == 2021)).all()
    assert forecast["mc_error"].max() <= 0.01


def test_a_harvest_that_cannot_be_taken_is_said_to_be(demo_results):
    arguments = ["forecast", "--out", demo_results, "--harvest", "1,5000"]
    assert "cannot be taken" in quotacli(*arguments).prose
    table = table_of(*arguments).dropna(subset="harvest")
    assert (table["cannot_take"] == (table["harvest"] >= 5000)).all()
    assert table.query("cannot_take")["median"].between(0, 3).all()
    assert "cannot be taken" not in quotacli(*arguments[:-1], "1").prose


def test_harvest_flags_combine(demo_results):
    flags = ["--harvest", "2", "--harvest", "Birch=9, *=1", "--horizon", 3, "--filling", 0.8]
    table = table_of("forecast", "--out", demo_results, *flags, "--harvest-unit", "older-females")
    rows = table.query("name == 'Lowlands' and year == 2023")
    assert list(rows["harvest"]) == [4, 10] and set(rows["harvest_unit"]) == {"older females"}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--harvest", "5,-1"], '"-1" is not a number from 0'),
        (["--harvest", "nan"], "is not a number"),
        (["--harvest", "Jämtlnd=3"], 'Did you mean "Jämtland"?'),
        (["--harvest", "2=3,4"], '"4" has no region'),
        (["--harvest", ",".join("1" * 201)], "limit of 200"),
        (["--harvest-unit", "older-females"], "removals: older-females"),
        (["--filling", "77"], "0.77 for 77%"),
        (["--interval", "95"], "like 0.95"),
        (["--horizon", "1"], "--horizon"),
        (["--table", "nope"], "Use one of forecast"),
        (["--data-dir", "nowhere"], "not a folder"),
        (["--out", "counts.csv"], "is a file"),
        (["missing.yaml"], "no such scenario"),
    ],
)
def test_a_bad_flag_is_refused_before_any_fit(flags, message):
    write_case()
    assert message in refusal("forecast", *flags)
    assert not Path("results").exists()


def test_where_the_scenario_and_results_are(monkeypatch):
    def title():
        return quotacli("check", "--format", "json").json["title"]

    assert title().startswith("Demonstration")
    write_case(title="Local")
    assert title() == "Local"
    monkeypatch.setenv("QUOTACLI_SCENARIO", str(write_case("there", title="Stated")))
    assert title() == "Stated"
    quotacli("fit", "--quick")
    assert Path("there/results/fits").is_dir() and not Path("results").exists()
    quotacli("forecast", "demo", "--quick")
    assert Path("results/fits").is_dir()


@pytest.mark.parametrize("example", ["lynx", "wolverine", "wolf"])
def test_a_template_forecasts_as_it_is_and_is_marked(example):
    assert quotacli("init", "mine", "--example", example).code == 0
    table = table_of("forecast", "mine/quotacli.yaml")
    assert table["simulated"].all() and not table["draft"].any()


def test_init_overwrites_nothing_unasked():
    Path("counts.csv").write_text("my life's work")
    assert "--force" in refusal("init")
    assert [path.read_text() for path in Path().iterdir()] == ["my life's work"]


def test_the_demonstration_data_are_what_simulate_makes():
    assert quotacli("simulate", "demo", "--to", "made").code == 0
    for name in ("counts.csv", "quotas.csv"):
        assert Path("made", name).read_text() == (bundled("data") / "demo" / name).read_text()


def test_simulate_without_known_parameters_takes_the_fit():
    truth = table_of("simulate", write_case(), "--table", "truth").set_index("parameter")["value"]
    assert truth.to_dict() == pytest.approx(
        table_of("fit").set_index("parameter")["mean"].to_dict()
    )
    assert table_of("check", "results/simulated/seed-2020")["simulated"].all()


def modules_loaded_by(*arguments):
    script = f"import sys; from quotacli.cli.main import run; run({arguments}); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    return set(done.stdout.splitlines()[-1].split())


def test_help_and_a_stored_forecast_load_nothing_heavy(demo_results):
    assert not modules_loaded_by("--help") & {"pandas", "numpy", "stanli", "cmdstanpy"}
    loaded = modules_loaded_by("forecast", "--out", str(demo_results))
    assert "pandas" in loaded and not loaded & {"stanli", "cmdstanpy", "scipy.stats", "matplotlib"}


def test_progress_bars_appear_on_a_terminal_only():
    write_case()
    terminal, child = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        [*PROGRAM, "fit"], stdout=subprocess.PIPE, stderr=child, env=environment
    ) as fit:
        shown = b""
        while b"draws are in" not in shown:
            shown += os.read(terminal, 4096)
        assert b"\x1b" not in fit.stdout.read()
    assert b"Fitting population" in shown and b"100%" in shown
    assert as_program("fit", "--force", "--quiet").err == ""


def test_an_unexpected_failure_shows_no_traceback(monkeypatch):
    monkeypatch.delenv("QUOTACLI_DEBUG")
    monkeypatch.setattr("quotacli.api.workflows.check.check_result", lambda _: 1 / 0)
    done = quotacli("check")
    assert done.code == 1 and len(done.err.splitlines()) == 1


def test_the_command_reference_is_current():
    assert (ROOT / "docs" / "commands.md").read_text(encoding="utf-8") == command_reference(), (
        "run `make docs`"
    )


@pytest.mark.parametrize("name", ["viability-lynx", "bag-demo", "predation-demo"])
def test_a_scenario_of_another_kind_is_sent_to_its_command(name):
    (line,) = refusal("fit", name).splitlines()
    assert f"Run `quotacli {name.partition('-')[0]}" in line


def test_a_last_harvest_that_exceeds_the_animals_is_named():
    scenario = write_case(counts=COUNTS.replace("2020,2,11,6,2,1", "2020,2,11,,,"))
    fair, absurd = (
        quotacli("forecast", scenario, "--quick", "--harvest", 0, "--assume-harvest", animals).prose
        for animals in (6, 400)
    )
    assert "cannot" not in fair
    assert "harvest of 2020 in 2 cannot have been taken" in absurd and "* This" not in absurd


def test_a_region_named_like_its_area_keeps_its_objective():
    areas = {"2": {"regions": {"2": 10}}, "Jämtland": {"objective": 20}}
    shown = quotacli("forecast", write_case(areas=areas), "--quick", "--harvest", 0).out
    assert shown.count("(10)") == shown.count("(20)") == 2
