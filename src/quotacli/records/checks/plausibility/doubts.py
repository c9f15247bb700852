"""Odd values as messages, but for those that the scenario confirms."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.records.checks.plausibility.scale import is_code
from quotacli.records.checks.plausibility.screen import Oddity
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable
from quotacli.scenario.file_keys import Confirmation, yaml_text

CONFIRMED_COLUMNS = ["file", "row", "region", "year", "column", "value"]


@dataclass
class Review:
    doubts: list[Remark] = field(default_factory=list)
    _confirmed: list[tuple[object, ...]] = field(default_factory=list)

    @property
    def confirmed(self) -> pd.DataFrame:
        frame = pd.DataFrame(self._confirmed, columns=CONFIRMED_COLUMNS)
        return frame.astype({"row": "Int64", "year": int, "value": float})

    def is_confirmed(
        self, odd: Oddity, place: Place, table: DataTable, names: Iterable[str] = ()
    ) -> bool:
        """`names` are other spellings of the region."""
        known = set(map(name_key, [odd.region, *names]))
        entries = [n for n, each in enumerate(table.file.confirmed) if _covers(each, odd, known)]
        table.used |= {("confirmed", n) for n in entries}
        if entries:
            row = place.rows[0] if place.rows else None
            self._confirmed.append((place.file, row, odd.region, odd.year, odd.column, odd.value))
        return bool(entries)

    def add(
        self, odd: Oddity, place: Place, table: DataTable, names: Iterable[str] = (), what: str = ""
    ) -> None:
        if self.is_confirmed(odd, place, table, names):
            return
        value = f"{odd.value:.10g}"
        whose = Remark(" of {region}", region=quoted(odd.region)) if odd.region else ""
        remedy = Remark("Correct it.")
        if not what and (is_code(odd.value) or odd.value == 0):
            codes = f"[{value}]" if odd.value else f"{{{odd.column}: [0]}}"
            remedy = Remark(
                'Correct it, or if it means "not known", set `missing_codes: {codes}`.', codes=codes
            )
        self.doubts.append(
            Remark(
                "{place}: the {what} {value}{whose} in {year} {reason}. {remedy} If it is right, "
                "{confirm}.",
                place=place.said,
                what=what or odd.column,
                value=value,
                whose=whose,
                year=odd.year,
                reason=odd.reason,
                remedy=remedy,
                confirm=how_to_confirm(odd, table),
            )
        )


def how_to_confirm(odd: Oddity, table: DataTable) -> Remark:
    region = f"region: {yaml_text(odd.region)}, " if odd.region else ""
    column = odd.column if odd.column in Confirmation.model_fields else "value"
    entry = f"{{{region}year: {odd.year}, {column}: {odd.value:.10g}}}"
    return Remark(
        "list it as `confirmed: [{entry}]` under `data.{key}`", entry=entry, key=table.key
    )


def _covers(entry: Confirmation, odd: Oddity, names: set[str]) -> bool:
    values = entry.values
    stated = values.get(odd.column, values.get("value"))
    return (
        entry.year == odd.year
        and (entry.region is None or name_key(entry.region) in names)
        and (not values or (stated is not None and f"{stated:.10g}" == f"{odd.value:.10g}"))
    )
