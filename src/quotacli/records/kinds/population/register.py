"""A register with one row an animal, or a table by sex and age, as harvests by region and year."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import median

import numpy as np
import pandas as pd

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import quoted, year_spans
from quotacli.records.checks.mixtures import refuse_other_regions
from quotacli.records.file.findings import Place, regions_in_years
from quotacli.records.file.table import DataTable, Source, read_source
from quotacli.records.kinds.animals import Animals, read_animals
from quotacli.records.kinds.entries import Entries, Series
from quotacli.records.kinds.population.deaths import find_causes, with_other_deaths
from quotacli.records.kinds.population.harvests import FEMALE_COLUMNS
from quotacli.records.kinds.population.seasons import remark_on_seasons
from quotacli.records.kinds.population.shot_classes import age_labels_of, with_classes
from quotacli.records.kinds.sums import Entry
from quotacli.records.layout.bag_layout import (
    expected_headers,
    find_layout,
    has_trait_columns,
    named_columns,
    optional_headers,
)
from quotacli.records.layout.bag_numbers import labels_of
from quotacli.records.values.bag_words import FEMALE, UNKNOWN, is_unknown
from quotacli.records.values.regions import RegionNames
from quotacli.records.values.vocabulary import IDENTIFIER
from quotacli.scenario.bag import BagColumns, BagFile
from quotacli.scenario.data_files import HarvestsFile
from quotacli.scenario.file_keys import RegisterFile
from quotacli.scenario.population import Scenario

# Fewer animals than this may all be old by chance.
_FEWEST_AGED = 20
# In a region that usually has so many, a year without a row is worth a word.
_STEADY_HUNT = 5


def as_bag_file(file: HarvestsFile) -> BagFile:
    columns = {name: file.columns.mapping[name] for name in BagColumns.model_fields}
    keys = {name: getattr(file, name) for name in RegisterFile.model_fields}
    return BagFile.model_construct(**keys, columns=BagColumns(**columns))


def register_table(source: Source, file: HarvestsFile, key: str) -> DataTable | None:
    """If the file has a date, a sex or an age, or is a bare list of years."""
    bag = as_bag_file(file)
    table = read_source(source, file, key, expected_headers(bag), optional_headers(bag))
    keys = named_columns(table, bag)
    is_register = bool(table.problems or file.causes or keys.keys() & {"date", "sex", "age"})
    if not is_register and "year" in keys and "harvest" not in keys:
        is_register = has_trait_columns(table, bag, keys) or _lists_years(table, keys)
    return table if is_register or file.columns.are_of_animals else None


def _lists_years(table: DataTable, keys: dict[str, int]) -> bool:
    """Most rows share their year and region, and no column could be the harvest."""
    if any(table.figures(n) and not IDENTIFIER.found_in(table.headers[n]) for n in table.unread):
        return False
    return 2 * len({labels_of(row, keys.values()) for row in table.rows}) <= len(table.rows) > 0


@dataclass
class Register:
    table: DataTable
    entries: Entries = field(default_factory=dict)
    # Those with any row, of whichever region.
    years: set[int] = field(default_factory=set)
    assumptions: list[Remark] = field(default_factory=list)
    # Of a table of counts, each sex and age of each region.
    classes: Series = field(default_factory=dict)

    def fill_quiet_years(self, counts: Entries, is_alone: bool) -> None:
        """A region without a row had nothing shot, within the register's years and its own.

        Beside other files of harvests, it speaks only for the regions that it names.
        """
        if not is_alone:
            counts = {region: years for region, years in counts.items() if self.entries.get(region)}
        if not self.years:
            return
        columns = {
            key for years in self.entries.values() for e in years.values() for key in e.values
        }
        last_counted = max((year for years in counts.values() for year in years), default=0)
        quiet, unusual = set(), []
        if absent := [
            region for region in counts if counts[region] and not self.entries.get(region)
        ]:
            self.table.remarks.add(
                Place(self.table.name),
                Remark(
                    "no row is of {names}, so nothing was ever shot there. If the file has "
                    "another name for it, add that to `labels`.",
                    names=remark_list(map(quoted, absent)),
                ),
            )
        for region in (region for region in counts if counts[region]):
            shot = self.entries.setdefault(region, {})
            own = [*counts[region], *shot]
            last = max(self.years) if last_counted in own else min(max(own), max(self.years))
            usual = median([entry.values["harvest"] for entry in shot.values()] or [0])
            for year in sorted(set(range(max(min(own), min(self.years)), last + 1)) - set(shot)):
                if year in self.years and usual >= _STEADY_HUNT:
                    unusual.append((region, year))
                zeros = dict.fromkeys(columns or ["harvest"], 0.0)
                shot[year] = Entry(Place(self.table.name), zeros, {})
                quiet |= {year} - self.years
        if quiet:
            self.assumptions.append(
                Remark(
                    "{file} has no row at all for {years}, so no animal is taken to have been "
                    "shot then.",
                    file=self.table.name,
                    years=remark_list(year_spans(quiet)),
                )
            )
        if unusual:
            self.assumptions.append(
                Remark(
                    "{file} has no row for {cells}, so no animal is taken to have been "
                    "shot there then. If the region went by another name, add it to "
                    "`labels`.",
                    file=self.table.name,
                    cells=regions_in_years(unusual),
                )
            )


def read_register(
    table: DataTable, file: HarvestsFile, names: RegionNames, scenario: Scenario
) -> Register:
    bag = as_bag_file(file)
    bag = bag.model_copy(update={"age_labels": age_labels_of(scenario.classes) | bag.age_labels})
    cause = find_causes(table, file)
    layout = find_layout(table, bag, needs_traits=False)
    table.roles |= {} if cause is None else {cause: "cause"}
    if "region" not in layout.keys and (len(names.regions) > 1 or file.only_regions):
        table.columns({"region": None}, ["region"])
        table.raise_problems()
    animals, assumptions = read_animals(table, bag, layout)
    if "region" not in layout.keys:
        refuse_other_regions(table, names.__contains__)
    register = Register(table, years={each.year for each in animals}, assumptions=assumptions)
    frame = _placed(table, animals, names, has_regions="region" in layout.keys)
    if frame.empty:
        return register
    for row in frame[frame["region"] != ""].itertuples() if layout.counts else ():
        series = register.classes.setdefault(("harvest", (row.region, row.sex, str(row.age))), [])
        series.append((Place(table.name, (row.row,)), row.region, row.year, row.harvest))
    # Ageing laboratories write 0+, 1+, 2+ for completed years.
    if frame.loc[frame["age"] > 0, "is_minimum"].all():
        frame["is_minimum"] &= frame["age"] == frame["age"].max()
    if scenario.model.follows_classes:
        frame, said = with_classes(frame, scenario.classes, table)
        register.assumptions += said
    else:
        frame = _with_females(frame, file.older_from_age, register, bool(scenario.female_columns))
    frame = _shared_out(frame, register)
    if cause is not None:
        frame = with_other_deaths(frame, table, file, cause)
    measures = _measures(frame)
    for (region, year), rows in frame.groupby(["region", "year"]):
        place = Place(table.name, tuple(sorted(set(rows["row"]))))
        values = rows[measures].sum().to_dict()
        register.entries.setdefault(region, {})[year] = Entry(place, values, {})
    remark_on_seasons(table, animals, bag)
    return register


def _measures(frame: pd.DataFrame) -> list[str]:
    return [column for column in frame if column.startswith(("harvest", "other_deaths"))]


def _placed(
    table: DataTable, animals: Iterable[Animals], names: RegionNames, has_regions: bool
) -> pd.DataFrame:
    """`region` is blank where it is unknown, and `reason` says why one is left out."""
    rows = []
    for each in animals:
        label, region, reason = each.region if has_regions else names.regions[0], "", ""
        if label in names or not is_unknown(label):
            if reason := names.why_not(label, each.row) or "":
                table.leave_out(each.row, reason)
            elif not (region := names.resolve(label, each.row) or ""):
                continue
        age = math.nan if each.age.years is None else each.age.years
        traits = (each.sex, age, each.age.is_minimum)
        rows.append((each.row.number, each.year, region, reason, *traits, each.harvest))
    columns = ["row", "year", "region", "reason", "sex", "age", "is_minimum", "harvest"]
    return pd.DataFrame(rows, columns=columns)


def _share(frame: pd.DataFrame, known: pd.Series, *likenesses: list[str]) -> pd.Series:
    """`known` is 1, 0 or NaN. A NaN becomes the mean of the most alike animals that are known."""
    weights = frame["harvest"].where(known.notna(), 0)
    share = known
    for keys in likenesses:
        by = [frame[key] for key in keys] or np.zeros(len(frame))
        sums = pd.DataFrame({"of": weights * known, "all": weights}).groupby(by).transform("sum")
        share = share.fillna(sums["of"] / sums["all"])
    return share


def _with_females(
    frame: pd.DataFrame, older_from_age: int, register: Register, by_class: bool
) -> pd.DataFrame:
    """`by_class` says that the model takes the females off, so that their shares matter."""
    table, used = register.table, frame["harvest"].where(frame["reason"] == "", 0)
    ages, is_minimum = frame["age"], frame["is_minimum"]
    is_open = ages.isna() | (is_minimum & (ages < older_from_age))
    older = (ages >= older_from_age).astype(float).mask(is_open)
    female = (frame["sex"] == FEMALE).astype(float).mask(frame["sex"] == UNKNOWN)
    if not (frame["harvest"][older.notna()].any() and frame["harvest"][female.notna()].any()):
        if by_class:
            register.assumptions.append(
                Remark(
                    "{file} does not give both sex and age, so the females are taken to be their "
                    "share in `harvest_composition`.",
                    file=table.name,
                )
            )
        return frame
    table.used.add(("older_from_age",))
    classed = frame.assign(older=older, female=female)
    is_female = _share(classed, female, ["year", "older"], ["older"], ["year"], [])
    is_older = _share(classed, older, ["year", "female"], ["female"], ["year"], [])
    unsexed, unaged = used[female.isna()].sum(), used[older.isna() & (female != 0)].sum()
    if unsexed or unaged:
        said = Remark(
            "{unsexed:.10g} animals of unknown sex, and {unaged:.10g} of unknown age that "
            "may be females, are shared out like the others of their year",
            unsexed=unsexed,
            unaged=unaged,
        )
        table.notes.append(said)
        register.assumptions += (
            [Remark("In {file}, {said}.", file=table.name, said=said)] if by_class else []
        )
    if by_class and ages.min() >= older_from_age and used.sum() >= _FEWEST_AGED:
        table.remarks.add(
            Place(table.name),
            Remark(
                "no animal is younger than {older}. If the young of the year are written as age "
                "{youngest:g}, set `older_from_age: {next:g}` for this file.",
                older=older_from_age,
                youngest=ages.min(),
                next=ages.min() + 1,
            ),
        )
    females = frame["harvest"] * is_female
    classes = (females * is_older, females * (1 - is_older))
    return frame.assign(**dict(zip(FEMALE_COLUMNS, classes, strict=True)))


def _shared_out(frame: pd.DataFrame, register: Register) -> pd.DataFrame:
    """Animals of no region go to all, in proportion to the year's harvests, else to all years'."""
    table = register.table
    is_lost = (frame["region"] == "") & (frame["reason"] == "")
    placed, parts = frame[~is_lost], []
    if is_lost.any() and not placed["harvest"].any():
        table.problems.add(Place(table.name), "no animal has a region. Fill them in.")
        return placed
    measures = _measures(frame)
    away: dict[str, float] = defaultdict(float)
    for year, lost in frame[is_lost].groupby("year"):
        like = placed[placed["year"] == year]
        weights = (like if like["harvest"].any() else placed).groupby(["region", "reason"])[
            "harvest"
        ]
        for (region, reason), share in (weights.sum() / weights.sum().sum()).items():
            part = lost.assign(region=region, reason=reason, **(lost[measures] * share))
            parts.append(part)
            away[reason] += part["harvest"].sum()
    table.shared_away = {reason: size for reason, size in away.items() if reason}
    if size := frame.loc[is_lost, "harvest"].sum():
        register.assumptions.append(
            Remark(
                "In {file}, {size:.10g} animals of unknown region are shared out among the "
                "file's regions like the others of their year.",
                file=table.name,
                size=size,
            )
        )
    return pd.concat([placed, *parts]).query("reason == ''")
