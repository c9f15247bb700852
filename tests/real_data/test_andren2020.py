"""Tables 2 to 5 of Andrén et al. (2020), from its Data S1 and S2."""

import numpy as np
import pandas as pd
import pytest

from quotacli.common.machine import bundled
from support.running import table_of

PUBLISHED = bundled("data") / "andren2020"


@pytest.fixture(scope="module")
def paper(real_data, tmp_path_factory):
    out = tmp_path_factory.mktemp("lynx")

    def run(command, *flags, out=out):
        data = real_data / "andren2020"
        return table_of(command, "lynx-scandinavia-2017", "--data-dir", data, "--out", out, *flags)

    return run


def beside(name, ours, keys):
    published = pd.read_csv(PUBLISHED / f"{name}.csv")
    both = published.merge(ours, on=keys, suffixes=("_paper", ""))
    assert len(both) == len(published)
    return both


@pytest.mark.parametrize(("table", "allowed_sds"), [(2, 0.6), (4, 0.75)])
def test_posterior_means(paper, table, allowed_sds):
    both = beside("parameters", paper("fit"), ["model", "parameter", "area"]).query(
        "table == @table"
    )
    assert ((both["mean"] - both["mean_paper"]).abs() / both["sd_paper"]).max() <= allowed_sds


def test_table_3(paper):
    both = beside("survival", paper("fit", "--table", "survival"), ["area", "stage"])
    assert ((both["mean"] - both["mean_paper"]).abs() / both["sd_paper"]).max() <= 0.6
    assert list(both["p_lower_than_prior"]) == pytest.approx(
        list(both["p_lower_than_prior_paper"]), abs=0.03
    )


def test_the_probabilities_in_the_text(paper):
    p = paper("fit", "--table", "comparisons").groupby("question")["probability"].apply(list)
    assert p["threshold_below_zero"] == pytest.approx([0, 0.028], abs=0.015)
    assert p["slope_steeper_than_model"] == pytest.approx([1, 0.97], abs=0.015)
    assert p["growth_rate_higher"] == pytest.approx([0.01, 0.01, 0.69], abs=0.05)


def test_table_5(paper):
    ours = paper("forecast", "--harvest", "0,5,10,20")
    assert ours.groupby("level")["name"].nunique().to_dict() == {
        "area": 3,
        "group": 1,
        "region": 11,
    }
    assert ours["mc_error"].max() <= 0.01
    both = beside("forecast", ours, ["name", "year", "harvest"])
    assert (
        (both["median"] - both["median_paper"]).abs() <= np.maximum(2, 0.07 * both["median_paper"])
    ).all()
    for side in ("p_below", "p_within", "p_above"):
        assert (both[side].isna() == both[f"{side}_paper"].isna()).all()
        assert (both[side] - both[f"{side}_paper"]).abs().max() <= 0.09


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5])
def test_default_settings_converge(paper, seed, tmp_path):
    checks = paper("fit", "--seed", seed, "--table", "convergence", out=tmp_path)
    assert len(checks) == 3 and checks["passed"].all()
    assert checks["r_hat"].max() <= 1.01 and checks["divergences"].sum() == 0
    assert checks[["ess_bulk", "ess_tail"]].min(axis=None) >= 400


def test_the_engines_agree_within_monte_carlo_error(paper, cmdstan, tmp_path):
    def both(*arguments):
        return paper(*arguments, "--engine", "cmdstan", out=tmp_path), paper(
            *arguments, "--engine", "embedded"
        )

    compiled, embedded = both("fit")
    error = embedded["sd"] * np.sqrt(1 / compiled["ess_bulk"] + 1 / embedded["ess_bulk"])
    assert ((compiled["mean"] - embedded["mean"]).abs() / error).max() < 4
    compiled, embedded = both("forecast")
    error = np.hypot(compiled["mc_error"], embedded["mc_error"])
    assert ((compiled["p_below"] - embedded["p_below"]).abs() / error).max() < 4


def test_bayesian_p_values(paper):
    """The paper: 0.63 to 0.89, and 0.96 in region 3. 0.04 is about four Monte Carlo errors."""
    p = paper("diagnose").query("model == 'population'").set_index("name")["p_value"]
    assert [p.drop("3").max(), p["3"]] == pytest.approx([0.89, 0.96], abs=0.04)
    # Our lowest is not the paper's: docs/trust.md gives 0.66.
    assert p.min() == pytest.approx(0.66, abs=0.04)


def test_the_advice_is_one_that_the_managers_and_the_paper_would_recognise(paper):
    quota = paper("advise").set_index("name")["quota"]
    assert 10 <= quota["Northern Sweden"] <= 60
    assert not quota[["4", "7", "8"]].any() and quota[["3", "5", "6"]].all()
