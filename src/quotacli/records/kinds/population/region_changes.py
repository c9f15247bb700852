"""Regions that were merged or split, as the scenario's `region_changes` tell it.

A merged region's earlier years are the sums of its parts. A split region's stay a series of their
own, which ends. Where a year has both the whole and its parts, the animals count once.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.records.kinds.entries import Entries
from quotacli.records.kinds.sums import Entry, Summer, Years, is_sum
from quotacli.scenario.population import Scenario

_TWICE = "`region_changes`: counted under the other name"


@dataclass(frozen=True)
class _Change:
    earlier: tuple[str, ...]
    later: tuple[str, ...]
    # The first year of the later regions.
    year: int

    @property
    def gone(self) -> list[str]:
        return [name for name in self.earlier if name not in self.later]

    @property
    def new(self) -> list[str]:
        return [name for name in self.later if name not in self.earlier]

    def former_name(self, name: str) -> str:
        return name if name in self.gone else f"{name} (to {self.year - 1})"


def apply_changes(
    scenario: Scenario, entries: Mapping[str, Entries], summers: Mapping[str, Summer]
) -> dict[str, str]:
    """Changes the `entries` of each file. Returns the area of each region that was split."""
    changes = sorted(_resolved(scenario, entries["counts"]), key=lambda change: change.year)
    for change in changes:
        if any(
            year < change.year
            for name in change.earlier
            for year in entries["counts"].get(name, ())
        ) or any(entries["counts"].get(name) for name in change.gone):
            summers["counts"].table.used.add(("region_changes",))
        for key, regions in entries.items():
            (_merge if len(change.later) == 1 else _split)(change, regions, summers[key])
    areas = {region: area.name for area in scenario.areas for region in area.regions}
    former: dict[str, str] = {}
    for change in reversed(changes):
        area = areas[change.later[0]]
        areas |= dict.fromkeys(change.gone, area)
        if len(change.later) > 1:
            former |= dict.fromkeys(map(change.former_name, change.earlier), area)
    return former


def _resolved(scenario: Scenario, counts: Entries) -> list[_Change]:
    stated = scenario.file.data.counts.region_changes
    earlier = [name for change in stated for name in change.earlier]
    spelt = {name_key(name): name for name in (*reversed(earlier), *scenario.regions)}
    changes, problems = {}, []
    for n, written in enumerate(stated):
        try:
            for name in written.later:
                if name_key(name) not in spelt:
                    remedy = suggestion(name, scenario.regions, "Add it to an area.")
                    raise ValueError(f"{quoted(name)} is not a region. {remedy}")
            sides = (
                tuple(spelt[name_key(n)] for n in at) for at in (written.earlier, written.later)
            )
            change = _Change(next(sides), next(sides), written.year or 0)
            _check(
                change, scenario, counts, {name for c in stated for name in map(name_key, c.later)}
            )
            changes[n] = _Change(change.earlier, change.later, change.year or _year(change, counts))
        except ValueError as error:
            problems.append(_problem(scenario, n, str(error)))
    for n, change in changes.items() if not problems else ():
        ended = [name for each in changes.values() if each.year > change.year for name in each.gone]
        if lost := [name for name in change.later if name not in (*scenario.regions, *ended)]:
            message = (
                f"{quoted(lost[0])} is in no area, and no later change ends it. Add it to one."
            )
            problems.append(_problem(scenario, n, message))
    if problems:
        raise InputError(problems)
    return list(changes.values())


def _problem(scenario: Scenario, index: int, message: str) -> str:
    return scenario.document.problem(("data", "counts", "region_changes", index), message)


def _check(change: _Change, scenario: Scenario, counts: Entries, results: set[str]) -> None:
    for name in change.gone:
        if name in scenario.regions:
            raise ValueError(
                f"{quoted(name)} has ended, so it can have no quota. Take it out of `areas`."
            )
        if name not in counts and name_key(name) not in results and not _is_cut(scenario):
            raise ValueError(f"the counts have no rows for {quoted(name)}. Correct the name.")


def _is_cut(scenario: Scenario) -> bool:
    """Then a change may lie before the first year that is read."""
    return scenario.file.data.counts.years is not None


def _year(change: _Change, counts: Entries) -> int:
    def counted(names: list[str]) -> list[int]:
        found = (each for name in names for each in counts.get(name, {}).items())
        return [year for year, entry in found if entry.values.get("count", 0) > 0]

    if years := counted(change.new):
        return min(years)
    if years := counted(change.gone):
        return max(years) + 1
    raise ValueError(
        "the counts do not show when this was. Add the first `year` of the new regions."
    )


def _take(regions: Entries, name: str, year: int, before: bool) -> Years:
    """Removes the region's entries before the year, or from it on."""
    years = regions.get(name, {})
    return {at: years.pop(at) for at in sorted(years) if (at < year) == before}


