"""The paths of every model of an assessment, end to end and in proportion to their weights."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.population.assessment import Assessment
from quotacli.population.bag_classes import Split
from quotacli.population.paths import Outcome, Paths, Plan, Quota, shares_filled
from quotacli.scenario.units import Unit

PATHS = 20_000
BATCHES_PER_CHAIN = 20
# Paths times regions times years whose random draws are kept: about 300 MB.
MOST_KEPT = 4_000_000


def _joined(parts: Sequence[Outcome]) -> Outcome:
    if len(parts) == 1:
        return parts[0]
    expected = np.concatenate([part.expected_count for part in parts])
    is_plain = parts[0].judged is parts[0].expected_count
    judged = expected if is_plain else np.concatenate([part.judged for part in parts])
    return Outcome(parts[0].year, expected, judged, np.concatenate([p.exceeded for p in parts]))


class Futures:
    """Each posterior draw starts several paths: process noise is cheaper to average than draws."""

    def __init__(self, assessment: Assessment, seed: int, paths: int = PATHS) -> None:
        self.assessment, self.seed = assessment, seed
        self.population, self.decision = assessment.population, assessment.decision
        size = assessment.fits[0].size
        self._members = assessment.shared_out(size * math.ceil(paths / size))
        self._parts = [
            Paths(
                member,
                self.decision,
                [seed, *([position] if position else [])],
                own,
                assessment.split,
            )
            for position, (member, own) in enumerate(self._members)
        ]
        ends = np.cumsum([0, *(own for _, own in self._members)])
        self._slices = [slice(*pair) for pair in pairwise(ends)]
        self.shape = (int(ends[-1]), self._parts[0].shape[1])
        # The count that the decided hunt follows.
        self.before = _joined([part.before for part in self._parts])
        # The expected count of the last year that was counted.
        counted = [part.last_counted for part in self._parts]
        self.last_counted = np.concatenate(counted) if counted[1:] else counted[0]

    def _hunts(self, quota: Quota) -> list[tuple[Floats, Split | None]]:
        """For each model, the animals that are shot on its paths, and their split."""
        hunts: list[tuple[Floats, Split | None]] = []
        for part, own in zip(self._parts, self._slices, strict=True):
            hunt = quota.in_animals(part.population.composition.closing)
            shot = hunt.amounts * shares_filled(hunt.filling, hunt.amounts, self.shape[0])
            hunts.append((shot[own] if shot.ndim > 1 else shot, hunt.split))
        return hunts

    def under(self, quota: Quota, hunts: int = 1) -> Iterator[Outcome]:
        """The count after each of so many yearly hunts with this quota."""
        return self.following([quota] * hunts)

    def following(self, plan: Plan) -> Iterator[Outcome]:
        """The count after each of the plan's hunts."""
        by_part = zip(*map(self._hunts, plan), strict=True)
        series = [
            part.under([shot for shot, _ in hunts], [split for _, split in hunts])
            for part, hunts in zip(self._parts, by_part, strict=True)
        ]
        return map(_joined, zip(*series, strict=True))

    def keep_draws(self, years: int) -> None:
        """Trades memory for time, where many plans of so many years will be tried."""
        for part in self._parts:
            part.years_kept = min(years, MOST_KEPT // math.prod(self.shape))

    def after_hunt(self, quota: Quota) -> Floats | None:
        """The main model's animals after the decided hunt, unless it has no weight."""
        if self._members[0][0] is not self.assessment.members[0]:
            return None
        return self._parts[0].after_hunt(*self._hunts(quota)[0])

    @cached_property
    def other_deaths(self) -> Floats:
        """By region, in the animals that the first model follows."""
        return self._parts[0].other_deaths()

    def of_region(self, column: int) -> Callable[[Quota], Outcome]:
        """The judging count in one region under its own quota."""
        regions = [part.of_region(column) for part in self._parts]

        def outcome(quota: Quota) -> Outcome:
            pairs = zip(regions, self._hunts(quota), strict=True)
            return _joined([region(*hunt) for region, hunt in pairs])

        return outcome

    @cached_property
    def count_per_animal(self) -> float:
        """The count for each modelled animal, in the model and region where it is least."""
        return min(float(part.count_per_animal().min()) for part in self._parts)

    @cached_property
    def carry_over(self) -> Floats:
        sizes = [paths for _, paths in self._members]
        return np.asarray(np.average([part.carry_over() for part in self._parts], 0, sizes))

    def columns(self, unit: Unit) -> list[int]:
        return self.population.scenario.columns(unit)

    def reaches(self, unit: Unit) -> bool:
        """A region whose rows end early has unknown harvests since, and so no forecast."""
        return bool(self.population.series.covered[-1, self.columns(unit)].all())

    def monte_carlo_error(self, event: Booleans | Floats) -> float:
        """The standard error of an event's probability, by batch means along each fit's chains."""
        variance = 0.0
        for (member, paths), own in zip(self._members, self._slices, strict=True):
            chains = len(member.fit.statistics["lp"])
            draws = min(member.fit.size, paths)
            batches = min(chains * BATCHES_PER_CHAIN, draws)
            starts = np.arange(batches) * draws // batches * paths // draws
            means = np.add.reduceat(event[own], starts, dtype=float) / np.diff(starts, append=paths)
            if batches > 1:
                variance += (paths / self.shape[0]) ** 2 * means.var(ddof=1) / batches
        return math.sqrt(variance)
