"""What a file seems to hold, as keys of a scenario. What is not clear becomes a choice."""

from dataclasses import dataclass, field
from pathlib import Path

from quotacli.common.text import listed, quoted
from quotacli.records.file.cells import Cell
from quotacli.records.file.table import DataTable
from quotacli.records.layout.header import header_key
from quotacli.records.values import vocabulary as words
from quotacli.records.values.estimates import numbers_in
from quotacli.records.values.numbers import parse_number
from quotacli.scenario.open_choices import Choice

# The name of a population that the files do not name.
POPULATION = "Population"


@dataclass
class Proposal:
    path: Path
    form: str = ""
    keys: dict[str, str | Choice] = field(default_factory=dict)
    # From our names to the file's.
    columns: dict[str, str | Choice] = field(default_factory=dict)
    where: dict[str, str | Choice] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    regions: list[str] = field(default_factory=list)
    region_header: str = ""
    # Whether the harvests are other rows of the counts' column.
    has_harvest_rows: bool = False
    # The measures that the file's own words speak of.
    measures: set[str] = field(default_factory=set)
    is_register: bool = False
    usual_count: float = 0
    counts_with_error: int = 0
    counts_without_error: int = 0
    has_blank_harvests: bool = False
    # The headers of columns that look like a further survey.
    surveys: list[str] = field(default_factory=list)
    # What else the user should hear of the file.
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        sheet = self.keys.get("sheet")
        return self.path.name + (f", sheet {quoted(sheet)}" if isinstance(sheet, str) else "")

    def map(self, table: DataTable, ours: str, column: int) -> None:
        """A column of our own name needs no mapping, unless it is one of errors."""
        header = table.headers[column]
        if header and (header_key(header) != header_key(ours) or ours.startswith("count_")):
            self.columns[ours] = header


def named(table: DataTable, columns: list[int], kind: words.Words, *but: words.Words) -> list[int]:
    headers = {column: table.headers[column] for column in columns}
    return [
        column
        for column, header in headers.items()
        if kind.found_in(header) and not any(other.found_in(header) for other in but)
    ]


def titles(table: DataTable, columns: list[int]) -> str:
    return listed(map(table.title, columns), 20)


def value_of(cell: Cell) -> float | None:
    try:
        return parse_number(numbers_in(cell)[0], "point")
    except ValueError:
        return None
