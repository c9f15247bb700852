"""Sums of the parts of a region. A sum that lacks a part never passes for the whole."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed, name_key, quoted
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.records.layout.totals import TOLERANCE

_CHANGES = "or say how the regions changed under `region_changes` in `data.counts`"


@dataclass(frozen=True)
class Entry:
    """A blank value is NaN. One that could not be read, and was complained of, is infinite."""

    place: Place
    values: dict[str, float]
    # Each value's cells, as row number and column.
    cells: dict[str, tuple[tuple[int, int], ...]]

    @property
    def is_blank(self) -> bool:
        return all(map(math.isnan, self.values.values()))

    def leave_out(self, table: DataTable, reason: str, measures: Iterable[str] = ()) -> None:
        for measure in measures or self.cells:
            table.cells_left_out |= dict.fromkeys(self.cells.get(measure, ()), reason)


Years = dict[int, Entry]


def is_sum(whole: Entry, parts: list[Entry]) -> bool:
    compared = [
        abs(value - sum(part.values.get(measure, math.nan) for part in parts)) < TOLERANCE
        for measure, value in whole.values.items()
        if measure in ("count", "harvest", "next_quota") and value > 0
    ]
    return bool(compared) and all(compared)


@dataclass
class Summer:
    table: DataTable
    # Whether the scenario says that a missing harvest is none.
    zero_harvests: bool = False
    # Whether the file lists each animal once, so that no row of it can be a sum of others.
    of_single_animals: bool = False

    def of_kinds(self, region: str, kinds: Mapping[str, Years]) -> Years:
        """The sum of the rows that `where` lists.

        A year without deaths of one cause has no row for it.
        """
        if len(kinds) == 1 or self._has_counts(kinds):
            return self.over_time(region, kinds)
        self.table.notes.append(f"{listed(map(quoted, sorted(kinds)))} are summed")
        return self._plainly(region, kinds)

    def _plainly(self, region: str, parts: Mapping[str, Years]) -> Years:
        years = sorted({year for part in parts.values() for year in part})
        return {
            year: self.add(region, year, [part[year] for part in parts.values() if year in part])
            for year in years
        }

    def over_time(self, region: str, parts: Mapping[str, Years]) -> Years:
        """Parts may succeed each other, as when a region is renamed or split."""
        if len(parts) == 1:
            return next(iter(parts.values()))
        if self.of_single_animals:
            return self._plainly(region, parts)
        years = sorted({year for part in parts.values() for year in part})
        filled = {
            name: found
            for name, part in parts.items()
            if (found := sorted(year for year, entry in part.items() if not entry.is_blank))
        }
        if sum(map(len, filled.values())) == len({y for each in filled.values() for y in each}):
            # Only spellings: no year has two.
            return {
                year: min((p[year] for p in parts.values() if year in p), key=lambda e: e.is_blank)
                for year in years
            }
        self._refuse_double(region, parts, filled)
        due = self._due(region, parts, filled)
        names = listed(map(quoted, filled))
        summed = f"{names} are summed{f' as {quoted(region)}' if region else ''}"
        self.table.notes.append(summed)
        sums = {}
        for year in years:
            wanted = [name for name in due if year in due[name]]
            present = [parts[name][year] for name in wanted if year in parts[name]]
            if present:
                absent = [name for name in wanted if year not in parts[name]]
                sums[year] = self.add(region, year, present, absent)
        return sums

    @staticmethod
    def _has_counts(parts: Mapping[str, Years]) -> bool:
        return any("count" in entry.values for part in parts.values() for entry in part.values())

    def _due(
        self, region: str, parts: Mapping[str, Years], filled: Mapping[str, list[int]]
    ) -> dict[str, range]:
        """The years in which each part must have a row."""
        starts, ends = ({name: each[at] for name, each in filled.items()} for at in (0, -1))
        first, last = min(starts.values()), max(ends.values())
        whole = next((name for name in filled if name_key(name) == name_key(region)), "")
        due = {}
        for name, start, end in ((name, starts[name], ends[name]) for name in filled):
            # With only the last year out, its figures are more likely to be late.
            is_absorbed = ends.get(whole) == last and start == first and end < last - 1
            has_ended = end + 1 in starts.values() or is_absorbed
            due[name] = range(start, (end if has_ended else max(last, *parts[name])) + 1)
            if start > first and start - 1 not in ends.values():
                self.table.remarks.add(
                    parts[name][start].place,
                    Remark(
                        "{part} is in the sum of {region} only from {year}. If its animals were "
                        "not counted elsewhere before, start there with `years`.",
                        part=quoted(name),
                        region=quoted(region),
                        year=start,
                    ),
                    apart=True,
                )
        return due

    def _refuse_double(
        self, region: str, parts: Mapping[str, Years], filled: Mapping[str, list[int]]
    ) -> None:
        first, last = min(y[0] for y in filled.values()), max(y[-1] for y in filled.values())
        has_counts = self._has_counts(parts)
        for name, years in filled.items():
            beside = {
                year: others
                for year in years
                if (others := [n for n in filled if n != name and year in filled[n]])
            }
            entries = {year: [parts[n][year] for n in others] for year, others in beside.items()}
            sums = [year for year in beside if is_sum(parts[name][year], entries[year])]
            size = sum(value for y in sums for value in parts[name][y].values.values() if value > 0)
            is_total = len(sums) == len(beside) and size >= 10
            is_total &= all(len(others) > 1 for others in beside.values()) or len(years) == 1
            overlaps = has_counts and years[-1] < last
            overlaps &= any(max(first, years[0]) < each[0] <= years[-1] for each in filled.values())
            if beside and (is_total or overlaps):
                year, others = max(beside.items())
                self.table.problems.add(
                    parts[name][year].place,
                    f"{quoted(name)} seems to hold the same animals as "
                    f"{listed(map(quoted, others))} in {year}, so the sum for {quoted(region)} "
                    f"would count them twice. Remove one or the other, {_CHANGES}.",
                )
                return

    def add(
        self, region: str, year: int, entries: list[Entry], absent: Iterable[str] = ()
    ) -> Entry:
        """`absent` are the parts that should have a row and do not."""
        lacking = list(absent)
        if len(entries) == 1 and not lacking:
            return entries[0]
        place = entries[0].place.with_rows(*(entry.place for entry in entries))
        measures = dict.fromkeys(measure for entry in entries for measure in entry.values)
        cells = {
            measure: tuple(cell for entry in entries for cell in entry.cells.get(measure, ()))
            for measure in measures
        }
        total = Entry(place, {}, cells)
        for measure in measures:
            values = [_value(entry, measure) for entry in entries] + [math.nan] * len(lacking)
            if measure == "count_se":
                total.values[measure] = math.hypot(*values)
            elif any(map(math.isnan, values)) and not all(map(math.isnan, values)):
                known = sum(value for value in values if not math.isnan(value))
                total.values[measure] = self._partial(total, measure, known, region, year, lacking)
            else:
                total.values[measure] = sum(values)
        return total

    def _partial(
        self, total: Entry, measure: str, known: float, region: str, year: int, absent: list[str]
    ) -> float:
        why = (
            Remark("there is no row for {names}", names=remark_list(map(quoted, absent)))
            if absent
            else Remark("one is blank")
        )
        found = Remark(
            "the {measure} of {region} in {year} lacks a part, as {why}",
            measure=measure,
            region=quoted(region),
            year=year,
            why=why,
        )
        if measure.startswith("harvest") and self.zero_harvests:
            self.table.used.add(("missing_harvest",))
            self.table.remarks.add(
                total.place, Remark("{found}. That part is taken as zero.", found=found)
            )
            return known
        if measure == "harvest":
            remedy = f"Write it, as 0 if nothing was shot, {_CHANGES}."
            self.table.problems.add(total.place, f"{found}. {remedy}")
            return math.inf
        total.leave_out(self.table, "sums that lack a part", [measure])
        if not measure.startswith("harvest"):
            self.table.remarks.add(total.place, Remark("{found}, so it is left out.", found=found))
        return math.nan


def _value(entry: Entry, measure: str) -> float:
    value = entry.values.get(measure, math.nan)
    none_shot = measure.startswith("harvest_") and entry.values.get("harvest") == 0
    return 0.0 if none_shot and math.isnan(value) else value
