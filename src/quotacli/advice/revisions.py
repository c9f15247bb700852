"""Which of the data that last year's advice rested on have been revised since."""

from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.advice.archive import LastYear
from quotacli.population.model import Population
from quotacli.population.study import Study
from quotacli.records.kinds.population.details import OTHER_REMOVALS
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.scenario.decided_keys import quota_column

_KEYS = ["region", "year"]
_SOURCE = "harvest_source"


def _rows(*frames: pd.DataFrame | None) -> pd.DataFrame:
    """By region and year, from the first frame that has them. No model reads a decided quota."""
    rows = pd.concat(frames).drop_duplicates(_KEYS).set_index(_KEYS)
    return rows[[name for name in rows if name != "area" and not name.startswith(quota_column())]]


def _were_known(before: pd.DataFrame, now: pd.DataFrame, hunt_year: int) -> pd.DataFrame:
    """By cell of two aligned frames, whether last year's advice took it for settled.

    The others are the new year's data: later rows, the last row's blanks, and a hunt that was
    assumed or still to be decided.
    """
    years = pd.Series(before.index.get_level_values("year"), before.index)
    is_early = years < years[before["count"].notna()].max()
    is_open = (years >= hunt_year) | (before[_SOURCE].isin(STAND_INS) & ~is_early)
    known = {}
    for name in now:
        is_removal = name.startswith("harvest") or name in OTHER_REMOVALS
        known[name] = is_early | (before[name].notna() & ~(is_open & is_removal))
    return pd.DataFrame(known)


def revised_data(last: LastYear, study: Study) -> pd.DataFrame:
    """Every settled value that was changed, added or removed."""
    before = _rows(last.bundle.table("counts"))
    now = _rows(study.counts.frame)
    if last.study:
        now, then = _rows(*study.counts.detailed), _rows(*last.study.counts.detailed)
        before = before.combine_first(then)
    before, now = before.align(now)
    known = _were_known(before, now, last.bundle.manifest["year"])
    old, new = (each.drop(columns=_SOURCE).astype(float) for each in (before, now))
    differs = known[old.columns] & ~np.isclose(old, new, rtol=1e-12, equal_nan=True)
    rows = [
        (*key, column, old.at[key, column], new.at[key, column])
        for column in old
        for key in old.index[differs[column]]
    ]
    columns = [*_KEYS, "column", "before", "now"]
    return pd.DataFrame(rows, columns=columns).astype({"year": int, "before": float, "now": float})


def unrevised(study: Study, then: Study) -> Study:
    """Last year's study with the new year's data added, and nothing else changed.

    `study` has this year's data under last year's settings.
    """

    def extended(old: Population, new: Population) -> Population:
        before, now = _rows(old.frame, then.counts.detailed[0]), _rows(new.frame)
        is_new = now.index.get_level_values("year") >= then.decision.last_year
        index = before.index.union(now.index[is_new])
        before, now = before.reindex(index), now.reindex(index, columns=before.columns)
        frame = before.where(_were_known(before, now, then.decision.hunt_year), now).reset_index()
        counts = replace(then.counts, frame=frame, former=old.former, details=None)
        return Population.from_counts(study.decided.stated_in(old.scenario), counts)

    main, *others = map(extended, then.populations, study.populations)
    return replace(study, scenario=main.scenario, population=main, alternatives=tuple(others))
