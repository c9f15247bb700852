"""From the layers of a viability scenario to each population's settings in each year."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.document import Location
from quotacli.scenario.parameters import Complain
from quotacli.scenario.viability_schema import Layer, Selectivity, Settings, years_in

_HARVEST_RULE = {"harvest_rate", "quota", "harvest_threshold"}


@dataclass(frozen=True)
class Schedule:
    """The settings of each population: the usual ones, and those of the years that differ."""

    usual: dict[str, Settings]
    by_year: dict[int, dict[str, Settings]]

    def in_year(self, year: int) -> dict[str, Settings]:
        return self.by_year.get(year, self.usual)

    @property
    def all_settings(self) -> list[tuple[str, Settings]]:
        return [pair for each in (self.usual, *self.by_year.values()) for pair in each.items()]

    def changed(
        self, layers: dict[str, dict[Location, Layer]], years: range, complain: Complain
    ) -> "Schedule":
        """`layers` are by population. What they state for a year comes after what is usual."""
        names = list(self.usual)
        spans = {
            name: [
                (years_in(key), (*place, "by_year", key), settings)
                for place, layer in own.items()
                for key, settings in layer.by_year.items()
            ]
            for name, own in layers.items()
        }

        def resolved(before: dict[str, Settings], year: int | None) -> dict[str, Settings]:
            after = {}
            for name, settings in before.items():
                yearly = [(place, each) for span, place, each in spans[name] if year in span]
                stack = [*layers[name].items(), *yearly]
                after[name] = _layered(settings, stack, name, names, complain)
            return after

        stated = set(self.by_year).union(*(span for own in spans.values() for span, *_ in own))
        by_year = {year: resolved(self.in_year(year), year) for year in years if year in stated}
        return Schedule(resolved(self.usual, None), by_year)


def check_stated_years(
    layers: dict[Location, Layer], years: range, first_future: int, complain: Complain
) -> None:
    for place, layer in layers.items():
        for key, settings in layer.by_year.items():
            where, span = (*place, "by_year", key), years_in(key)
            if span[0] not in years or span[-1] not in years:
                complain(where, f"would not be used. Write years from {years[0]} to {years[-1]}.")
            elif span[0] < first_future and settings.model_fields_set & _HARVEST_RULE:
                complain(where, "sets the harvest of a past year. Write it under `past_harvest`.")


def by_population(
    written: Iterable[str], names: list[str], place: Location, complain: Complain
) -> dict[str, str]:
    """A map from each population that is meant to its name as written."""
    known = {name_key(name): name for name in names}
    meant: dict[str, str] = {}
    for name in written:
        if name_key(name) not in known:
            remedy = suggestion(name, names, f"The populations are {listed(names)}.")
            complain((*place, name), f"there is no population {quoted(name)}. {remedy}")
        elif meant.setdefault(known[name_key(name)], name) != name:
            complain((*place, name), f"population {quoted(name)} is named twice. Keep one.")
    return meant


def _layered(
    settings: Settings,
    layers: Iterable[tuple[Location, Settings]],
    name: str,
    names: list[str],
    complain: Complain,
) -> Settings:
    """Each layer replaces what it states, and keeps the rest."""
    for place, layer in layers:
        stated: dict[str, Any] = {
            key: getattr(layer, key) for key in layer.model_fields_set & set(Settings.model_fields)
        }
        if "harvest_rate" in stated:
            stated["quota"] = None
        for key in stated.keys() & {"selectivity", "environment"}:
            parts = stated[key].model_dump(exclude_unset=True)
            stated[key] = getattr(settings, key).model_copy(update=parts)
        if "selectivity" in stated:
            _check_selectivity(stated["selectivity"], (*place, "selectivity"), complain)
        if "dispersal" in stated:
            where = (*place, "dispersal")
            targets = by_population(layer.dispersal, names, where, complain)
            # In a layer for all populations, the target itself is simply left out.
            if targets.pop(name, None) and ("populations",) in (place[-2:-1], place[-4:-3]):
                complain(where, f"{quoted(name)} cannot disperse to itself. Name another.")
            kept = settings.dispersal if layer.dispersal else {}  # an empty map closes every route
            routes = kept | {to: layer.dispersal[key] for to, key in targets.items()}
            if sum(route.mean for route in routes.values()) > 1 + 1e-9:
                complain(where, f"the rates out of {quoted(name)} add up to over 1. Lower them.")
            stated["dispersal"] = {to: routes[to] for to in names if to in routes}
        settings = settings.model_copy(update=stated)
    return settings


def _check_selectivity(selectivity: Selectivity, place: Location, complain: Complain) -> None:
    if not any(selectivity.weights):
        complain(place, "is 0 for every class. For no harvest, write `harvest_rate: 0`.")
