"""What `viability` says of the data behind a projection: its fits, and what was observed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.text import listed
from quotacli.report.output import cells
from quotacli.scenario.viability import ViabilityScenario
from quotacli.viability.fitted_start import FittedStart
from quotacli.viability.projection import Projection

# `animals_per_count` is doubted below these multiples of the animals that the fit itself holds.
FEWEST_OF_ALL, FEWEST_OF_FEMALES = 0.7, 1.4
OBSERVED_NOTE = (
    "What was observed stands beside the projection without any scenario's changes, and does not "
    "correct it. The interval of a harvest is that of its rate times the animals."
)


def start_notes(
    scenario: ViabilityScenario, projection: Projection, fitted: Mapping[str, FittedStart]
) -> list[str]:
    notes = []
    for name, each in fitted.items():
        start, count = projection.starts[name], float(np.median(each.counts))
        timing = (
            f"Of those, {cells.abundance(start.abundance)} are left at the births"
            if scenario.file.populations[name].census
            else "With no `census`, these are taken to be alive just before the births"
        )
        notes.append(
            f"{name} starts from the fit of {each.source.label} for {listed(each.regions)} in "
            f"{each.year}: {cells.abundance(count)} {each.source.unit}, times "
            f"{each.animals_per_count.mean:g}, is {cells.abundance(start.count)} animals. "
            f"{timing}, with an SD of {cells.abundance(start.sd)}."
        )
    return notes


def start_cautions(fitted: Mapping[str, FittedStart]) -> list[str]:
    cautions = []
    for name, each in fitted.items():
        source, stated = each.source, each.animals_per_count.mean
        fewest = FEWEST_OF_FEMALES if source.follows_females else FEWEST_OF_ALL
        if stated < fewest * (followed := each.followed_per_count):
            cautions.append(
                f"{name}: `animals_per_count` is {stated:g}, but the fit itself holds "
                f"{followed:.2g} {'females' if source.follows_females else 'animals'} for each "
                "count. It must be all animals, of both sexes and all ages."
            )
        if (last := source.fit.coordinates["year"][-1]) > each.year:
            cautions.append(
                f"{name}: the fit runs to {last}, but the projection takes only its estimate for "
                f"{each.year}. Start in {last} to look ahead from the latest count."
            )
    return cautions


def start_provenance(fitted: Mapping[str, FittedStart]) -> dict[str, Any]:
    starts = {
        name: each.source.provenance
        | {"regions": each.regions, "year": each.year, "fit": each.source.fit.provenance}
        for name, each in fitted.items()
    }
    return {"abundance_from": starts} if starts else {}


def misfits(observed: pd.DataFrame) -> list[str]:
    """A last count that the projection misses, or most counts or harvests on one side of it."""
    cautions = []
    for name, population in observed.groupby("population", sort=False):
        counted = population.dropna(subset="count")
        if len(counted) and (last := counted.iloc[-1])["count_is"] != "within":
            cautions.append(
                f"{name}: the count of {last['year']} is {last['count_is']} the projection's "
                f"interval: {last['count_at_births']:.0f} animals at the births, against "
                f"{last['abundance_lower']:.0f}-{last['abundance_upper']:.0f}. The later years "
                "build on the projection, not on that count. Check the rates, or start there."
            )
        for what in ("count", "harvest"):
            places = population[f"{what}_is"].dropna()
            for side in ("below", "above"):
                if (missed := (places == side).sum()) > max(len(places) / 2, 1):
                    cautions.append(
                        f"{name}: {missed} of {len(places)} observed {what}s are {side} the "
                        "projection's interval. Check the start and the rates."
                    )
    return cautions
