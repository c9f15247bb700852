"""What the advice would have been in a past year, from the data of that time alone."""

from dataclasses import replace
from typing import Any

import pandas as pd

from quotacli.advice.constraints import constraints_of
from quotacli.advice.hunters import Hunters, constant_filling
from quotacli.advice.recommendation import Recommendation
from quotacli.common.errors import InputError
from quotacli.population.assessment import Assessment
from quotacli.population.decision import Decision
from quotacli.population.futures import Futures
from quotacli.population.last_row import harvest_in
from quotacli.population.model import Population
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.scenario.population import Scenario
from quotacli.scenario.units import Unit

COLUMNS = [
    "level",
    "name",
    "year",
    "quota",
    "harvest",
    "observed",
    "judged_year",
    "p_below",
    "model",
]


def decision_at(population: Population, past: Population) -> Decision:
    scenario, frame = population.scenario, population.frame
    decision = Decision(past.last_year, scenario.calendar, int(scenario.decision != "next-hunt"))
    if (
        not (decision.calendar.counts_after_hunt and decision.lead)
        or past.last_year == population.last_year
    ):
        return decision
    rows = frame[frame["year"] == past.last_year + 1]
    return replace(decision, pending=harvest_in(rows, past))


def _as_it_was(whole: Scenario, past: Scenario, last_hunt: int) -> Scenario:
    """Without the objectives and targets of sums that lacked a region then, or a cap on change
    with no quota to start from.
    """
    advice = past.file.advice
    stated = whole.by_region(advice.past_quotas.get(last_hunt, {}))
    known = {name: quota for name, quota in stated.items() if name in past.regions}
    least = whole.by_region(advice.minimum_quota)
    targets = whole.stated_targets().items()
    changes = {
        "target": {unit.name: target for unit, target in targets if unit in past.units},
        "past_quotas": {last_hunt: known},
        "max_change": advice.max_change if len(known) == len(past.regions) else None,
        "minimum_quota": {name: each for name, each in least.items() if name in past.regions},
    }
    file = past.file.model_copy(update={"advice": advice.model_copy(update=changes)})
    units = tuple(
        unit if unit in whole.units else replace(unit, objective=None) for unit in past.units
    )
    return replace(past, file=file, units=units)


def _record(population: Population, last_year: int) -> pd.DataFrame:
    """The counts and harvests on record, by region.

    What stands in for a blank harvest was not shot, unless blanks mean zero.
    """
    frame = population.frame[population.frame["year"] <= last_year].set_index("region")
    unknown = set(STAND_INS)
    if population.scenario.file.data.counts.missing_harvest == "zero":
        unknown.remove("filled")
    return frame.assign(harvest=frame["harvest"].mask(frame["harvest_source"].isin(unknown)))


def replayed(
    population: Population, assessment: Assessment, last_year: int, seed: int
) -> list[dict[str, Any]]:
    """No rows where the scenario could not have given advice. `last_year` is the last shown."""
    past, decision = assessment.population, assessment.decision
    last_hunt = decision.hunt_year - 1
    try:
        scenario = _as_it_was(population.scenario, past.scenario, last_hunt)
        constraints = constraints_of(scenario, last_hunt)
    except InputError:
        return []
    if not past.series.covered[-1].all():
        return []
    # A fitted filling would have come from later quotas.
    filling = 1.0 if (stated := scenario.file.advice.filling) == "fitted" else stated
    districts = [(list(range(len(scenario.regions))), Hunters(constant_filling(filling)))]
    advice = Recommendation(Futures(assessment, seed), constraints, filling, districts)

    record = _record(population, last_year)

    def on_record(column: str, year: int, unit: Unit) -> float:
        values = record.loc[record["year"] == year, column].reindex(unit.regions)
        return float(values.sum(skipna=False))

    rows = []
    for unit in (unit for unit in scenario.units if unit in population.scenario.units):
        then = scenario.columns(unit)
        row = {"level": unit.level, "name": unit.name, "model": population.scenario.name}
        rows.append(
            row
            | {
                "year": decision.hunt_year,
                "quota": advice.quotas[then].sum(),
                "harvest": on_record("harvest", decision.hunt_year, unit),
                "observed": on_record("count", decision.judged_year, unit),
                "judged_year": decision.judged_year,
            }
        )
        if unit.objective:
            rows[-1]["p_below"] = advice.risk.below(then, unit.objective.low, advice.quotas).mean()
    return rows
