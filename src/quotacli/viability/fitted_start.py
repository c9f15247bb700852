"""Starting numbers from a fit of counts: its expected count, draw by draw, turned into animals."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.viability import ViabilityScenario
from quotacli.scenario.viability_schema import AbundanceFrom, Quantity
from quotacli.store.fit import Fit
from quotacli.viability.draws import generator


@dataclass(frozen=True)
class FittedSource:
    """A population model's fit. The fields with a default are known only with its scenario."""

    label: str
    fit: Fit
    provenance: dict[str, Any]
    unit: str = "counted"
    # The regions of each area and group.
    sums: dict[str, tuple[str, ...]] = field(default_factory=dict)
    removes_females_only: bool = False
    # `year, region, count, harvest`, blank where nothing was recorded.
    records: pd.DataFrame | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def identity(self) -> str:
        return str(self.fit.provenance["hashes"]["data"])

    @property
    def follows_females(self) -> bool:
        return self.removes_females_only or len(self.fit.coordinates["class"]) > 1


@dataclass(frozen=True)
class FittedStart:
    source: FittedSource
    regions: list[str]
    year: int
    animals_per_count: Quantity

    def _sum(self, draws: Floats) -> Floats:
        """The sum over the regions, which are the second axis, and over any axis after it."""
        own = np.isin(self.source.fit.coordinates["region"], self.regions)
        return np.asarray(draws[:, own].reshape(len(draws), -1).sum(axis=1))

    @property
    def counts(self) -> Floats:
        fit = self.source.fit
        return self._sum(fit.draws("expected_count")[:, fit.coordinates["year"].index(self.year)])

    def animals(self, seed: int, population: str, trajectories: int) -> Floats:
        """Populations of one fit share its draws, and so keep their correlation."""
        counts, factor = self.counts, self.animals_per_count
        chosen = counts[generator(seed, "fit").integers(len(counts), size=trajectories)]
        if not factor.sd:
            return np.asarray(chosen * factor.mean)
        shape = (factor.mean / factor.sd) ** 2
        random = generator(seed, population, "animals_per_count")
        return np.asarray(chosen * random.gamma(shape, factor.mean / shape, trajectories))

    @property
    def followed_per_count(self) -> float:
        """The animals that the fit's own model holds for each one counted, in its last year."""
        fit = self.source.fit
        expected = fit.draws("expected_count")
        last = expected.shape[1] - 1 - np.isfinite(expected[0, ::-1]).argmax(axis=0)
        counts = expected[:, last, np.arange(len(last))]
        return float(np.median(self._sum(fit.draws("state")) / self._sum(counts)))

    def recorded(self, column: str) -> pd.Series:
        """By year, where every region has a record."""
        if (records := self.source.records) is None:
            return pd.Series(dtype=float)
        own = records[records["region"].isin(self.regions)]
        return own.groupby("year")[column].sum(min_count=len(self.regions)).dropna()


def fits_behind(fitted: Mapping[str, FittedStart]) -> list[Fit]:
    return list({id(each.source.fit): each.source.fit for each in fitted.values()}.values())


def fitted_starts(
    scenario: ViabilityScenario, sources: Mapping[str, FittedSource]
) -> dict[str, FittedStart]:
    """`sources` are by population. An `InputError` lists every mistake found."""
    found, problems, year = {}, [], scenario.years[0]
    taken: dict[tuple[str, str], str] = {}
    for name, entry in scenario.file.populations.items():
        if (stated := entry.abundance_from) is None:
            continue
        source = sources[name]
        try:
            regions = _regions(stated, source)
            _check_year(source, regions, year)
            for region in regions:
                if (other := taken.setdefault((source.identity, region), name)) != name:
                    raise ValueError(
                        f"region {quoted(region)} is in {quoted(other)} too, so its animals would "
                        "count twice. Give each population its own `regions`."
                    )
        except ValueError as error:
            place = ("populations", name, "abundance_from")
            problems.append(scenario.document.problem(place, str(error)))
        else:
            found[name] = FittedStart(source, regions, year, stated.animals_per_count)
    if problems:
        raise InputError(problems)
    return found


def _regions(stated: AbundanceFrom, source: FittedSource) -> list[str]:
    every = source.fit.coordinates["region"]
    units = source.sums | {region: (region,) for region in every}
    known = {name_key(name): regions for name, regions in units.items()}
    for name in stated.regions:
        if name_key(name) not in known:
            remedy = suggestion(name, list(units), f"It has {listed(units, 30)}.")
            raise ValueError(f"{source.label} has no region {quoted(name)}. {remedy}")
    meant = {region for name in stated.regions for region in known[name_key(name)]}
    return [region for region in every if region in meant or not stated.regions]


def _check_year(source: FittedSource, regions: list[str], year: int) -> None:
    years, every = (source.fit.coordinates[key] for key in ("year", "region"))
    if year not in years:
        raise ValueError(
            f"the projection starts in {year}, and {source.label} covers {years[0]}-{years[-1]}. "
            f"Start it in {years[-1]}, with `past` for the years whose harvest is known."
        )
    expected = source.fit.draws("expected_count")[0, years.index(year)]
    if absent := [region for region in regions if np.isnan(expected[every.index(region)])]:
        raise ValueError(
            f"{source.label} has no estimate for {listed(absent)} in {year}. Start in a year "
            "that it covers, or list the other `regions`."
        )
