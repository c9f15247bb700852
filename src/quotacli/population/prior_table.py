"""The scenario's priors as Stan data, and the NumPy twin of stan/functions/priors.stan."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.engines.problem import Values
from quotacli.population.distributions import quantile
from quotacli.scenario.parameters import Parameter, Priors
from quotacli.scenario.priors import UNBOUNDED, Prior
from quotacli.store.fit import Variable

FAMILIES = ("fixed", "uniform", "beta", "gamma", "normal", "lognormal")
# Counts can tell a rate to about this, so the sampler's map should be straight on this scale.
RATE_RESOLUTION = 0.02
_QUARTILES = np.array([0.25, 0.5, 0.75])


@dataclass(frozen=True)
class _Row:
    prior: Prior
    scale: float
    start: float
    slot: int | None

    @property
    def bounds(self) -> tuple[float, float]:
        return (self.start, self.start) if self.slot is None else (self.prior.low, self.prior.high)

    def position(self, value: float, highest: float) -> float:
        """The sampler's coordinate for a value, which is first brought within the bounds."""
        width = highest - self.prior.low
        above_low = np.clip(value - self.prior.low, 1e-3 * self.scale, 0.99 * width)
        return _soft_interval_inverse(above_low, width, self.scale)


def _soft_interval(x: float, width: float, scale: float) -> float:
    return float(scale * (np.logaddexp(0, x) - np.logaddexp(0, x - width / scale)))


def _soft_interval_inverse(value: float, width: float, scale: float) -> float:
    share, rest = value / scale, (width - value) / scale
    return float(share + np.log(-np.expm1(-share)) - np.log(-np.expm1(-rest)))


