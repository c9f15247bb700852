"""The sex and age of a harvest that is known only as a number of animals."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from quotacli.common import limits
from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.population.bag_classes import Closing, Split, recent_closing, usual_split
from quotacli.population.removals import (
    OLDER_FEMALES,
    OTHER_DEATH,
    OTHERS,
    RELEASE,
    YOUNG_FEMALES,
    Removals,
)
from quotacli.records.kinds.population.details import OTHER_REMOVALS
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import beta_shapes

FEWEST_HUNTS = 5
# This many of a hunt's animals are drawn one by one, and the rest from a normal distribution.
_ONE_BY_ONE = 32


@dataclass(frozen=True)
class Share:
    """The mean and SD, over hunts, of the share of one kind of animal."""

    mean: float
    sd: float
    # Whether that share is only each animal's chance, so that a small hunt strays further.
    by_animal: bool = False

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
        # A few hunts of one animal each can vary more than any beta does.
        sd = min(self.sd, 0.99 * np.sqrt(max(self.mean * (1 - self.mean), 0)))
        if sd < limits.SMALLEST_SD:
            return np.full(shape, self.mean)
        return rng.beta(*beta_shapes(self.mean, sd), shape)

    def variance(self, animals: Floats | float) -> Floats:
        """The variance of the number of this kind among so many animals."""
        within = (self.mean * (1 - self.mean) - self.sd**2) * self.by_animal
        return np.asarray(animals * max(within, 0) + (animals * self.sd) ** 2)


@dataclass(frozen=True)
class _Kind:
    """One kind of animal in drawn hunts. A larger hunt adds animals to a smaller one."""

    share: Floats
    # Bit n says whether the hunt's animal n is of this kind. None: it takes exactly its share.
    first: NDArray[np.uint64] | None = None
    rest: Floats | float = 0.0

    def only(self, columns: list[int]) -> "_Kind":
        if self.first is None:
            return _Kind(self.share[..., columns])
        parts = self.share[..., columns], self.first[..., columns]
        return _Kind(*parts, np.asarray(self.rest)[..., columns])

    def among(self, animals: Floats) -> Floats:
        if self.first is None:
            return animals * self.share
        early = np.minimum(animals, _ONE_BY_ONE)
        whole, one = early.astype(np.uint64), np.uint64(1)
        number = np.bitwise_count(self.first & ((one << whole) - one)).astype(float)
        if (part := early - whole).any():
            number += part * ((self.first >> whole) & one)
        if (later := animals - early).any():
            number += np.clip(later * self.share + np.sqrt(later) * self.rest, 0, later)
        return np.asarray(number)


@dataclass(frozen=True)
class BagDraws:
    """The luck of one hunt a path and region, whatever its size turns out to be."""

    older: _Kind
    young: _Kind
    split: Split | None = None

    def only(self, columns: list[int]) -> "BagDraws":
        split = self.split and self.split.only(columns)
        return BagDraws(self.older.only(columns), self.young.only(columns), split)

    def split_as(self, split: Split | None) -> "BagDraws":
        """A model without the scenario's classes takes the total, however it is split."""
        if split and split.is_closing:
            return replace(self, split=split)
        return replace(self, split=split.or_else(self.split)) if split and self.split else self

    def of(self, animals: Floats) -> Removals:
        if split := self.split:
            shares_out = split.of if split.is_closing or not split.labels else split.in_licences
            return Removals.hunt(animals, shares_out(animals))
        females = {
            OLDER_FEMALES: self.older.among(animals),
            YOUNG_FEMALES: self.young.among(animals),
        }
        return Removals.hunt(animals, females)


