"""A monitoring series: one count or index a year, to set beside a reconstruction."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from quotacli.records.checks.idle_keys import idle_key_warnings
from quotacli.records.checks.ledger import COUNTED, reconcile
from quotacli.records.checks.mixtures import refuse_mixtures
from quotacli.records.checks.plausibility.series import review_series
from quotacli.records.file.table import Source, read_mapped_table
from quotacli.records.kinds.entries import Collector
from quotacli.records.kinds.sums import Summer
from quotacli.records.layout.rows import keep_data_rows
from quotacli.scenario.bag import MonitoringFile
from quotacli.scenario.document import Document


@dataclass(frozen=True)
class Monitoring:
    """`counts` is indexed by year, and has no blanks."""

    counts: pd.Series
    source: Source
    simulated: bool
    warnings: tuple[str, ...]
    reconciliation: pd.DataFrame


def read_monitoring(
    path: Path, file: MonitoringFile, document: Document | None = None
) -> Monitoring:
    """`document` is the scenario that `file` is from."""
    mapping = dict(file.columns)
    table = read_mapped_table(path, file, "monitoring", mapping, mapping)
    columns = table.columns(mapping, mapping)
    table.raise_problems()
    year_column = columns.pop("year")
    keep_data_rows(table, [year_column], [columns["count"]])
    collector = Collector(table)
    for row in table.rows:
        if year := table.year(row, year_column):
            collector.add(row, "", "", year, columns)
    entries = collector.entries(Summer(table))
    refuse_mixtures(table, of_deaths=False)
    table.raise_problems()
    counts = {year: entry.values["count"] for year, entry in entries.get("", {}).items()}
    series = pd.Series(counts, dtype=float).dropna().sort_index()
    doubts = review_series(table, entries).doubts
    warnings = (*table.remarks.lines(), *doubts, *idle_key_warnings(document, table))
    account = reconcile(table, {COUNTED: series.sum()})
    return Monitoring(series, table.source, table.is_simulated, warnings, account)
