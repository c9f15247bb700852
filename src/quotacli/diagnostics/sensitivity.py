"""Refits with one assumption changed at a time (Andrén et al. 2020, Appendix S1: Table S2)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.refits import Refits
from quotacli.population.distributions import mean_and_sd, quantile
from quotacli.population.model import Population
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.priors import Prior, within_range
from quotacli.store.fit import Fit
from quotacli.store.parameter_rows import summarise

AS_WRITTEN = "as written"
CHANGE = 0.3


@dataclass(frozen=True)
class Sensitivity:
    growth: pd.DataFrame
    quotas: pd.DataFrame


def variants(population: Population) -> Iterator[tuple[str, Population]]:
    scenario, series = population.scenario, population.series
    yield AS_WRITTEN, population
    for parameter in scenario.model.parameters:
        priors = scenario.priors.get(parameter.name, ())
        if parameter.varied is None or all(prior.is_fixed for prior in priors):
            continue
        changed = tuple(
            (_wider if parameter.varied == "wider" else _vague)(prior, parameter)
            for prior in priors
        )
        if changed != priors:
            other = replace(scenario, priors=scenario.priors | {parameter.name: changed})
            yield (
                f"{parameter.varied} {parameter.name}",
                replace(population, scenario=other),
            )
    first = (series.counts.is_observed).argmax(axis=0), np.arange(series.counts.values.shape[1])
    for change in (CHANGE, -CHANGE):
        count = series.counts.values.copy()
        count[first] *= 1 + change
        yield (
            f"first counts {change:+.0%}",
            replace(
                population, series=replace(series, counts=replace(series.counts, values=count))
            ),
        )
    for survey in series.surveys:
        yield f"without {survey.name}", population.without(survey.name)


def _vague(prior: Prior, parameter: Parameter) -> Prior:
    """Uniform up to 1, as in the paper, or to twice what the prior allows if that is more."""
    if prior.is_fixed:
        return prior
    is_uniform = prior.family == "uniform"
    reach = prior.high if is_uniform else float(quantile(prior, np.array(0.999)))
    is_vague = is_uniform and parameter.name.endswith("_sd")  # as the paper's process SD is
    high = min(parameter.high, max(1, reach if is_vague or reach <= 1 else 2 * reach))
    low = parameter.least if is_uniform and prior.low <= prior.arguments[0] else prior.low
    return Prior("uniform", (0.0, high), low, high)


def _wider(prior: Prior, parameter: Parameter) -> Prior:
    if prior.is_fixed:
        return prior
    mean, sd = mean_and_sd(prior)
    widest = 0.95 * np.sqrt(mean * (1 - mean)) if parameter.high == 1 else np.inf
    wider = within_range(Prior("moments", (mean, min((1 + CHANGE) * sd, widest))), parameter.high)
    return replace(wider, low=prior.low, high=prior.high) if prior.family != "uniform" else wider


def sensitivity(
    population: Population,
    advise: Callable[[Population, Fit], pd.DataFrame] | None,
    refits: Refits,
    interval: float = 0.95,
    feedback: Feedback = SILENT,
) -> Sensitivity:
    """`advise` gives the advice table. Without it, or from a fit that failed, there is no quota."""
    cases = dict(variants(population))
    refits.prepare(list(cases.values()), feedback)
    growth, quotas = [], []
    for name, case in cases.items():
        fit = refits.fit(case)
        marks = {"variant": name, "converged": not fit.is_draft, "failed": fit.has_failed}
        growth.append(summarise(fit, ["growth_rate"], interval).assign(**marks))
        if advise and not fit.has_failed:
            quotas.append(advise(case, fit).assign(variant=name))
    by_unit = pd.concat(quotas or [pd.DataFrame()]).reindex(
        columns=["variant", "level", "name", "quota", "quota_low", "quota_high"]
    )
    by_unit = _with_change(by_unit, "quota", ["level", "name"], "quota_change")
    by_unit = by_unit.astype(dict.fromkeys(by_unit.columns[3:], "Int64"))
    of_areas = (
        by_unit[by_unit["level"] == "area"].drop(columns="level").rename(columns={"name": "area"})
    )
    table = _with_change(pd.concat(growth), "mean", ["area"], "growth_change").rename(
        columns={"mean": "growth_rate"}
    )
    table = table.merge(
        of_areas.astype({"variant": object, "area": object}), how="left", on=["variant", "area"]
    )
    columns = ["variant", "area", "growth_rate", "sd", "lower", "upper", "growth_change"]
    columns += ["quota", "quota_change", "quota_low", "quota_high", "converged", "failed"]
    return Sensitivity(table[columns], by_unit)


def _with_change(table: pd.DataFrame, column: str, keys: list[str], name: str) -> pd.DataFrame:
    base = table[table["variant"] == AS_WRITTEN].set_index(keys)[column].rename(name)
    table = table.reset_index(drop=True).join(base, on=keys)
    return table.assign(**{name: table[column] - table[name]})
