"""The screen, on the counts and harvests of a population scenario."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records.checks.plausibility.doubts import Review, how_to_confirm
from quotacli.records.checks.plausibility.history import RegionHistory, biology_of, stated_noise
from quotacli.records.checks.plausibility.overlaps import find_overlaps
from quotacli.records.checks.plausibility.scale import stray_years
from quotacli.records.checks.plausibility.screen import Oddity, screen
from quotacli.records.checks.plausibility.series import hidden_codes
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.kinds.entries import Series
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.scenario.population import Scenario

# A region in which so many hunts, and this share of all, pass the population has the wrong unit.
_FEWEST_TOO_LARGE, _SHARE_TOO_LARGE = 3, 1 / 3


@dataclass
class Reviewer:
    """`frame` has its harvests settled, and the places of its counts and harvests."""

    frame: pd.DataFrame
    scenario: Scenario
    tables: Mapping[str, DataTable]
    review: Review = field(default_factory=Review)

    def _place(self, region: str, year: int, column: str) -> tuple[Place, DataTable]:
        is_harvest, frame = column == "harvest", self.frame
        table = self.tables.get("harvests" if is_harvest else "counts", self.tables["counts"])
        row = frame[(frame["region"] == region) & (frame["year"] == year)]
        place = row["place" if is_harvest else "count_place"].iloc[0]
        return place if isinstance(place, Place) else Place(table.name), table

    def _labels(self, region: str) -> list[str]:
        labels = self.scenario.file.data.counts.labels
        return [label for label, meant in labels.items() if name_key(meant) == name_key(region)]

    def overlaps(self) -> list[Remark]:
        """Doubts them. Returns as problems those in which a harvest would revive a region."""
        frame = self.frame[self.frame["region"].isin(self.scenario.regions)]
        problems: list[Remark] = []
        for overlap in find_overlaps(frame, self.scenario):
            odd = overlap.odd
            place, table = self._place(odd.region, odd.year, odd.column)
            if self.review.is_confirmed(odd, place, table, self._labels(odd.region)):
                continue
            message = Remark(
                "{place}: {reason} If it is a region apart, {confirm}.",
                place=place,
                reason=odd.reason,
                confirm=how_to_confirm(odd, table),
            )
            later = frame[(frame["region"] == odd.region) & (frame["year"] > odd.year)]
            is_revived = (later["harvest_source"].isin(STAND_INS) | later["harvest"].isna()).any()
            (problems if overlap.has_ended and is_revived else self.review.doubts).append(message)
        return problems

    def values(
        self, former_areas: Mapping[str, str], unscreened: Mapping[str, Series]
    ) -> set[tuple[str, int]]:
        """Doubts them. Returns the region and year of each odd count, confirmed or not."""
        areas = {region: area.name for area in self.scenario.areas for region in area.regions}
        positions = {area.name: n for n, area in enumerate(self.scenario.areas)}
        histories = {
            region: RegionHistory(
                rows["year"].to_numpy(),
                rows["count"].to_numpy(float),
                # What a rule filled in is nobody's slip.
                rows["harvest"]
                .mask(rows["harvest_source"].isin(["filled", "unused"]))
                .to_numpy(float),
                np.asarray(rows.get("count_se", np.full(len(rows), np.nan)), float),
                biology_of(self.scenario, positions[{**areas, **former_areas}[region]]),
                np.asarray(rows.get("added", 0) - rows.get("other_deaths", 0), float),
            )
            for region, rows in self.frame.groupby("region")
        }
        assumed = self.frame[self.frame["harvest_source"] == "assumed"]
        cells = {("harvest", row.region, row.year) for row in assumed.itertuples()}
        oddities = screen(histories, stated_noise(self.scenario))
        of_wrong_unit = self._wrong_unit(oddities, histories)
        for odd in (each for each in oddities if each not in of_wrong_unit):
            place, table = self._place(odd.region, odd.year, odd.column)
            what = "assumed harvest" if (odd.column, odd.region, odd.year) in cells else ""
            self.review.add(odd, place, table, self._labels(odd.region), what)
        doubted = {(odd.region, odd.year, odd.column) for odd in oddities}
        for key, series in unscreened.items():
            for odd, place in hidden_codes(series):
                if (odd.region, odd.year, odd.column) not in doubted:
                    self.review.add(odd, place, self.tables[key], self._labels(odd.region))
        self._years()
        return {(odd.region, odd.year) for odd in oddities if odd.column == "count"}

    def _wrong_unit(
        self, oddities: list[Oddity], histories: Mapping[str, RegionHistory]
    ) -> list[Oddity]:
        """Doubts as one the harvests that pass the population time and again, and returns them.

        So many are no slips: the counts are not what the scenario takes them for.
        """
        too_large = [odd for odd in oddities if odd.animals is not None]
        times = Counter(odd.region for odd in too_large)
        hunts = {region: np.sum(history.harvests > 0) for region, history in histories.items()}
        if all(times[r] < max(_FEWEST_TOO_LARGE, _SHARE_TOO_LARGE * hunts[r]) for r in hunts):
            return []
        doubted = [
            odd
            for odd in too_large
            if not self.review.is_confirmed(
                odd, *self._place(odd.region, odd.year, odd.column), self._labels(odd.region)
            )
        ]
        if doubted:
            first = doubted[0]
            place, table = self._place(first.region, first.year, first.column)
            has_groups = "groups_per_female" in self.scenario.priors
            self.review.doubts.append(
                Remark(
                    "{place}: the harvest {value} of {region} in {year} {reason}, and so are "
                    "{others} more. If the counts are an index, or of a part of the population, "
                    "set `priors.{key}` to what is counted for each animal. If a harvest is "
                    "right as it stands, {confirm}.",
                    place=place.said,
                    value=f"{first.value:.10g}",
                    region=quoted(first.region),
                    year=first.year,
                    reason=first.reason,
                    others=len(doubted) - 1,
                    key="groups_per_female" if has_groups else "count_per_animal",
                    confirm=how_to_confirm(first, table),
                )
            )
        return too_large

    def _years(self) -> None:
        """With `missing_harvest`, a mistyped year would only be a long gap."""
        frame = self.frame
        rows = frame[frame["count"].notna() | ~frame["harvest_source"].isin(STAND_INS)]
        for year, nearest in stray_years(rows["year"]).items():
            strays = rows[rows["year"] == year]
            # A year that several regions have is no slip of the hand.
            for row in strays.itertuples() if len(strays) == 1 else ():
                column = "harvest" if np.isnan(row.count) else "count"
                reason = Remark(
                    "stands far from all other years, the nearest being {year}", year=nearest
                )
                odd = Oddity(row.region, year, column, getattr(row, column), reason)
                place, table = self._place(row.region, year, column)
                self.review.add(odd, place, table, self._labels(row.region), column)
