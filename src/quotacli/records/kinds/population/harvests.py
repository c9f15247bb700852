"""Blank harvests. A blank is never a zero unless the scenario says so, and the output tells."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed, quoted, year_spans
from quotacli.records.file.findings import Findings, Place, regions_in_years
from quotacli.records.kinds.population.details import is_observed, shows_past_hunt
from quotacli.scenario.population import Scenario

FEMALE_COLUMNS = ("harvest_older_females", "harvest_young_females")
HARVEST_COLUMNS = ("harvest", *FEMALE_COLUMNS)
# The sources of a total that nobody recorded.
STAND_INS = ("assumed", "filled", "unused")
_RULES = "set `missing_harvest: zero` or `missing_harvest: region-mean` under `data.counts`"


@dataclass
class Settled:
    frame: pd.DataFrame
    problems: Findings[str] = field(default_factory=Findings)
    warnings: list[Remark] = field(default_factory=list)
    assumptions: list[Remark] = field(default_factory=list)


def settle_harvests(
    frame: pd.DataFrame, scenario: Scenario, assumed: Mapping[str, float], file_name: str
) -> Settled:
    rule = scenario.file.data.counts.missing_harvest
    last = frame["year"].max()
    # Whether a count has followed the last row's hunt. If so, that hunt is past.
    is_past = scenario.calendar.counts_after_hunt and shows_past_hunt(
        frame[frame["year"] == last], scenario
    )
    if is_past and scenario.decision == "hunt-after-next":
        current = frame[(frame["year"] == last) & frame["region"].isin(scenario.regions)]
        frame, last = pd.concat([frame, current[["region"]].assign(year=last + 1)]), last + 1
    settled = Settled(_extend(frame, last, rule, assumed, scenario.regions))
    frame = settled.frame
    frame["harvest_source"] = "recorded"
    if scenario.decision == "next-hunt" and not is_past:
        _spare(frame, frame["year"] == last)
        settled.warnings += (
            [
                Remark(
                    "The hunt of {year} is the one to decide, so the assumed harvest is not used.",
                    year=last,
                )
            ]
            if assumed
            else []
        )
    else:
        _assume(settled, last, assumed)
    if scenario.calendar.counts_after_hunt:
        _spare_first(frame)
    blank = frame["harvest"].isna()
    if rule and blank.any():
        frame.loc[blank, "harvest"] = 0.0 if rule == "zero" else _region_means(frame)[blank]
        frame.loc[blank, "harvest_source"] = "filled"
        taken_as = Remark("zero") if rule == "zero" else Remark("the region's mean")
        settled.assumptions.append(
            Remark(
                "Missing harvests are taken as {taken_as}: {cells}.",
                taken_as=taken_as,
                cells=_cells(frame[blank]),
            )
        )
    _complain_of_blanks(settled, last, file_name)
    _settle_females(settled, scenario, rule)
    return settled


def _spare_first(frame: pd.DataFrame) -> None:
    """The hunts before a region's first count are over by then, so they may be blank."""
    first = frame["year"].where(is_observed(frame)).groupby(frame["region"]).transform("min")
    _spare(frame, frame["year"] <= first)


def _spare(frame: pd.DataFrame, rows: pd.Series) -> None:
    is_spare = rows & frame["harvest"].isna()
    frame.loc[is_spare, frame.columns.intersection(HARVEST_COLUMNS)] = 0.0
    frame.loc[is_spare, "harvest_source"] = "unused"


