"""The guide of stan/sex_age.stan: a normal approximation of the posterior. A poor one costs time.

A hunted herd is unstable: a small error in one year grows in every later one. So the sampler moves
neither states nor shocks. Each year's shocks are placed by the state that the year starts from, as
a controller would steer it through the data. The gains come from Gauss-Newton steps, each a
backward pass over the years, with the SDs moved towards their posterior between the steps.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats, Integers
from quotacli.population.distributions import probability_below, quantile
from quotacli.population.sex_age.years import SHOCK_SDS, VULNERABILITY_SD, Years
from quotacli.population.surveys.likelihood import Likelihood

ROUNDS = 60
# Draws from the approximation, which tell how large the shocks and the errors are.
DRAWS = 32
# The share of a step that is taken, and the most that it may move a log number of animals.
DAMPING, LONGEST_STEP = 0.7, 0.7
# The guide is made for these shares of the likely SDs. Where an SD is smaller than the guide's the
# sampler diverges, and where it is larger it only slows.
OF_SHOCK_SDS, OF_ERRORS = 0.6, 0.8
# With more cells than this the SDs are better known, and the shares come nearer to 1.
SHORT_SERIES = 35
# About the posterior SD of an SD's logarithm. The warm-up corrects it.
SPREAD_OF_SDS = 0.3
_DIFFERENCE = 1e-6


@dataclass
class _Path:
    """Where the model is made linear. A state is log1p of the survivors, and the drift."""

    point: Floats
    states: Floats
    shocks: Floats


@dataclass(frozen=True)
class _Linear:
    """By cell. Its inputs are the state before, the region's parameters, 1, and the shocks."""

    # From the inputs to the next cell's, less its shocks.
    step: Floats
    # From the inputs to residuals, half of whose squares are the data's negative log likelihood.
    residuals: Floats
    # From the inputs to log1p of all the animals that survive to the cell.
    survivors: Floats


@dataclass(frozen=True)
class _Solution:
    # By cell: the shocks' mean from the other inputs, and the root of their covariance.
    gain: Floats
    spread: Floats
    # The parameters' mean departure from the path's point, and the root of their covariance.
    shift: Floats
    root: Floats


