"""Counts and harvests from known parameters."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.common import limits
from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.engines.problem import Values
from quotacli.population.composition import Composition, harvest_composition
from quotacli.population.dynamics import Landscape, expected_count
from quotacli.population.growth_drift import LAST_FACTOR
from quotacli.population.model import Population
from quotacli.population.other_removals import DEATH_RATE
from quotacli.population.protocol import model_of
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES, Removals
from quotacli.population.series import area_of_regions
from quotacli.population.simulate_surveys import FieldWork
from quotacli.population.surveys.errors import ERROR_PARAMETER, Counting, poisson_counts
from quotacli.population.variables import is_parameter
from quotacli.scenario.population import Scenario
from quotacli.scenario.simulation import known_parameters
from quotacli.store.fit import Fit

# On the log scale, how far an area's quotas stray from its rule in a year.
QUOTA_SD = 0.2


@dataclass(frozen=True)
class SimulationDesign:
    """The truth, and the hunt: a region's quota follows last year's count above a threshold."""

    parameters: Values  # with a first axis of one path
    years: range
    first_counts: Floats
    harvest_per_count: Floats
    harvest_threshold: Floats
    composition: Composition


@dataclass(frozen=True)
class SimulatedData:
    counts: pd.DataFrame
    quotas: pd.DataFrame
    truth: pd.DataFrame


def design_from_scenario(scenario: Scenario) -> SimulationDesign:
    """The design that the scenario's `simulation` section states."""
    simulation, values = known_parameters(scenario)
    shared = {
        each.name for each in scenario.model.parameters if not (each.per_area or each.is_shares)
    }
    parameters = {
        name: np.array([each.arguments for each in priors]).reshape(1, -1)
        for name, priors in values.items()
    }
    for name in parameters.keys() & shared:
        parameters[name] = parameters[name][0]
    areas = [simulation.areas[area.name] for area in scenario.areas]
    first: dict[str, float] = {}
    for area in areas:
        first |= scenario.by_region(area.first_counts)
    first_counts = np.array([first[region] for region in scenario.regions])
    of_region, composition = area_of_regions(scenario), harvest_composition(scenario, None)
    spread = {
        str(kind): replace(getattr(composition, kind), sd=sd)
        for kind, sd in simulation.share_sd.items()
    }
    return SimulationDesign(
        parameters,
        range(simulation.years[0], simulation.years[1] + 1),
        first_counts,
        np.array([area.harvest_per_count for area in areas])[of_region],
        np.array([area.harvest_threshold for area in areas])[of_region] * first_counts,
        replace(composition, **spread),
    )


def design_from_fit(population: Population, fit: Fit) -> SimulationDesign:
    """Posterior means, with each region at its usual size and hunted as hard as it was."""
    series, of_the_data = population.series, (LAST_FACTOR, DEATH_RATE, "index_factor")
    names = [
        each for each in fit.posterior if is_parameter(each) and not each.startswith(of_the_data)
    ]
    return SimulationDesign(
        {name: fit.draws(name).mean(axis=0)[None] for name in names},
        range(series.years[0], series.years[-1] + 1),
        series.counts.usual,
        np.nanmean(series.removals.total, axis=0) / series.counts.usual,
        np.zeros_like(series.counts.usual),
        population.composition,
    )


