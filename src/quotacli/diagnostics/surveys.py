"""Each survey beside its fit, and whether two surveys tell different stories."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import NormalDist

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats
from quotacli.population.assessment import Assessment, spread_over
from quotacli.population.model import Population
from quotacli.population.surveys.replicates import replicated
from quotacli.population.variables import expected_name, is_parameter
from quotacli.scenario.data_files import COUNTS
from quotacli.scenario.survey_priors import error_name
from quotacli.store.fit import Fit

DRAWS = 1000
# How often two surveys that agree are said to conflict, over all of their regions and comparisons.
FALSE_ALARMS = 0.01
FEWEST_YEARS, RECENT_YEARS = 3, 3
COLUMNS = ["survey", "region", "year", "classes", "observed", "expected", "lower", "upper"]
CONFLICT_COLUMNS = ["survey", "other", "region", "comparison", "difference", "p_value", "conflict"]


@dataclass(frozen=True)
class Compared:
    """One survey's figures, and replicates of them. Arrays end in (year, region, group)."""

    name: str
    kind: str
    groups: tuple[str, ...]
    values: Floats
    expected: Floats
    replicates: Floats
    # What keeps the logarithm of a zero finite.
    least: float

    def misses(self, region: int, group: int) -> Floats:
        """The log of each real figure over its fit, then of each replicate: (2, draw, year)."""
        both = np.broadcast_arrays(
            self.values[:, region, group], self.replicates[..., region, group]
        )
        return np.asarray(np.log(np.maximum(both, self.least) / self.expected[..., region, group]))

    def is_made(self, region: int, group: int = 0) -> Booleans:
        return np.asarray(~np.isnan(self.values[:, region, group]))


def mixed_surveys(assessment: Assessment, seed: int) -> list[Compared]:
    """The main model's surveys, each with the draws of the models that see the same figures."""
    by_member = [
        compared_surveys(member.population, member.fit, seed + position, draws)
        for position, (member, draws) in enumerate(assessment.shared_out(DRAWS))
    ]
    found = []
    for survey in by_member[0]:
        alike = [
            each
            for surveys in by_member
            for each in surveys
            if each.name == survey.name and np.array_equal(each.values, survey.values, True)
        ]
        expected = np.concatenate([each.expected for each in alike])
        replicates = np.concatenate([each.replicates for each in alike])
        found.append(replace(survey, expected=expected, replicates=replicates))
    return found


def compared_surveys(
    population: Population, fit: Fit, seed: int, draws: int = DRAWS
) -> list[Compared]:
    """The counts first. Nothing if there are no further surveys."""
    series, rng = population.series, np.random.default_rng([seed, 3])
    surveys = [each for each in series.surveys if expected_name(each.name) in fit.posterior]
    if not surveys:
        return []
    kept = spread_over(np.arange(fit.size), min(draws, fit.size))
    parameters = {name: fit.draws(name)[kept] for name in fit.posterior if is_parameter(name)}
    expected, counts = fit.draws("expected_count")[kept], series.counts
    again = [
        population.counting(parameters, t).draw(expected[:, t], rng)
        for t in range(len(series.years))
    ]
    arrays = (each[..., None] for each in (counts.values, expected, np.stack(again, axis=1)))
    found = [
        Compared(
            COUNTS,
            "abundance",
            ("",),
            next(arrays),
            next(arrays),
            next(arrays),
            counts.detection_limit,
        )
    ]
    for survey in surveys:
        expected = fit.draws(expected_name(survey.name))[kept].astype(float)
        figures = replicated(survey, expected, parameters[error_name(survey.name)], rng)
        found.append(
            Compared(
                survey.name,
                survey.kind,
                survey.groups,
                survey.values,
                expected,
                figures,
                survey.detection_limit,
            )
        )
    return found


def survey_table(population: Population, surveys: list[Compared]) -> pd.DataFrame:
    """`lower` and `upper` hold 95% of the replicates."""
    parts = []
    for survey in surveys:
        region, year, group = np.nonzero(~np.isnan(survey.values.swapaxes(0, 1)))
        lower, upper = np.quantile(
            survey.replicates[:, year, region, group], [0.025, 0.975], axis=0
        )
        columns = (
            survey.name,
            np.array(population.scenario.regions)[region],
            population.series.years[year],
            np.array([each or "all" for each in survey.groups])[group],
            survey.values[year, region, group],
            np.median(survey.expected[:, year, region, group], axis=0),
            lower,
            upper,
        )
        parts.append(pd.DataFrame(dict(zip(COLUMNS, columns, strict=True))))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=COLUMNS)


def _contrasts(is_made: Booleans, span: Booleans) -> dict[str, Floats]:
    """Weights by year that turn misses into a level, a change over ten years, and a late turn."""
    used, years = is_made & span, np.arange(len(span))
    if not used.any():
        return {}
    contrasts, is_late = {"level": used / used.sum()}, years > years[span][-1] - RECENT_YEARS
    if used.sum() >= FEWEST_YEARS:
        centred = used * (years - years[used].mean())
        contrasts["trend"] = 10 * centred / np.sum(centred**2)
    if (late := used & is_late).any() and (early := used & ~is_late).any():
        contrasts["last years"] = late / late.sum() - early / early.sum()
    return contrasts


def _of_pair(first: Compared, second: Compared, region: int) -> Iterator[tuple[str, Floats]]:
    """The population is in both surveys' misses, and so cancels in their difference."""
    made = [each.is_made(region) for each in (first, second)]
    span = np.all([(each.cumsum() > 0) & (each[::-1].cumsum()[::-1] > 0) for each in made], axis=0)
    own, other = (_contrasts(each, span) for each in made)
    misses = [np.nan_to_num(each.misses(region, 0)) for each in (first, second)]
    for name in (name for name in own if name in other):
        if name != "level" or "index" not in (first.kind, second.kind):
            yield name, misses[0] @ own[name] - misses[1] @ other[name]


def _of_composition(survey: Compared, region: int) -> Iterator[tuple[str, Floats]]:
    """It has no like to be compared with, so each group is held against the fit."""
    for group, label in enumerate(survey.groups):
        is_made = survey.is_made(region, group)
        if (trend := _contrasts(is_made, is_made).get("trend")) is not None:
            yield f"trend of {label}", np.nan_to_num(survey.misses(region, group)) @ trend


def conflict_table(population: Population, surveys: list[Compared]) -> pd.DataFrame:
    """`difference` is on the log scale. An empty `other` stands for all other data together."""
    regions, rows = list(enumerate(population.scenario.regions)), []
    sizes = [each for each in surveys if each.kind != "composition"]
    tests: dict[tuple[str, str | None], list[tuple[str, str, Floats]]] = {
        (second.name, first.name): [
            (name, *each) for at, name in regions for each in _of_pair(second, first, at)
        ]
        for first, second in combinations(sizes, 2)
    }
    for survey in (each for each in surveys if each.kind == "composition"):
        tests[survey.name, None] = [
            (name, *each) for at, name in regions for each in _of_composition(survey, at)
        ]
    for names, found in tests.items():
        for region, comparison, (real, replicate) in found:
            gap = real - replicate
            p_value = 2 * NormalDist().cdf(-abs(gap.mean()) / max(gap.std(), 1e-12))
            rows.append(
                (
                    *names,
                    region,
                    comparison,
                    real.mean(),
                    p_value,
                    p_value < FALSE_ALARMS / len(found),
                )
            )
    return pd.DataFrame(rows, columns=CONFLICT_COLUMNS).astype({"conflict": bool})
