"""A fit: labelled draws, their convergence, and where they came from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from quotacli.common.arrays import Floats
from quotacli.engines.convergence import Convergence
from quotacli.engines.problem import Values

Coordinates = dict[str, list[Any]]


@dataclass(frozen=True)
class Variable:
    """`values` has the axes (chain, draw, *dimensions)."""

    dimensions: tuple[str, ...]
    values: Floats
    # False for a large array that follows from others, whose convergence is checked.
    is_checked: bool = True


@dataclass(frozen=True, repr=False)
class Fit:
    """The draws of one model, whether new or read from disk."""

    posterior: dict[str, Variable]
    coordinates: Coordinates
    statistics: Values
    # By variable, then `r_hat`, `ess_bulk` and `ess_tail`.
    mixing: dict[str, Values]
    convergence: Convergence
    provenance: dict[str, Any]
    # Where it is stored, with the groups that only ArviZ reads.
    file: Path | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        from quotacli.store.fit_display import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from quotacli.store.fit_display import as_html

        return as_html(self)

    def to_arviz(self) -> Any:
        """An `xarray.DataTree`, or under ArviZ 0.x its `InferenceData`."""
        from quotacli.store.netcdf import for_arviz

        return for_arviz(self)

    def draws(self, name: str) -> Floats:
        """The draws with the chains end to end: (draw, *dimensions)."""
        values = self.posterior[name].values
        return values.reshape(-1, *values.shape[2:])

    @property
    def size(self) -> int:
        return int(self.statistics["lp"].size)

    @property
    def is_quick(self) -> bool:
        return bool(self.provenance["quick"])

    @property
    def is_draft(self) -> bool:
        return self.is_quick or not self.convergence.passed

    @property
    def has_failed(self) -> bool:
        """A quick fit is not expected to pass, so it does not fail."""
        return not self.is_quick and not self.convergence.passed

    def verdict(self) -> str:
        """Whether the fit has converged, in plain words."""
        checks = self.convergence
        if self.is_quick:
            return "is a draft: --quick runs too briefly to be trusted. Fit again without it."
        if not checks.passed:
            attempts = self.provenance["attempts"]
            tries = f" in {attempts} attempts" if attempts > 1 else ""
            return f"did not converge{tries}: {'; '.join(checks.failures)}."
        return (
            f"converged: the chains agree (R-hat at most {checks.r_hat:.3f}), every quantity has "
            f"at least {min(checks.ess_bulk, checks.ess_tail):.0f} effective draws, "
            "and no transition diverged."
        )


def assess(
    posterior: dict[str, Variable],
    coordinates: Coordinates,
    mixing: dict[str, Values],
    statistics: Values,
) -> Convergence:
    def worst(statistic: str, sign: int) -> tuple[float, str]:
        found = []
        for name, variable in posterior.items():
            values = mixing[name][statistic]
            if not np.isnan(values).all():
                index = np.unravel_index(np.nanargmax(sign * values), values.shape)
                labels = [
                    str(coordinates[dimension][position])
                    for dimension, position in zip(variable.dimensions, index, strict=True)
                ]
                found.append(
                    (
                        float(values[index]),
                        name + (f" of {', '.join(labels)}" if labels else ""),
                    )
                )
        return max(found, key=lambda pair: sign * pair[0], default=(np.nan, "every quantity"))

    return Convergence(
        *worst("r_hat", 1),
        *worst("ess_bulk", -1),
        *worst("ess_tail", -1),
        divergences=int(statistics["diverging"].sum()),
    )
