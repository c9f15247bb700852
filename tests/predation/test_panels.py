"""Reading a panel, what is made of its gaps, and what is refused."""

import numpy as np
import pandas as pd
import pytest

from quotacli.predation.study import load_predation_study
from support.running import quotacli, refusal, table_of


def test_the_data_come_back_as_written_in_any_order_and_dialect(small, write_panel):
    swedish = small.rename(columns={"unit": "Sameby", "lynx": "Lo"}).sample(frac=1, random_state=1)
    scenario = write_panel(
        swedish.to_csv(index=False, sep=";", decimal=","),
        data={"herds": {"path": "herds.csv", "columns": {"unit": "sameby"}}},
        predators={"lynx": {"column": "lo"}},
    )
    read = table_of("predation", scenario, "--check")
    assert not read.pop("simulated").any() and (read["weather"] < 0).any()
    pd.testing.assert_frame_equal(read, small[read.columns], check_dtype=False)


def test_gaps_are_handled_as_in_the_paper(small, write_panel):
    panel = small.set_index(["unit", "year"])
    panel.loc[("U01", 2001), "harvest"] = np.nan
    panel.loc[("U02", 2000), ["harvest", "lynx", "weather", "latitude"]] = np.nan
    panel.loc["U04", "wolverine"] = np.nan
    panel.loc["U05", "harvest"] = 0
    study = load_predation_study(write_panel(panel.drop([("U03", 2002)]).reset_index()))
    units = study.units().set_index("unit")
    assert list(units.index[~units["in_harvest_model"]]) == ["U04", "U05"]
    assert list(units.index[~units["in_growth_model"]]) == ["U01", "U03", "U04"]
    assert units.loc["U01", "missing"] == "harvest 2001"
    assert study.designs[0].harvest[0] == pytest.approx(small["harvest"][[0, 2, 3]].mean())
    said = " ".join(study.assumptions())
    assert "4 of 14 units" in said and "U04, U05" in said and "U01, U03, U04" in said


def test_a_year_that_all_lack_costs_only_the_growth_model(small, write_panel):
    done = quotacli("predation", write_panel(small[small["year"] != 2001]), "--quick")
    assert done.code == 0 and "Long-run harvest" in done.out and "Herd growth" not in done.out
    assert "growth model is not fitted" in done.prose and "narrow `years`" in done.prose


def test_optional_columns_may_be_absent_and_that_is_said(small, write_panel):
    scenario = write_panel(small.drop(columns=["pasture_area", "latitude", "weather"]))
    done = quotacli("predation", scenario, "--quick", "--format", "csv", "--plot", "f.svg")
    assert set(done.table["form"]) == {"abundance", "standardised"}
    assert set(done.table["parameter"]) == {
        "intercept",
        "herd_size",
        "lynx",
        "wolverine",
        "residual_sd",
    }
    assert "no latitude column" in done.err


def test_a_slip_of_a_digit_is_warned_of_and_still_fits(small, write_panel):
    small.loc[6, "harvest"] *= 100
    done = quotacli("predation", write_panel(small), "--quick")
    assert done.code == 0 and "herds.csv, row 8: herd and harvest together" in done.err


def test_a_misspelt_unit_is_warned_of(small, write_panel):
    small["unit"] = small["unit"].replace({"U01": "Sirges"}).where(small.index != 2, "Sirgse")
    (warning,) = load_predation_study(write_panel(small)).herds.warnings
    assert 'row 4: unit "Sirgse"' in warning and 'Did you mean "Sirges"?' in warning


def test_all_bad_cells_are_reported_together(small, write_panel):
    panel = small.astype(object)
    cells = [("herd_size", 0), ("lynx", -1), ("weather", "wet"), ("pasture_area", 0), ("unit", "")]
    for row, (column, value) in enumerate([*cells, ("year", 2000)]):
        panel.loc[row + 4 * (column == "year"), column] = value
    lines = refusal("predation", write_panel(panel)).splitlines()
    expected = ["cannot be 0", "is negative", "not a number", "cannot be 0", "blank", "duplicate"]
    assert len(lines) == len(expected)
    assert all(words in line for words, line in zip(expected, lines, strict=True))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: p.drop(columns="lynx"), "`column` under `predators.lynx`"),
        (lambda p: p.assign(lynx=2), "no variation in lynx"),
        (lambda p: p.assign(lynx=2 * p["wolverine"]), "lynx, wolverine cannot be told apart"),
        (lambda p: p[p["unit"] < "U06"], "needs 10 units and has 5"),
        (lambda p: p.assign(harvest=np.nan), "needs 10 units and has 0"),
        (lambda p: p.assign(latitude=p["latitude"] + (p.index == 2)), 'row 4: unit "U01" has the'),
        (lambda p: p.assign(latitude=p["latitude"].where(p.index > 3)), '"U01" has no latitude'),
        (lambda p: p.assign(year=p["year"].where(p.index > 0, 2900)), "more than the limit of 200"),
    ],
)
def test_a_panel_that_cannot_be_fitted_is_refused(small, write_panel, change, message):
    assert message in refusal("predation", write_panel(change(small)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"predators": {"Herd size": None}}, "is taken"),
        ({"predators": {"lynx": None, "LYNX": None}}, "is taken"),
        ({"predators": {}}, "predators"),
        ({"predators": {"lynx": {"paymnet": 1}}}, 'Did you mean "payment"?'),
        ({"predators": {"lynx": {"individuals": {"mean": 6, "sd": 4}}}}, "too vague"),
        ({"compensation": {"price": 100}}, "currency: is missing"),
        ({"error_test": {"cv": [0]}}, "error_test.cv"),
        ({"data": {"herds": {"path": "herds.csv", "years": [1900, 1901]}}}, "no row lies"),
    ],
)
def test_a_bad_scenario_is_refused(small, write_panel, changes, message):
    assert message in refusal("predation", write_panel(small, **changes))


def test_a_population_scenario_gets_one_line():
    (line,) = refusal("predation", "demo").splitlines()
    assert "population scenario" in line and "model: predation" in line
