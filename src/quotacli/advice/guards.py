"""The guards of the steady rule, which hold a quota back where the evidence is thin.

docs/advice.md gives the reason for each, and docs/advice-record.md their gain and cost.
"""

from dataclasses import replace

import numpy as np

from quotacli.advice.constraints import Constraints
from quotacli.advice.decided import Decided
from quotacli.advice.evidence import Evidence
from quotacli.advice.limit_set import NO_LIMIT
from quotacli.advice.outlook import Columns, Outlook, membership
from quotacli.advice.reasons import Reason
from quotacli.advice.rounding import apportioned
from quotacli.advice.solver import are_short
from quotacli.advice.steady import Nudges, harvests_for, nudged
from quotacli.common.arrays import Floats, Integers

# A harvest may pass the record by this factor, or by one animal.
MODEST_STEP = 1.25
# It may also take this share of the year's expected growth, or of the population.
CAUTIOUS_GROWTH, CAUTIOUS_POPULATION = 0.5, 0.03
# A step makes up for the growth of at most so many years without a count.
MOST_YEARS_HELD = 5
# Keeps a quota that is whole but for rounding error from being rounded down.
_EXACT = 1e-9


def after_fall(decided: Decided, cases: Integers, if_real: Integers) -> Decided:
    """No quota of these cases is larger than it would be if the fall were real."""
    most = decided.solution.quotas.copy()
    most[cases] = if_real
    return _held_to(decided, most, Reason.SURPRISING_FALL, NO_LIMIT)


def after_old_count(
    decided: Decided, constraints: Constraints, evidence: Evidence, filled: Floats
) -> Decided:
    """No harvest rises above those since an old count. `filled` is the share expected shot."""
    most = np.floor(evidence.since_count / filled + _EXACT)
    held = _within_cap(decided, most, constraints, Reason.OLD_COUNT, NO_LIMIT)
    is_short = are_short(held.solution.quotas, constraints.minimum)
    solution = held.solution.stopped(is_short, 0, Reason.STEADY_MINIMUM, NO_LIMIT)
    return replace(held, solution=solution)


def within_experience(
    decided: Decided,
    outlook: Outlook,
    constraints: Constraints,
    evidence: Evidence,
    filled: Floats,
    nudges: Nudges,
) -> Decided:
    """No harvest passes the record by more than a modest step, unless it is a cautious one."""
    units = constraints.guarded
    allowed = np.maximum(MODEST_STEP * evidence.record, evidence.record + 1)
    is_beyond = (decided.solution.quotas * filled) @ membership(units, filled.shape[1]) > allowed
    cases, positions = np.flatnonzero(is_beyond.any(axis=1)), np.flatnonzero(is_beyond.any(axis=0))
    if not cases.size:
        return decided
    beyond = np.ix_(cases, positions)
    sums = [units[position] for position in positions]
    interval = np.minimum(evidence.count_interval[cases], MOST_YEARS_HELD)
    years = np.column_stack([interval[:, list(columns)].min(axis=1) for columns in sums])
    allowed[beyond] = _allowed(outlook.of(cases), sums, evidence.record[beyond], years, nudges)

    for position in positions.tolist():
        columns = list(units[position])
        quotas = decided.solution.quotas[:, columns]
        total = np.maximum(quotas.sum(axis=1), 1)
        harvest = np.maximum((quotas * filled[:, columns]).sum(axis=1), _EXACT)
        kept = np.floor(total * np.minimum(allowed[:, position] / harvest, 1) + _EXACT) / total
        most = np.full(filled.shape, np.inf)
        most[:, columns] = apportioned(quotas * kept[:, None])
        # A hunt could otherwise never open where the legal minimum is more than a modest step.
        most = np.maximum(most, np.ceil(constraints.minimum))
        decided = _within_cap(decided, most, constraints, Reason.BEYOND_RECORD, position)
    return decided


def _allowed(
    outlook: Outlook, sums: list[Columns], record: Floats, years: Floats, nudges: Nudges
) -> Floats:
    """The larger of a cautious harvest and a modest step from the record: (case, sum).

    No harvest rises between two counts, so one step must serve for the `years` between them.
    """
    present, unhunted = outlook.medians(sums, None), outlook.medians(sums, 0 * outlook.abundance)
    taken = np.maximum(CAUTIOUS_GROWTH * (unhunted - present), CAUTIOUS_POPULATION * unhunted)
    cautious = harvests_for(outlook, sums, nudged(unhunted - taken, sums, nudges))
    # A population that outgrows the record harvest could otherwise outrun the steps too.
    under_record = unhunted - taken * record / np.maximum(cautious, _EXACT)
    step = MODEST_STEP * np.maximum(under_record / np.maximum(present, _EXACT), 1) ** years
    return np.asarray(np.max([cautious, step * record, record + 1], axis=0))


def _within_cap(
    decided: Decided, most: Floats, constraints: Constraints, guard: Reason, unit: int
) -> Decided:
    """Holds quotas to `most`, but cuts none by more than the cap on change."""
    held = _held_to(decided, np.maximum(most, constraints.lowest), guard, unit)
    is_capped = (held.solution.quotas > most) & (held.solution.quotas <= constraints.lowest)
    solution = held.solution.stopped(
        is_capped & (held.solution.quotas < decided.solution.quotas),
        held.solution.quotas,
        Reason.CAP_CUT,
        NO_LIMIT,
    )
    return replace(held, solution=solution)


def _held_to(decided: Decided, most: Floats | Integers, guard: Reason, unit: int) -> Decided:
    is_cut = most < decided.solution.quotas
    quotas = np.minimum(most, decided.solution.quotas).astype(int)
    return replace(
        decided,
        solution=decided.solution.stopped(is_cut, quotas, guard, NO_LIMIT),
        aim=np.where(is_cut, -1, decided.aim),
        guard=np.where(is_cut, guard, decided.guard),
        guarded_unit=np.where(is_cut, unit, decided.guarded_unit),
    )
