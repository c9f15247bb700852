"""The Stan programs against the models' equations, over many shapes of data."""

import numpy as np
import pytest

from quotacli.engines.embedded import build_model
from quotacli.engines.twin_check import check_density
from quotacli.population.cells import Cells
from quotacli.population.series import area_of_regions
from support import textbook
from support.cases import COMPOSITION, areas_of, ragged_counts, study_of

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
SHAPES = [(1, 1, 4), (2, 1, 5), (3, 3, 4), (3, 2, 6), (5, 2, 4)]  # regions, areas, years


def assert_stan_matches(study, joint_from):
    job = study.population.job()
    problem, cells = job.problem(), Cells(study.population.series, area_of_regions(study.scenario))
    regions, years = study.scenario.regions, study.population.series.years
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


@pytest.mark.parametrize("priors", [{}, OTHER_FAMILIES], ids=["paper", "other-families"])
@pytest.mark.parametrize(("regions", "areas", "years"), SHAPES)
def test_age_structured(regions, areas, years, priors):
    study = study_of(
        counts=ragged_counts(regions + years, regions, years),
        model="age-structured",
        areas=areas_of(regions, areas),
        priors=priors,
        harvest_composition=COMPOSITION,
    )

    def joint(values, outputs, by_cell, point):
        females = np.column_stack([outputs[name] for name in ("young", "subadults", "adults")])
        expected = by_cell(outputs["expected_count"])
        return textbook.age_structured(
            study.scenario, study.counts.frame, values, by_cell(females), expected
        )

    assert_stan_matches(study, joint)


ERRORS = {
    "poisson": {},
    "lognormal": {
        "observation": "lognormal",
        "priors": {"observation_sd": {"mean": 0.4, "sd": 0.1}},
    },
    "proportional": {"observation": "proportional", "priors": {"dispersion": {"uniform": [0, 3]}}},
    "lognormal-se": {
        "observation": "lognormal",
        "data": {"counts": {"columns": {"count_se": "se"}}},
    },
    "proportional-se": {
        "observation": "proportional",
        "data": {"counts": {"columns": {"count_se": "se"}}},
    },
}


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("options", [False, True], ids=["plain", "every-option"])
@pytest.mark.parametrize(("regions", "areas", "years"), [(1, 1, 6), (3, 3, 4), (5, 2, 5)])
def test_count(regions, areas, years, options, error):
    changes = dict(ERRORS[error])
    if options:
        changes["priors"] = changes.get("priors", {}) | EVERY_OPTION
        changes["priors"] |= {"dispersal": {"beta": [2, 6]}} if regions > 1 else {}
        changes |= {"method_change": 2002, "removals": "older-females"}
        changes["harvest_composition"] = {"older_females": 0.3}
    counts = ragged_counts(regions + years, regions, years)
    study = study_of(counts=counts, areas=areas_of(regions, areas), **changes)

    def joint(values, outputs, by_cell, point):
        regional = dict(zip(study.scenario.regions, outputs["regional_growth_rate"], strict=True))
        effects = dict(enumerate(point["z_year"] * values.get("year_sd", 0), 2001))
        animals = by_cell(outputs["animals"])
        return textbook.count(
            study.scenario, study.counts.frame, values, animals, regional, effects
        )

    assert_stan_matches(study, joint)


def test_the_shapes_cover_what_real_series_do():
    frames = [ragged_counts(regions + years, regions, years) for regions, _, years in SHAPES]
    firsts = np.concatenate([frame.groupby("region").head(1)["count"] for frame in frames])
    assert (firsts == 0).any() and np.isnan(firsts).any() and (firsts % 1 > 0).any()
    spans = frames[-1].groupby("region")["year"].agg(["min", "max"])
    assert spans.nunique().min() > 1
