"""Regions whose animals seem to be in other regions too, though the scenario does not say so."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.text import listed, quoted
from quotacli.records.checks.plausibility.screen import Oddity
from quotacli.records.layout.totals import TOLERANCE
from quotacli.scenario.file_keys import yaml_text
from quotacli.scenario.population import Scenario

# A new region may be first counted this many years from the old one's end.
_YEARS_APART = 2
# A region has taken another in if it rises by this share of it, and by this factor.
_SHARE_TAKEN, _RISE = 0.6, 1.2
_YEARS_COMPARED = 3


@dataclass(frozen=True)
class Overlap:
    """`odd` is the region's last count, and its reason is the whole finding with the remedy."""

    odd: Oddity
    has_ended: bool


def find_overlaps(frame: pd.DataFrame, scenario: Scenario) -> Iterator[Overlap]:
    """`frame` has its harvests settled, and only the scenario's regions."""
    counts = frame.pivot(index="year", columns="region", values="count").dropna(axis=1, how="all")
    firsts = counts.apply(pd.Series.first_valid_index)
    last = frame["year"].max()
    for region, rows in frame[frame["region"].isin(counts)].groupby("region"):
        own = counts[region].dropna()
        end, parts, heirs = int(own.index[-1]), _parts_of(region, counts, firsts, scenario), []
        later = rows[rows["year"] > end + 1]
        is_hunted = ((later["harvest"] > 0) & (later["harvest_source"] == "recorded")).any()
        # Counted every other year, a region is not over when it has missed one.
        if last - end >= np.diff(own.index).max(initial=1) and not is_hunted:
            is_new = (abs(firsts - end - 1) <= _YEARS_APART) & (firsts > firsts[region])
            heirs = list(firsts.index[is_new])
            if not heirs and end < last - 1 and rows["year"].max() == last:
                heirs = _risen(region, end, counts)
        if heirs:
            reason = _ended(region, end, heirs, is_absorbed=firsts[heirs[0]] <= firsts[region])
        elif parts:
            reason = (
                f"the counts of {quoted(region)} are the sums of {listed(map(quoted, parts))}, so "
                "these animals would be counted twice. Move it from `areas` to `ignore_regions`."
            )
        else:
            continue
        yield Overlap(Oddity(region, end, "count", own.iloc[-1], reason), bool(heirs))


def _ended(region: str, end: int, heirs: list[str], is_absorbed: bool) -> str:
    earlier = [region, *heirs] if is_absorbed else [region]
    sides = (f"[{', '.join(map(yaml_text, names))}]" for names in (earlier, heirs))
    return (
        f"the counts of {quoted(region)} end in {end}, as those of {listed(map(quoted, heirs))} "
        f"{'rise' if is_absorbed else 'begin'}. If it was split, merged or renamed, its animals "
        "must not be counted twice: take it out of `areas`, and set `region_changes: "
        f"[{{from: {next(sides)}, to: {next(sides)}}}]` under `data.counts`."
    )


def _risen(region: str, end: int, counts: pd.DataFrame) -> list[str]:
    before = counts.loc[end - _YEARS_COMPARED + 1 : end].mean()
    after = counts.loc[end + 1 : end + _YEARS_COMPARED].mean()
    rises = (after - before)[after >= _RISE * before].dropna()
    return [rises.idxmax()] if rises.sum() >= _SHARE_TAKEN * before[region] > 0 else []


def _parts_of(
    region: str, counts: pd.DataFrame, firsts: pd.Series, scenario: Scenario
) -> list[str]:
    """A sum's parts are sought among all regions, an area's or group's, and later-starting ones."""
    own = counts[region].to_numpy()
    sums = [unit.regions for unit in scenario.units if unit.level != "region"]
    for names in (counts.columns, firsts.index[firsts > firsts[region]], *sums):
        is_part = counts.columns.isin(names) & (counts.columns != region)
        values = counts.to_numpy()[:, is_part]
        both = (own > 0) & ((values > 0).sum(axis=1) > 1)
        gaps = np.abs(np.nansum(values[both], axis=1) - own[both])
        # Small counts agree by chance.
        if both.sum() > 1 and own[both].sum() >= 50 and gaps.max() < TOLERANCE:
            return list(counts.columns[is_part])
    return []
