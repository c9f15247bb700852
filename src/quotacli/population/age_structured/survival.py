"""Table 3 of Andrén et al. (2020)."""

import pandas as pd

from quotacli.common.summaries import describe
from quotacli.population.age_structured.life_cycle import derived_survival
from quotacli.population.distributions import mean_and_sd, probability_below
from quotacli.scenario.parameters import Priors
from quotacli.store.fit import Fit


def survival_table(priors: Priors, fit: Fit, interval: float) -> pd.DataFrame:
    """Survival with the extra mortality, against the prior's survival without it."""

    rows = []
    for stage in ("subadult", "adult"):
        (prior,) = priors[f"survival_{stage}"]
        prior_mean, prior_sd = mean_and_sd(prior)
        derived = derived_survival(
            fit.draws(f"survival_{stage}")[:, None], fit.draws("extra_mortality")
        )
        rows += [
            {
                "area": area,
                "stage": stage,
                **describe(draws, interval),
                "prior_mean": prior_mean,
                "prior_sd": prior_sd,
                "p_lower_than_prior": 1 - probability_below(prior, draws).mean(),
            }
            for area, draws in zip(fit.coordinates["area"], derived.T, strict=True)
        ]
    rows.sort(key=lambda row: fit.coordinates["area"].index(row["area"]))
    return pd.DataFrame(rows)
