"""What `forecast` prints without --verbose: as much of its tables as fits one screen."""

from collections.abc import Iterator

import pandas as pd

from quotacli.population.assessment import Assessment
from quotacli.population.paths import Quota
from quotacli.population.study import Study
from quotacli.report.forecast.plans import ADVICE, all_rows, all_views, plan_note
from quotacli.report.forecast.tables import supposed_notes
from quotacli.report.output.one_screen import on_one_screen
from quotacli.report.output.result import Brief, Output
from quotacli.report.output.units import headline_units
from quotacli.scenario.population import Scenario

LEFT_OUT = "Smaller units are left out here, and their risks may be higher."


def with_brief(
    output: Output, study: Study, like: Quota, assessment: Assessment, interval: float
) -> Output:
    """`like` has the unit and filling of the candidates."""
    notes = supposed_notes(study, assessment, like)
    if like.in_older_females:
        notes.insert(0, "Harvest is in older females.")
    rows = all_rows(output)
    if rows["plan"].notna().any():
        notes.append(plan_note("yearly_advice" in output.tables))
    first, last = (
        [view for name in names if name in output.tables for view in output.views(name)]
        for names in (["reach"], ["categories", "reindeer"])
    )

    def brief(kept: pd.DataFrame) -> Brief:
        is_hidden = not first and {*kept["name"]} != {*rows["name"]}
        more = [LEFT_OUT] if is_hidden else []
        return Brief([*first, *all_views(study, kept, interval), *last], [" ".join(notes + more)])

    return on_one_screen(output, map(brief, _ever_fewer(study.scenario, rows)))


def _ever_fewer(scenario: Scenario, rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The year before the hunt goes first, then the regions, then the years on the way."""
    yield rows
    is_advice = rows["plan"] == ADVICE
    yield (decided := rows[rows["candidate"].notna() | is_advice])
    broadest = headline_units(scenario, decided)
    yield decided[decided["objective_low"].notna() | decided.index.isin(broadest.index)]
    yield decided[(decided["level"] != "region") | decided.index.isin(broadest.index)]
    yield broadest
    ends = rows.groupby("candidate")["year"].transform("max")
    is_end = (rows["year"] == ends) | (is_advice & rows["year"].isin(ends[rows["plan"].notna()]))
    yield broadest[is_end[broadest.index].to_numpy()]