@dataclass(frozen=True)
class Composition:
    """Shares of all animals shot, over regions and years."""

    older_females: Share
    young_females: Share
    # In their place, for a model that follows the scenario's own classes.
    split: Split | None = None
    # None where a hunt cannot be set in older females.
    closing: Closing | None = field(default=None, compare=False)

    def only(self, columns: list[int]) -> "Composition":
        return replace(self, split=self.split and self.split.only(columns))

    @property
    def females(self) -> dict[str, Share]:
        return {OLDER_FEMALES: self.older_females, YOUNG_FEMALES: self.young_females}

    @property
    def mean_shares(self) -> dict[str, float]:
        return {kind: share.mean for kind, share in self.females.items()}

    def usual_hunt(self, animals: Floats) -> Removals:
        """A hunt of so many animals, with the mean shares of each kind."""
        if self.split:
            return Removals.hunt(animals, self.split.of(animals))
        return Removals.hunt(
            animals, {kind: share * animals for kind, share in self.mean_shares.items()}
        )

    def other_removals(self, column: Callable[[str], Floats | None]) -> dict[str, Removals]:
        """Other deaths and releases, from the `column` of each name, where there is one.

        Females that are not on record have their usual share of a hunt. Where only the older
        females are on record, no other animal is taken to have died.
        """
        deaths, older, added = map(column, OTHER_REMOVALS)
        shares, found = self.mean_shares, {}
        if older is not None:
            deaths = older if deaths is None else deaths
            young = (deaths - older) * shares[YOUNG_FEMALES] / max(1 - shares[OLDER_FEMALES], 1e-9)
            found[OTHER_DEATH] = Removals.hunt(deaths, {OLDER_FEMALES: older, YOUNG_FEMALES: young})
        for cause, animals in ((OTHER_DEATH, deaths), (RELEASE, None if added is None else -added)):
            if animals is not None and cause not in found:
                found[cause] = Removals.hunt(animals, {k: at * animals for k, at in shares.items()})
        return found

    def completed(self, hunt: Removals) -> Removals:
        """The hunt with the mean share for females that are not known. An unknown hunt is none."""
        if others := hunt.other_causes:
            known_others = {cause: each.changed(np.nan_to_num) for cause, each in others.items()}
            return self.completed(hunt.hunted).besides(known_others)
        animals, females = np.nan_to_num(hunt.total), {}
        if self.split:
            labels = [each for each in hunt.classes if each not in (*self.females, OTHERS)]
            known = {label: np.nan_to_num(hunt.of([label])) for label in labels}
            for label, usual in self.split.of(animals - sum(known.values())).items():
                known[label] = known.get(label, 0) + usual
            return Removals.hunt(animals, dict(known))
        for kind, share in self.mean_shares.items():
            recorded = hunt.of([kind])
            females[kind] = np.where(np.isnan(recorded), share * animals, recorded)
        return Removals.hunt(animals, females)

    def shares(self, rng: np.random.Generator, shape: tuple[int, ...]) -> tuple[Floats, Floats]:
        """Older and young females. The young are a share of the rest, so the sum stays below 1."""
        older, young = self.older_females, self.young_females
        if older.mean >= 1:
            return np.ones(shape), np.zeros(shape)
        mean = min(young.mean / (1 - older.mean), 1)
        mean_square = (young.mean**2 + young.sd**2) / ((1 - older.mean) ** 2 + older.sd**2)
        of_rest = Share(mean, np.sqrt(max(mean_square - mean**2, 0)))
        older_share = older.draw(rng, shape)
        return older_share, (1 - older_share) * of_rest.draw(rng, shape)

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> BagDraws:
        older, young = self.shares(rng, shape)
        if not (self.older_females.by_animal or self.young_females.by_animal):
            return BagDraws(_Kind(older), _Kind(young), self.split)
        # Each animal has one lot. Older females take the low ones and young females the high.
        lots = rng.integers(2**16, size=(*shape, _ONE_BY_ONE), dtype=np.uint16)

        def kind(stated: Share, share: Floats, lots: NDArray[np.uint16]) -> _Kind:
            if not stated.by_animal:
                return _Kind(share)
            drawn = lots < np.round(share * 2**16).astype(np.uint32)[..., None]
            bits = (
                np.packbits(drawn.ravel(), bitorder="little")
                .view("<u4")
                .reshape(shape)
                .astype(np.uint64)
            )
            return _Kind(share, bits, np.sqrt(share * (1 - share)) * rng.standard_normal(shape))

        of_older = kind(self.older_females, older, lots)
        return BagDraws(of_older, kind(self.young_females, young, np.invert(lots, out=lots)))


