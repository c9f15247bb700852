"""The posteriors against numerical integration, and against the truth of simulated panels."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from quotacli.common.machine import bundled
from quotacli.predation.checks import check_table, misfit_cautions
from quotacli.predation.coefficients import prior_cautions, standardise
from quotacli.predation.designs import RegressionDesign
from quotacli.predation.jobs import Fitted, job_of
from quotacli.predation.study import load_predation_study
from quotacli.store.fitting import FitOptions, run_fit
from support.both_engines import assert_engines_agree
from support.simulated_herds import simulate_panel, true_parameters

PREDATORS = {"lynx": None, "wolverine": None, "bear": {"in_growth_model": False}}


def fitted(design, cv=0.0, **options):
    return Fitted(design, cv, run_fit(job_of(design, cv), FitOptions(**options)))


def test_the_bundled_panel_is_the_simulators_at_the_papers_size():
    panel = pd.read_csv(bundled("data") / "predation" / "herds.csv", dtype={"simulated": str})
    pd.testing.assert_frame_equal(panel, simulate_panel(), check_dtype=False)
    assert (panel["unit"].nunique(), panel["year"].nunique()) == (51, 13)
    assert panel["herd_size"].mean() == pytest.approx(4701, rel=0.005)


def test_every_default_fit_converges_at_once(demo_tables):
    checks = demo_tables["convergence"]
    assert len(checks) == 4 and checks["passed"].all() and (checks["attempts"] == 1).all()


@pytest.mark.parametrize("model", ["harvest", "growth"])
def test_the_bundled_panel_gives_back_its_truth(demo_tables, model):
    table = demo_tables["coefficients"].query("model == @model and form == 'abundance'")
    table, truth = table.set_index("parameter"), pd.Series(true_parameters(model))
    assert set(table.index) == set(truth.index)
    assert ((table["mean"] - truth).abs() / table["sd"] < 3).all()
    assert table.loc["lynx", "sd"] < abs(truth["lynx"]) / 2


@pytest.mark.parametrize("cv", [0, 0.5])
def test_the_harvest_posterior_is_that_of_numerical_integration(cv):
    """The last units lose most of their harvest, so the bound on the medians matters."""
    lynx = np.array([0, 0, 0, 0, 0, 0, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9.0])
    harvest = np.array(
        [700, 1500, 950, 1300, 600, 1100, 1200, 650, 1000, 450, 800, 380, 560, 200, 260, 70.0]
    )
    terms = pd.DataFrame({"intercept": 1.0, "lynx": lynx})
    fit = fitted(
        RegressionDesign("harvest", "abundance", terms, ["lynx"], [], [], harvest, np.empty(0)), cv
    )
    levels, slopes = np.linspace(500, 1800, 66)[:, None], np.linspace(-260, 20, 141)
    sds = np.geomspace(0.12, 1.2, 24)
    factors = stats.gamma.ppf((np.arange(200) + 0.5) / 200, cv**-2, scale=cv**2) if cv else [1]
    log_posterior = np.zeros((len(levels), len(slopes), len(sds)))
    for index, observed in zip(lynx, harvest, strict=True):
        median = levels[..., None] + slopes[:, None] * index * np.array(factors if index else [1])
        squares = np.log(np.maximum(median, 1e-30) / observed) ** 2
        for at, sd in enumerate(sds):
            log_posterior[..., at] += np.log(
                np.exp(-squares / (2 * sd**2)).mean(axis=2) / sd + 1e-300
            )
    weights = special.softmax(log_posterior).sum(axis=2)
    assert not fit.fit.is_draft
    for term, values in (("intercept", levels), ("lynx", slopes)):
        mean = np.sum(values * weights)
        sd = np.sqrt(np.sum((values - mean) ** 2 * weights))
        assert fit.coefficient(term).mean() == pytest.approx(mean, abs=0.1 * sd)
        assert fit.coefficient(term).std() == pytest.approx(sd, rel=0.1)


def test_the_standardised_form_is_a_fit_to_standardised_terms():
    design = load_predation_study(bundled("configs") / "predation-demo.yaml").designs[0]
    terms = ((design.terms - design.terms.mean()) / design.terms.std()).assign(intercept=1.0)
    direct = fitted(replace(design, terms=terms), seed=1).fit.draws("coefficient")
    derived = standardise(design, fitted(design).fit.draws("coefficient"))
    assert (np.abs(derived.mean(axis=0) - direct.mean(axis=0)) < 0.12 * direct.std(axis=0)).all()
    assert derived.std(axis=0) == pytest.approx(direct.std(axis=0), rel=0.1)


def test_a_prior_that_matters_is_named(small, write_panel):
    design = load_predation_study(write_panel(small)).designs[0]
    assert prior_cautions([fitted(design)]) == []
    terms = design.terms.assign(lynx=design.terms["lynx"] / 1000)
    (caution,) = prior_cautions([fitted(replace(design, terms=terms))])
    assert "coefficient of lynx" in caution


@pytest.mark.parametrize(
    ("statistic", "rows"),
    [
        ("unit_differences", "unit < 'U08'"),
        ("year_differences", "year in (2001, 2005)"),
        ("largest_residual", "unit == 'U03' and year == 2004"),
    ],
)
def test_the_checks_notice_a_misfit(write_panel, statistic, rows):
    panel = simulate_panel(2).query("unit <= 'U20'").copy()
    chosen, extra = panel.eval(rows), 1.5 if statistic == "largest_residual" else 0.35
    panel.loc[chosen, "harvest"] += (extra * panel.loc[chosen, "herd_size"]).astype(int)
    growth = load_predation_study(write_panel(panel)).designs[2]
    checks = check_table([fitted(growth, quick=True)], seed=1)
    assert checks.set_index("statistic").loc[statistic, "p_value"] < 0.01
    assert statistic in misfit_cautions(checks)[0]


def test_the_engines_agree(cmdstan, small, write_panel):
    scenario = write_panel(small, error_test={"cv": [0.3]})
    assert_engines_agree(
        "predation", scenario, "--error-test", tables=("coefficients", "error_test")
    )


@pytest.mark.slow
@pytest.mark.parametrize(("model", "panels"), [("harvest", 200), ("growth", 40)])
def test_intervals_cover_the_truth(write_panel, model, panels):
    """Prints the figures of docs/predation.md: run it with -s."""
    truth, rows, attempts = true_parameters(model), [], []
    for seed in range(panels):
        study = load_predation_study(write_panel(simulate_panel(seed), predators=PREDATORS))
        each = fitted(next(design for design in study.designs if design.model == model), seed=seed)
        assert not each.fit.is_draft
        attempts.append(each.fit.provenance["attempts"])
        for name, value in truth.items():
            draws = each.fit.draws(name) if name == "residual_sd" else each.coefficient(name)
            from_middle = abs(np.mean(draws < value) - 0.5)
            bias = (draws.mean() - value) / draws.std()
            rows.append((name, from_middle < 0.475, from_middle < 0.25, bias))
    frame = pd.DataFrame(rows, columns=["parameter", "in_95", "in_50", "bias_in_sds"])
    shares = frame.groupby("parameter").mean()
    print(f"\n{shares.round(3)}\n{shares.mean().round(3)}\nattempts: {np.bincount(attempts)[1:]}")
    for column, nominal in (("in_95", 0.95), ("in_50", 0.5)):
        low, high = np.array(stats.binom.interval(0.999, panels, nominal)) / panels
        assert shares[column].between(low, high).all()
    assert (shares["bias_in_sds"].abs() < 3.5 / np.sqrt(panels)).all()
