"""A monitoring series: one count or index a year, to set beside a reconstruction."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from quotacli.records.table import Source, read_mapped_table
from quotacli.scenario.bag import MonitoringFile


@dataclass(frozen=True)
class Monitoring:
    """`counts` is indexed by year, and has no blanks."""

    counts: pd.Series
    source: Source
    simulated: bool
    warnings: tuple[str, ...]


def read_monitoring(path: Path, file: MonitoringFile) -> Monitoring:
    mapping = dict(file.columns)
    table = read_mapped_table(path, file, mapping, mapping)
    columns = table.columns(mapping, mapping)
    table.raise_problems()
    table.keep_data_rows([columns["year"]], [columns["count"]])
    counts, first_rows = {}, dict[int, int]()
    for row in table.rows:
        if (year := table.year(row, columns["year"])) is None:
            continue
        if (first := first_rows.setdefault(year, row.number)) != row.number:
            table.complain(row, f"{year} is also in row {first}. Give one total for each year.")
        counts[year] = table.amount(row, columns["count"])
    table.raise_problems()
    series = pd.Series(counts, dtype=float).dropna().sort_index()
    return Monitoring(series, table.source, table.is_simulated, (*table.remarks,))
