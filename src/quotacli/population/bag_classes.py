"""The classes of the animals shot: in past hunts, and as a future one is split."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats, summed
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key
from quotacli.records.kinds.population.details import (
    shot_column,
    shot_labels,
    survey_column,
    survey_measures,
)
from quotacli.scenario.classes import classes_in, label_of
from quotacli.scenario.population import Scenario

RECENT_HUNTS = 5
# Past hunts give the split only if this share of their animals can be put in a category.
_MOSTLY_KNOWN = 0.75


@dataclass(frozen=True)
class Split:
    """The share of a hunt in each group of classes. Hunters take the rest as they meet it."""

    labels: tuple[str, ...]
    shares: Floats  # (path or 1, region or 1, group)
    # Whether it is the usual bag of a hunt that closes on its older females. That holds for any
    # model, and is not dealt in whole licences.
    is_closing: bool = False

    def only(self, columns: list[int]) -> "Split":
        return Split(self.labels, self.shares[:, columns])

    def or_else(self, usual: "Split") -> "Split":
        """With the `usual` shares where these are NaN."""
        return Split(self.labels, np.where(np.isnan(self.shares), usual.shares, self.shares))

    def of(self, animals: Floats) -> dict[str, Floats]:
        return self._named(np.asarray(animals)[..., None] * self._shares)

    def in_licences(self, animals: Floats) -> dict[str, Floats]:
        """Whole numbers for a whole hunt, and for any other the straight line between two."""
        whole = np.floor(animals)
        dealt = self.dealt(whole)
        if (part := (animals - whole)[..., None]).any():
            dealt = dealt + part * (self._with_one_more(dealt) - dealt)
        return self._named(dealt)

    def dealt(self, quotas: Floats) -> Floats:
        """By Sainte-Laguë's method, under which a larger quota takes from no group."""
        groups, total = len(self.labels), quotas[..., None]
        dealt = np.floor(np.maximum(total - groups / 2, 0) * self._shares + 0.5)
        for _ in range(groups + 1):
            dealt = np.where(summed(dealt)[..., None] < total, self._with_one_more(dealt), dealt)
        return np.asarray(dealt)

    def _with_one_more(self, dealt: Floats) -> Floats:
        next_up = np.argmax(self._shares / (dealt + 0.5), axis=-1)
        return np.asarray(dealt + (np.arange(len(self.labels)) == next_up[..., None]))

    @property
    def _shares(self) -> Floats:
        return self.shares[0] if len(self.shares) == 1 else self.shares

    def _named(self, animals: Floats) -> dict[str, Floats]:
        return {label: animals[..., at] for at, label in enumerate(self.labels)}


@dataclass(frozen=True)
class Closing:
    """The usual bag, as a hunt that is set in older females takes it."""

    # Of older females among the animals shot.
    share: float
    split: Split

    @classmethod
    def of(cls, older_females: dict[str, float], others: dict[str, float]) -> "Closing | None":
        """From the shares of each group in the bag. None where it has no older females."""
        shares = older_females | others
        split = Split(tuple(shares), np.array([[list(shares.values())]]), is_closing=True)
        return cls(share, split) if (share := sum(older_females.values())) else None


def recorded_classes(scenario: Scenario, frame: pd.DataFrame) -> pd.DataFrame:
    """The animals shot in each row, by label. Under `by-quota`, a sample stands for its bag."""
    shot = pd.DataFrame(
        {each: frame[shot_column(each)] for each in shot_labels(frame)}, frame.index
    )
    samples = [name for name in scenario.file.data.surveys if scenario.timing_of(name) == "bag"]
    for name in samples if scenario.file.is_by_quota else ():
        sample = pd.DataFrame(
            {each: frame[survey_column(name, each)] for each in survey_measures(frame, name)}
        )
        if not scenario.classes.outside(map(classes_in, sample)):
            shot = _with_rest_as(sample, shot, frame["harvest"])
    return shot


