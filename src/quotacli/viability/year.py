"""One year of every population, in all trajectories at once (Mills et al. 2018, eqs. 3-9).

A state has five stages. Within the year the animals form four classes, each with a survival rate:
subadult females, subadult males, older females and older males. Survivors move up a stage.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from quotacli.common.arrays import Floats
from quotacli.scenario.viability_schema import Environment, Settings
from quotacli.viability.counts import binomial, poisson
from quotacli.viability.draws import YearDeviates
from quotacli.viability.harvest import harvest_risks
from quotacli.viability.matrix import ADULT_FEMALE, ADULT_MALE, SUBADULT, YOUNG_FEMALE, YOUNG_MALE
from quotacli.viability.rates import Rates, at_most_everyone

OLDER_FEMALES, OLDER = 2, slice(2, 4)
# Beyond this, no young survive any inbreeding load, and the exponential would overflow.
_MOST_DRIFT = 30


@dataclass(frozen=True)
class State:
    """`drift` is -log(1 - F), where F is the inbreeding coefficient."""

    stages: Floats
    drift: Floats

    @cached_property
    def total(self) -> Floats:
        return np.asarray(self.stages.sum(axis=0))


@dataclass(frozen=True)
class Flows:
    harvested: Floats
    poached: Floats
    emigrants: Floats
    immigrants: Floats


def advance(
    states: dict[str, State],
    settings: dict[str, Settings],
    rates: dict[str, Rates],
    known_harvest: dict[str, float],
    year_deviates: YearDeviates,
) -> tuple[dict[str, State], dict[str, Flows]]:
    """The states a year on, and what happened on the way. `known_harvest` overrides the rules."""
    after = {name: np.zeros_like(state.stages) for name, state in states.items()}
    arrived = {name: np.zeros_like(state.drift) for name, state in states.items()}
    flows = {}
    for name, state in states.items():
        own = settings[name]
        now = _this_year(rates[name], state, own, year_deviates, name)
        classes = _classes(state.stages, own.female_share, year_deviates, name)
        risks = harvest_risks(classes, own, known_harvest.get(name))
        spared = (1 - risks) * (1 - own.poaching)

        mothers = state.stages[[YOUNG_FEMALE, ADULT_FEMALE]]
        expected = (now.recruitment * mothers).sum(axis=0)
        expected *= spared[OLDER_FEMALES if len(spared) > 1 else 0]
        after[name][SUBADULT] = poisson(expected, year_deviates.deviates(name, "recruits"))

        living, fate = now.survival * spared, year_deviates.deviates(name, "survival", rows=4)
        if own.dispersers_die:
            stayers, movers = _disperse(binomial(classes, living, fate), now, year_deviates, name)
        else:
            stayers, movers = _disperse(classes, now, year_deviates, name)
            stayers = binomial(stayers, living, fate)
        after[name][YOUNG_FEMALE:] += stayers
        left = np.zeros_like(state.drift)
        for target, moved in movers.items():
            after[target][YOUNG_FEMALE:] += moved
            count = moved.sum(axis=0)
            arrived[target] += count
            left += count
        harvested = (risks * classes).sum(axis=0)
        poached = own.poaching * np.maximum(state.total - harvested, 0)
        flows[name] = Flows(harvested, poached, left, arrived[name])
    return {name: State(after[name], _drift(states[name], settings[name])) for name in after}, flows


def _classes(stages: Floats, female_share: float, year_deviates: YearDeviates, name: str) -> Floats:
    females = binomial(stages[SUBADULT], female_share, year_deviates.deviates(name, "sex"))
    older = stages[[YOUNG_FEMALE, YOUNG_MALE]] + stages[[ADULT_FEMALE, ADULT_MALE]]
    return np.vstack([females, stages[SUBADULT] - females, older])


def _disperse(
    animals: Floats, rates: Rates, year_deviates: YearDeviates, name: str
) -> tuple[Floats, dict[str, Floats]]:
    """A multinomial split, one target at a time: those who stay, and those who go to each."""
    movers = {}
    undecided: Floats | float = 1.0
    for target, rate in rates.dispersal.items():
        share = rate / np.maximum(np.maximum(undecided, rate), 1e-12, dtype=rate.dtype)
        movers[target] = binomial(
            animals, share, year_deviates.deviates(name, "to", target, rows=4)
        )
        animals, undecided = animals - movers[target], undecided - rate
    return animals, movers


def _this_year(
    rates: Rates, state: State, settings: Settings, year_deviates: YearDeviates, name: str
) -> Rates:
    """The rates under this year's density, inbreeding and environment."""
    survival, recruitment, dispersal = rates.survival, rates.recruitment, rates.dispersal
    environment = settings.environment
    if settings.density_dependence:
        survival = survival.copy()
        survival[OLDER] = _shifted(survival[OLDER], -settings.density_dependence * state.total)
    if settings.lethal_equivalents:
        # F / (1 - F): the report's synergistic coefficient.
        recruitment = recruitment * np.exp(-settings.lethal_equivalents * np.expm1(state.drift))
    if sd := environment.survival_sd:
        survival = _shifted(survival, sd * _shock("survival", environment, year_deviates, name))
    if sd := environment.recruitment_sd:
        shock = _shock("recruitment", environment, year_deviates, name)
        recruitment = recruitment * np.exp(sd * shock - sd**2 / 2)
    if sd := environment.dispersal_sd:
        shift = sd * _shock("dispersal", environment, year_deviates, name)
        dispersal = at_most_everyone({to: _shifted(p, shift) for to, p in dispersal.items()})
    return Rates(survival, recruitment, dispersal)


def _shifted(probability: Floats, shift: Floats) -> Floats:
    """Moved on the logit scale."""
    return np.asarray(special.expit(special.logit(probability) + shift))


def _shock(kind: str, environment: Environment, year_deviates: YearDeviates, name: str) -> Floats:
    common, own = (
        year_deviates.deviates(f"common {kind}"),
        year_deviates.deviates(name, "environment", kind),
    )
    share = environment.correlation
    return math.sqrt(share) * common.normal + math.sqrt(1 - share) * own.normal


def _drift(state: State, settings: Settings) -> Floats:
    """A generation loses 1 / (2 Ne) of the heterozygosity. An empty population starts afresh."""
    total = state.total
    effective = np.maximum(settings.effective_share * total, 1)
    drift = state.drift - np.log1p(-0.5 / effective) / settings.generation_time
    return np.asarray(np.minimum(drift, _MOST_DRIFT) * (total > 0))
