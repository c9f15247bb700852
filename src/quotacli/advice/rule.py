"""From an outlook to quotas. `advise` and the trials of its advice both come here."""

import numpy as np

from quotacli.advice import guards
from quotacli.advice.constraints import Constraints
from quotacli.advice.decided import Decided
from quotacli.advice.evidence import Evidence
from quotacli.advice.hunters import Districts, expected_shares, quotas_for
from quotacli.advice.limit_set import NO_LIMIT
from quotacli.advice.outlook import Outlook
from quotacli.advice.reasons import Reason
from quotacli.advice.rounding import apportioned
from quotacli.advice.solver import are_short, solve
from quotacli.advice.steady import NO_NUDGES, Course, Nudges, steer
from quotacli.common.arrays import Floats


def decide(
    outlook: Outlook,
    constraints: Constraints,
    evidence: Evidence,
    districts: Districts,
    nudges: Nudges = NO_NUDGES,
) -> Decided:
    """Under `steady`, `outlook` must have every quota filled: the limits hold for the licence."""
    decided = _unguarded(outlook, constraints, evidence.recent, districts, nudges)
    if not constraints.is_guarded:
        return decided
    if evidence.if_real:
        cases = np.flatnonzero(evidence.fallen.any(axis=1))
        if_real = _unguarded(
            evidence.if_real, constraints.of(cases), evidence.recent[cases], districts, nudges
        )
        decided = guards.after_fall(decided, cases, if_real.solution.quotas)
    filled = expected_shares(districts, decided.solution.quotas * 1.0)
    decided = guards.after_old_count(decided, constraints, evidence, filled)
    return guards.within_experience(decided, outlook, constraints, evidence, filled, nudges)


def _unguarded(
    outlook: Outlook, constraints: Constraints, recent: Floats, districts: Districts, nudges: Nudges
) -> Decided:
    highest = np.broadcast_to(constraints.highest, outlook.abundance.shape)
    ceiling = solve(outlook, constraints.limits, highest, constraints.minimum)
    if constraints.rule == "largest":
        return Decided.before_guards(ceiling, ceiling.quotas, np.full(highest.shape, -1))

    course = steer(outlook, constraints.aims, constraints.pace, recent, nudges)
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
    return Decided.before_guards(
        solution, ceiling.quotas, np.where(is_own & ~is_held & ~is_short, course.aim, -1)
    )


def _whole(amounts: Floats, course: Course, constraints: Constraints) -> Floats:
    """Rounded quotas. Regions that share an aim keep its total."""
    whole = np.floor(amounts + 0.5)
    for position, aim in enumerate(constraints.aims):
        if len(aim.steers) > 1:
            shares = course.aim[:, aim.steers] == position
            dealt = apportioned(amounts[:, aim.steers] * shares)
            whole[:, aim.steers] = np.where(shares, dealt, whole[:, aim.steers])
    return np.asarray(whole)
