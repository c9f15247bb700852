"""The even yearly quotas that bring each unit's median to its target by a stated year."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.constraints import Constraints
from quotacli.advice.outlook import Columns, disjoint_batches, membership
from quotacli.advice.rounding import apportioned
from quotacli.advice.search import largest
from quotacli.advice.solver import are_short
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.depletion import DEPLETED_BELOW, last_counts
from quotacli.population.forecast import CANNOT_TAKE
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota

# The most hunts of a plan that is searched for, or of one that is said to be possible.
MOST_HUNTS = 30
REACHED, BELOW_TARGET = "reached", "below-target"
# What may hold a quota under the one that would reach the target.
RISK, SHORTAGE, CAP, MINIMUM = "risk-limit", "too-few-animals", "max-change", "minimum-quota"
DEPLETED, FALL = "depleted", "surprising-fall"


@dataclass(frozen=True)
class _Years:
    """What even quotas lead to, in each year from the first hunt's."""

    medians: Floats  # (year, aim)
    # Whether each limit has been broken so far, and then whether each region has run short.
    broken: Booleans


@dataclass(frozen=True)
class EvenPlan:
    """Each is by region. `held_by` is blank where nothing cut the quota."""

    quotas: Floats
    held_by: np.ndarray[Any, Any]

    def held_to(self, most: Floats, reason: str | np.ndarray[Any, Any]) -> "EvenPlan":
        is_cut = most < self.quotas
        return EvenPlan(np.minimum(self.quotas, most), np.where(is_cut, reason, self.held_by))


