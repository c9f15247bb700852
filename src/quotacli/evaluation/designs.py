"""How futures are counted: as in recent years, or by a design that is tried in its place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.evaluation.settings import number_or_nan
from quotacli.population.model import Population
from quotacli.population.surveys.errors import Counting
from quotacli.population.surveys.schedule import FutureSurvey, SurveySchedule, schedules
from quotacli.scenario.data_files import COUNTS

MOST_DESIGNS = 24
LONGEST_INTERVAL = 25
LARGEST_CV = 1.0
# The filter divides by a count's variance.
_LEAST_VARIANCE = 1e-12


@dataclass(frozen=True)
class Design:
    """What is not stated stays as in recent years. No design changes the fit."""

    survey: str = COUNTS
    # The years between two of its turns, and the error of each region's figure.
    every: int | None = None
    cv: float | None = None
    dropped: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        if self == PERFECT:
            return "perfect"
        parts = [f"every {self.every}"] if self.every else []
        parts += [] if self.cv is None else [f"cv {self.cv:g}"]
        if parts and self.survey != COUNTS:
            parts[0] = f"{self.survey} {parts[0]}"
        return ", ".join([*parts, *(f"no {name}" for name in self.dropped)]) or "as now"

    def schedules(self, population: Population) -> dict[str, SurveySchedule]:
        found = schedules(population)
        if self.every:
            found[self.survey] = found[self.survey].every(self.every)
        return found | {name: found[name].every(0) for name in self.dropped}

    def counting(self, usual: Counting) -> Counting:
        """A stated error is lognormal, whatever the error of past counts."""
        if self.cv is None or self.survey != COUNTS:
            return usual
        variance = np.full_like(usual.variance, self._variance)
        return replace(usual, observation="lognormal", variance=variance)

    def surveys(self, usual: Sequence[FutureSurvey]) -> list[FutureSurvey]:
        return [
            replace(each, variance=np.full_like(each.variance, self._variance))
            if each.name == self.survey and self.cv is not None
            else each
            for each in usual
        ]

    @property
    def _variance(self) -> float:
        return max(float(np.log1p((self.cv or 0) ** 2)), _LEAST_VARIANCE)


AS_NOW, PERFECT = Design(), Design(every=1, cv=0)


def designs_of(
    population: Population,
    every: Sequence[float | str],
    cvs: Sequence[float | str],
    survey: str | None,
    dropped: Sequence[str],
) -> list[Design]:
    """Today's monitoring. If any other is asked for, those follow, and then perfect knowledge."""
    intervals, errors = _numbers(every), _numbers(cvs)
    problems = [
        f"--count-every: {quoted(text)} is not a whole number of years from 1 to "
        f"{LONGEST_INTERVAL}. Write a list like 1,2,4, or leave a survey out with --drop-survey."
        for text, years in intervals.items()
        if years not in range(1, LONGEST_INTERVAL + 1)
    ]
    problems += [
        f"--count-cv: {quoted(text)} is not from 0 to {LARGEST_CV:g}. Write 0.15 for 15%."
        for text, cv in errors.items()
        if not 0 <= cv <= LARGEST_CV
    ]
    if survey is not None and not (intervals or errors):
        problems.append("--survey: would be ignored. Add --count-every or --count-cv.")
    if problems:
        raise InputError(problems)
    name = COUNTS if survey is None else _known(population, "--survey", survey)
    without = tuple(dict.fromkeys(_known(population, "--drop-survey", each) for each in dropped))
    if name in without and (intervals or errors):
        raise InputError(f"--drop-survey: {quoted(name)} is the survey that is varied. Keep it.")
    if not (intervals or errors or without):
        return [AS_NOW]
    asked = [
        Design(name, None if years is None else int(years), cv, without)
        for years in intervals.values() or [None]
        for cv in errors.values() or [None]
    ]
    if len(asked) > MOST_DESIGNS:
        raise InputError(
            f"--count-every: {len(asked)} designs are more than the limit of {MOST_DESIGNS}. "
            "List fewer intervals or errors."
        )
    usual = schedules(population)[name].interval
    asked = [at for at in asked if at.cv is not None or at.dropped or (usual != at.every).any()]
    return list(dict.fromkeys([Design(name), *(at for at in asked if at != PERFECT), PERFECT]))


def _numbers(stated: Sequence[float | str]) -> dict[str, float]:
    """By their text. One text may hold several."""
    parts = [part for each in stated for part in str(each).strip().removesuffix(",").split(",")]
    return {part: number_or_nan(part) for part in parts}


def _known(population: Population, flag: str, name: str) -> str:
    names = list(schedules(population))
    if found := [each for each in names if name_key(each) == name_key(name)]:
        return found[0]
    if name_key(name) in map(name_key, population.scenario.file.data.surveys):
        raise InputError(
            f"{flag}: trials do not use {quoted(name)}, so they cannot say what it is worth. "
            f"Use one of {listed(names)}."
        )
    remedy = suggestion(name, names, f"Use one of {listed(names)}.")
    raise InputError(f"{flag}: there is no survey {quoted(name)}. {remedy}")
