"""Posteriors against their priors."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.population.distributions import mean_and_sd, probability_below
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import Prior
from quotacli.store.fit import Fit

PRIOR_TAIL = 0.005


def estimated(scenario: Scenario, fit: Fit) -> Iterator[tuple[str, str | None, Prior, Floats]]:
    """Every scalar that is not fixed: its name, area, prior, and draws by (chain, draw)."""
    for name, priors in scenario.priors.items():
        variable = fit.posterior[name]
        if priors[0].family == "dirichlet":
            weights = priors[0].arguments
            for at, (label, weight) in enumerate(
                zip(fit.coordinates["class"], weights, strict=True)
            ):
                marginal = Prior("beta", (weight, sum(weights) - weight), 0, 1)
                yield f"{name}[{label}]", None, marginal, variable.values[..., at]
        elif variable.dimensions == ("area",):
            for at, (area, prior) in enumerate(zip(fit.coordinates["area"], priors, strict=True)):
                if not prior.is_fixed:
                    yield name, area, prior, variable.values[..., at]
        elif not priors[0].is_fixed:
            yield name, None, priors[0], variable.values


def prior_table(scenario: Scenario, fit: Fit) -> pd.DataFrame:
    """An `sd_ratio` near 1 means that the data added nothing: the prior alone decides."""
    rows = []
    for name, area, prior, draws in estimated(scenario, fit):
        mean, sd = mean_and_sd(prior)
        position = float(probability_below(prior, np.asarray(np.median(draws))))
        conflict = (
            _presses_on_bound(scenario, name, prior, draws)
            if prior.family == "uniform"
            else not PRIOR_TAIL < position < 1 - PRIOR_TAIL
        )
        rows.append(
            (name, area, mean, sd, draws.mean(), draws.std(), draws.std() / sd, position, conflict)
        )
    columns = [
        "parameter",
        "area",
        "prior_mean",
        "prior_sd",
        "mean",
        "sd",
        "sd_ratio",
        "prior_quantile",
        "conflict",
    ]
    return pd.DataFrame(rows, columns=columns).astype({"conflict": bool})


def _presses_on_bound(scenario: Scenario, name: str, prior: Prior, draws: Floats) -> bool:
    """Whether a bound that the user chose cuts the posterior off: it is piled up against it."""
    (parameter,) = (each for each in scenario.model.parameters if each.name == name)
    chosen = [bound for bound in prior.arguments if 0 < bound < parameter.high]
    return any(np.mean(np.abs(draws - bound) < draws.std() / 2) > 0.25 for bound in chosen)
