"""stan/sex_age.stan again in NumPy, to check the engines with."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.population.sex_age.years import SHOCK_SDS, VULNERABILITY_SD, RegionRates, Year, Years
from quotacli.population.surveys.likelihood import Likelihood


@dataclass(frozen=True)
class SexAgeDensity:
    years: Years
    likelihood: Likelihood
    guide: dict[str, Any]

    def __call__(self, point: Values) -> tuple[float, Values]:
        years, table, cells = self.years, self.years.table, self.years.cells
        departure = self.guide["guide_root"] @ point["z_parameter"]
        placed = self.guide["guide_centre"] + departure
        raw, log_vulnerability, log_factor = np.split(placed, years.parts[:2])
        evaluated = {name: table.evaluate(name, raw) for name in table.positions}
        values = {name: value for name, (value, _) in evaluated.items()}
        rates = years.rates(placed[None])
        year, shocks, log_jacobian = self._years(rates, values, departure, point["z_shock"])
        (counts,), (figures,) = years.expected(rates, year)

        density = sum(of_prior for _, of_prior in evaluated.values()) + log_jacobian
        density -= 0.5 * (np.sum((log_vulnerability / VULNERABILITY_SD) ** 2) + np.sum(shocks**2))
        density += self.likelihood.log_density(values, counts) - year.shortage.sum()
        density += years.figures.log_density(rates.value[0], figures)
        density -= 0.5 * years.figures.factor_precision @ log_factor**2
        counted = year.after_hunt if cells.calendar.counts_after_hunt else year.before_hunt
        outputs = {
            "value": rates.value[0],
            "shock": shocks.ravel(),
            "expected_count": counts,
            "expected_seen": figures,
            "abundance": (year.before_hunt @ years.class_holds.T).ravel(),
            "last_state": counted[0, cells.last].ravel(),
            "last_growth_change": year.growth_change[0, cells.last],
        }
        return float(density), {name: each for name, each in outputs.items() if each.size}

    def _years(
        self, rates: RegionRates, values: Values, departure: Floats, z: Floats
    ) -> tuple[Year, Floats, float]:
        """All cells, their shocks, and the log Jacobian of placing those."""
        guide, cells = self.guide, self.years.cells
        shape, stages = (len(cells.year), -1), len(self.years.stages)
        sds = np.concatenate([values[name] for name in SHOCK_SDS]) + 1e-9
        ratio = np.append(sds / guide["guide_sd"], 1)[guide["guide_sd_of_shock"] - 1].reshape(shape)
        kept = 1 / (1 + guide["guide_informed"].reshape(shape) * (ratio**2 - 1))
        moves_count, z = guide["guide_moves_count"].T, z.reshape(shape)
        leverage = np.sum(moves_count**2, axis=-1)
        sharper = guide["guide_count_variance"] / self.likelihood.variance(values)
        narrowed = (1 + leverage * (sharper - 1)) ** -0.5
        along = np.sum(moves_count * z, axis=-1)
        z = z - moves_count * (along * (sharper - 1) * narrowed**2 / (1 + narrowed))[:, None]
        heavier = sharper * (sds / guide["guide_sd"])[SHOCK_SDS.index("process_sd")] - 1
        pull, shocks = moves_count * (heavier / (1 + leverage * heavier))[:, None], np.zeros_like(z)
        local = np.append(departure, [0, 1])[guide["guide_local"] - 1].reshape(-1, guide["n_local"])
        left, change, found = np.zeros((len(local), stages)), np.zeros(len(local)), []
        first = cells.steps.start
        for batch in (np.arange(first), *(first + each for each in cells.steps_by_year)):
            own = cells.region[batch]
            survivors = np.sum(rates.life_cycle.survival[0, own] * left[own], axis=-1)
            animals = np.log1p(np.column_stack([survivors, left[own]]))
            inputs = np.column_stack([animals, change[own], local[own]])
            aim = np.einsum("cij,cj->ci", guide["guide_gain"][batch], inputs)
            pulled = z[batch] - pull[batch] * aim[:, -1:]
            spread = np.einsum("cij,cj->ci", guide["guide_spread"][batch], pulled)
            shocks[batch] = np.sqrt(kept[batch]) * (aim[:, :-1] + spread)
            year = self.years.year(
                rates, batch, left[None, own], change[None, own], shocks[None, batch]
            )
            left[own], change[own] = year.after_hunt[0], year.growth_change[0]
            found.append(year)
        whole = Year(*(np.concatenate(each, axis=1) for each in zip(*found, strict=True)))
        return whole, shocks, float(0.5 * np.log(kept).sum() + np.log(narrowed).sum())
