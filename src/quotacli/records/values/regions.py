"""From a file's spelling of a region to the scenario's."""

from collections.abc import Mapping
from functools import cached_property

from quotacli.common.remarks import Remark
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.records.file.table import DataTable, Row
from quotacli.records.values.numbers import as_text
from quotacli.records.values.vocabulary import is_misspelling, plain, says_unknown
from quotacli.scenario.data_files import RegionsFile
from quotacli.scenario.population import Scenario

IGNORED, NOT_NAMED = "`ignore_regions`", "`only_regions`: other regions"


class RegionNames:
    """The names of the regions in one file.

    The counts' `labels` and `ignore_regions` hold for the harvests too.
    """

    def __init__(
        self, scenario: Scenario, table: DataTable, tables: Mapping[str, DataTable]
    ) -> None:
        counts = scenario.file.data.counts
        self.table, self.regions = table, scenario.regions
        earlier = [name for change in counts.region_changes for name in change.earlier]
        self._own = {name_key(region): region for region in (*reversed(earlier), *self.regions)}
        # Each with the table whose key it is.
        self._labels: dict[str, tuple[str, DataTable]] = {}
        self._ignored: dict[str, DataTable] = {}
        self.leaves_out_others = False
        self._explained: dict[str, str | None] = {}
        self._inside: dict[str, str | None] = {}
        for owner in (tables["counts"], table):
            assert isinstance(owner.file, RegionsFile)
            self.leaves_out_others = owner.file.only_regions
            self._ignored |= dict.fromkeys(map(name_key, owner.file.ignore_regions), owner)
            self._labels |= {name_key(at): (to, owner) for at, to in owner.file.labels.items()}

    def __contains__(self, name: str) -> bool:
        return self.region_of(name) is not None or name_key(name) in self._ignored

    def region_of(self, name: str) -> str | None:
        key = name_key(name)
        meant = name_key(self._labels[key][0]) if key in self._labels else key
        return self._own.get(meant, self._own.get(key))

    def resolve(self, name: str, row: Row) -> str | None:
        """The region, or None: then `why_not` has the reason, or there has been a complaint."""
        if self.why_not(name, row):
            return None
        if (region := self.region_of(name)) is None:
            self.table.complain(row, self._unknown(name), apart=True)
        elif name_key(name) in self._labels:
            self._labels[name_key(name)][1].used.add(("labels",))
        return region

    def why_not(self, name: str, row: Row) -> str | None:
        """The scenario's reason to leave this region out, if it has one."""
        if owner := self._ignored.get(name_key(name)):
            owner.used.add(("ignore_regions",))
            return IGNORED
        if not (self.leaves_out_others and name) or self.region_of(name):
            return None
        self.table.used.add(("only_regions",))
        if meant := self.misspelt(name) or self._named_in(name):
            self.table.remark(
                row,
                Remark(
                    "{name} is left out by `only_regions`. If it is {meant}, correct it or add "
                    "it to `labels`. If not, add it to `ignore_regions`.",
                    name=quoted(name),
                    meant=quoted(meant),
                ),
                apart=True,
            )
        elif says_unknown(name):
            self.table.remark(
                row,
                Remark(
                    "{name} is left out by `only_regions`, though some of it may belong "
                    "to the scenario's regions. Share it out, or add it to "
                    "`ignore_regions`.",
                    name=quoted(name),
                ),
                apart=True,
            )
        return NOT_NAMED

    def misspelt(self, name: str) -> str | None:
        if name not in self._explained:
            alike = (region for region in self._own.values() if is_misspelling(name, region))
            self._explained[name] = next(alike, None)
        return self._explained[name]

    def _named_in(self, name: str) -> str | None:
        """The region that is named in a label, as Jämtland is in "Jämtlands län"."""
        if name not in self._inside:
            text = f" {plain(name)} "
            # A short name begins too many other words.
            words = {
                f" {plain(at)}" + (" " if len(at) == 3 else ""): at
                for at in self._own.values()
                if len(at) > 2 and not at[-1].isdigit()
            }
            self._inside[name] = next((at for word, at in words.items() if word in text), None)
        return self._inside[name]

    @cached_property
    def _absent(self) -> list[str]:
        """The scenario's regions that no cell names."""
        rows = (self.table.header, *self.table.all_rows)
        named = set(map(self.region_of, {as_text(cell) for row in rows for cell in row.cells}))
        return [region for region in self.regions if region not in named]

    def _unknown(self, name: str) -> str:
        if not name:
            return "the region is blank. Fill it in on every row."
        found = f"region {quoted(name)} is not in the scenario"
        if label := self._labels.get(name_key(name)):
            return f"{found}, nor is {quoted(label[0])}, which `labels` makes of it. Correct that."
        remedy = (
            "Add it to an area, to `labels` or to `ignore_regions`, or set `only_regions: true`. "
            f"The regions are {listed(self.regions)}."
        )
        # "South" is near "North", but no slip for it where the file has both.
        is_slip = self.misspelt(name) or self._named_in(name)
        nearest = suggestion(name, self.regions if is_slip else self._absent)
        return " ".join(
            filter(None, [f"{found}.", nearest, remedy if not self.misspelt(name) else ""])
        )
