"""The error of counting, which every model shares."""

from dataclasses import dataclass

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.series import Series
from quotacli.scenario.parameters import Parameter
from quotacli.scenario.priors import UNBOUNDED
from quotacli.scenario.schema import ScenarioFile

COUNTING_PARAMETERS = (
    Parameter("observation_sd", False, UNBOUNDED, 0.15, least=1e-6),
    Parameter("dispersion", False, UNBOUNDED, 0.5, least=1e-6),
)


def unused_counting_parameters(file: ScenarioFile) -> dict[str, str]:
    unused = {}
    for name, observation in (("observation_sd", "lognormal"), ("dispersion", "proportional")):
        if file.observation != observation:
            unused[name] = f"it belongs to `observation: {observation}`"
        elif file.data.counts.columns.count_se:
            unused[name] = "the error is read from the `count_se` column"
    return unused


@dataclass(frozen=True)
class Counting:
    """Counts as the field would report them. Arrays are (path, region)."""

    observation: str
    # Of the log count, or of the count for each one expected. A Poisson count's is 1.
    variance: Floats
    detection_limit: float = 0.5

    @classmethod
    def of(
        cls, file: ScenarioFile, parameters: Values, series: Series | None = None, year: int = -1
    ) -> "Counting":
        """With the error of row `year` of the series."""
        one = np.ones(1)
        scale = parameters.get("observation_sd", one) ** 2 * parameters.get("dispersion", one)
        if series is None:
            return cls(file.observation, scale[:, None])
        variance = scale[:, None] * relative_variance(file, series)[year]
        return cls(file.observation, variance, series.detection_limit)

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


def relative_variance(file: ScenarioFile, series: Series) -> Floats:
    """By year and region, what multiplies `observation_sd` squared or `dispersion`.

    A year without a count takes the region's latest value.
    """
    if series.count_se is None:
        return np.ones_like(series.count)
    count = np.maximum(series.count, series.detection_limit)
    ratio = series.count_se**2 / count
    variance = np.log1p(ratio / count) if file.observation == "lognormal" else ratio
    for year in range(1, len(variance)):
        variance[year] = np.where(np.isnan(variance[year]), variance[year - 1], variance[year])
    return np.nan_to_num(variance, nan=1)


def poisson_counts(expected: Floats, rng: np.random.Generator) -> Floats:
    """NaN stays NaN, and a mean too large for NumPy's sampler stays as it is."""
    drawable = expected < 1e15
    return np.where(drawable, rng.poisson(np.where(drawable, expected, 0)), expected)
