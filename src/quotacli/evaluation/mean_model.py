"""A model as the manager's filter sees it: at its mean parameters, with the spread around that.

All of it is measured by stepping the model on the posterior's draws, so any model will do.
"""

import copy
from dataclasses import replace

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.evaluation.designs import Design
from quotacli.population.assessment import Member
from quotacli.population.dynamics import ProcessDraws, expected_count, seen_in
from quotacli.population.movement import staying
from quotacli.population.removals import Removals
from quotacli.population.surveys.schedule import future_surveys

DRAWS = 2000
# Years of chance that tell what lasts from what changes yearly.
YEARS = 12
_NOTHING = Removals.none()


def _geometric_mean(values: Floats) -> Floats:
    return np.asarray(np.exp(np.log(values).mean(axis=0, keepdims=True)))


def _shared_variance(logs: Floats, groups: Floats | Integers) -> Floats:
    """By region: the mean covariance between the regions of its group, or 0 if it is alone."""
    centred, shared = logs - logs.mean(axis=0), np.zeros(logs.shape[1])
    for group in np.unique(groups):
        own = centred[:, groups == group]
        if (size := own.shape[1]) > 1:
            pairs = np.mean(own.sum(axis=1) ** 2 - np.sum(own**2, axis=1)) / (size * (size - 1))
            shared[groups == group] = np.clip(pairs, 0, own.var(axis=0).min())
    return shared


class MeanModel:
    """Arrays are by region, and variances on the log scale."""

    def __init__(self, member: Member, columns: list[int], seed: int) -> None:
        population = member.population
        self.population, self.landscape = population, population.landscape.only(columns)
        draws, state = member.start(DRAWS, columns)
        dynamics = population.model.dynamics(population.scenario, draws, self.landscape)
        means = {name: values.mean(axis=0, keepdims=True) for name, values in draws.items()}
        self.dynamics = population.model.dynamics(population.scenario, means, self.landscape)
        # The same for a state in which the animals have already moved between regions.
        self.local = self.dynamics.only(list(range(len(columns))))
        counting = population.counting(member.start(DRAWS)[0]).only(columns)
        self.counting = replace(counting, variance=counting.variance.mean(axis=0, keepdims=True))
        self.composition = population.composition.only(columns)
        self.surveys = [each.as_known() for each in future_surveys(population, draws, columns)]

        rng = np.random.default_rng([seed, 7])
        noises: list[ProcessDraws] = []
        for year in range(population.last_year + 1, population.last_year + 1 + YEARS):
            noises.append(dynamics.noise(rng, year, noises[-1] if noises else None))
        calm = [noise.calm() for noise in noises]
        habitat = None if calm[0].habitat is None else calm[0].habitat.mean(axis=0, keepdims=True)
        log_detection = np.log([noise.detection_rate for noise in noises])
        lasting = log_detection.mean(axis=0)
        detection_rate = _geometric_mean(np.exp(lasting))
        self.noise = ProcessDraws(
            calm[0].shock[:1], detection_rate, habitat, counted=calm[0].counted
        )

        area, everywhere = self.landscape.area, np.zeros(len(columns))
        self.detection_variance = log_detection.var(axis=0, ddof=1).mean(axis=0)
        # Of the count that one animal stands for, and so of what a hunt costs.
        self.scale_variance = np.maximum(lasting.var(axis=0) - self.detection_variance / YEARS, 0)

        animals = seen_in(state, self.noise)
        level = np.log(animals) + lasting
        self.level_variance = level.var(axis=0)
        classes = (state / animals[..., None]).mean(axis=0)
        self.state = (np.exp(level.mean(axis=0)) / self.noise.detection_rate)[..., None] * classes
        # Every draw at the mean level, so that they differ in growth alone.
        alike = np.exp(level.mean(axis=0) - lasting)[..., None] * classes

        def growth(start: Floats, noise: ProcessDraws) -> Floats:
            after = dynamics.step(start, _NOTHING, noise)
            return np.asarray(np.log(after.sum(axis=-1) / start.sum(axis=-1)))

        rates = growth(alike, calm[0])
        self.growth_variance = rates.var(axis=0)
        self.area_variance = _shared_variance(rates, area)
        self.covariance = np.mean((level - level.mean(0)) * (rates - rates.mean(0)), axis=0)
        self.drift_variance = (growth(alike, calm[-1]) - rates).var(axis=0) / (YEARS - 1)
        shocks = np.concatenate(
            [
                growth(state, noisy) - growth(state, still)
                for noisy, still in zip(noises, calm, strict=True)
            ]
        )
        self.process_variance = shocks.var(axis=0)
        self.year_variance = _shared_variance(shocks, everywhere)
        mean_model = self.dynamics.step(self.state, _NOTHING, self.noise).sum(-1) / self.state.sum(
            -1
        )
        # What the draws grow by, beyond the mean parameters. A sum of classes gains from chance.
        self.growth = rates.mean(axis=0) + shocks.mean() - np.log(mean_model[0])
        self.stay = staying(self.dynamics, self.state)
        self.removed_share = population.removed_share

    def monitored(self, design: Design) -> "MeanModel":
        """The manager knows the errors of the design."""
        model = copy.copy(self)
        model.counting, model.surveys = design.counting(self.counting), design.surveys(self.surveys)
        return model

    def count(self, state: Floats) -> Floats:
        return expected_count(state, self.noise)

    def harvest_variance(self, animals: Floats) -> Floats:
        """The variance of a hunt's effect, in animals of the mean kind.

        The older females carry nearly all.
        """
        if not self.population.scenario.female_columns:
            return np.zeros(1)
        return self.population.composition.older_females.variance(animals) / self.removed_share**2
