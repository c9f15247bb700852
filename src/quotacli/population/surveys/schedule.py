"""When each survey will be made, if it goes on as in its recent years."""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.model import Population
from quotacli.population.sex_ratio import Sexes
from quotacli.population.surveys.errors import RECENT_COUNTS
from quotacli.population.surveys.survey import SurveyData
from quotacli.population.variables import factor_name
from quotacli.scenario.data_files import COUNTS
from quotacli.scenario.survey_priors import error_name, share_name

# A further survey that has missed more turns than this has ended.
MOST_MISSED = 2


@dataclass(frozen=True)
class SurveySchedule:
    """By region. An interval of 0 is a survey that is not made."""

    interval: Integers
    # Years since it was last made, in the data's last year.
    age: Integers

    @classmethod
    def of(cls, is_observed: Booleans, years: Integers | None = None) -> "SurveySchedule":
        """With `years`, the length of each region's series, the survey never ends.

        If it was made once or has lapsed, it is then taken to be made as seldom as that shows.
        """
        found = []
        for column, rows in enumerate(map(np.flatnonzero, is_observed.T)):
            gaps, age = np.diff(rows)[-RECENT_COUNTS:], len(is_observed) - 1 - rows.max(initial=0)
            interval = int(np.median(gaps)) if gaps.size else 0
            if not interval or age > MOST_MISSED * interval:
                interval = 0 if years is None else age + 1 if gaps.size else max(years[column], 1)
            found.append((interval, age))
        return cls(*np.array(found).T)

    def every(self, years: int) -> "SurveySchedule":
        """At another interval. If that has passed already, the survey is made next year."""
        age = np.minimum(self.age, max(years - 1, 0))
        kept = np.where(self.interval == years, self.age, age)
        return SurveySchedule(np.full_like(self.interval, years), kept)

    def only(self, columns: list[int]) -> "SurveySchedule":
        return SurveySchedule(self.interval[columns], self.age[columns])

    def is_due(self, years_ahead: int) -> Booleans:
        is_turn = (self.age + years_ahead) % np.maximum(self.interval, 1) == 0
        return np.asarray(is_turn & (self.interval > 0))


@dataclass(frozen=True)
class FutureSurvey:
    """An estimate or an index, for each unit of effort. It sees the state that the count does."""

    name: str
    # 1 for each class of the state that it sees.
    seen: Floats
    # By (path, region): what one animal adds, and the variance of the log figure.
    factor: Floats
    variance: Floats
    # For a ratio of two groups, the classes that those are seen against.
    against: Floats | None = None
    # The variance of the log factor, to a manager who does not know it.
    factor_variance: Floats | float = 0.0

    def expected(self, state: Floats) -> Floats:
        whole = 1 if self.against is None else state @ self.against
        return np.asarray(self.factor * (state @ self.seen) / whole)

    def draw(self, state: Floats, rng: np.random.Generator) -> Floats:
        error = np.sqrt(self.variance) * rng.standard_normal(self.factor.shape)
        return self.expected(state) * np.exp(error)

    def as_known(self) -> "FutureSurvey":
        """At the mean parameters."""
        logs = np.log(self.factor)
        return replace(
            self,
            factor=np.exp(logs.mean(axis=0))[None],
            variance=self.variance.mean(axis=0)[None],
            factor_variance=logs.var(axis=0),
        )


def future_surveys(
    population: Population, parameters: Values, columns: list[int]
) -> list[FutureSurvey]:
    """`parameters` are of these regions alone."""
    found = []
    for survey in population.series.surveys:
        if survey.tells_size and survey.is_observed.any():
            error = parameters[error_name(survey.name)][:, None]
            share = parameters.get(share_name(survey.name), np.ones(len(error)))[:, None]
            factor = parameters.get(factor_name(survey.name), np.ones(len(columns)))
            (seen,) = population.model.seen_by(population.scenario, survey)
            variance = error**2 + _recent_variance(survey)[columns]
            found.append(
                FutureSurvey(survey.name, seen, share * np.nan_to_num(factor, nan=1), variance)
            )
    for survey in _of_sexes(population):
        females, males = Sexes(population.scenario).older
        error, sizes = (
            parameters[error_name(survey.name)][:, None],
            survey.values[survey.is_observed],
        )
        # Two groups, each with its own error and about a third of a sample.
        variance = 2 * (error**2 + 3 / np.nansum(sizes, axis=-1).mean()) + np.zeros(len(columns))
        found.append(FutureSurvey(survey.name, males, np.ones_like(variance), variance, females))
    return found


def _of_sexes(population: Population) -> list[SurveyData]:
    """The surveys in the field that tell older males apart, where the split steers by them."""
    if not population.scenario.file.advice.sex_ratio:
        return []
    return [
        each
        for each in population.series.surveys
        if not each.tells_size
        and each.timing not in ("met", "bag")
        and each.is_observed.any()
        and Sexes(population.scenario).of_one_sex(each.groups)[1].any()
    ]


def _recent_variance(survey: SurveyData) -> Floats:
    is_recent = survey.is_observed & (
        survey.is_observed[::-1].cumsum(axis=0)[::-1] <= RECENT_COUNTS
    )
    total = np.sum(np.nan_to_num(survey.sampling_variance[..., 0]) * is_recent, axis=0)
    return np.asarray(total / np.maximum(is_recent.sum(axis=0), 1))


def schedules(population: Population) -> dict[str, SurveySchedule]:
    """Of the counts, and of each survey that a trial goes on with."""
    series = population.series
    made = [*(each for each in series.surveys if each.tells_size), *_of_sexes(population)]
    further = {each.name: SurveySchedule.of(each.is_observed) for each in made}
    counts = SurveySchedule.of(series.counts.is_observed, series.covered.sum(axis=0))
    return {COUNTS: counts} | further