def simulate(scenario: Scenario, design: SimulationDesign, seed: int) -> SimulatedData:
    """The hunt depends on past counts alone, so it tells a fit nothing of the true state."""
    error = ERROR_PARAMETER.get(scenario.file.observation)
    if error and not (error in scenario.priors and error in design.parameters):
        where = "`priors`" + (" and `simulation.parameters`" if scenario.file.simulation else "")
        raise InputError(
            f"{scenario.document.path.name}: `simulate` cannot make up standard errors. "
            f"State the counting error as `{error}` under {where}."
        )
    rng = np.random.default_rng(seed)
    model, everywhere = model_of(scenario), np.ones(len(scenario.regions), bool)
    landscape = Landscape(area_of_regions(scenario), design.first_counts, everywhere)
    parameters = design.parameters | model.derived(design.parameters, landscape, rng)
    dynamics = model.dynamics(scenario, parameters, landscape)
    counting = Counting.of(scenario.file, parameters)
    noise = dynamics.noise(rng, design.years[0])
    state = dynamics.life_cycle.start(design.first_counts[None], noise)
    count = design.first_counts
    if model.observes_first_counts(scenario):
        count = counting.draw(expected_count(state, noise), rng)[0].round(2)
    harvest, is_after = (
        _hunt(scenario, design, count, rng),
        scenario.calendar.counts_after_hunt,
    )
    frames, field_work = [], FieldWork(scenario, dynamics, parameters, rng)
    present = state * (1 + is_after * harvest.total / state.sum(axis=-1))[..., None]
    harvest = field_work.with_classes(harvest, present)
    for year in design.years:
        if not count.max() <= limits.LARGEST_NUMBER / 100:
            raise InputError(
                f"{scenario.document.path.name}: the simulated population explodes by {year}. "
                "Lower its growth, raise its harvest or simulate fewer years."
            )
        columns = {
            "year": year,
            "region": scenario.regions,
            "count": count,
            "harvest": harvest.total,
        }
        columns |= {
            name: harvest.of([name.removeprefix("harvest_")]) for name in scenario.female_columns
        }
        left = state if is_after else dynamics.taking.after(present, harvest)
        columns |= field_work.columns(present, harvest, left)
        frames.append(
            pd.DataFrame(columns | {"true_count": expected_count(state, noise)[0].round(2)})
        )
        truth = parameters | model.drifted(noise)
        if noise.growth_change is not None:
            truth[LAST_FACTOR] = np.exp(noise.growth_change)
        noise = dynamics.noise(rng, year + 1, noise)
        # Under either timing, a row's hunt follows the count in the row before it.
        if is_after:
            present = dynamics.at_hunt(state, noise)
            harvest = field_work.with_classes(_hunt(scenario, design, count, rng), present)
        state = dynamics.step(state, harvest, noise)
        last_count, count = count, counting.draw(expected_count(state, noise), rng)[0].round(2)
        if not is_after:
            present = state
            harvest = field_work.with_classes(_hunt(scenario, design, last_count, rng), present)
    counts = pd.concat(frames).sort_values(["region", "year"], ignore_index=True)
    return SimulatedData(counts, _quotas(scenario, counts), _truth(scenario, truth))


def _hunt(
    scenario: Scenario, design: SimulationDesign, count: Floats, rng: np.random.Generator
) -> Removals:
    mood = rng.lognormal(0, QUOTA_SD, len(scenario.areas))[area_of_regions(scenario)]
    rule = design.harvest_per_count * np.maximum(count - design.harvest_threshold, 0)
    animals = poisson_counts(rule * mood, rng)
    if design.composition.split:
        return design.composition.usual_hunt(animals)
    older, young = design.composition.shares(rng, animals.shape)
    shares = np.column_stack([older, young, np.maximum(1 - older - young, 0)])
    older_females, young_females, _ = rng.multinomial(animals.astype(int), shares).T.astype(float)
    return Removals.hunt(animals, {OLDER_FEMALES: older_females, YOUNG_FEMALES: young_females})


def _quotas(scenario: Scenario, counts: pd.DataFrame) -> pd.DataFrame:
    """Every simulated quota is filled, so it is the next year's harvest."""
    area = counts["region"].map({r: area.name for area in scenario.areas for r in area.regions})
    totals = counts.groupby([area.rename("area"), "year"])[["count", "harvest"]].sum().round(2)
    totals["next_quota"] = totals.pop("harvest").groupby("area").shift(-1)
    return totals.dropna().reset_index()


def _truth(scenario: Scenario, parameters: Values) -> pd.DataFrame:
    model = model_of(scenario)
    stated = {each.name: each for each in model.parameters}
    elements = {name: model.classes for name, each in stated.items() if each.is_shares}
    by_area = {name for name in parameters if name.startswith("vulnerability")}
    elements |= dict.fromkeys(
        parameters.keys() - {*stated, "growth_rate", *by_area}, scenario.regions
    )
    rows: list[tuple[str, str | None, float]] = []
    for name, (values,) in parameters.items():
        if name in elements:
            rows += [
                (f"{name}[{each}]", None, at)
                for each, at in zip(elements[name], values, strict=True)
            ]
        elif values.ndim:
            rows += [(name, area.name, at) for area, at in zip(scenario.areas, values, strict=True)]
        else:
            rows.append((name, None, values))
    return pd.DataFrame(rows, columns=["parameter", "area", "value"])