def refilled(frame: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """With each region's mean taken over these rows alone, where they have a recorded harvest."""
    if scenario.file.data.counts.missing_harvest != "region-mean":
        return frame
    means = _region_means(frame).where(frame["harvest_source"] == "filled")
    females = frame.filter(FEMALE_COLUMNS).sum(axis=1)
    return frame.assign(harvest=means.clip(lower=females).fillna(frame["harvest"]))


def _region_means(frame: pd.DataFrame) -> pd.Series:
    recorded = frame["harvest"].mask(frame["harvest_source"].isin(STAND_INS))
    return recorded.groupby(frame["region"]).transform("mean")


def _cells(frame: pd.DataFrame) -> Remark:
    return regions_in_years(zip(frame["region"], frame["year"], strict=True))


def _extend(
    frame: pd.DataFrame,
    last: int,
    rule: str | None,
    assumed: Mapping[str, float],
    regions: tuple[str, ...],
) -> pd.DataFrame:
    """Carry a region that ends early to the last year, where its harvests can be supplied."""
    extra = [
        {"region": region, "year": year}
        for region, end in frame.groupby("region")["year"].max().items()
        if region in regions and (rule or (region in assumed and end == last - 1))
        for year in range(end + 1, last + 1)
    ]
    frames = [frame, pd.DataFrame(extra)] if extra else [frame]
    return pd.concat(frames).sort_values(["region", "year"], ignore_index=True)


def _assume(settled: Settled, last: int, assumed: Mapping[str, float]) -> None:
    frame = settled.frame
    stated = (frame["year"] == last) & frame["region"].isin(list(assumed))
    used = stated & frame["harvest"].isna()
    if used.any():
        frame.loc[used, "harvest"] = frame.loc[used, "region"].map(assumed)
        frame.loc[used, "harvest_source"] = "assumed"
        amounts = (
            Remark("{harvest:g} in {region}", harvest=row.harvest, region=row.region)
            for row in frame[used].itertuples()
        )
        settled.assumptions.append(
            Remark(
                "The harvest of {year} is assumed, not recorded: {amounts}.",
                year=last,
                amounts=remark_list(amounts, 30),
            )
        )
    elif assumed:
        settled.warnings.append(
            Remark(
                "The harvest of {year} is recorded, so the assumed harvest is not used.", year=last
            )
        )


def _complain_of_blanks(settled: Settled, last: int, file_name: str) -> None:
    blank = settled.frame[settled.frame["harvest"].isna()]
    for region, rows in blank[blank["place"].isna()].groupby("region"):
        settled.problems.add(
            Place(file_name),
            f"there is no row for region {quoted(region)} in {listed(year_spans(rows['year']))}, "
            f"so its harvest is missing. Add the row (the count may be blank), or {_RULES}.",
        )
    for row in blank[blank["place"].notna()].itertuples():
        assume = "state it as `assumed_harvest` or --assume-harvest"
        settled.problems.add(
            row.place,
            f"the harvest of region {quoted(row.region)} in {row.year} is blank. "
            f"Write 0 if nothing was shot, or {assume if row.year == last else _RULES}.",
        )


def _females_beside_stand_ins(settled: Settled, modelled: list[str]) -> None:
    """The model takes off the females, so where they are written the stand-in may do nothing."""
    frame = settled.frame
    rows = frame[(frame["harvest_source"] != "recorded") & (frame["harvest"] > 0)]
    females = rows[modelled].sum(axis=1, min_count=1)
    for row in rows[females == 0].itertuples():
        settled.problems.add(
            row.place,
            f"the blank harvest is taken as {row.harvest:g} animals, but the row says that no "
            "female was shot. Leave the females blank too, or fill in the harvest.",
        )
    if (females > 0).any():
        settled.warnings.append(
            Remark(
                "The females are taken as written, whatever stands in for the blank harvest: "
                "{cells}.",
                cells=_cells(rows[females > 0]),
            )
        )


def _settle_females(settled: Settled, scenario: Scenario, rule: str | None) -> None:
    frame = settled.frame
    given = [column for column in FEMALE_COLUMNS if column in frame]
    stand_in = frame["harvest_source"] != "recorded"
    for row in frame[stand_in & (frame[given].sum(axis=1) > frame["harvest"])].itertuples():
        settled.problems.add(
            row.place,
            f"more females are shot than the {row.harvest:g} animals that the blank "
            "harvest is taken as. Fill in the harvest.",
        )
    _females_beside_stand_ins(settled, [name for name in given if name in scenario.female_columns])
    for column in given:
        frame.loc[(frame["harvest"] == 0) & frame[column].isna(), column] = 0.0
        blank = frame[column].isna() & ~stand_in & np.isfinite(frame["harvest"])
        if column not in scenario.female_columns or not blank.any():
            continue
        if rule is None:
            for place in frame.loc[blank, "place"]:
                settled.problems.add(
                    place, f"{column} is blank. Write 0 if none was shot, or {_RULES}."
                )
            continue
        if rule == "zero":
            frame.loc[blank, column] = 0.0
        frame.loc[blank, "harvest_source"] = "females filled"
        taken_as = Remark("zero") if rule == "zero" else Remark("the usual share of the harvest")
        settled.assumptions.append(
            Remark(
                "A blank {column} is taken as {taken_as}: {cells}.",
                column=column,
                taken_as=taken_as,
                cells=_cells(frame[blank]),
            )
        )
