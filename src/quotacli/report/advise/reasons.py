"""Each quota's reason in words, chosen so that the figures in its row bear it out."""

from typing import Any

import pandas as pd

from quotacli.population.depletion import DEPLETED_BELOW
from quotacli.report.output import cells
from quotacli.report.output.units import distinct_rows
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario

MOST_CAUSES = 4


class Reasons:
    """Call it with a row of the advice table. A reason may name the units of other rows."""

    def __init__(self, scenario: Scenario, advice: pd.DataFrame, words: Wording) -> None:
        self._scenario, self._words = scenario, words
        self._rows = {(row.level, row.name): row for row in advice.itertuples()}
        self._regions = {(unit.level, unit.name): {*unit.regions} for unit in scenario.units}
        self._distinct = list(distinct_rows(scenario, advice).itertuples())

    def __call__(self, row: Any) -> str:
        sentences = [self._say("fall", row)] if row.surprising_fall else []
        key, causes = self.chosen(row)
        sentences.append(self._say(key, row, causes))
        if row.cut_exceeds_cap and row.level == "region":
            sentences.append(self._words("reason.cut"))
        return " ".join(sentences)

    def chosen(self, row: Any) -> tuple[str, list[Any]]:
        """The key of the main sentence, and the rows of any other units that it blames."""
        code = row.reason_code
        if code == "surprising-fall":
            if row.surprising_fall:
                return f"{code}.own", []
            return code, [each for each in self._distinct if each.surprising_fall]
        if pd.isna(row.bound_name):
            return code, []
        if (row.bound_level, row.bound_name) == (row.level, row.name):
            return f"{_as_the_figures_allow(row)}.own", []
        bound = self._rows[row.bound_level, row.bound_name]
        if code in ("objective", "no-hunt") and self._is_twin(bound, row):
            return f"{code}.own", []
        if code in ("objective", "no-hunt") and (causes := self._short_regions(bound, row)):
            is_under = bound.present < bound.objective_low
            return "kept-under" if is_under else "kept-short", causes
        if code in ("above-target", "below-target", "no-surplus") and not row.quota:
            code = "no-surplus" if bound.sustainable_harvest < 1 else "nothing-left"
        return code, []

    def _is_twin(self, bound: Any, row: Any) -> bool:
        """Whether they are an area and its only region, with one name and one objective."""
        is_same = self._regions[bound.level, bound.name] == self._regions[row.level, row.name]
        return is_same and (bound.name, bound.objective_low) == (row.name, row.objective_low)

    def _short_regions(self, bound: Any, row: Any) -> list[Any]:
        """The regions of the sum `bound`, other than those of `row`, under their own objective."""
        others = self._regions[bound.level, bound.name] - self._regions[row.level, row.name]
        return [
            each
            for each in self._distinct
            if len(regions := self._regions[each.level, each.name]) == 1
            and regions <= others
            and each.present < each.objective_low
            and each.name != bound.name
        ]

    def _say(self, key: str, row: Any, causes: list[Any] | None = None) -> str:
        words = self._words
        figures = _estimates(row) | {
            "objective": cells.exactly(row.objective_low),
            "record": cells.readable(row.largest_harvest),
            "unguarded": str(row.unguarded_quota),
        }
        names = [words.label(each.level, each.name) for each in causes or ()]
        return words(
            f"reason.{key}",
            year=row.judged_year - 1,
            count=words.count(self._scenario, row.last_count),
            previous=words.count(self._scenario, row.previous_count),
            counted=cells.exactly(row.count_year),
            name=words.label(row.bound_level, row.bound_name) if pd.notna(row.bound_name) else "",
            causes=words.listed(names, MOST_CAUSES) if names else "",
            **{name: words.grouped(figure) for name, figure in figures.items()},
        )


def _as_the_figures_allow(row: Any) -> str:
    """Rounding, filling or crowding can set a quota on the other side of the year's growth."""
    code, growth = row.reason_code, row.sustainable_harvest
    if code == "no-surplus":
        return code if growth < 1 else "nothing-left"
    if code not in ("above-target", "below-target"):
        return str(code)
    if not row.quota:
        return "nothing-left"
    fits = row.quota >= growth > 0 if code == "above-target" else row.quota <= growth
    return code if fits else "steered"


def _estimates(row: Any) -> dict[str, str]:
    """The row's estimates, with the digits that tell each from what it is held against."""
    if row.reason_code == "depleted":
        return {"recent": cells.beside(row.recent_count, DEPLETED_BELOW * row.objective_low)}
    if row.reason_code == "fading":
        return {
            "recent": cells.beside(row.recent_count, row.objective_low),
            "present": cells.beside(row.present, row.objective_low),
        }
    present, target = cells.told_apart(row.present, row.target)
    return {"present": present, "target": target}
