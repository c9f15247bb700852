"""The screen, on the counts and harvests of a population scenario."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from quotacli.common.text import name_key
from quotacli.records.findings import Place
from quotacli.records.plausibility.doubts import Review
from quotacli.records.plausibility.history import History, biology_of, stated_noise
from quotacli.records.plausibility.screen import screen
from quotacli.records.table import Table
from quotacli.scenario.population import Scenario


def review_counts(
    frame: pd.DataFrame, scenario: Scenario, tables: Mapping[str, Table]
) -> tuple[Review, set[tuple[str, int]]]:
    """With the region and year of each odd count, confirmed or not."""
    areas = {region: n for n, area in enumerate(scenario.areas) for region in area.regions}
    histories = {
        region: History(
            rows["year"].to_numpy(),
            rows["count"].to_numpy(float),
            # What a rule filled in is nobody's slip.
            rows["harvest"].mask(rows["harvest_source"] == "filled").to_numpy(float),
            rows["count_se"].to_numpy(float) if "count_se" in rows else np.full(len(rows), np.nan),
            biology_of(scenario, areas[region]),
        )
        for region, rows in frame.groupby("region")
    }
    review, cells = Review(), frame.set_index(["region", "year"])
    oddities = screen(histories, stated_noise(scenario))
    for odd in oddities:
        row, is_harvest = cells.loc[odd.region, odd.year], odd.column == "harvest"
        table = tables.get("harvests" if is_harvest else "counts", tables["counts"])
        place = row["place" if is_harvest else "count_place"]
        labels = scenario.file.data.counts.labels
        review.add(
            odd,
            place if isinstance(place, Place) else Place(table.name),
            table,
            [label for label, region in labels.items() if name_key(region) == name_key(odd.region)],
            "assumed harvest" if is_harvest and row["harvest_source"] == "assumed" else "",
        )
    return review, {(odd.region, odd.year) for odd in oddities if odd.column == "count"}
