"""Refits with one assumption changed at a time (Andrén et al. 2020, Appendix S1: Table S2)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.refits import Refits
from quotacli.population.distributions import mean_and_sd, quantile
from quotacli.population.model import Population
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.population import MAIN
from quotacli.scenario.priors import Prior, within_range
from quotacli.store.fit import Fit
from quotacli.store.parameter_rows import summarise

AS_WRITTEN = "as written"
CHANGE = 0.3


@dataclass(frozen=True)
class Sensitivity:
    # The main model's growth, beside the mixture's quotas.
    growth: pd.DataFrame
    quotas: pd.DataFrame
    # The growth in each model.
    members: pd.DataFrame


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


def mixture_variants(models: Sequence[Population]) -> dict[str, list[Population]]:
    """Each change is made in all the models that it applies to."""
    by_model = [dict(variants(each)) for each in models]
    names = dict.fromkeys(name for own in by_model for name in own)
    return {name: [own.get(name, own[AS_WRITTEN]) for own in by_model] for name in names}


def sensitivity(
    models: Sequence[Population],
    advise: Callable[[list[Population], list[Fit]], pd.DataFrame] | None,
    refits: Refits,
    interval: float = 0.95,
    feedback: Feedback = SILENT,
) -> Sensitivity:
    """`advise` gives the advice table. Without it, or from a fit that failed, there is no quota."""
    cases = mixture_variants(models)
    distinct = {id(each): each for case in cases.values() for each in case}
    refits.prepare(list(distinct.values()), feedback)
    growth, quotas = [], []
    for name, case in cases.items():
        fits = list(map(refits.fit, case))
        has_failed = any(fit.has_failed for fit in fits)
        converged = not any(fit.is_draft for fit in fits)
        marks = {"variant": name, "converged": converged, "failed": has_failed}
        growth += [
            summarise(fit, ["growth_rate"], interval).assign(member=each.scenario.member, **marks)
            for each, fit in zip(case, fits, strict=True)
        ]
        if advise and not has_failed:
            quotas.append(advise(case, fits).assign(variant=name))
    by_unit = pd.concat(quotas or [pd.DataFrame()]).reindex(
        columns=["variant", "level", "name", "quota", "quota_low", "quota_high"]
    )
    by_unit = _with_change(by_unit, "quota", ["level", "name"], "quota_change")
    by_unit = by_unit.astype(dict.fromkeys(by_unit.columns[3:], "Int64"))
    of_areas = (
        by_unit[by_unit["level"] == "area"].drop(columns="level").rename(columns={"name": "area"})
    )
    table = _with_change(pd.concat(growth), "mean", ["member", "area"], "growth_change").rename(
        columns={"mean": "growth_rate"}
    )
    table = table.merge(
        of_areas.astype({"variant": object, "area": object}), how="left", on=["variant", "area"]
    )
    columns = ["variant", "area", "growth_rate", "sd", "lower", "upper", "growth_change"]
    members = table[["member", *columns]]
    columns += ["quota", "quota_change", "quota_low", "quota_high", "converged", "failed"]
    of_main = table.loc[table["member"] == MAIN, columns].reset_index(drop=True)
    return Sensitivity(of_main, by_unit, members)


def _with_change(table: pd.DataFrame, column: str, keys: list[str], name: str) -> pd.DataFrame:
    base = table[table["variant"] == AS_WRITTEN].set_index(keys)[column].rename(name)
    table = table.reset_index(drop=True).join(base, on=keys)
    return table.assign(**{name: table[column] - table[name]})
