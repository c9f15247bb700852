"""`quotacli predation` from end to end, and the effect that it hands to other commands."""

from pathlib import Path

import pytest

from quotacli.common.errors import InputError
from quotacli.common.machine import bundled
from quotacli.predation.effect import harvest_effect
from quotacli.store.fits import FitStore
from quotacli.store.fitting import FitOptions
from support.cases import write_case
from support.running import quotacli, refusal

DEMO = bundled("configs") / "predation-demo.yaml"
ESTIMATE = "mean sd lower median upper p_negative"
VALUED = "loss loss_lower loss_upper value value_lower value_upper payment p_value_above_payment"
COLUMNS = {
    "coefficients": f"model form parameter {ESTIMATE} ess_bulk r_hat",
    "losses": f"predator per {VALUED} loss_per_individual loss_per_individual_lower "
    "loss_per_individual_upper",
    "compensation": f"unit predator index {VALUED}",
    "share_lost": "predator level index herd_size lower median upper",
    "checks": "model form statistic p_value",
    "units": "unit missing years_with_gaps in_harvest_model in_growth_model",
}


def test_the_bare_command_has_every_table_and_form(demo, demo_tables):
    assert demo["simulated"] and not demo["draft"]
    assert {name: " ".join(demo_tables[name]) for name in COLUMNS} == COLUMNS
    assert demo_tables["coefficients"].groupby(["model", "form"]).ngroups == 6
    assert demo_tables["units"]["in_growth_model"].sum() == 41
    assert demo_tables["checks"]["p_value"].between(0.01, 0.99).all()
    assert any("long-run association" in caution for caution in demo["cautions"])


@pytest.mark.parametrize("table", [None, "compensation", "share_lost", "units"])
def test_stored_fits_are_reused_and_tables_fit_the_terminal(demo, demo_out, table):
    done = quotacli("predation", "--out", demo_out, *(["--table", table] if table else []))
    assert (done.code, done.err) == (0, "") and "SIMULATED" in done.out
    assert max(map(len, done.out.splitlines())) <= 80


def test_the_error_test_and_its_figures_are_marked(small, write_panel):
    scenario = write_panel(
        small.assign(simulated=True),
        predators={"lynx": {"payment": 1000}},
        compensation={"price": 10, "currency": "$"},
        error_test={"cv": [1, 0.2]},
    )
    arguments = ["predation", scenario, "--quick", "--table", "error_test"]
    table = quotacli(*arguments, "--format", "csv", "--plot", "f.svg").table
    assert " ".join(table) == f"model predator cv {ESTIMATE} converged simulated draft"
    assert list(table["cv"]) == [0, 0.2, 1] * 2 and table[["simulated", "draft"]].all(axis=None)
    assert table["mean"].nunique() == 6
    for name in ("f", "f-share-lost", "f-compensation", "f-error-test"):
        assert "SIMULATED DATA, DRAFT" in Path(f"{name}.svg").read_text(encoding="utf-8")
    for format in ("table", "markdown", "latex"):
        text = quotacli(*arguments, "--format", format).out
        assert "SIMULATED" in text and "DRAFT" in text and "Error (CV)" in text


def test_a_fit_that_fails_is_a_draft_and_exits_3(small, write_panel):
    scenario = write_panel(small, sampler={"draws": 20, "retries": 0})
    done = quotacli("predation", scenario)
    assert done.code == 3 and "DRAFT" in done.out and "did not converge" in done.prose
    effect = harvest_effect(scenario, None, FitStore(Path("results")), FitOptions(), "lynx")
    assert effect.is_draft and not effect.simulated


def test_a_forecast_repeats_the_doubt_about_its_coefficient(small, write_panel):
    write_panel(small.assign(lynx=small["lynx"] / 1e4))
    write_case(reindeer={"areas": ["North"], "predation": "herds.yaml"})
    document = quotacli("forecast", "--quick", "--format", "json").json
    assert all(row["coefficient_doubtful"] for row in document["tables"]["reindeer"])
    assert "leans on a prior" in " ".join(document["cautions"])


def test_only_the_data_make_a_fit_stale(small, write_panel):
    def fits(panel, **changes):
        return quotacli("predation", write_panel(panel, **changes), "--quick").err.count("Fitting")

    assert fits(small) == 4
    assert fits(small, compensation={"price": 1, "currency": "NOK"}) == 0
    assert fits(small.assign(weather=-small["weather"])) == 2


def test_check_takes_no_option_of_a_fit():
    assert "fits nothing" in refusal("predation", "--check", "--error-test")
    assert "data, units" in refusal("predation", "--check", "--table", "losses")


def test_the_effect_is_the_commands_coefficient(demo_tables, demo_out):
    effect = harvest_effect(DEMO, None, FitStore(demo_out), FitOptions(seed=7), "Lynx")
    loss = demo_tables["losses"].set_index("predator").loc["lynx", "loss"]
    assert effect.draws.shape == (4000,) and effect.draws.mean() == pytest.approx(-loss)
    assert effect.simulated and not effect.is_draft and effect.cautions == []
    with pytest.raises(InputError, match='Did you mean "lynx"'):
        harvest_effect(DEMO, None, FitStore(demo_out), FitOptions(), "lnyx")
