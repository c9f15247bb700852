"""From an outlook to quotas. `advise` and the trials of its advice both come here."""

from dataclasses import dataclass

import numpy as np

from quotacli.advice.constraints import Constraints
from quotacli.advice.hunters import Districts, quotas_for
from quotacli.advice.limit_set import NO_LIMIT
from quotacli.advice.outlook import Outlook
from quotacli.advice.reasons import Reason
from quotacli.advice.share_out import Solution
from quotacli.advice.solver import are_short, solve
from quotacli.advice.steady import Course, steer
from quotacli.common.arrays import Floats, Integers


@dataclass(frozen=True)
class Decided:
    """Each is (case, region)."""

    solution: Solution
    # What the risk limits, the cap on change and the minimum would allow.
    largest: Integers
    # The position of the aim that decided the quota, or -1.
    aim: Integers


def decide(
    outlook: Outlook,
    constraints: Constraints,
    recent: Floats,
    districts: Districts,
    nudge: Floats | float = 0,
) -> Decided:
    """Under `steady`, `outlook` must have every quota filled: the limits hold for the licence.

    `recent` and `nudge` are those of `steer`.
    """
    highest = np.broadcast_to(constraints.highest, outlook.abundance.shape)
    ceiling = solve(outlook, constraints.limits, highest, constraints.minimum)
    if constraints.rule == "largest":
        return Decided(ceiling, ceiling.quotas, np.full(highest.shape, -1))

    course = steer(outlook, constraints.aims, constraints.pace, recent, nudge)
    is_steered = np.isfinite(course.harvest)
    wished = quotas_for(districts, np.where(is_steered, course.harvest, ceiling.quotas))
    rounded = _whole(wished, course, constraints)
    # Only the risk limits and a depleted region may cut a quota by more than the cap.
    is_depleted = course.reason == Reason.DEPLETED
    is_held = (rounded < constraints.lowest) & ~is_depleted
    quotas = np.where(is_held, constraints.lowest, rounded).astype(int)
    reason = np.where(is_held, Reason.CAP_CUT, course.reason)
    is_hopeless = (ceiling.code == Reason.NO_HUNT) & ~is_depleted
    is_own = is_steered & (quotas <= ceiling.quotas) & ~is_hopeless
    solution = ceiling.stopped(is_own, quotas, reason, NO_LIMIT)
    is_short = are_short(solution.quotas, constraints.minimum)
    solution = solution.stopped(is_short, 0, Reason.STEADY_MINIMUM, NO_LIMIT)
    return Decided(
        solution, ceiling.quotas, np.where(is_own & ~is_held & ~is_short, course.aim, -1)
    )


def _whole(amounts: Floats, course: Course, constraints: Constraints) -> Floats:
    """Rounded. Regions that share an aim keep its total, by the largest remainders."""
    whole = np.floor(amounts + 0.5)
    for position, aim in enumerate(constraints.aims):
        if len(aim.steers) > 1:
            shares = course.aim[:, aim.steers] == position
            own = amounts[:, aim.steers] * shares
            spare = np.floor(own.sum(axis=1) + 0.5) - np.floor(own).sum(axis=1)
            rank = np.argsort(np.argsort(-(own % 1), axis=1, kind="stable"), axis=1)
            dealt = np.floor(own) + (rank < spare[:, None])
            whole[:, aim.steers] = np.where(shares, dealt, whole[:, aim.steers])
    return np.asarray(whole)
