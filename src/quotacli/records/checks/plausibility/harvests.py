"""Harvests that the population could not bear, or that neither their series nor the counts show."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.records.checks.plausibility.counts import Odd
from quotacli.records.checks.plausibility.history import RegionHistory
from quotacli.records.checks.plausibility.scale import Scale, is_blatant, is_code, looks_typed_in

# The least that a log harvest strays from its usual size. Hunts are less steady than counts.
_STEADIEST = Scale(0.3)
_NEIGHBOURS, _FEWEST_NEIGHBOURS = 6, 5
# A harvest stands out at these factors from its neighbours' median, and from their range. One that
# has a second thing against it, a suspect one, need only be beyond the range.
_FAR, _BEYOND, _BEYOND_IF_BLATANT = 7.0, 3.0, 1.25
_SDS, _SDS_IF_SUSPECT, _SDS_OVER_POPULATION = 3.5, 2.0, 2.0
# A harvest that takes less of the population than this does not show in the counts.
_VISIBLE_SHARE = 0.15
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class OddHarvest(Odd):
    # Of a harvest that is larger than the population: the animals that there were.
    animals: float | None = None


def _around_hunts(history: RegionHistory) -> tuple[Floats, Floats]:
    """The count that each hunt starts from, and what it left by the next count. NaN if unknown."""
    counts, growth = history.counts, history.biology.growth
    grown = counts.copy()
    for n in range(1, len(grown)):
        if np.isnan(grown[n]):
            grown[n] = grown[n - 1] * growth
    if history.biology.after_hunt:
        return np.append(np.nan, grown[:-1] * growth), counts
    return grown, np.append(counts[1:] / growth, np.nan)


def _neighbours(history: RegionHistory, index: int) -> Integers:
    harvests = history.harvests
    usable = ~np.isnan(harvests) & (np.arange(len(harvests)) != index)
    if is_code(harvests[index]):
        usable &= harvests != harvests[index]
    others = np.flatnonzero(usable)
    return np.sort(others[np.argsort(np.abs(others - index), kind="stable")[:_NEIGHBOURS]])


def odd_harvests(history: RegionHistory, scale: Scale) -> list[OddHarvest]:
    """`history` is without the counts that are odd, and `scale` is that of the counts."""
    harvests, detection_rate = history.harvests, history.biology.count_per_animal
    starts, ends = _around_hunts(history)
    starts, odd = starts + history.added, []
    for n in map(int, np.flatnonzero(harvests > 0)):
        shot, start, near = harvests[n], starts[n], _neighbours(history, n)
        if (
            shot * detection_rate > start
            and scale.distance(start, shot * detection_rate) > _SDS_OVER_POPULATION
        ):
            odd.append(OddHarvest(n, True, (), animals=start / detection_rate))
            continue
        if not len(near):
            continue
        usual = float(np.median(harvests[near]))
        is_suspect = (
            looks_typed_in(shot, history.years[n]) or shot * detection_rate > _NEARLY_ALL * start
        )
        if detection_rate * abs(shot - usual) > _VISIBLE_SHARE * start:
            left = start - detection_rate * np.array([shot, usual])
            as_written, as_usual = np.abs(scale.distance(left, ends[n]))
            if as_written < as_usual:
                continue
            is_suspect |= as_written > max(_SDS, 2 * as_usual)
        # A hunt that is new, erratic or closed at times has no usual size.
        is_steady = harvests[near].max() < _FAR * harvests[near].min()
        is_regular = len(near) >= _FEWEST_NEIGHBOURS and is_steady
        if (is_regular or is_suspect) and _stands_out(history, n, near, is_suspect):
            odd.append(OddHarvest(n, bool(shot > usual), tuple(near)))
    return odd


def _stands_out(history: RegionHistory, index: int, near: Integers, is_suspect: bool) -> bool:
    shot, others = history.harvests[index], history.harvests[near]
    usual, low, high = float(np.median(others)), others.min(), others.max()
    if is_blatant(shot, history.years[index]):
        return not low / _BEYOND_IF_BLATANT <= shot <= high * _BEYOND_IF_BLATANT
    far, sds = (_BEYOND, _SDS_IF_SUSPECT) if is_suspect else (_FAR, _SDS)
    is_high = shot >= max(far * usual, _BEYOND * high)
    # A hunt can be cut to anything. Only a lost digit makes a low one odd.
    is_low = usual / 15 <= shot <= min(usual / _FAR, low / _BEYOND)
    if not (is_high or is_low):
        return False
    spread = np.sqrt(np.mean(_STEADIEST.distance(usual, others) ** 2))
    return bool(abs(_STEADIEST.distance(usual, shot)) > sds * max(spread, 1))
