"""A fit that fails names the prior that would help."""

from dataclasses import replace

import numpy as np
import pytest

from quotacli.store.remedies import failure_of
from support.cases import fit_of, study_of, write_case
from support.running import quotacli


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    return fit_of(study_of(tmp_path_factory.mktemp("remedies")))


@pytest.mark.parametrize(
    ("name", "side", "sign"), [("process_sd", "small", 1), ("growth_rate", "large", -1)]
)
def test_divergences_at_one_end_of_a_parameter_name_it(fit, name, side, sign):
    order = np.argsort(sign * fit.draws(name).ravel())
    diverging = np.isin(np.arange(fit.size), order[:300:30]).reshape(fit.statistics["lp"].shape)
    failed = replace(
        fit,
        statistics=fit.statistics | {"diverging": diverging},
        convergence=replace(fit.convergence, divergences=10),
    )
    assert f"`{name}` is {side}" in failure_of(failed) and f"`priors.{name}`" in failure_of(failed)


def test_a_fit_that_mixes_badly_names_one_of_the_scenarios_priors():
    write_case(sampler={"draws": 30, "retries": 0}, advice={"max_risk": 0.3})
    for command in ("fit", "advise"):
        done = quotacli(command)
        assert done.code == 3 and "`priors." in done.err