class PriorTable:
    """One row a scalar: a shared parameter, or one area's."""

    def __init__(
        self,
        parameters: list[Parameter],
        priors: Priors,
        off: dict[str, float],
        last: tuple[str, ...],
    ) -> None:
        """A parameter without a prior is fixed at its value in `off`, where it has no effect.

        The rows of the `last` parameters come last: their bounds or place depend on others.
        """
        self.parameters, self.stated = parameters, set(priors)
        areas = max(map(len, priors.values()))
        priors = {
            each.name: (Prior("fixed", (at,), at, at),) * (areas if each.per_area else 1)
            for each in parameters
            if (at := off.get(each.name)) is not None
        } | priors
        self.positions: dict[str, Integers] = {}
        self.rows: list[_Row] = []
        self.free = 0
        for parameter in sorted(parameters, key=lambda each: each.name in last):
            self.positions[parameter.name] = len(self.rows) + np.arange(len(priors[parameter.name]))
            for prior in priors[parameter.name]:
                self._add(parameter, prior)

    def _add(self, parameter: Parameter, prior: Prior) -> None:
        if prior.is_fixed:
            self.rows.append(_Row(prior, 1, prior.arguments[0], None))
            return
        low, lower_quartile, upper_quartile, high = quantile(
            prior, np.array([0.01, 0.25, 0.75, 0.99])
        )
        spread = upper_quartile - lower_quartile
        # A vague prior says nothing of where to start; an informative one does.
        is_vague = prior.family == "uniform" or spread > 2 * parameter.typical
        bounds = (low, high) if is_vague else (lower_quartile, upper_quartile)
        start = float(np.clip(parameter.typical, *bounds))
        if parameter.linear_from:
            scale = parameter.linear_from
        elif parameter.least:
            scale = prior.high - prior.low if prior.high < UNBOUNDED else 10 * start
        else:
            scale = max(min(RATE_RESOLUTION, spread / 2), 1e-9)
        self.rows.append(_Row(prior, float(scale), start, self.free))
        self.free += 1

    def start(self, name: str) -> Floats:
        return np.array([self.rows[position].start for position in self.positions[name]])

    @property
    def start_values(self) -> Values:
        return {name: self.start(name) for name in self.positions}

    @property
    def starts(self) -> Floats:
        """Every row's starting value."""
        return np.array([row.start for row in self.rows])

    def as_normals(self) -> tuple[Floats, Floats]:
        """Each free parameter's prior in the sampler's coordinate, as a mean and an SD."""
        quartiles = [
            [row.position(at, row.prior.high) for at in quantile(row.prior, _QUARTILES)]
            for row in self.rows
            if row.slot is not None
        ]
        lower, median, upper = np.reshape(quartiles, (-1, 3)).T
        return median, np.maximum(upper - lower, 1e-6) / 1.35

    def values(self, raw: Floats) -> Floats:
        """Every row's value, for any number of points along the leading axes."""
        data = self._arrays
        position = np.zeros((*raw.shape[:-1], len(self.rows)))
        position[..., data["free_row"] - 1] = raw
        low, scale = data["prior_low"], data["prior_scale"]
        beyond = position - (data["prior_high"] - low) / scale
        return np.asarray(low + scale * (np.logaddexp(0, position) - np.logaddexp(0, beyond)))

    @cached_property
    def _arrays(self) -> dict[str, Any]:
        return self.stan_data()

    def centre(self, ceilings: dict[str, Floats] | None = None) -> Floats:
        """The free parameters at their starting values, unconstrained."""
        raw = np.zeros(self.free)
        for name in self.positions:
            for row, highest in self._with_bounds(name, (ceilings or {}).get(name, np.inf)):
                if row.slot is not None:
                    raw[row.slot] = row.position(row.start, highest)
        return raw

    def moved(self, raw: Floats, name: str, value: float) -> Floats:
        """`raw`, with this parameter as near to `value` as its prior allows."""
        moved = raw.copy()
        for row, highest in self._with_bounds(name, np.inf):
            if row.slot is not None:
                moved[row.slot] = row.position(value, highest)
        return moved

    def _with_bounds(self, name: str, ceiling: Floats | float) -> list[tuple[_Row, float]]:
        rows = [self.rows[position] for position in self.positions[name]]
        highest = np.minimum([row.prior.high for row in rows], ceiling)
        return list(zip(rows, highest, strict=True))

    def evaluate(
        self, name: str, raw: Floats, ceiling: Floats | float = np.inf
    ) -> tuple[Floats, float]:
        """A parameter's values, and their log prior with its Jacobian, up to a constant."""
        values, density = [], 0.0
        for row, highest in self._with_bounds(name, ceiling):
            if row.slot is None:
                values.append(row.start)
                continue
            x, width = raw[row.slot], highest - row.prior.low
            mirrored = width / row.scale - x
            values.append(row.prior.low + _soft_interval(x, width, row.scale))
            density += np.log(-np.expm1(-width / row.scale))
            density -= np.logaddexp(0, -x) + np.logaddexp(0, -mirrored)
            below_one = 1 - highest + _soft_interval(mirrored, width, row.scale)
            density += _log_kernel(row.prior, values[-1], below_one)
        return np.array(values), density

    def slots(self, name: str) -> list[int]:
        rows = [self.rows[position] for position in self.positions[name]]
        return [row.slot for row in rows if row.slot is not None]

    def around(
        self, name: str, raw: Floats, likely: Floats, spread: Floats
    ) -> tuple[Floats, float]:
        """`raw`, with this parameter's entries read as spreads away from a likely value."""
        moved, log_jacobian = raw.copy(), 0.0
        for position, centre, width in zip(self.positions[name], likely, spread, strict=True):
            if (row := self.rows[position]).slot is not None:
                moved[row.slot] = (centre - row.prior.low + width * raw[row.slot]) / row.scale
                log_jacobian += np.log(width)
        return moved, log_jacobian

    def label(self, value: Floats) -> dict[str, Variable]:
        """Draws of the Stan programs' `value`, by parameter."""
        return {
            each.name: Variable(("area",), value[..., self.positions[each.name]])
            if each.per_area
            else Variable((), value[..., self.positions[each.name][0]].copy())
            for each in self.parameters
            if each.name in self.stated
        }

    def stan_data(self) -> dict[str, Any]:
        rows = {
            f"row_{each.name}": self.positions[each.name][slice(None) if each.per_area else 0] + 1
            for each in self.parameters
            if each.name.isidentifier()  # Stan finds the others through lists of rows
        }
        return rows | {
            "n_priors": len(self.rows),
            "n_free": self.free,
            "free_row": np.flatnonzero([row.slot is not None for row in self.rows]) + 1,
            "prior_family": [FAMILIES.index(row.prior.family) for row in self.rows],
            "prior_arguments": np.array([(r.prior.arguments * 2)[:2] for r in self.rows], float),
            "prior_low": np.array([row.bounds[0] for row in self.rows], float),
            "prior_high": np.array([row.bounds[1] for row in self.rows], float),
            "prior_scale": np.array([row.scale for row in self.rows], float),
        }


def _log_kernel(prior: Prior, value: float, below_one: float) -> float:
    a, b = prior.arguments
    match prior.family:
        case "beta":
            return float((a - 1) * np.log(value) + (b - 1) * np.log(below_one))
        case "gamma":
            return float((a - 1) * np.log(value) - b * value)
        case "normal":
            return -0.5 * ((value - a) / b) ** 2
        case "lognormal":
            return float(-0.5 * ((np.log(value) - a) / b) ** 2 - np.log(value))
    return 0.0
