"""What a scenario demands of its quotas."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.text import listed
from quotacli.scenario.population import Scenario, Unit


@dataclass(frozen=True)
class Limit:
    """The unit may end below `objective` with a probability of at most `max_risk`."""

    unit: Unit
    columns: list[int]
    objective: float
    max_risk: float


@dataclass(frozen=True)
class Constraints:
    """The arrays are by region. Without a cap on change, `last_quota` is NaN and `cap` infinite."""

    limits: list[Limit]
    minimum: Floats
    last_quota: Floats
    cap: Floats


def limits_of(scenario: Scenario) -> list[Limit]:
    """Regions first, then areas, then groups."""
    limits, unstated = [], []
    for unit in scenario.units:
        if unit.objective and (risk := scenario.max_risk(unit)) is not None:
            limits.append(Limit(unit, scenario.columns(unit), unit.objective.low, risk))
        elif unit.objective:
            unstated.append(unit.name)
    problems = []
    if unstated:
        whose = f" for {listed(dict.fromkeys(unstated))}" if scenario.file.advice.max_risk else ""
        message = (
            f"is missing{whose}. The accepted risk of ending below an objective is a political "
            "choice and has no default. State it, as in `advice: {max_risk: 0.3}`."
        )
        problems.append(scenario.document.problem(("advice", "max_risk"), message))
    guarded = {region for unit in scenario.units if unit.objective for region in unit.regions}
    if unguarded := [region for region in scenario.regions if region not in guarded]:
        message = f"no objective covers {listed(unguarded)}, so nothing limits the quota. Add one."
        problems.append(scenario.document.problem(("areas",), message))
    if problems:
        raise InputError(problems)
    return limits


def constraints_of(
    scenario: Scenario, last_year: int, last_advice: Mapping[str, float] | None = None
) -> Constraints:
    """Last year's quota is the scenario's for `last_year`, else `last_advice`."""
    advice, regions = scenario.file.advice, scenario.regions
    limits, minimum = limits_of(scenario), scenario.by_region(advice.minimum_quota)
    last, cap = np.full(len(regions), np.nan), np.full(len(regions), np.inf)
    if advice.max_change:
        known = dict(last_advice or {}) | scenario.by_region(advice.past_quotas.get(last_year, {}))
        if unknown := [region for region in regions if region not in known]:
            message = (
                f"needs the quota of {last_year} for {listed(unknown)}, and no advice for that "
                f"year is stored. State it, as in "
                f"`past_quotas: {{{last_year}: {{{unknown[0]}: 10}}}}`."
            )
            raise InputError(scenario.document.problem(("advice", "max_change"), message))
        last = np.array([known[region] for region in regions], dtype=float)
        cap = np.array([advice.max_change.of(quota) for quota in last])
    return Constraints(
        limits, np.array([minimum.get(region, 0.0) for region in regions]), last, cap
    )
