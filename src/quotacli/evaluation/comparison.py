"""Every rule in every case and managed unit, as tidy tables."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.hunters import Hunters
from quotacli.common.defaults import DEFAULT_INTERVAL
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.filling_curve import Filling
from quotacli.evaluation import metrics
from quotacli.evaluation.management import Management
from quotacli.evaluation.settings import ADVISED, SETTINGS, Conditions, Minimum, Rule
from quotacli.evaluation.trial import TrialHistory
from quotacli.evaluation.trials import Whole, apart
from quotacli.evaluation.tuning import Search
from quotacli.evaluation.world import World
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Fit

BASE = "base"
COLUMNS = [
    *("case", "rule", "level", "name", "managed", "objective_low", "objective_high"),
    *("p_below", "p_within", "p_above", "minimum", "p_minimum", "mc_error"),
    *("mean_quota", "mean_harvest", "median_harvest", "harvest_cv", "p_no_hunt", "count_cv"),
    *("final_median", "final_lower", "final_upper", "lag", "poaching", "count_bias"),
    "p_years_below_minimum",
]


@dataclass(frozen=True)
class Comparison:
    rules: Sequence[Rule]
    conditions: Conditions = field(default_factory=Conditions)
    minimum: Minimum = field(default_factory=Minimum)
    # The risk of falling below the minimum that open settings are tuned to, if any.
    tune_risk: float | None = None
    stress: bool = False
    # Whether to make these tables, which take longer than the trials themselves.
    tradeoff: bool = False
    swings: bool = False
    interval: float = DEFAULT_INTERVAL

    @property
    def cases(self) -> dict[str, Conditions]:
        return {BASE: self.conditions} | (self.conditions.stressed() if self.stress else {})

    def minimum_of(self, world: World) -> float:
        return self.minimum.value * (world.objective.low if self.minimum.is_share else 1)


def evaluate(
    worlds: Sequence[World],
    fillings: Sequence[Filling],
    quota_fits: Mapping[str, Fit],
    comparison: Comparison,
    whole: Whole | None = None,
    feedback: Feedback = SILENT,
) -> dict[str, pd.DataFrame]:
    """The tables by name. `fillings` has one curve for each of `worlds`.

    Settings are chosen in the base case and kept in the others, which come as a surprise.
    The advice needs `whole`. Other rules then run there too, if they manage all of it.
    """
    managements = [
        Management(world, Hunters(filling), quota_fits)
        for world, filling in zip(worlds, fillings, strict=True)
    ]
    searches = [
        Search(each, comparison.conditions, comparison.minimum_of(each.world))
        for each in managements
    ]
    rows, settings, tradeoff, years, swings = [], [], [], [], []
    scenario, first_year = worlds[0].population.scenario, worlds[0].assessment.decision.judged_year
    regions = {region for world in worlds for region in world.unit.regions}
    for done, stated in enumerate(comparison.rules):
        feedback.progress("Trying rules", done, len(comparison.rules))
        rules = []
        for search in searches:
            rule, source = _settled(search, stated, comparison.tune_risk)
            rules.append(rule)
            settings.append(_setting_row(search, rule) | {"source": source})
            if comparison.tradeoff and rule.main_setting:
                tradeoff += _tradeoff_rows(search, rule)
        for case, conditions in comparison.cases.items():
            labels = {"case": case, "rule": stated.label}
            if whole and stated.kind in ADVISED:
                history = whole.advised(stated.kind, conditions)
            elif whole and regions == set(scenario.regions):
                history = whole.managed(managements, rules, conditions)
            else:
                history = apart(managements, rules, conditions)
            rows += [
                labels | row | asdict(conditions)
                for row in unit_rows(history, scenario, worlds, comparison, regions)
            ]
            for world in worlds:
                total, named = history.total(world.columns), labels | {"name": world.unit.name}
                years.append(
                    _labelled(named, metrics.by_year(total, first_year, comparison.interval))
                )
                if comparison.swings:
                    swings.append(_labelled(named, metrics.swings(total)))
    tables = {
        "performance": pd.DataFrame(rows).reindex(columns=COLUMNS),
        "settings": pd.DataFrame(settings),
        "units": pd.DataFrame(map(_unit_description, searches)),
        "years": pd.concat(years, ignore_index=True),
    }
    if comparison.swings:
        tables["swings"] = pd.concat(swings, ignore_index=True)
    if comparison.tradeoff:
        outcomes = ["mean_harvest", "p_minimum", "final_median", "above_ceiling"]
        tables["tradeoff"] = pd.DataFrame(tradeoff, columns=["rule", "name", *SETTINGS, *outcomes])
    return tables


def _labelled(labels: dict[str, str], frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(**labels)[[*labels, *frame]]


def _settled(search: Search, rule: Rule, tune_risk: float | None) -> tuple[Rule, str]:
    if not rule.is_open:
        return search.management.completed(rule), "stated"
    if tune_risk is None:
        return search.management.completed(rule), "default"
    return search.tuned(rule, tune_risk)


def _setting_row(search: Search, rule: Rule) -> dict[str, Any]:
    labels = {"rule": rule.label, "name": search.management.world.unit.name}
    return labels | {key: rule.settings.get(key, np.nan) for key in SETTINGS}


def _tradeoff_rows(search: Search, rule: Rule) -> list[dict[str, Any]]:
    points = [*search.scan(rule), search.point(rule, rule.settings[rule.main_setting])]
    return [
        _setting_row(search, point.rule)
        | {
            "mean_harvest": point.mean_harvest,
            "p_minimum": point.p_minimum,
            "final_median": point.final_median,
            "above_ceiling": point.final_median > search.management.world.ceiling,
        }
        for _, point in sorted({point.value: point for point in points}.items())
    ]


def _unit_description(search: Search) -> dict[str, Any]:
    world, hunters = search.management.world, search.management.hunters
    known_up_to = hunters.filling.known_up_to
    return {
        "level": world.unit.level,
        "name": world.unit.name,
        "objective_low": world.objective.low,
        "objective_high": world.objective.high,
        "target": world.target,
        "minimum": search.minimum,
        "ceiling": world.ceiling,
        "size": world.size,
        "steady_quota": search.management.steady_quota,
        "filling_intercept": hunters.filling.intercept,
        "filling_slope": hunters.filling.slope,
        "filling_known_up_to": known_up_to if np.isfinite(known_up_to) else np.nan,
    }


def unit_rows(
    history: TrialHistory,
    scenario: Scenario,
    worlds: Sequence[World],
    comparison: Comparison,
    regions: Set[str],
) -> list[dict[str, Any]]:
    """The performance of every region, area and group that lies wholly within `regions`."""
    managed = {world.unit: world for world in worlds}
    rows = []
    for unit in scenario.units:
        if not set(unit.regions) <= regions:
            continue
        row: dict[str, Any] = {"level": unit.level, "name": unit.name, "managed": unit in managed}
        minimum = None
        if unit in managed:
            minimum = comparison.minimum_of(managed[unit])
        elif unit.objective and comparison.minimum.is_share:
            minimum = comparison.minimum.value * unit.objective.low
        total = history.total(scenario.columns(unit))
        rows.append(row | metrics.performance(total, unit.objective, minimum, comparison.interval))
    return rows
