"""The file of counts, and any file of harvests, each as its entries by region and year."""

from dataclasses import dataclass, field
from pathlib import Path

from quotacli.common.feedback import Feedback
from quotacli.records.entries import Entries
from quotacli.records.forms import read_entries
from quotacli.records.harvests import HARVEST_COLUMNS
from quotacli.records.regions import RegionNames
from quotacli.records.sources import locate
from quotacli.records.sums import Summer
from quotacli.records.table import Table, read_mapped_table
from quotacli.records.totals import TOLERANCE
from quotacli.scenario.file_keys import DataFile
from quotacli.scenario.population import Scenario


@dataclass
class CountFiles:
    """By the file's key under `data`. The tables hold the mistakes in their rows."""

    tables: dict[str, Table] = field(default_factory=dict)
    entries: dict[str, Entries] = field(default_factory=dict)
    summers: dict[str, Summer] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)


def read_count_files(scenario: Scenario, data_dir: Path | None, feedback: Feedback) -> CountFiles:
    data, files = scenario.file.data, CountFiles()
    zero_harvests = data.counts.missing_harvest == "zero"

    def read(key: str, file: DataFile, mapping: dict[str, str | None], needs: list[str]) -> None:
        path = locate(file, scenario.document.path, data_dir, feedback)
        required = ["year", *needs, *["region"] * (len(scenario.regions) > 1)]
        table = files.tables[key] = read_mapped_table(path, file, key, mapping, required)
        names = RegionNames(scenario, table, files.tables)
        files.summers[key] = Summer(table, zero_harvests)
        files.entries[key] = read_entries(table, mapping, needs, names, files.summers[key])

    # Standard errors change the model, so they are read only where the scenario maps them.
    mapping = {k: v for k, v in data.counts.columns if v or k != "count_se"}
    if data.harvests:
        read(
            "counts",
            data.counts,
            {k: mapping[k] for k in mapping if k not in HARVEST_COLUMNS},
            ["count"],
        )
        read("harvests", data.harvests, dict(data.harvests.columns), ["harvest"])
        _compare_harvests(files)
    else:
        read("counts", data.counts, mapping, ["count", *["harvest"] * (not zero_harvests)])
    return files


def _compare_harvests(files: CountFiles) -> None:
    """The counts may have a column of harvests too, which is not read."""
    table = files.tables["counts"]
    if (column := table.find("harvest")) is None or files.tables["harvests"].source == table.source:
        return
    rows = {row.number: row for row in table.rows}
    for region, years in files.entries["counts"].items():
        for year, entry in years.items():
            beside = sum(table.figure(rows[number], column) or 0 for number in entry.place.rows)
            other = files.entries["harvests"].get(region, {}).get(year)
            if not (other.values["harvest"] if other else 0) + TOLERANCE > beside:
                table.remarks.add(
                    entry.place,
                    f"its harvest of {beside:.10g} is not read, and `data.harvests` has fewer. "
                    "Correct one of them, or name the column under `ignore_columns`.",
                )
