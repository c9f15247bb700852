"""The Python interface: its page runs, it matches the commands, and it prints nothing."""

import inspect
import re
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure
from typer.main import get_command

from quotacli import api
from quotacli.cli.main import app
from support.cases import advice_case, write_case
from support.running import quotacli

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
COMMANDS = get_command(app).commands
WORKFLOWS = {
    name: f"run_{name}" if name in ("fit", "forecast") else name
    for name in COMMANDS.keys() - {"init", "doctor", "setup"}
}


def test_the_examples_of_the_page_run():
    (command,) = re.findall(r"`quotacli (init [^`]+)`", PAGE)
    assert quotacli(*command.split()).code == 0
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PAGE, re.S):
        exec(example, names)
    assert names["advice"].table["quota"].all() and Path("risk.png").stat().st_size > 5000


def test_the_page_names_all_that_is_public():
    result = api.check("demo")
    public = [*api.__all__, *(name for name in dir(result) if not name.startswith("_"))]
    assert [name for name in public if not re.search(rf"`{name}\b", PAGE)] == []


@pytest.mark.parametrize("command", sorted(WORKFLOWS))
def test_every_flag_is_a_keyword_with_the_same_default(command):
    keywords = inspect.signature(getattr(api, WORKFLOWS[command])).parameters
    for flag in COMMANDS[command].params:
        # `check` takes --out so that a script can give every command the same flags.
        if flag.name not in (
            "format",
            "table",
            "plot",
            "quiet",
            "warn",
            "verbose",
            *["out"] * (command == "check"),
        ):
            # No engine means that of the variable or the scenario, as it does without the flag.
            default = None if flag.name == "engine" else flag.default
            assert flag.required or keywords[flag.name].default == default, flag.name


def test_a_function_prints_nothing_and_returns_what_the_command_prints(capfd):
    path = advice_case(title="<b>$1</b>")
    result = api.run_forecast(path, harvest=[0, {"2": 3}], quick=True)
    assert capfd.readouterr() == ("", "")
    done = quotacli("forecast", "--quick", "--harvest", 0, "--harvest", "2=3", "--format", "csv")
    assert result.text("csv") == done.out and list(result.table) == list(done.table)
    pd.testing.assert_series_equal(result.table["p_below"], done.table["p_below"])
    assert result.draft and result.cautions[0].startswith("DRAFT") and "DRAFT" in repr(result)
    assert isinstance(result.figures["risk"], Figure)
    html = result._repr_html_()
    assert "<table" in html and "&lt;b&gt;$1" in html and "<b>" not in html and "DRAFT" in html


def test_a_failure_carries_its_draft():
    with pytest.raises(api.ConvergenceError) as caught:
        api.run_fit(write_case(sampler={"draws": 20, "retries": 0}))
    assert caught.value.result.draft and "growth_rate" in set(
        caught.value.result.table["parameter"]
    )


@pytest.mark.parametrize(
    ("function", "keywords"),
    [
        ("run_forecast", {"interval": 95}),
        ("run_forecast", {"harvest": [-1]}),
        ("run_forecast", {"harvest_unit": "males"}),
        ("run_forecast", {"decision": "soon"}),
        ("run_fit", {"seed": -1}),
        ("run_fit", {"engine": "jags"}),
        ("evaluate", {"years": 0}),
        ("evaluate", {"truth": "other"}),
        ("advise", {"for_year": 21}),
    ],
)
def test_what_the_command_line_would_refuse_is_an_input_error(function, keywords):
    with pytest.raises(api.InputError, match=next(iter(keywords)).replace("_", "-")):
        getattr(api, function)(advice_case(), **keywords)


def test_results_and_feedback_reach_a_caller_who_asks():
    class Listener(api.Feedback):
        def progress(self, task, done, total):
            tasks.add(task)

    tasks = set()
    assert api.run_fit(write_case(), quick=True, feedback=Listener()).folder == Path("results/fits")
    assert tasks == {"Fitting population"}
