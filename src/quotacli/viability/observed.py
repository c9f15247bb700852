"""What was counted and shot, beside the projection without any scenario's changes."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from quotacli.scenario.viability import ViabilityScenario
from quotacli.viability.fitted_start import FittedStart
from quotacli.viability.projection import Projection

COLUMNS = [
    *("population", "year", "count", "count_at_births"),
    *("abundance", "abundance_lower", "abundance_upper", "count_is"),
    *("harvest", "harvested", "harvested_lower", "harvested_upper", "harvest_is"),
]


def observed_table(
    scenario: ViabilityScenario, projection: Projection, fitted: Mapping[str, FittedStart]
) -> pd.DataFrame:
    """The years that have a count or a harvest. What the file states comes before a fit's data."""
    parts = []
    for name, rows in projection.baseline_years.groupby("population", sort=False):
        stated = scenario.file.populations[name].observed
        counts, harvests = stated.counts, stated.harvests
        if start := fitted.get(name):
            counts = dict(start.recorded("count") * start.animals_per_count.mean) | counts
            harvests = dict(start.recorded("harvest")) | harvests
        count, harvest = (rows["year"].map(each).astype(float) for each in (counts, harvests))
        at_births = count * projection.starts[name].left_at_births
        parts.append(
            rows.assign(
                count=count,
                count_at_births=at_births,
                count_is=_place(at_births, rows, "abundance"),
                harvest=harvest,
                harvest_is=_place(harvest, rows, "harvested"),
            )
        )
    table = pd.concat(parts).dropna(subset=["count", "harvest"], how="all")
    return table[COLUMNS].reset_index(drop=True)


def _place(seen: pd.Series, rows: pd.DataFrame, projected: str) -> pd.Series:
    """In whole animals, as the table shows them."""
    lower, upper = (rows[f"{projected}_{end}"].round() for end in ("lower", "upper"))
    places = np.select([seen.round() < lower, seen.round() > upper], ["below", "above"], "within")
    return pd.Series(places, rows.index).where(seen.notna())
