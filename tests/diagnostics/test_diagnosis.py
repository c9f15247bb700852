"""Each check passes on data that fit, and fires on data with its fault."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quotacli.diagnostics.residuals import _kilometres
from support.cases import COUNTS, write_case
from support.running import quotacli, table_of

YEARS, REGIONS = 40, "ABCDEF"
# A population that is known to stand still at 100, so that the residuals are the errors put in.
STILL = {"growth_rate": 1, "count_per_animal": 1, "process_sd": 1e-4, "observation_sd": 0.1}
NOISE = np.random.default_rng(1).normal(0, 0.1, (YEARS, len(REGIONS)))


def diagnosed(errors, **changes):
    counts = pd.DataFrame(100 * np.exp(errors), range(1980, 1980 + YEARS), list(REGIONS))
    counts.iloc[0] = 100
    frame = counts.rename_axis("year").melt(
        var_name="region", value_name="count", ignore_index=False
    )
    settings = {
        "observation": "lognormal",
        "priors": STILL,
        "areas": {"All": {"regions": list(REGIONS)}},
    }
    write_case(counts=frame.assign(harvest=0).reset_index(), **settings | changes)
    tables = quotacli("diagnose", "--quick", "--format", "json").json["tables"]
    return {name: pd.DataFrame(rows) for name, rows in tables.items()}


def warned(tables):
    return set(tables["checklist"].query("status == 'warn'")["check"])


def test_p_values_have_their_closed_form():
    errors = NOISE * [1, 1, 1, 1, 0.5, 2]
    tables = diagnosed(errors)
    exact = stats.chi2.sf(np.sum((errors[1:] / 0.1) ** 2, axis=0), YEARS - 1)
    assert list(tables["p_values"]["p_value"]) == pytest.approx(exact, abs=0.07)
    text = tables["checklist"].set_index("check")["text"]
    assert "Region F" in text["noisier"] and "Region E" in text["steadier"]


def test_independent_errors_raise_no_alarm():
    tables = diagnosed(NOISE)
    assert not warned(tables) & {"years", "regions", "length", "last_count", "harvests", "priors"}
    assert tables["semivariogram"].empty


def test_errors_that_linger_are_seen():
    tables = diagnosed((NOISE + np.roll(NOISE, 1, axis=0)) / np.sqrt(2))
    by_lag = tables["autocorrelation"].query("region.isna()").set_index("lag")["observed"]
    assert [by_lag[1], by_lag[2]] == pytest.approx([0.5, 0], abs=0.2) and "years" in warned(tables)


def test_errors_that_neighbours_share_are_seen_by_distance():
    errors = NOISE[:, [0, 0, 0, 3, 3, 3]]
    places = {name: [60 + 8 * (n > 2) + n / 10, 15] for n, name in enumerate(REGIONS)}
    tables = diagnosed(errors, coordinates=places)
    pairs = tables["correlation"].dropna().set_index(["region", "other"])["observed"]
    assert pairs["A", "B"] > 0.99 and abs(pairs["A", "D"]) < 0.4 and "regions" in warned(tables)
    near, far = tables["semivariogram"].iloc[0], tables["semivariogram"].iloc[-1]
    assert near["distance_km"] == pytest.approx(11.1, abs=0.1) and near["observed"] < 1e-4
    assert far["observed"] == pytest.approx(
        np.mean((errors[1:, 0] - errors[1:, 3]) ** 2) / 2, rel=0.05
    )


def test_distance_along_a_parallel():
    assert _kilometres((60, 10), (60, 11)) == pytest.approx(111.2 / 2, abs=0.05)


@pytest.mark.parametrize(
    ("prior", "conflict"),
    [
        ({"mean": 0.1, "sd": 0.03}, False),
        ({"mean": 0.5, "sd": 0.05}, True),
        ({"uniform": [0, 1]}, False),
        ({"uniform": [0, 0.08]}, True),
    ],
)
def test_a_prior_that_the_data_contradict(prior, conflict):
    assert (
        "priors" in warned(diagnosed(NOISE, priors=STILL | {"observation_sd": prior}))
    ) == conflict


def test_thin_data_and_a_draft_are_on_the_checklist():
    write_case(counts=COUNTS.replace("2020,2,11,6,2,1", "2020,2,,,,"), assumed_harvest=5)
    status = table_of("diagnose", "--quick", "--table", "checklist").set_index("check")["status"]
    assert status["convergence"] == "fail" and set(
        status[["length", "last_count", "harvests"]]
    ) == {"warn"}


def test_the_demonstration_with_its_quota_models_and_figures(demo_results):
    done = quotacli("diagnose", "demo", "--out", demo_results, "--plot", "checks.pdf", "--verbose")
    assert (
        done.code == 0
        and "quota-threshold" in done.out
        and max(map(len, done.out.splitlines())) <= 80
    )
    assert sorted(map(str, Path().iterdir())) == [
        "checks-priors.pdf",
        "checks-traces.pdf",
        "checks.pdf",
    ]