class Guide:
    def __init__(self, years: Years, likelihood: Likelihood) -> None:
        self.years, self.likelihood = years, likelihood
        self.cells, self.table, self.figures = years.cells, years.table, years.figures
        self.state_size, self.shock_size = len(years.stages) + 1, len(years.stages) + 3
        errors = [
            name
            for name in self.table.positions
            if name.startswith(("observation_sd", "dispersion"))
        ]
        self.sds = [name for name in (*SHOCK_SDS, *errors) if self.table.slots(name)]
        # The cells in an order in which each follows the one before it.
        first = self.cells.steps.start
        self.batches = [np.arange(first), *(first + each for each in self.cells.steps_by_year)]
        self.previous = np.concatenate([np.arange(first), self.cells.previous])

    @cached_property
    def local(self) -> Integers:
        """Each region's parameters, by their place in a point. One past its end stands for none."""
        years, area, nothing = self.years, self.cells.area_of_region, self.years.parts[-1]
        columns = []
        for name, rows in self.table.positions.items():
            slots = [self.table.rows[row].slot for row in rows]
            if name not in self.sds and self.table.slots(name):
                own = np.array([nothing if slot is None else slot for slot in slots])
                columns.append(own[np.minimum(area, len(own) - 1)])
        blocks = len(years.blocks)
        columns += [years.parts[0] + area * blocks + block for block in range(blocks)]
        factors = {place: years.parts[1] + at for at, place in enumerate(self.figures.factors)}
        for group in sorted({place[:2] for place in factors}):
            columns.append(
                np.array([factors.get((*group, at), nothing) for at in range(len(area))])
            )
        return np.array(columns, int).reshape(-1, len(area)).T

    @cached_property
    def _prior(self) -> tuple[Floats, Floats]:
        """The mean and the precision of a point."""
        (mean, sd), (free, vulnerabilities, size) = self.table.as_normals(), self.years.parts
        precision = np.r_[sd**-2, np.full(vulnerabilities - free, VULNERABILITY_SD**-2)]
        return np.pad(mean, (0, size - free)), np.r_[precision, self.figures.factor_precision]

    def _first_path(self) -> _Path:
        cells, years = self.cells, self.years
        per_animal = self.table.start("count_per_animal")[cells.area]
        animals, shot = cells.rough_count / per_animal, years.removals.total
        left = (
            animals if cells.calendar.counts_after_hunt else np.maximum(animals - shot, animals / 2)
        )
        states = np.log1p(left[:, None] * years.count_by_stage[cells.area])
        point = np.pad(self.table.centre(), (0, years.parts[-1] - self.table.free))
        columns, factor = self.figures.columns, self.figures.factor
        gaps = self.figures.log_seen - np.log(columns["exposure"] * animals[columns["cell"]])
        point[years.parts[1] :] = [
            gaps[factor == at].mean() for at in range(len(self.figures.factors))
        ]
        point[years.parts[1] :] *= self.figures.factor_precision == 0
        return _Path(
            point, np.pad(states, ((0, 0), (0, 1))), np.zeros((len(left), self.shock_size))
        )

    @cached_property
    def _observed(self) -> tuple[Integers, Integers]:
        """The cell of each count and figure, and its position among those of that cell."""
        cell = np.concatenate([np.arange(len(self.previous)), self.figures.columns["cell"]])
        order, position = np.argsort(cell, kind="stable"), np.zeros_like(cell)
        position[order] = np.arange(len(cell)) - np.searchsorted(cell[order], cell[order])
        return cell, position

    def _precision(self, value: Floats) -> Floats:
        """Of each count and figure on the log scale: (point, observation)."""
        errors = {name: value[:, rows] for name, rows in self.table.positions.items()}
        of_counts = self.likelihood.weight / self.likelihood.variance(errors)
        return np.asarray(
            np.hstack([of_counts + self.likelihood.is_zero, self.figures.precision(value)])
        )

    def _linear(self, path: _Path) -> _Linear:
        """All cells are nudged at once, input by input. Nudging the 1 changes nothing."""
        cells, states, one = np.arange(len(self.previous)), self.state_size, self._one
        nudges = _DIFFERENCE * np.eye(one + 1 + self.shock_size)
        before = path.states[self.previous] + nudges[:, None, :states]
        points = np.tile(np.append(path.point, 0), (len(nudges), 1))
        points[states + np.arange(self.local.shape[1]), self.local] += _DIFFERENCE
        rates, shocks = self.years.rates(points[:, :-1]), path.shocks + nudges[:, None, one + 1 :]
        year = self.years.year(rates, cells, np.expm1(before[..., :-1]), before[..., -1], shocks)
        after = np.dstack([np.log1p(year.after_hunt), year.growth_change]) - path.states

        counts, figures = self.years.expected(rates, year)
        least = self.cells.series.counts.detection_limit
        misses = [
            np.log(counts / np.maximum(self.cells.count, least)),
            self.figures.log_misses(figures),
        ]
        miss, (cell, position) = np.hstack(misses), self._observed
        deviance = 2 * (np.expm1(miss) - miss) * self._precision(rates.value[one : one + 1])
        observed = np.zeros((len(nudges), len(cells), position.max() + 1))
        observed[:, cell, position] = np.sign(miss) * np.sqrt(deviance)

        def slopes(values: Floats) -> Floats:
            found = (values - values[one]) / _DIFFERENCE
            found[one] = values[one]
            return np.asarray(np.moveaxis(found, 0, -1))

        passed_on = np.tile(np.eye(len(nudges))[states : one + 1], (len(cells), 1, 1))
        residuals = np.dstack([observed, np.sqrt(2 * year.shortage)])
        survival = rates.life_cycle.survival[:, self.cells.region]
        survivors = np.log1p(np.sum(survival * np.expm1(before[..., :-1]), axis=-1))
        return _Linear(np.hstack([slopes(after), passed_on]), slopes(residuals), slopes(survivors))

    @property
    def _one(self) -> int:
        """Where the 1 stands among a cell's inputs."""
        return self.state_size + int(self.local.shape[1])

    def _solve(self, path: _Path, linear: _Linear) -> _Solution:
        one, given, drawn = self._one, slice(self._one + 1), slice(self._one + 1, None)
        own = linear.residuals.mT @ linear.residuals
        own[:, drawn, drawn] += np.eye(self.shock_size)
        own[:, drawn, one] += path.shocks
        later = np.zeros((len(own), one + 1, one + 1))
        gain, spread = np.zeros_like(own[:, drawn, given]), np.zeros_like(own[:, drawn, drawn])
        for batch in reversed(self.batches):
            cost = own[batch] + linear.step[batch].mT @ later[batch] @ linear.step[batch]
            spread[batch] = _root_of_inverse(cost[:, drawn, drawn])
            whitened = spread[batch].mT @ cost[:, drawn, given]
            gain[batch] = -spread[batch] @ whitened
            later[self.previous[batch]] = cost[:, given, given] - whitened.mT @ whitened

        (mean, of_prior), mine = self._prior, slice(self.state_size, one)
        precision, slope = (
            np.diag(np.append(of_prior, 0)),
            np.append(of_prior * (path.point - mean), 0),
        )
        for region, places in enumerate(self.local):
            precision[np.ix_(places, places)] += later[region, mine, mine]
            slope[places] += later[region, mine, one]
        for slot in (slot for name in self.sds for slot in self.table.slots(name)):
            precision[slot, slot], slope[slot] = max(precision[slot, slot], SPREAD_OF_SDS**-2), 0
        root = _root_of_inverse(precision[:-1, :-1])
        return _Solution(gain, spread, -root @ root.T @ slope[:-1], root)

    def _inputs(self, linear: _Linear, solution: _Solution) -> Floats:
        """Each cell's inputs, as departures from the path: the mean, and then the draws."""
        rng, one = np.random.default_rng(0), self._one

        def normals(*shape: int) -> Floats:
            # Signs in mirrored pairs have the mean and the variance exactly.
            signs = rng.choice([-1.0, 1.0], (*shape, DRAWS // 2))
            return np.concatenate([np.zeros((*shape, 1)), signs, -signs], axis=-1)

        points = solution.shift[:, None] + solution.root @ normals(len(solution.shift))
        inputs = np.zeros((*linear.step.shape[::2], DRAWS + 1))
        inputs[self.batches[0], self.state_size : one] = np.pad(points, ((0, 1), (0, 0)))[
            self.local
        ]
        inputs[:, one] = 1
        for number, batch in enumerate(self.batches):
            if number:
                before = self.previous[batch]
                inputs[batch, : one + 1] = linear.step[before] @ inputs[before]
            inputs[batch, one + 1 :] = solution.gain[batch] @ inputs[batch, : one + 1]
            inputs[batch, one + 1 :] += solution.spread[batch] @ normals(
                len(batch), self.shock_size
            )
        return inputs

    def _advance(self, path: _Path, sds: dict[str, float] | None = None) -> None:
        """One step towards the mode. The SDs move towards their posterior, unless given."""
        linear = self._linear(path)
        solution = self._solve(path, linear)
        inputs, value = self._inputs(linear, solution), self._value(path)
        shocks = path.shocks[..., None] + inputs[:, self._one + 1 :]
        squares = np.mean((linear.residuals @ inputs)[*self._observed, 1:] ** 2, axis=-1)
        states = (linear.step @ inputs[..., :1])[:, : self.state_size, 0]
        path.states += np.clip(DAMPING * states, -LONGEST_STEP, LONGEST_STEP)
        path.states[:, :-1] = np.maximum(path.states[:, :-1], 1e-3)
        path.shocks += np.clip(DAMPING * (shocks[..., 0] - path.shocks), -2, 2)
        longest = np.maximum(self._prior[1], 1e-9) ** -0.5
        path.point += np.clip(DAMPING * solution.shift, -longest / 2, longest / 2)
        for name in self.sds:
            sd = (
                sds[name]
                if sds
                else self._likely_sd(name, value, shocks[self.cells.steps, :, 1:], squares)
            )
            path.point[: self.table.free] = self.table.moved(
                path.point[: self.table.free], name, sd
            )
            if name in SHOCK_SDS:
                before, sd = (
                    each[self.table.positions[name][0]] for each in (value, self._value(path))
                )
                path.shocks[self.cells.steps, SHOCK_SDS.index(name)] *= before / sd

    def _value(self, path: _Path) -> Floats:
        return self.table.values(path.point[: self.table.free])

    def _likely_sd(self, name: str, value: Floats, shocks: Floats, squares: Floats) -> float:
        """A step of the EM algorithm, to the posterior mean of the SD's logarithm."""
        (row,) = self.table.positions[name]
        prior = self.table.rows[row].prior
        low, high = quantile(prior, np.array([0.001, 0.999]))
        edges = np.geomspace(low, high, 61)
        sds = np.sqrt(edges[1:] * edges[:-1])
        if name in SHOCK_SDS:
            size = value[row] ** 2 * np.mean(shocks[:, SHOCK_SDS.index(name)] ** 2)
            fit = -len(shocks) * (np.log(sds) + size / sds**2 / 2)
        else:
            tried = np.where(np.arange(len(value)) == row, sds[:, None], value)
            ratio = (self._precision(tried) + 1e-12) / (self._precision(value[None]) + 1e-12)
            freedom = np.concatenate([self.cells.observed, self.figures.freedom])
            fit = (np.log(ratio) @ freedom - ratio @ squares) / 2
        weights = np.diff(probability_below(prior, edges)) * np.exp(fit - fit.max())
        return float(np.exp(np.average(np.log(sds), weights=weights)))

    def stan_data(self) -> dict[str, Any]:
        path = self._first_path()
        for _ in range(ROUNDS):
            self._advance(path)
        doubt = min(np.sqrt(SHORT_SERIES / len(self.previous)), 1)
        value, lowered = self._value(path), {}
        for name in self.sds:
            share = (OF_SHOCK_SDS if name in SHOCK_SDS else OF_ERRORS) ** doubt
            lowered[name] = share * value[self.table.positions[name][0]]
        for _ in range(ROUNDS // 10):
            self._advance(path, lowered)
        linear = self._linear(path)
        solution = self._solve(path, linear)

        # A precise count fixes the sum of the stages, which is far from linear in their logs. So
        # the survivors' true sum is an input too. What the line misses counts as a year's shock.
        rows = [self.table.positions[name][0] for name in SHOCK_SDS]
        sds, of_year = self._value(path)[rows] + 1e-9, SHOCK_SDS.index("process_sd")
        given, by_shock = np.split(linear.residuals[:, :1], [self._one + 1], axis=-1)
        remaining = (solution.spread @ solution.spread.mT)[..., [of_year]]
        undone = remaining - np.eye(self.shock_size)[:, [of_year]]
        by_survivors = np.hstack([undone, by_shock @ remaining]) / sds[of_year]
        by_survivors[self.cells.starts] = 0
        gain = np.hstack([solution.gain, given + by_shock @ solution.gain])
        gain -= by_survivors * linear.survivors[:, None, : self._one + 1]

        # Stan's inputs are the state itself, and the parameters' departure from their mean.
        states, steps = self.state_size, self.cells.steps
        gain[self.cells.starts, :, :states] = 0
        shift = np.append(solution.shift, 0)[self.local][self.cells.region]
        at_zero = np.hstack([-path.states[self.previous], shift])
        gain[..., -1] += np.einsum("csi,ci->cs", gain[..., :-1], at_zero)
        gain[:, :-1, -1] += path.shocks
        errors = {name: self._value(path)[rows] for name, rows in self.table.positions.items()}
        sd_of_shock = np.full(path.shocks.shape, len(SHOCK_SDS))
        sd_of_shock[steps, : len(SHOCK_SDS)] = range(len(SHOCK_SDS))
        local = np.pad(self.local, ((0, 0), (0, 1)), constant_values=len(path.point) + 1)
        return {
            "guide_centre": path.point + solution.shift,
            "guide_root": solution.root,
            "n_local": local.shape[1],
            "guide_local": local.ravel() + 1,
            "guide_gain": np.dstack([by_survivors, gain]),
            "guide_moves_count": (by_shock @ solution.spread)[:, 0].T,
            "guide_count_variance": self.likelihood.variance(errors),
            "guide_spread": solution.spread,
            "guide_sd": sds,
            "guide_sd_of_shock": sd_of_shock.ravel() + 1,
            "guide_informed": np.clip(1 - np.sum(solution.spread**2, axis=-1), 0, 1).ravel(),
        }


def _root_of_inverse(precision: Floats) -> Floats:
    """The symmetric root, with which each coordinate stays near its own quantity."""
    scale = np.sqrt(np.diagonal(precision, axis1=-2, axis2=-1))[..., None]
    values, vectors = np.linalg.eigh(precision / scale / scale.mT)
    return np.asarray(
        vectors / np.sqrt(np.maximum(values, 1e-14))[..., None, :] @ vectors.mT / scale
    )
