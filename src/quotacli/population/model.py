"""A scenario's population model with its data."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import cache, reduce

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import name_key
from quotacli.engines.problem import Values
from quotacli.population.cells import Cells
from quotacli.population.composition import Composition, harvest_composition
from quotacli.population.dynamics import Dynamics, Landscape
from quotacli.population.former_regions import FormerCounts
from quotacli.population.other_removals import DEATH_RATE, death_rates
from quotacli.population.protocol import Formulation, PopulationModel, model_of
from quotacli.population.removals import OTHER_DEATH, Removals
from quotacli.population.series import (
    Series,
    area_of_regions,
    before_first_observation,
    build_series,
)
from quotacli.population.surveys.errors import (
    Counting,
    refuse_unused_counting_error,
    require_counting_error,
)
from quotacli.population.variables import ABUNDANCE, NAMED_CLASS, group_dimension
from quotacli.records.kinds.population.counts import Counts
from quotacli.records.kinds.population.harvests import refilled
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Coordinates, Variable
from quotacli.store.fitting import FitJob
from quotacli.store.observations import Observations

FEWEST_COUNTS = 3


@dataclass(frozen=True)
class Population:
    """What `fit` and `forecast` work on."""

    scenario: Scenario
    series: Series
    composition: Composition
    # The rows that `series` and `composition` were made from.
    frame: pd.DataFrame
    simulated: bool = False
    # The rows of regions that were since split, with their `area`. Only the fit sees them.
    former: pd.DataFrame | None = None
    # Surveys that `frame` holds, and the fit is not to see.
    left_out: tuple[str, ...] = ()
    # Whether later years are known, and were cut off.
    is_past: bool = False

    def __post_init__(self) -> None:
        require_counting_error(self.scenario, self.series)

    @classmethod
    def from_counts(cls, scenario: Scenario, counts: Counts) -> "Population":
        frame, former = counts.detailed
        every = pd.concat([frame, former], ignore_index=True)
        composition = harvest_composition(scenario, every)
        usual = harvest_composition(scenario, every, by_animal=False)
        series = build_series(scenario, frame, usual)
        most = max(
            every.groupby("region")["count"].count().max(), series.is_sized.sum(axis=0).max()
        )
        if most < FEWEST_COUNTS:
            raise InputError(
                f"{counts.sources['counts'].path.name}: no region has {FEWEST_COUNTS} counts, the "
                "fewest that a model can be fitted to. Add years, or widen `years` in the scenario."
            )
        population = cls(scenario, series, composition, frame, counts.simulated, former)
        whole = population._with_former()
        refuse_unused_counting_error(whole.scenario, whole.series)
        return population

    def _with_former(self) -> "Population":
        if self.former is None:
            return self
        # A region that kept its name when a part was split off is two series.
        former = self.former.assign(region=self.former["region"] + " (former)")
        scenario = self.scenario.with_regions(dict(former[["region", "area"]].to_numpy()))
        frame = pd.concat([self.frame, former], ignore_index=True)
        usual = harvest_composition(scenario, frame, by_animal=False)
        series = build_series(scenario, frame, usual, self.last_year)
        whole = Population(scenario, series, self.composition, frame, self.simulated)
        return reduce(Population.without, self.left_out, whole)

    @property
    def model(self) -> PopulationModel:
        return model_of(self.scenario)

    @property
    def landscape(self) -> Landscape:
        scenario, series, releases = self.scenario, self.series, None
        if stated := scenario.file.releases:
            # A year of a hindcast may lack some of the regions.
            by_key = {
                name_key(n): at
                for n, at in (stated if isinstance(stated, dict) else {"*": stated}).items()
            }
            animals = [by_key.get(name_key(name), by_key.get("*", 0)) for name in scenario.regions]
            releases = np.array(animals) * self.removed_share
        return Landscape(
            area_of_regions(scenario), series.counts.usual, series.covered[-1], releases
        )

    @property
    def removed_share(self) -> float:
        """The share of the animals shot that the model takes off."""
        if not self.scenario.female_columns:
            return 1.0
        one = self.composition.usual_hunt(np.ones(1))
        return float(np.sum(self.model.removed(self.scenario.file, one)))

    @property
    def last_year(self) -> int:
        return int(self.series.years[-1])

    def hunt_before(self, count_year: int) -> Removals:
        """The hunt between that year's count and the one before.

        Where a region has no row, it is none, so that no blank spreads to the other regions.
        """
        year = self.scenario.calendar.hunt_before(count_year)
        return self.series.removals_in(year).changed(np.nan_to_num)

    def until(self, year: int) -> "Population":
        """The population as known in that year: no later rows, and no region yet uncounted."""
        rows = self.frame[self.frame["year"] <= year]
        counted = set(rows.dropna(subset="count")["region"])
        scenario = self.scenario.only(
            tuple(name for name in self.scenario.regions if name in counted)
        )
        frame = refilled(rows[rows["region"].isin(counted)], scenario)
        composition = self.composition.only([*map(self.scenario.regions.index, scenario.regions)])
        usual = harvest_composition(self.scenario, self._with_former().frame, by_animal=False)
        former = None
        if self.former is not None:
            areas = [area.name for area in scenario.areas]
            former = self.former[(self.former["year"] <= year) & self.former["area"].isin(areas)]
        with suppress(InputError):  # too few hunts yet: only the later ones can give the shares
            composition = harvest_composition(scenario, every := pd.concat([frame, former]))
            usual = harvest_composition(scenario, every, by_animal=False)
        series = build_series(scenario, frame, usual, min(year, self.last_year))
        is_past = self.is_past or year < self.last_year
        return Population(
            scenario, series, composition, frame, self.simulated, former, is_past=is_past
        )

    def without(self, survey: str) -> "Population":
        """The population as if this survey had seen nothing. Its years stay in the series."""
        kept = tuple(each for each in self.series.surveys if each.name != survey)
        left_out = (*self.left_out, survey)
        return replace(self, series=replace(self.series, surveys=kept), left_out=left_out)

    @property
    def notes(self) -> list[Remark]:
        """What the model leaves out of the rows that were read."""
        early = self.frame[before_first_observation(self.frame)].groupby("region")
        spans = [
            Remark(
                "{harvest:g} animals in {region} up to {year}",
                harvest=rows["harvest"].sum(),
                region=region,
                year=rows["year"].max(),
            )
            for region, rows in early
            if rows["harvest"].sum() > 0
        ]
        note = Remark(
            "Harvests from before a region's first count are not fitted: {spans}.",
            spans=remark_list(spans),
        )
        return [note] if spans else []

    def cells(self, prior_only: bool = False) -> Cells:
        scenario, series = self.scenario, self.series
        observes = series.counts.standard_errors is not None or self.model.observes_first_counts(
            scenario
        )
        area = area_of_regions(scenario)
        return Cells(series, area, prior_only, scenario.calendar, observes)

    def job(self, prior_only: bool = False) -> FitJob:
        whole = self._with_former()
        job = whole._job(prior_only)
        if whole is self:
            return replace(job, observations=lambda: self._observations(prior_only))
        today: Coordinates = {
            "region": list(self.scenario.regions),
            "year": self.series.years.tolist(),
        }
        former = FormerCounts(job.coordinates, today, whole.series.covered)
        return replace(
            job,
            label=lambda draws: former.set_apart(job.label(draws)),
            coordinates=former.coordinates,
            observations=lambda: whole._observations(prior_only, former),
        )

    def _observations(self, prior_only: bool, former: FormerCounts | None = None) -> Observations:
        # Imported here: SciPy is slow to load, and a stored fit does not need it.
        from quotacli.population.surveys.likelihood import Likelihood
        from quotacli.population.surveys.observations import ObservedCounts

        likelihood = Likelihood(self.cells(prior_only), self.scenario.file.observation)
        return ObservedCounts(likelihood, self.scenario.regions, former).observations()

    def _job(self, prior_only: bool) -> FitJob:
        scenario, series, file = self.scenario, self.series, self.scenario.file
        cells = self.cells(prior_only)

        @cache
        def formulation() -> Formulation:
            return self.model.formulation(scenario, cells)

        # A hunt after the last count, or before the first, is no part of the fit.
        fitted = [scenario.calendar.hunt_before(row) for row in range(1, len(series.years))]
        shot = self.model.removed(file, series.removals[fitted])
        coordinates = {
            "area": [area.name for area in scenario.areas],
            "region": list(scenario.regions),
            "year": series.years.tolist(),
            "class": list(self.model.classes),
            **({NAMED_CLASS: list(scenario.classes.names)} if self.model.follows_classes else {}),
            **{group_dimension(each.name): list(each.groups) for each in series.surveys},
        }
        settings: dict[str, object] = {
            "model": [file.model, file.observation, file.removals, file.method_change, prior_only],
            "areas": [[area.name, area.regions] for area in scenario.areas],
            "priors": {name: list(map(asdict, each)) for name, each in scenario.priors.items()},
        }
        # Only where they apply, so that fits stored without them keep their hash.
        if scenario.calendar.counts_after_hunt:
            settings["count_timing"] = file.count_timing
        if cells.count[cells.open_starts].any():
            settings["first_counts"] = "observed"
        further: list[object] = [list(vars(each).values()) for each in series.surveys]
        if self.model.follows_classes:
            of_classes = file.ages, file.breeding_from, file.is_by_quota, file.data.counts.of
            settings["classes"] = [*of_classes, file.count_timing]
        if self.model.follows_classes or series.surveys or series.removals.other_causes:
            hunts = series.fitted_removals
            further += [hunts.classes, np.round(hunts.numbers, 10)]
        return FitJob(
            model=scenario.fit_name,
            program=self.model.program,
            data=[
                series.years,
                series.covered,
                series.counts.values,
                series.counts.standard_errors,
                np.round(shot, 10),
                *further,
            ],
            settings=settings,
            problem=lambda: formulation().problem,
            label=lambda draws: self._with_death_rates(formulation().label(draws)),
            coordinates=coordinates,
            simulated=self.simulated,
            priors=tuple(scenario.priors),
        )

    def before_hunts(self, draws: Values) -> Floats:
        """From a fit's draws, the animals just before each hunt: (draw, year, region, class)."""
        if ABUNDANCE in draws:
            return draws[ABUNDANCE]
        # A model of one class counts a known share of it.
        dynamics, rng = self.dynamics(draws), np.random.default_rng(0)
        rates = [dynamics.noise(rng, year).detection_rate for year in self.series.years.tolist()]
        animals = draws["expected_count"] / np.stack(rates, axis=1)
        if self.scenario.calendar.counts_after_hunt:
            animals += sum(self.model.removed(self.scenario.file, self.series.removals))
        return np.asarray(animals[..., None])

    def _with_death_rates(self, posterior: dict[str, Variable]) -> dict[str, Variable]:
        """Adds the recent rate of other deaths, in each of the model's pools."""
        deaths = self.series.removals.other_causes.get(OTHER_DEATH)
        if deaths is None:
            return posterior
        sampled = posterior["state"].values.shape[:2]
        draws = {n: at.values.reshape(-1, *at.values.shape[2:]) for n, at in posterior.items()}
        animals, rng = self.before_hunts(draws), np.random.default_rng(0)
        rates, pools = np.empty_like(animals[:, 0], float), self.model.pools(self.scenario.file)
        for pool in pools:
            known = np.where(self.series.is_hunt_past, pool.removed(deaths), np.nan)
            own = animals[..., pool.classes].sum(axis=-1)
            rates[..., pool.classes] = death_rates(known, own, rng)[..., None]
        rates = rates.reshape(*sampled, *rates.shape[1:])
        if len(pools) == 1:
            return posterior | {DEATH_RATE: Variable(("region",), rates[..., 0].copy())}
        return posterior | {DEATH_RATE: Variable(("region", "class"), rates)}

    def dynamics(self, parameters: Values) -> Dynamics:
        return self.model.dynamics(self.scenario, parameters, self.landscape)

    def counting(self, parameters: Values, year: int = -1) -> Counting:
        """The error of counting in row `year` of the series, or by default of a future count."""
        return Counting.of(self.scenario.file, parameters, self.series.counts, year)
