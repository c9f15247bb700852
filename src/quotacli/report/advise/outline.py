"""The units in the order of the page, each with the figures that it is introduced by."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from quotacli.population.study import Study
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.report.advise.reasons import Reasons
from quotacli.report.output import cells
from quotacli.report.output.units import distinct_rows
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit


@dataclass(frozen=True)
class StatedRisk:
    odds: str
    percent: str
    limit: str
    is_too_high: bool
    # The percentage if a surprising fall is real, or nothing.
    if_real: str


@dataclass(frozen=True)
class UnitEntry:
    scenario: Scenario
    unit: Unit
    # Its row of the advice table.
    advice: Any
    # The region whose quota is this entry's to set. An area can stand for its only region.
    column: int | None
    is_shot_assumed: bool
    reason: str
    words: Wording
    # Its rows of the table `categories`, if quotas are set in any.
    categories: Sequence[Any] = ()

    @property
    def label(self) -> str:
        return self.words.label(self.unit.level, self.unit.name)

    @property
    def objective(self) -> str:
        return self.words.grouped(str(self.unit.objective or "")).replace("-", "–")

    @property
    def has_range(self) -> bool:
        return bool(self.advice.objective_low < self.advice.objective_high)

    @property
    def split(self) -> str:
        return ", ".join(
            f"{each.category} {self.words.grouped(str(each.quota))}" for each in self.categories
        )

    @property
    def herd(self) -> str:
        """What the hunt is expected to leave."""
        if not self.categories or pd.isna((row := self.categories[0]).sex_ratio):
            return ""
        males, young = f"{100 * row.sex_ratio:.0f}", self.words.percent(row.share_young)
        return self.words("first.herd", males=males, young=young)

    @property
    def other_deaths(self) -> str:
        deaths = self.words.grouped(cells.abundance(self.advice.expected_other_deaths))
        return deaths and self.words("first.other_deaths", count=deaths)

    @property
    def counted(self) -> str:
        return self.words.count(self.scenario, self.advice.last_count)

    @property
    def from_decided(self) -> str:
        change = self.words.signed(self.advice.quota - self.advice.last_decided)
        return change and self.words("first.from_decided", change=change)

    def figure(self, column: str) -> str:
        return self.words.grouped(cells.readable(getattr(self.advice, column)))

    def risk(self, event: str) -> StatedRisk | None:
        """`event` is `below` or `decline`."""
        if pd.isna(risk := getattr(self.advice, f"p_{event}")):
            return None
        limit = self.advice.max_risk if event == "below" else self.advice.max_decline_risk
        words = self.words
        return StatedRisk(
            words.odds(risk),
            words.risk(risk, limit),
            words.percent(limit, exact=True),
            risk > limit,
            words.risk(getattr(self.advice, f"p_{event}_if_real"), limit),
        )

    @property
    def events(self) -> list[str]:
        """The events whose risk is the question. Without an objective, only decline can be."""
        if self.unit.objective is None:
            return ["decline"]
        return ["below"] if pd.isna(self.advice.max_decline_risk) else ["below", "decline"]


def outline(study: Study, tables: dict[str, pd.DataFrame], words: Wording) -> list[list[UnitEntry]]:
    """Each area followed by its regions, and then each group on its own."""
    advice, split = tables["advice"], tables.get("categories", pd.DataFrame())
    scenario, reason_of = study.scenario, Reasons(study.scenario, advice, words)
    rows = {(row.level, row.name): row for row in distinct_rows(scenario, advice).itertuples()}
    regions = {unit.name: unit for unit in scenario.units if unit.level == "region"}
    last_hunt = study.made_up[study.made_up["year"] == study.decision.hunt_year - 1]
    assumed = set(last_hunt.loc[last_hunt["harvest_source"].isin(STAND_INS), "region"])

    def entry(unit: Unit, sets_quota: bool) -> UnitEntry:
        column = scenario.columns(unit)[0] if sets_quota else None
        is_assumed = not assumed.isdisjoint(unit.regions)
        row = rows[unit.level, unit.name]
        own = [
            each
            for each in split.itertuples()
            if (each.level, each.name) == (unit.level, unit.name)
        ]
        return UnitEntry(scenario, unit, row, column, is_assumed, reason_of(row), words, own)

    parts = []
    for area in scenario.areas:
        own = [entry(regions[name], True) for name in area.regions if ("region", name) in rows]
        parts.append([entry(area, not own), *own])
    return parts + [[entry(unit, False)] for unit in scenario.units if unit.level == "group"]
