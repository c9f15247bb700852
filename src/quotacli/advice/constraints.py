"""What a scenario demands of its quotas."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from quotacli.advice.outlook import Columns, Limit
from quotacli.advice.steady import PACE
from quotacli.advice.targets import Aim, aims_of
from quotacli.common.arrays import Floats, Integers
from quotacli.common.errors import InputError
from quotacli.common.text import listed
from quotacli.scenario.advice_keys import ChangeCap
from quotacli.scenario.population import Scenario


@dataclass(frozen=True)
class Constraints:
    rule: str
    limits: list[Limit]
    aims: list[Aim]
    pace: float
    minimum: Floats
    max_change: ChangeCap | None
    # By region, or by case and region. NaN without a cap on change.
    last_quota: Floats
    has_guards: bool
    has_subquota: bool
    # Releases 0.1 and 0.2 let a cap freeze a quota. Only a rerun of their bundles does so now.
    cap_can_freeze: bool = False

    @property
    def is_guarded(self) -> bool:
        return self.has_guards and self.rule == "steady"

    @property
    def guarded(self) -> tuple[Columns, ...]:
        """What the guards watch: each region, then the sums that bind, from the smallest."""
        regions = [(column,) for column in range(len(self.minimum))]
        sums = [*(limit.columns for limit in self.limits), *(aim.columns for aim in self.aims)]
        return tuple(dict.fromkeys([*regions, *sorted((tuple(sorted(s)) for s in sums), key=len)]))

    def of(self, cases: Integers) -> "Constraints":
        if self.last_quota.ndim == 1:
            return self
        return replace(self, last_quota=self.last_quota[cases])

    @property
    def cap(self) -> Floats:
        change = self.max_change
        if change is None:
            return np.full(self.last_quota.shape, np.inf)
        base = self.last_quota if change.is_share else np.ones_like(self.last_quota)
        return np.asarray(np.maximum(change.size * base, 0 if self.cap_can_freeze else 1))

    @property
    def highest(self) -> Floats:
        """A closed hunt may always reopen at the legal minimum."""
        highest = np.floor(np.nan_to_num(self.last_quota) + self.cap + 1e-9)
        return highest if self.cap_can_freeze else np.maximum(highest, np.ceil(self.minimum))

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
        elif unit.objective and of_decline is None and not scenario.only_shows_risk(unit):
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
    if problems := problems + _unlimited_regions(scenario, limits):
        raise InputError(problems)
    return limits


def _unlimited_regions(scenario: Scenario, limits: list[Limit]) -> list[str]:
    """The problems of regions whose quota nothing would set."""
    judged = [unit for unit in scenario.units if unit.objective]
    binding = [limit.unit for limit in limits]
    binding += [unit for unit in judged if not scenario.only_shows_risk(unit)]
    if scenario.rule == "steady":
        binding += [aim.unit for aim in aims_of(scenario)]
    free = [r for r in scenario.regions if not any(r in unit.regions for unit in binding)]
    waived = [region for region in free if any(region in unit.regions for unit in judged)]
    problems = []
    if unjudged := [region for region in free if region not in waived]:
        message = (
            f"no objective covers {listed(unjudged)}, so nothing limits the quota. Add one, or "
            "state `max_decline_risk` under `advice`."
        )
        problems.append(scenario.document.problem(("areas",), message))
    if waived:
        message = (
            f"is null for every objective over {listed(waived)}, so nothing limits the quota. "
            "State a risk for one of them."
        )
        problems.append(scenario.document.problem(("advice", "max_risk"), message))
    return problems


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
        has_guards=advice.guards,
        has_subquota=advice.older_female_subquota,
    )
