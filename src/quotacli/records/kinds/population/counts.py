"""Counts and harvests as one row a region and year, checked, with no gaps inside a series."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.remarks import Remark
from quotacli.records.checks.idle_keys import idle_key_warnings
from quotacli.records.checks.ledger import ANIMALS, COUNTED, reconcile, reconcile_column
from quotacli.records.checks.left_out import left_out_remarks, values_left_out
from quotacli.records.checks.plausibility.population import Reviewer
from quotacli.records.file.table import Source
from quotacli.records.kinds.entries import Entries
from quotacli.records.kinds.population.count_files import CountFiles, read_count_files
from quotacli.records.kinds.population.count_frame import (
    close_gaps,
    count_warnings,
    joined,
    row_problems,
)
from quotacli.records.kinds.population.deaths import DEATH_COLUMNS, settle_deaths
from quotacli.records.kinds.population.details import (
    ESTIMATE,
    OTHER_REMOVALS,
    detail_columns,
    survey_column,
    survey_measures,
)
from quotacli.records.kinds.population.harvest_sums import summed_harvests
from quotacli.records.kinds.population.harvests import HARVEST_COLUMNS, STAND_INS, settle_harvests
from quotacli.records.kinds.population.surveys import review_survey, with_survey
from quotacli.scenario.data_files import survey_key
from quotacli.scenario.population import Scenario

_COLUMNS = ("region", "year", "count", *HARVEST_COLUMNS, "count_se", "harvest_source")


@dataclass(frozen=True)
class Counts:
    """`frame` is sorted by region and year. A count that is missing is NaN.

    `harvest_source` is `recorded`, `assumed`, `filled`, `females filled`, or `unused` for a blank
    that no model needs. A female column is NaN where the model is to take its share of the
    harvest, and `count_se` where a count has none.

    `doubts` are about values that cannot be right, and are among the `warnings` too. `confirmed`
    lists those that the scenario vouches for: `file, row, region, year, column, value`.

    `former` has the rows of regions that were split, with the `area` whose vital rates they share.
    """

    frame: pd.DataFrame
    sources: dict[str, Source]
    simulated: bool
    warnings: tuple[Remark, ...]
    assumptions: tuple[Remark, ...]
    doubts: list[Remark]
    confirmed: pd.DataFrame
    former: pd.DataFrame | None
    reconciliation: pd.DataFrame
    # The surveys, and the harvest by class, by region and year. `details.py` names the columns.
    details: pd.DataFrame | None = None

    @property
    def detailed(self) -> tuple[pd.DataFrame, pd.DataFrame | None]:
        """`frame` and `former` with the columns of `details`."""
        if self.details is None:
            return self.frame, self.former
        frame, former = (
            None if rows is None else rows.merge(self.details, "left", on=["region", "year"])
            for rows in (self.frame, self.former)
        )
        return frame, former


def read_counts(
    scenario: Scenario,
    data_dir: Path | None = None,
    assumed_harvest: Mapping[str, float] | None = None,
    feedback: Feedback = SILENT,
) -> Counts:
    """`assumed_harvest` stands in for the last year's harvest, by region, where that is blank."""
    files = read_count_files(scenario, data_dir, feedback)
    tables = files.tables
    former_areas = files.former_areas
    rule = scenario.file.data.counts.missing_harvest
    harvests = summed_harvests(files.harvests, rule == "zero")
    problems: list[str] = [
        problem for table in tables.values() for problem in table.problems.lines()
    ]
    unreadable = bool(problems)
    frame = joined(files.entries["counts"], harvests)
    for name in scenario.file.data.surveys:
        frame = with_survey(frame, name, files.entries[survey_key(name)])
    frame = close_gaps(frame, scenario, tables["counts"].name, problems)
    if unreadable:
        # A row that could not be read would come up again as a gap.
        frame = frame[frame["place"].notna()]
    problems += row_problems(frame)
    harvest_file = tables.get("harvests", tables["counts"]).name
    settled = settle_harvests(frame, scenario, assumed_harvest or {}, harvest_file)
    as_read = settled.frame.copy()
    settle_deaths(settled, rule, harvest_file)
    reviewer = Reviewer(settled.frame, scenario, tables)
    if problems := [*(problems or reviewer.overlaps()), *settled.problems.lines()]:
        raise InputError(problems)
    surveys = list(map(survey_key, scenario.file.data.surveys))
    unscreened = {key: each for key, each in files.unscreened.items() if key not in surveys}
    judged, review = reviewer.values(former_areas, unscreened), reviewer.review
    for key in surveys:
        review_survey(review, tables[key], files.entries[key], files.unscreened[key])
    details = detail_columns(settled.frame)
    rows = settled.frame[[column for column in _COLUMNS if column in settled.frame]]
    is_filled = bool(settled.assumptions and rule and {*details} & {*OTHER_REMOVALS})
    is_filled |= rows["harvest_source"].isin(["filled", "females filled"]).any()
    if is_filled or any(("missing_harvest",) in table.used for table in tables.values()):
        tables["counts"].used.add(("missing_harvest",))
    warnings = (
        *(remark for table in tables.values() for remark in table.remarks.lines()),
        *review.doubts,
        *count_warnings(frame, judged),
        *settled.warnings,
        *(
            each
            for table in tables.values()
            for each in idle_key_warnings(scenario.document, table)
        ),
    )
    is_former = rows["region"].isin(list(former_areas))
    former = rows[is_former].assign(area=rows["region"].map(former_areas)[is_former])
    account = _reconciliation(files, as_read, scenario)
    return Counts(
        rows[~is_former].reset_index(drop=True),
        {key: table.source for key, table in tables.items()},
        scenario.file.simulated or any(table.is_simulated for table in tables.values()),
        warnings,
        (*left_out_remarks(values_left_out(account)), *files.assumptions, *settled.assumptions),
        review.doubts,
        review.confirmed,
        former.reset_index(drop=True) if len(former) else None,
        account,
        settled.frame[["region", "year", *details]] if details else None,
    )


def _reconciliation(files: CountFiles, rows: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    shot = {ANIMALS: rows.loc[~rows["harvest_source"].isin(STAND_INS), "harvest"].sum()}
    counted = {COUNTED: (rows["count"] * rows.get("effort", 1)).sum()}
    used = {"counts": counted if "harvests" in files.tables else shot | counted}
    for name in scenario.file.data.surveys:
        seen = [each for each in survey_measures(rows, name) if each not in ESTIMATE[1:]]
        used[survey_key(name)] = {COUNTED: sum(rows[survey_column(name, n)].sum() for n in seen)}
    for table, entries in files.harvests:
        used[table.key] = shot if len(files.harvests) == 1 else {ANIMALS: _in(entries, "harvest")}
        if "cause" in table.roles.values():
            others = _in(entries, "other_deaths")
            used[table.key] = {ANIMALS: used[table.key][ANIMALS] + others}
            table.notes.append(f"{others:.10g} of the animals used are other deaths, by `causes`")
    accounts = []
    for key, table in files.tables.items():
        accounts.append(reconcile(table, used[key]))
        for role in (role for role in DEATH_COLUMNS if role in table.roles.values()):
            total = rows[role].sum() if len(files.harvests) < 2 else _in(files.entries[key], role)
            accounts.append(reconcile_column(table, role, total))
    return pd.concat(accounts, ignore_index=True)


def _in(entries: Entries, measure: str) -> float:
    values = [each.values.get(measure, 0) for years in entries.values() for each in years.values()]
    return float(np.nansum(values))
