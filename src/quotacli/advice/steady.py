"""The steady rule: the sustainable harvest, plus or minus a part of the gap to a target.

docs/advice.md gives the reason for each constant, and docs/advice-record.md the rule's trials.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from quotacli.advice.outlook import Columns, Outlook, disjoint_batches, membership
from quotacli.advice.reasons import Reason
from quotacli.advice.search import largest
from quotacli.advice.targets import Aim
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.population.depletion import DEPLETED_BELOW

# The share of the gap that a year closes.
PACE = 0.2
# A planned fall is no faster than the population could grow back, within these shares a year.
STEEPEST_FALL = (0.05, 0.1)
# Of a year's growth, at most this share is left to close a gap.
MOST_GROWTH_LEFT = 0.8
# Harvests are found to a quarter of an animal, so that rounding comes last.
_PARTS = 4
# No hunt is planned to leave a smaller count than this, or than one animal's in a fine index.
_LEAST_PLAN = 0.1

# By sum of regions: how far the log of its planned count is moved, to try the simulation's error.
Nudges = Mapping[Columns, float]
NO_NUDGES: Nudges = MappingProxyType({})


@dataclass(frozen=True)
class Course:
    """Each is (case, region). A region that nothing steers has an infinite harvest."""

    harvest: Floats
    reason: Integers
    # The position of the aim that decided it, or -1.
    aim: Integers


def nudged(counts: Floats, sums: Sequence[Columns], nudges: Nudges) -> Floats:
    return np.asarray(counts * np.exp([nudges.get(columns, 0) for columns in sums]))


def harvests_for(outlook: Outlook, sums: Sequence[Columns], counts: Floats) -> Floats:
    """Each sum's harvest, split by abundance, that leaves it a median of `counts`: (case, sum)."""
    totals = np.zeros_like(counts)
    for batch in disjoint_batches(sums):
        totals[:, batch] = _of_disjoint(outlook, tuple(sums[n] for n in batch), counts[:, batch])
    return totals


def _of_disjoint(outlook: Outlook, sums: tuple[Columns, ...], counts: Floats) -> Floats:
    holds = membership(sums, outlook.abundance.shape[1])
    sizes = outlook.abundance @ holds
    split = outlook.abundance / np.maximum(sizes @ holds.T, 1e-300) / _PARTS
    unhunted = outlook.medians(sums, 0 * split)

    def allowed(parts: Integers) -> Booleans:
        return outlook.medians(sums, (parts @ holds.T) * split) >= counts

    # The models' smooth floor would let any harvest leave a count that is small enough.
    least = min(_LEAST_PLAN, outlook.count_per_animal)
    most = np.where((unhunted > counts) & (counts > least), np.inf, 0)
    found = largest(allowed, most, 8 * _PARTS * np.maximum(unhunted - counts, 0))
    return np.asarray((found + 0.5 * (found > 0)) / _PARTS)


def planned_counts(outlook: Outlook, aims: Sequence[Aim], pace: float) -> tuple[Floats, Floats]:
    """Each aim's median count before the hunt, and that planned for after it: (case, aim)."""
    sums, abundance = tuple(aim.columns for aim in aims), outlook.abundance
    holds, target = membership(sums, abundance.shape[1]), np.array([aim.target for aim in aims])
    present, unhunted = outlook.medians(sums, None), outlook.medians(sums, 0 * abundance)
    # Crowding or dispersal may close more of the gap than the pace asks for. The hunt must not undo
    # so much of that as to give a larger population a smaller quota.
    carried = (outlook.carry_over() * abundance) @ holds / (abundance @ holds)
    lasting = np.minimum(carried * np.maximum(unhunted / present, 1) / max(1 - pace, 1e-9), 1)
    level = target + lasting * (present - target)
    growth = np.maximum(unhunted - level, 0)
    steepest = np.clip(growth, *(share * level for share in STEEPEST_FALL))
    return present, level + np.clip(pace * (target - level), -steepest, MOST_GROWTH_LEFT * growth)


def steer(
    outlook: Outlook, aims: Sequence[Aim], pace: float, recent: Floats, nudges: Nudges
) -> Course:
    """`recent` is the mean of each region's last counts."""
    abundance = outlook.abundance
    shape = abundance.shape
    course = Course(np.full(shape, np.inf), np.zeros(shape, int), np.full(shape, -1))
    if not aims:
        return course
    present, planned = planned_counts(outlook, aims, pace)
    counted = recent @ membership(tuple(aim.columns for aim in aims), shape[1])
    floor = np.array([aim.floor for aim in aims])
    # The lower of the two, since the models are too hopeful about a region that has sunk.
    share = np.where(floor > 0, np.minimum(present, counted) / np.maximum(floor, 1e-100), 1)
    fade = np.clip((share - DEPLETED_BELOW) / (1 - DEPLETED_BELOW), 0, 1)
    steering = [position for position, aim in enumerate(aims) if aim.steers]
    totals = np.zeros_like(planned)
    sums = [aims[position].columns for position in steering]
    totals[:, steering] = harvests_for(outlook, sums, nudged(planned[:, steering], sums, nudges))
    reasons = np.select(
        [totals == 0, fade < 1, present >= [aim.target for aim in aims]],
        [Reason.NO_SURPLUS, Reason.FADING, Reason.ABOVE_TARGET],
        Reason.BELOW_TARGET,
    )

    def lower(columns: Columns, harvest: Floats, reason: Integers | int, position: int) -> None:
        is_less = harvest < course.harvest[:, columns]
        for part, value in zip(vars(course).values(), (harvest, reason, position), strict=True):
            part[:, columns] = np.where(is_less, value, part[:, columns])

    for position, aim in enumerate(aims):
        is_depleted = counted[:, [position]] < DEPLETED_BELOW * aim.floor
        lower(aim.columns, np.where(is_depleted, 0, np.inf), Reason.DEPLETED, position)
    for position in steering:
        aim = aims[position]
        split = abundance[:, aim.steers] / abundance[:, aim.columns].sum(axis=1, keepdims=True)
        lower(aim.steers, (totals * fade)[:, [position]] * split, reasons[:, [position]], position)
    return course
