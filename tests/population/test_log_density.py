"""The Stan programs against the models' equations, over many shapes of data."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special

from quotacli.engines.embedded import build_model
from quotacli.engines.twin_check import check_density
from quotacli.population.series import build_series
from support import textbook
from support.cases import COMPOSITION, areas_of, ragged_counts, study_of

pytestmark = pytest.mark.heavy

OTHER_FAMILIES = {
    "survival_adult": 0.95,
    "survival_subadult": {"normal": [0.9, 0.1]},
    "recruitment_young": {"mean": 0.3, "sd": 0.1},
    "recruitment_adult": {"lognormal": [-0.8, 0.2]},
    "extra_mortality": {"uniform": [0.02, 0.99]},
    "groups_per_female": {"uniform": [0, 1]},
    "groups_per_female_sd": 0.03,
    "initial_age_structure": [0.2, 0.2, 0.6],
    "process_sd": {"gamma": [2, 8]},
}
EVERY_OPTION = {
    "growth_rate_sd": {"normal": [0, 0.1]},
    "year_sd": {"uniform": [0, 0.5]},
    "density_dependence": {"beta": [2, 5]},
    "method_effect": {"lognormal": [0, 0.2]},
}
TIMINGS = ["before-hunt", "after-hunt"]
SHAPES = [(1, 1, 4), (2, 1, 5), (3, 3, 4), (3, 2, 6), (5, 2, 4)]  # regions, areas, years


def assert_stan_matches(population, joint_from):
    job, cells = population.job(), population.cells()
    problem, regions, years = job.problem(), population.scenario.regions, population.series.years
    keys = [(regions[r], years[y]) for r, y in zip(cells.region, cells.year, strict=True)]

    def joint_at(vector):
        point = problem.unflatten(vector)
        outputs = problem.reference(point)[1]
        labelled = job.label({name: each[None, None] for name, each in outputs.items()})
        values = {name: variable.values[0, 0] for name, variable in labelled.items()}
        return joint_from(values, outputs, lambda each: dict(zip(keys, each, strict=True)), point)

    model, rng = build_model(problem), np.random.default_rng(1)
    points = [problem.flatten(problem.start(rng)) for _ in range(3)]
    stan = np.array([model.log_prob_grad(point)[0] for point in points])
    paper = np.array([textbook.log_density_on_sampler_scale(joint_at, point) for point in points])
    assert np.ptp(stan) > 0.1
    assert np.ptp(stan - paper) < 1e-4
    check_density(problem, model.log_prob_grad, seed=2)


LOGNORMAL = {"observation": "lognormal", "priors": {"observation_sd": {"mean": 0.4, "sd": 0.1}}}
PROPORTIONAL = {"observation": "proportional", "priors": {"dispersion": {"uniform": [0, 3]}}}
# The scenario's keys, and the share of the counts that have a standard error.
ERRORS = {
    "poisson": ({}, 0),
    "lognormal": (LOGNORMAL, 0),
    "proportional": (PROPORTIONAL, 0),
    "lognormal-se": (LOGNORMAL, 1),
    "proportional-se": (PROPORTIONAL, 1),
    "lognormal-some-se": (LOGNORMAL, 0.5),
    "proportional-some-se": (PROPORTIONAL, 0.5),
}


def population_of(shape, error, priors, **changes):
    (regions, areas, years), (keys, share) = shape, ERRORS[error]
    counts = ragged_counts(regions + years, regions, years)
    changes |= keys | {"priors": keys.get("priors", {}) | priors}
    population = study_of(counts=counts, areas=areas_of(regions, areas), **changes).population
    frame = population.frame.merge(counts[["region", "year", "se"]], how="left")
    frame["count_se"] = frame["se"].where(np.random.default_rng(1).random(len(frame)) < share)
    series = build_series(population.scenario, frame, population.composition)
    return replace(population, frame=frame, series=series)


def assert_age_structured_matches(shape, error, priors, timing):
    changes = {"model": "age-structured", "harvest_composition": COMPOSITION}
    population = population_of(shape, error, priors, count_timing=timing, **changes)
    area_year = population.job().problem().data["cell_area_year"] - 1

    def joint(values, outputs, by_cell, point):
        shocks = np.column_stack([outputs[f"{n}_shock"] for n in ("young", "subadult", "adult")])
        return textbook.age_structured(
            population.scenario,
            population.frame,
            values,
            by_cell([*[None] * shape[0], *shocks]),
            by_cell(special.expit(outputs["logit_groups_per_female"])[area_year]),
            by_cell(outputs["expected_count"]),
        )

    assert_stan_matches(population, joint)


@pytest.mark.parametrize("priors", [{}, OTHER_FAMILIES], ids=["paper", "other-families"])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_papers_model(shape, priors):
    assert_age_structured_matches(shape, "poisson", priors, "before-hunt")


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("error", ["poisson", "lognormal", "proportional-some-se"])
def test_the_options_of_the_age_structured_model(error, timing):
    assert_age_structured_matches((3, 2, 5), error, {}, timing)


def assert_count_matches(shape, error, priors, **changes):
    population = population_of(shape, error, priors, **changes)
    first_step, data = population.series.years[1], population.job().problem().data

    def fortunes(waves):
        regions, shapes = population.scenario.regions, data["wave_shape"].copy()
        shapes[:, -1] += data["level_size"]
        return {
            (region, year): fortune
            for region, heights in zip(regions, waves.reshape(len(regions), -1), strict=True)
            for year, fortune in enumerate(shapes @ heights, first_step)
        }

    def joint(values, outputs, by_cell, point):
        return textbook.count(
            population.scenario,
            population.frame,
            values,
            by_cell(outputs["shock"]),
            dict(enumerate(point["z_year"] * values.get("year_sd", 0), first_step)),
            by_cell(outputs["expected_count"]),
            by_cell(point["z_drift"] * values["capacity_drift"]) if point["z_drift"].size else {},
            fortunes(outputs["wave"]) if "wave" in outputs else {},
        )

    assert_stan_matches(population, joint)


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize(
    ("shape", "timing"), [((1, 1, 6), "before-hunt"), ((3, 3, 4), "after-hunt")], ids=str
)
def test_the_plain_count_model(shape, timing, error):
    assert_count_matches(shape, error, {}, count_timing=timing)


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize("error", ["poisson", "lognormal-some-se", "proportional"])
@pytest.mark.parametrize("shape", [(1, 1, 6), (3, 3, 4), (5, 2, 5)], ids=str)
def test_the_count_model_with_every_option(shape, error, timing):
    priors = EVERY_OPTION | ({"dispersal": {"beta": [2, 6]}} if shape[0] > 1 else {})
    changes = {"method_change": 2002, "removals": "older-females", "count_timing": timing}
    assert_count_matches(
        shape, error, priors, harvest_composition={"older_females": 0.3}, **changes
    )


@pytest.mark.parametrize(
    ("shape", "timing", "priors"),
    [
        ((1, 1, 6), "before-hunt", {}),
        ((3, 1, 5), "after-hunt", {}),
        ((3, 2, 4), "before-hunt", {"growth_rate_sd": {"normal": [0, 0.1]}}),
    ],
    ids=["one-region", "shared-growth", "regional-growth"],
)
def test_the_count_model_with_drifting_growth(shape, timing, priors):
    priors = priors | {"growth_drift": {"gamma": [3, 60]}}
    assert_count_matches(shape, "lognormal", priors, count_timing=timing)


CAPACITY = {"growth_rate": {"mean": 1.4, "sd": 0.2}, "capacity": {"lognormal": [3.3, 0.5]}}
POOLED = {"capacity_sd": {"gamma": [4, 8]}, "dispersal": {"beta": [2, 6]}}
DRIFTING = {"capacity_drift": {"normal": [0, 0.2]}, "capacity_persistence": {"beta": [9, 2]}}


@pytest.mark.parametrize("timing", TIMINGS)
@pytest.mark.parametrize(
    ("shape", "priors"),
    [
        ((1, 1, 6), {}),
        ((3, 3, 4), {"capacity_drift": 0.1, "capacity": 30}),
        ((2, 1, 5), POOLED | {"growth_rate": 1.3}),
        ((5, 2, 5), POOLED | DRIFTING | {"year_sd": {"uniform": [0, 0.5]}}),
    ],
    ids=["constant", "random-walk", "pooled", "everything"],
)
def test_the_count_model_with_a_capacity(shape, priors, timing):
    assert_count_matches(shape, "proportional", CAPACITY | priors, count_timing=timing)


def test_the_shapes_cover_what_real_series_do():
    frames = [ragged_counts(regions + years, regions, years) for regions, _, years in SHAPES]
    firsts = np.concatenate([frame.groupby("region").head(1)["count"] for frame in frames])
    assert (firsts == 0).any() and np.isnan(firsts).any() and (firsts % 1 > 0).any()
    spans = frames[-1].groupby("region")["year"].agg(["min", "max"])
    assert spans.nunique().min() > 1
