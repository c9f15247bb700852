"""Which vital rates matter: life-stage simulation analysis, and elasticities.

Both take a population on its own under the baseline, at low density and without inbreeding.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.scenario.viability import ViabilityScenario
from quotacli.scenario.viability_schema import RECRUITMENTS, SURVIVALS, Settings
from quotacli.viability.harvest import harvest_risks
from quotacli.viability.matrix import asymptotic_growth, stage_matrices
from quotacli.viability.projection import Projection
from quotacli.viability.rates import Rates, mean_rates
from quotacli.viability.start import Start
from quotacli.viability.year import OLDER_FEMALES

RATES = (*SURVIVALS, "fidelity", *RECRUITMENTS)
LIFE_STAGE_COLUMNS = (
    "population",
    "rate",
    "mean",
    "sd",
    "intercept",
    "slope",
    "r_squared",
    "slope_simulated",
    "r_squared_simulated",
)
_STEP = 1e-5


@dataclass(frozen=True)
class LifeStageSensitivity:
    life_stage: pd.DataFrame
    elasticities: pd.DataFrame
    # For each population, every trajectory's rates and their asymptotic `growth_rate`.
    draws: dict[str, pd.DataFrame]


def sensitivity(scenario: ViabilityScenario, projection: Projection) -> LifeStageSensitivity:
    regressions, elasticities, draws = [], [], {}
    for name, settings in scenario.baseline.items():
        spared = _spared(settings, projection.starts[name])
        values = _as_rows(projection.draws.of(name, settings))
        growth = _growth(values, spared, settings)
        draws[name] = pd.DataFrame(dict(zip(RATES, values, strict=True)) | {"growth_rate": growth})
        for rate, drawn in zip(RATES, values, strict=True):
            if np.ptp(drawn) > 0:
                simulated = _regression(drawn, projection.baseline_growth[name])[1:]
                moments = (drawn.mean(), drawn.std(ddof=1))
                regressions.append((name, rate, *moments, *_regression(drawn, growth), *simulated))
        elasticities.append(_elasticities(settings, spared).assign(population=name))
    return LifeStageSensitivity(
        pd.DataFrame(regressions, columns=LIFE_STAGE_COLUMNS),
        pd.concat(elasticities).set_index("population").reset_index(),
        draws,
    )


def _as_rows(rates: Rates) -> Floats:
    return np.vstack([rates.survival, rates.fidelity, rates.recruitment], dtype=float)


def _spared(settings: Settings, start: Start) -> Floats:
    """A rule that depends on numbers is taken at the starting ones."""
    subadults, *older = start.shares * max(start.abundance, 1)
    females = settings.female_share * subadults
    classes = [females, subadults - females, older[0] + older[2], older[1] + older[3]]
    risks = harvest_risks(np.array(classes)[:, None], settings)
    return np.broadcast_to((1 - risks) * (1 - settings.poaching), (4, 1))


def _growth(values: Floats, spared: Floats, settings: Settings) -> Floats:
    survival, fidelity, recruitment = np.split(values, [len(SURVIVALS), len(SURVIVALS) + 1])
    return asymptotic_growth(
        stage_matrices(
            survival * fidelity * spared,
            recruitment * spared[OLDER_FEMALES],
            settings.female_share,
        )
    )


def _regression(rate: Floats, growth: Floats) -> tuple[float, float, float]:
    """Intercept, slope and R squared."""
    (spread, shared), (_, total) = np.cov(rate, growth)
    slope = shared / spread
    explained = slope * shared / total if np.ptp(growth) > 0 else 0.0
    return float(growth.mean() - slope * rate.mean()), float(slope), float(explained)


def _elasticities(settings: Settings, spared: Floats) -> pd.DataFrame:
    means = _as_rows(mean_rates(settings))
    (growth,) = _growth(means, spared, settings)
    steps = _STEP * np.eye(len(RATES))
    # No rate is stepped below zero, where the leading root changes its meaning.
    higher, lower = means + steps, np.maximum(means - steps, 0)
    rise = _growth(higher, spared, settings) - _growth(lower, spared, settings)
    slopes = rise / np.diag(higher - lower)
    return pd.DataFrame(
        {
            "rate": RATES,
            "mean": means[:, 0],
            "sensitivity": slopes,
            "elasticity": slopes * means[:, 0] / growth if growth else 0.0,
            "growth_rate": growth,
        }
    )
