"""Past quota decisions: an area's count, and the quota that was set for the year after."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import listed, name_key, quoted
from quotacli.records.numbers import as_text
from quotacli.records.sources import locate
from quotacli.records.table import Source, read_mapped_table
from quotacli.scenario.population import Scenario

FEWEST_DECISIONS = 5
# The one area of a file that names none.
WHOLE_POPULATION = "All regions"


@dataclass(frozen=True)
class Quotas:
    """`frame` has `area, year, count, next_quota`, sorted by area and year, with no blanks."""

    frame: pd.DataFrame
    source: Source
    simulated: bool
    warnings: tuple[str, ...]


def read_quotas(
    scenario: Scenario, data_dir: Path | None = None, feedback: Feedback = SILENT
) -> Quotas | None:
    if (file := scenario.file.data.quotas) is None:
        return None
    mapping = dict(file.columns)
    path = locate(file, scenario.document.path, data_dir, feedback)
    required = ["year", "count", "next_quota"]
    table = read_mapped_table(path, file, mapping, required)
    columns = table.columns(mapping, required)
    table.raise_problems()
    keys = [columns[key] for key in ("year", "area") if key in columns]
    table.keep_data_rows(keys, [columns["count"], columns["next_quota"]])
    names = {name_key(unit.name): unit.name for unit in scenario.units}
    names |= {name_key(label): name for label, name in file.labels.items()}
    sole_area = scenario.areas[0].name if len(scenario.areas) == 1 else WHOLE_POPULATION
    first_rows: dict[tuple[str, int], int] = {}
    rows, warnings = [], table.remarks
    for row in table.rows:
        if (year := table.year(row, columns["year"])) is None:
            continue
        written = as_text(row[columns["area"]]) if "area" in columns else sole_area
        area = names.setdefault(name_key(written), written)
        count, quota = (table.amount(row, columns[key]) for key in ("count", "next_quota"))
        if not area:
            table.complain(row, "the area is blank. Fill it in on every row.")
        elif (first := first_rows.setdefault((area, year), row.number)) != row.number:
            message = f"is a duplicate: {quoted(area)} in {year} is also in row {first}."
            table.complain(row, f"{message} Keep one of them.")
        elif count is not None and quota is not None:
            if np.isnan(count + quota):
                warnings.append(f"{table.place(row)}: left out, as the count or quota is blank.")
            else:
                rows.append((area, year, count, quota))
    table.raise_problems()
    frame = pd.DataFrame(rows, columns=["area", "year", "count", "next_quota"])
    thin = [
        area
        for area, series in frame.groupby("area")
        if len(series) < FEWEST_DECISIONS
        or series["count"].nunique() < 3
        or (series["next_quota"] > 0).sum() < 3
    ]
    if thin or frame.empty:
        table.problems.append(
            f"{table.name}: too few decisions for the quota models in "
            f"{listed(map(quoted, thin)) or 'this file'}. Each area needs {FEWEST_DECISIONS} "
            "years, 3 different counts and 3 quotas above 0. Check its spelling, or "
            "remove its rows."
        )
    table.raise_problems()
    return Quotas(
        frame.sort_values(["area", "year"], ignore_index=True),
        table.source,
        table.is_simulated,
        (*warnings,),
    )
