"""This year's quotas beside earlier ones: as advised, as decided and as shot."""

import pandas as pd

from quotacli.advice.changes import CAUSES
from quotacli.advice.quota_history import FIGURES
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario


def decided_sentences(advice: pd.DataFrame, words: Wording) -> list[str]:
    """The total against the one that was decided, where all of that is known."""
    areas = advice.query("level == 'area'")
    if pd.isna(decided := areas["last_decided"].sum(skipna=False)):
        return []
    change = areas["quota"].sum() - decided
    return [
        words(
            f"changes.total_{'more' if change > 0 else 'fewer' if change < 0 else 'same'}",
            change=words.grouped(cells.readable(abs(change))),
            decided=words.grouped(cells.readable(decided)),
            year=advice["year"].iloc[0] - 1,
        )
    ]


def change_sentences(
    tables: dict[str, pd.DataFrame], words: Wording, last_total: int | None = None
) -> list[str]:
    """The total against last year's advice, and what moved it.

    Where the regions have changed, only `last_total` tells what that advice was.
    """
    regions = tables["quota_changes"].query("level == 'region'")
    parts = regions[CAUSES].sum(skipna=False)
    if parts.isna().any():
        now = regions["quota"].sum()
        total = [] if last_total is None else [words("changes.total", before=last_total, now=now)]
        return [*total, words("changes.unsplit")]
    # Regions can move in opposite directions, so a cause is named even if its sum is nil.
    moved = [
        words(f"changes.{cause}", change=words.signed(parts[cause]))
        for cause in CAUSES
        if regions[cause].any()
    ]
    before, now = regions["last_advice"].sum(), regions["quota"].sum()
    said = [words("changes.total", before=before, now=now)]
    return [*said, words("changes.split", parts=words.listed(moved))] if moved else said


def since_last_year(tables: dict[str, pd.DataFrame], words: Wording) -> list[str]:
    """Both comparisons as one paragraph, if there is either."""
    said = decided_sentences(tables["advice"], words)
    said += change_sentences(tables, words) if "quota_changes" in tables else []
    return [" ".join(said)] if said else []


def history_views(scenario: Scenario, history: pd.DataFrame, words: Wording) -> list[View]:
    """One a unit, with the latest year first and each year's categories under its total."""
    views, headings = [], [words(f"column.{key}") for key in ("year", *FIGURES)]
    for key, rows in in_reading_order(scenario, history).groupby(["level", "name"], sort=False):
        rows = rows.sort_values("year", ascending=False, kind="stable")
        labels = (
            rows["year"].astype(str).mask(rows["year"].duplicated(), "\u00a0 " + rows["category"])
        )
        figures = rows[FIGURES].map(lambda each: words.grouped(cells.readable(each)) or "–")
        shown = pd.concat([labels, figures], axis=1).set_axis(headings, axis=1)
        views.append(View(words.label(*key), shown))
    return views
