"""Posterior predictive checks: the counts against counts that the fitted model makes up."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.policy.quota_models import quota_line
from quotacli.population.assessment import Assessment, spread_over
from quotacli.population.model import Population
from quotacli.population.surveys.errors import poisson_counts
from quotacli.population.variables import is_parameter
from quotacli.scenario.units import match_regions
from quotacli.store.fit import Fit

DRAWS = 2000
LAGS = (1, 2, 3, 4, 5)
FEWEST_PAIRS = 5
EARTH_RADIUS_KM = 6371
_COMPARED = ("observed", "replicate_lower", "replicate_upper", "p_value")


@dataclass(frozen=True)
class Residuals:
    """The residuals of the real counts, then of replicates: (2, draw, year, region).

    0 where `used` is false. Every check compares a statistic of the first with the same of the
    second, draw by draw.
    """

    population: Population
    raw: Floats
    scaled: Floats
    used: Floats


def mixed_residuals(assessment: Assessment, seed: int) -> Residuals:
    """Each model's draws in proportion to its weight, for the counts that all of them observe."""
    if len(assessment.members) == 1:
        return residuals_of(assessment.population, assessment.fits[0], seed)
    parts = [
        residuals_of(member.population, member.fit, seed + position, draws)
        for position, (member, draws) in enumerate(assessment.shared_out(DRAWS))
    ]
    shared = slice(-min(len(part.used) for part in parts), None)
    used = np.prod([part.used[shared] for part in parts], axis=0)
    raw = np.concatenate([used * part.raw[:, :, shared] for part in parts], axis=1)
    scaled = np.concatenate([used * part.scaled[:, :, shared] for part in parts], axis=1)
    return Residuals(assessment.population, raw, scaled, used)


def residuals_of(population: Population, fit: Fit, seed: int, draws: int = DRAWS) -> Residuals:
    series, rng = population.series, np.random.default_rng([seed, 1])
    kept = spread_over(np.arange(fit.size), min(draws, fit.size))
    parameters = {name: fit.draws(name)[kept] for name in fit.posterior if is_parameter(name)}
    expected = fit.draws("expected_count")[kept]
    # In place, since with many regions these are the largest arrays of `advise`.
    raw = np.empty((2, *expected.shape))
    raw[0] = series.counts.values
    for t in range(len(series.years)):
        raw[1, :, t] = population.counting(parameters, t).draw(expected[:, t], rng)
    cells = population.cells()
    used = cells.to_grid(cells.observed) == 1
    if population.scenario.file.observation == "lognormal":
        raw = scaled = np.log(np.maximum(raw, series.counts.detection_limit) / expected)
    else:
        raw -= expected
        scaled = raw / np.sqrt(expected)
    raw[..., ~used] = scaled[..., ~used] = 0
    return Residuals(population, raw, scaled, used * 1.0)


def _compared(statistic: Floats) -> dict[str, float]:
    """`p_value` is how often the replicate's statistic is the larger."""
    observed, replicated = statistic
    lower, upper = np.quantile(replicated, [0.025, 0.975])
    return {
        "observed": float(observed.mean()),
        "replicate_lower": lower,
        "replicate_upper": upper,
        "p_value": float(np.mean(replicated > observed) + np.mean(replicated == observed) / 2),
    }


def p_values(residuals: Residuals) -> pd.DataFrame:
    """Bayesian p-values of the sum of squares.

    Near 1 the counts are steadier than the model; near 0, noisier.
    """
    squares, used = np.sum(residuals.raw**2, axis=2), residuals.used.sum(axis=0)
    return pd.DataFrame(
        {"model": "population", "name": region, "n": int(used[column])}
        | _compared(squares[..., column])
        for column, region in enumerate(residuals.population.scenario.regions)
        if used[column]
    )


def _correlation(first: Floats, second: Floats, both: Floats) -> Floats:
    """The correlation around zero, over the years and regions in which `both` exist."""
    product, *squares = (
        np.einsum("...tr,...tr,tr->...", a, b, both)
        for a, b in ((first, second), (first, first), (second, second))
    )
    return np.asarray(product / np.sqrt(np.maximum(squares[0] * squares[1], 1e-300)))


