"""The error of counting, which every model shares."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.text import listed
from quotacli.engines.problem import Values
from quotacli.population.series import Series
from quotacli.population.surveys.survey import Survey
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import UNBOUNDED
from quotacli.scenario.schema import ScenarioFile

# Either the process or the counting may take all the noise, and the other then has a long tail
# towards zero. On a log scale, steps that suit the tail would be too long for the rest.
SD_LINEAR_FROM = 0.04
# Whether a scenario needs one of these depends on its counts, so reading it cannot tell.
COUNTING_PARAMETERS = (
    Parameter(
        "observation_sd",
        False,
        UNBOUNDED,
        0.15,
        least=1e-6,
        linear_from=SD_LINEAR_FROM,
        optional=True,
        description="How far off a lognormal count without a standard error is, on the log "
        "scale. 0.15 is about 15%.",
    ),
    Parameter(
        "dispersion",
        False,
        UNBOUNDED,
        0.5,
        least=1e-6,
        optional=True,
        description="The variance of a proportional count over its mean. 1 is as noisy as Poisson.",
    ),
)
# The values at which they have no effect.
NO_ESTIMATED_ERROR = {"observation_sd": 1.0, "dispersion": 1.0}
ERROR_PARAMETER = {"lognormal": "observation_sd", "proportional": "dispersion"}
# A future count has the mean variance of so many latest ones. A single standard error is erratic,
# and old ones are of old methods.
RECENT_COUNTS = 3


def unused_counting_parameters(file: ScenarioFile) -> dict[str, str]:
    return {
        name: f"it belongs to `observation: {observation}`"
        for observation, name in ERROR_PARAMETER.items()
        if file.observation != observation
    }


def estimated_variance(parameters: Values) -> Floats:
    """The variance of the counts that have none of their own."""
    one = np.ones(1)
    return parameters.get("observation_sd", one) ** 2 * parameters.get("dispersion", one)


def _without_error(scenario: Scenario, series: Series) -> list[str]:
    lacking = series.counts.is_observed & np.isnan(
        series.counts.own_variance(scenario.file.observation)
    )
    return [
        f"{scenario.regions[region]} in {series.years[year]}"
        for region, year in np.argwhere(lacking.T)
    ]


def require_counting_error(scenario: Scenario, series: Series) -> None:
    """Every count needs an error from somewhere, and none that is given may go unused."""
    file, name = scenario.file, ERROR_PARAMETER.get(scenario.file.observation)
    # A mapped column of errors has had its complaint with the scenario's other keys.
    if (
        name is None
        and series.counts.standard_errors is not None
        and not file.data.counts.columns.count_se
    ):
        message = (
            "`poisson` would ignore the errors that the counts come with. "
            "Write `observation: lognormal`."
        )
        raise InputError(scenario.document.problem(("observation",), message))
    if name is None or name in scenario.priors or name in file.priors:
        return
    if lacking := _without_error(scenario, series):
        which = "" if series.counts.standard_errors is None else f" ({listed(lacking)})"
        example = "{mean: 0.15, sd: 0.08}" if name == "observation_sd" else "{gamma: [2, 2]}"
        message = (
            f"is missing. The {file.model} model needs it for the counts that have no standard "
            f"error{which}. Add it, like {example}, or give each count its error."
        )
        raise InputError(scenario.document.problem(("priors", name), message))


def refuse_unused_counting_error(scenario: Scenario, series: Series) -> None:
    name = ERROR_PARAMETER.get(scenario.file.observation, "")
    if name in scenario.priors and not _without_error(scenario, series):
        message = "would be ignored, as every count has a standard error of its own. Remove it."
        raise InputError(scenario.document.problem(("priors", name), message))


@dataclass(frozen=True)
class Counting:
    """Counts as the field would report them. Arrays are (path, region)."""

    observation: str
    # Of the log count, or of the count for each one expected. A Poisson count's is 1.
    variance: Floats
    detection_limit: float = 0.5

    @classmethod
    def of(
        cls, file: ScenarioFile, parameters: Values, survey: Survey | None = None, year: int = -1
    ) -> "Counting":
        """The error of row `year` of the survey, or by default of a future count."""
        estimated = estimated_variance(parameters)[:, None]
        if survey is None:
            return cls(file.observation, estimated)
        counted = survey.is_observed
        if year == -1:
            rows = counted & (counted[::-1].cumsum(axis=0)[::-1] <= RECENT_COUNTS)
        else:
            rows = np.broadcast_to(np.arange(len(counted))[:, None] == year, counted.shape)
        own, weights = survey.own_variance(file.observation), rows / rows.sum(axis=0)
        variance = np.nansum(weights * own, 0) + estimated * np.sum(weights * np.isnan(own), 0)
        return cls(file.observation, variance, survey.detection_limit)

    def only(self, columns: list[int]) -> "Counting":
        return Counting(self.observation, self.variance[:, columns], self.detection_limit)

    def draw(self, expected: Floats, rng: np.random.Generator) -> Floats:
        if self.observation == "poisson":
            return poisson_counts(expected, rng)
        error = np.sqrt(self.variance) * rng.standard_normal(expected.shape)
        if self.observation == "lognormal":
            counts = expected * np.exp(error)
            return np.where(counts < self.detection_limit, 0, counts)
        return np.maximum(expected + np.sqrt(expected) * error, 0)


def poisson_counts(expected: Floats, rng: np.random.Generator) -> Floats:
    """NaN stays NaN, and a mean too large for NumPy's sampler stays as it is."""
    drawable = expected < 1e15
    return np.where(drawable, rng.poisson(np.where(drawable, expected, 0)), expected)
