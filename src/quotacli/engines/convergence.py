"""Whether a set of chains may be believed."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from quotacli.common.arrays import Floats

LARGEST_R_HAT = 1.01
SMALLEST_ESS = 400


@dataclass(frozen=True)
class Convergence:
    """The worst value of each statistic, and the quantity that has it."""

    r_hat: float
    r_hat_of: str
    ess_bulk: float
    ess_bulk_of: str
    ess_tail: float
    ess_tail_of: str
    divergences: int

    @property
    def failures(self) -> list[str]:
        failures = []
        if self.divergences:
            failures.append(f"{self.divergences} divergent transitions (none allowed)")
        if not self.r_hat <= LARGEST_R_HAT:
            failures.append(
                f"the chains disagree on {self.r_hat_of} "
                f"(R-hat {self.r_hat:.3f}, at most {LARGEST_R_HAT} allowed)"
            )
        for kind, ess, name in (
            ("bulk", self.ess_bulk, self.ess_bulk_of),
            ("tail", self.ess_tail, self.ess_tail_of),
        ):
            if not ess >= SMALLEST_ESS:
                failures.append(
                    f"too few effective draws of {name} "
                    f"({kind} ESS {ess:.0f}, {SMALLEST_ESS} needed)"
                )
        return failures

    @property
    def passed(self) -> bool:
        return not self.failures


def mixing(draws: Floats) -> dict[str, Floats]:
    """R-hat and bulk and tail ESS (Vehtari et al. 2021) of an array (chain, draw, ...).

    NaN where there is nothing to judge: a fixed parameter, or a year outside a region's series.
    A quantity that is not finite in some draws gets the worst values.
    """
    from arviz_stats.base import array_stats

    columns = draws.reshape(*draws.shape[:2], -1)
    finite = np.isfinite(columns).all(axis=(0, 1))
    broken = ~finite & ~np.isnan(columns).all(axis=(0, 1))
    varying = finite & (columns != columns[:1, :1]).any(axis=(0, 1))
    judged = np.moveaxis(columns, 2, 0)[varying]
    result = {}
    for name, worst, statistic in (
        ("r_hat", np.inf, array_stats.rhat),
        ("ess_bulk", 0, partial(array_stats.ess, method="bulk")),
        ("ess_tail", 0, partial(array_stats.ess, method="tail", prob=(0.05, 0.95))),
    ):
        values = np.where(broken, worst, np.nan)
        if varying.any():
            with np.errstate(all="ignore"):
                values[varying] = np.nan_to_num(statistic(judged), nan=worst, posinf=np.inf)
        result[name] = values.reshape(draws.shape[2:])
    return result
