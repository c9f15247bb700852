"""The last row of the data, whose hunt may be past, pending, or the one to decide."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.common.text import listed
from quotacli.population.decision import Decision
from quotacli.population.harvest import Harvest
from quotacli.population.model import Population
from quotacli.records.counts import Counts, read_counts
from quotacli.records.harvests import HARVEST_COLUMNS
from quotacli.scenario.population import Scenario


def read_population(
    scenario: Scenario, data_dir: Path | None, assumed: Mapping[str, float], feedback: Feedback
) -> tuple[Counts, Population, Decision]:
    counts = read_counts(scenario, data_dir, assumed, feedback)
    is_last = counts.frame["year"] == counts.frame["year"].max()
    last, is_next = counts.frame[is_last], scenario.decision == "next-hunt"
    on_record = float(last.loc[last["harvest_source"] == "recorded", "harvest"].sum())
    if not scenario.after_hunt or last["count"].notna().any():
        population = Population.from_counts(scenario, counts)
        replaced = on_record if is_next and not scenario.after_hunt else None
        return counts, population, replace(Decision.of(population), replaced=replaced)

    # No count has followed that hunt, so the fit ends a row earlier.
    population = Population.from_counts(scenario, replace(counts, frame=counts.frame[~is_last]))
    decision = Decision.of(population)
    if is_next:
        return counts, population, replace(decision, replaced=on_record)
    shot = last.set_index("region").reindex(list(scenario.regions), columns=HARVEST_COLUMNS)
    if (unknown := shot["harvest"].isna() & population.series.covered[-1]).any():
        raise InputError(
            f"{counts.sources['counts'].path.name}: the harvest of {last['year'].max()} is missing "
            f"for {listed(shot.index[unknown])}. Add the rows, or state it as --assume-harvest."
        )
    pending = Harvest(*shot.to_numpy(float).T)
    return counts, population, replace(decision, lead=1, pending=pending)