def _hunts(frame: pd.DataFrame | None, column: str) -> tuple[Floats, Floats]:
    """The animals of this column's kind in each recorded hunt, and all its animals."""
    if frame is None or column not in frame:
        return np.empty(0), np.empty(0)
    rows = frame[(frame["harvest"] > 0) & (frame["harvest_source"] == "recorded")]
    rows = rows.dropna(subset=column)
    return rows[column].to_numpy(float), rows["harvest"].to_numpy(float)


def estimated_share(of_kind: Floats, animals: Floats) -> Share:
    """Beta-binomial, by Pearson's statistic. The SD also holds the error of the mean."""
    mean = float(of_kind.sum() / animals.sum())
    most_variance = mean * (1 - mean)
    pearson = np.sum((of_kind - mean * animals) ** 2 / animals) / max(most_variance, 1e-300)
    # What the statistic gains when the animals of a hunt are all alike.
    room = np.sum((animals - 1) * (1 - animals / animals.sum()))
    correlation = np.clip((pearson - (len(animals) - 1)) / room, 0, 1) if room > 0 else 0.0
    of_mean = np.sum(animals * (1 + (animals - 1) * correlation)) / animals.sum() ** 2
    return Share(mean, float(np.sqrt(most_variance * min(correlation + of_mean, 1))), True)


def _of_hunts(of_kind: Floats, animals: Floats) -> Share:
    shares = pd.Series(of_kind / animals)
    return Share(float(shares.mean()), float(shares.std()))


def harvest_composition(
    scenario: Scenario, frame: pd.DataFrame | None, by_animal: bool = True
) -> Composition:
    """The scenario's shares, else those of the recorded hunts.

    Without `by_animal`, every hunt weighs the same and has the same SD. That is wrong for
    forecasts. It fills the gaps of past hunts, since stored fits were made so.
    """
    if scenario.model.follows_classes:
        return _of_classes(scenario, frame)
    shares, problems = {}, []
    for name, stated in scenario.file.harvest_composition:
        column = f"harvest_{name}"
        hunts = _hunts(frame, column)
        recorded = None
        if len(hunts[0]) >= FEWEST_HUNTS:
            recorded = (estimated_share if by_animal else _of_hunts)(*hunts)
        if stated and (stated.has_sd or not by_animal):
            shares[name] = Share(stated.mean, stated.sd)
        elif stated:
            shares[name] = Share(stated.mean, recorded.sd if recorded else 0, by_animal=True)
        elif recorded:
            shares[name] = recorded
        elif column in scenario.female_columns:
            message = (
                f"is needed, as the data have no `{column}` column with at least {FEWEST_HUNTS} "
                "hunts. Map that column under `columns`, or add the share of all animals shot, "
                "like 0.3."
            )
            problems.append(scenario.document.problem(("harvest_composition", name), message))
        else:
            shares[name] = Share(0, 0)
        if name in shares and column not in scenario.female_columns:
            shares[name] = replace(shares[name], by_animal=False)
    if not problems and sum(share.mean for share in shares.values()) > 1 + 1e-9:
        message = "with the data's share, the females add up to more than 1. State both shares."
        problems.append(scenario.document.problem(("harvest_composition",), message))
    if problems:
        raise InputError(problems)
    older, young = shares[OLDER_FEMALES], shares[YOUNG_FEMALES]
    closing = Closing.of({OLDER_FEMALES: older.mean}, {YOUNG_FEMALES: young.mean})
    return Composition(older, young, closing=closing if scenario.female_columns else None)


def _of_classes(scenario: Scenario, frame: pd.DataFrame | None) -> Composition:
    closing = None if scenario.categories else recent_closing(scenario, frame)
    if scenario.file.advice.older_female_subquota and frame is not None and not closing:
        message = (
            "needs older females among the last hunts, told apart from the young. Map the "
            "harvest's columns under `classes`, or give a register with each animal's sex and age."
        )
        raise InputError(scenario.document.problem(("advice", "older_female_subquota"), message))
    return Composition(Share(0, 0), Share(0, 0), usual_split(scenario, frame), closing)
