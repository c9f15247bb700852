"""What a scenario demands of its quotas."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quotacli.advice.outlook import Limit
from quotacli.advice.steady import PACE
from quotacli.advice.targets import Aim, aims_of
from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.text import listed
from quotacli.scenario.advice_keys import Change
from quotacli.scenario.population import Scenario


@dataclass(frozen=True)
class Constraints:
    rule: str
    limits: list[Limit]
    aims: list[Aim]
    pace: float
    minimum: Floats
    max_change: Change | None
    # By region, or by case and region. NaN without a cap on change.
    last_quota: Floats

    @property
    def cap(self) -> Floats:
        change = self.max_change
        if change is None:
            return np.full(self.last_quota.shape, np.inf)
        return change.size * (self.last_quota if change.is_share else np.ones_like(self.last_quota))

    @property
    def highest(self) -> Floats:
        return np.floor(np.nan_to_num(self.last_quota) + self.cap + 1e-9)

    @property
    def lowest(self) -> Floats:
        return np.maximum(np.ceil(np.nan_to_num(self.last_quota) - self.cap - 1e-9), 0)


def limits_of(scenario: Scenario) -> list[Limit]:
    """Regions first, then areas, then groups."""
    limits, unstated = [], []
    for unit in scenario.units:
        columns = tuple(scenario.columns(unit))
        risk, of_decline = scenario.max_risk(unit), scenario.max_decline_risk(unit)
        if unit.objective and risk is not None:
            limits.append(Limit(unit, columns, unit.objective.low, risk))
        elif unit.objective and of_decline is None:
            unstated.append(unit.name)
        if of_decline is not None:
            limits.append(Limit(unit, columns, None, of_decline))
    problems = []
    if unstated:
        whose = f" for {listed(dict.fromkeys(unstated))}" if scenario.file.advice.max_risk else ""
        message = (
            f"is missing{whose}. The accepted risk of ending below an objective is a political "
            "choice and has no default. State it, as in `advice: {max_risk: 0.3}`."
        )
        problems.append(scenario.document.problem(("advice", "max_risk"), message))
    guarded = [limit.unit for limit in limits] + [unit for unit in scenario.units if unit.objective]
    guarded += list(scenario.stated_targets()) if scenario.rule == "steady" else []
    covered = {region for unit in guarded for region in unit.regions}
    if unguarded := [region for region in scenario.regions if region not in covered]:
        message = (
            f"no objective covers {listed(unguarded)}, so nothing limits the quota. Add one, or "
            "state `max_decline_risk` under `advice`."
        )
        problems.append(scenario.document.problem(("areas",), message))
    if problems:
        raise InputError(problems)
    return limits


def constraints_of(
    scenario: Scenario, last_hunt: int, last_advice: Mapping[str, float] | None = None
) -> Constraints:
    """Last year's quota is the scenario's for the year `last_hunt`, else `last_advice`."""
    advice, regions = scenario.file.advice, scenario.regions
    limits, minimum = limits_of(scenario), scenario.by_region(advice.minimum_quota)
    last = np.full(len(regions), np.nan)
    if advice.max_change:
        known = dict(last_advice or {}) | scenario.by_region(advice.past_quotas.get(last_hunt, {}))
        if unknown := [region for region in regions if region not in known]:
            message = (
                f"needs the quota of {last_hunt} for {listed(unknown)}, and no advice for that "
                f"year is stored. State it, as in "
                f"`past_quotas: {{{last_hunt}: {{{unknown[0]}: 10}}}}`."
            )
            raise InputError(scenario.document.problem(("advice", "max_change"), message))
        last = np.array([known[region] for region in regions], dtype=float)
    return Constraints(
        scenario.rule,
        limits,
        aims_of(scenario),
        advice.pace or PACE,
        np.array([minimum.get(region, 0.0) for region in regions]),
        advice.max_change,
        last,
    )
