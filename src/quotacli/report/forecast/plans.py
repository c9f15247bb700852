"""Plans over several years as people read them, with yearly advice beside them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from quotacli.advice import reach
from quotacli.advice.guards import MODEST_STEP
from quotacli.common.text import listed
from quotacli.population.study import Study
from quotacli.report.forecast.tables import decision_cells, decision_views
from quotacli.report.output import cells
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.units import distinct_rows, headline_units, in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario

if TYPE_CHECKING:
    from quotacli.evaluation.planning import Planning

ADVICE = "yearly advice"
# From this probability of running out of animals, a plan is said to do so.
OFTEN = 0.05
_UNIT = ["level", "name"]
_ONLY_OF_PLANS = [
    *("candidate", "p_cannot_take", "harvest_unit", "filling", "cannot_take", "harvest_assumed"),
    "plan",
]
_HELD_BY = {
    reach.RISK: "risk limit",
    reach.SHORTAGE: "too few animals",
    reach.CAP: "cap on change",
    reach.MINIMUM: "minimum quota",
    reach.DEPLETED: "depleted",
    reach.FALL: "surprising fall",
}


def with_plans(output: Output, study: Study, planning: "Planning", interval: float) -> Output:
    scenario, frame = study.scenario, output.tables["forecast"].frame
    first = int(frame["candidate"].max()) - len(planning.plans) + 1
    frame = frame.assign(plan=frame["candidate"].map(dict(enumerate(planning.plans, first))))
    tables = {"forecast": Table("Forecast", frame, after_marks=["plan"])}
    planned, cautions, notes = frame.dropna(subset="plan"), list[str](), list[str]()
    if planning.outcomes is not None:
        even = planned[planned["plan"] == list(planning.plans)[-1]]
        tables["reach"] = _reach_table(scenario, even, planning.outcomes)
        cautions += _reach_cautions(scenario, tables["reach"].frame)
    if planning.advice is None:
        cautions.append(f"Yearly advice is not shown. {planning.problem}")
    else:
        advice = planning.advice.reindex(columns=frame.columns.drop(_ONLY_OF_PLANS))
        tables["yearly_advice"] = Table("Yearly advice", advice, shown=False)
        error = advice["mc_error"].fillna(0).max()
        notes = [
            "Yearly advice is the scenario's own, tried as in `quotacli evaluate --rule advice`, "
            f"in animals. Its Monte Carlo error is at most {error:.3f}.",
            *Wording().monitoring(study.population),
        ]
        if not planning.has_limits:
            cautions.append("No risk limit holds here: the scenario states no `advice.max_risk`.")
    cautions += _plan_cautions(study, planned)
    if fallen := [scenario.regions[column] for each in planning.fallen for column in each]:
        names = listed(cells.unit_label("region", name) for name in fallen)
        cautions.append(
            f"Counted far below the forecast: {names}. If the fall is real, every risk here is "
            "too low. See `quotacli advise`."
        )
    output = replace(
        output,
        tables=tables,
        notes=[*output.notes, plan_note(planning.advice is not None), *notes],
        cautions=[*cautions, *output.cautions],
    )
    views = all_views(study, all_rows(output), interval)
    return replace(output, tables=tables | {"forecast": replace(tables["forecast"], views=views)})


def plan_note(has_advice: bool) -> str:
    note = "A fixed plan learns nothing: it is shot whatever the counts show."
    return (
        f"{note} Yearly advice follows them, and its mean quota is shown." if has_advice else note
    )


def all_rows(output: Output) -> pd.DataFrame:
    """The forecast's rows and those of yearly advice, each with its `plan` if it has one."""
    frame = output.tables["forecast"].frame
    if "yearly_advice" not in output.tables:
        return frame if "plan" in frame else frame.assign(plan=None)
    advice = output.tables["yearly_advice"].frame.assign(plan=ADVICE)
    return pd.concat([frame, advice.dropna(axis=1, how="all")], ignore_index=True)


def all_views(study: Study, rows: pd.DataFrame, interval: float) -> list[View]:
    """The decision table by year, and then each unit's plans."""
    scenario, words, is_plan = study.scenario, Wording(), rows["plan"].notna()
    views = decision_views(scenario, rows[~is_plan], study.decision, interval)
    for _, own in in_reading_order(scenario, rows[is_plan]).groupby(_UNIT, sort=False):
        is_advice = own["plan"] == ADVICE
        own = own.assign(harvest=own["harvest"].mask(is_advice, own["harvest"].round(1)))
        own = own.sort_values(["candidate", "year"])
        shown = decision_cells(scenario, own, words, cells.probability, f"{100 * interval:g}%")
        title = f"{shown.iloc[0, 0]}: {scenario.file.unit} after each hunt"
        shown = shown.iloc[:, 1:].rename(columns={"Harvest": "Quota"})
        shown.insert(0, "Plan", cells.without_repeats(own["plan"]))
        shown.insert(1, "Hunt", own["hunt_year"].astype(str).tolist())
        shown.insert(3, "Year", own["year"].astype(str).tolist())
        views.append(View(title, shown.loc[:, shown.any()]))
    return views


