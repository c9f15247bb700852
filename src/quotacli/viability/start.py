"""The animals at the start: how many at the birth pulse, and in which stages."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.scenario.viability import ViabilityScenario
from quotacli.scenario.viability_schema import Settings
from quotacli.viability.draws import REAL, generator
from quotacli.viability.matrix import SUBADULT, stable_shares, stage_matrices
from quotacli.viability.rates import mean_rates


@dataclass(frozen=True)
class Start:
    """One population as it was counted, and just before the births of the first year."""

    count: float
    abundance: float
    sd: float
    shares: Floats
    # Each trajectory's animals, if they come from a fit.
    drawn: Floats | None = None

    @property
    def left_at_births(self) -> float:
        return self.abundance / self.count if self.count else 1.0

    def draw(self, seed: int, population: str, trajectories: int) -> Floats:
        """Whole animals by stage. A stated total is lognormal, with `abundance` as its median."""
        random = generator(seed, population, "start")
        spread = math.sqrt(math.log1p((self.sd / self.abundance) ** 2)) if self.abundance else 0
        stated = self.abundance * np.exp(spread * random.standard_normal(trajectories))
        total = np.rint(stated if self.drawn is None else self.drawn)
        # A random offset rounds every stage without bias, and keeps the total.
        ends = np.floor(np.outer(np.cumsum(self.shares), total) + random.random(trajectories))
        return np.asarray(np.diff(np.minimum(ends, total), axis=0, prepend=0), REAL)


def starts(scenario: ViabilityScenario, fitted: Mapping[str, Floats]) -> dict[str, Start]:
    """`fitted` holds each trajectory's animals at the count, where no `abundance` is stated."""
    entries = scenario.file.populations
    totals = {
        name: entry.abundance.mean if entry.abundance else float(np.median(fitted[name]))
        for name, entry in entries.items()
    }
    shares, counted, problems = {}, {}, []
    for name, entry in entries.items():
        if entry.stages:
            given = np.array([amount for _, amount in entry.stages])
            stable: Floats | None = given / given.sum()
        elif totals[name] == 0:
            stable = np.full(5, 1 / 5)
        else:
            # A harvest or poaching of all classes alike scales the matrix and leaves its shares.
            stable = stable_shares(_mean_matrix(scenario.baseline[name], 1))
        if stable is None:
            problems.append(_no_stable_stages(scenario, name, "Give its `stages`."))
            continue
        shares[name] = stable
        counted[name] = np.concatenate([[0], stable]) * totals[name]
        if entry.census and totals[name]:
            if (stable := stable_shares(_census_matrix(scenario, name, totals[name]))) is None:
                problems.append(_no_stable_stages(scenario, name, "Remove its `census`."))
            else:
                counted[name] = stable * totals[name]
    if problems:
        raise InputError(problems)
    found = {}
    for name, entry in entries.items():
        count, left = totals[name], _left_at_births(scenario, name, totals, counted)
        if entry.abundance:
            found[name] = Start(count, count * left, entry.abundance.sd, shares[name])
        else:
            drawn = fitted[name] * left
            found[name] = Start(count, count * left, float(drawn.std()), shares[name], drawn)
    return found


def _no_stable_stages(scenario: ViabilityScenario, name: str, remedy: str) -> str:
    message = f"these rates have no stable stage distribution with young in it. {remedy}"
    return scenario.document.problem(("populations", name), message)


def _mean_matrix(settings: Settings, spared: float) -> Floats:
    rates = mean_rates(settings)
    staying = rates.survival * rates.fidelity * spared
    return np.asarray(stage_matrices(staying, rates.recruitment * spared, settings.female_share)[0])


def _first_year_spared(scenario: ViabilityScenario, name: str, total: float) -> float:
    entry = scenario.file.populations[name]
    settings = scenario.schedule.in_year(scenario.years[0])[name]
    rate = settings.harvest_rate
    if settings.quota is not None:
        unmet = float(settings.unmet_quota == "take-all")
        rate = settings.quota / total if 0 < total >= settings.quota else unmet
    rate *= total >= settings.harvest_threshold
    return (1 - entry.past_harvest.get(scenario.years[0], rate)) * (1 - settings.poaching)


def _census_matrix(scenario: ViabilityScenario, name: str, total: float) -> Floats:
    """The six stages of the report's Appendix 6: juveniles, then the usual five."""
    settings, census = scenario.baseline[name], scenario.file.populations[name].census
    spared = _first_year_spared(scenario, name, total)
    matrix = np.zeros((6, 6))
    matrix[1:, 1:] = _mean_matrix(settings, spared)
    if census:
        matrix[0, 1:] = _mean_matrix(settings, 1)[SUBADULT] / census.survival_juvenile
        matrix[1] = 0
        matrix[1, 0] = census.survival_juvenile * spared
    return matrix


def _left_at_births(
    scenario: ViabilityScenario, name: str, totals: dict[str, float], counted: dict[str, Floats]
) -> float:
    """What is left of the count after the months' share of a year's losses and immigrants."""
    census = scenario.file.populations[name].census
    if not census or not totals[name]:
        return 1.0
    next_year = (_census_matrix(scenario, name, totals[name]) @ counted[name])[1:].sum()
    for source, settings in scenario.baseline.items():
        if name in settings.dispersal:
            movers = counted[source][1:].copy()
            if settings.dispersers_die:
                at_home = settings.model_copy(update={"dispersal": {}})
                spared = _first_year_spared(scenario, source, totals[source])
                movers *= _mean_matrix(at_home, spared)[1:].sum(0)
            next_year += settings.dispersal[name].mean * movers.sum()
    return float((next_year / totals[name]) ** (census.months_before_births / 12))
