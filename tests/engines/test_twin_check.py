"""A miscompiled program is refused."""

from pathlib import Path

import pytest

from quotacli.engines import embedded
from quotacli.engines.twin_check import EngineMismatchError, check_density
from support.cases import study_of, write_case
from support.running import quotacli


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("0.5 * sum(log(remaining))", "0.499 * sum(log(remaining))", "differ in the"),
        (
            "\nmodel {",
            "\nmodel {\n  target += 1e-3 * floor(10 * z_state[1]);",
            "the log density",
        ),
        (
            "last_state = animals[last_cell];",
            "last_state = animals[last_cell] * 1.001;",
            "`last_state`",
        ),
    ],
    ids=["jacobian", "density-alone", "output-alone"],
)
def test_a_wrong_program_stores_nothing(monkeypatch, right, wrong, named):
    source = embedded.stan_source("count.stan")
    assert right in source
    monkeypatch.setattr(embedded, "stan_source", lambda _: source.replace(right, wrong))
    done = quotacli("fit", write_case())
    assert (done.code, done.out) == (1, "") and named in done.err
    assert not list(Path("results").rglob("*.nc"))


def test_one_wrong_element_of_the_gradient_is_seen():
    problem = study_of(model="age-structured").population.job().problem()
    model = embedded.build_model(problem)

    def spoiled(point):
        density, gradient = model.log_prob_grad(point)
        gradient[-1] += 0.1
        return density, gradient

    check_density(problem, model.log_prob_grad, seed=1)
    with pytest.raises(EngineMismatchError, match="gradient"):
        check_density(problem, spoiled, seed=1)
