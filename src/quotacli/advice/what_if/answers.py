"""Everything that the quota explorer needs of the posterior."""

import math
from dataclasses import dataclass

import numpy as np

from quotacli.advice.recommendation import Recommendation
from quotacli.advice.search import largest
from quotacli.advice.subquota import Subquota
from quotacli.advice.what_if import events
from quotacli.advice.what_if.joint_draws import Losses, Margin, kept_paths, losses_of, margin_of
from quotacli.advice.what_if.tables import RiskTable, risk_table
from quotacli.common import limits
from quotacli.common.feedback import SILENT, Feedback
from quotacli.population.categories import category_costs
from quotacli.population.forecast import CANNOT_TAKE
from quotacli.scenario.units import Unit

# The least that a slider reaches, and that may be typed.
SHORTEST_SLIDER, LEAST_RANGE = 10, 100


@dataclass(frozen=True)
class RegionAnswers:
    advised: int
    # The quotas that a board is likely to try end here, and those that are answered at `most`.
    likely: int
    most: int
    # The largest quota that there probably are animals for.
    can_take: int
    # Only where a sum of several regions needs them. By default the expected count is judged.
    expected: Losses | None
    judged: Losses | None
    # Each category's `shares` of a quota and `costs`, where there are categories.
    categories: dict[str, list[float]] | None


@dataclass(frozen=True)
class UnitAnswers:
    """A unit of one region has a table, and any other has margins."""

    at_advice: dict[str, float]
    table: RiskTable | None
    margins: dict[str, Margin]


@dataclass(frozen=True)
class Answers:
    # The share of a quota that is taken to be shot.
    filling: float
    paths: int
    regions: list[RegionAnswers]
    units: dict[Unit, UnitAnswers]
    # Where there is one, every hunt closes on it.
    subquota: Subquota | None


def _round_up(number: float) -> int:
    power = 10 ** math.floor(math.log10(number))
    rounded = next(
        power * each for each in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if power * each >= number
    )
    return int(min(rounded, limits.LARGEST_NUMBER))


def _filling(recommendation: Recommendation) -> float:
    """The filling for which the limits hold.

    A fitted one ties regions together, so all is shot then.
    """
    stated = recommendation.filling
    if recommendation.subquota:
        return 1.0
    if recommendation.constraints.rule == "largest" and isinstance(stated, int | float):
        return stated
    return 1.0


def answers_of(recommendation: Recommendation, feedback: Feedback = SILENT) -> Answers:
    filling, quotas = _filling(recommendation), recommendation.quotas
    risk = recommendation.if_filled if filling == 1 else recommendation.risk
    scenario, series = risk.futures.population.scenario, risk.futures.population.series
    judged_on = scenario.file.judged_on
    sums = [unit for unit in scenario.units if len(unit.regions) > 1]
    summed = {region for unit in sums for region in unit.regions}
    judged = {r for unit in sums if unit.objective and not judged_on.is_plain for r in unit.regions}
    kept = kept_paths(risk.futures.shape[0], len(summed) + len(judged))
    can_take = largest(
        lambda amounts: risk.shortage(amounts) < CANNOT_TAKE,
        np.full(risk.abundance.shape, np.inf),
        risk.abundance,
    )[0]
    record = np.nanmax(series.removals.total, axis=0)

    split = risk.futures.assessment.split if scenario.categories else None
    costs = category_costs(risk.futures, quotas * 1.0) if split else np.empty(0)

    regions, tables = [], {}
    for column, name in enumerate(scenario.regions):
        feedback.progress("Preparing the quota explorer", column, len(quotas))
        advised = int(quotas[column])
        likely = _round_up(max(2 * advised, record[column], can_take[column] / 5, SHORTEST_SLIDER))
        most = _round_up(max(likely, can_take[column] + 1, LEAST_RANGE))
        expected, own = (
            losses_of(risk, column, is_judged, advised, most, kept) if name in needing else None
            for is_judged, needing in ((False, summed), (True, judged))
        )
        categories = None
        if split:
            shares = split.shares[0, column]
            categories = {"shares": shares.tolist(), "costs": costs[column].tolist()}
        regions.append(
            RegionAnswers(advised, likely, most, int(can_take[column]), expected, own, categories)
        )
        for unit in scenario.units:
            if unit.regions == (name,):
                tables[unit] = risk_table(risk, unit, advised, most)

    units = {}
    for unit in scenario.units:
        margins = {
            event: margin_of(each * (1 if event == events.DECLINE else judged_on.years), kept)
            for event, each in events.margins(risk, unit, quotas).items()
            if unit not in tables
        }
        units[unit] = UnitAnswers(
            events.probabilities(risk, unit, quotas), tables.get(unit), margins
        )
    return Answers(filling, len(kept), regions, units, recommendation.subquota)
