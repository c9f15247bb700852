"""How probable a count as low as the last one was, judged by the data before it."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.assessment import Assessment, Member
from quotacli.population.dynamics import expected_count
from quotacli.population.series import Series
from quotacli.population.surveys.errors import Counting

# All of a default fit: a few draws carry most of the weight when the count is far below.
DRAWS = 4000
# Years of process noise that give each draw's forecast its mean and variance.
REPLICATES = 100
# The width, as a share of the count, over which a density is measured.
_WIDTH = 0.01
_TINY = 1e-300
# The advice and each of its trials ask the same question, which takes a second to answer.
_KNOWN: WeakKeyDictionary[Member, dict[object, Floats]] = WeakKeyDictionary()


@dataclass(frozen=True)
class CountForecast:
    """The forecast of a region's count, or of the sum of several.

    The arrays broadcast against each other.
    """

    observation: str
    detection_limit: float
    # Of the expected count.
    mean: Floats
    variance: Floats
    # What counting adds to that variance.
    counting_variance: Floats

    def at_most(self, count: Floats | float) -> Floats:
        """The probability of this count or a lower one."""
        from scipy import special

        mean = np.maximum(self.mean, 1e-100)
        if self.observation == "lognormal":
            spread = np.log1p(self.variance / mean**2) + np.log1p(self.counting_variance / mean**2)
            median = mean / np.sqrt(1 + self.variance / mean**2)
            gap = np.log(np.maximum(count, self.detection_limit) / median)
            return np.asarray(special.ndtr(gap / np.sqrt(spread + _TINY)))
        # A negative binomial, in units of the dispersion. A count that need not be whole has
        # half of the step at its own value below it.
        dispersion = np.maximum(self.counting_variance / mean, 1e-12)
        size = mean**2 / np.maximum(self.variance, 1e-8 * mean**2)
        steps = count / dispersion + (1 if self.observation == "poisson" else 0.5)
        return np.asarray(special.betainc(size, steps, size / (size + mean / dispersion)))

    def likelihood(self, count: float) -> Floats:
        """Up to a factor that depends on the count alone."""
        if count < self.detection_limit:
            return self.at_most(count)
        lower = count - 1 if self.observation == "poisson" else count * (1 - _WIDTH)
        return self.at_most(count) - self.at_most(lower)


def counting_variance(counting: Counting, expected: Floats) -> Floats:
    """The variance that counting adds to each expected count."""
    if counting.observation == "lognormal":
        return np.asarray(expected**2 * np.expm1(counting.variance))
    return np.asarray(expected * counting.variance)


def last_two_counts(series: Series, columns: Sequence[int]) -> tuple[int, int] | None:
    """The rows of these regions' last count and of the one before, if they share two.

    A count that a later survey has followed is no longer the latest word.
    """
    rows = series.counts.rows_of(columns)
    if len(rows) < 2 or series.is_sized[rows[-1] + 1 :, columns].any():
        return None
    return int(rows[-2]), int(rows[-1])


def low_count_chances(assessment: Assessment, sums: Sequence[Sequence[int]], seed: int) -> Floats:
    """The probability of so low a last count, for each sum of regions.

    It is 1 where there is no earlier count to judge the last by.
    """
    key, chances = (tuple(map(tuple, sums)), seed), []
    for member in assessment.members:
        known = _KNOWN.setdefault(member, {})
        if key not in known:
            known[key] = _of_member(member, sums, seed)
        chances.append(known[key])
    return np.asarray(np.average(chances, 0, [member.weight for member in assessment.members]))


def _of_member(member: Member, sums: Sequence[Sequence[int]], seed: int) -> Floats:
    """The fit has seen the last count, and has bent towards it. Weighting each draw by the
    inverse of that count's likelihood takes the count out again, as in leave-one-out.
    """
    counts, chances = member.population.series.counts, np.ones(len(sums))
    spans = [last_two_counts(member.population.series, columns) for columns in sums]
    for span in sorted(set(filter(None, spans))):
        positions = [position for position, own in enumerate(spans) if own == span]
        forecasts = _forecasts(member, [sums[position] for position in positions], *span, seed)
        for position, forecast in zip(positions, forecasts, strict=True):
            count = float(counts.total(sums[position])[span[1]])
            weights = 1 / np.maximum(forecast.likelihood(count), 1e-200)
            chances[position] = np.average(forecast.at_most(count), weights=weights)
    return chances


def _forecasts(
    member: Member, sums: list[Sequence[int]], first: int, last: int, seed: int
) -> list[CountForecast]:
    """Each draw's forecast of the counts in row `last`, from its population in row `first`."""
    population, series = member.population, member.population.series
    parameters, final = member.start(DRAWS)
    dynamics, rng = population.dynamics(parameters), np.random.default_rng([seed, 8])
    fitted = member.fit.draws("expected_count")[:, first][member.draws(DRAWS)]
    totals = np.zeros((2, len(sums), DRAWS))
    regional = np.zeros(fitted.shape)
    for _ in range(REPLICATES):
        # A fit keeps the classes of its last year only, so they stand for those of earlier years.
        noise = dynamics.noise(rng, int(series.years[first]))
        scale = np.nan_to_num(fitted / expected_count(final, noise), nan=1)
        state: Floats = final * scale[..., None]
        for year in series.years[first + 1 : last + 1].tolist():
            noise = dynamics.noise(rng, year, noise)
            state = dynamics.step(state, population.hunt_before(year), noise)
        expected = expected_count(state, noise)
        summed = np.array([expected[:, columns].sum(axis=1) for columns in sums])
        totals += np.array([summed, summed**2]) / REPLICATES
        regional += expected / REPLICATES
    counting = population.counting(parameters, last)
    added = counting_variance(counting, regional)
    return [
        CountForecast(
            counting.observation,
            counting.detection_limit,
            mean,
            np.maximum(square - mean**2, 0),
            added[:, columns].sum(axis=1),
        )
        for columns, mean, square in zip(sums, *totals, strict=True)
    ]
