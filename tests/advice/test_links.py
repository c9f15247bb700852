"""What other analyses feed into forecasts and advice: fitted filling, and the reindeer gain."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support.cases import COUNTS, advice_case
from support.running import quotacli, refusal, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
PUBLISHED = {"areas": ["north"], "coefficient": {"mean": -96.6, "sd": 31.1}}


def with_quotas(fillings, **changes):
    """Past quotas of which the recorded harvests filled these shares."""
    totals = pd.read_csv(io.StringIO(COUNTS)).groupby("year")[["count", "harvest"]].sum()
    totals["next_quota"] = totals.pop("harvest").shift(-1) / [*fillings, 1]
    totals.dropna().to_csv("quotas.csv")
    # Five years cannot place a threshold, and that model would spend minutes on retries.
    return advice_case(data={"quotas": {"path": "quotas.csv"}}, sampler={"retries": 0}, **changes)


def test_a_steady_past_filling_acts_as_that_share():
    with_quotas([0.6] * 5)
    fitted, stated = (
        table_of("forecast", "--harvest", "15", "--filling", each) for each in ("fitted", 0.6)
    )
    assert list(fitted["median"]) == pytest.approx(list(stated["median"]), rel=1e-4)


def test_an_unsteady_one_widens_the_forecast():
    with_quotas([0.3, 0.9, 0.35, 0.95, 0.5])
    fitted, stated = (
        table_of("forecast", "--harvest", "50", "--filling", each).iloc[-1]
        for each in ("fitted", 0.35)
    )
    assert fitted["upper"] / fitted["lower"] > 1.02 * stated["upper"] / stated["lower"]


def test_advice_under_falling_filling_stays_finite_and_within_its_risk():
    with_quotas([0.55, 0.95, 0.5, 0.6, 0.52], advice={"max_risk": 0.3, "filling": "fitted"})
    advice = table_of("advise").set_index("name")
    plan = f"Jämtland={advice.at['Jämtland', 'quota']},2={advice.at['2', 'quota']}"
    risks = table_of("forecast", "--harvest", plan, "--filling", "fitted").query("year == 2022")[
        "p_below"
    ]
    assert 0.28 < risks.max() <= 0.3
    assert "filled as they have been before" in quotacli("advise").prose
    full = table_of("advise", advice_case("full")).set_index("name")
    assert 1.5 < advice.at["North", "quota"] / full.at["North", "quota"] < 2.5


def test_a_trial_fills_quotas_as_the_past_ones_were():
    with_quotas([0.6] * 5)
    rule = ("--rule", "constant:quota=10", "--filling", "fitted")
    trial = ("evaluate", "--quick", "--years", 2, *rule)
    assert table_of(*trial).query("managed")["mean_harvest"].item() == pytest.approx(6, rel=1e-3)
    assert "quotas and harvests of Jämtland" in refusal(*trial, "--manage", "Jämtland")


def test_fitted_filling_needs_past_quotas():
    assert "filling cannot be fitted" in refusal("forecast", advice_case(), "--filling", "fitted")


def test_the_reindeer_gain_carries_both_uncertainties():
    advice_case(reindeer=PUBLISHED)
    gain = table_of("forecast", "--harvest", "0,10", "--table", "reindeer")
    assert (gain.iloc[0][["mean", "sd", "fewer_predators"]] == 0).all()
    row, fit = gain.iloc[1], table_of("fit").set_index("parameter")
    # 20 animals, grown for a year under lognormal noise, and counted.
    noise = np.exp((fit.at["process_sd", "mean"] ** 2 + fit.at["process_sd", "sd"] ** 2) / 2)
    expected = 20 * fit.at["growth_rate", "mean"] * fit.at["count_per_animal", "mean"] * noise
    assert row["fewer_predators"] == pytest.approx(expected, rel=0.01)
    assert row["mean"] == pytest.approx(96.6 * row["fewer_predators"], rel=0.01)
    advice_case(reindeer=PUBLISHED | {"coefficient": {"mean": -96.6, "sd": 0}})
    of_lynx = (
        table_of("forecast", "--harvest", "10", "--table", "reindeer").at[0, "sd"] / row["mean"]
    )
    of_product = np.sqrt((1 + of_lynx**2) * (1 + (31.1 / 96.6) ** 2) - 1)
    assert of_lynx > 0.05 and row["sd"] / row["mean"] == pytest.approx(of_product, rel=0.03)


def test_only_areas_with_reindeer_gain_and_the_output_says_what_it_rests_on():
    areas = {
        "North": {"objective": 18, "regions": ["Jämtland"]},
        "South": {"objective": 7, "regions": ["2"]},
    }
    advice_case(areas=areas, reindeer=PUBLISHED)
    assert set(table_of("advise", "--table", "reindeer")["name"]) == {"North"}
    page = Path("results/advice/2021/report.html").read_text(encoding="utf-8")
    for text in (quotacli("forecast").prose, page):
        assert "Reindeer gained" in text and "long-run association between herding units" in text
    assert "long-run association" in quotacli("advise", "--table", "reindeer").prose


def test_a_predation_fit_supplies_the_coefficient_and_its_marks():
    advice_case(reindeer={"areas": ["North"], "predation": "predation-demo"})
    document = quotacli("forecast", "--quick", "--format", "json").json
    row = document["tables"]["reindeer"][-1]
    assert row["coefficient_simulated"] and "simulated herds" in " ".join(document["cautions"])
    assert row["mean"] / row["fewer_predators"] == pytest.approx(96.6, abs=3 * 31.1)
    assert not row["coefficient_doubtful"]
    fits = quotacli("advise", "--format", "json").json["provenance"]["fits"]
    assert len(fits) == 2 and not any(fit["quick"] for fit in fits.values())


@pytest.mark.parametrize(
    ("reindeer", "message"),
    [
        ({"areas": ["North"]}, "needs one of"),
        (PUBLISHED | {"areas": ["Nort"]}, 'Did you mean "North"?'),
    ],
)
def test_mistakes_in_the_reindeer_section(reindeer, message):
    assert message in refusal("check", advice_case(reindeer=reindeer))


def test_a_coefficient_with_the_sign_of_a_gain_is_questioned():
    assert "For a loss" not in quotacli("check", advice_case(reindeer=PUBLISHED)).prose
    flipped = PUBLISHED | {"coefficient": {"mean": 96.6, "sd": 31.1}}
    assert "For a loss, write -96.6" in quotacli("check", advice_case(reindeer=flipped)).prose
