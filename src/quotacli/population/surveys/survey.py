"""The counts, and the further surveys, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers


@dataclass(frozen=True)
class Survey:
    """Estimates or counts. Arrays are (year, region), and NaN where nothing was observed."""

    values: Floats
    # None unless some value has one.
    standard_errors: Floats | None = None

    @cached_property
    def is_observed(self) -> Booleans:
        return np.asarray(~np.isnan(self.values))

    @cached_property
    def usual(self) -> Floats:
        """Each region's mean: the level at which the count model's growth rate applies."""
        mean = np.nanmean(self.values, axis=0)
        return np.where(mean > 0, mean, self.detection_limit)

    @cached_property
    def detection_limit(self) -> float:
        """What a zero is taken to lie below: half an animal, or half the smallest value."""
        return float(np.min(self.values[self.values > 0], initial=1) / 2)

    @cached_property
    def most_so_far(self) -> Integers:
        """The most observations that any region has had, up to each year."""
        return np.asarray(self.is_observed.cumsum(axis=0).max(axis=1))

    @cached_property
    def last_row(self) -> int:
        """The last row in which any region was observed."""
        return int(np.flatnonzero(self.is_observed.any(axis=1))[-1])

    def total(self, columns: Sequence[int]) -> Floats:
        """By year: the sum over these regions, or NaN if one of them was not observed."""
        return np.asarray(self.values[:, columns].sum(axis=1))

    def rows_of(self, columns: Sequence[int]) -> Integers:
        """The rows in which all of these regions were observed."""
        return np.flatnonzero(self.is_observed[:, columns].all(axis=1))

    def own_variance(self, observation: str) -> Floats:
        """The variance from each value's standard error, as `Counting.variance`, or else NaN."""
        if observation == "poisson":
            return np.ones_like(self.values)
        if self.standard_errors is None:
            return np.full_like(self.values, np.nan)
        values = np.maximum(self.values, self.detection_limit)
        ratio = np.where(self.standard_errors > 0, self.standard_errors**2 / values, np.nan)
        return np.log1p(ratio / values) if observation == "lognormal" else ratio


@dataclass(frozen=True)
class SurveyData:
    """One of `data.surveys`. Arrays are (year, region, group), and NaN where nothing was seen."""

    name: str
    kind: str
    # Besides the scenario's words for it, `met` is the population as hunters meet it.
    timing: str
    # The classes of each group, as a label. An estimate or an index has one, blank for all.
    groups: tuple[str, ...]
    values: Floats
    standard_errors: Floats
    effort: Floats

    @property
    def tells_size(self) -> bool:
        return self.kind != "composition"

    @cached_property
    def is_observed(self) -> Booleans:
        """By (year, region)."""
        return np.asarray(~np.isnan(self.values).all(axis=-1))

    @cached_property
    def is_tally(self) -> bool:
        """An index of whole numbers without standard errors has the chance of a Poisson count."""
        is_whole = not np.nan_to_num(self.values % 1).any()
        return self.kind == "index" and is_whole and bool(np.isnan(self.standard_errors).all())

    @cached_property
    def detection_limit(self) -> float:
        return Survey(self.values).detection_limit

    @cached_property
    def sampling_variance(self) -> Floats:
        """On the log scale, of an estimate or an index."""
        values = np.maximum(self.values, self.detection_limit)
        if self.is_tally:
            return np.asarray(1 / values)
        return np.asarray(np.log1p(np.nan_to_num(self.standard_errors / values) ** 2))

    @cached_property
    def log_level(self) -> Floats:
        """An estimate or an index for each unit of effort: (year, region)."""
        return np.asarray(
            np.log(np.maximum(self.values, self.detection_limit) / self.effort)[..., 0]
        )
