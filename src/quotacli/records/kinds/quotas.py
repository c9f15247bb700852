"""Past quota decisions: an area's count, and the quota that was set for the year after."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.remarks import Remark
from quotacli.common.text import listed, name_key, quoted
from quotacli.records.checks.idle_keys import idle_key_warnings
from quotacli.records.checks.ledger import ANIMALS, COUNTED, reconcile
from quotacli.records.checks.mixtures import refuse_mixtures
from quotacli.records.checks.plausibility.series import review_series
from quotacli.records.file.sources import locate
from quotacli.records.file.table import DataTable, Source, read_mapped_table
from quotacli.records.kinds.entries import Collector, Entries
from quotacli.records.kinds.sums import Summer
from quotacli.records.layout.rows import keep_data_rows
from quotacli.records.values.numbers import as_text
from quotacli.records.values.regions import NOT_NAMED
from quotacli.scenario.data_files import QuotasFile
from quotacli.scenario.population import Scenario

FEWEST_DECISIONS = 5
# The one area of a file that names none.
WHOLE_POPULATION = "All regions"
_MEASURES = ("count", "next_quota")


@dataclass(frozen=True)
class Quotas:
    """`frame` has `area, year, count, next_quota`, sorted by area and year, with no blanks.

    `doubts` and `confirmed` are as those of the counts.
    """

    frame: pd.DataFrame
    source: Source
    simulated: bool
    warnings: tuple[Remark, ...]
    reconciliation: pd.DataFrame
    doubts: list[Remark]
    confirmed: pd.DataFrame


def read_quotas(
    scenario: Scenario, data_dir: Path | None = None, feedback: Feedback = SILENT
) -> Quotas | None:
    if (file := scenario.file.data.quotas) is None:
        return None
    path = locate(file, scenario.document.path, data_dir, feedback)
    table = read_mapped_table(path, file, "quotas", dict(file.columns), ["year", *_MEASURES])
    entries = _read_entries(table, file, scenario)
    refuse_mixtures(table, of_deaths=False)
    table.raise_problems()
    rows = []
    for area, years in entries.items():
        for year, entry in years.items():
            values = [entry.values[measure] for measure in _MEASURES]
            if pd.isna(values).any():
                entry.leave_out(table, "a blank count or quota")
                table.remarks.add(entry.place, Remark("left out, as the count or quota is blank."))
            else:
                rows.append((area, year, *values))
    frame = pd.DataFrame(rows, columns=["area", "year", *_MEASURES])
    _require_decisions(frame, table.name)
    review = review_series(table, entries, shot="next_quota")
    idle = idle_key_warnings(scenario.document, table)
    return Quotas(
        frame.sort_values(["area", "year"], ignore_index=True),
        table.source,
        table.is_simulated,
        (*table.remarks.lines(), *review.doubts, *idle),
        reconcile(table, {ANIMALS: frame["next_quota"].sum(), COUNTED: frame["count"].sum()}),
        review.doubts,
        review.confirmed,
    )


def _read_entries(table: DataTable, file: QuotasFile, scenario: Scenario) -> Entries:
    columns = table.columns(dict(file.columns), ["year", *_MEASURES])
    table.raise_problems()
    keys = {key: columns.pop(key) for key in ("year", "area") if key in columns}
    known = {name_key(unit.name): unit.name for unit in scenario.units}
    labels = {name_key(label): name for label, name in file.labels.items()}
    keep_data_rows(
        table,
        list(keys.values()),
        list(columns.values()),
        lambda at: name_key(at) in known | labels,
    )
    sole_area = scenario.areas[0].name if len(scenario.areas) == 1 else WHOLE_POPULATION
    collector, spellings = Collector(table, "area"), dict(known)
    for row in table.rows:
        written = as_text(row[keys["area"]]) if "area" in keys else sole_area
        name = labels.get(name_key(written), written)
        if name_key(written) in labels:
            table.used.add(("labels",))
        if file.only_regions and "area" in keys and name and name_key(name) not in known:
            table.used.add(("only_regions",))
            table.leave_out(row, NOT_NAMED)
        elif (year := table.year(row, keys["year"])) and name:
            collector.add(row, spellings.setdefault(name_key(name), name), written, year, columns)
        elif year:
            table.complain(row, "the area is blank. Fill it in on every row.")
    return collector.entries(Summer(table))


def is_enough_for_models(decisions: pd.DataFrame) -> bool:
    """Of one area's decisions."""
    hunts = (decisions["next_quota"] > 0).sum()
    return len(decisions) >= FEWEST_DECISIONS and min(decisions["count"].nunique(), hunts) >= 3


def _require_decisions(frame: pd.DataFrame, file_name: str) -> None:
    thin = [area for area, rows in frame.groupby("area") if not is_enough_for_models(rows)]
    if thin or frame.empty:
        raise InputError(
            f"{file_name}: too few decisions for the quota models in "
            f"{listed(map(quoted, thin)) or 'this file'}. Each area needs {FEWEST_DECISIONS} "
            "years, 3 different counts and 3 quotas above 0. Check its spelling, or "
            "remove its rows."
        )