def _with_rest_as(like: pd.DataFrame, shot: pd.DataFrame, harvest: pd.Series) -> pd.DataFrame:
    rest = (harvest - shot.sum(axis=1)).clip(lower=0)
    return shot.add(like.mul(rest / like.sum(axis=1), axis=0), fill_value=0)


def fitted_classes(scenario: Scenario, frame: pd.DataFrame) -> pd.DataFrame:
    """Under quotas by class, a bare total is split like the region's other hunts."""
    shot = recorded_classes(scenario, frame)
    if scenario.file.is_by_quota and not shot.empty:
        shot = _with_rest_as(shot.groupby(frame["region"]).transform("sum"), shot, frame["harvest"])
    return shot.fillna(0)


def finest_groups(labels: list[str]) -> list[str]:
    """Those that hold no smaller one, and so tell the most of the animals shot."""
    kept: list[str] = []
    for label in sorted(labels, key=lambda each: len(classes_in(each))):
        if all({*classes_in(label)}.isdisjoint(classes_in(other)) for other in kept):
            kept.append(label)
    return [label for label in labels if label in kept]


def usual_split(scenario: Scenario, frame: pd.DataFrame | None) -> Split:
    """The scenario's, else that of each region's last hunts."""
    file, regions = scenario.file, len(scenario.regions)
    categories = scenario.categories
    labels = tuple(map(label_of, categories.values()))
    if file.advice.split:
        stated = {name_key(name): share for name, share in file.advice.split.items()}
        shares = np.array([stated.get(name_key(name), 0) for name in categories])
        return Split(labels, np.tile(shares / shares.sum(), (1, regions, 1)))
    recent = _recent_hunts(scenario, frame)
    if categories:
        recent = _by_category(scenario, recent)
    elif not (file.is_by_quota and recent.to_numpy().any()):
        return Split((), np.zeros((1, regions, 0)))
    shot = recent.to_numpy(float)
    shot = np.where(shot.any(axis=1, keepdims=True), shot, shot.sum(axis=0))
    return Split(labels or tuple(recent), (shot / shot.sum(axis=1, keepdims=True))[None])


def recent_closing(scenario: Scenario, frame: pd.DataFrame | None) -> Closing | None:
    """From the last hunts of all regions, if those tell the older females from the others."""
    classes, shot = scenario.classes, _recent_hunts(scenario, frame).sum()
    older = {*classes.with_traits(["female"], list(classes.ages)[1:])}
    females = [label for label in shot.index if older.issuperset(classes_in(label))]
    others = [label for label in shot.index if older.isdisjoint(classes_in(label))]
    if (known := shot[females + others].sum()) <= _MOSTLY_KNOWN * shot.sum():
        return None
    return Closing.of((shot[females] / known).to_dict(), (shot[others] / known).to_dict())


def _recent_hunts(scenario: Scenario, frame: pd.DataFrame | None) -> pd.DataFrame:
    """By region and label."""
    if frame is None:
        return pd.DataFrame(index=scenario.regions)
    rows = frame.sort_values("year", ignore_index=True)
    shot = recorded_classes(scenario, rows)
    hunts = shot[shot.sum(axis=1) > 0].groupby(rows["region"]).tail(RECENT_HUNTS)
    return hunts.groupby(rows["region"]).sum().reindex(scenario.regions, fill_value=0)


def _by_category(scenario: Scenario, recent: pd.DataFrame) -> pd.DataFrame:
    inside = pd.DataFrame(
        {
            name: recent[[at for at in recent if {*classes_in(at)} <= {*classes}]].sum(axis=1)
            for name, classes in scenario.categories.items()
        }
    )
    if not inside.to_numpy().sum() > _MOSTLY_KNOWN * recent.to_numpy().sum():
        message = (
            f"is needed, as the last hunts are not on record as {listed(inside)}. State each "
            "category's share of a quota, or map the harvest's columns under `classes`."
        )
        raise InputError(scenario.document.problem(("advice", "split"), message))
    return inside
