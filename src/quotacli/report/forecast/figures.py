"""The advice's figures for `forecast --plot`, which has candidates and no recommendation."""

from functools import partial

import pandas as pd

from quotacli.advice.curves import risk_curves
from quotacli.advice.risk import Risk
from quotacli.population.fit_tables import fitted_table
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota, shares_filled
from quotacli.population.study import Study
from quotacli.report.output import panels
from quotacli.report.output.plotting import Drawing
from quotacli.report.output.wording import Wording
from quotacli.store.fit import Fit


def forecast_figures(
    study: Study,
    futures: Futures,
    quota_fits: list[Fit],
    forecast: pd.DataFrame,
    quota: Quota,
    interval: float,
) -> dict[str, Drawing]:
    scenario, words, fit = study.scenario, Wording(), futures.assessment.fits[0]
    filling = shares_filled(quota.filling, quota.amounts, futures.shape[0])
    curves = risk_curves(Risk(futures, quota.in_older_females, filling))
    fitted = fitted_table(study.population, fit, interval)
    kinds = {
        "population": panels.population_panels(scenario, fitted, forecast, interval, words),
        "risk": panels.risk_panels(scenario, curves, None, words, quota.in_older_females),
    }
    if study.quotas:
        sound = [each for each in quota_fits if fit.is_draft or not each.is_draft]
        kinds["quotas"] = panels.quota_panels(study.quotas.frame, sound, scenario.file.unit, words)
    return {name: partial(panels.together, each) for name, each in kinds.items() if each}
