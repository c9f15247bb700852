"""What was advised, decided and shot, year by year."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from quotacli.population.study import Study
from quotacli.records.kinds.population.details import shot_column, shot_labels
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.records.kinds.quota_areas import area_sums, quota_regions
from quotacli.scenario.classes import classes_in
from quotacli.scenario.decided_keys import quota_column
from quotacli.scenario.units import Unit
from quotacli.store.bundles import Bundle

ALL = "all"
FIGURES = ["advised", "decided", "shot"]
COLUMNS = ["level", "name", "year", "category", *FIGURES]
_KEYS = ["region", "year"]


def quota_history(
    study: Study, tables: dict[str, pd.DataFrame], earlier: Mapping[int, Bundle]
) -> pd.DataFrame:
    """Each year with an advised or a decided quota, for the units that have one before this year.

    `tables` are this year's. A sum is blank unless each of its regions has a figure.
    """
    year, scenario = study.decision.hunt_year, study.scenario
    advice = {
        when: {name: bundle.table(name) for name in ("advice", "categories") if name in bundle}
        for when, bundle in earlier.items()
    }
    advised = pd.concat([_advised(when, each) for when, each in (advice | {year: tables}).items()])
    records = dict(zip(FIGURES, (advised, study.decided.frame, _shot(study)), strict=True))
    columns = {name: quota_column(name) for name in scenario.categories}
    parts = []
    for unit in scenario.units:
        for category, column in [(ALL, quota_column()), *columns.items()]:
            sums = {
                figure: area_sums(rows.reindex(columns=[*_KEYS, column]), unit.regions, column)
                for figure, rows in records.items()
            }
            if column == quota_column():
                sums["decided"] = pd.Series(_in_quota_file(study, unit) | dict(sums["decided"]))
            rows = pd.DataFrame(sums, dtype=float).dropna(subset=FIGURES[:2], how="all")
            if (rows.index < year).any():
                rows = rows[rows.index <= year].sort_index().rename_axis("year").reset_index()
                parts.append(rows.assign(level=unit.level, name=unit.name, category=category))
    history = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=COLUMNS)
    return history[COLUMNS].astype({"year": int})


def last_decided(history: pd.DataFrame, advice: pd.DataFrame) -> list[float]:
    """For each row of the advice, the quota that was decided for the hunt before."""
    rows = history[history["year"] == advice["year"].iloc[0] - 1]
    # A unit's total comes before its categories.
    decided = rows.drop_duplicates(["level", "name"]).set_index(["level", "name"])["decided"]
    return [decided.get(key, np.nan) for key in zip(advice["level"], advice["name"], strict=True)]


def _advised(year: int, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Laid out as the decided quotas are."""
    rows = tables["advice"].query("level == 'region'").set_index("name")[[quota_column()]]
    if "categories" in tables:
        split = tables["categories"].query("level == 'region'")
        wide = split.pivot(index="name", columns="category", values="quota")
        rows = rows.join(wide.rename(columns=quota_column))
    return rows.rename_axis("region").reset_index().assign(year=year)


def _shot(study: Study) -> pd.DataFrame:
    """Laid out as the decided quotas are. Categories are blank unless every animal is in one."""
    frame = study.counts.detailed[0]
    is_past = frame["year"] < study.decision.hunt_year
    frame = frame[is_past & ~frame["harvest_source"].isin(STAND_INS)]
    parts = pd.DataFrame(index=frame.index)
    for name, classes in study.scenario.categories.items():
        own = [label for label in shot_labels(frame) if {*classes_in(label)} <= {*classes}]
        parts[quota_column(name)] = frame[list(map(shot_column, own))].sum(axis=1)
    is_whole = np.isclose(parts.sum(axis=1), frame["harvest"])
    return frame[_KEYS].assign(**{quota_column(): frame["harvest"]}).join(parts[is_whole])


def _in_quota_file(study: Study, unit: Unit) -> dict[int, float]:
    """By the year of the hunt, where that file has an area of just these regions."""
    decisions = study.past_decisions
    members = quota_regions(decisions["area"].unique(), study.scenario.units)
    areas = [area for area, regions in members.items() if {*regions} == {*unit.regions}]
    rows = decisions[decisions["area"].isin(areas)]
    return dict(zip(rows["year"] + 1, rows["next_quota"], strict=True))
