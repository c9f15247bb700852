"""The last row of the data, whose hunt may be past, pending, or the one to decide."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd

from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.common.text import listed
from quotacli.population.bag_classes import recorded_classes
from quotacli.population.decision import Decision
from quotacli.population.model import Population
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES, Removals
from quotacli.records.kinds.population.counts import Counts, read_counts
from quotacli.records.kinds.population.details import shows_past_hunt
from quotacli.records.kinds.population.harvests import HARVEST_COLUMNS, STAND_INS
from quotacli.scenario.population import Scenario


def harvest_in(rows: pd.DataFrame, population: Population) -> Removals:
    """The hunt in one year's rows, with their other deaths and releases.

    Females that are not on record stay NaN, for each model to fill in.
    """
    scenario = population.scenario
    shot = rows.set_index("region").reindex(list(scenario.regions))
    animals, older, young = shot.reindex(columns=HARVEST_COLUMNS).to_numpy(float).T
    by_class = {OLDER_FEMALES: older, YOUNG_FEMALES: young}
    if scenario.model.follows_classes:
        by_class = {n: at.to_numpy(float) for n, at in recorded_classes(scenario, shot).items()}
    others = population.composition.other_removals(
        lambda name: shot[name].to_numpy(float) if name in shot else None
    )
    return Removals.hunt(animals, by_class).besides(others)


def read_population(
    scenario: Scenario, data_dir: Path | None, assumed: Mapping[str, float], feedback: Feedback
) -> tuple[Counts, Population, Decision]:
    counts = read_counts(scenario, data_dir, assumed, feedback)
    frame, _ = counts.detailed
    is_last = frame["year"] == frame["year"].max()
    last, is_next = frame[is_last], scenario.decision == "next-hunt"
    on_record = float(last.loc[last["harvest_source"] == "recorded", "harvest"].sum())
    if not scenario.calendar.counts_after_hunt or shows_past_hunt(last, scenario):
        population = Population.from_counts(scenario, counts)
        replaced = on_record if is_next and not scenario.calendar.counts_after_hunt else None
        return counts, population, replace(Decision.of(population), replaced=replaced)

    # No count has followed that hunt, so the fit ends a row earlier.
    population = Population.from_counts(scenario, replace(counts, frame=counts.frame[~is_last]))
    decision = Decision.of(population)
    if is_next:
        return counts, population, replace(decision, replaced=on_record)
    pending = harvest_in(last, population)
    is_unknown = np.isnan(pending.total) & population.series.covered[-1]
    if unknown := list(compress(scenario.regions, is_unknown)):
        raise InputError(
            f"{counts.sources['counts'].path.name}: the harvest of {last['year'].max()} is missing "
            f"for {listed(unknown)}. Add the rows, or state it as --assume-harvest."
        )
    is_assumed = bool(last["harvest_source"].isin(STAND_INS).any())
    decision = replace(decision, lead=1, pending=pending, pending_is_assumed=is_assumed)
    return counts, population, decision
