"""For a simulation: the further surveys, and the classes of the animals shot."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.dynamics import Dynamics
from quotacli.population.protocol import model_of
from quotacli.population.removals import Removals
from quotacli.population.surveys.replicates import replicated
from quotacli.population.surveys.survey import SurveyData
from quotacli.population.taking import ByClass
from quotacli.scenario.classes import label_of
from quotacli.scenario.population import Scenario
from quotacli.scenario.survey_priors import error_name, share_name

# Every survey is made every year. So many animals are in a sample, and in an index's first year.
SEEN = 300


def survey_headers(scenario: Scenario, name: str) -> list[str]:
    """The simulated file's columns for this survey."""
    columns = scenario.file.data.surveys[name].classes
    return [f"{name} {each}" for each in columns] or [f"{name} count"]


def shot_header(label: str) -> str:
    return f"shot {label}"


@dataclass
class FieldWork:
    """States are (1, region, class)."""

    scenario: Scenario
    dynamics: Dynamics
    parameters: Values
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self._factors: dict[str, Floats] = {}
        self._left: Floats | None = None

    def with_classes(self, hunt: Removals, present: Floats) -> Removals:
        """The hunt with each animal's class drawn, in a model that follows classes."""
        if not isinstance(taking := self.dynamics.taking, ByClass):
            return hunt
        names = self.scenario.classes.names
        shares = taking.bag(present, hunt)[0] @ np.array(list(map(taking.holds, names))).T + 1e-12
        drawn = self.rng.multinomial(
            hunt.total.round().astype(int), shares / shares.sum(-1)[:, None]
        )
        return Removals.hunt(hunt.total, dict(zip(names, drawn.T * 1.0, strict=True)))

    def columns(self, present: Floats, hunt: Removals, left: Floats) -> dict[str, Floats]:
        """A year's rows, from the animals before and after its hunt."""
        scenario, found = self.scenario, dict[str, Floats]()
        views = {"after-hunt": left, "bag": np.maximum(present - left, 1e-9)}
        if not scenario.model.follows_classes and scenario.file.count_timing != "before-births":
            views["before-births"] = np.nan * left if self._left is None else self._left
        self._left = left
        if scenario.model.follows_classes and scenario.file.data.harvests:
            found |= {shot_header(name): hunt.of([name]) for name in scenario.classes.names}
        for name in scenario.file.data.surveys:
            state = views.get(scenario.timing_of(name), present)
            figures = self._figures(name, state[0], hunt.total)
            found |= dict(zip(survey_headers(scenario, name), figures.T.round(2), strict=True))
        return found

    def _figures(self, name: str, state: Floats, shot: Floats) -> Floats:
        scenario, file = self.scenario, self.scenario.file.data.surveys[name]
        timing, written = scenario.timing_of(name), file.classes.values() or [file.of]
        groups = tuple(label_of(scenario.classes.of(each)) for each in written)
        ones = np.ones((1, len(state), len(groups)))
        survey = SurveyData(name, file.kind, timing, groups, ones, np.nan * ones, ones)
        expected = state @ model_of(scenario).seen_by(scenario, survey).T
        if file.kind == "composition":
            size = np.minimum(shot, SEEN)[:, None] if timing == "bag" else SEEN
            expected *= size / expected.sum(axis=-1, keepdims=True)
        elif file.kind == "index" and not np.isnan(expected).any():
            expected *= self._factors.setdefault(name, SEEN / expected)
        expected *= self.parameters.get(share_name(name), 1)
        error_sd = self.parameters[error_name(name)]
        return np.asarray(replicated(survey, expected[None, None], error_sd, self.rng)[0, 0])
