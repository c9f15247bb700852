"""The true animals of one trial, as they are counted and hunted."""

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.evaluation.designs import Design
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.world import Truth
from quotacli.population.bag_classes import Split
from quotacli.population.dynamics import expected_count
from quotacli.population.removals import OLDER_FEMALES, YOUNG_FEMALES, Removals


class Stock:
    """The animals on the paths of one true model."""

    def __init__(self, truth: Truth, conditions: Conditions, design: Design) -> None:
        self.truth, self.conditions = truth, conditions
        self._counting, self._surveys = (
            design.counting(truth.counting),
            design.surveys(truth.surveys),
        )
        self.state, self.year = truth.state, 0
        self.expected: Floats = np.zeros(truth.state.shape[:2])
        self._alive = np.ones((len(truth.state), 1), bool)
        self._share = truth.population.removed_share

    def count(self, rng: np.random.Generator) -> Floats:
        return self._counting.draw(self.expected * self.conditions.count_bias, rng)

    def survey(self, name: str, rng: np.random.Generator) -> Floats:
        """NaN if this model does not know the survey."""
        for each in self._surveys:
            if each.name == name:
                return each.draw(self.state, rng)
        return np.full(self.expected.shape, np.nan)

    def replay(self, harvest: Removals) -> None:
        """A year with a hunt that is on record."""
        noise = self.truth.yearly_draws[self.year].noise
        self.state = self.truth.dynamics.step(self.state, harvest, noise)
        self.expected, self.year = expected_count(self.state, noise), self.year + 1

    def hunt(self, wanted: Floats, survival: Floats, split: Split | None = None) -> Removals:
        """A year in which hunters want so many animals. They never take more than there are.

        Only the share `survival` of those left outlives poachers and other misfortune.
        """
        scenario, year_draws = self.truth.population.scenario, self.truth.yearly_draws[self.year]
        present = self.truth.dynamics.huntable(self.state, year_draws.noise)
        most = np.einsum("...c->...", present) * self._alive / self._share
        harvest = year_draws.hunts.split_as(split).of(np.minimum(wanted, most))
        self.replay(harvest)
        self.state = self.state * survival[..., None]
        # The models' smooth floor would otherwise breed a population from nothing.
        self._alive &= (np.einsum("...c->...", self.state) >= 1).any(axis=1, keepdims=True)
        self.expected = self.expected * survival * self._alive
        # The manager hears of the classes that the true model follows, and of no others.
        recorded: dict[str, Floats | float] = {
            kind: harvest.of([kind]) if f"harvest_{kind}" in scenario.female_columns else np.nan
            for kind in (OLDER_FEMALES, YOUNG_FEMALES)
        }
        labels = harvest.classes[:-1] if scenario.model.follows_classes else ()
        return Removals.hunt(
            harvest.total, recorded | {each: harvest.of([each]) for each in labels}
        )