def _merge(change: _Change, regions: Entries, summer: Summer) -> None:
    (whole,) = change.later
    parts = {name: _take(regions, name, change.year, True) for name in change.earlier}
    merged = regions.setdefault(whole, {})
    if parts := {name: years for name, years in parts.items() if years}:
        for year, entry in summer.over_time(whole, parts).items():
            merged[year] = _once(entry, merged.get(year), whole, year, summer)
    late = {name: years for name in change.gone if (years := regions.pop(name, {}))}
    for year in sorted({year for years in late.values() for year in years}):
        found = [years[year] for years in late.values() if year in years]
        if not (found := [entry for entry in found if not entry.is_blank]):
            continue
        entry, own = summer.add(whole, year, found), merged.get(year)
        if own and whole in change.earlier and "count" not in entry.values:
            # Hunts are often recorded by the old regions long after the counts have merged.
            merged[year] = summer.add(whole, year, [own, entry])
        elif "count" in entry.values and (whole in change.earlier or len(found) < len(change.gone)):
            _leave_out(entry, whole, year, summer)
        else:
            merged[year] = _once(own, entry, whole, year, summer)


def _split(change: _Change, regions: Entries, summer: Summer) -> None:
    for name in change.earlier:
        earlier = _take(regions, name, change.year, True)
        for year, entry in (regions.pop(name, {}) if name in change.gone else {}).items():
            parts = [regions[at][year] for at in change.later if year in regions.get(at, {})]
            _drop_or_ask(entry, parts, change.later, year, summer)
        if earlier:
            regions[change.former_name(name)] = earlier
    early = [_take(regions, name, change.year, True) for name in change.new]
    for year in sorted({year for years in early for year in years}):
        if not (found := [e[year] for e in early if year in e and not e[year].is_blank]):
            continue
        name = change.former_name(change.earlier[0])
        if len(change.earlier) > 1 or "count" in found[0].values:
            for entry in found:
                _drop_or_ask(entry, [], change.earlier, year, summer)
            continue
        entry, former = summer.add(name, year, found), regions.setdefault(name, {})
        if year in former and not change.gone:
            former[year] = summer.add(name, year, [former[year], entry])
        else:
            former[year] = _once(former.get(year), entry, name, year, summer)


def _once(first: Entry | None, second: Entry | None, name: str, year: int, summer: Summer) -> Entry:
    """One of two accounts of the same region and year. In a file of counts, the `first` holds."""
    entries = [entry for entry in (first, second) if entry]
    if len(filled := [entry for entry in entries if not entry.is_blank]) < 2:
        return (filled or entries)[0]
    first, second = filled
    is_empty = not (first.values.get("harvest") and second.values.get("harvest"))
    if "count" not in first.values and (summer.of_single_animals or is_empty):
        return summer.add(name, year, filled)
    _drop_or_ask(second, [first], (name,), year, summer)
    return first


def _drop_or_ask(
    entry: Entry, others: list[Entry], names: tuple[str, ...], year: int, summer: Summer
) -> None:
    """Animals shot are left out only where the others show that they are counted."""
    if "count" in entry.values or (is_sum(entry, others) and not summer.of_single_animals):
        _leave_out(entry, " and ".join(names), year, summer)
    elif entry.values.get("harvest", 0) > 0:
        summer.table.problems.add(
            entry.place,
            f"by `region_changes`, the animals shot in {year} belong under "
            f"{listed(map(quoted, names))}, and these {entry.values['harvest']:.10g} are not "
            "there. Move them, or correct the `year` of the change.",
        )


def _leave_out(entry: Entry, name: str, year: int, summer: Summer) -> None:
    if not entry.is_blank:
        entry.leave_out(summer.table, _TWICE)
        message = Remark(
            "left out, as `region_changes` has the animals of {year} under {name}.",
            year=year,
            name=quoted(name),
        )
        summer.table.remarks.add(entry.place, message)
