"""The advice's figures for `forecast --plot`, which has candidates and no recommendation."""

from functools import partial

import pandas as pd

from quotacli.advice.curves import risk_curves
from quotacli.advice.risk import Risk
from quotacli.population.fit_tables import fitted_table
from quotacli.population.paths import Futures, Quota, shares_filled
from quotacli.population.study import Study
from quotacli.report.output import panels as advice
from quotacli.report.output.plotting import Drawing
from quotacli.report.output.wording import Wording
from quotacli.store.fit import Fit


def forecast_figures(
    study: Study, fits: list[Fit], forecast: pd.DataFrame, quota: Quota, interval: float, seed: int
) -> dict[str, Drawing]:
    scenario, words, (fit, *quota_fits) = study.scenario, Wording(), fits
    futures = Futures(study.population, fit, seed)
    filling = shares_filled(quota.filling, quota.amounts, futures.shape[0])
    curves = risk_curves(Risk(futures, quota.in_older_females, filling))
    fitted = fitted_table(study.population, fit, interval)
    kinds = {
        "population": advice.population_panels(scenario, fitted, forecast, interval, words),
        "risk": advice.risk_panels(scenario, curves, None, words, quota.in_older_females),
    }
    if study.quotas:
        sound = [each for each in quota_fits if fit.is_draft or not each.is_draft]
        kinds["quotas"] = advice.quota_panels(study.quotas.frame, sound, scenario.file.unit, words)
    return {name: partial(advice.together, panels) for name, panels in kinds.items() if panels}
