"""A count's standard error, however it is given: in a column, as an interval, or in its cell."""

import math
import re
from dataclasses import dataclass, field
from statistics import NormalDist, median

from quotacli.common.remarks import Remark
from quotacli.common.text import quoted
from quotacli.records.file.findings import Place
from quotacli.records.file.table import DataTable, Row
from quotacli.records.kinds.sums import Entry
from quotacli.records.values.estimates import as_estimate
from quotacli.records.values.numbers import bare_number
from quotacli.records.values.vocabulary import Words
from quotacli.scenario.data_files import EstimatesFile

BOUNDS = ("count_lower", "count_upper")
# An error column below this share of its counts, and below 1, is rather one of CVs.
_SUSPICIOUSLY_EXACT = 0.005
_LEVEL_OF_BOUND = re.compile(r"(?<![\d.,])([5-9]\d(?:[.,]\d)?)(?!\d)")
_PER_CENT = re.compile(_LEVEL_OF_BOUND.pattern + " ?%")
_NO_STANDARD_ERROR = Words("cv rse var variance varians varianz percent pct")


def _half_width(level: float) -> float:
    """Half the width of a normal interval, in standard errors."""
    return NormalDist().inv_cdf((1 + level) / 2)


@dataclass
class CountErrors:
    table: DataTable
    file: EstimatesFile
    assumptions: list[Remark] = field(default_factory=list)
    _stated: list[tuple[float, float]] = field(default_factory=list)

    def in_cell(self, row: Row, column: int) -> dict[str, float] | None:
        """The `count`, with a `cell_se`, if the cell holds both."""
        if (estimate := as_estimate(row[column])) is None:
            return None
        table = self.table
        try:
            count, *spread = map(table.number, (estimate.value, *estimate.spread))
        except ValueError as error:
            table.complain(row, f"{table.headers[column]} {error}")
            return {"count": math.inf}
        table.remark_on_footnote(row, column, bare_number(row[column]))
        if estimate.share_of_value:
            spread = [spread[0] * estimate.share_of_value * count]
        if len(spread) == 2:
            se = self._of_interval(table.place(row), count, spread[0], spread[1], estimate.level)
        elif estimate.is_standard_error:
            se = spread[0]
        else:
            se = spread[0] / self._plus_minus(str(row[column]))
        return {"count": count, "cell_se": se}

    def _plus_minus(self, cell: str) -> float:
        self.table.used.add(("plus_minus",))
        if self.file.plus_minus == "interval":
            self.table.used.add(("interval",))
            self._check_level()
            return _half_width(self.file.interval)
        if self.file.plus_minus is None and not self.assumptions:
            self.assumptions.append(
                Remark(
                    "In cells like {cell} of {file}, the second number is taken as one standard "
                    "error. Set `plus_minus: se`, or `plus_minus: interval` if it is half an "
                    "interval.",
                    cell=quoted(cell),
                    file=self.table.name,
                )
            )
        return 1

    def _of_interval(
        self, place: Place, count: float, lower: float, upper: float, level: float | None = None
    ) -> float:
        if not lower <= count <= upper:
            self.table.problems.add(
                place,
                f"the count {count:.10g} is not inside its interval, {lower:.10g} to {upper:.10g}. "
                "Correct one of them.",
            )
            return math.nan
        if level is None:
            self.table.used.add(("interval",))
            self._check_level()
        return (upper - lower) / (2 * _half_width(level or self.file.interval))

    def _check_level(self) -> None:
        """The default of 95% must not overrule a header such as "90% CI" or "lower80"."""
        table = self.table
        if "interval" in self.file.model_fields_set:
            return
        for column in (n for n, role in table.roles.items() if role in ("count", "count_upper")):
            pattern = _PER_CENT if table.roles[column] == "count" else _LEVEL_OF_BOUND
            found = pattern.search(table.headers[column])
            # As a quantile, 97.5 ends a 95% interval.
            if found and found[1].replace(",", ".") not in ("95", "97.5"):
                table.complain(
                    table.header,
                    f"the intervals of {table.title(column)} may not be of 95%. Set `interval` "
                    "for this file in the scenario, like 0.9 for 90%.",
                )

    def settle(self, entry: Entry) -> None:
        """Leaves one `count_se`: the column's, else that of the bounds, else the cell's."""
        values = entry.values
        if values.keys().isdisjoint({"count_se", "cell_se", *BOUNDS}):
            return
        count = values.get("count", math.nan)
        bounds = [values.pop(name, math.nan) for name in BOUNDS]
        errors = [values.get("count_se", math.nan), math.nan, values.pop("cell_se", math.nan)]
        values["count_se"] = math.nan
        if not math.isfinite(count) or math.inf in (*bounds, *errors):
            return
        if not any(map(math.isnan, bounds)):
            errors[1] = self._of_interval(entry.place, count, *bounds)
        elif not all(map(math.isnan, bounds)):
            message = "the interval has only one end. Fill in the other, or leave both blank."
            self.table.problems.add(entry.place, message)
        if errors[0] > 0 and count > 0:
            self._stated.append((errors[0], errors[0] / count))
        se = next((error for error in errors if not math.isnan(error)), math.nan)
        if se == 0 and count > 0:
            self.table.problems.add(
                entry.place,
                "the count has no standard error above 0. Leave it blank if it is not known, or "
                "write a small one for a full census.",
            )
        values["count_se"] = se or math.nan

    def remark_on_size(self) -> None:
        if not self._stated:
            return
        header = self.file.columns.count_se or ""
        if "%" in header or _NO_STANDARD_ERROR.found_in(header):
            self.table.remark(
                self.table.header,
                Remark(
                    "{column} is read as standard errors, in the unit of the counts. If "
                    "it holds anything else, convert it. If not, rename it.",
                    column=quoted(header),
                ),
            )
            return
        errors, shares = zip(*self._stated, strict=True)
        if max(errors) < 1 and median(shares) < _SUSPICIOUSLY_EXACT:
            self.table.remarks.add(
                Place(self.table.name),
                Remark(
                    "the standard errors are so small that they may be coefficients of "
                    "variation. If so, multiply each by its count."
                ),
            )