class Reach:
    """The search for even plans. `like` gives their unit and filling.

    With `if_real`, no quota is larger than it would be if a surprising fall were real.
    """

    def __init__(
        self,
        futures: Futures,
        constraints: Constraints,
        like: Quota,
        if_real: Futures | None = None,
    ) -> None:
        self.futures, self.constraints, self._like = futures, constraints, like
        self._if_real = if_real and Reach(if_real, constraints, like)
        regions = futures.shape[1]
        self._of_aims = membership(tuple(aim.columns for aim in constraints.aims), regions)
        self._targets = np.array([aim.target for aim in constraints.aims])
        self._start = np.median(futures.before.expected_count @ self._of_aims, axis=0)
        self._watched = [limit.columns for limit in constraints.limits]
        self._watched += [(column,) for column in range(regions)]
        self._plans: dict[int, EvenPlan] = {}
        self._tried: dict[bytes, _Years] = {}

    def plan(self, hunts: int) -> EvenPlan:
        if hunts not in self._plans:
            self.futures.keep_draws(hunts)
            plan = EvenPlan(self._reaching(hunts), np.full(self.futures.shape[1], ""))
            plan = plan.held_to(np.where(self._depleted(), 0, np.inf), DEPLETED)
            plan = plan.held_to(self.constraints.highest, CAP)
            if self._if_real:
                plan = plan.held_to(self._if_real.plan(hunts).quotas, FALL)
            plan = self._within_limits(plan, hunts)
            is_short = are_short(plan.quotas.astype(int), self.constraints.minimum)
            self._plans[hunts] = plan.held_to(np.where(is_short, 0, np.inf), MINIMUM)
        return self._plans[hunts]

    def outcomes(self, hunts: int) -> pd.DataFrame:
        """For each aim: its target, and if it steers, how the plan ends and what is possible."""
        rows = []
        for position, aim in enumerate(self.constraints.aims):
            row = {"level": aim.unit.level, "name": aim.unit.name, "target": aim.target}
            row["start_median"] = self._start[position]
            if aim.steers and aim.target:
                possible = self._possible_hunts(position, hunts)
                row["outcome"] = self._outcome(position, hunts)
                row["possible_year"] = possible and self.futures.decision.judged_year + possible - 1
            rows.append(row)
        columns = ["level", "name", "start_median", "target", "outcome", "possible_year"]
        return pd.DataFrame(rows, columns=columns).astype({"possible_year": "Int64"})

    def _years(self, quotas: Floats, hunts: int) -> _Years:
        known = self._tried.get(quotas.tobytes())
        if known and len(known.medians) >= hunts:
            return _Years(known.medians[:hunts], known.broken[:hunts])
        futures, limits = self.futures, self.constraints.limits
        holds = membership(tuple(limit.columns for limit in limits), len(quotas))
        objectives = np.array([limit.objective for limit in limits], float)
        floors = np.where(np.isnan(objectives), futures.last_counted @ holds, objectives)
        accepted = [limit.max_risk for limit in limits]
        medians, broken = [], []
        for outcome in futures.under(replace(self._like, amounts=quotas), hunts):
            counts = outcome.expected_count
            figures = np.where(np.isnan(objectives), counts @ holds, outcome.judged @ holds)
            is_short = outcome.exceeded.mean(axis=0) >= CANNOT_TAKE
            medians.append(np.median(counts @ self._of_aims, axis=0))
            broken.append(np.append((figures < floors).mean(axis=0) > accepted, is_short))
        self._tried[quotas.tobytes()] = _Years(np.array(medians), np.logical_or.accumulate(broken))
        return self._tried[quotas.tobytes()]

    def _reaching(self, hunts: int) -> Floats:
        """The largest quotas that leave each median at its target. Sums come after their parts."""
        aims, abundance = self.constraints.aims, self.futures.before.expected_count.mean(axis=0)
        steering = [position for position, aim in enumerate(aims) if aim.steers and aim.target]
        steering.sort(key=lambda position: len(aims[position].columns))
        quotas = np.full(len(abundance), np.inf)
        for batch in disjoint_batches([aims[position].columns for position in steering]):
            own = [steering[each] for each in batch]
            groups = [aims[position].steers for position in own]

            def allowed(tried: Floats, own: list[int] = own) -> Booleans:
                return np.asarray(self._years(tried, hunts).medians[-1, own] >= self._targets[own])

            # No even quota can take several times the animals that there are.
            most = 4 * abundance / self.futures.count_per_animal / self._removed_share
            found = _largest_in(groups, np.nan_to_num(quotas, posinf=0), most, allowed)
            steered = [column for group in groups for column in group]
            quotas[steered] = np.minimum(quotas, found)[steered]
        return np.asarray(np.nan_to_num(quotas, posinf=0))

    @property
    def _removed_share(self) -> float:
        """The modelled animals that each one of a quota takes, at the least."""
        filling = self._like.filling
        return self.futures.population.removed_share * (
            filling if isinstance(filling, float) else 1
        )

    def _depleted(self) -> Booleans:
        """By region. As under the steady rule, since the models are too hopeful about these."""
        counted = np.nanmean(last_counts(self.futures.population), axis=0) @ self._of_aims
        is_low = counted < DEPLETED_BELOW * np.array([aim.floor for aim in self.constraints.aims])
        return np.asarray(self._of_aims @ is_low > 0)

    def _within_limits(self, plan: EvenPlan, hunts: int) -> EvenPlan:
        """Cuts the smallest units first. A sum's regions are cut in proportion."""
        watched, limits = self._watched, len(self.constraints.limits)
        holds = membership(tuple(watched), len(plan.quotas))
        while True:
            is_over = self._years(plan.quotas, hunts).broken[-1] & (plan.quotas @ holds > 0)
            if not is_over.any():
                return plan
            over = sorted(compress(range(len(watched)), is_over), key=lambda at: len(watched[at]))
            own = [over[each] for each in disjoint_batches([watched[at] for at in over])[0]]

            def allowed(tried: Floats, own: list[int] = own) -> Booleans:
                return ~self._years(tried, hunts).broken[-1, own]

            # One animal fewer at the least, so that regions which feed each other still settle.
            most = plan.quotas * (1 - holds[:, own] @ (1 / (plan.quotas @ holds[:, own])))
            found = _largest_in([watched[at] for at in own], plan.quotas, most, allowed)
            is_of_limit = holds[:, own] @ (np.array(own) < limits) > 0
            plan = plan.held_to(found, np.where(is_of_limit, RISK, SHORTAGE))

    def _outcome(self, position: int, hunts: int) -> str:
        plan, aim = self.plan(hunts), self.constraints.aims[position]
        if self._years(plan.quotas, hunts).medians[-1, position] < aim.target:
            return BELOW_TARGET
        return str(next(filter(None, plan.held_by[list(aim.steers)]), REACHED))

    def _possible_hunts(self, position: int, hunts: int) -> int | None:
        """After how many hunts the median can be at the target, if ever."""
        plan, aim = self.plan(hunts), self.constraints.aims[position]
        outcome = self._outcome(position, hunts)
        if outcome in (REACHED, FALL, DEPLETED):
            return hunts if outcome == REACHED else None
        rises = outcome == BELOW_TARGET or self._start[position] < aim.target
        years = self._years(plan.quotas, MOST_HUNTS)
        has_passed = (years.medians[:, position] >= aim.target) == rises
        if outcome == BELOW_TARGET:
            has_passed[:hunts] = False
        if not rises:
            bears_on = [not set(aim.steers).isdisjoint(columns) for columns in self._watched]
            has_passed &= ~years.broken[:, bears_on].any(axis=1)
        if has_passed.any():
            return int(has_passed.argmax()) + 1
        if rises or hunts == 1:
            return None

        # A plan's risk grows with its length, so a shorter one may keep the limits.
        def reaches(fewer: Integers) -> Booleans:
            return np.array([self._outcome(position, int(fewer[0])) != RISK])

        fewer = int(largest(reaches, np.array([hunts - 1]), np.array([hunts // 2]))[0])
        return fewer if fewer and self._outcome(position, fewer) == REACHED else None


def _largest_in(
    groups: Sequence[Columns], others: Floats, most: Floats, allowed: Callable[[Floats], Booleans]
) -> Floats:
    """`others`, with each of these disjoint groups at the largest total that is `allowed` for it.

    A total is shared out in proportion to `most`, whose sum it does not pass.
    """
    holds = membership(tuple(groups), len(others))
    sizes = most @ holds

    def quotas(totals: Integers) -> Floats:
        shares = holds.T * most * (totals / np.maximum(sizes, 1e-300))[:, None]
        return np.where(holds.any(axis=1), apportioned(shares).sum(axis=0), others)

    return quotas(largest(lambda totals: allowed(quotas(totals)), sizes.round(), sizes / 16))