def _reach_table(scenario: Scenario, planned: pd.DataFrame, outcomes: pd.DataFrame) -> Table:
    """`planned` has the forecast's rows of the even plan."""
    last = planned[planned["year"] == planned["year"].max()].rename(columns={"harvest": "quota"})
    highest = planned.groupby(_UNIT, as_index=False).agg(highest_p_below=("p_below", "max"))
    kept = [*_UNIT, "year", "quota", "median", "lower", "upper", "objective_low", "objective_high"]
    kept += ["p_below", "p_within", "p_above", "mc_error"]
    frame = last[kept].merge(highest, on=_UNIT).merge(outcomes, how="left", on=_UNIT)
    hunts = "-".join(dict.fromkeys(map(str, planned["hunt_year"].agg(["min", "max"]))))
    title = f"The even quota for {hunts}, and the {scenario.file.unit} in {frame['year'].max()}"
    rows = in_reading_order(scenario, frame)
    columns = {
        "Name": list(map(cells.unit_label, rows["level"], rows["name"])),
        "Quota": rows["quota"].map(cells.readable),
        "Target": rows["target"].map(cells.abundance),
        "Median": rows["median"].map(cells.abundance),
        "Below": rows["p_below"].map(cells.probability),
        "Within": rows["p_within"].map(cells.probability),
        "Above": rows["p_above"].map(cells.probability),
        "The target is": [_outcome(row) for _, row in rows.iterrows()],
    }
    shown = pd.DataFrame({name: list(each) for name, each in columns.items() if any(each)})
    return Table(title, frame, [View(title, shown, ends_in_words="The target is" in shown)])


def _outcome(row: pd.Series) -> str:
    if pd.isna(row["outcome"]):
        return ""
    if row["outcome"] == reach.REACHED:
        return "reached"
    year = row["possible_year"]
    if row["outcome"] == reach.BELOW_TARGET:
        when = f"not within {reach.MOST_HUNTS} years" if pd.isna(year) else f"possible in {year}"
        return f"missed with no hunt; {when}"
    held_by = _HELD_BY[row["outcome"]]
    if row["start_median"] < row["target"]:
        return f"passed; {held_by}" if pd.isna(year) else f"passed in {year}; {held_by}"
    if pd.notna(year):
        return f"missed; {held_by}; possible in {year}"
    is_guard = row["outcome"] in (reach.DEPLETED, reach.FALL)
    return f"missed; {held_by}" if is_guard else f"missed; {held_by}; no year will do"


def _reach_cautions(scenario: Scenario, frame: pd.DataFrame) -> Iterator[str]:
    rows, year = distinct_rows(scenario, frame), frame["year"].max()
    if len(low := rows[rows["outcome"] == reach.BELOW_TARGET]):
        yield f"Even with no hunt, the median does not reach the target by {year} in {_names(low)}."
    if len(held := rows[rows["outcome"].isin(_HELD_BY)]):
        yield (
            f"The largest even quota that is allowed leaves the median above the target in {year} "
            f"in {_names(held)}. Plan anew as counts come in."
        )


def _names(rows: pd.DataFrame) -> str:
    return listed(map(cells.unit_label, rows["level"], rows["name"]))


def _plan_cautions(study: Study, planned: pd.DataFrame) -> Iterator[str]:
    """`planned` has the forecast's rows of all plans."""
    scenario, short, beyond = study.scenario, [], []
    units = {(unit.level, unit.name): unit for unit in scenario.units}
    for (plan, *key), rows in headline_units(scenario, planned).groupby(["plan", *_UNIT]):
        where, columns = f"{plan} in {_names(rows[:1])}", scenario.columns(units[*key])
        if (chance := rows["p_cannot_take"].max()) >= OFTEN:
            short.append(f"{cells.probability(chance)} for {where}")
        record = study.decision.largest_harvest(study.population, columns)
        shot = rows["harvest"].max() * rows["filling"].fillna(1).max()
        if shot > max(MODEST_STEP * record, record + 1) and "animals" in {*rows["harvest_unit"]}:
            beyond.append(f"{where} ({cells.readable(shot)} against {cells.readable(record)})")
    if short:
        yield f"The probability that a region runs out of animals is {listed(short)}."
    if beyond:
        yield f"Far above the record harvest, and so untried: {listed(beyond)}."
