"""The areas of the quota file, as sums of the regions of the counts."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.records.kinds.quotas import WHOLE_POPULATION, Quotas
from quotacli.scenario.units import Unit

Members = Mapping[str, Sequence[str]]
# Counts are revised a little between reports. More than this is another unit or area.
SAME_SCALE_WITHIN = 1.15


def quota_regions(areas: Iterable[str], units: Sequence[Unit]) -> dict[str, tuple[str, ...]]:
    """The regions of each quota area that the scenario knows, as an area, group or region."""
    known = {name_key(WHOLE_POPULATION): tuple(u.name for u in units if u.level == "region")}
    for level in ("region", "group", "area"):
        known |= {name_key(unit.name): unit.regions for unit in units if unit.level == level}
    return {area: known[name_key(area)] for area in areas if name_key(area) in known}


def area_sums(counts: pd.DataFrame, regions: Sequence[str], column: str) -> pd.Series:
    """By year, for the years in which every one of the regions has a recorded value."""
    if column == "harvest" and "harvest_source" in counts:
        counts = counts[~counts["harvest_source"].isin(STAND_INS)]
    wide = counts.pivot(index="year", columns="region", values=column)
    return wide.reindex(columns=list(regions)).sum(axis=1, min_count=max(len(regions), 1)).dropna()


def scale_warnings(quotas: Quotas, counts: pd.DataFrame, units: Sequence[Unit]) -> list[Remark]:
    """A rule that was fitted to the quota file's counts is applied to the regions' sums."""
    warnings = []
    for area, regions in quota_regions(quotas.frame["area"].unique(), units).items():
        own = quotas.frame[quotas.frame["area"] == area].set_index("year")["count"]
        sums = area_sums(counts, regions, "count")
        ratios = (own / sums[sums > 0]).dropna()
        if len(ratios) and not 1 / SAME_SCALE_WITHIN <= ratios.median() <= SAME_SCALE_WITHIN:
            warnings.append(
                Remark(
                    "{file}: the counts of {area} are {ratio:.2g} times the sums of its regions, "
                    "so `policy` and the past rules of `evaluate` will mislead. Give both files "
                    "the same unit and regions.",
                    file=quotas.source.path.name,
                    area=quoted(area),
                    ratio=ratios.median(),
                )
            )
    return warnings
