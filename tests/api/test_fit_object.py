"""A `Fit` and a `Study` in a console, in a notebook and in ArviZ."""

from dataclasses import replace

import numpy as np
import pytest

from quotacli import api
from support.cases import COUNTS, write_case


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fit")
    areas = {"<b>North": {"regions": ["Jämtland", "2"]}}
    return api.fit(api.load(write_case(folder, areas=areas)), folder)


def test_a_fit_displays_as_a_summary(fit):
    text, median = repr(fit), np.median(fit.draws("growth_rate"))
    assert "It converged" in text and f"{median:.4g}" in text and len(text.splitlines()) < 15
    assert "&lt;b&gt;North" in fit._repr_html_() and "<b>" not in fit._repr_html_()


def test_arviz_gets_the_draws_and_the_likelihood(fit):
    for each in (fit, api.read_fit(fit.file)):
        tree = each.to_arviz()
        assert (tree.posterior["growth_rate"] == fit.posterior["growth_rate"].values).all()
        assert tree.log_likelihood["count"].shape[:2] == fit.statistics["lp"].shape
    assert list(tree.posterior["area"]) == ["<b>North"]


def test_a_file_that_now_holds_another_fit_is_not_mixed_in(fit):
    tree = replace(fit, provenance=fit.provenance | {"seed": 5}).to_arviz()
    assert "posterior" in tree.children and "log_likelihood" not in tree.children


def test_a_study_displays_its_warnings():
    text = repr(api.load(write_case(counts=COUNTS.replace("22.5", "")).parent))
    assert text.startswith('Study of "Test case"') and "no count in 2016" in text


def test_a_fit_that_is_not_there_is_a_mistake_in_the_input():
    with pytest.raises(api.InputError, match="is no file"):
        api.read_fit("none.nc")