def autocorrelation(residuals: Residuals) -> pd.DataFrame:
    """The autocorrelation by region, and of all regions together under an empty name."""
    regions = residuals.population.scenario.regions
    parts = [
        (None, slice(None)),
        *((name, slice(n, n + 1)) for n, name in enumerate(regions) if len(regions) > 1),
    ]
    rows = []
    for name, columns in parts:
        values, used = residuals.scaled[..., columns], residuals.used[:, columns]
        for lag in LAGS:
            if (both := used[lag:] * used[:-lag]).sum() >= FEWEST_PAIRS:
                statistic = _correlation(values[:, :, lag:], values[:, :, :-lag], both)
                rows.append(
                    {"region": name, "lag": lag, "n": int(both.sum())} | _compared(statistic)
                )
    return pd.DataFrame(rows, columns=["region", "lag", "n", *_COMPARED])


def _pairs(residuals: Residuals) -> Iterator[tuple[str, str, Floats, Floats, Floats]]:
    """Two regions' names and residuals, and the years that they share."""
    values = np.ascontiguousarray(np.moveaxis(residuals.scaled, -1, 0))[..., None]
    for (i, first), (j, second) in combinations(
        enumerate(residuals.population.scenario.regions), 2
    ):
        if (both := residuals.used[:, [i]] * residuals.used[:, [j]]).sum() >= FEWEST_PAIRS:
            yield first, second, values[i], values[j], both


def correlation(residuals: Residuals) -> pd.DataFrame:
    """The correlation of each pair of regions, headed by the mean over pairs under empty names."""
    rows, total = [], np.zeros(residuals.scaled.shape[:2])
    for first, second, own, other, both in _pairs(residuals):
        statistic = _correlation(own, other, both)
        total += statistic
        rows.append({"region": first, "other": second, "n": int(both.sum())} | _compared(statistic))
    mean = [{"n": len(rows)} | _compared(total / len(rows))] if rows else []
    return pd.DataFrame(mean + rows, columns=["region", "other", "n", *_COMPARED])


def semivariogram(residuals: Residuals) -> pd.DataFrame:
    """The semivariogram in up to six bands of distance with equally many pairs.

    Empty without coordinates.
    """
    scenario = residuals.population.scenario
    stated = scenario.file.coordinates
    places = dict(zip(match_regions(stated, scenario.regions), stated.values(), strict=True))
    pairs = [
        (_kilometres(places[first], places[second]), own, other, both)
        for first, second, own, other, both in _pairs(residuals)
        if first in places and second in places
    ]
    pairs.sort(key=lambda pair: pair[0])
    rows = []
    for band in (
        np.array_split(np.arange(len(pairs)), np.clip(len(pairs) // 3, 1, 6)) if pairs else ()
    ):
        members = [pairs[position] for position in band]
        halves = (
            np.sum((a - b) ** 2 * both, axis=(-2, -1)) / both.sum() / 2 for _, a, b, both in members
        )
        distance = np.mean([pair[0] for pair in members])
        rows.append(
            {"distance_km": distance, "n": len(band)}
            | _compared(np.asarray(sum(halves)) / len(band))
        )
    return pd.DataFrame(rows, columns=["distance_km", "n", *_COMPARED])


def _kilometres(first: tuple[float, float], second: tuple[float, float]) -> float:
    (north, east), (other_north, other_east) = np.radians([first, second])
    half_chord = np.sin((north - other_north) / 2) ** 2
    half_chord += np.cos(north) * np.cos(other_north) * np.sin((east - other_east) / 2) ** 2
    return float(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(min(half_chord, 1))))


def quota_p_values(decisions: pd.DataFrame, fit: Fit, seed: int) -> pd.DataFrame:
    """Bayesian p-values of the log quota's squared deviations, with a new lognormal term."""
    rng, rows = np.random.default_rng([seed, 2]), []
    for column, area in enumerate(fit.coordinates["area"]):
        own = decisions[decisions["area"] == area]
        line = quota_line(fit, area, own["count"].to_numpy())
        intended = rng.lognormal(np.log(line), fit.draws("residual_sd")[:, [column]])
        quotas = np.array(
            [np.broadcast_to(own["next_quota"], line.shape), poisson_counts(intended, rng)]
        )
        squares = np.sum((np.log1p(quotas) - np.log1p(line)) ** 2, axis=2)
        rows.append(
            {"model": fit.provenance["model"], "name": area, "n": len(own)} | _compared(squares)
        )
    return pd.DataFrame(rows)
