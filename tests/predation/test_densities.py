"""The Stan programs against eqs. 1-5 and 8 of Hobbs et al. (2012), stated again in SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from quotacli.common.machine import bundled
from quotacli.engines.embedded import build_model
from quotacli.engines.twin_check import check_density
from quotacli.predation import growth_model, harvest_model
from quotacli.predation.study import load_predation_study


def true_index(observed, factor, cv):
    """Eq. 8 is a gamma of mean `observed` and SD `cv * observed`, and leaves a zero as it is."""
    if not cv:
        return observed, 0
    scale = np.where(observed > 0, observed, 1)
    sd = cv * scale
    density = stats.gamma.logpdf(scale * factor, scale**2 / sd**2, scale=sd**2 / scale)
    return observed * factor, density.sum()


def priors(b, tau, precision, gamma):
    of_tau = stats.gamma.logpdf(tau, gamma, scale=1 / gamma)
    return stats.norm.logpdf(b, 0, precision**-0.5).sum() + of_tau


def harvest_paper(panel, predators, per_area, cv, b, tau, factor):
    means = panel.groupby("unit").mean()
    area = means[["pasture_area"]].to_numpy() / 100 if per_area else 1
    index, of_index = true_index(means[predators].to_numpy() / area, factor, cv)
    north = means["latitude"] - means["latitude"].mean()
    median = b[0] + b[1] * means["herd_size"] + index @ b[2:-1] + b[-1] * north
    of_data = stats.lognorm.logpdf(means["harvest"], tau**-0.5, scale=median).sum()
    return of_data + of_index + priors(b, tau, 1e-8, 1e-4)


def growth_paper(panel, predators, per_area, cv, b, tau, factor, herd):
    years = [rows for _, rows in panel.groupby("year")]
    herd, factor = herd.reshape(len(years), -1), factor.reshape(len(years) - 1, -1, len(predators))
    total = priors(b, tau, 1e-6, 1e-3) + stats.gamma.logpdf(herd[0], 0.001, scale=1000).sum()
    for t, now in enumerate(years):
        total += stats.poisson.logpmf(now["herd_size"], herd[t]).sum()
        if t == 0:
            continue
        area = now[["pasture_area"]].to_numpy() / 100
        observed = now[predators].to_numpy() / (area if per_area else 1)
        index, of_index = true_index(observed, factor[t - 1], cv)
        density = years[t - 1]["herd_size"].to_numpy() / area[:, 0]
        north = now["latitude"] - now["latitude"].mean()
        rate = b[0] + b[1] * density + index @ b[2:-2] + b[-2] * north + b[-1] * now["weather"]
        median = np.exp(rate) * herd[t - 1] - now["harvest"]
        total += of_index + stats.lognorm.logpdf(herd[t], tau**-0.5, scale=median).sum()
    return total


def unknowns(problem, vector):
    """The paper's unknowns at a point of the sampler's. No density or Jacobian is taken over."""
    point, data = problem.unflatten(vector), problem.data
    outputs = problem.reference(point)[1]
    found = {"b": outputs["coefficient"], "tau": outputs["residual_sd"] ** -2}
    if "herd" in outputs:
        found["herd"] = outputs["herd"]
    if data["cv"] and "herd" in outputs:
        found["factor"] = np.exp(data["cv"] * point["z_error"]).reshape(data["n_predators"], -1).T
    elif data["cv"]:
        found["factor"] = harvest_model.unknowns(data, point)[1]
    return found


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("form", "cv"), [("abundance", 0), ("density", 0), ("abundance", 0.1), ("abundance", 1)]
)
@pytest.mark.parametrize(("units", "years", "count"), [(9, 3, 1), (12, 4, 2), (14, 3, 3)])
@pytest.mark.parametrize("model", ["harvest", "growth"])
def test_stan_has_the_papers_density(small, write_panel, model, units, years, count, form, cv):
    predators = ["lynx", "wolverine", "bear"][:count]
    panel = small[(small["unit"] <= f"U{units:02}") & (small["year"] < 2000 + years)]
    study = load_predation_study(write_panel(panel, predators=dict.fromkeys(predators)))
    (design,) = (each for each in study.designs if (each.model, each.form) == (model, form))
    problem, rng = study.job(design, cv).problem(), np.random.default_rng(1)

    def flat(vector):
        return np.concatenate([each.ravel() for each in unknowns(problem, vector).values()])

    def paper(vector):
        jacobian = [
            (flat(vector + by) - flat(vector - by)) / 2e-5 for by in 1e-5 * np.eye(len(vector))
        ]
        found = {"factor": np.ones(problem.data["index"].shape)} | unknowns(problem, vector)
        found["tau"] = found["tau"][0]
        equations = harvest_paper if model == "harvest" else growth_paper
        density = equations(panel, predators, form == "density", cv, **found)
        return density + np.linalg.slogdet(jacobian)[1]

    stan = build_model(problem)
    points = [spread * problem.flatten(problem.start(rng)) for spread in (1, 2, 4)]
    densities = np.array([stan.log_prob_grad(point)[0] for point in points])
    assert np.ptp(densities) > 1
    assert np.ptp(densities - [paper(point) for point in points]) < 1e-4
    check_density(problem, stan.log_prob_grad, seed=2)


@pytest.fixture(scope="module")
def with_error():
    study = load_predation_study(bundled("configs") / "predation-demo.yaml")
    return study.job(study.designs[0], 0.5).problem()


@given(st.lists(st.floats(-25, 25), min_size=6, max_size=6), st.integers(0, 99))
def test_every_point_of_the_sampler_has_positive_medians(with_error, z, seed):
    data, errors = with_error.data, np.random.default_rng(seed).normal(0, 2, 153)
    b, factor, _ = harvest_model.unknowns(data, {"z_coefficient": np.array(z), "z_error": errors})
    assert (factor > 0).all()
    assert (data["design"] @ b + (data["index"] * factor) @ b[2:5] > 0).all()


@given(st.lists(st.floats(-1, 1).filter(lambda z: abs(z) > 0.1), min_size=6, max_size=6))
def test_the_sampler_reaches_as_far_as_positive_medians_allow(with_error, direction):
    data, point = with_error.data | {"has_error": 0}, {"z_coefficient": 1e7 * np.array(direction)}
    with np.errstate(divide="ignore", invalid="ignore"):
        b = harvest_model.unknowns(data, point)[0]
    step = data["design"] @ data["guide_scale"] @ direction
    if step.min() < -0.01:
        nearest = (data["design"] @ b / (data["design"] @ data["guide"])).min()
        assert nearest == pytest.approx(0, abs=1e-3)


def test_a_harvest_larger_than_the_grown_herd_is_led_back_from():
    def residual(log_growth):
        herd, harvest = np.array([100.0, 50.0]), np.array([150.0])
        return growth_model.process_residuals(np.array([log_growth]), herd, harvest)[0]

    assert residual(np.log(2)) == pytest.approx(0)
    assert residual(0) > residual(0.2) > residual(0.41) > 3
