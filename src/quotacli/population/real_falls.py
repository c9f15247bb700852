"""An assessment in which some low counts are the truth."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.population.assessment import Assessment, Member
from quotacli.population.dynamics import expected_count
from quotacli.store.fit import Variable


def if_falls_are_real(
    assessment: Assessment, fallen: Sequence[Sequence[int]], seed: int
) -> Assessment:
    """No draw of the `fallen` sums of regions is above the last count of that sum."""
    members = tuple(_capped(member, fallen, seed) for member in assessment.members)
    return replace(assessment, members=members)


def _capped(member: Member, fallen: Sequence[Sequence[int]], seed: int) -> Member:
    series, fit = member.population.series, member.fit
    expected = fit.draws("expected_count")
    factors = np.ones(expected.shape)
    for columns in fallen:
        row = int(series.counts.rows_of(columns)[-1])
        count = max(series.counts.total(columns)[row], series.counts.detection_limit)
        kept = np.minimum(count / expected[:, row, columns].sum(axis=1, keepdims=True), 1)
        factors[:, row, columns] = kept
        if row + 1 < len(series.years):
            factors[:, row + 1 :, columns] = _since(member, row, factors[:, row], seed)[
                ..., columns
            ]

    def scaled(name: str, factor: Floats) -> Variable:
        variable = fit.posterior[name]
        return replace(variable, values=(fit.draws(name) * factor).reshape(variable.values.shape))

    changed = {
        "expected_count": scaled("expected_count", factors),
        "state": scaled("state", factors[:, -1, :, None]),
    }
    return replace(member, fit=replace(fit, posterior=fit.posterior | changed))


def _since(member: Member, row: int, kept: Floats, seed: int) -> Floats:
    """What becomes of the share `kept` in the uncounted years after `row`: (draw, year, region).

    It shrinks, since the hunts of those years took a larger part of a smaller population.
    """
    population, years = member.population, member.population.series.years
    parameters, final = member.start(len(kept))
    dynamics, rng = population.dynamics(parameters), np.random.default_rng([seed, 9])
    noise = dynamics.noise(rng, int(years[row]))
    fitted = member.fit.draws("expected_count")[:, row]
    plain: Floats = final * np.nan_to_num(fitted / expected_count(final, noise), nan=1)[..., None]
    fallen: Floats = plain * kept[..., None]
    shares = []
    for year in years[row + 1 :].tolist():
        noise, hunt = dynamics.noise(rng, year, noise), population.hunt_before(year)
        plain, fallen = dynamics.step(plain, hunt, noise), dynamics.step(fallen, hunt, noise)
        shares.append(fallen.sum(axis=-1) / plain.sum(axis=-1))
    return np.stack(shares, axis=1)
