"""The files of counts, harvests and surveys, each as its entries by region and year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import name_key, quoted
from quotacli.records.checks.stray_columns import remark_on_unread_numbers, unread_by_all
from quotacli.records.checks.unread_surveys import remark_on_unread_surveys
from quotacli.records.file.findings import Place
from quotacli.records.file.sources import locate
from quotacli.records.file.table import DataTable, read_mapped_table, source_at
from quotacli.records.kinds.entries import Collector, Entries, Series
from quotacli.records.kinds.population.count_errors import BOUNDS, CountErrors
from quotacli.records.kinds.population.deaths import DEATH_COLUMNS, add_up_columns
from quotacli.records.kinds.population.details import shot_column
from quotacli.records.kinds.population.harvests import FEMALE_COLUMNS, HARVEST_COLUMNS
from quotacli.records.kinds.population.region_changes import apply_changes
from quotacli.records.kinds.population.register import Register, read_register, register_table
from quotacli.records.kinds.population.shot_classes import add_up
from quotacli.records.kinds.population.surveys import (
    per_unit_effort,
    require_effort,
    require_observations,
)
from quotacli.records.kinds.sums import Summer
from quotacli.records.layout.forms import read_entries
from quotacli.records.layout.header import header_key
from quotacli.records.layout.totals import TOLERANCE
from quotacli.records.layout.year_columns import table_with_year_columns
from quotacli.records.values.bag_words import HEADERS
from quotacli.records.values.numbers import as_text
from quotacli.records.values.regions import RegionNames
from quotacli.scenario.classes import label_of
from quotacli.scenario.data_files import (
    EstimatesFile,
    HarvestColumns,
    HarvestsFile,
    SurveyFile,
    harvests_key,
    survey_key,
)
from quotacli.scenario.file_keys import DataFile
from quotacli.scenario.population import Scenario

Columns = dict[str, str | None]


@dataclass
class CountFiles:
    """What the files hold, by each file's key under `data`.

    The tables hold the mistakes in their rows.
    """

    tables: dict[str, DataTable] = field(default_factory=dict)
    entries: dict[str, Entries] = field(default_factory=dict)
    # What the screen of the counts and harvests does not see by itself.
    unscreened: dict[str, Series] = field(default_factory=dict)
    # The area of each region that was split.
    former_areas: dict[str, str] = field(default_factory=dict)
    assumptions: list[Remark] = field(default_factory=list)
    # The files of `data.harvests`.
    harvests: list[tuple[DataTable, Entries]] = field(default_factory=list)

    @property
    def observed(self) -> Entries:
        """The entries of the counts, and of a survey in the years without one."""
        merged: Entries = {}
        for key in (key for key in reversed(self.entries) if not key.startswith("harvests")):
            for region, years in self.entries[key].items():
                merged[region] = merged.get(region, {}) | years
        return {region: merged[region] for region in self.entries["counts"]}


def read_count_files(scenario: Scenario, data_dir: Path | None, feedback: Feedback) -> CountFiles:
    reader = _CountReader(scenario, data_dir, feedback)
    reader.read_counts()
    data, files = scenario.file.data, reader.files
    keys = [harvests_key(number) for number in range(len(data.harvests))]
    registers = list(map(reader.read_harvests, keys, data.harvests))
    for name, survey in data.surveys.items():
        reader.read_survey(name, survey)
    for key, table in files.tables.items():
        unread = unread_by_all(table, files.tables.values())
        if key == "counts":
            remark_on_unread_surveys(table, unread)
        remark_on_unread_numbers(table, unread)
    if len(keys) == 1:
        _compare_harvests(files)
    files.former_areas = apply_changes(scenario, files.entries, reader.summers)
    if data.counts.columns.effort:
        per_unit_effort(files.entries["counts"])
    for key, file, register in zip(keys, data.harvests, registers, strict=True):
        if register:
            register.fill_quiet_years(files.observed, is_alone=len(keys) == 1)
            files.assumptions += register.assumptions
        elif file.only_regions and len(keys) == 1:
            _remark_on_absent_regions(files)
        files.harvests.append((files.tables[key], files.entries[key]))
    return files


class _CountReader:
    def __init__(self, scenario: Scenario, data_dir: Path | None, feedback: Feedback) -> None:
        self.scenario, self.data_dir, self.feedback = scenario, data_dir, feedback
        self.zero_harvests = scenario.file.data.counts.missing_harvest == "zero"
        self.files, self.summers = CountFiles(), dict[str, Summer]()

    def read_counts(self) -> None:
        data = self.scenario.file.data
        needs = [] if data.harvests or self.zero_harvests else ["harvest"]
        self._estimates(
            "counts",
            data.counts,
            needs,
            (*HARVEST_COLUMNS, *DEATH_COLUMNS) if data.harvests else (),
        )

    def read_survey(self, name: str, file: SurveyFile) -> None:
        key = survey_key(name)
        if file.kind == "composition":
            groups = self.scenario.classes.groups(file.classes)
            self._classes(key, file, {label_of(groups[each]): each for each in groups}, "count")
        else:
            self._estimates(key, file, [], ())
        require_observations(self.files.tables[key], self.files.entries[key])

    def _estimates(
        self, key: str, file: EstimatesFile, needs: list[str], elsewhere: Sequence[str]
    ) -> None:
        # Errors and effort change the model, so they are read only where the scenario maps them.
        mapping = {
            ours: theirs
            for ours, theirs in file.columns.mapping.items()
            if (theirs or ours not in ("count_se", "effort", "quota", *BOUNDS))
            and ours not in elsewhere
        }
        needs = ["count", *needs, *(["effort"] if file.columns.effort else [])]
        table, is_across = self._table(key, file, mapping, needs)
        errors = CountErrors(table, file)
        self._entries(table, mapping, needs, is_across, errors)
        if file.columns.effort:
            require_effort(table, self.files.entries[key])
        errors.remark_on_size()
        self.files.assumptions += errors.assumptions

    def _classes(
        self, key: str, file: SurveyFile | HarvestsFile, columns: Mapping[str, str], role: str
    ) -> None:
        """A file with a column for each group of classes. Their `role` is for the accounts."""
        mapping: Columns = {"year": file.columns.year, "region": file.columns.region, **columns}
        table, is_across = self._table(key, file, mapping, list(columns))
        has_total = False
        if role == "harvest":
            further = _of_harvests(file.columns.mapping)
            has_total = bool(further["harvest"] or table.find("harvest") is not None)
            has_total &= "harvest" not in map(header_key, columns.values())
            mapping |= {ours: at for ours, at in further.items() if has_total or ours != "harvest"}
        self._entries(table, mapping, list(columns), is_across)
        if not has_total:
            table.roles |= {at: role for at, ours in table.roles.items() if ours in columns}

    def _read_shot_classes(self, key: str, file: HarvestsFile) -> None:
        """A model without classes takes the sum of the columns, whatever they are called."""
        groups: dict[str, tuple[str, ...]] = {header: (header,) for header in file.classes}
        rest: tuple[str, ...] = ()
        if self.scenario.model.follows_classes:
            groups = self.scenario.classes.groups(file.classes)
            rest = self.scenario.classes.outside(groups.values())
        columns = {shot_column(label_of(each)): header for header, each in groups.items()}
        self._classes(key, file, columns, "harvest")
        by_column = {column: groups[header] for column, header in columns.items()}
        add_up(self.files.tables[key], self.files.entries[key], by_column, rest)

    def read_harvests(self, key: str, file: HarvestsFile) -> Register | None:
        if file.classes:
            self._read_shot_classes(key, file)
            return None
        mapping = _of_harvests(file.columns.mapping)
        table, is_across = self._table(key, file, mapping, ["harvest"])
        names = RegionNames(self.scenario, table, self.files.tables)
        is_plain = (
            is_across or "harvest+1" in mapping or _has_a_harvest_a_year(table, mapping, names)
        )
        animals = (
            None
            if is_plain and not (file.columns.are_of_animals or file.causes)
            else register_table(table.source, file, key)
        )
        if animals is None:
            self._entries(table, mapping, ["harvest"], is_across)
            return None
        for ours in (ours for ours in FEMALE_COLUMNS if mapping[ours]):
            message = (
                f"the females come from each animal's sex and age. Remove `{ours}` from `columns`."
            )
            animals.complain(animals.header, message)
        for ours in (ours for ours in (*DEATH_COLUMNS, "harvest+1") if mapping.get(ours)):
            message = (
                f"a register has one row an animal, so {quoted(mapping[ours])} cannot be read. "
                "Remove it from `columns`, and tell other deaths by `causes`."
            )
            animals.complain(animals.header, message)
        self.files.tables[key] = animals
        self.summers[key] = Summer(animals, of_single_animals=True)
        names = RegionNames(self.scenario, animals, self.files.tables)
        register = read_register(animals, file, names, self.scenario)
        self.files.entries[key] = register.entries
        self.files.unscreened[key] = register.classes
        return register

    def _table(
        self, key: str, file: DataFile, mapping: Columns, needs: list[str]
    ) -> tuple[DataTable, bool]:
        """The table, and whether its years are columns."""
        path = locate(file, self.scenario.document.path, self.data_dir, self.feedback)
        required = ["year", *needs, *(["region"] if len(self.scenario.regions) > 1 else [])]
        try:
            table = read_mapped_table(path, file, key, mapping, required)
        except InputError:
            # Rows marked "count" and "harvest" pass for two headers.
            if across := table_with_year_columns(source_at(path, file), file, key):
                return across, True
            raise
        if not _has_years(table, mapping) and (
            across := table_with_year_columns(table.source, file, key)
        ):
            return across, True
        return table, False

    def _entries(
        self,
        table: DataTable,
        mapping: Columns,
        needs: list[str],
        is_across: bool,
        errors: CountErrors | None = None,
    ) -> None:
        self.files.tables[table.key] = table
        names = RegionNames(self.scenario, table, self.files.tables)
        summer = self.summers[table.key] = Summer(table, self.zero_harvests)
        collector = Collector(table, errors=errors)
        self.files.entries[table.key] = read_entries(
            mapping, needs, names, collector, summer, is_across
        )
        self.files.unscreened[table.key] = collector.unscreened
        add_up_columns(table, self.files.entries[table.key], self.zero_harvests)


def _of_harvests(mapping: Columns) -> Columns:
    """Without the columns of a register."""
    names = HarvestColumns.model_fields
    return {ours: at for ours, at in mapping.items() if ours.partition("+")[0] in names}


def _has_years(table: DataTable, mapping: Columns) -> bool:
    """Whether the file has its years in a column.

    "Year" may also stand in the corner, over the regions and before the years.
    """
    if mapping["year"] or (column := table.find("year")) is None:
        return bool(mapping["year"])
    return not table.rows or any(as_text(row[column])[:1].isdigit() for row in table.rows)


def _has_a_harvest_a_year(table: DataTable, mapping: Columns, names: RegionNames) -> bool:
    """Rather than a row for each animal, or for each day, sex or age."""
    year, region, harvest = (table.find(mapping[at] or at) for at in ("year", "region", "harvest"))
    if year is None:
        return False
    if harvest is None:
        return region is None and any(header in names for header in table.headers)
    traits = {name for key in ("date", "sex", "age") for name in (key, *HEADERS[key])}
    traits -= set(map(header_key, table.file.where))
    if traits.isdisjoint(map(header_key, table.headers)):
        return True
    keys = [column for column in (year, region) if column is not None]
    keys += [at for name in table.file.where if (at := table.find(name)) is not None]
    labels = [tuple(name_key(as_text(row[key])) for key in keys) for row in table.rows]
    dated = [each for each in labels if each[0][:1].isdigit()]
    return len(set(dated)) == len(dated)


def _remark_on_absent_regions(files: CountFiles) -> None:
    """`only_regions` may have left one out under another name."""
    table, shot = files.tables["harvests"], files.entries["harvests"]
    absent = [at for at, years in files.entries["counts"].items() if years and not shot.get(at)]
    if absent and ("only_regions",) in table.used:
        table.remarks.add(
            Place(table.name),
            Remark(
                "has no harvests of {regions}. If `only_regions` leaves them out "
                "under another name, add that to `labels`.",
                regions=remark_list(map(quoted, absent)),
            ),
        )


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
            if not (other.values.get("harvest", 0) if other else 0) + TOLERANCE > beside:
                table.remarks.add(
                    entry.place,
                    Remark(
                        "its harvest of {harvest:.10g} is not read, and `data.harvests` has "
                        "fewer. Correct one of them, or name the column under `ignore_columns`.",
                        harvest=beside,
                    ),
                )
